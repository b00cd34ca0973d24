// The count does not grow with the mesh or the degree.

#include "tests.h"

void
good_meshes()
{
  Mesh mesh;
  using Generator         = void (*)(Mesh &, std::uint64_t);
  const Generator voronoi = [](Mesh &target, const std::uint64_t n) {
    PolygonalGridGenerator::voronoi(target, n);
  };
  for (const Generator generate : {voronoi,
                                   Generator(PolygonalGridGenerator::squares<2>),
                                   Generator(PolygonalGridGenerator::hexagons<2>)})
    for (const unsigned int n_cells : {256, 5000, 100000})
      {
        generate(mesh, n_cells);
        for (unsigned int degree = 2; degree <= (n_cells > 5000 ? 3 : 10);
             degree += n_cells == 256 ? 1 : 4)
          {
            show_count(solve_unit_load(mesh, FE_VEM<2>(degree)).n_iterations,
                       11,
                       concat("the count on ", mesh.n_active_cells(), " cells at degree ", degree));
          }
      }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, good_meshes);
}
