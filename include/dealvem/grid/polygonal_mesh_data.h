#ifndef dealvem_grid_polygonal_mesh_data_h
#define dealvem_grid_polygonal_mesh_data_h

#include <deal.II/base/point.h>
#include <deal.II/base/types.h>

#include <string>
#include <vector>

namespace dealvem
{
  /// A mesh as plain lists, from which PolygonalTriangulation::create_triangulation() builds.
  template <int dim>
  struct PolygonalMeshData
  {
    /// The boundary id of the edge between two vertices.
    struct BoundaryEdge
    {
      unsigned int               first;       ///< One end.
      unsigned int               second;      ///< The other end.
      dealii::types::boundary_id boundary_id; ///< Ignored if the edge is not on the boundary.
    };

    /// Append a cell with the given vertex indices, in either orientation.
    void
    add_cell(const std::vector<unsigned int> &indices,
             const dealii::types::material_id material_id = 0)
    {
      cell_vertices.insert(cell_vertices.end(), indices.begin(), indices.end());
      cell_offsets.push_back(cell_vertices.size());
      material_ids.push_back(material_id);
    }

    std::vector<dealii::Point<dim>> vertices; ///< The coordinates.
    std::vector<unsigned int>       cell_offsets = {
            0}; ///< Where each cell starts in #cell_vertices, and the end.
    std::vector<unsigned int>               cell_vertices; ///< The vertex indices of all cells.
    std::vector<dealii::types::material_id> material_ids;  ///< One for each cell.
    std::vector<BoundaryEdge> boundary_edges; ///< Edges that are not listed get the id 0.
  };

  /// How far the repair of a mesh may go.
  struct MeshRepairOptions
  {
    /// Merge vertices that coincide. Turn it off to keep slits and cracks open.
    bool weld_vertices = true;

    /// Vertices coincide within this fraction of the thickness (2 area / perimeter) of their
    /// thinnest cell.
    double weld_tolerance = 1e-7;
  };

  /// What had to be repaired in a mesh.
  struct MeshRepairs
  {
    unsigned int reversed_cells    = 0; ///< Cells that were listed clockwise.
    unsigned int unused_vertices   = 0; ///< Vertices of no cell.
    unsigned int repeated_vertices = 0; ///< Vertices listed twice in a row, as in a closed chain.
    unsigned int welded_vertices   = 0; ///< Duplicates, and ends of round-off-sized edges.
    unsigned int hanging_vertices  = 0; ///< Vertices added to a cell on whose edge they lie.
    char         dropped_axis =
      0; ///< 'x', 'y' or 'z' if that coordinate was constant, unless it was z = 0.

    /// One phrase for each kind of repair that was made.
    std::vector<std::string>
    descriptions() const;
  };
} // namespace dealvem

#endif
