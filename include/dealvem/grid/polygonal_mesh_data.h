#ifndef dealvem_grid_polygonal_mesh_data_h
#define dealvem_grid_polygonal_mesh_data_h

#include <deal.II/base/point.h>
#include <deal.II/base/tensor.h>
#include <deal.II/base/types.h>

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace dealvem
{
  /// A rigid motion, which takes the point x to `rotation * x + shift`. In 2D, z is 0.
  struct PeriodicMap
  {
    /// The shift, which follows the rotation.
    dealii::Tensor<1, 3> shift = {};
    /// An orthogonal matrix with the determinant 1.
    dealii::Tensor<2, 3> rotation = dealii::Tensor<2, 3>({{1, 0, 0}, {0, 1, 0}, {0, 0, 1}});
  };

  /**
   * A pair of periodic boundaries. Give the #direction if they differ by a shift along a coordinate
   * axis, or the #map for any other rigid motion. With neither, the motion is taken from the mesh
   * file, or else found from the shapes of the two boundaries.
   *
   * @see PolygonalGridTools::make_periodic()
   * @ingroup meshes
   */
  struct PeriodicBoundaries
  {
    /// The #direction that names no axis.
    static constexpr unsigned int any_direction = dealii::numbers::invalid_unsigned_int;

    dealii::types::boundary_id first;       ///< The id of the first boundary.
    dealii::types::boundary_id second;      ///< The id of the second boundary.
    unsigned int direction = any_direction; ///< The axis of the shift: 0 for x, 1 for y, 2 for z.
    std::optional<PeriodicMap> map =
      {}; ///< The motion that takes the first boundary to the second.
  };

  /// What a file says about its ids, such as the names of Gmsh's physical groups.
  struct MeshIdNames
  {
    std::map<std::string, dealii::types::boundary_id> boundaries; ///< Boundary and interface ids.
    std::map<std::string, dealii::types::material_id> materials;  ///< Material ids by name.

    /// For each id that stands for several groups of faces, the ids of these groups. See
    /// MeshRepairOptions::combine_groups.
    std::map<dealii::types::boundary_id, std::vector<dealii::types::boundary_id>>
      combined_boundaries = {};
    /// For each id that stands for several groups of cells, the ids of these groups.
    std::map<dealii::types::material_id, std::vector<dealii::types::material_id>>
      combined_materials = {};

    /// Boundaries that the file marks as planes of symmetry, across which nothing flows: OpenFOAM's
    /// `empty`, `symmetry`, `symmetryPlane` and `wedge` patches.
    std::set<dealii::types::boundary_id> symmetry_planes = {};

    /// The boundaries that the file marks as periodic: OpenFOAM's `cyclic` patches, and the links
    /// of Gmsh and Neper. Pass them to PolygonalGridTools::make_periodic() and to your form.
    std::vector<PeriodicBoundaries> periodic_boundaries = {};
  };

  /// Named numbers on the cells or on the vertices of a mesh, such as a permeability.
  struct MeshArray
  {
    /// The name, as the file spells it.
    std::string name;
    /// How many numbers each cell or vertex has.
    unsigned int n_components = 1;
    /// All components of the first cell or vertex, then those of the second, and so on. NaN stands
    /// for a value that the file does not give.
    std::vector<double> values = {};
  };

  /// How to treat the curved edges and faces of a file or of a deal.II mesh.
  enum class CurvedEdges
  {
    keep,      ///< Keep them curved.
    straighten ///< Replace them by straight edges and flat faces, without manifold ids.
  };

  /**
   * A 2D mesh as plain lists, the input of PolygonalTriangulation::create_triangulation().
   *
   * @ingroup meshes
   */
  template <int dim>
  struct PolygonalMeshData
  {
    /// The boundary id of the edge between two vertices.
    struct BoundaryEdge
    {
      unsigned int               first;       ///< The vertex index of one end.
      unsigned int               second;      ///< The vertex index of the other end.
      dealii::types::boundary_id boundary_id; ///< The id of the boundary or the interface.
    };

    /// A curved edge, given as the polynomial curve through its two vertices and some points.
    struct CurvedEdge
    {
      unsigned int                    first;  ///< The vertex index at the parameter 0.
      unsigned int                    second; ///< The vertex index at the parameter 1.
      std::vector<dealii::Point<dim>> points; ///< The points between the ends, at most 31.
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

    std::vector<dealii::Point<dim>> vertices; ///< The positions of the vertices.
    std::vector<unsigned int>       cell_offsets = {
            0}; ///< Where each cell starts in #cell_vertices, followed by the size of that list.
    std::vector<unsigned int>               cell_vertices; ///< The vertex indices of all cells.
    std::vector<dealii::types::material_id> material_ids;  ///< The material id of each cell.

    /// The ids of boundary edges; 0 if not listed. Interior edges count only as sides of a crack.
    std::vector<BoundaryEdge> boundary_edges;

    /// The interior edges with a nonzero id. See PolygonalFaceAccessor::interface_id().
    std::vector<BoundaryEdge> interface_edges = {};
    MeshIdNames               names           = {}; ///< The names of the ids, if any.

    /// The curved edges. All other edges are straight.
    std::vector<CurvedEdge> curved_edges = {};

    std::vector<MeshArray> cell_arrays  = {}; ///< Data with values for each cell.
    std::vector<MeshArray> point_arrays = {}; ///< Data with values for each vertex.
  };

  /**
   * A 3D mesh as plain lists, for create_triangulation(). A cell is any closed surface of polygons.
   *
   * @ingroup meshes
   */
  template <>
  struct PolygonalMeshData<3>
  {
    /// The boundary or interface id of the face with the given vertices.
    struct BoundaryFace
    {
      std::vector<unsigned int>  vertices;    ///< The vertex indices, in any order.
      dealii::types::boundary_id boundary_id; ///< The id, which must not be 0.
    };

    /// A curved edge, given as the polynomial curve through its two vertices and some points.
    struct CurvedEdge
    {
      unsigned int                  first;  ///< The vertex index at the parameter 0.
      unsigned int                  second; ///< The vertex index at the parameter 1.
      std::vector<dealii::Point<3>> points; ///< The points between the ends, at most 31.
      std::vector<double> parameters = {};  ///< Of the #points, ascending. Empty for equal steps.
    };

    /// A face that stays whole although it is not plane. It is a smooth surface within its edges.
    struct CurvedFace
    {
      std::vector<unsigned int>     vertices;    ///< The vertex indices, in any order.
      std::vector<dealii::Point<3>> points = {}; ///< Any points inside, through which it passes.
      dealii::types::manifold_id    manifold_id = dealii::numbers::flat_manifold_id; ///< Optional.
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

    std::vector<dealii::Point<3>> vertices; ///< The positions of the vertices.

    /// The index of each cell's first face, then the total. Both cells list an interior face.
    std::vector<unsigned int> cell_offsets = {0};
    /// Where each face starts in #face_vertices, followed by the size of that list.
    std::vector<unsigned int> face_offsets = {0};

    std::vector<unsigned int>               face_vertices; ///< The vertex indices of all faces.
    std::vector<dealii::types::material_id> material_ids;  ///< The material id of each cell.

    /// The ids of faces; 0 if not listed. The id of an interior face becomes its interface id.
    std::vector<BoundaryFace> boundary_faces;
    MeshIdNames               names = {}; ///< The names of the ids, if any.

    std::vector<MeshArray> cell_arrays  = {}; ///< Data with values for each cell.
    std::vector<MeshArray> point_arrays = {}; ///< Data with values for each vertex.

    /// The curved edges. A face that has one is curved, even if it is not among the #curved_faces.
    std::vector<CurvedEdge> curved_edges = {};
    std::vector<CurvedFace> curved_faces = {}; ///< The curved faces.
  };

  /**
   * Settings for reading or creating a mesh: which repairs are allowed, and how ids are chosen.
   *
   * @see MeshRepairs
   * @ingroup meshes
   */
  struct MeshRepairOptions
  {
    /// Whether to merge vertices that coincide. Turn it off to keep slits without ids open.
    bool weld_vertices = true;

    /// Vertices are merged within this fraction of the thickness of their thinnest cell, which is 2
    /// area / perimeter in 2D, and the width across the largest face in 3D.
    double weld_tolerance = 1e-7;

    /// Whether to close gaps within the precision of the coordinates, and to connect hanging nodes
    /// that lie on a circular arc. If false, the coordinates are taken as exact.
    bool close_gaps = true;

    /// Whether rank 0 also prints the warnings on gaps and on the ids of edges to `std::cerr`.
    /// Slits that stay open because #weld_vertices is off are not printed.
    bool print_warnings = true;

    /// Groups of faces, by name or number, in order of priority. A face has only one id, so one
    /// that is in several groups of a file gets the id of the first group listed here.
    std::vector<std::string> preferred_boundaries = {};
    /// Groups of cells, by name or number. A cell in several gets the id of the first listed here.
    std::vector<std::string> preferred_materials = {};

    /// The name of the VTK cell array with the boundary ids. If empty, the usual names are tried.
    std::string boundary_array = {};
    /// The name of the VTK or PLY array with the material ids. If empty, the usual names are tried.
    std::string material_array = {};

    /// Whether a file's elements of higher order stay curved, and smoothly warped faces whole.
    CurvedEdges curved_edges = CurvedEdges::keep;

    /// Whether to close cracks and OpenFOAM baffles, which by default stay open. A crack is a pair
    /// of coinciding faces, each with its own vertices and an id.
    bool weld_cracks = false;

    /// Whether to give a new id to faces that are in several groups, and to cells that are in
    /// several of the #preferred_materials. MeshIdNames tells which groups such an id stands for.
    bool combine_groups = false;

    /// Materials, by name or number, whose cells are left out, such as the pores of a voxel image.
    std::vector<std::string> omitted_materials = {};

    /// Whether the periodic sides of a file get ids of their own, if its groups do not tell them
    /// apart. Otherwise such sides are missing from MeshIdNames::periodic_boundaries.
    bool periodic_ids = false;
  };

  /// A report of the repairs that were made while reading or creating a mesh.
  struct MeshRepairs
  {
    unsigned int reversed_cells    = 0; ///< Clockwise cells that were reversed.
    unsigned int unused_vertices   = 0; ///< Vertices that were removed because no cell uses them.
    unsigned int repeated_vertices = 0; ///< Vertices that a cell or face listed twice in a row.
    unsigned int welded_vertices   = 0; ///< Merged vertices: duplicates, and ends of tiny edges.
    unsigned int hanging_vertices  = 0; ///< Vertices added to a cell on whose edge they lie.
    char         dropped_axis =
      0; ///< The constant coordinate that was dropped: 'x', 'y' or 'z'. 0 for none, or for z = 0.

    unsigned int ghost_cells = 0; ///< Removed cells that the file marks as copies or hidden.

    /// Gaps or overlaps beyond round-off that a repair has closed.
    struct Gaps
    {
      unsigned int     count  = 0;  ///< The number of vertices with such a gap.
      double           widest = 0;  ///< The width of the largest gap.
      dealii::Point<3> place  = {}; ///< The position of the largest gap.
    };

    Gaps welded_gaps  = {}; ///< The gaps closed by merging the #welded_vertices.
    Gaps hanging_gaps = {}; ///< The gaps closed by inserting the #hanging_vertices.

    /// Messages on suspected defects that were not repaired, and on unused data of the file.
    std::vector<std::string> warnings = {};
    /// The ids of groups that ended up empty, because all their faces got another group's id.
    std::vector<dealii::types::boundary_id> displaced_boundary_ids = {};

    unsigned int reversed_faces  = 0; ///< Faces with an inward normal that were reversed.
    unsigned int split_faces     = 0; ///< Non-planar faces that were split into triangles.
    unsigned int hanging_faces   = 0; ///< Faces that were divided to match their neighbors' faces.
    unsigned int collapsed_faces = 0; ///< Faces removed for lying on a line, or twice in one cell.

    /// The largest ratio of a vertex's distance from the face's plane to the face's diameter, among
    /// the #split_faces.
    double largest_warp = 0;
    /// The dimension of the mesh, and so the number of coordinates that count in Gaps::place.
    unsigned int dimension = 2;

    unsigned int wall_faces = 0; ///< Pairs of faces that were kept apart as cracks or baffles.

    /// Vertices added to separate cells that touch without sharing a face; 0 if #wall_faces > 0.
    unsigned int separated_vertices = 0;

    unsigned int omitted_cells  = 0; ///< Cells of the MeshRepairOptions::omitted_materials.
    unsigned int inactive_cells = 0; ///< Removed cells that the file marks as inactive.
    unsigned int flat_cells =
      0; ///< Cells without volume that were removed, with their neighbors joined.
    unsigned int collapsed_cells =
      0; ///< Tetrahedra and wedges that got their own faces in place of a hexahedron's.
    Gaps contact_gaps =
      {}; ///< The gaps and overlaps between curved sides that did not match, and were joined.

    /// If there are #omitted_cells, the lowest and the highest corner of the box around them and
    /// the others.
    std::optional<std::pair<dealii::Point<3>, dealii::Point<3>>> box_with_omitted_cells = {};

    /// The order of a file's curved solids, which limits the accuracy. 0 if there are none.
    unsigned int order_of_curved_solids = 0;

    /// Return one phrase for each kind of repair that was made, for printing.
    std::vector<std::string>
    descriptions() const;
  };
} // namespace dealvem

#endif
