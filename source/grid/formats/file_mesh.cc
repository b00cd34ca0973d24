#include <zlib.h>

#include "base/errors.h"
#include "grid/formats/file_mesh.h"

namespace dealvem::internal
{
  namespace
  {
    bool
    fits_index(const double number)
    {
      return number >= 0 && number < invalid_index && number == std::floor(number);
    }

    unsigned int
    to_id(const double id)
    {
      require(id < 0 || id == invalid_index || fits_index(id),
              "the id ",
              id,
              " is not a whole number below 2^32.");
      return fits_index(id) ? static_cast<unsigned int>(id) : 0;
    }
  } // namespace

  void
  FileMesh::add_vertex(const double x, const double y, const double z, const unsigned int line)
  {
    if (!std::isfinite(x) || !std::isfinite(y) || !std::isfinite(z))
      fail(line > 0 ? concat("line ", line, ": ") : "",
           "vertex ",
           n_vertices() + source.first_vertex_number,
           " has a coordinate that is NaN or infinite.");
    data.vertices.emplace_back(x, y);
    heights.push_back(z);
  }

  void
  FileMesh::add_cell(const unsigned int line, const double material_id)
  {
    data.add_cell({}, to_id(material_id));
    source.cell_lines.push_back(line);
  }

  void
  FileMesh::add_corner(const double vertex)
  {
    const unsigned int cell = data.material_ids.size() - 1;
    if (!fits_index(vertex - source.first_vertex_number))
      fail(source.cell_name(cell),
           " has the vertex index ",
           vertex,
           ", which is out of range: vertices are numbered from ",
           source.first_vertex_number,
           '.');
    if (++data.cell_offsets.back() - data.cell_offsets[cell] > max_vertices_per_cell)
      fail(source.cell_name(cell),
           " has more vertices than the limit of ",
           max_vertices_per_cell,
           '.');
    data.cell_vertices.push_back(static_cast<unsigned int>(vertex - source.first_vertex_number));
  }

  void
  FileMesh::add_boundary_edge(const double first, const double second, const double boundary_id)
  {
    const double a = first - source.first_vertex_number, b = second - source.first_vertex_number;
    require(fits_index(a) && fits_index(b),
            "a line cell has the vertex indices ",
            first,
            " and ",
            second,
            ", which are out of range.");
    data.boundary_edges.push_back(
      {static_cast<unsigned int>(a), static_cast<unsigned int>(b), to_id(boundary_id)});
  }

  void
  FileMesh::flatten(MeshRepairs &repairs)
  {
    constexpr double      huge  = std::numeric_limits<double>::max();
    std::array<double, 3> lower = {{huge, huge, huge}}, upper = {{-huge, -huge, -huge}},
                          extent = {};
    for (const unsigned int v : data.cell_vertices)
      for (unsigned int d = 0; d < 3 && v < n_vertices(); ++d)
        {
          const double coordinate = d < 2 ? data.vertices[v][d] : heights[v];
          lower[d]                = std::min(lower[d], coordinate);
          upper[d]                = std::max(upper[d], coordinate);
          extent[d]               = upper[d] - lower[d];
        }
    const unsigned int axis = extent[2] <= std::min(extent[0], extent[1]) ? 2 :
                              extent[1] <= extent[0]                      ? 1 :
                                                                            0;
    require(extent[axis] <= 1e-6 * std::min(extent[(axis + 1) % 3], extent[(axis + 2) % 3]),
            "the mesh is not flat, or its plane is tilted: one coordinate must be constant, but x, "
            "y and z vary by ",
            extent[0],
            ", ",
            extent[1],
            " and ",
            extent[2],
            '.');
    if (axis < 2 || lower[2] != 0 || upper[2] != 0)
      repairs.dropped_axis = "xyz"[axis];
    for (unsigned int v = 0; v < n_vertices() && axis < 2; ++v)
      data.vertices[v] = {data.vertices[v][1 - axis], heights[v]};
    heights = {};
  }

  void
  InflationBudget::check(const double size) const
  {
    require(size <= static_cast<double>(limit - used),
            "the compressed data inflate to more than the limit of ",
            limit >> 20,
            " MiB (64 MiB plus 200 times the file's size).");
  }

  void
  InflationBudget::inflate(const std::string_view compressed,
                           std::string           &out,
                           const std::size_t      declared_size,
                           const Overrun          overrun)
  {
    z_stream stream = {};
    if (inflateInit(&stream) != Z_OK)
      throw std::bad_alloc();
    const std::unique_ptr<z_stream, int (*)(z_stream *)> guard(&stream, inflateEnd);
    stream.next_in  = reinterpret_cast<Bytef *>(const_cast<char *>(compressed.data()));
    stream.avail_in = compressed.size();
    std::vector<char> buffer(std::size_t(1) << 16);
    for (int status = Z_OK; status != Z_STREAM_END;)
      {
        stream.next_out  = reinterpret_cast<Bytef *>(buffer.data());
        stream.avail_out = buffer.size();
        status           = ::inflate(&stream, Z_NO_FLUSH);
        require(status == Z_OK || status == Z_STREAM_END,
                "the compressed data are damaged or cut off.");
        const std::size_t size = buffer.size() - stream.avail_out;
        check(static_cast<double>(size));
        out.append(buffer.data(), size);
        if (overrun == Overrun::stop && out.size() >= declared_size)
          return;
        require(out.size() <= declared_size,
                "the compressed data inflate to more than the declared ",
                declared_size,
                " bytes.");
        used += size;
      }
  }
} // namespace dealvem::internal
