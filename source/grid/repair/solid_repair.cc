

#include "base/errors.h"
#include "grid/repair/hanging_faces.h"
#include "grid/repair/listed_faces.h"
#include "grid/repair/mesh_repair.h"
#include "grid/repair/seams.h"
#include "grid/repair/solid_boundary.h"
#include "grid/repair/solid_checks.h"
#include "grid/warped_faces.h"

namespace dealvem::internal
{
  namespace
  {
    /// For each vertex, the first that a cell uses at the same coordinates. Counts the unused and
    /// the welded.
    std::vector<unsigned int>
    first_copies(const PolygonalMeshData<3> &data,
                 const MeshSource           &source,
                 const bool                  weld,
                 MeshRepairs                &repairs)
    {
      std::vector<bool> is_used(data.vertices.size());
      for (const unsigned int v : data.face_vertices)
        is_used[v] = true;
      std::vector<unsigned int> firsts(data.vertices.size());
      IndexTable                table;
      // A listed boundary face may have copies of its own.
      for (const bool used : {true, false})
        for (unsigned int v = 0; v < firsts.size(); ++v)
          if (is_used[v] == used)
            {
              const auto is_same = [&](const unsigned int w) {
                return data.vertices[w] == data.vertices[v];
              };
              firsts[v] =
                weld ? table.find_or_add(vertex_hash(data.vertices[v], 0), v, is_same) : v;
              if (used && firsts[v] != v)
                ++repairs.welded_vertices;
              if (!used && !(v < source.is_element_node.size() && source.is_element_node[v]))
                ++repairs.unused_vertices;
            }
      return firsts;
    }

    bool
    lies_on_a_line(const FaceLists::Face &loop, const std::vector<Point3> &vertices)
    {
      const Point3 &first = vertices[loop[0]];
      Vector3       longest;
      for (const unsigned int v : loop)
        if (vertices[v].distance_square(first) > longest.norm_square())
          longest = vertices[v] - first;
      return std::all_of(loop.begin(), loop.end(), [&](const unsigned int v) {
        return cross_product_3d(longest, vertices[v] - first).norm() <=
               1e-12 * longest.norm_square();
      });
    }

    /// Without the faces that have shrunk to a line, as in a collapsed hexahedron.
    FaceLists
    lists_of(const PolygonalMeshData<3>      &data,
             const std::vector<unsigned int> &firsts,
             MeshRepairs                     &repairs)
    {
      FaceLists lists;
      lists.vertices = data.vertices;
      lists.face_vertices.reserve(data.face_vertices.size());
      IndexLoop loop;
      for (unsigned int cell = 0; cell < data.material_ids.size(); ++cell)
        {
          for (unsigned int f = data.cell_offsets[cell]; f < data.cell_offsets[cell + 1]; ++f)
            {
              loop.clear();
              for (unsigned int k = data.face_offsets[f]; k < data.face_offsets[f + 1]; ++k)
                loop.push_back(firsts[data.face_vertices[k]]);
              if (loop.empty() || lies_on_a_line(loop, data.vertices))
                ++repairs.collapsed_faces;
              else
                repairs.repeated_vertices += lists.add_face(loop, 0);
            }
          lists.cell_offsets.push_back(lists.face_ids.size());
        }
      return lists;
    }

    /// Returns the number of faces that were turned.
    unsigned int
    orient_solids(FaceLists &lists, const MeshSource &source, const char *remark)
    {
      unsigned int n_reversed = 0;
      SolidRecord  record;
      for (unsigned int cell = 0; cell < lists.n_cells(); ++cell)
        {
          lists.get_record(cell, record);
          try
            {
              n_reversed += check_and_orient(record);
            }
          catch (const ExcVEM &error)
            {
              fail(source.cell_name(cell), ' ', error.what(), remark);
            }
          for (unsigned int k = 0; k < record.corners.size(); ++k)
            lists.face_vertices[lists.face_offsets[lists.cell_offsets[cell]] + k] =
              record.corners[k].tag;
        }
      return n_reversed;
    }

    /// One step, the safest that applies. Without welding, only faces that have all their corners
    /// in common are joined.
    bool
    match_faces(SolidsInRepair &solids, const std::vector<CellFace> &unmatched)
    {
      const FaceContacts contacts(solids, unmatched);
      if (!solids.options.weld_vertices)
        return adopt_hanging_faces(solids, contacts);
      return weld_twin_vertices(solids, contacts) || adopt_hanging_faces(solids, contacts) ||
             share_vertices(solids, contacts) || overlay_faces(solids, contacts);
    }

    /// Weld, orient, and make the faces of neighbors match. Returns those that have no partner in
    /// the end.
    std::vector<CellFace>
    join_solids(SolidsInRepair &solids, const MeshSource &source)
    {
      const bool weld = solids.options.weld_vertices;
      if (weld)
        solids.collapse_short_edges();
      std::vector<CellFace> unmatched  = find_unmatched_faces(solids.lists);
      bool                  is_changed = weld && solids.weld_near_vertices(unmatched);
      for (unsigned int pass = 0;
           pass < 5 && weld && solids.options.close_gaps && solids.untangle_faces();
           ++pass)
        is_changed = true;
      is_changed = solids.close_cells() || is_changed;
      if (solids.remove_fins() || is_changed)
        unmatched = find_unmatched_faces(solids.lists);
      solids.repairs.reversed_faces = orient_solids(solids.lists, source, "");

      // What is left after these is reported as a gap.
      constexpr unsigned int max_steps = 30;
      unsigned int           step      = 0;
      for (; step < max_steps && match_faces(solids, unmatched); ++step)
        {
          if (weld)
            solids.collapse_short_edges();
          solids.close_cells();
          solids.remove_fins();
          unmatched = find_unmatched_faces(solids.lists);
        }
      if (step > 0)
        orient_solids(solids.lists,
                      source,
                      " That is after its faces were matched to its neighbors'. Without welding "
                      "(--no-weld) they stay apart.");
      return unmatched;
    }

