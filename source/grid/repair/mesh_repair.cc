
#include <numeric>

#include "base/errors.h"
#include "grid/repair/edge_curves.h"
#include "grid/repair/hanging_vertices.h"
#include "grid/repair/listed_faces.h"
#include "grid/repair/mesh_repair.h"
#include "grid/repair/remaining_gaps.h"
#include "grid/repair/seams.h"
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

    void
    mark_faces(ListedFaces<2> &listed, CellList &cells)
    {
      for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
        for (unsigned int k = cells.offsets[cell]; k < cells.offsets[cell + 1]; ++k)
          {
            const std::array ends = {cells.corner_vertices[k],
                                     cells.corner_vertices[cells.next_corner(cell, k)]};
            cells.corner_boundary_ids.push_back(listed.mark({ends.data(), ends.size()}));
          }
    }

    /// The ids of faces that are not on the @p boundary are interface ids.
    void
    separate_interface_ids(const std::vector<OpenFace> &boundary, CellList &cells)
    {
      std::vector<bool> is_open(cells.corner_vertices.size());
      for (const OpenFace &face : boundary)
        is_open[face.corner] = true;
      for (unsigned int k = 0; k < is_open.size(); ++k)
        if (!is_open[k])
          cells.set_interface_id(k, cells.corner_boundary_ids[k]);
    }
  } // namespace

  WholeMesh
  repair_and_check(const PolygonalMeshData<2> &data,
                   const MeshSource           &source,
                   const MeshRepairOptions    &options)
  {
    check_options(options);
    check_lists(data, source);
    WholeMesh    mesh     = {{}, data.names, source.repairs};
    CellList    &cells    = mesh.cells;
    MeshRepairs &repairs  = mesh.repairs;
    cells.vertices        = data.vertices;
    cells.offsets         = data.cell_offsets;
    cells.corner_vertices = data.cell_vertices;
    cells.material_ids    = data.material_ids;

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

    std::vector<OpenFace>     boundary = checked_open_faces(cells, source);
    std::vector<unsigned int> welded(cells.vertices.size());
    for (unsigned int v = 0; v < welded.size(); ++v)
      welded[v] = welds.find(v);
    ListedFaces<2> listed(data, source, options, welded);
    mark_faces(listed, cells);
    insert_hanging_vertices(cells, boundary, tolerances, source, options, repairs);
    check_no_overlap(cells, boundary, tolerances, source);
    if (repairs.hanging_vertices > 0)
      check_cells(cells, source);
    listed.assign_ids(cells.corner_boundary_ids, mesh);
    separate_interface_ids(boundary, cells);
    warn_of_seams(data, source, welded, mesh);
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
