#include "base/errors.h"
#include "base/instantiation.h"
#include "dofs/opposite_dofs.h"
#include "geometry/box_tree.h"
#include "grid/cells/cell_record.h"
#include "grid/cells/periodic_places.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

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

    /// The DoFs of both boundaries on all ranks. Only their faces tell copies apart. So if there
    /// are any, each face lists its DoFs half way to its centre.
    template <int dim>
    std::array<SideDoFs<dim>, 2>
    all_dofs_on(const PolygonalDoFHandler<dim> &dof_handler, const PeriodicBoundaries &pair)
    {
      using Found        = BoundaryDoF<dim>;
      const auto dofs_on = [&](const types::boundary_id id) {
        SideDoFs<dim> dofs =
          join_all_ranks(dof_handler.get_communicator(), boundary_dofs(dof_handler, id, {}));
        require(!dofs.empty(), "No face has the periodic boundary id ", id, '.');
        return dofs;
      };
      std::array<SideDoFs<dim>, 2> sides    = {dofs_on(pair.first), dofs_on(pair.second)};
      const bool                   by_faces = has_copies(sides[0]) || has_copies(sides[1]);
      const auto                   key      = [by_faces](const Found &found) {
        return std::pair(found.dof, by_faces ? vertex_hash(found.point, 0) : 0);
      };
      for (SideDoFs<dim> &dofs : sides)
        {
          if (by_faces)
            for (Found &found : dofs)
              found.point = (found.point + found.face_center) / 2;
          std::stable_sort(dofs.begin(), dofs.end(), [&](const Found &a, const Found &b) {
            return key(a) < key(b);
          });
          dofs.erase(std::unique(dofs.begin(),
                                 dofs.end(),
                                 [&](const Found &a, const Found &b) { return key(a) == key(b); }),
                     dofs.end());
        }
      return sides;
    }

    /// Collective.
    template <int dim>
    double
    largest_face_diameter(const PolygonalTriangulation<dim> &mesh, const types::boundary_id id)
    {
      double largest = 0;
      for (const auto &cell : mesh.active_cell_iterators())
        for (const unsigned int f : cell->face_indices())
          if (const auto face = cell->face(f);
              (face->interface_id() != 0 ? face->interface_id() : face->boundary_id()) == id)
            largest = std::max(largest, face->diameter());
      return Utilities::MPI::max(largest, mesh.get_communicator());
    }
  } // namespace

  template <int dim>
  std::vector<OppositeDoFs<dim>>
  find_opposite_dofs(const PolygonalDoFHandler<dim> &dof_handler, const PeriodicBoundaries &pair)
  {
    const std::array<SideDoFs<dim>, 2> sides = all_dofs_on(dof_handler, pair);
    const SideDoFs<dim>               &first = sides[0], &second = sides[1];
    std::array<Loop, 2>                points;
    for (const unsigned int k : {0, 1})
      for (const BoundaryDoF<dim> &found : sides[k])
        points[k].push_back(in_3d(found.point));
    const auto [lower, upper] = bounding_corners(points[0]);
    const Vector3 shift       = bounding_corners(points[1]).first - lower;
    const double  tolerance =
      1e-8 * (lower.distance(upper) +
              largest_face_diameter(dof_handler.get_triangulation(), pair.first)) +
      1e-10 * shift.norm() + 1e-14 * upper.norm();
    std::vector<BoxTreeOf<3>::Box> boxes;
    for (const Point3 &point : points[1])
      boxes.push_back(BoxTreeOf<3>::around(
        common_place(pair, true, point), common_place(pair, true, point), tolerance));
    const BoxTreeOf<3> tree(boxes);

    const auto refuse = [&](const Point<dim> &place) {
      fail("The periodic boundaries ",
           pair.first,
           " and ",
           pair.second,
           " do not match at ",
           place,
           ". Check the direction, and call PolygonalGridTools::make_periodic() before "
           "distribute_dofs().");
    };
    std::vector<OppositeDoFs<dim>> matched;
    std::vector<bool>              is_taken(second.size());
    std::vector<unsigned int>      found;
    std::optional<double>          period;
    for (unsigned int i = 0; i < first.size(); ++i)
      {
        const Point3 place = common_place(pair, false, points[0][i]),
                     image = pair.map ? image_of(*pair.map, points[0][i]) : points[0][i] + shift;
        tree.query({place, place}, found);
        unsigned int nearest = invalid_index;
        for (const unsigned int j : found)
          if (!is_taken[j] && second[j].rank == first[i].rank &&
              second[j].component == first[i].component &&
              (nearest == invalid_index ||
               image.distance(points[1][j]) < image.distance(points[1][nearest])))
            nearest = j;
        if (nearest == invalid_index)
          refuse(first[i].point);
        is_taken[nearest] = true;
        matched.push_back({first[i], second[nearest].dof});
        if (pair.map)
          continue;
        const double distance = (second[nearest].point - first[i].point)[pair.direction];
        period                = period.value_or(distance);
        require(std::abs(distance - *period) <= tolerance + 1e-5 * std::abs(*period),
                "The periodic boundaries ",
                pair.first,
                " and ",
                pair.second,
                " are no translates of each other: they are ",
                std::abs(*period),
                " apart at ",
                first[0].point,
                ", but ",
                std::abs(distance),
                " at ",
                first[i].point,
                '.');
      }
    if (const auto left = std::find(is_taken.begin(), is_taken.end(), false);
        left != is_taken.end())
      refuse(second[left - is_taken.begin()].point);
    return matched;
  }

  DEALVEM_INSTANTIATE(find_opposite_dofs);
} // namespace dealvem::internal
