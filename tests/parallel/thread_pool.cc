// The pool that serves without TBB runs loops as the library needs them.

#include <deal.II/base/multithread_info.h>

#include <set>

#include "parallel/loop_checks.h"
#include "parallel/thread_pool.h"
#include "tests.h"

void
the_pool_that_serves_without_tbb()
{
  vem::ThreadPool pool;
  show_refusal(
    [&] { pool.run(1000, 4, [](const std::size_t i) { vem::require(i < 500, "job ", i); }); },
    "job 500");
  check_runner(
    [&](const std::size_t n, const std::function<void(std::size_t)> &job) { pool.run(n, 2, job); });
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, the_pool_that_serves_without_tbb);
}
