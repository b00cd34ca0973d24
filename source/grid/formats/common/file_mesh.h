#ifndef dealvem_grid_formats_common_file_mesh_h
#define dealvem_grid_formats_common_file_mesh_h

#include <dealvem/grid/polygonal_mesh_data.h>

#include <string_view>
#include <unordered_map>

#include "grid/cells/cell_builder.h"
#include "grid/formats/common/file_arrays.h"
#include "grid/formats/common/file_ids.h"
#include "grid/formats/common/solid_nodes.h"
#include "grid/formats/common/standard_solids.h"
#include "io/tokenizer.h"

namespace dealvem::internal
{
  /// What a parser found. Indices and ids arrive as the file has them, and are checked here.
  class FileMesh
  {
  public:
    explicit FileMesh(const unsigned int first_vertex_number)
    {
      source.first_vertex_number = first_vertex_number;
      source.is_file             = true;
    }

    void
    add_vertex(double x, double y, double z = 0, unsigned int line = 0);

    std::size_t
    n_vertices() const
    {
      return data.vertices.size();
    }

    /// By its index from 0.
    dealii::Point<3>
    vertex(const std::size_t index) const
    {
      return {data.vertices[index][0], data.vertices[index][1], heights[index]};
    }

    /// Three coordinates.
    void
    read_vertex(Tokenizer &in);

    /// Start a cell, to be followed by its corners.
    void
    add_cell(unsigned int line = 0, double material_id = 0);
    void
    add_corner(double vertex);
    void
    add_boundary_edge(double first, double second, double boundary_id);

    /// Start a cell in space, to be followed by its faces. In a file that has any, polygons are
    /// faces, with their material id as the boundary id.
    void
    add_solid(unsigned int line, double material_id);
    void
    add_face(const std::vector<double> &vertices);

    /// The @p faces of a standard solid, whose corners come first among its @p nodes.
    void
    add_faces(const SolidFaces &faces, const std::vector<double> &nodes);

    /// Keep the further @p nodes of the last solid, which has @p n_corners. A node that is left out
    /// is NaN. See SolidNodes.
    void
    add_solid_nodes(const std::vector<double>         &nodes,
                    std::size_t                        n_corners,
                    NodeOrder                          order,
                    const std::array<unsigned int, 3> &degrees = {{2, 2, 2}},
                    const std::vector<double>         &weights = {});

    /// Of several ids for one face, the first counts. A face with an @p owner is boundary of that
    /// cell, even if another cell has the same face.
    void
    add_boundary_face(const std::vector<double> &vertices,
                      double                     boundary_id,
                      unsigned int               owner = invalid_index);

    void
    add_solid_material(unsigned int solid, double material_id);

    unsigned int
    n_solids() const
    {
      return solids.material_ids.size();
    }

    /// Of the last one, for a message.
    std::string
    solid_name() const;

    unsigned int
    dim() const
    {
      return solids.material_ids.empty() ? 2 : 3;
    }

    /// The @p nodes of an edge of higher order, from one end to the other. See ElementCurves.
    void
    add_curve(const std::vector<double> &nodes,
              ElementCurves::Basis       basis   = ElementCurves::Basis::lagrange,
              const std::vector<double> &weights = {});

    /// The @p nodes of a line or a polygon in the usual order: the corners, @p n_per_side along
    /// each side in turn, and the inner ones.
    void
    add_element_curves(const std::vector<double> &nodes,
                       std::size_t                n_corners,
                       std::size_t                n_per_side);

    /// Bring the @p nodes of a quadratic polygon into that order, by their places. False if a side
    /// has no node near its middle.
    bool
    sort_side_nodes(std::vector<double> &nodes, std::size_t n_corners) const;

    void
    add_inner_node(double node);

    /// A negative @p id counts as none.
    void
    add_manifold_id(double first, double second, double id);

    /// Put a cell into a further group.
    void
    add_material(unsigned int cell, double material_id);
    /// Name an id of edges (@p dimension 1), of polygons (2) or of solids (3). Others are passed
    /// over.
    void
    add_name(double dimension, double id, const std::string &name);

    unsigned int
    n_cells() const
    {
      return data.material_ids.size();
    }

    enum class ArrayPlace
    {
      vertices,
      polygons,
      solids
    };

    /// Keep the @p values of an array for the objects from the index @p first on, counted from 0.
    /// An array may come in pieces, and before its objects. In a file with solids, those of
    /// polygons are dropped.
    void
    add_array(ArrayPlace                 place,
              const std::string         &name,
              unsigned int               n_components,
              std::size_t                first,
              const std::vector<double> &values);

    /// Tell of something in the file that is not used, once.
    template <typename... Parts>
    void
    warn(const Parts &...parts)
    {
      std::vector<std::string> &warnings = source.repairs.warnings;
      if (const std::string text = concat(parts...);
          warnings.size() < 100 &&
          std::find(warnings.begin(), warnings.end(), text) == warnings.end())
        warnings.push_back(text);
    }

    struct Extent
    {
      std::array<double, 3> lower, upper, lengths;
      /// The shortest, and whether the polygons count as flat across it.
      unsigned int axis;
      bool         is_flat;
    };

    Extent
    extent_of_polygons() const;

    /// Flatten, check and repair.
    WholeMesh<2>
    finish(const MeshRepairOptions &options);
    WholeMesh<3>
    finish_solids(const MeshRepairOptions &options);

    PolygonalMeshData<2> data;
    MeshSource           source;
    /// See curved_face_rows.h.
    std::vector<double> curved_face_rows;
    /// deal.II gives inner faces the id -1, in the formats that it writes.
    FileIds::MinusOne minus_one_on_faces = FileIds::MinusOne::an_id;

  private:
    using FurtherIds = std::map<unsigned int, std::vector<unsigned int>>;

    static bool
    fits_index(double number);
    void
    add_to_group(unsigned int &first_id, FurtherIds &further_ids, unsigned int cell, double group);

    /// Check the nodes of the solids of higher order, and mark them as used.
    void
    mark_further_nodes();

    /// Drop the coordinate that is constant, or refuse a mesh that has none.
    void
    flatten();
    void
    choose_materials(const MeshRepairOptions &options);

    template <int dimension>
    void
    move_arrays_into(PolygonalMeshData<dimension> &lists)
    {
      lists.point_arrays = arrays[0].take(lists.vertices.size());
      lists.cell_arrays  = arrays[dimension - 1].take(lists.material_ids.size());
    }

    unsigned int
    node_index(double node) const;

    FileIds       ids;
    ElementCurves curves;
    /// By their ArrayPlace.
    std::array<FileArrays, 3> arrays;
    PolygonalMeshData<3>      solids;
    std::vector<unsigned int> solid_lines;
    std::vector<double>       heights;
    FurtherIds                further_materials, further_solid_materials;
    /// The solids of higher order, and the number of each among all.
    std::vector<SolidNodes>   further_nodes;
    std::vector<unsigned int> solids_with_nodes;
  };

  /// The vertex indices of a format that gives its nodes arbitrary labels.
  class NodeLabels
  {
  public:
    /// Give @p label to the vertex that is added to @p mesh next.
    void
    add(double label, const FileMesh &mesh, const Tokenizer &in);
    double
    index_of(double label, const Tokenizer &in) const;

  private:
    std::unordered_map<double, unsigned int> indices;
  };

} // namespace dealvem::internal

#endif
