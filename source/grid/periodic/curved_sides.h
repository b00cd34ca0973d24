#ifndef dealvem_grid_periodic_curved_sides_h
#define dealvem_grid_periodic_curved_sides_h

#include "grid/cells/curved_solids.h"
#include "grid/periodic/side_overlay.h"

namespace dealvem::internal
{
  /**
   * The shapes of the faces in 3D once two periodic sides match. If the sides have the same faces,
   * the second takes the curves and surfaces of the first. If they have to be cut, both become flat
   * faces, and only the plane curves that they have in common stay.
   */
  class CurvedSides
  {
  public:
    /// Collective. Throws if the sides have the same vertices, but clearly different shapes.
    CurvedSides(const CellComplex<3> &mesh,
                const PeriodicSides  &sides,
                const PeriodicMap    &map,
                const SideOverlay    &overlay);

    /// Whether any face has a shape to care for.
    bool
    are_present() const
    {
      return is_curved;
    }

    /// Give the faces of a @p cell their surfaces. They come from those of the @p old cell with
    /// these @p numbers. False if a curved edge has become straight.
    [[nodiscard]] bool
    restore(const CellRecord<3>             &old,
            const std::vector<unsigned int> &numbers,
            CellRecord<3>                   &cell) const;

  private:
    void
    keep_common_curves(const CellComplex<3> &mesh,
                       const PeriodicSides  &sides,
                       const SideOverlay    &overlay);

    const PeriodicMap &map;
    const VertexMoves &moves;
    bool               is_curved = false;

    /// What stands on the first side for each edge and face of the second, by the
    /// SideOverlay::key_of() its corners before the moves. If the sides are cut, those of both are
    /// null, apart from the common curves.
    std::unordered_map<std::uint64_t, SpaceCurvePointer> edges;
    std::unordered_map<std::uint64_t, CurvedFacePointer> faces;
  };
} // namespace dealvem::internal

#endif
