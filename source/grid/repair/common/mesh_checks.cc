#include "base/errors.h"
#include "base/instantiation.h"
#include "geometry/box_tree.h"
#include "grid/cells/cell_measures.h"
#include "grid/repair/common/listed_cells.h"
#include "grid/repair/common/mesh_checks.h"

namespace dealvem::internal
{
  namespace
  {
    bool
    offsets_fit(const std::vector<unsigned int> &offsets, const std::size_t end)
    {
      return !offsets.empty() && offsets[0] == 0 && offsets.back() == end &&
             std::is_sorted(offsets.begin(), offsets.end());
    }

    void
    check_offsets(const PolygonalMeshData<2> &data)
    {
      require(offsets_fit(data.cell_offsets, data.cell_vertices.size()) &&
                data.material_ids.size() + 1 == data.cell_offsets.size(),
              "cell_offsets, cell_vertices and material_ids do not fit together. Fill them with "
              "add_cell().");
    }

    void
    check_offsets(const PolygonalMeshData<3> &data)
    {
      require(offsets_fit(data.face_offsets, data.face_vertices.size()) &&
                offsets_fit(data.cell_offsets, data.face_offsets.size() - 1) &&
                data.material_ids.size() + 1 == data.cell_offsets.size(),
              "cell_offsets, face_offsets, face_vertices and material_ids do not fit together. "
              "Fill them with add_cell().");
    }

    template <int dim>
    void
    check_counts(const PolygonalMeshData<dim> &data,
                 const unsigned int            cell,
                 const MeshSource             &source)
    {
      if (const unsigned int n = data.cell_offsets[cell + 1] - data.cell_offsets[cell];
          n <= dim || n > max_vertices_per_cell)
        fail(source.cell_name(cell),
             " has ",
             n,
             dim == 2 ? " vertices" : " faces",
             ", but a cell has from ",
             dim + 1,
             " to the limit of ",
             max_vertices_per_cell,
             '.');
      if constexpr (dim == 3)
        for (unsigned int f = data.cell_offsets[cell]; f < data.cell_offsets[cell + 1]; ++f)
          if (data.face_offsets[f + 1] - data.face_offsets[f] > max_vertices_per_cell)
            fail(source.cell_name(cell),
                 " has a face with more vertices than the limit of ",
                 max_vertices_per_cell,
                 '.');
    }
  } // namespace

  std::string
  name_of_cell(const unsigned int cell, const unsigned int line)
  {
    return concat("cell ", cell, line > 0 ? concat(" (line ", line, ')') : "");
  }

  std::string
  MeshSource::cell_name(const unsigned int cell) const
  {
    const unsigned int number = cell_numbers.empty() ? cell : cell_numbers[cell];
    return name_of_cell(number, number < cell_lines.size() ? cell_lines[number] : 0);
  }

  void
  MeshSource::check_index(const unsigned int  cell,
                          const std::uint64_t vertex,
                          const std::size_t   n_vertices) const
  {
    if (vertex >= n_vertices)
      fail(cell_name(cell),
           " has the vertex index ",
           vertex + first_vertex_number,
           ", which is out of range: there are ",
           n_vertices,
           " vertices, numbered from ",
           first_vertex_number,
           '.');
  }

  void
  check_options(const MeshRepairOptions &options)
  {
    require(options.weld_tolerance >= 0 && options.weld_tolerance < 1,
            "the weld tolerance must be at least 0 and below 1.");
  }

  template <int dim>
  void
  check_lists(const PolygonalMeshData<dim> &data, const MeshSource &source)
  {
    require(data.cell_offsets.size() > 1,
            "the mesh has no ",
            dim == 2 ? "polygonal" : "polyhedral",
            " cells.");
    check_offsets(data);
    for (unsigned int cell = 0; cell < data.material_ids.size(); ++cell)
      {
        check_counts(data, cell, source);
        for (const std::uint64_t v : listed_vertices(data, cell))
          {
            source.check_index(cell, v, data.vertices.size());
            if (!(data.vertices[v].norm() < (dim == 2 ? 1e100 : 1e50)))
              fail("vertex ",
                   v + source.first_vertex_number,
                   " of ",
                   source.cell_name(cell),
                   " has a coordinate that is NaN, infinite or beyond ",
                   dim == 2 ? "1e100." : "1e50.");
          }
      }
    const auto check_listed = [&](const std::uint64_t v) {
      require(v < data.vertices.size(),
              "a boundary ",
              dim == 2 ? "edge" : "face",
              " has the vertex index ",
              v + source.first_vertex_number,
              ", which is out of range.");
    };
    if constexpr (dim == 2)
      for (const auto *edges : {&data.boundary_edges, &data.interface_edges})
        for (const auto &edge : *edges)
          check_listed(std::max(edge.first, edge.second));
    else
      for (const auto &face : data.boundary_faces)
        std::for_each(face.vertices.begin(), face.vertices.end(), check_listed);
  }

  template <int dim>
  void
  check_face_cells(CellComplex<dim> &cells, const MeshSource &source)
  {
    find_face_cells(cells, [&](const unsigned int face, const unsigned int cell) {
      const auto [first, second] = cells.face_cells[face];
      const std::string place    = describe_face(cells, face);
      require(first != cell, source.cell_name(cell), " lists ", place, " twice.");
      if (second != invalid_index)
        fail(place,
             " belongs to three cells, which must overlap: ",
             source.cell_name(first),
             ", ",
             source.cell_name(second),
             " and ",
             source.cell_name(cell),
             '.');
      fail(source.cell_name(first),
           " and ",
           source.cell_name(cell),
           " overlap: they lie on the same side of ",
           place,
           '.');
    });
  }

  template <int dim>
  void
  for_each_probe_near(const CellComplex<dim>                                      &cells,
                      const std::vector<Probe<dim>>                               &probes,
                      const std::function<void(unsigned int, const Probe<dim> &)> &visit)
  {
    std::vector<typename BoxTreeOf<dim>::Box> boxes;
    boxes.reserve(probes.size());
    for (const Probe<dim> &probe : probes)
      boxes.emplace_back(probe.point, probe.point);
    const BoxTreeOf<dim>      tree(boxes);
    std::vector<unsigned int> found;
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      {
        tree.query(cell_bounding_box(cells, cell), found);
        for (const unsigned int i : found)
          if (probes[i].cell != cell)
            visit(cell, probes[i]);
      }
  }

  DEALVEM_INSTANTIATE(check_lists);
  DEALVEM_INSTANTIATE(check_face_cells);
  DEALVEM_INSTANTIATE(for_each_probe_near);
} // namespace dealvem::internal
