#include "base/instantiation.h"
#include "grid/cell_messages.h"
#include "grid/cells/cell_measures.h"
#include "grid/cells/cell_samples.h"
#include "grid/mesh_arrays.h"

namespace dealvem::internal
{
  namespace
  {
    /// Collects the values of each new cell from the old cells that overlap it.
    template <int dim>
    class ArrayReceiver
    {
    public:
      explicit ArrayReceiver(CellComplex<dim> &mesh)
        : mesh(mesh)
        , measures(mesh.n_cells())
        , distances(mesh.cell_vertices.size(), std::numeric_limits<double>::infinity())
      {
        const auto reset =
          [](ValueTable &table, const unsigned int width, const std::size_t n_rows) {
            table = {width, std::vector<double>(width * n_rows)};
          };
        reset(mesh.cell_values, width_of(mesh.array_names.of_cells), mesh.n_cells());
        reset(mesh.corner_values, width_of(mesh.array_names.of_points), mesh.cell_vertices.size());
      }

      static void
      write(const CellComplex<dim> &old, const unsigned int cell, Bytes &out)
      {
        pack(out, cell_measure(old, cell));
        pack(out, std::vector(old.cell_values.row(cell), old.cell_values.row(cell + 1)));
        if (old.corner_values.width == 0)
          return;
        thread_local CellSamples<dim> own;
        own.read(old, cell);
        pack(out, own.points);
        pack(out, own.face_offsets);
        pack(out, own.face_vertices);
        pack(out, own.values.values);
      }

      void
      read(const unsigned int cell, Unpacker &in)
      {
        const auto read_all = [&](auto &...lists) { ((lists.clear(), in.append_to(lists)), ...); };
        const auto measure  = in.get<double>();
        read_all(values);
        const bool is_first = measures[cell] == 0;
        measures[cell] += measure;
        // In this form, the mean of equal values has their bits.
        double *means = mesh.cell_values.values.data() + cell * values.size();
        for (unsigned int c = 0; c < values.size(); ++c)
          means[c] = is_first || values[c] == means[c] ?
                       values[c] :
                       means[c] + measure / measures[cell] * (values[c] - means[c]);

        const std::size_t width = samples.values.width = mesh.corner_values.width;
        if (width == 0)
          return;
        read_all(
          samples.points, samples.face_offsets, samples.face_vertices, samples.values.values);
        values.resize(width);
        for (unsigned int k = mesh.vertex_offsets[cell]; k < mesh.vertex_offsets[cell + 1]; ++k)
          if (const double distance =
                samples.interpolate(mesh.vertices[mesh.cell_vertices[k]], values.data());
              distance < distances[k])
            {
              distances[k] = distance;
              std::copy(values.begin(), values.end(), &mesh.corner_values.values[k * width]);
            }
      }

    private:
      CellComplex<dim>   &mesh;
      std::vector<double> measures, distances, values;
      CellSamples<dim>    samples;
    };

    /// The @p arrays with the values in these @p rows of their @p table.
    std::vector<MeshArray>
    with_values(std::vector<MeshArray>           arrays,
                const ValueTable                &table,
                const std::vector<unsigned int> &rows)
    {
      unsigned int first = 0;
      for (MeshArray &array : arrays)
        {
          for (const unsigned int row : rows)
            array.values.insert(array.values.end(),
                                table.row(row) + first,
                                table.row(row) + first + array.n_components);
          first += array.n_components;
        }
      return arrays;
    }
  } // namespace

  unsigned int
  width_of(const std::vector<MeshArray> &arrays)
  {
    unsigned int width = 0;
    for (const MeshArray &array : arrays)
      width += array.n_components;
    return width;
  }

  void
  pack_array_names(Bytes &out, const ArrayNames &names)
  {
    for (const auto *arrays : {&names.of_cells, &names.of_points})
      {
        pack<std::uint64_t>(out, arrays->size());
        for (const MeshArray &array : *arrays)
          {
            pack_text(out, array.name);
            pack<std::uint32_t>(out, array.n_components);
          }
      }
  }

  void
  unpack_array_names(Decoder &in, ArrayNames &names)
  {
    for (auto *arrays : {&names.of_cells, &names.of_points})
      {
        arrays->resize(in.get_count(12));
        for (MeshArray &array : *arrays)
          array = {in.get_text(), in.get<std::uint32_t>()};
      }
  }

  template <int dim>
  void
  carry_arrays(const CellComplex<dim> &old, CellComplex<dim> &mesh)
  {
    mesh.array_names = old.array_names;
    if (old.array_names.of_cells.empty() && old.array_names.of_points.empty())
      return;
    ArrayReceiver<dim> receiver(mesh);
    if (!mesh.last_change.keeps_cells())
      return carry_across_change(
        mesh,
        [&](const unsigned int cell, Bytes &out) { ArrayReceiver<dim>::write(old, cell, out); },
        [&](const unsigned int cell, Unpacker &in) { receiver.read(cell, in); });
    Bytes bytes;
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      {
        bytes.clear();
        ArrayReceiver<dim>::write(old, cell, bytes);
        Unpacker in(bytes);
        receiver.read(cell, in);
      }
  }

  std::vector<MeshArray>
  cell_arrays_of(const CellTopology &cells, const ArrayNames &names)
  {
    const IndexRange all(0, names.of_cells.empty() ? 0 : cells.n_cells());
    return with_values(names.of_cells, cells.cell_values, {all.begin(), all.end()});
  }

  std::vector<MeshArray>
  point_arrays_of(const CellTopology &cells, const ArrayNames &names)
  {
    if (names.of_points.empty())
      return {};
    std::vector<unsigned int> first_corners(cells.n_entities(0));
    for (unsigned int k = cells.cell_vertices.size(); k-- > 0;)
      first_corners[cells.cell_vertices[k]] = k;
    return with_values(names.of_points, cells.corner_values, first_corners);
  }

  DEALVEM_INSTANTIATE(carry_arrays);
} // namespace dealvem::internal
