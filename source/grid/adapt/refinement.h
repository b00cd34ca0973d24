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
  template <int dim>
  void
  settle_flags(CellComplex<dim> &mesh);

  /// See PolygonalTriangulation::execute_coarsening_and_refinement(). The @p rule is for polygons.
  template <int dim>
  void
  refine_flagged_cells(CellComplex<dim> &mesh, RefinementRule rule);

  /// Halve curved faces until all cells pass has_sound_chords(). That counts as part of the mesh's
  /// last change.
  void
  unfold_chords(CellComplex<2> &mesh);
} // namespace dealvem::internal

#endif
