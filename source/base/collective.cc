#include "base/collective.h"
#include "base/errors.h"

namespace dealvem::internal
{
  using namespace dealii;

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
  exchange_bytes(const MPI_Comm comm, const std::map<unsigned int, Bytes> &messages)
  {
    if (number_of_ranks(comm) == 1)
      return messages;
    return Utilities::MPI::some_to_some(comm, messages);
  }

  std::vector<Bytes>
  gather_bytes(const MPI_Comm comm, const Bytes &message)
  {
    if (number_of_ranks(comm) == 1)
      return {message};
    return Utilities::MPI::all_gather(comm, message);
  }
} // namespace dealvem::internal
