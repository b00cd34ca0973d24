#ifndef dealvem_geometry_internal_polyhedron_h
#define dealvem_geometry_internal_polyhedron_h

#include <deal.II/base/point.h>

#include <memory>
#include <vector>

namespace dealvem::internal
{
  class CurvedFace;

  /// One cell in space. A face is a loop of vertices, which is the same from both its cells.
  struct Polyhedron
  {
    unsigned int
    n_faces() const
    {
      return is_inward.size();
    }

    bool
    is_curved() const
    {
      return !surfaces.empty();
    }

    const CurvedFace *
    surface(const unsigned int face) const
    {
      return surfaces.empty() ? nullptr : surfaces[face].get();
    }

    void
    get_loop(const unsigned int face, std::vector<dealii::Point<3>> &loop) const
    {
      loop.clear();
      for (unsigned int k = face_offsets[face]; k < face_offsets[face + 1]; ++k)
        loop.push_back(vertices[face_vertices[k]]);
    }

    std::vector<dealii::Point<3>> vertices;
    std::vector<unsigned int>     face_offsets, face_vertices;
    /// Whether the loop's normal points into the cell.
    std::vector<bool> is_inward;
    /// Null for a flat face, and empty if all are flat.
    std::vector<std::shared_ptr<const CurvedFace>> surfaces;
  };
} // namespace dealvem::internal

#endif
