// The rules on polyhedra, star-shaped or not, have positive weights at inner points, and agree with
// the divergence theorem.

#include "geometry/quadrature/polyhedron_quadrature.h"
#include "grid/cells/cell_measures.h"
#include "grid/mesh_access.h"
#include "polynomials/gauss_rules.h"
#include "solid_meshes.h"

namespace vem = dealvem::internal;

/// Returns the number of patches.
std::size_t
check_cells(const Solid &mesh, const unsigned int n)
{
  const Tensor<1, 3> direction = Point<3>(0.3, -0.5, 0.4);
  const auto         power     = [&](const Point<3> &point, const unsigned int k) {
    return std::pow(1 + direction * point, k);
  };
  std::size_t n_patches = 0;
  for (const auto &cell : mesh.active_cell_iterators())
    {
      const vem::PolyhedronShape shape =
        vem::shape_of(vem::MeshAccess::storage(mesh), cell->index());
      vem::PolyhedronPatches patches;
      patches.reinit(shape);
      n_patches += patches.get().size();
      vem::PolyhedronRule rule, finer;
      for (const vem::SolidPatch &patch : patches.get())
        {
          rule.add(patch, vem::gauss_rule(n), vem::gauss_rule(patch.is_affine ? n : n + 1));
          for (const vem::SolidPatch &child : patch.children())
            finer.add(child, vem::gauss_rule(n), vem::gauss_rule(n + 1));
        }
      for (unsigned int q = 0; q < rule.points.size(); q += 17)
        check(rule.weights[q] > 0 && shape.contains(rule.points[q]), "a positive weight inside");

      double flux = 0;
      for (const vem::PolyhedronShape::Face &face : shape.faces())
        {
          vem::PolygonPatches on_face;
          on_face.reinit(face.polygon);
          vem::PolygonRule flat;
          flat.reinit(on_face.get(), vem::gauss_rule(n + 1));
          for (unsigned int q = 0; q < flat.points.size(); ++q)
            flux += flat.weights[q] * (face.outward * direction) / direction.norm_square() *
                    power(face.origin + face.frame.lifted(flat.points[q]), 2 * n - 1) / (2 * n - 1);
        }
      for (const vem::PolyhedronRule *each : {&rule, &finer})
        {
          double integral = 0;
          for (unsigned int q = 0; q < each->points.size(); ++q)
            integral += each->weights[q] * power(each->points[q], 2 * n - 2);
          check_close(integral / flux, 1, 1e-11, "the integral over the flux");
        }
    }
  return n_patches;
}

void
test()
{
  Solid mesh;
  PolygonalGridGenerator::cubes(mesh, 8);
  check(check_cells(mesh, 3) == 8, "one patch for a cube");
  PolygonalGridGenerator::voronoi(mesh, 12, {1, 0});
  print("Voronoi: ", check_cells(mesh, 3), " patches");
  std::mt19937 random(5);
  for (unsigned int trial = 0; trial < 12; ++trial)
    {
      make_prism(mesh, random_polygon(random, 3 + trial));
      check_cells(mesh, 1 + random() % 4);
    }
  for (unsigned int seed = 0; seed < 3; ++seed)
    {
      make_polycubes(mesh, 3, seed);
      print("polycubes: ", check_cells(mesh, 2), " patches");
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
