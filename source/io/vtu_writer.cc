#include <deal.II/base/utilities.h>

#include <pugixml.hpp>
#include <zlib.h>

#include <numeric>

#include "base/errors.h"
#include "io/output_file.h"
#include "io/text_encoding.h"
#include "io/vtu_writer.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  namespace
  {
    /// VTK's layout: block count, block size, size of a short last block, compressed sizes; then
    /// data.
    std::string
    compress_and_encode(const void *data, const std::size_t n)
    {
      constexpr std::size_t           block_size = std::size_t(1) << 20;
      std::vector<std::vector<Bytef>> blocks((n + block_size - 1) / block_size);
      parallel_ranges(blocks.size(), 1, [&](const std::size_t begin, const std::size_t end) {
        for (std::size_t b = begin; b < end; ++b)
          {
            const std::size_t length = std::min(block_size, n - b * block_size);
            uLongf            size   = compressBound(length);
            blocks[b].resize(size);
            if (compress2(blocks[b].data(),
                          &size,
                          static_cast<const Bytef *>(data) + b * block_size,
                          length,
                          Z_BEST_SPEED) != Z_OK)
              throw std::bad_alloc();
            blocks[b].resize(size);
            blocks[b].shrink_to_fit();
          }
      });
      std::vector<std::uint64_t> header = {blocks.size(), block_size, n % block_size};
      std::vector<Bytef>         joined;
      for (const auto &block : blocks)
        {
          header.push_back(block.size());
          joined.insert(joined.end(), block.begin(), block.end());
        }
      const auto *header_bytes = reinterpret_cast<const Bytef *>(header.data());
      using dealii::Utilities::encode_base64;
      return encode_base64({header_bytes, header_bytes + header.size() * sizeof(header[0])}) +
             encode_base64(joined);
    }

    /// VTK takes the first '>' after an array's tag for the start of its data, and pugixml does not
    /// escape that sign in an attribute. So a byte that UTF-8 never has stands in for it until
    /// here.
    struct SignEscapingWriter : pugi::xml_writer
    {
      static constexpr char stand_in = '\xff';

      explicit SignEscapingWriter(std::ostream &out)
        : out(out)
      {}

      void
      write(const void *data, const std::size_t size) override
      {
        std::string_view text(static_cast<const char *>(data), size);
        for (std::size_t end = 0; (end = text.find(stand_in)) != std::string_view::npos;
             text.remove_prefix(end + 1))
          out << text.substr(0, end) << "&gt;";
        out << text;
      }

      std::ostream &out;
    };

    void
    add_name(pugi::xml_node element, const char *attribute, const std::string &name)
    {
      std::string value = fit_for_xml(name);
      std::replace(value.begin(), value.end(), '>', SignEscapingWriter::stand_in);
      element.append_attribute(attribute) = value.c_str();
    }

    void
    save_document(const pugi::xml_document &xml, std::ostream &out)
    {
      SignEscapingWriter writer(out);
      xml.save(writer, "");
    }

    /// A record is the .pvtu file, which names the arrays of its pieces.
    enum class Document
    {
      piece,
      record
    };

    pugi::xml_node
    add_element(pugi::xml_node parent, const Document document, const std::string &name)
    {
      return parent.append_child((document == Document::record ? 'P' + name : name).c_str());
    }

    template <typename Number>
    void
    add_array(const pugi::xml_node       parent,
              const Document             document,
              const std::string         &name,
              const unsigned int         n_components,
              const std::vector<Number> &values)
    {
      pugi::xml_node array           = add_element(parent, document, "DataArray");
      array.append_attribute("type") = std::is_same_v<Number, double> ? "Float64" :
                                       sizeof(Number) == 1            ? "UInt8" :
                                       sizeof(Number) == 4            ? "Int32" :
                                                                        "Int64";
      add_name(array, "Name", name);
      // meshio would make a matrix of one column, on which it fails for polyhedra.
      if (n_components != 1)
        array.append_attribute("NumberOfComponents") = n_components;
      if (document == Document::record)
        return;
      array.append_attribute("NumberOfTuples") = values.size() / n_components;
      array.append_attribute("format")         = "binary";
      if (!array.text().set(
            compress_and_encode(values.data(), values.size() * sizeof(Number)).c_str()))
        throw std::bad_alloc();
    }

    void
    add_indices(const pugi::xml_node             cells,
                const std::string               &name,
                const std::vector<std::int64_t> &indices)
    {
      if (std::all_of(indices.begin(), indices.end(), [](const std::int64_t index) {
            return index <= std::numeric_limits<std::int32_t>::max();
          }))
        add_array(cells,
                  Document::piece,
                  name,
                  1,
                  std::vector<std::int32_t>(indices.begin(), indices.end()));
      else
        add_array(cells, Document::piece, name, 1, indices);
    }

    template <typename Number>
    void
    add_arrays(const pugi::xml_node                       parent,
               const Document                             document,
               const std::vector<VTUFile::Array<Number>> &arrays)
    {
      for (const auto &array : arrays)
        add_array(parent, document, array.name, array.n_components, array.values);
    }

    void
    add_points_and_data(const pugi::xml_node parent, const Document document, const VTUFile &file)
    {
      add_array(add_element(parent, document, "Points"), document, "Points", 3, file.points);
      const pugi::xml_node point_data = add_element(parent, document, "PointData");
      if (!file.point_data.empty() && file.point_data[0].n_components == 1)
        add_name(point_data, "Scalars", file.point_data[0].name);
      add_arrays(point_data, document, file.point_data);
      const pugi::xml_node cell_data = add_element(parent, document, "CellData");
      add_arrays(cell_data, document, file.cell_labels);
      add_arrays(cell_data, document, file.cell_data);
      if (!file.has_ghost_types)
        return;
      add_array(point_data, document, "vtkGhostType", 1, file.point_ghost_types);
      add_array(cell_data, document, "vtkGhostType", 1, file.cell_ghost_types);
    }

    pugi::xml_node
    add_grid(pugi::xml_document &xml, const char *type)
    {
      pugi::xml_node root              = xml.append_child("VTKFile");
      root.append_attribute("type")    = type;
      root.append_attribute("version") = "1.0";
      root.append_attribute("byte_order") =
        __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian";
      root.append_attribute("header_type") = "UInt64";
      root.append_attribute("compressor")  = "vtkZLibDataCompressor";
      return root.append_child(type);
    }
  } // namespace

  void
  VTUFile::take_cells_of(VTUFile &other, const std::vector<std::int64_t> &numbers)
  {
    for (std::int64_t &point : other.connectivity)
      point = numbers[point];
    for (std::int64_t &offset : other.offsets)
      offset += static_cast<std::int64_t>(connectivity.size());
    const auto take = [](auto &to, auto &from) {
      to.insert(to.end(), from.begin(), from.end());
      from.clear();
    };
    take(connectivity, other.connectivity);
    take(offsets, other.offsets);
    take(types, other.types);
    take(cell_ghost_types, other.cell_ghost_types);
    for (std::size_t k = 0; k < cell_data.size(); ++k)
      take(cell_data[k].values, other.cell_data[k].values);
    for (std::size_t k = 0; k < cell_labels.size(); ++k)
      take(cell_labels[k].values, other.cell_labels[k].values);

    const auto first_new = static_cast<std::int64_t>(points.size() / 3);
    const auto take_new  = [&](auto &to, auto &from, const std::size_t width) {
      for (std::size_t i = 0; i < from.size() / width; ++i)
        if (numbers[i] >= first_new)
          to.insert(to.end(), from.data() + i * width, from.data() + (i + 1) * width);
      from.clear();
    };
    take_new(points, other.points, 3);
    take_new(point_ghost_types, other.point_ghost_types, 1);
    for (std::size_t k = 0; k < point_data.size(); ++k)
      take_new(point_data[k].values, other.point_data[k].values, point_data[k].n_components);
  }

  void
  VTUFile::group_cells_by_type()
  {
    std::vector<std::size_t> order(types.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](const std::size_t a, const std::size_t b) {
      return types[a] > types[b];
    });
    const std::vector<std::int64_t> old_points = std::exchange(connectivity, {}),
                                    old_ends   = std::exchange(offsets, {});
    connectivity.reserve(old_points.size());
    for (const std::size_t cell : order)
      {
        connectivity.insert(connectivity.end(),
                            old_points.begin() + (cell > 0 ? old_ends[cell - 1] : 0),
                            old_points.begin() + old_ends[cell]);
        offsets.push_back(static_cast<std::int64_t>(connectivity.size()));
      }
    const auto permute = [&](auto &values, const std::size_t width) {
      const auto old = values;
      for (std::size_t i = 0; i < values.size(); ++i)
        values[i] = old[order[i / width] * width + i % width];
    };
    permute(types, 1);
    permute(cell_ghost_types, 1);
    for (Array<double> &array : cell_data)
      permute(array.values, array.n_components);
    for (Array<std::int64_t> &array : cell_labels)
      permute(array.values, array.n_components);
  }

  void
  VTUFile::write(const std::string &path) const
  {
    write_file(path, [&](std::ostream &out) { write(out); });
  }

  void
  VTUFile::write(std::ostream &out) const
  {
    pugi::xml_document xml;
    pugi::xml_node     grid = add_grid(xml, "UnstructuredGrid");
    add_arrays(grid.append_child("FieldData"), Document::piece, field_data);
    pugi::xml_node piece                     = grid.append_child("Piece");
    piece.append_attribute("NumberOfPoints") = points.size() / 3;
    piece.append_attribute("NumberOfCells")  = types.size();
    add_points_and_data(piece, Document::piece, *this);
    const pugi::xml_node cells = piece.append_child("Cells");
    add_indices(cells, "connectivity", connectivity);
    add_indices(cells, "offsets", offsets);
    add_array(cells, Document::piece, "types", 1, types);
    if (!face_offsets.empty())
      {
        add_indices(cells, "faces", faces);
        add_indices(cells, "faceoffsets", face_offsets);
      }
    save_document(xml, out);
  }

  void
  VTUFile::write_record(std::ostream &out, const std::vector<std::string> &pieces) const
  {
    pugi::xml_document xml;
    pugi::xml_node     grid = add_grid(xml, "PUnstructuredGrid");
    add_points_and_data(grid, Document::record, *this);
    for (const std::string &piece : pieces)
      grid.append_child("Piece").append_attribute("Source") = file_name_for_xml(piece).c_str();
    save_document(xml, out);
  }

  std::vector<std::string>
  vtu_output_files(const std::string &path, const unsigned int n_ranks)
  {
    const std::string extension = extension_of(path),
                      base      = path.substr(0, path.size() - extension.size());
    if (n_ranks == 1 && extension == ".vtu")
      return {path};
    std::vector<std::string> files = {base + ".pvtu"};
    for (unsigned int rank = 0; rank < n_ranks; ++rank)
      files.push_back(concat(base, '.', rank, ".vtu"));
    return files;
  }
} // namespace dealvem::internal
