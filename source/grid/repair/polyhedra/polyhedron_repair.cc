#include "base/errors.h"
#include "grid/cells/warped_faces.h"
#include "grid/repair/pillars/pillar_faults.h"
#include "grid/repair/polyhedra/cell_mending.h"
#include "grid/repair/polyhedra/collapsed_cells.h"
#include "grid/repair/polyhedra/curved_contacts.h"
#include "grid/repair/polyhedra/face_matching.h"
#include "grid/repair/polyhedra/listed_surfaces.h"
#include "grid/repair/polyhedra/polyhedron_repair.h"

namespace dealvem::internal
{
  namespace
  {

    /// From the thinnest cell at any of a cell's vertices.
    std::vector<CellScale>
    cell_scales(const CellsInRepair<3> &solids)
    {
      const Tolerances<3>   &tolerances = solids.tolerances;
      std::vector<CellScale> scales(solids.lists.n_cells());
      for (unsigned int cell = 0; cell < scales.size(); ++cell)
        {
          const Indices      corners = solids.lists.corners(cell);
          const unsigned int v       = *std::min_element(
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
    rounding_of_polygons(const FaceLists<3> &lists, const std::size_t n_read)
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
  } // namespace

  void
  GeometricRepair<3>::weld_within_rounding()
  {
    constexpr unsigned int max_passes = 5;
    rebuild_collapsed_cells(cells);
    if (cells.options.weld_vertices && cells.options.close_gaps)
      for (unsigned int pass = 0; pass < max_passes && untangle_faces(cells);)
        ++pass;
  }

  void
  GeometricRepair<3>::match_faces()
  {
    is_conforming =
      cells.source.is_conforming ||
      (cells.options.weld_vertices && cells.options.close_gaps && join_faults_on_pillars(cells));
    close_cells(cells);
    remove_fins(cells);
    cells.repairs.split_faces += fan_twisted_faces(cells);
    cells.repairs.reversed_faces = orient_solids(cells, "");

    if (is_conforming || !match_touching_faces(cells))
      return;
    cells.repairs.split_faces += fan_twisted_faces(cells);
    orient_solids(cells,
                  " That is after its faces were matched to its neighbors'. Without welding "
                  "(--no-weld) they stay apart.");
  }

  // Warped faces are split on the way.
  CellComplex<3>
  GeometricRepair<3>::build_cells(std::vector<unsigned int> &marks)
  {
    const FaceLists<3> &lists = cells.lists;
    scales                    = cell_scales(cells);
    std::vector<bool> at_boundary(lists.face_ids.size());
    for (const CellFace &face : cells.unmatched_faces())
      at_boundary[face.face] = true;
    FaceSplitter splitter(cells.options.close_gaps ?
                            rounding_of_polygons(lists, cells.data.vertices.size()) :
                            Rounding(),
                          cells.options.curved_edges);
    ListedSurfaces surfaces(cells);
    CellComplex<3> result;
    CellRecord<3>  record;
    do
      {
        CellBuilder<3> builder(result = {});
        marks.clear();
        for (unsigned int cell = 0; cell < lists.n_cells(); ++cell)
          {
            get_record(lists, cell, record);
            record.material_id = cells.data.material_ids[cell];
            surfaces.attach_to(record);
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
                fail(cells.source.cell_name(cell), ' ', error.what());
              }
            marks.insert(marks.end(), record.face_ids.begin(), record.face_ids.end());
            builder.add(record);
          }
    } while (splitter.starts_another_pass());
    if (const auto fault = find_crossing_cell(result, result.n_cells()))
      fail("a curved face makes ",
           cells.source.cell_name(fault->first),
           " inverted, or cross itself (self-intersection), at ",
           fault->second,
           ". Refine or untangle the mesh there, as Gmsh's Mesh.HighOrderOptimize does, or keep "
           "the chords (--straight).");
    is_wall_side.resize(result.n_faces());
    for (unsigned int side = 0; side < marks.size(); ++side)
      is_wall_side[result.face_index(side)] = cells.marks_of_walls[marks[side]];
    cells.repairs.split_faces += splitter.warped_faces.size();
    cells.repairs.largest_warp = std::max(cells.repairs.largest_warp, splitter.largest_warp);
    cells.lists                = {};
    return result;
  }

  std::vector<std::string>
  GeometricRepair<3>::examine_boundary(WholeMesh<3> &mesh)
  {
    const SolidBoundary boundary(mesh.cells, scales, cells.source, is_wall_side);
    if (const std::optional<std::string> warning = boundary.check_no_overlap())
      mesh.repairs.warnings.push_back(*warning);
    return boundary.describe_inner_walls(is_conforming);
  }
} // namespace dealvem::internal
