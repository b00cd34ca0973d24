#ifndef dealvem_parallel_collective_h
#define dealvem_parallel_collective_h

#include <deal.II/base/mpi.h>

#include <functional>
#include <map>
#include <set>
#include <type_traits>
#include <vector>

#include "base/errors.h"
#include "parallel/packing.h"

namespace dealvem::internal
{

  // Unlike deal.II 9.4's, these also work in a program that has not initialised MPI.
  unsigned int
  this_rank(MPI_Comm comm);
  unsigned int
  number_of_ranks(MPI_Comm comm);

  /// Throws unless MPI is running, without which Trilinos ends the program. @p user names the
  /// caller.
  void
  require_mpi(const char *user);

  /// Run @p local_work, which must not communicate. If it throws on any rank, all ranks throw.
  void
  collectively(MPI_Comm comm, const std::function<void()> &local_work);

  /// require() for a condition that may hold on some ranks and not on others.
  template <typename... Parts>
  void
  require_on_all_ranks(const MPI_Comm comm, const bool condition, const Parts &...parts)
  {
    collectively(comm, [&] { require(condition, parts...); });
  }

  bool
  on_any_rank(MPI_Comm comm, bool value);

  /// The sum of @p value over the lower ranks.
  std::uint64_t
  sum_below(MPI_Comm comm, std::uint64_t value);

  /// This rank's part [first, last) of @p n items that are shared out evenly.
  std::pair<std::uint64_t, std::uint64_t>
  even_share(MPI_Comm comm, std::uint64_t n);

  /// The rank whose even_share() holds @p item.
  unsigned int
  even_owner(std::uint64_t item, std::uint64_t n, unsigned int n_ranks);

  /// MPI counts bytes in an int, so longer messages go in pieces.
  constexpr std::size_t max_message_size = std::size_t(1) << 30;

  // deal.II's some_to_some() and all_gather() are slow to compile, so they are instantiated once,
  // for bytes, and plain data passes through that.
  std::map<unsigned int, Bytes>
  exchange_bytes(MPI_Comm                             comm,
                 const std::map<unsigned int, Bytes> &messages,
                 std::size_t                          max_size = max_message_size);
  std::vector<Bytes>
  gather_bytes(MPI_Comm comm, const Bytes &message, std::size_t max_size = max_message_size);

  /// Send each list to the rank that is its key. The result is keyed by sender.
  template <typename T>
  std::map<unsigned int, std::vector<T>>
  send_to_ranks(const MPI_Comm comm, const std::map<unsigned int, std::vector<T>> &messages)
  {
    std::map<unsigned int, Bytes> packed;
    for (const auto &[rank, items] : messages)
      pack(packed[rank], items);
    std::map<unsigned int, std::vector<T>> received;
    for (const auto &[rank, bytes] : exchange_bytes(comm, packed))
      Unpacker(bytes).append_to(received[rank]);
    return received;
  }

  /// The lists of all ranks, joined in rank order.
  template <typename T>
  std::vector<T>
  join_all_ranks(const MPI_Comm comm, const std::vector<T> &items)
  {
    Bytes packed;
    pack(packed, items);
    std::vector<T> joined;
    for (const Bytes &bytes : gather_bytes(comm, packed))
      Unpacker(bytes).append_to(joined);
    return joined;
  }

  std::vector<std::string>
  join_all_ranks(MPI_Comm comm, const std::vector<std::string> &texts);

  /// What any rank has among its @p items.
  template <typename T>
  std::set<T>
  unite_all_ranks(const MPI_Comm comm, const std::set<T> &items)
  {
    const std::vector<T> joined = join_all_ranks(comm, std::vector<T>(items.begin(), items.end()));
    return {joined.begin(), joined.end()};
  }
} // namespace dealvem::internal

#endif
