// Messages beyond MPI's count go in pieces. Here the limit is a few bytes.

#include "parallel/collective.h"
#include "tests.h"

namespace vem = dealvem::internal;

vem::Bytes
message(const unsigned int from, const unsigned int to)
{
  std::mt19937 random(10 * from + to);
  vem::Bytes   bytes(from == 1 && to == 0 ? 0 : random() % 200);
  std::generate(bytes.begin(), bytes.end(), [&] { return static_cast<char>(random()); });
  return bytes;
}

void
pieces_join_up()
{
  const unsigned int rank    = vem::this_rank(MPI_COMM_WORLD),
                     n_ranks = vem::number_of_ranks(MPI_COMM_WORLD);
  std::map<unsigned int, vem::Bytes> sent, expected;
  std::vector<vem::Bytes>            all;
  for (unsigned int other = 0; other < n_ranks; ++other)
    {
      if (rank + other != 3)
        {
          sent[other]     = message(rank, other);
          expected[other] = message(other, rank);
        }
      all.push_back(message(other, 0));
    }
  for (const std::size_t limit : {2, 7, 64, 1000})
    {
      check(vem::exchange_bytes(MPI_COMM_WORLD, sent, limit) == expected,
            "each rank gets its messages");
      check(vem::gather_bytes(MPI_COMM_WORLD, all[rank], limit) == all,
            "all ranks get all messages");
      print("pieces of ",
            limit,
            " bytes: sent ",
            sent.size(),
            " messages, gathered ",
            all[0].size(),
            " + ",
            all[1].size(),
            " + ",
            all[2].size(),
            " bytes");
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, pieces_join_up);
}
