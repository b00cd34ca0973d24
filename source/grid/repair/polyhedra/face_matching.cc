#include "grid/repair/polyhedra/cell_mending.h"
#include "grid/repair/polyhedra/curved_contacts.h"
#include "grid/repair/polyhedra/face_matching.h"
#include "grid/repair/polyhedra/hanging_faces.h"

namespace dealvem::internal
{
  namespace
  {
    /// Repeat a @p step for as long as it changes anything.
    template <typename Step>
    bool
    repeat_and_mend(CellsInRepair<3> &solids, const unsigned int max_steps, const Step &step)
    {
      unsigned int n_steps = 0;
      for (; n_steps < max_steps && step(); ++n_steps)
        {
          if (solids.options.weld_vertices)
            solids.collapse_short_edges();
          close_cells(solids);
          remove_fins(solids);
        }
      return n_steps > 0;
    }
  } // namespace

  // Each step is the safest that applies. Without welding, only faces that have all their corners
  // in common are joined.
  bool
  match_flat_faces(CellsInRepair<3> &solids)
  {
    return repeat_and_mend(solids, 30, [&] {
      const FaceContacts contacts(solids, solids.unmatched_faces());
      if (!solids.options.weld_vertices)
        return adopt_hanging_faces(solids, contacts);
      return weld_twin_vertices(solids, contacts) || adopt_hanging_faces(solids, contacts) ||
             share_vertices(solids, contacts) || add_crossing_vertices(solids, contacts) ||
             cut_faces_apart(solids, contacts);
    });
  }

  // More rounds would only multiply the vertices of sides
  // that are no contact.
  bool
  match_faces_with_slack(CellsInRepair<3> &solids)
  {
    const auto repeat = [&](const unsigned int max_steps, const auto &step) {
      return repeat_and_mend(solids, max_steps, [&] {
        std::vector<CellFace> faces = solids.unmatched_faces();
        faces.erase(std::remove_if(faces.begin(),
                                   faces.end(),
                                   [&](const CellFace &face) {
                                     return solids.slack_of(solids.lists.face(face.face)) == 0;
                                   }),
                    faces.end());
        return step(solids, FaceContacts(solids, faces));
      });
    };
    const bool has_snapped   = repeat(6, snap_vertices),
               has_crossings = repeat(2, add_crossing_vertices);
    return repeat(2, cut_faces_apart) || has_snapped || has_crossings;
  }
} // namespace dealvem::internal
