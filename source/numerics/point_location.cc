#include "base/instantiation.h"
#include "fe/cell/cell_geometry.h"
#include "geometry/box_tree.h"
#include "grid/cells/cell_measures.h"
#include "grid/mesh_access.h"
#include "numerics/point_location.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  template <int dim>
  std::vector<PointLocation>
  locate_points(const PolygonalDoFHandler<dim> &dof_handler,
                const std::vector<Point<dim>>  &points,
                const double                    slack)
  {
    const auto &mesh = MeshAccess::storage(dof_handler.get_triangulation());
    require(Utilities::MPI::max(points.size(), mesh.communicator) ==
              Utilities::MPI::min(points.size(), mesh.communicator),
            "Evaluating at points needs the same points on all ranks.");
    std::vector<std::vector<std::pair<double, unsigned int>>> near_cells(points.size());
    std::vector<double> least(points.size(), std::numeric_limits<double>::max());
    collectively(mesh.communicator, [&] {
      std::vector<typename BoxTreeOf<dim>::Box> boxes;
      for (const Point<dim> &point : points)
        {
          require(std::isfinite(point.norm()), "The point ", point, " is not finite.");
          boxes.emplace_back(point, point);
        }
      const BoxTreeOf<dim>      tree(boxes);
      std::vector<unsigned int> found;
      CellGeometry<dim>         geometry;
      for (unsigned int cell = 0; cell < mesh.n_owned_cells && !points.empty(); ++cell)
        {
          const auto [lower, upper] = cell_bounding_box(mesh, cell);
          tree.query(BoxTreeOf<dim>::around(lower, upper, (1e-6 + slack) * lower.distance(upper)),
                     found);
          if (!found.empty() && slack > 0)
            geometry.reinit_geometry(*dof_handler.cell(cell));
          for (const unsigned int i : found)
            if (const bool is_inside = dof_handler.cell(cell)->point_inside(points[i]);
                is_inside ||
                (slack > 0 && geometry.distance_to(points[i]) < slack * geometry.diameter()))
              least[i] =
                std::min(least[i],
                         near_cells[i]
                           .emplace_back(is_inside ? -1 : geometry.distance_to(points[i]), cell)
                           .first);
        }
    });
    Utilities::MPI::min(least, mesh.communicator, least);

    std::vector<PointLocation> locations(points.size());
    std::vector<unsigned int>  counts(points.size());
    for (unsigned int i = 0; i < points.size(); ++i)
      {
        for (const auto &[distance, cell] : near_cells[i])
          if (distance == least[i])
            locations[i].cells.push_back(cell);
        counts[i] = locations[i].cells.size();
      }
    Utilities::MPI::sum(counts, mesh.communicator, counts);
    for (unsigned int i = 0; i < points.size(); ++i)
      locations[i].n_cells = counts[i];
    return locations;
  }

  std::map<unsigned int, std::vector<unsigned int>>
  points_by_cell(const std::vector<PointLocation> &locations)
  {
    std::map<unsigned int, std::vector<unsigned int>> by_cell;
    for (unsigned int i = 0; i < locations.size(); ++i)
      for (const unsigned int cell : locations[i].cells)
        by_cell[cell].push_back(i);
    return by_cell;
  }

  DEALVEM_INSTANTIATE(locate_points);
} // namespace dealvem::internal
