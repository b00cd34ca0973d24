#ifndef dealvem_grid_formats_libraries_element_mesh_h
#define dealvem_grid_formats_libraries_element_mesh_h

#include "grid/formats/common/named_groups.h"
#include "grid/formats/libraries/node_sets.h"

namespace dealvem::internal
{
  /// The nodes of an element are its corners, then those along its sides, then the others.
  struct ElementShape
  {
    unsigned int dimension = 0, n_corners = 0;
    /// How many nodes lie between the ends of each edge. A quadratic solid need not say.
    unsigned int n_per_side = 0;
  };

  /// The number of vertices of a structured grid in each direction; 1 in the third for 2D.
  using GridSize = std::array<std::size_t, 3>;

  /// A mesh whose dimension is known beforehand, with its groups. Vertices are numbered from 1. A
  /// *side* is a face in 3D and an edge in 2D.
  class ElementMesh
  {
  public:
    using Group = NamedGroups::Group;
    using Nodes = std::vector<double>;

    /// How the first corners of a solid turn, seen from its other corners.
    enum class BaseTurn
    {
      counterclockwise,
      clockwise
    };

    explicit ElementMesh(unsigned int dimension);

    /// The lists have one length, or are empty for a coordinate that is 0.
    void
    add_vertices(const std::array<std::vector<double>, 3> &coordinates);

    /// It comes after its vertices and before their cells. finish() makes a group of the boundary
    /// sides whose corners it has.
    void
    add_node_set(NodeSets::Set set);

    void
    add_cell(const ElementShape &shape,
             const Nodes        &nodes,
             BaseTurn            turn = BaseTurn::counterclockwise);

    /// To be followed by its faces.
    void
    add_polyhedron();
    void
    add_face(const Nodes &loop);

    /// The cells between the vertices from @p first on, of which the first index runs fastest.
    void
    add_grid(const GridSize &size, std::size_t first);

    unsigned int
    n_cells() const
    {
      return dimension == 2 ? file.n_cells() : file.n_solids();
    }

    void
    put_cell(Group &material, std::size_t cell);
    void
    put_side(Group &boundary, const Nodes &corners);

    /// Throws if groups that overlap have many more members than the mesh has vertices.
    void
    count_members(std::size_t n);

    /// Sides that become a group only if some of them are in no other.
    void
    add_spare_group(const std::string &name, std::vector<Nodes> sides);

    void
    add_cell_array(const std::string         &name,
                   unsigned int               n_components,
                   std::size_t                first,
                   const std::vector<double> &values);

    /// One warning lists all the @p names of a @p kind, such as "arrays".
    void
    note_unused(const std::string &kind, const std::string &name);

    FileMesh
    finish();

    const unsigned int dimension;
    FileMesh           file{1};
    /// Where groups overlap, the one that was asked for first counts.
    NamedGroups materials, boundaries;

  private:
    void
    use_node_sets();

    NodeSets                                                node_sets;
    std::vector<std::pair<std::string, std::vector<Nodes>>> spare_groups;
    /// The boundary groups that have sides.
    std::vector<const Group *>                   filled;
    std::map<std::string, std::set<std::string>> unused;
    std::size_t                                  n_members = 0;
  };

  /// The number of a physical group that has no name in Gmsh, or else 0. Gmsh calls such a group
  /// "7" in CGNS, and "G_3D_7" in MED.
  double
  id_in_name(std::string_view name);

  /// A @p number from a file as an index from 0, if it is one of the @p n from @p first on.
  std::size_t
  index_among(double number, double first, std::size_t n, const std::string &place);
} // namespace dealvem::internal

#endif
