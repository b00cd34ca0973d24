#include <deal.II/base/multithread_info.h>
#include <deal.II/base/parallel.h>

#include <future>

#include "base/parallel_loop.h"

#ifdef DEAL_II_WITH_TBB
#  include <tbb/task_arena.h>
#endif

namespace dealvem::internal
{
  void
  parallel_ranges(const std::size_t                                    n,
                  const std::size_t                                    grain,
                  const std::function<void(std::size_t, std::size_t)> &body)
  {
    if (n <= grain || dealii::MultithreadInfo::n_threads() == 1)
      return body(0, n);
    const auto run_range = [&](const std::size_t begin, const std::size_t end) {
#ifdef DEAL_II_WITH_TBB
      // A thread that waits inside the body (deal.II fills large tables in parallel) must not
      // pick up another range, which would reuse its scratch data.
      tbb::this_task_arena::isolate([&] { body(begin, end); });
#else
      body(begin, end);
#endif
    };
    dealii::parallel::apply_to_subranges(std::size_t(0), n, run_range, grain);
  }

  void
  run_side_by_side(const std::function<void()> &here, const std::function<void()> &elsewhere)
  {
    // The future waits in its destructor, also if the first job throws.
    std::future<void> other = std::async(
      dealii::MultithreadInfo::n_threads() > 1 ? std::launch::async : std::launch::deferred,
      elsewhere);
    here();
    other.get();
  }
} // namespace dealvem::internal
