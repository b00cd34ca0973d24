#include "grid/repair/polyhedra/cell_mending.h"
#include "grid/repair/polyhedra/curved_contacts.h"
#include "grid/repair/polyhedra/dented_cells.h"
#include "grid/repair/polyhedra/face_matching.h"
#include "grid/repair/polyhedra/hanging_faces.h"
#include "grid/repair/polyhedra/vertex_snapping.h"

namespace dealvem::internal
{
  namespace
  {
    /// Repeat a @p step for as long as it changes anything.
    template <typename Step>
    bool
    repeat_and_mend(CellsInRepair<3>  &solids,
                    const CellKind     kind,
                    const unsigned int max_steps,
                    const Step        &step)
    {
      unsigned int n_steps = 0;
      for (; n_steps < max_steps && step(); ++n_steps)
        {
          if (solids.options.weld_vertices)
            solids.collapse_short_edges();
          if (kind == CellKind::solid)
            close_cells(solids);
          remove_fins(solids);
        }
      return n_steps > 0;
    }

    // Each step is the safest that applies. Without welding, only faces that have all their corners
    // in common are joined.
    bool
    match_flat_faces(CellsInRepair<3> &solids)
    {
      bool may_be_curved = solids.options.close_gaps;
      return repeat_and_mend(solids, CellKind::solid, 30, [&] {
        const FaceContacts contacts(solids, solids.unmatched_faces());
        if (!solids.options.weld_vertices)
          return adopt_hanging_faces(solids, contacts);
        // Two meshes of one curved surface may be so nearly equal that some faces pass for flat
        // contacts. Cutting those would leave slivers.
        const auto touches = [](const FaceContacts::Face &face) { return !face.touching.empty(); };
        return weld_twin_vertices(solids, contacts) ||
               (std::exchange(may_be_curved, false) &&
                std::any_of(contacts.faces.begin(), contacts.faces.end(), touches) &&
                weld_curved_twins(solids, find_curved_contacts(solids))) ||
               adopt_hanging_faces(solids, contacts) || share_vertices(solids, contacts) ||
               add_crossing_vertices(solids, contacts) || cut_faces_apart(solids, contacts);
      });
    }
  } // namespace

  bool
  join_curved_contacts(CellsInRepair<3>                 &solids,
                       const std::vector<CurvedContact> &pairs,
                       const CellKind                    kind)
  {
    if (pairs.empty())
      return false;
    // The faces are rewritten on the way, so each carries its first index in place of its id.
    FaceLists<3>                                 &lists = solids.lists;
    const LargeVector<dealii::types::boundary_id> ids   = lists.face_ids;
    std::iota(lists.face_ids.begin(), lists.face_ids.end(), 0U);
    std::vector<double> slacks(ids.size());
    for (const CurvedContact &pair : pairs)
      for (const unsigned int f : {pair.faces.first, pair.faces.second})
        slacks[f] = std::max(slacks[f], pair.slack);

    const auto repeat = [&](const unsigned int max_steps, const auto &step) {
      return repeat_and_mend(solids, kind, max_steps, [&] {
        std::vector<CellFace> faces = solids.unmatched_faces();
        faces.erase(std::remove_if(
                      faces.begin(),
                      faces.end(),
                      [&](const CellFace &face) { return slacks[lists.face_ids[face.face]] == 0; }),
                    faces.end());
        FaceContacts                      contacts(solids, faces, FaceContacts::Search::none);
        std::vector<FaceContacts::Face *> by_first_index(ids.size());
        for (FaceContacts::Face &face : contacts.faces)
          {
            face.slack                                = slacks[lists.face_ids[face.face]];
            by_first_index[lists.face_ids[face.face]] = &face;
          }
        for (const CurvedContact &pair : pairs)
          if (FaceContacts::Face *a = by_first_index[pair.faces.first],
              *b                    = by_first_index[pair.faces.second];
              a != nullptr && b != nullptr)
            {
              a->touching.push_back(b);
              b->touching.push_back(a);
            }
        return step(solids, contacts);
      });
    };
    std::optional<DentedCells> dented;
    if (kind == CellKind::solid)
      dented.emplace(solids, pairs);
    // More rounds would only multiply the vertices of sides that are no contact.
    repeat(6, snap_vertices);
    repeat(2, add_crossing_vertices);
    repeat(1, cut_faces_apart);
    if (dented)
      {
        repeat(2, collapse_specks);
        dented->flatten_dents();
      }
    for (dealii::types::boundary_id &id : lists.face_ids)
      id = ids[id];
    return true;
  }

  bool
  match_touching_faces(CellsInRepair<3> &solids)
  {
    const bool has_flat_contacts = match_flat_faces(solids);
    if (!solids.options.weld_vertices || !solids.options.close_gaps)
      return has_flat_contacts;
    const std::vector<CurvedContact> pairs = find_curved_contacts(solids);
    MeshRepairs::Gaps               &gaps  = solids.repairs.contact_gaps;
    for (const CurvedContact &pair : pairs)
      if (const double width = std::abs(pair.common.distance);
          ++gaps.count == 1 || width > gaps.widest)
        gaps = {gaps.count, width, pair.common.place};
    return join_curved_contacts(solids, pairs, CellKind::solid) || has_flat_contacts;
  }
} // namespace dealvem::internal
