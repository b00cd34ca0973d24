#include <deal.II/base/multithread_info.h>

#include <future>

#include "parallel/parallel_loop.h"
#include "parallel/thread_pool.h"

#ifdef DEAL_II_WITH_TBB
#  include <tbb/blocked_range.h>
#  include <tbb/parallel_for.h>
#  include <tbb/task_arena.h>
#endif

namespace dealvem::internal
{
  void
  parallel_ranges(const std::size_t                                    n,
                  const std::size_t                                    grain,
                  const std::function<void(std::size_t, std::size_t)> &body)
  {
    const unsigned int n_threads = dealii::MultithreadInfo::n_threads();
    if (n <= grain || n_threads == 1)
      return body(0, n);
      // Not deal.II's apply_to_subranges(), which prefers Taskflow where it has both.
#ifdef DEAL_II_WITH_TBB
    tbb::parallel_for(tbb::blocked_range<std::size_t>(0, n, grain),
                      [&](const tbb::blocked_range<std::size_t> &range) {
                        // A thread that waits inside the body (deal.II fills large tables in
                        // parallel) must not pick up another range, which would reuse its scratch
                        // data.
                        tbb::this_task_arena::isolate([&] { body(range.begin(), range.end()); });
                      });
#else
    static ThreadPool pool;
    const std::size_t length = std::max(grain, n / (16 * std::size_t(n_threads)));
    pool.run((n + length - 1) / length, n_threads, [&](const std::size_t i) {
      body(i * length, std::min(n, (i + 1) * length));
    });
#endif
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
