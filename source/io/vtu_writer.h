#ifndef dealvem_io_vtu_writer_h
#define dealvem_io_vtu_writer_h

#include <cstdint>
#include <string>
#include <vector>

namespace dealvem::internal
{
  enum class VTKCell : std::uint8_t
  {
    line           = 3,
    triangle       = 5,
    polygon        = 7,
    quadrilateral  = 9,
    tetrahedron    = 10,
    hexahedron     = 12,
    pyramid        = 14,
    polyhedron     = 42,
    lagrange_curve = 68
  };

  /// The contents of a .vtu file, written in binary, so that every number survives exactly.
  struct VTUFile
  {
    template <typename Number>
    struct Array
    {
      std::string         name;
      unsigned int        n_components;
      std::vector<Number> values;
    };

    std::vector<double>              points; ///< x, y, z of each point
    std::vector<std::int64_t>        connectivity, offsets;
    std::vector<VTKCell>             types;
    std::vector<Array<double>>       point_data, cell_data, field_data;
    std::vector<Array<std::int64_t>> cell_labels;

    /// VTK's `vtkGhostType` of each cell and of each point, if the file #has_ghost_types.
    std::vector<std::uint8_t> cell_ghost_types, point_ghost_types;
    bool                      has_ghost_types = false;

    /// Of polyhedra, in the layout that all versions of VTK read. For each cell: the number of
    /// faces, and each face's size and points.
    std::vector<std::int64_t> faces;
    /// Where each cell ends in #faces. Either all cells are polyhedra, as meshio demands, or none
    /// is.
    std::vector<std::int64_t> face_offsets;

    /// End the cell whose points have been added to #connectivity.
    void
    close_cell(const VTKCell type)
    {
      offsets.push_back(static_cast<std::int64_t>(connectivity.size()));
      types.push_back(type);
    }

    /// Move the points and cells of @p other, which has the same arrays and no polyhedra, to the
    /// end of this file. Its points get the given @p numbers: those of points that are here
    /// already, or the next free ones.
    void
    take_cells_of(VTUFile &other, const std::vector<std::int64_t> &numbers);

    /// For a file without polyhedra. meshio makes a block of each run of one type.
    void
    group_cells_by_type();

    void
    write(std::ostream &out) const;

    void
    write(const std::string &path) const;

    /// Write the .pvtu file that joins @p pieces, which hold the same arrays as this one.
    void
    write_record(std::ostream &out, const std::vector<std::string> &pieces) const;
  };

  /// The files of an output to @p path: the record and then each rank's piece, or a .vtu file alone
  /// if one rank asks for that.
  std::vector<std::string>
  vtu_output_files(const std::string &path, unsigned int n_ranks);
} // namespace dealvem::internal

#endif
