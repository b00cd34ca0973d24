#ifndef dealvem_grid_adapt_refinement_h
#define dealvem_grid_adapt_refinement_h

#include <dealvem/grid/internal/cell_complex.h>

namespace dealvem::internal
{
  enum class RefinementRule
  {
    in_four,
    half_diameter
  };

  /// See PolygonalTriangulation::prepare_coarsening_and_refinement().
  void
  settle_flags(CellComplex<2> &mesh);

  void
  settle_flags(CellComplex<3> &mesh);

  /// See PolygonalTriangulation::execute_coarsening_and_refinement().
  void
  refine_flagged_cells(CellComplex<2> &mesh, RefinementRule rule);

  /// Throws, unless no cell is flagged. Then the cells stay as they are.
  void
  refine_flagged_cells(CellComplex<3> &mesh, RefinementRule rule);

  /// Halve curved faces until all cells pass has_sound_chords(). That counts as part of the mesh's
  /// last change.
  void
  unfold_chords(CellComplex<2> &mesh);
} // namespace dealvem::internal

#endif
