#ifndef dealvem_grid_generators_voronoi_solids_h
#define dealvem_grid_generators_voronoi_solids_h

#include <dealvem/grid/grid_generator.h>

namespace dealvem::internal
{
  /// See PolygonalGridGenerator::voronoi(). Collective.
  void
  fill_cube_with_voronoi_cells(CellComplex<3>          &mesh,
                               std::uint64_t            n_cells,
                               const VoronoiOptions<3> &options);
} // namespace dealvem::internal

#endif
