
#include "base/errors.h"
#include "grid/formats/common/file_mesh.h"
#include "grid/repair/common/group_choice.h"
#include "grid/repair/mesh_repair.h"

namespace dealvem::internal
{
  bool
  FileMesh::fits_index(const double number)
  {
    return number >= 0 && number < invalid_index && number == std::floor(number);
  }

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
  FileMesh::read_vertex(Tokenizer &in)
  {
    const double x = in.real("a coordinate"), y = in.real("a coordinate"),
                 z = in.real("a coordinate");
    add_vertex(x, y, z, in.line());
  }

  void
  FileMesh::add_cell(const unsigned int line, const double material_id)
  {
    data.add_cell({}, ids.add(material_id));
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
      {static_cast<unsigned int>(a), static_cast<unsigned int>(b), ids.add(boundary_id)});
  }

  unsigned int
  FileMesh::node_index(const double node) const
  {
    require(fits_index(node - source.first_vertex_number),
            "an element has the node index ",
            node,
            ", which is out of range.");
    return static_cast<unsigned int>(node - source.first_vertex_number);
  }

  void
  FileMesh::add_curve(const std::vector<double> &nodes,
                      const ElementCurves::Basis basis,
                      const std::vector<double> &weights)
  {
    std::vector<unsigned int> indices(nodes.size());
    std::transform(nodes.begin(), nodes.end(), indices.begin(), [this](const double node) {
      return node_index(node);
    });
    if (indices.size() > 2)
      curves.add(indices, basis, weights);
  }

  void
  FileMesh::add_element_curves(const std::vector<double> &nodes,
                               const std::size_t          n_corners,
                               const std::size_t          n_per_side)
  {
    std::size_t         next = n_corners;
    std::vector<double> side;
    for (std::size_t k = 0; k < (n_corners == 2 ? 1 : n_corners) && n_per_side > 0; ++k)
      {
        side = {nodes[k]};
        while (side.size() <= n_per_side)
          side.push_back(nodes.at(next++));
        side.push_back(nodes[next_of(k, n_corners)]);
        add_curve(side);
      }
    for (; next < nodes.size(); ++next)
      add_inner_node(nodes[next]);
  }

  bool
  FileMesh::sort_side_nodes(std::vector<double> &nodes, const std::size_t n_corners) const
  {
    if (nodes.size() < 2 * n_corners ||
        std::any_of(nodes.begin(), nodes.end(), [this](const double node) {
          return !fits_index(node - source.first_vertex_number) || node_index(node) >= n_vertices();
        }))
      return false;
    const auto point = [this](const double node) { return data.vertices[node_index(node)]; };
    std::vector<double> sorted = nodes;
    for (std::size_t side = 0; side < n_corners; ++side)
      {
        const Point2 a = point(nodes[side]), b = point(nodes[next_of(side, n_corners)]),
                     middle = midpoint(a, b);
        double *place       = &sorted[n_corners + side];
        std::iter_swap(
          place,
          std::min_element(
            place, sorted.data() + sorted.size(), [&](const double one, const double other) {
              return point(one).distance(middle) < point(other).distance(middle);
            }));
        if (!(point(*place).distance(middle) < 0.25 * a.distance(b)))
          return false;
      }
    nodes = sorted;
    return true;
  }

  void
  FileMesh::add_inner_node(const double node)
  {
    curves.add_inner_node(node_index(node));
  }

  void
  FileMesh::add_manifold_id(const double first, const double second, const double id)
  {
    if (fits_index(id))
      data.curved_edges.push_back(
        {node_index(first), node_index(second), {}, {}, static_cast<unsigned int>(id)});
  }

  FileMesh::Extent
  FileMesh::extent_of_polygons() const
  {
    constexpr double huge   = std::numeric_limits<double>::max();
    Extent           result = {{{huge, huge, huge}}, {{-huge, -huge, -huge}}, {}, 0, false};
    auto &[lower, upper, extent, axis, is_flat] = result;
    for (const unsigned int v : data.cell_vertices)
      for (unsigned int d = 0; d < 3 && v < n_vertices(); ++d)
        {
          const double coordinate = d < 2 ? data.vertices[v][d] : heights[v];
          lower[d]                = std::min(lower[d], coordinate);
          upper[d]                = std::max(upper[d], coordinate);
          extent[d]               = upper[d] - lower[d];
        }
    axis = extent[2] <= std::min(extent[0], extent[1]) ? 2 : extent[1] <= extent[0] ? 1 : 0;
    // Far from zero, a constant that was rounded to six digits may differ in the last of them.
    const double width = std::min(extent[(axis + 1) % 3], extent[(axis + 2) % 3]);
    is_flat = extent[axis] <= std::clamp(1e-5 * std::abs(upper[axis]), 1e-6 * width, 1e-4 * width);
    return result;
  }

  void
  FileMesh::flatten()
  {
    const auto [lower, upper, extent, axis, is_flat] = extent_of_polygons();
    require(is_flat,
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
  FileMesh::add_to_group(unsigned int      &first_id,
                         FurtherIds        &further_ids,
                         const unsigned int cell,
                         const double       group)
  {
    const unsigned int id = ids.add(group);
    if (first_id == 0)
      first_id = id;
    else if (id != 0 && id != first_id)
      further_ids[cell].push_back(id);
  }

  void
  FileMesh::add_material(const unsigned int cell, const double material_id)
  {
    add_to_group(data.material_ids[cell], further_materials, cell, material_id);
  }

  void
  FileMesh::add_name(const double dimension, const double id, const std::string &name)
  {
    if ((dimension != 1 && dimension != 2 && dimension != 3) || name.empty() ||
        !fits_index(std::abs(id)))
      return;
    auto &names = dimension == 1 ? data.names.boundaries :
                  dimension == 2 ? data.names.materials :
                                   solids.names.materials;
    if (const unsigned int known = names.emplace(name, ids.add(id)).first->second;
        known != ids.add(id))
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
  FileMesh::add_array(const ArrayPlace           place,
                      const std::string         &name,
                      const unsigned int         n_components,
                      const std::size_t          first,
                      const std::vector<double> &values)
  {
    if (!arrays[static_cast<unsigned int>(place)].add(name, n_components, first, values))
      warn("A part of the array '", name, "' is not used: it has another number of components.");
  }

  void
  FileMesh::choose_materials(const MeshRepairOptions &options)
  {
    std::vector<unsigned int>  &material_ids = dim() == 2 ? data.material_ids : solids.material_ids;
    FurtherIds                 &further = dim() == 2 ? further_materials : further_solid_materials;
    MeshIdNames                &names   = dim() == 2 ? data.names : solids.names;
    std::vector<unsigned int *> all_ids;
    all_ids.reserve(material_ids.size());
    for (unsigned int &id : material_ids)
      all_ids.push_back(&id);
    for (auto &entry : further)
      for (unsigned int &id : entry.second)
        all_ids.push_back(&id);
    // Gmsh writes -1 for all cells if there are no groups.
    const bool are_alike =
      std::adjacent_find(material_ids.begin(), material_ids.end(), std::not_equal_to<>()) ==
      material_ids.end();
    ids.settle(
      all_ids, names.materials, are_alike ? FileIds::MinusOne::no_id : FileIds::MinusOne::an_id);
    if (further.empty())
      return;

    std::set<unsigned int> used;
    for (const unsigned int *id : all_ids)
      used.insert(*id);
    GroupChoice   choice(names.materials, options.preferred_materials);
    GroupCombiner combiner(used, names.materials, names.combined_materials);
    for (auto &[cell, groups] : further)
      {
        groups.insert(groups.begin(), material_ids[cell]);
        const std::vector<unsigned int> preferred = choice.preferred_among(groups);
        material_ids[cell]                        = options.combine_groups && preferred.size() > 1 ?
                                                      combiner.combine(preferred) :
                                                      choice.choose(groups);
      }
    choice.add_warnings("cell", source.repairs.warnings);
  }

  WholeMesh<2>
  FileMesh::finish(const MeshRepairOptions &options)
  {
    require(dim() == 2,
            "the file has volume cells, but a plane mesh is asked for. Read it into a "
            "PolygonalTriangulation<3>.");
    flatten();
    choose_materials(options);
    std::vector<unsigned int *> edge_ids;
    edge_ids.reserve(data.boundary_edges.size());
    for (PolygonalMeshData<2>::BoundaryEdge &edge : data.boundary_edges)
      edge_ids.push_back(&edge.boundary_id);
    ids.settle(edge_ids, data.names.boundaries, minus_one_on_faces);
    if (options.curved_edges == CurvedEdges::keep)
      curves.add_to(data, source);
    move_arrays_into(data);
    return repair_and_check(data, source, source.adjusted(options));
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
