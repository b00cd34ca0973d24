#ifndef dealvem_grid_polygonal_mesh_data_h
#define dealvem_grid_polygonal_mesh_data_h

#include <deal.II/base/point.h>
#include <deal.II/base/types.h>

#include <map>
#include <set>
#include <string>
#include <vector>

namespace dealvem
{
  /// What a file says about its ids, such as the names of Gmsh's physical groups.
  struct MeshIdNames
  {
    std::map<std::string, dealii::types::boundary_id> boundaries; ///< Of boundaries and interfaces.
    std::map<std::string, dealii::types::material_id> materials;  ///< Of materials.

    /// The ids of faces that are in several groups, each with the ids of these groups. See
    /// MeshRepairOptions::combine_groups.
    std::map<dealii::types::boundary_id, std::vector<dealii::types::boundary_id>>
      combined_boundaries = {};
    /// The ids of cells that are in several groups, each with the ids of these groups.
    std::map<dealii::types::material_id, std::vector<dealii::types::material_id>>
      combined_materials = {};

    /// Boundaries that the file marks as planes of symmetry, across which nothing flows: OpenFOAM's
    /// `empty`, `symmetry`, `symmetryPlane` and `wedge` patches.
    std::set<dealii::types::boundary_id> symmetry_planes = {};
  };

  /// Two parts of the boundary that are one, shifted along a coordinate axis.
  struct PeriodicBoundaries
  {
    dealii::types::boundary_id first;     ///< The id of one part.
    dealii::types::boundary_id second;    ///< The id of the other.
    unsigned int               direction; ///< 0 if they differ in x, 1 in y, 2 in z.
  };

  /// What becomes of the curved edges of a file or of a deal.II mesh.
  enum class CurvedEdges
  {
    keep,      ///< They keep their curves.
    straighten ///< They become their chords, and lose their manifold ids.
  };

  /**
   * A mesh as plain lists, from which PolygonalTriangulation::create_triangulation() builds.
   *
   * @ingroup meshes
   */
  template <int dim>
  struct PolygonalMeshData
  {
    /// The boundary id of the edge between two vertices.
    struct BoundaryEdge
    {
      unsigned int               first;       ///< One end.
      unsigned int               second;      ///< The other end.
      dealii::types::boundary_id boundary_id; ///< The id of the boundary or the interface.
    };

    /// The edge between two vertices as the polynomial through some points, and its manifold id.
    struct CurvedEdge
    {
      unsigned int                    first;  ///< The end at the parameter 0.
      unsigned int                    second; ///< The end at 1.
      std::vector<dealii::Point<dim>> points; ///< Those between the ends, 31 at most.
      std::vector<double> parameters = {};    ///< Of the #points, ascending. Empty for equal steps.
      dealii::types::manifold_id manifold_id = dealii::numbers::flat_manifold_id; ///< Optional.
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

    /// Edges that are not listed get the id 0. Inner edges count only as the two sides of a crack.
    std::vector<BoundaryEdge> boundary_edges;

    /// Inner edges with an id other than 0: see PolygonalFaceAccessor::interface_id().
    std::vector<BoundaryEdge> interface_edges = {};
    MeshIdNames               names           = {}; ///< Optional.

    /// Edges that are not listed are straight.
    std::vector<CurvedEdge> curved_edges = {};
  };

  /**
   * The same for polyhedra. A cell is any closed surface of polygons.
   *
   * @ingroup meshes
   */
  template <>
  struct PolygonalMeshData<3>
  {
    /// The id of the face with these vertices.
    struct BoundaryFace
    {
      std::vector<unsigned int>  vertices;    ///< In any order.
      dealii::types::boundary_id boundary_id; ///< Not 0.
    };

    /// Append a cell. Each of its @p faces is a loop of vertex indices, in either direction.
    void
    add_cell(const std::vector<std::vector<unsigned int>> &faces,
             const dealii::types::material_id              material_id = 0)
    {
      for (const std::vector<unsigned int> &face : faces)
        {
          face_vertices.insert(face_vertices.end(), face.begin(), face.end());
          face_offsets.push_back(face_vertices.size());
        }
      cell_offsets.push_back(face_offsets.size() - 1);
      material_ids.push_back(material_id);
    }

