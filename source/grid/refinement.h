#ifndef dealvem_grid_refinement_h
#define dealvem_grid_refinement_h

#include <dealvem/grid/internal/mesh_storage.h>

namespace dealvem::internal
{
  enum class RefinementRule
  {
    in_four,
    half_diameter
  };

  /// See PolygonalTriangulation::execute_refinement().
  void
  refine_flagged_cells(MeshStorage &mesh, RefinementRule rule);

  /// Halve curved faces until all cells pass has_sound_chords(). That counts as part of the mesh's
  /// last change.
  void
  unfold_chords(MeshStorage &mesh);
} // namespace dealvem::internal

#endif
