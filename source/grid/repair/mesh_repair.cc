
#include <numeric>

#include "base/errors.h"
#include "grid/repair/edge_curves.h"
#include "grid/repair/edge_ids.h"
#include "grid/repair/hanging_vertices.h"
#include "grid/repair/mesh_repair.h"
#include "grid/repair/remaining_gaps.h"
#include "grid/repair/welding.h"

namespace dealvem::internal
{
  namespace
  {
    void
    drop_unused_vertices(CellList &cells)
    {
      std::vector<unsigned int> new_index(cells.vertices.size(), invalid_index);
      for (const unsigned int vertex : cells.corner_vertices)
        new_index[vertex] = 0;
      unsigned int n = 0;
      for (unsigned int v = 0; v < new_index.size(); ++v)
        if (new_index[v] == 0)
          {
            cells.vertices[n] = cells.vertices[v];
            new_index[v]      = n++;
          }
      cells.vertices.resize(n);
      for (unsigned int &vertex : cells.corner_vertices)
        vertex = new_index[vertex];
    }

  } // namespace

  WholeMesh
  repair_and_check(const PolygonalMeshData<2> &data,
                   const MeshSource           &source,
                   const MeshRepairOptions    &options)
  {
    check_options(options);
    check_lists(data, source);
    WholeMesh mesh                = {{}, data.names, source.repairs};
    auto &[cells, names, repairs] = mesh;
    cells.vertices                = data.vertices;
    cells.offsets                 = data.cell_offsets;
    cells.corner_vertices         = data.cell_vertices;
    cells.material_ids            = data.material_ids;

    repairs.repeated_vertices = drop_repeated_corners(cells);
    const Tolerances tolerances(cells.vertices, vertex_thicknesses(cells), options.close_gaps);
    for (unsigned int v = 0; v < cells.vertices.size(); ++v)
      repairs.unused_vertices += std::isfinite(tolerances.thickness(v)) ? 0 : 1;
    DisjointSets welds(cells.vertices.size());
    if (options.weld_vertices)
      weld_duplicates(cells, tolerances, options.weld_tolerance, welds);
    repairs.reversed_cells = orient_cells(cells);
    if (options.weld_vertices && options.close_gaps)
      repairs.welded_gaps = weld_across_gaps(cells, tolerances, welds);
    check_cells(cells, source);

    std::vector<OpenFace> boundary = checked_open_faces(cells, source);
    assign_edge_ids(data, source, options, boundary, welds, mesh);
    insert_hanging_vertices(cells, boundary, tolerances, source, options, repairs);
    check_no_overlap(cells, boundary, tolerances, source);
    if (repairs.hanging_vertices > 0)
      check_cells(cells, source);
    separate_interface_ids(boundary, mesh);
    if (options.curved_edges == CurvedEdges::keep)
      assign_edge_curves(data, source, welds, mesh);
    check_curves(cells, boundary, tolerances, source);

    add_gap_warnings(
      describe_remaining_gaps(cells, boundary, tolerances, source), source, options, repairs);

    drop_unused_vertices(cells);
    repairs.welded_vertices =
      data.vertices.size() - cells.vertices.size() - repairs.unused_vertices;
    for (std::size_t v = 0; v < source.is_element_node.size(); ++v)
      if (source.is_element_node[v] && !std::isfinite(tolerances.thickness(v)))
        --repairs.unused_vertices;
    cells.vertex_tags.resize(cells.vertices.size());
    std::iota(cells.vertex_tags.begin(), cells.vertex_tags.end(), 0);
    cells.ids.resize(cells.n_cells());
    std::iota(cells.ids.begin(), cells.ids.end(), 0);

    return mesh;
  }
} // namespace dealvem::internal
