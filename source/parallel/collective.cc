#include "base/errors.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    Bytes
    piece_of(const Bytes &bytes, const std::size_t start, const std::size_t length)
    {
      return {bytes.data() + std::min(start, bytes.size()),
              bytes.data() + std::min(start + length, bytes.size())};
    }
  } // namespace

  unsigned int
  this_rank(const MPI_Comm comm)
  {
    return Utilities::MPI::job_supports_mpi() ? Utilities::MPI::this_mpi_process(comm) : 0;
  }

  unsigned int
  number_of_ranks(const MPI_Comm comm)
  {
    return Utilities::MPI::job_supports_mpi() ? Utilities::MPI::n_mpi_processes(comm) : 1;
  }

  void
  require_mpi(const char *user)
  {
    int finalized = 0;
    MPI_Finalized(&finalized);
    require(Utilities::MPI::job_supports_mpi() && finalized == 0,
            user,
            " uses Trilinos, which needs MPI even on one rank. Begin main() with: "
            "Utilities::MPI::MPI_InitFinalize mpi(argc, argv);");
  }

  void
  collectively(const MPI_Comm comm, const std::function<void()> &local_work)
  {
    if (number_of_ranks(comm) == 1)
      return local_work();

    std::string message;
    bool        failed = false;
    try
      {
        local_work();
      }
    catch (const std::exception &error)
      {
        failed  = true;
        message = message_of(error);
      }
    catch (...)
      {
        failed  = true;
        message = "A function threw something that is not a std::exception.";
      }
    if (on_any_rank(comm, failed))
      for (const Bytes &text : gather_bytes(
             comm, failed ? Bytes(message.c_str(), message.c_str() + message.size() + 1) : Bytes()))
        require(text.empty(), text.data());
  }

  bool
  on_any_rank(const MPI_Comm comm, const bool value)
  {
    return Utilities::MPI::max(value ? 1U : 0U, comm) == 1;
  }

  std::uint64_t
  sum_below(const MPI_Comm comm, const std::uint64_t value)
  {
    std::uint64_t sum = value;
    if (number_of_ranks(comm) > 1)
      MPI_Scan(&value, &sum, 1, MPI_UINT64_T, MPI_SUM, comm);
    return sum - value;
  }

  std::pair<std::uint64_t, std::uint64_t>
  even_share(const MPI_Comm comm, const std::uint64_t n)
  {
    const std::uint64_t rank    = this_rank(comm);
    const std::uint64_t n_ranks = number_of_ranks(comm);
    return {(n * rank + n_ranks - 1) / n_ranks, (n * (rank + 1) + n_ranks - 1) / n_ranks};
  }

  unsigned int
  even_owner(const std::uint64_t item, const std::uint64_t n, const unsigned int n_ranks)
  {
    return item * n_ranks / n;
  }

  std::map<unsigned int, Bytes>
  exchange_bytes(const MPI_Comm                       comm,
                 const std::map<unsigned int, Bytes> &messages,
                 const std::size_t                    max_size)
  {
    if (number_of_ranks(comm) == 1)
      return messages;
    std::size_t longest = 0;
    for (const auto &message : messages)
      longest = std::max(longest, message.second.size());
    longest = Utilities::MPI::max(longest, comm);
    if (longest <= max_size)
      return Utilities::MPI::some_to_some(comm, messages);

    std::map<unsigned int, Bytes> received;
    for (std::size_t start = 0; start < longest; start += max_size)
      {
        std::map<unsigned int, Bytes> pieces;
        for (const auto &[rank, bytes] : messages)
          if (start == 0 || start < bytes.size())
            pieces[rank] = piece_of(bytes, start, max_size);
        for (const auto &[rank, piece] : Utilities::MPI::some_to_some(comm, pieces))
          received[rank].insert(received[rank].end(), piece.begin(), piece.end());
      }
    return received;
  }

  std::vector<std::string>
  join_all_ranks(const MPI_Comm comm, const std::vector<std::string> &texts)
  {
    Bytes                    letters;
    std::vector<std::size_t> lengths;
    for (const std::string &text : texts)
      {
        letters.insert(letters.end(), text.begin(), text.end());
        lengths.push_back(text.size());
      }
    letters = join_all_ranks(comm, letters);
    std::vector<std::string> joined;
    const char              *next = letters.data();
    for (const std::size_t length : join_all_ranks(comm, lengths))
      joined.emplace_back(std::exchange(next, next + length), length);
    return joined;
  }

  std::vector<Bytes>
  gather_bytes(const MPI_Comm comm, const Bytes &message, const std::size_t max_size)
  {
    if (number_of_ranks(comm) == 1)
      return {message};
    // Here the limit is on the sum of all ranks' pieces.
    const std::size_t longest = Utilities::MPI::max(message.size(), comm),
                      length  = std::max<std::size_t>(max_size / number_of_ranks(comm), 1);
    std::vector<Bytes> gathered(number_of_ranks(comm));
    for (std::size_t start = 0; start < longest; start += length)
      {
        auto whole = gathered.begin();
        for (const Bytes &piece :
             Utilities::MPI::all_gather(comm, piece_of(message, start, length)))
          {
            whole->insert(whole->end(), piece.begin(), piece.end());
            ++whole;
          }
      }
    return gathered;
  }
} // namespace dealvem::internal
