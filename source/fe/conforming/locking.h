#ifndef dealvem_fe_conforming_locking_h
#define dealvem_fe_conforming_locking_h

#include <dealvem/grid/polygonal_triangulation.h>

namespace dealvem::internal
{
  /**
   * The number of cells that are more than ten times as long as thick, and whose vertices do not
   * stand above each other. On a layer of them, only polynomials are constant across it, so other
   * such solutions come out too stiff. In 2D, curved edges count as their chords. Collective.
   */
  template <int dim>
  std::uint64_t
  count_locking_cells(const PolygonalTriangulation<dim> &mesh);
} // namespace dealvem::internal

#endif
