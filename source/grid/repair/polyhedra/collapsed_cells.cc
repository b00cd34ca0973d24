#include "geometry/placed_face.h"
#include "grid/repair/common/listed_cells.h"
#include "grid/repair/polyhedra/collapsed_cells.h"

namespace dealvem::internal
{
  namespace
  {
    bool
    is_flat_quadrilateral(const CellsInRepair<3> &solids, const IndexLoop &vertices)
    {
      PlacedFace face;
      for (const unsigned int v : vertices)
        face.loop.push_back(solids.lists.vertices[v]);
      if (!is_simple(face.loop))
        return false;
      face.reinit();
      // Any four points are nearly flat if two of them are close, as at a pinch-out.
      double allowed = 1e-4 * diameter(face.loop);
      for (unsigned int k = 0; k < 4; ++k)
        allowed = std::min(allowed, 1e-2 * face.loop[k].distance(face.loop[next_of(k, 4)]));
      return face.warp <= allowed;
    }

    /// The faces of the wedge with these six ascending @p corners, if there is one whose
    /// quadrilaterals are flat.
    std::vector<IndexLoop>
    faces_of_wedge(const CellsInRepair<3> &solids, IndexLoop corners)
    {
      do
        if (corners[1] < corners[2])
          {
            std::vector<IndexLoop> faces = {{corners[2], corners[1], corners[0]},
                                            {corners[3], corners[4], corners[5]}};
            for (unsigned int k = 0;
                 k < 3 && (k == 0 || is_flat_quadrilateral(solids, faces.back()));
                 ++k)
              faces.push_back(
                {corners[k], corners[next_of(k, 3)], corners[3 + next_of(k, 3)], corners[3 + k]});
            if (faces.size() == 5 && is_flat_quadrilateral(solids, faces.back()))
              return faces;
          }
      while (std::next_permutation(corners.begin() + 1, corners.end()));
      return {};
    }

    /// Nothing if the @p cell is to stay as it is.
    std::vector<IndexLoop>
    own_faces(const CellsInRepair<3> &solids, const unsigned int cell)
    {
      const FaceLists<3> &lists  = solids.lists;
      const Indices       listed = lists.corners(cell);
      if (solids.data.cell_offsets[cell + 1] - solids.data.cell_offsets[cell] != 6 ||
          listed_vertices(solids.data, cell).size() != 24 || listed.size() == 24)
        return {};
      std::set<unsigned int> distinct;
      for (const unsigned int corner : listed_vertices(solids.data, cell))
        distinct.insert(solids.welded[corner]);
      const IndexLoop         v(distinct.begin(), distinct.end());
      std::set<std::uint64_t> triangles;
      unsigned int            n_bent = 0;
      for (unsigned int f = lists.cell_offsets[cell]; f < lists.cell_offsets[cell + 1]; ++f)
        if (const Indices loop = lists.face(f); loop.size() == 4)
          n_bent += is_flat_quadrilateral(solids, {loop.begin(), loop.end()}) ? 0 : 1;
        else
          triangles.insert(lists.face_hash(f));
      if (v.size() == 4 && (triangles.size() != 4 || listed.size() != 12))
        return {{v[0], v[2], v[1]}, {v[0], v[1], v[3]}, {v[1], v[2], v[3]}, {v[2], v[0], v[3]}};
      return v.size() == 6 && n_bent > 0 ? faces_of_wedge(solids, v) : std::vector<IndexLoop>();
    }
  } // namespace

  void
  rebuild_collapsed_cells(CellsInRepair<3> &solids)
  {
    std::map<unsigned int, std::vector<IndexLoop>> rebuilt;
    for (unsigned int cell = 0; cell < solids.lists.n_cells(); ++cell)
      if (std::vector<IndexLoop> faces = own_faces(solids, cell); !faces.empty())
        rebuilt[cell] = std::move(faces);
    if (rebuilt.empty())
      return;
    solids.repairs.collapsed_cells = rebuilt.size();
    FaceLists<3>        fresh;
    const FaceLists<3> &lists = solids.lists;
    for (unsigned int cell = 0; cell < lists.n_cells(); ++cell)
      {
        if (const auto found = rebuilt.find(cell); found != rebuilt.end())
          for (const IndexLoop &loop : found->second)
            fresh.add_face(loop, 0);
        else
          for (unsigned int f = lists.cell_offsets[cell]; f < lists.cell_offsets[cell + 1]; ++f)
            fresh.add_face(lists.face(f), 0);
        fresh.cell_offsets.push_back(fresh.face_ids.size());
      }
    solids.replace_lists(std::move(fresh));
  }
} // namespace dealvem::internal
