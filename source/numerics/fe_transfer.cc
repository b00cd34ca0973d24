#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/fe/mapping.h>

#include <dealvem/numerics/fe_transfer.h>

#include "base/errors.h"
#include "numerics/cell_function.h"
#include "parallel/collective.h"
#include "parallel/index_sets.h"

namespace dealvem::VEMVectorTools
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// A cell of the finite element mesh.
    template <int dim>
    struct FECell
    {
      FECell(const typename Triangulation<dim>::active_cell_iterator &original,
             const DoFHandler<dim>                                   &dofs,
             const Mapping<dim>                                      *given_mapping)
        : cell(&dofs.get_triangulation(), original->level(), original->index(), &dofs)
        , indices(cell->get_fe().n_dofs_per_cell())
        , mapping(given_mapping != nullptr ?
                    given_mapping :
                    &cell->reference_cell().template get_default_linear_mapping<dim>())
      {
        cell->get_dof_indices(indices);
      }

      /// In space, to a box around the cell.
      double
      distance_to(const Point<dim> &point) const
      {
        if constexpr (dim == 2)
          {
            Polygon polygon = {cell->vertex(0), cell->vertex(1), cell->vertex(2)};
            if (cell->n_vertices() == 4)
              polygon.insert(polygon.begin() + 2, cell->vertex(3));
            return contains(polygon, point) ? 0 : distance_to_boundary(polygon, point);
          }
        else
          {
            const auto [lower, upper] = cell->bounding_box().get_boundary_points();
            double distance           = 0;
            for (unsigned int d = 0; d < dim; ++d)
              distance = std::max({distance, lower[d] - point[d], point[d] - upper[d]});
            return distance;
          }
      }

      /// How far the point @p unit lies outside the reference cell.
      double
      excess_of(const Point<dim> &unit) const
      {
        const ReferenceCell kind = cell->reference_cell();
        if (kind == ReferenceCells::Pyramid)
          return std::max(-unit[dim - 1],
                          std::max(std::abs(unit[0]), std::abs(unit[1])) + unit[dim - 1] - 1);
        // So many of the first coordinates span a simplex.
        const unsigned int n_summed =
          kind.is_hyper_cube() ? 1 : dim - (kind == ReferenceCells::Wedge ? 1 : 0);
        double excess = -1, sum = 0;
        for (unsigned int d = 0; d < dim; ++d)
          {
            sum += d < n_summed ? unit[d] : 0;
            excess = std::max({excess, -unit[d], unit[d] - 1});
          }
        return std::max(excess, sum - 1);
      }

      typename DoFHandler<dim>::active_cell_iterator cell;
      std::vector<DoFIndex>                          indices;
      const Mapping<dim>                            *mapping;
    };

    /// The part that holds @p point or comes nearest, and the point on its reference cell.
    template <int dim>
    std::pair<const FECell<dim> *, Point<dim>>
    locate_in_parts(const std::vector<FECell<dim>> &parts, const Point<dim> &point)
    {
      std::vector<std::pair<double, const FECell<dim> *>> candidates;
      candidates.reserve(parts.size());
      for (const FECell<dim> &part : parts)
        candidates.emplace_back(part.distance_to(point), &part);
      std::sort(candidates.begin(), candidates.end());

      // Between a chord and its arc, the nearest polygon is not the right cell.
      std::pair<const FECell<dim> *, Point<dim>> best;
      double least_excess = std::numeric_limits<double>::infinity();
      for (const auto &[distance, part] : candidates)
        {
          if (best.first != nullptr &&
              (least_excess < 1e-10 || distance > part->cell->diameter() / 2))
            break;
          try
            {
              const Point<dim> unit = part->mapping->transform_real_to_unit_cell(part->cell, point);
              const double     excess = part->excess_of(unit);
              if (excess < least_excess)
                std::tie(least_excess, best) = std::pair(excess, std::pair(part, unit));
            }
          catch (const typename Mapping<dim>::ExcTransformationFailed &)
            {
              continue;
            }
        }
      require(best.first != nullptr,
              "The mapping of the finite elements cannot be inverted at ",
              point,
              '.');
      return best;
    }

    template <int dim>
    void
    check_transfer(const OriginalCells<dim>       &originals,
                   const PolygonalDoFHandler<dim> &vem_dofs,
                   const DoFHandler<dim>          &fe_dofs)
    {
      require(fe_dofs.has_active_dofs() &&
                fe_dofs.get_fe().n_components() == vem_dofs.get_fe().n_components() &&
                fe_dofs.get_fe().is_primitive(),
              "The finite element DoFs must be distributed, for a primitive element with as many "
              "components as ",
              vem_dofs.get_fe().get_name(),
              '.');
      require_on_all_ranks(vem_dofs.get_communicator(),
                           fe_dofs.locally_owned_dofs().is_contiguous(),
                           "The finite element DoFs must be one range on each rank. Transfer with "
                           "a DoFHandler that is not renumbered by component.");
      require_on_all_ranks(vem_dofs.get_communicator(),
                           originals.size() ==
                               vem_dofs.get_triangulation().n_locally_owned_active_cells() &&
                             (originals.empty() || &originals[0].at(0)->get_triangulation() ==
                                                     &fe_dofs.get_triangulation()) &&
                             number_of_ranks(mpi_communicator_of(fe_dofs)) ==
                               number_of_ranks(vem_dofs.get_communicator()),
                           "The original cells do not belong to these two meshes. Pass what "
                           "PolygonalGridAdaptor returned, and change neither mesh after that.");
    }

    template <int dim>
    void
    transfer_to_fe(const Mapping<dim>             *mapping,
                   const OriginalCells<dim>       &originals,
                   const PolygonalDoFHandler<dim> &vem_dofs,
                   const ConstVectorView          &vem_vector,
                   const DoFHandler<dim>          &fe_dofs,
                   const VectorView               &fe_vector)
    {
      check_transfer(originals, vem_dofs, fe_dofs);
      const Utilities::MPI::Partitioner layout(fe_dofs.locally_owned_dofs(),
                                               mpi_communicator_of(fe_dofs));
      require_fit(fe_vector, {layout});
      const WritableEntries   entries(fe_vector, {layout});
      CellFunction<dim>       function;
      std::vector<double>     values;
      const DistributedVector source = ghosted_copy(vem_dofs, vem_vector);
      for (unsigned int field = 0; field < vem_dofs.get_fe().n_fields(); ++field)
        {
          const DoFLayout &own = DoFAccess::storage(vem_dofs).fields[field].layout;
          collectively(vem_dofs.get_communicator(), [&] {
            for (unsigned int polygon = 0; polygon < originals.size(); ++polygon)
              {
                function.reinit(vem_dofs.cell(polygon), source, field);
                for (const auto &original : originals[polygon])
                  {
                    const FECell<dim>         target(original, fe_dofs, mapping);
                    const FiniteElement<dim> &fe = target.cell->get_fe();
                    require(fe.has_support_points(),
                            "The element ",
                            fe.get_name(),
                            " has no support points.");
                    for (unsigned int i = 0; i < target.indices.size(); ++i)
                      if (const unsigned int c =
                            fe.system_to_component_index(i).first - own.system_component(0);
                          c < own.n_components() && layout.in_local_range(target.indices[i]))
                        {
                          function.evaluate({target.mapping->transform_unit_to_real_cell(
                                              original, fe.unit_support_point(i))},
                                            c,
                                            values);
                          entries.data()[layout.global_to_local(target.indices[i])] = values[0];
                        }
                  }
              }
          });
        }
    }

    template <int dim>
    void
    transfer_from_fe(const Mapping<dim>             *mapping,
                     const OriginalCells<dim>       &originals,
                     const DoFHandler<dim>          &fe_dofs,
                     const ConstVectorView          &fe_vector,
                     const PolygonalDoFHandler<dim> &vem_dofs,
                     const VectorView               &vem_vector)
    {
      check_transfer(originals, vem_dofs, fe_dofs);
      std::vector<std::vector<FECell<dim>>> parts(originals.size());
      std::vector<DoFIndex>                 needed;
      for (unsigned int polygon = 0; polygon < originals.size(); ++polygon)
        for (const auto &original : originals[polygon])
          {
            const FECell<dim> &part = parts[polygon].emplace_back(original, fe_dofs, mapping);
            needed.insert(needed.end(), part.indices.begin(), part.indices.end());
          }
      DistributedVector source(fe_dofs.locally_owned_dofs(),
                               with_indices(fe_dofs.locally_owned_dofs(), needed),
                               mpi_communicator_of(fe_dofs));
      read_entries(fe_vector, {*source.get_partitioner()}, source.begin());
      source.update_ghost_values();

      interpolate_cells(
        vem_dofs,
        [&](const unsigned int polygon, unsigned int, LocalSpace<dim> &) -> PointEvaluator<dim> {
          return [&, polygon](
                   const Points<dim> &points, const unsigned int c, std::vector<double> &values) {
            values.assign(points.size(), 0.);
            for (unsigned int q = 0; q < points.size(); ++q)
              {
                const auto [part, unit_point] = locate_in_parts(parts[polygon], points[q]);
                for (unsigned int i = 0; i < part->indices.size(); ++i)
                  values[q] += std::as_const(source)(part->indices[i]) *
                               part->cell->get_fe().shape_value_component(i, unit_point, c);
              }
          };
        },
        vem_vector);
    }

  } // namespace

  template <int dim>
  void
  interpolate_to_fe(const OriginalCells<dim>       &originals,
                    const PolygonalDoFHandler<dim> &vem_dofs,
                    const ConstVectorView          &vem_vector,
                    const DoFHandler<dim>          &fe_dofs,
                    const VectorView               &fe_vector)
  {
    transfer_to_fe<dim>(nullptr, originals, vem_dofs, vem_vector, fe_dofs, fe_vector);
  }

  template <int dim>
  void
  interpolate_to_fe(const Mapping<dim>             &mapping,
                    const OriginalCells<dim>       &originals,
                    const PolygonalDoFHandler<dim> &vem_dofs,
                    const ConstVectorView          &vem_vector,
                    const DoFHandler<dim>          &fe_dofs,
                    const VectorView               &fe_vector)
  {
    transfer_to_fe(&mapping, originals, vem_dofs, vem_vector, fe_dofs, fe_vector);
  }

  template <int dim>
  void
  interpolate_from_fe(const OriginalCells<dim>       &originals,
                      const DoFHandler<dim>          &fe_dofs,
                      const ConstVectorView          &fe_vector,
                      const PolygonalDoFHandler<dim> &vem_dofs,
                      const VectorView               &vem_vector)
  {
    transfer_from_fe<dim>(nullptr, originals, fe_dofs, fe_vector, vem_dofs, vem_vector);
  }

  template <int dim>
  void
  interpolate_from_fe(const Mapping<dim>             &mapping,
                      const OriginalCells<dim>       &originals,
                      const DoFHandler<dim>          &fe_dofs,
                      const ConstVectorView          &fe_vector,
                      const PolygonalDoFHandler<dim> &vem_dofs,
                      const VectorView               &vem_vector)
  {
    transfer_from_fe(&mapping, originals, fe_dofs, fe_vector, vem_dofs, vem_vector);
  }

