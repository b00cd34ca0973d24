#ifndef dealvem_grid_refinement_h
#define dealvem_grid_refinement_h

#include <dealvem/grid/internal/solid_mesh.h>

namespace dealvem::internal
{
  enum class RefinementRule
  {
    in_four,
    half_diameter
  };

  /// See PolygonalTriangulation::prepare_coarsening_and_refinement().
  void
  settle_flags(MeshStorage &mesh);

  void
  settle_flags(SolidMesh &mesh);

  /// See PolygonalTriangulation::execute_coarsening_and_refinement().
  void
  refine_flagged_cells(MeshStorage &mesh, RefinementRule rule);

  /// Throws, unless no cell is flagged. Then the cells stay as they are.
  void
  refine_flagged_cells(SolidMesh &mesh, RefinementRule rule);

  /// Halve curved faces until all cells pass has_sound_chords(). That counts as part of the mesh's
  /// last change.
  void
  unfold_chords(MeshStorage &mesh);
} // namespace dealvem::internal

#endif
