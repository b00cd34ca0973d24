
#include "base/errors.h"
#include "grid/formats/file_mesh.h"
#include "grid/repair/group_choice.h"
#include "grid/repair/mesh_repair.h"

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
  FileMesh::flatten()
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
    // Far from zero, a constant that was rounded to six digits may differ in the last of them.
    const double width = std::min(extent[(axis + 1) % 3], extent[(axis + 2) % 3]);
    require(extent[axis] <= std::clamp(1e-5 * std::abs(upper[axis]), 1e-6 * width, 1e-4 * width),
            "the mesh is not flat, or its plane is tilted: one coordinate must be constant, but x, "
            "y and z vary by ",
            extent[0],
            ", ",
            extent[1],
            " and ",
            extent[2],
            '.');
    if (axis < 2 || lower[2] != 0 || upper[2] != 0)
      source.repairs.dropped_axis = "xyz"[axis];
    for (unsigned int v = 0; v < n_vertices() && axis < 2; ++v)
      data.vertices[v] = {data.vertices[v][1 - axis], heights[v]};
    heights = {};
  }

  void
  FileMesh::add_material(const unsigned int cell, const double material_id)
  {
    const unsigned int id = to_id(material_id);
    if (data.material_ids[cell] == 0)
      data.material_ids[cell] = id;
    else if (id != 0 && id != data.material_ids[cell])
      further_materials[cell].push_back(id);
  }

  void
  FileMesh::add_name(const double dimension, const double id, const std::string &name)
  {
    if ((dimension != 1 && dimension != 2) || name.empty() || !fits_index(id))
      return;
    auto &names = dimension == 1 ? data.names.boundaries : data.names.materials;
    if (const unsigned int known = names.emplace(name, to_id(id)).first->second; known != id)
      warn("The ids ",
           known,
           " and ",
           id,
           " are both named '",
           name,
           "'. The name stands for ",
           known,
           " alone.");
  }

  void
  FileMesh::choose_materials(const std::vector<std::string> &preferred)
  {
    GroupChoice choice(data.names.materials, preferred);
    for (auto &[cell, ids] : further_materials)
      {
        ids.insert(ids.begin(), data.material_ids[cell]);
        data.material_ids[cell] = choice.choose(ids);
      }
    choice.add_warnings("cell", source.repairs.warnings);
  }

  WholeMesh
  FileMesh::finish(const MeshRepairOptions &options)
  {
    flatten();
    choose_materials(options.preferred_materials);
    return repair_and_check(data, source, options);
  }

  void
  NodeLabels::add(const double label, const FileMesh &mesh, const Tokenizer &in)
  {
    if (!indices.emplace(label, mesh.n_vertices() + mesh.source.first_vertex_number).second)
      in.fail("node ", label, " is defined twice.");
  }

  double
  NodeLabels::index_of(const double label, const Tokenizer &in) const
  {
    const auto found = indices.find(label);
    if (found == indices.end())
      in.fail("the node index ", label, " is out of range: no such node is defined.");
    return found->second;
  }

} // namespace dealvem::internal