    std::vector<dealii::Point<3>> vertices; ///< The coordinates.

    /// Where each cell starts among the faces, and the end. An inner face is listed by both its
    /// cells.
    std::vector<unsigned int> cell_offsets = {0};
    /// Where each face starts in #face_vertices, and the end.
    std::vector<unsigned int> face_offsets = {0};

    std::vector<unsigned int>               face_vertices; ///< The vertex indices of all faces.
    std::vector<dealii::types::material_id> material_ids;  ///< One for each cell.

    /// Faces that are not listed get the id 0. An inner face takes its id as its interface id.
    std::vector<BoundaryFace> boundary_faces;
    MeshIdNames               names = {}; ///< Optional.
  };

  /**
   * How far the repair of a mesh may go, and which ids of a file count.
   *
   * @see MeshRepairs
   * @ingroup meshes
   */
  struct MeshRepairOptions
  {
    /// Merge vertices that coincide. Turn it off to keep slits open whose sides have no ids.
    bool weld_vertices = true;

    /// Vertices coincide within this fraction of the thickness of their thinnest cell: 2 area /
    /// perimeter, or a polyhedron's width across its largest face.
    double weld_tolerance = 1e-7;

    /// Also close gaps within the precision of the coordinates, and take in hanging vertices that
    /// lie on an arc.
    bool close_gaps = true;

    /// Also write the warnings on gaps and on the ids of edges to `std::cerr`, on rank 0. Slits
    /// that are kept by turning off #weld_vertices are not written.
    bool print_warnings = true;

    /// An edge, or a face in space, has one id. Of several groups, it gets the first that is listed
    /// here by name or number.
    std::vector<std::string> preferred_boundaries = {};
    /// The same for a cell.
    std::vector<std::string> preferred_materials = {};

    /// The cell array of a VTK file that has the ids of lines; empty for the usual names.
    std::string boundary_array = {};
    /// The same for the ids of polygons, also in a PLY file.
    std::string material_array = {};

    /// Of elements of higher order.
    CurvedEdges curved_edges = CurvedEdges::keep;

    /// Two faces that lie on each other, each with vertices of its own and an id, are a crack and
    /// stay apart, as do the sides of an OpenFOAM baffle. Turn this on to join them.
    bool weld_cracks = false;

    /// Give a new id to the faces that are in several groups, and to the cells that are in several
    /// of the #preferred_materials. MeshIdNames tells which groups each such id stands for.
    bool combine_groups = false;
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

    unsigned int ghost_cells = 0; ///< Cells that the file marks as copies or as hidden.

    /// Gaps or overlaps beyond round-off that a repair has closed.
    struct Gaps
    {
      unsigned int     count  = 0;  ///< Of vertices.
      double           widest = 0;  ///< The largest distance.
      dealii::Point<3> place  = {}; ///< Where that is.
    };

    Gaps welded_gaps  = {}; ///< Among the #welded_vertices.
    Gaps hanging_gaps = {}; ///< Among the #hanging_vertices.

    /// What looks wrong and was left as it is, and what the file has that is not used.
    std::vector<std::string> warnings = {};
    /// Groups of edges that lost all their members to other groups.
    std::vector<dealii::types::boundary_id> displaced_boundary_ids = {};

    unsigned int reversed_faces  = 0; ///< Faces of polyhedra that were listed with an inner normal.
    unsigned int split_faces     = 0; ///< Warped faces that were cut into triangles.
    unsigned int hanging_faces   = 0; ///< Faces that were divided to match their neighbors' faces.
    unsigned int collapsed_faces = 0; ///< Faces on a line, or twice in one cell, that were removed.

    /// Of the #split_faces: the largest distance of a vertex from the face's plane, over its
    /// diameter.
    double largest_warp = 0;
    /// Of the mesh, and so of the places.
    unsigned int dimension = 2;

    unsigned int wall_faces = 0; ///< Pairs of faces that were kept apart as cracks or baffles.

    /// In a mesh without walls: the vertices that were added to part cells that share no face.
    unsigned int separated_vertices = 0;

    /// One phrase for each kind of repair that was made.
    std::vector<std::string>
    descriptions() const;
  };
} // namespace dealvem

#endif
