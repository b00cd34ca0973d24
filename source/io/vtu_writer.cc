#include <zlib.h>

#include "base/errors.h"
#include "io/base64.h"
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
    void
    write_compressed(std::ostream &out, const void *data, const std::size_t n)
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
      write_base64(out, header.data(), header.size() * sizeof(header[0]));
      write_base64(out, joined.data(), joined.size());
    }

    enum class Document
    {
      piece,
      record
    };

    template <typename Number>
    void
    write_array(std::ostream              &out,
                const Document             document,
                const std::string         &name,
                const unsigned int         n_components,
                const std::vector<Number> &values)
    {
      const char *type = std::is_same_v<Number, double> ? "Float64" :
                         sizeof(Number) == 1            ? "UInt8" :
                                                          "Int64";
      out << (document == Document::record ? "<PDataArray" : "<DataArray") << " type=\"" << type
          << "\" Name=\"" << escape_xml(name) << "\" NumberOfComponents=\"" << n_components << '"';
      if (document == Document::record)
        {
          out << "/>\n";
          return;
        }
      out << " NumberOfTuples=\"" << values.size() / n_components << "\" format=\"binary\">";
      write_compressed(out, values.data(), values.size() * sizeof(Number));
      out << "</DataArray>\n";
    }

    void
    write_points_and_data(std::ostream &out, const Document document, const VTUFile &file)
    {
      const char *prefix = document == Document::record ? "P" : "";
      out << '<' << prefix << "Points>\n";
      write_array(out, document, "Points", 3, file.points);
      out << "</" << prefix << "Points>\n<" << prefix << "PointData";
      if (!file.point_data.empty() && file.point_data[0].n_components == 1)
        out << " Scalars=\"" << escape_xml(file.point_data[0].name) << '"';
      out << ">\n";
      for (const auto &array : file.point_data)
        write_array(out, document, array.name, array.n_components, array.values);
      out << "</" << prefix << "PointData>\n<" << prefix << "CellData>\n";
      for (const auto &array : file.cell_labels)
        write_array(out, document, array.name, array.n_components, array.values);
      for (const auto &array : file.cell_data)
        write_array(out, document, array.name, array.n_components, array.values);
      out << "</" << prefix << "CellData>\n";
    }

    void
    write_opening(std::ostream &out, const char *type)
    {
      out << "<?xml version=\"1.0\"?>\n<VTKFile type=\"" << type
          << "\" version=\"1.0\" byte_order=\""
          << (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian")
          << "\" header_type=\"UInt64\" compressor=\"vtkZLibDataCompressor\">\n<" << type << ">\n";
    }
  } // namespace

  void
  VTUFile::take_cells_of(VTUFile &other)
  {
    for (std::int64_t &point : other.connectivity)
      point += static_cast<std::int64_t>(points.size() / 3);
    for (std::int64_t &offset : other.offsets)
      offset += static_cast<std::int64_t>(connectivity.size());
    const auto take = [](auto &to, auto &from) {
      to.insert(to.end(), from.begin(), from.end());
      from.clear();
    };
    const auto take_arrays = [&](auto &to, auto &from) {
      for (std::size_t k = 0; k < to.size(); ++k)
        take(to[k].values, from[k].values);
    };
    take(points, other.points);
    take(connectivity, other.connectivity);
    take(offsets, other.offsets);
    take(types, other.types);
    take_arrays(point_data, other.point_data);
    take_arrays(cell_data, other.cell_data);
    take_arrays(cell_labels, other.cell_labels);
  }

  void
  VTUFile::write(const std::string &path) const
  {
    write_file(path, [&](std::ostream &out) { write(out); });
  }

  void
  VTUFile::write(std::ostream &out) const
  {
    write_opening(out, "UnstructuredGrid");
    out << "<FieldData>\n";
    for (const auto &array : field_data)
      write_array(out, Document::piece, array.name, array.n_components, array.values);
    out << "</FieldData>\n<Piece NumberOfPoints=\"" << points.size() / 3 << "\" NumberOfCells=\""
        << types.size() << "\">\n";
    write_points_and_data(out, Document::piece, *this);
    out << "<Cells>\n";
    write_array(out, Document::piece, "connectivity", 1, connectivity);
    write_array(out, Document::piece, "offsets", 1, offsets);
    write_array(out, Document::piece, "types", 1, types);
    if (!face_offsets.empty())
      {
        write_array(out, Document::piece, "faces", 1, faces);
        write_array(out, Document::piece, "faceoffsets", 1, face_offsets);
      }
    out << "</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
  }

  void
  VTUFile::write_record(std::ostream &out, const std::vector<std::string> &pieces) const
  {
    write_opening(out, "PUnstructuredGrid");
    write_points_and_data(out, Document::record, *this);
    for (const std::string &piece : pieces)
      out << "<Piece Source=\"" << escape_xml(piece) << "\"/>\n";
    out << "</PUnstructuredGrid>\n</VTKFile>\n";
  }
} // namespace dealvem::internal