    /// From the thinnest cell at any of a cell's vertices.
    std::vector<CellScale>
    cell_scales(const SolidsInRepair &solids)
    {
      const TolerancesOf<3> &tolerances = solids.tolerances;
      std::vector<CellScale> scales(solids.lists.n_cells());
      for (unsigned int cell = 0; cell < scales.size(); ++cell)
        {
          const FaceLists::Face corners = solids.lists.corners(cell);
          const unsigned int    v       = *std::min_element(
            corners.begin(), corners.end(), [&](const unsigned int a, const unsigned int b) {
              return tolerances.thickness(a) < tolerances.thickness(b);
            });
          scales[cell] = {
            tolerances.thickness(v),
            std::max(1e-7 * tolerances.thickness(v) + 1e-15 * solids.lists.vertices[v].norm(),
                     tolerances.rounding(v).largest())};
        }
      return scales;
    }

    /// Of the first @p n_read vertices. The centres of fans have all digits, but only triangles
    /// have them: so a mesh that we wrote is as flat when it is read again.
    Rounding
    rounding_of_polygons(const FaceLists &lists, const std::size_t n_read)
    {
      std::vector<bool> is_of_polygon(lists.vertices.size());
      for (unsigned int f = 0; f < lists.face_ids.size(); ++f)
        if (lists.face(f).size() > 3)
          for (const unsigned int v : lists.face(f))
            is_of_polygon[v] = v < n_read;
      const CoordinatePrecision<3> precision(
        lists.vertices, [&](const std::size_t v) -> bool { return is_of_polygon[v]; });
      // A face that counts as flat costs its warp over the extent in accuracy. Far from the origin
      // the last place may be coarser than that allows.
      return [precision](const double size) {
        return 2 * min(precision.last_place(size), 1e-4 * precision.extent);
      };
    }

    /// The @p marks get the face id that each side has in its own cell.
    SolidList
    with_flat_faces(const SolidsInRepair         &solids,
                    const std::vector<CellFace>  &unmatched,
                    const std::vector<CellScale> &scales,
                    const PolygonalMeshData<3>   &data,
                    const MeshSource             &source,
                    std::vector<unsigned int>    &marks)
    {
      const FaceLists  &lists = solids.lists;
      std::vector<bool> at_boundary(lists.face_ids.size());
      for (const CellFace &face : unmatched)
        at_boundary[face.face] = true;
      FaceSplitter splitter(
        solids.options.close_gaps ? rounding_of_polygons(lists, data.vertices.size()) : Rounding());
      SolidList   cells;
      SolidRecord record;
      do
        {
          SolidListBuilder builder(cells = {});
          marks.clear();
          for (unsigned int cell = 0; cell < lists.n_cells(); ++cell)
            {
              lists.get_record(cell, record);
              record.material_id = data.material_ids[cell];
              try
                {
                  splitter.split(
                    record,
                    [&](const unsigned int f) -> bool {
                      return at_boundary[lists.cell_offsets[cell] + f];
                    },
                    scales[cell].margin);
                }
              catch (const ExcVEM &error)
                {
                  fail(source.cell_name(cell), ' ', error.what());
                }
              builder.add(record);
              marks.insert(marks.end(), record.face_ids.begin(), record.face_ids.end());
            }
      } while (splitter.starts_another_pass());
      solids.repairs.split_faces  = splitter.split_faces.size();
      solids.repairs.largest_warp = splitter.largest_warp;
      return cells;
    }
  } // namespace

  WholeMeshOf<SolidList>
  repair_and_check(const PolygonalMeshData<3> &data,
                   const MeshSource           &source,
                   const MeshRepairOptions    &options)
  {
    check_options(options);
    check_lists(data, source);
    WholeMeshOf<SolidList> mesh = {{}, data.names, source.repairs};
    mesh.repairs.dimension      = 3;
    const std::vector<unsigned int> firsts =
      first_copies(data, source, options.weld_vertices, mesh.repairs);
    SolidsInRepair solids(lists_of(data, firsts, mesh.repairs), firsts, options, mesh.repairs);
    ListedFaces<3> listed(data, source, options, firsts);
    for (unsigned int f = 0; f < solids.lists.face_ids.size(); ++f)
      solids.lists.face_ids[f] = listed.mark(solids.lists.face(f));

    const std::vector<CellFace>  unmatched = join_solids(solids, source);
    const std::vector<CellScale> scales    = cell_scales(solids);
    std::vector<unsigned int>    side_ids;
    mesh.cells   = with_flat_faces(solids, unmatched, scales, data, source, side_ids);
    solids.lists = {};

    const std::vector<std::array<unsigned int, 2>> face_cells =
      checked_face_cells(mesh.cells, source);
    const SolidBoundary boundary(mesh.cells, face_cells, scales, source);
    boundary.check_no_overlap();
    listed.assign_ids(side_ids, mesh);
    for (unsigned int side = 0; side < side_ids.size(); ++side)
      mesh.cells.face_ids[mesh.cells.face_index(side)] = side_ids[side];
    warn_of_seams(data, source, solids.welded, mesh);
    add_gap_warnings(boundary.describe_inner_walls(), source, options, mesh.repairs);
    return mesh;
  }
} // namespace dealvem::internal
