#ifndef dealvem_grid_repair_polyhedra_solid_boundary_h
#define dealvem_grid_repair_polyhedra_solid_boundary_h

#include "geometry/placed_face.h"
#include "grid/cells/cell_builder.h"
#include "grid/repair/common/gap_warnings.h"

namespace dealvem::internal
{
  /// How near is near in one cell.
  struct CellScale
  {
    double thickness = 0;
    /// Faces may cross by as much as their coordinates are rounded.
    double margin = 0;
  };

  /// The faces with one cell, which tell whether cells overlap, and whether there are walls inside.
  class SolidBoundary
  {
  public:
    SolidBoundary(const CellComplex<3>         &cells,
                  const std::vector<CellScale> &scales,
                  const MeshSource             &source,
                  const std::vector<bool>      &is_wall_side);

    /// Throws if two cells cover the same volume. Faces with ids are meant as boundary, and a
    /// mesher may leave them crossed at a thin obstacle. That gives only a warning, unless separate
    /// bodies overlap by half a cell.
    std::optional<std::string>
    check_no_overlap() const;

    /// A warning for each slit and narrow gap, and each cavity where a cell seems to be missing. If
    /// the mesh @p is_conforming, a sharp notch is no gap.
    std::vector<std::string>
    describe_inner_walls(bool is_conforming) const;

  private:
    struct Face
    {
      unsigned int cell, index;
      PlacedFace   shape;
    };

    static std::vector<Face>
    list_faces(const CellComplex<3> &cells);
    std::vector<BoxTreeOf<3>::Box>
    boxes() const;

    /// Faces that are nearer to each other make a gap.
    double
    gap_width(const Face &face) const
    {
      return 0.125 * scales[face.cell].thickness;
    }

    /// Call `use(i, j)` for the pairs of faces that may be that near.
    void
    for_each_near_pair(const std::function<void(unsigned int, unsigned int)> &use) const;

    /// The sets of faces that hang together by edges with two of them.
    std::map<unsigned int, std::vector<unsigned int>>
    find_shells() const;
    std::optional<std::string>
    describe_cavity(const std::vector<unsigned int> &shell) const;

    const CellComplex<3>         &cells;
    const std::vector<CellScale> &scales;
    const MeshSource             &source;
    /// By the face's index.
    const std::vector<bool> &is_wall_side;
    std::vector<Face>        faces;
    BoxTreeOf<3>             tree;
  };
} // namespace dealvem::internal

#endif
