#include "grid/repair/polyhedra/face_contacts.h"

namespace dealvem::internal
{
  FaceContacts::FaceContacts(const CellsInRepair<3>      &solids,
                             const std::vector<CellFace> &unmatched,
                             const Search                 search)
    : lists(solids.lists)
  {
    std::vector<BoxTreeOf<3>::Box> boxes;
    faces.reserve(unmatched.size());
    for (const CellFace &place : unmatched)
      {
        Face &face = faces.emplace_back(Face{place,
                                             solids.lists.face(place.face),
                                             {},
                                             Reach<3>(std::numeric_limits<double>::max()),
                                             0,
                                             {}});
        solids.lists.get_loop(place.face, face.shape.loop);
        face.shape.reinit();
        for (const unsigned int v : face.vertices)
          face.reach = min(face.reach, solids.reach(v));
        boxes.push_back(face.shape.box(face.reach.largest()));
      }
    if (search == Search::none)
      return;
    const BoxTreeOf<3>        tree(boxes);
    std::vector<unsigned int> found;
    for (unsigned int i = 0; i < faces.size(); ++i)
      {
        tree.query(boxes[i], found);
        for (const unsigned int j : found)
          if (Face &a = faces[i], &b = faces[j];
              j > i && a.cell != b.cell && a.shape.frame.normal * b.shape.frame.normal < -0.5)
            if (const auto common = find_common_part(a, b);
                common &&
                std::abs(common->distance) <= min(a.reach, b.reach).along(a.shape.frame.normal) +
                                                2 * (a.shape.warp + b.shape.warp) &&
                !are_back_to_back(a, b))
              {
                a.touching.push_back(&b);
                b.touching.push_back(&a);
              }
      }
  }

  bool
  FaceContacts::are_back_to_back(const Face &a, const Face &b) const
  {
    if (std::max(a.shape.warp, b.shape.warp) <= 2 * max(a.reach, b.reach).largest())
      return false;
    if (!layers)
      layers.emplace(lists);
    return layers->are_sides_of_one_layer(a.face, b.face);
  }

  bool
  FaceContacts::Face::has_edge(const IndexPair &ends) const
  {
    for (unsigned int k = 0; k < vertices.size(); ++k)
      if (edge(k) == ends || edge(k) == IndexPair(ends.second, ends.first))
        return true;
    return false;
  }

  // Sides that nearly match leave slivers, all of which may be narrower than the reach.
  std::optional<CommonPart>
  find_common_part(const FaceContacts::Face &a, const FaceContacts::Face &b)
  {
    return find_common_part(
      a.shape,
      b.shape,
      std::min(min(a.reach, b.reach).least(), 0.01 * std::min(a.shape.width(), b.shape.width())));
  }

  bool
  lie_on_each_other(const FaceContacts::Face &a, const FaceContacts::Face &b)
  {
    const double reach = max(a.reach, b.reach).along(a.shape.frame.normal);
    return std::min(a.slack, b.slack) > 0 || (std::max(a.shape.warp, b.shape.warp) <= 2 * reach &&
                                              are_coplanar(a.shape, b.shape, 2 * reach));
  }

  void
  replace_faces(CellsInRepair<3> &solids, const FaceParts &parts)
  {
    solids.rewrite([&](const unsigned int f, FaceLists<3> &fresh) {
      if (const auto found = parts.find(f); found == parts.end())
        fresh.add_face(solids.lists.face(f), solids.lists.face_ids[f]);
      else
        for (const IndexLoop &loop : found->second)
          fresh.add_face(loop, solids.lists.face_ids[f]);
    });
  }

  bool
  divide_faces(CellsInRepair<3> &solids, const FaceParts &parts)
  {
    if (parts.empty())
      return false;
    for (const auto &entry : parts)
      solids.repairs.hanging_faces += entry.second.size() > 1 ? 1 : 0;
    replace_faces(solids, parts);
    return true;
  }
} // namespace dealvem::internal
