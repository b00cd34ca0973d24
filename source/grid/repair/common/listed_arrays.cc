#include "base/errors.h"
#include "base/instantiation.h"
#include "grid/cells/cell_samples.h"
#include "grid/mesh_arrays.h"
#include "grid/repair/common/listed_arrays.h"

namespace dealvem::internal
{
  namespace
  {
    void
    append_row(const std::vector<MeshArray> &arrays, const std::size_t row, ValueTable &table)
    {
      for (const MeshArray &array : arrays)
        table.values.insert(table.values.end(),
                            &array.values[row * array.n_components],
                            array.values.data() + (row + 1) * array.n_components);
    }

    template <int dim>
    void
    read_listed_samples(const PolygonalMeshData<dim> &data,
                        const unsigned int            cell,
                        CellSamples<dim>             &samples)
    {
      const Indices                          listed = listed_vertices(data, cell);
      thread_local std::vector<unsigned int> vertices;
      vertices.assign(listed.begin(), listed.end());
      std::sort(vertices.begin(), vertices.end());
      vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
      samples.points.clear();
      samples.values.values.clear();
      for (const unsigned int v : vertices)
        {
          samples.points.push_back(data.vertices[v]);
          append_row(data.point_arrays, v, samples.values);
        }
      samples.face_offsets = {0};
      samples.face_vertices.clear();
      for_each_listed_face(data, cell, [&](const Indices &face) {
        for (const unsigned int v : face)
          samples.face_vertices.push_back(std::lower_bound(vertices.begin(), vertices.end(), v) -
                                          vertices.begin());
        if (face.size() > 0)
          samples.face_offsets.push_back(samples.face_vertices.size());
      });
    }
  } // namespace

  template <int dim>
  void
  check_arrays(const PolygonalMeshData<dim> &data)
  {
    for (const bool of_cells : {true, false})
      {
        std::set<std::string> names;
        const std::size_t     n = of_cells ? data.material_ids.size() : data.vertices.size();
        for (const MeshArray &array : of_cells ? data.cell_arrays : data.point_arrays)
          {
            require(
              names.insert(array.name).second, "there are two arrays named '", array.name, "'.");
            require(array.n_components > 0 && array.values.size() == n * array.n_components,
                    "the array '",
                    array.name,
                    "' has ",
                    array.values.size(),
                    " values, but needs ",
                    std::max(array.n_components, 1U),
                    " for each of ",
                    n,
                    of_cells ? " cells." : " vertices.");
          }
      }
  }

  template <int dim>
  void
  attach_arrays(const PolygonalMeshData<dim> &data, CellComplex<dim> &cells)
  {
    for (const MeshArray &array : data.cell_arrays)
      cells.array_names.of_cells.push_back({array.name, array.n_components});
    for (const MeshArray &array : data.point_arrays)
      cells.array_names.of_points.push_back({array.name, array.n_components});
    cells.cell_values = {width_of(data.cell_arrays)};
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      append_row(data.cell_arrays, cell, cells.cell_values);

    CellSamples<dim>  samples;
    const std::size_t width = samples.values.width = width_of(data.point_arrays);
    cells.corner_values                            = {samples.values.width,
                                                      std::vector<double>(width * cells.cell_vertices.size())};
    for (unsigned int cell = 0; cell < cells.n_cells() && width > 0; ++cell)
      {
        read_listed_samples(data, cell, samples);
        for (unsigned int k = cells.vertex_offsets[cell]; k < cells.vertex_offsets[cell + 1]; ++k)
          samples.interpolate(cells.vertices[cells.cell_vertices[k]],
                              &cells.corner_values.values[k * width]);
      }
  }

  DEALVEM_INSTANTIATE(check_arrays);
  DEALVEM_INSTANTIATE(attach_arrays);
} // namespace dealvem::internal
