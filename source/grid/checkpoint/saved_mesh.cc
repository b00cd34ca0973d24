// The members of PolygonalTriangulation that save and load it.

#include <dealvem/grid/polygonal_triangulation.h>

#include <cstring>
#include <filesystem>
#include <fstream>

#include "base/instantiation.h"
#include "grid/checkpoint/checkpoint_parts.h"
#include "grid/face_shapes.h"
#include "io/output_file.h"
#include "parallel/collective.h"

namespace dealvem
{
  using namespace internal;

  namespace
  {
    /// Call `visit(rank, start, first, n)` for each piece: it has @p n cells of a rank from its
    /// cell @p first on, which is number @p start of all.
    template <typename Visitor>
    void
    for_each_piece(const CheckpointHeader &header, const Visitor &visit)
    {
      std::uint64_t start = 0;
      for (unsigned int rank = 0; rank < header.cells_per_rank.size();
           start += header.cells_per_rank[rank++])
        for (std::uint64_t first = 0; first < header.cells_per_rank[rank];
             first += header.piece_size)
          visit(rank,
                start + first,
                first,
                std::min(header.piece_size, header.cells_per_rank[rank] - first));
    }

    /// Where the cells of each rank start, and the end. The same number of ranks gets the same
    /// cells as before.
    std::vector<std::uint64_t>
    starts_of_ranks(const CheckpointHeader &header, const MPI_Comm comm)
    {
      std::vector<std::uint64_t> starts = {0};
      std::partial_sum(
        header.cells_per_rank.begin(), header.cells_per_rank.end(), std::back_inserter(starts));
      if (header.cells_per_rank.size() == number_of_ranks(comm))
        return starts;
      const std::uint64_t n = starts.back();
      starts                = join_all_ranks(comm, std::vector{even_share(comm, n).first});
      starts.push_back(n);
      return starts;
    }

    /// Rank 0 holds one piece at a time.
    template <int dim>
    std::string
    read_checkpoint(const std::string &path, CellComplex<dim> &mesh)
    {
      const MPI_Comm comm = mesh.communicator;
      std::ifstream  in;
      const auto     on_root = [&](const std::function<void()> &work) {
        collectively(comm, [&] {
          if (mesh.rank == 0)
            work();
        });
      };
      Bytes record;
      on_root([&] {
        in.open(path, std::ios::binary);
        require(in.is_open(), std::strerror(errno), '.');
        require(!std::filesystem::is_directory(path), "it is a folder.");
        read_signature(in, Saved::mesh);
        record = read_record(in);
      });
      const CheckpointHeader           header(join_all_ranks(comm, record), mesh.dim);
      const std::vector<std::uint64_t> starts = starts_of_ranks(header, comm);

      PieceReader<dim> reader(header);
      for_each_piece(
        header, [&](unsigned int, const std::uint64_t start, std::uint64_t, const std::uint64_t n) {
          const auto part_of = [&](const unsigned int rank) {
            return std::pair(std::clamp(starts[rank], start, start + n) - start,
                             std::clamp(starts[rank + 1], start, start + n) - start);
          };
          std::map<unsigned int, Bytes> messages;
          on_root([&] {
            record = read_record(in);
            for (unsigned int rank = 0; rank + 1 < starts.size(); ++rank)
              if (part_of(rank).first < part_of(rank).second)
                messages[rank] = record;
          });
          messages = exchange_bytes(comm, messages);
          collectively(comm, [&] {
            if (!messages.empty())
              reader.add(messages[0], n, part_of(mesh.rank).first, part_of(mesh.rank).second);
          });
        });
      on_root([&] { require_end(in); });
      reader.move_into(mesh);
      return header.note;
    }
  } // namespace

  template <int dim>
  void
  PolygonalTriangulation<dim>::save(const std::string &path, const std::string &note) const
  {
    const MPI_Comm comm = get_communicator();
    for (Attachment &attachment : storage.to_save)
      attachment.is_left_over = true;
    check_shapes(storage);
    CheckpointHeader header(storage, 16384, note);
    for (const Attachment &attachment : storage.to_save)
      if (header.attachments.push_back(attachment.kind);
          attachment.revision != storage.revision.geometry)
        {
          storage.to_save.clear();
          fail("Cannot save ",
               path,
               ": the mesh has changed since vectors or FE indices were prepared for it. Prepare "
               "them again.");
        }

    std::optional<OutputFile> file;
    collectively(comm, [&] {
      if (storage.rank > 0)
        return;
      write_signature(file.emplace(path).stream(), Saved::mesh);
      write_record(file->stream(), header.encode());
    });
    for_each_piece(
      header,
      [&](
        const unsigned int rank, std::uint64_t, const std::uint64_t first, const std::uint64_t n) {
        std::map<unsigned int, Bytes> messages;
        if (rank == storage.rank)
          messages[0] = encode_piece(storage, first, first + n, header.attachments.size());
        for (const auto &message : exchange_bytes(comm, messages))
          write_record(file->stream(), message.second);
      });
    collectively(comm, [&] {
      if (file)
        file->commit();
    });
    storage.to_save.clear();
  }

  template <int dim>
  std::string
  PolygonalTriangulation<dim>::load(const std::string &path)
  {
    try
      {
        return read_checkpoint(path, storage);
      }
    catch (const ExcVEM &error)
      {
        fail("Cannot load ", path, ": ", error.what());
      }
  }

  template <int dim>
  std::vector<char>
  PolygonalTriangulation<dim>::to_bytes() const
  {
    check_shapes(storage);
    std::ostringstream out;
    write_signature(out, Saved::mesh);
    write_record(out, CheckpointHeader(storage, invalid_index, "").encode());
    write_record(out, encode_piece(storage, 0, storage.n_owned_cells, 0));
    Bytes rank;
    pack<std::uint32_t>(rank, storage.rank);
    write_record(out, rank);
    const std::string text = out.str();
    return {text.begin(), text.end()};
  }

  template <int dim>
  void
  PolygonalTriangulation<dim>::from_bytes(const std::vector<char> &bytes)
  {
    std::optional<CheckpointHeader> header;
    std::optional<PieceReader<dim>> reader;
    try
      {
        collectively(get_communicator(), [&] {
          std::istringstream in(std::string(bytes.begin(), bytes.end()));
          read_signature(in, Saved::mesh);
          header.emplace(read_record(in), dim);
          const Bytes piece = read_record(in);
          const auto  rank  = Decoder(read_record(in)).get<std::uint32_t>();
          require(header->cells_per_rank.size() == number_of_ranks(get_communicator()) &&
                    rank == storage.rank,
                  "it is from rank ",
                  rank,
                  " of ",
                  header->cells_per_rank.size(),
                  ". For another number of ranks, save() the mesh to a file.");
          reader.emplace(*header).add(
            piece, header->cells_per_rank[rank], 0, header->cells_per_rank[rank]);
        });
        reader->move_into(storage);
      }
    catch (const ExcVEM &error)
      {
        fail("Cannot load the mesh from its archive: ", error.what());
      }
  }

  template void
  PolygonalTriangulation<2>::save(const std::string &, const std::string &) const;
  template void
  PolygonalTriangulation<3>::save(const std::string &, const std::string &) const;
  template std::string
  PolygonalTriangulation<2>::load(const std::string &);
  template std::string
  PolygonalTriangulation<3>::load(const std::string &);
  DEALVEM_INSTANTIATE_MEMBER(PolygonalTriangulation, to_bytes);
  DEALVEM_INSTANTIATE_MEMBER(PolygonalTriangulation, from_bytes);
} // namespace dealvem
