#ifndef dealvem_grid_repair_polyhedra_face_contacts_h
#define dealvem_grid_repair_polyhedra_face_contacts_h

#include "geometry/placed_face.h"
#include "grid/repair/common/cells_in_repair.h"
#include "grid/repair/polyhedra/warped_layers.h"

namespace dealvem::internal
{
  /// The faces without a partner, and which of them touch. The cells are oriented.
  struct FaceContacts
  {
    enum class Search
    {
      none,
      touching_faces
    };

    FaceContacts(const CellsInRepair<3>      &solids,
                 const std::vector<CellFace> &unmatched,
                 Search                       search = Search::touching_faces);

    struct Face : CellFace
    {
      Indices    vertices;
      PlacedFace shape;
      /// The least of its vertices.
      Reach<3> reach;
      /// How far it may lie from the faces that it touches, if both only approximate a curved
      /// surface. Zero otherwise.
      double slack;

      /// Those that lie against it, within the reach or their warps.
      std::vector<const Face *> touching;

      bool
      has(const unsigned int vertex) const
      {
        return std::find(vertices.begin(), vertices.end(), vertex) != vertices.end();
      }

      IndexPair
      edge(const unsigned int k) const
      {
        return {vertices[k], vertices[next_of(k, vertices.size())]};
      }

      bool
      has_edge(const IndexPair &ends) const;
    };

    /// Call `use(face, other)` for the faces that touch, in both orders.
    template <typename Use>
    void
    for_each_touch(const Use &use) const
    {
      for (const Face &face : faces)
        for (const Face *other : face.touching)
          use(face, *other);
    }

    /// Whether two faces seem near only because a thin body between them is warped.
    bool
    are_back_to_back(const Face &a, const Face &b) const;

    /// They look into the lists, and last until these change.
    std::vector<Face> faces;

  private:
    const FaceLists<3> &lists;
    /// Few meshes need them.
    mutable std::optional<WarpedLayers> layers;
  };

  /// Nothing if the shadows of two faces share only a strip that rounding may have made.
  std::optional<CommonPart>
  find_common_part(const FaceContacts::Face &a, const FaceContacts::Face &b);

  /// Whether two faces that touch are flat and in one plane, or have a slack.
  bool
  lie_on_each_other(const FaceContacts::Face &a, const FaceContacts::Face &b);

  /// New faces for some of the old, by their indices.
  using FaceParts = std::map<unsigned int, std::vector<IndexLoop>>;

  /// The @p parts keep their face's id.
  void
  replace_faces(CellsInRepair<3> &solids, const FaceParts &parts);

  /// The same, counted as hanging faces. Returns whether there are any.
  bool
  divide_faces(CellsInRepair<3> &solids, const FaceParts &parts);
} // namespace dealvem::internal

#endif
