#ifndef dealvem_tests_curved_meshes_h
#define dealvem_tests_curved_meshes_h

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/manifold_lib.h>

#include <dealvem/grid/grid_adaptor.h>

#include "tests.h"

using Boundary      = BoundaryCurve<2>;
constexpr double pi = numbers::PI;

/// Between the radii 0.5 and 1. The outer circle has the id 0, and the inner 1.
inline CurvedDomain<2>
annulus()
{
  return {{Boundary::circle({}, 1)}, {{Boundary::circle({}, 0.5)}}};
}

/// r = 1 + @p depth cos(@p n_petals φ), of area π (1 + depth² / 2).
inline Boundary
flower(const unsigned int n_petals, const double depth)
{
  return {[=](const double t) {
            return (1 + depth * std::cos(n_petals * t)) * Point<2>(std::cos(t), std::sin(t));
          },
          0,
          2 * pi};
}

inline void
adapt_ball(Mesh &mesh, const unsigned int n_refinements)
{
  Triangulation<2> triangulation;
  GridGenerator::hyper_ball(triangulation);
  triangulation.refine_global(n_refinements);
  PolygonalGridAdaptor::adapt(triangulation, mesh);
}

/// @p n_layers rings of @p n_sectors cells within @p width of the unit circle. All arcs are curved.
inline void
thin_layers(Mesh              &mesh,
            const unsigned int n_layers,
            const unsigned int n_sectors,
            const double       width)
{
  PolygonalMeshData<2> data;
  for (unsigned int layer = 0; layer <= n_layers; ++layer)
    for (unsigned int k = 0; k < n_sectors; ++k)
      {
        const unsigned int here = layer * n_sectors + k,
                           next = layer * n_sectors + (k + 1) % n_sectors;
        const double angle      = 2 * pi * k / n_sectors;
        data.vertices.push_back((1 + width * layer / n_layers) *
                                Point<2>(std::cos(angle), std::sin(angle)));
        if (layer < n_layers)
          data.add_cell({here, here + n_sectors, next + n_sectors, next});
      }
  mesh.create_triangulation(data);
  mesh.set_all_manifold_ids(0);
  mesh.set_manifold(0, SphericalManifold<2>());
}

inline double
area_of(const Mesh &mesh)
{
  return PolygonalGridTools::statistics(mesh).area;
}

inline std::uint64_t
n_curved_edges(const Mesh &mesh)
{
  return PolygonalGridTools::statistics(mesh).n_curved_edges;
}

/// The largest value of @p level at the vertices and middles of boundary faces.
inline double
largest_on_boundary(const Mesh &mesh, const std::function<double(const Point<2> &)> &level)
{
  double largest = 0;
  for (const auto &cell : mesh.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      if (face->at_boundary())
        largest =
          std::max({largest, std::abs(level(face->vertex(0))), std::abs(level(face->center()))});
  return Utilities::MPI::max(largest, mesh.get_communicator());
}

inline double
off_unit_circle(const Point<2> &point)
{
  return point.norm() - 1;
}

#endif
