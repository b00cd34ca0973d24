#include <dealvem/dofs/dof_tools.h>

#include "base/errors.h"
#include "base/instantiation.h"
#include "dofs/boundary_dofs.h"
#include "dofs/identified_dofs.h"
#include "fe/component_masks.h"
#include "grid/cells/cell_record.h"
#include "parallel/collective.h"

namespace dealvem::PolygonalDoFTools
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    template <int dim>
    using SideDoFs = std::vector<BoundaryDoF<dim>>;

    /// Whether two DoFs sit at one place, as where a wall meets the boundary.
    template <int dim>
    bool
    has_copies(const SideDoFs<dim> &dofs)
    {
      std::map<std::tuple<std::uint64_t, unsigned int, unsigned int>, DoFIndex> by_place;
      return std::any_of(dofs.begin(), dofs.end(), [&](const BoundaryDoF<dim> &found) {
        return by_place
                 .try_emplace({vertex_hash(found.point, 0), found.rank, found.component}, found.dof)
                 .first->second != found.dof;
      });
    }

    /// The DoFs of both boundaries on all ranks, in the order of one @p coordinate. Only their
    /// faces tell copies apart. So if there are any, each face lists its DoFs half way to its
    /// centre.
    template <int dim>
    std::pair<SideDoFs<dim>, SideDoFs<dim>>
    all_dofs_along(const PolygonalDoFHandler<dim> &dof_handler,
                   const PeriodicBoundaries       &pair,
                   const unsigned int              coordinate)
    {
      using Found        = BoundaryDoF<dim>;
      const auto dofs_on = [&](const types::boundary_id id) {
        SideDoFs<dim> dofs =
          join_all_ranks(dof_handler.get_communicator(), boundary_dofs(dof_handler, id, {}));
        require(!dofs.empty(), "No face has the periodic boundary id ", id, '.');
        return dofs;
      };
      std::array sides    = {dofs_on(pair.first), dofs_on(pair.second)};
      const bool by_faces = has_copies(sides[0]) || has_copies(sides[1]);
      for (SideDoFs<dim> &dofs : sides)
        {
          if (by_faces)
            for (Found &found : dofs)
              found.point = (found.point + found.face_center) / 2;
          std::sort(dofs.begin(), dofs.end(), [&](const Found &a, const Found &b) {
            return std::pair(a.order_along(coordinate), vertex_hash(a.point, 0)) <
                   std::pair(b.order_along(coordinate), vertex_hash(b.point, 0));
          });
          dofs.erase(std::unique(dofs.begin(),
                                 dofs.end(),
                                 [&](const Found &a, const Found &b) {
                                   return a.dof == b.dof && (!by_faces || a.point == b.point);
                                 }),
                     dofs.end());
        }
      return {std::move(sides[0]), std::move(sides[1])};
    }

    /// How far the vertices of a boundary reach along a @p coordinate. Collective.
    template <int dim>
    double
    extent_of_boundary(const PolygonalTriangulation<dim> &mesh,
                       const types::boundary_id           id,
                       const unsigned int                 coordinate)
    {
      double low = std::numeric_limits<double>::max(), high = -low;
      for (const auto &cell : mesh.active_cell_iterators())
        for (const auto &face : cell->face_iterators())
          if ((face->interface_id() != 0 ? face->interface_id() : face->boundary_id()) == id)
            for (const unsigned int v : face->vertex_indices())
              {
                low  = std::min(low, face->vertex(v)[coordinate]);
                high = std::max(high, face->vertex(v)[coordinate]);
              }
      return Utilities::MPI::max(high, mesh.get_communicator()) -
             Utilities::MPI::min(low, mesh.get_communicator());
    }

    /// Where the coordinate that orders the @p dofs is level, order them by the one @p across.
    template <int dim>
    void
    sort_rows(std::vector<BoundaryDoF<dim>> &dofs,
              const unsigned int             along,
              const unsigned int             across,
              const double                   tolerance)
    {
      using Found = BoundaryDoF<dim>;
      for (auto row = dofs.begin(); row != dofs.end();)
        {
          auto end = std::adjacent_find(row, dofs.end(), [&](const Found &a, const Found &b) {
            return b.point[along] - a.point[along] > tolerance;
          });
          end += end != dofs.end() ? 1 : 0;
          std::sort(row, end, [&](const Found &a, const Found &b) {
            return a.order_along(across) < b.order_along(across);
          });
          row = end;
        }
    }

    /// The opposite DoFs of the components in @p mask.
    template <int dim>
    std::vector<DoFPair>
    match_dofs(const PolygonalDoFHandler<dim>        &dof_handler,
               const std::vector<PeriodicBoundaries> &pairs,
               const ComponentMask                   &mask)
    {
      require_mask(mask, DoFAccess::storage(dof_handler).fields[0].layout);
      std::vector<DoFPair> matched;
      for (const PeriodicBoundaries &pair : pairs)
        {
          require(pair.direction < dim && pair.first != pair.second,
                  "Periodicity needs two different boundary ids, and the direction ",
                  dim == 2 ? "0 or 1." : "0, 1 or 2.");
          const unsigned int along  = (pair.direction + 1) % dim,
                             across = (pair.direction + dim - 1) % dim;
          SideDoFs<dim> first, second;
          std::tie(first, second) = all_dofs_along(dof_handler, pair, along);
          const double tolerance =
            1e-8 * extent_of_boundary(dof_handler.get_triangulation(), pair.first, along);
          if (dim == 3)
            for (auto *side : {&first, &second})
              sort_rows(*side, along, across, tolerance);
          const auto shift = [&](const unsigned int i) {
            return second[i].point[pair.direction] - first[i].point[pair.direction];
          };
          for (unsigned int i = 0; i < std::max(first.size(), second.size()); ++i)
            {
              require(i < std::min(first.size(), second.size()) &&
                        std::abs(first[i].point[along] - second[i].point[along]) <= tolerance &&
                        std::abs(first[i].point[across] - second[i].point[across]) <= tolerance &&
                        first[i].rank == second[i].rank && tolerance > 0,
                      "The periodic boundaries ",
                      pair.first,
                      " and ",
                      pair.second,
                      " do not match at ",
                      (i < first.size() ? first : second)[i].point,
                      ". Check the direction, ",
                      dim == 2 ? "" : "use a mesh whose opposite faces are the same, ",
                      "and call PolygonalGridTools::make_periodic() before distribute_dofs().");
              require(std::abs(shift(i) - shift(0)) <= tolerance + 1e-5 * std::abs(shift(0)),
                      "The periodic boundaries ",
                      pair.first,
                      " and ",
                      pair.second,
                      " are no translates of each other: they are ",
                      std::abs(shift(0)),
                      " apart at ",
                      first[0].point,
                      ", but ",
                      std::abs(shift(i)),
                      " at ",
                      first[i].point,
                      '.');
              if (mask[first[i].component])
                matched.emplace_back(first[i].dof, second[i].dof);
            }
        }
      return matched;
    }
  } // namespace

  template <int dim>
  void
  make_periodicity_constraints(const PolygonalDoFHandler<dim>        &dof_handler,
                               const std::vector<PeriodicBoundaries> &pairs,
                               AffineConstraints<double>             &constraints,
                               const ComponentMask                   &mask)
  {
    identify_dofs(
      DoFAccess::storage(dof_handler), match_dofs(dof_handler, pairs, mask), constraints);
  }

  DEALVEM_INSTANTIATE(make_periodicity_constraints);
} // namespace dealvem::PolygonalDoFTools
