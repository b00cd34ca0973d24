#ifndef dealvem_grid_repair_polyhedra_face_contacts_h
#define dealvem_grid_repair_polyhedra_face_contacts_h

#include "geometry/placed_face.h"
#include "grid/repair/common/cells_in_repair.h"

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
      /// See CellsInRepair::slack_of().
      double slack;
      /// The largest of its vertices.
      double thickness;
      /// Those that lie against it, within the reach, their warps or their slack.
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

      /// Whether the @p other face, at this signed @p distance, is on the far side of a thin body.
      bool
      is_back_to_back(const Face &other, const double distance) const
      {
        return distance < -0.4 * (thickness + other.thickness);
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

    /// They look into the lists, and last until these change.
    std::vector<Face> faces;
  };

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
