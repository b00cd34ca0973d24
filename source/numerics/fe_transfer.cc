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
    struct FECell
    {
      FECell(const Triangulation<2>::active_cell_iterator &original,
             const DoFHandler<2>                          &dofs,
             const Mapping<2>                             *given_mapping)
        : cell(&dofs.get_triangulation(), original->level(), original->index(), &dofs)
        , indices(cell->get_fe().n_dofs_per_cell())
        , mapping(given_mapping != nullptr ?
                    given_mapping :
                    &cell->reference_cell().get_default_linear_mapping<2>())
      {
        cell->get_dof_indices(indices);
      }

      double
      distance_to(const Point2 &point) const
      {
        Polygon polygon = {cell->vertex(0), cell->vertex(1), cell->vertex(2)};
        if (cell->n_vertices() == 4)
          polygon.insert(polygon.begin() + 2, cell->vertex(3));
        return contains(polygon, point) ? 0 : distance_to_boundary(polygon, point);
      }

      DoFHandler<2>::active_cell_iterator cell;
      std::vector<DoFIndex>               indices;
      const Mapping<2>                   *mapping;
    };

    /// The part that holds @p point or comes nearest, and the point on its reference cell.
    std::pair<const FECell *, Point2>
    locate_in_parts(const std::vector<FECell> &parts, const Point2 &point)
    {
      std::vector<std::pair<double, const FECell *>> candidates;
      candidates.reserve(parts.size());
      for (const FECell &part : parts)
        candidates.emplace_back(part.distance_to(point), &part);
      std::sort(candidates.begin(), candidates.end());

      // Between a chord and its arc, the nearest polygon is not the right cell.
      std::pair<const FECell *, Point2> best;
      double                            least_excess = std::numeric_limits<double>::infinity();
      for (const auto &[distance, part] : candidates)
        {
          if (best.first != nullptr &&
              (least_excess < 1e-10 || distance > part->cell->diameter() / 2))
            break;
          try
            {
              const Point2 unit   = part->mapping->transform_real_to_unit_cell(part->cell, point);
              const double excess = std::max(
                {-unit[0],
                 -unit[1],
                 (part->cell->n_vertices() == 3 ? unit[0] + unit[1] : std::max(unit[0], unit[1])) -
                   1});
              if (excess < least_excess)
                std::tie(least_excess, best) = std::pair(excess, std::pair(part, unit));
            }
          catch (const Mapping<2>::ExcTransformationFailed &)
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

    void
    check_transfer(const OriginalCells<2>       &originals,
                   const PolygonalDoFHandler<2> &vem_dofs,
                   const DoFHandler<2>          &fe_dofs)
    {
      require(fe_dofs.has_active_dofs() &&
                fe_dofs.get_fe().n_components() == vem_dofs.get_fe().n_components() &&
                fe_dofs.get_fe().is_primitive(),
              "The finite element DoFs must be distributed, for a primitive element with as many "
              "components as ",
              vem_dofs.get_fe().get_name(),
              '.');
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

    void
    transfer_to_fe(const Mapping<2>             *mapping,
                   const OriginalCells<2>       &originals,
                   const PolygonalDoFHandler<2> &vem_dofs,
                   const ConstVectorView        &vem_vector,
                   const DoFHandler<2>          &fe_dofs,
                   const VectorView             &fe_vector)
    {
      check_transfer(originals, vem_dofs, fe_dofs);
      const DistributedVector           source = ghosted_copy(vem_dofs, vem_vector);
      const Utilities::MPI::Partitioner layout(fe_dofs.locally_owned_dofs(),
                                               mpi_communicator_of(fe_dofs));
      const auto                        entries = writable_entries(fe_vector, layout);
      CellFunction                      function;
      std::vector<double>               values;
      collectively(vem_dofs.get_communicator(), [&] {
        for (unsigned int polygon = 0; polygon < originals.size(); ++polygon)
          {
            function.reinit(vem_dofs.cell(polygon), source);
            for (const auto &original : originals[polygon])
              {
                const FECell            target(original, fe_dofs, mapping);
                const FiniteElement<2> &fe = target.cell->get_fe();
                require(fe.has_support_points(),
                        "The element ",
                        fe.get_name(),
                        " has no support points.");
                for (unsigned int i = 0; i < target.indices.size(); ++i)
                  if (layout.in_local_range(target.indices[i]))
                    {
                      function.evaluate({target.mapping->transform_unit_to_real_cell(
                                          original, fe.unit_support_point(i))},
                                        fe.system_to_component_index(i).first,
                                        values);
                      entries[layout.global_to_local(target.indices[i])] = values[0];
                    }
              }
          }
      });
    }

    void
    transfer_from_fe(const Mapping<2>             *mapping,
                     const OriginalCells<2>       &originals,
                     const DoFHandler<2>          &fe_dofs,
                     const ConstVectorView        &fe_vector,
                     const PolygonalDoFHandler<2> &vem_dofs,
                     const VectorView             &vem_vector)
    {
      check_transfer(originals, vem_dofs, fe_dofs);
      std::vector<std::vector<FECell>> parts(originals.size());
      std::vector<DoFIndex>            needed;
      for (unsigned int polygon = 0; polygon < originals.size(); ++polygon)
        for (const auto &original : originals[polygon])
          {
            const FECell &part = parts[polygon].emplace_back(original, fe_dofs, mapping);
            needed.insert(needed.end(), part.indices.begin(), part.indices.end());
          }
      DistributedVector source(fe_dofs.locally_owned_dofs(),
                               with_indices(fe_dofs.locally_owned_dofs(), needed),
                               mpi_communicator_of(fe_dofs));
      const auto        entries = owned_entries(fe_vector, *source.get_partitioner());
      std::copy(entries.begin(), entries.end(), source.begin());
      source.update_ghost_values();

      interpolate_cells(
        vem_dofs,
        [&](const unsigned int polygon, CellFunction &) -> PointEvaluator {
          return [&, polygon](const std::vector<Point2> &points,
                              const unsigned int         component,
                              std::vector<double>       &values) {
            values.assign(points.size(), 0.);
            for (unsigned int q = 0; q < points.size(); ++q)
              {
                const auto [part, unit_point] = locate_in_parts(parts[polygon], points[q]);
                for (unsigned int i = 0; i < part->indices.size(); ++i)
                  values[q] += std::as_const(source)(part->indices[i]) *
                               part->cell->get_fe().shape_value_component(i, unit_point, component);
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
    transfer_to_fe(nullptr, originals, vem_dofs, vem_vector, fe_dofs, fe_vector);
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
    transfer_from_fe(nullptr, originals, fe_dofs, fe_vector, vem_dofs, vem_vector);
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

  template void
  interpolate_to_fe(const Mapping<2> &,
                    const OriginalCells<2> &,
                    const PolygonalDoFHandler<2> &,
                    const ConstVectorView &,
                    const DoFHandler<2> &,
                    const VectorView &);
  template void
  interpolate_from_fe(const Mapping<2> &,
                      const OriginalCells<2> &,
                      const DoFHandler<2> &,
                      const ConstVectorView &,
                      const PolygonalDoFHandler<2> &,
                      const VectorView &);
  template void
  interpolate_to_fe(const OriginalCells<2> &,
                    const PolygonalDoFHandler<2> &,
                    const ConstVectorView &,
                    const DoFHandler<2> &,
                    const VectorView &);
  template void
  interpolate_from_fe(const OriginalCells<2> &,
                      const DoFHandler<2> &,
                      const ConstVectorView &,
                      const PolygonalDoFHandler<2> &,
                      const VectorView &);
} // namespace dealvem::VEMVectorTools
