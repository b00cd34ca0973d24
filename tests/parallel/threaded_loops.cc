// Loops of many chunks run on several threads, keep their scratch data, and pass on exceptions.

#include <deal.II/base/multithread_info.h>

#include <set>

#include "parallel/loop_checks.h"
#include "parallel/parallel_loop.h"
#include "tests.h"

void
the_library_loop()
{
  MultithreadInfo::set_thread_limit(2);
  check_runner([](const std::size_t n, const std::function<void(std::size_t)> &job) {
    vem::parallel_loop(n, 0, [&](const unsigned int i, int) { job(i); });
  });
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, the_library_loop);
}
