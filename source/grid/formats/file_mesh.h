#ifndef dealvem_grid_formats_file_mesh_h
#define dealvem_grid_formats_file_mesh_h

#include <dealvem/grid/polygonal_mesh_data.h>

#include <string_view>

#include "grid/mesh_checks.h"

namespace dealvem::internal
{
  /// What a parser found. Indices and ids arrive as the file has them, and are checked here.
  class FileMesh
  {
  public:
    explicit FileMesh(const unsigned int first_vertex_number)
    {
      source.first_vertex_number = first_vertex_number;
    }

    void
    add_vertex(double x, double y, double z = 0, unsigned int line = 0);

    std::size_t
    n_vertices() const
    {
      return data.vertices.size();
    }

    /// Start a cell, to be followed by its corners. A negative id counts as none.
    void
    add_cell(unsigned int line = 0, double material_id = 0);
    void
    add_corner(double vertex);
    void
    add_boundary_edge(double first, double second, double boundary_id);

    /// Drop the coordinate that is constant, or refuse a mesh that has none.
    void
    flatten(MeshRepairs &repairs);

    PolygonalMeshData<2> data;
    MeshSource           source;

  private:
    std::vector<double> heights;
  };

  /// How much compressed data may inflate to, in all: 64 MiB plus 200 times the file's size.
  class InflationBudget
  {
  public:
    explicit InflationBudget(const std::size_t file_size)
      : limit((std::size_t(64) << 20) + 200 * file_size)
    {}

    enum class Overrun
    {
      refuse,
      stop
    };

    /// Append the inflated zlib stream to @p out, which should not grow past @p declared_size.
    void
    inflate(std::string_view compressed,
            std::string     &out,
            std::size_t      declared_size,
            Overrun          overrun = Overrun::refuse);

    /// Throw if @p size more bytes would be too many.
    void
    check(double size) const;

  private:
    std::size_t limit, used = 0;
  };

  // The parsers. Their messages name the line, and the caller adds the file.
  FileMesh
  parse_off(std::string_view text);
  FileMesh
  parse_obj(std::string_view text);
  FileMesh
  parse_fvca(std::string_view text);
  FileMesh
  parse_polymesher(std::string_view text);
  FileMesh
  parse_ply(std::string_view text);
  FileMesh
  parse_gmsh(std::string_view text);
  FileMesh
  parse_legacy_vtk(std::string_view text);
  FileMesh
  parse_vtk_xml(std::string_view text);
  FileMesh
  parse_matlab(std::string_view contents, const std::string &path);

  /// Throws unless the sizes that a MATLAB file declares fit into it, since matio trusts them.
  void
  check_matlab_sizes(std::string_view contents);
} // namespace dealvem::internal

#endif
