#ifndef dealvem_grid_formats_vtk_vtk_piece_h
#define dealvem_grid_formats_vtk_vtk_piece_h

#include "grid/formats/common/id_arrays.h"
#include "grid/formats/vtk/vtk_lattice.h"

namespace dealvem::internal
{
  struct VTKArray : MeshArray
  {
    bool has_integer_type = false;
  };

  /// The first of this exact @p name, or null.
  const VTKArray *
  find_vtk_array(const std::vector<VTKArray> &arrays, const std::string &name);

  /// What the legacy and the XML formats of VTK have in common.
  struct VTKPiece
  {
    /// VTK's cell types for the four lists of a POLYDATA set.
    static constexpr double vertices = 2, lines = 4, strips = 6, polygons = 7;

    /// A field array of an id and a dimension names that id.
    static void
    add_field_array(const std::string &name, const std::vector<double> &values, FileMesh &mesh);

    /// Append cells whose vertices end at @p ends in @p indices.
    void
    add_cells(const std::vector<double> &ends, const std::vector<double> &indices);

    /// In a legacy file, a polyhedron lists its stream of faces in place of its points.
    void
    take_streams_from_cells();

    void
    add_to(FileMesh &mesh, const MeshRepairOptions &options);

    /// The faces of polyhedra. Each stream has the number of faces, and then each face's size and
    /// points.
    std::vector<double> face_streams;
    /// Where each cell's stream ends; -1 if it has none.
    std::vector<double> stream_ends;

    std::vector<double>      points, types, connectivity;
    std::vector<std::size_t> offsets = {0};
    std::vector<bool>        is_left_out;
    std::vector<VTKArray>    cell_data, point_data;
    /// Of a structured data set, whose cells add_structured() makes.
    std::optional<VTKLattice> lattice;

    /// VTK's RationalWeights of the points, and its three HigherOrderDegrees for each cell. Either
    /// may be empty.
    std::vector<double> rational_weights, degrees;
    /// See own_arrays::face_ids.
    std::vector<double> face_id_rows;
    /// Whether other files hold the rest of the mesh.
    bool is_one_of_several = false;

    // What the arrays tell is in vtk_arrays.cc.

    /// Mark in #is_left_out the cells that are copies of another piece's, or hidden.
    void
    leave_out_ghosts();

    /// A point array as one of the cells, if it is constant on each, as those of deal.II are.
    std::optional<std::vector<double>>
    constant_on_cells(const VTKArray &array) const;

    /// The arrays that may hold ids.
    IdArrays
    id_arrays(const MeshRepairOptions &options, FileMesh &mesh) const;

    /// Whether VEMDataOut wrote the piece.
    bool
    is_drawing() const;

    /// The cells in the order of the mesh that they were written from.
    std::vector<std::size_t>
    cell_order() const;

    /// Turn the Lagrange curves whose own_arrays::control_points fit into Bézier curves.
    void
    restore_bezier_curves();

    /// Hand over the user's arrays. The last solids of the @p mesh, or else its last polygons, were
    /// made of the cells @p sources.
    void
    keep_arrays(const std::vector<std::size_t> &sources, bool are_solids, FileMesh &mesh) const;
  };
} // namespace dealvem::internal

#endif
