#ifndef dealvem_grid_formats_vtk_vtk_piece_h
#define dealvem_grid_formats_vtk_vtk_piece_h

#include "grid/formats/common/id_arrays.h"

namespace dealvem::internal
{
  /// What the legacy and the XML formats of VTK have in common.
  struct VTKPiece
  {
    /// VTK's cell types for the four lists of a POLYDATA set.
    static constexpr double vertices = 2, lines = 4, strips = 6, polygons = 7;

    explicit VTKPiece(const MeshRepairOptions &options)
      : cell_arrays(options)
      , keeps_curves(options.curved_edges == CurvedEdges::keep)
    {}

    /// Whether a point array of this name tells something of the cells, as those of deal.II do.
    bool
    is_used_on_points(const std::string &name) const;

    /// Take such an array as one of the cells, if it is constant on each. Call it after
    /// add_cells().
    void
    add_point_array(const std::string &name, const std::vector<double> &values, FileMesh &mesh);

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
    add_to(FileMesh &mesh) const;

    /// The faces of polyhedra. Each stream has the number of faces, and then each face's size and
    /// points.
    std::vector<double> face_streams;
    /// Where each cell's stream ends; -1 if it has none.
    std::vector<double> stream_ends;

    std::vector<double>      points, types, connectivity;
    std::vector<std::size_t> offsets = {0};
    IdArrays                 cell_arrays;
    /// VTK's RationalWeights of the points, and its three HigherOrderDegrees for each cell. Either
    /// may be empty.
    std::vector<double> rational_weights, degrees;
    bool                keeps_curves;
    /// Whether other files hold the rest of the mesh.
    bool is_one_of_several = false;

  private:
    /// Whether a cell is a copy of another piece's, or hidden.
    bool
    is_ghost(std::size_t cell) const;

    /// The index in the whole file of a point that a @p cell lists.
    double
    vertex_of(std::size_t cell, double index, double first_vertex) const;

    /// Its faces, which for a polyhedron start at this place of #face_streams.
    void
    add_solid(std::size_t cell, double stream_start, double first_vertex, FileMesh &mesh) const;
  };
} // namespace dealvem::internal

#endif
