#ifndef dealvem_grid_repair_polygons_open_faces_h
#define dealvem_grid_repair_polygons_open_faces_h

#include <deal.II/base/array_view.h>

#include "geometry/box_tree.h"
#include "grid/repair/common/cells_in_repair.h"

namespace dealvem::internal
{
  /// An edge that no other cell lists.
  struct OpenFace
  {
    unsigned int cell, side, from, to;
  };

  inline std::vector<OpenFace>
  open_faces(CellsInRepair<2> &cells)
  {
    std::vector<OpenFace> faces;
    for (const auto &[cell, f] : cells.unmatched_faces())
      faces.push_back({cell, f, cells.lists.face(f)[0], cells.lists.face(f)[1]});
    return faces;
  }

  /// The ends of open faces: only these can be duplicates or hang.
  class RimVertices
  {
  public:
    RimVertices(const FaceLists<2> &cells, const std::vector<OpenFace> &faces)
      : tree(boxes_of(cells, faces))
    {}

    const std::vector<unsigned int> &
    all() const
    {
      return vertices;
    }

    const std::vector<unsigned int> &
    near(const Point2 &a, const Point2 &b, const double distance)
    {
      tree.query(BoxTree::around(a, b, distance), found);
      for (unsigned int &i : found)
        i = vertices[i];
      return found;
    }

  private:
    std::vector<BoxTree::Box>
    boxes_of(const FaceLists<2> &cells, const std::vector<OpenFace> &faces)
    {
      std::vector<bool> on_rim(cells.vertices.size());
      for (const OpenFace &face : faces)
        on_rim[face.from] = on_rim[face.to] = true;
      std::vector<BoxTree::Box> boxes;
      for (unsigned int v = 0; v < on_rim.size(); ++v)
        if (on_rim[v])
          {
            vertices.push_back(v);
            boxes.emplace_back(cells.vertices[v], cells.vertices[v]);
          }
      return boxes;
    }

    std::vector<unsigned int> vertices, found;
    BoxTree                   tree;
  };

  /// Open faces by one of their ends.
  class FacesByVertex
  {
  public:
    FacesByVertex(std::vector<OpenFace> open_faces, unsigned int OpenFace::*end)
      : faces(std::move(open_faces))
      , end(end)
    {
      std::stable_sort(faces.begin(), faces.end(), [end](const OpenFace &a, const OpenFace &b) {
        return a.*end < b.*end;
      });
    }

    dealii::ArrayView<const OpenFace>
    at(const unsigned int vertex) const
    {
      const auto first = std::partition_point(
        faces.begin(), faces.end(), [&](const OpenFace &face) { return face.*end < vertex; });
      const auto last = std::partition_point(
        first, faces.end(), [&](const OpenFace &face) { return face.*end == vertex; });
      return {faces.data() + (first - faces.begin()), static_cast<std::size_t>(last - first)};
    }

  private:
    std::vector<OpenFace> faces;
    unsigned int OpenFace::*end;
  };

  /// The unit vector along a face.
  inline Vector2
  direction_of(const FaceLists<2> &cells, const OpenFace &face)
  {
    return (cells.vertices[face.to] - cells.vertices[face.from]) /
           cells.vertices[face.to].distance(cells.vertices[face.from]);
  }
} // namespace dealvem::internal

#endif