#define INSTANTIATE(dim)                                                                           \
  template void interpolate_to_fe(const Mapping<dim> &,                                            \
                                  const OriginalCells<dim> &,                                      \
                                  const PolygonalDoFHandler<dim> &,                                \
                                  const ConstVectorView &,                                         \
                                  const DoFHandler<dim> &,                                         \
                                  const VectorView &);                                             \
  template void interpolate_from_fe(const Mapping<dim> &,                                          \
                                    const OriginalCells<dim> &,                                    \
                                    const DoFHandler<dim> &,                                       \
                                    const ConstVectorView &,                                       \
                                    const PolygonalDoFHandler<dim> &,                              \
                                    const VectorView &);                                           \
  template void interpolate_to_fe(const OriginalCells<dim> &,                                      \
                                  const PolygonalDoFHandler<dim> &,                                \
                                  const ConstVectorView &,                                         \
                                  const DoFHandler<dim> &,                                         \
                                  const VectorView &);                                             \
  template void interpolate_from_fe(const OriginalCells<dim> &,                                    \
                                    const DoFHandler<dim> &,                                       \
                                    const ConstVectorView &,                                       \
                                    const PolygonalDoFHandler<dim> &,                              \
                                    const VectorView &)
  INSTANTIATE(2);
  INSTANTIATE(3);
#undef INSTANTIATE
} // namespace dealvem::VEMVectorTools
