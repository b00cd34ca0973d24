#include <deal.II/base/multithread_info.h>

#include <tbb/blocked_range.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#ifndef DEAL_II_WITH_TBB
#  include <tbb/global_control.h>
#endif

#include <future>
#include <optional>

#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  namespace
  {
    /// A deal.II that uses TBB itself has passed on its limit already.
    void
    limit_tbb_threads([[maybe_unused]] const unsigned int n_threads)
    {
#ifndef DEAL_II_WITH_TBB
      static std::mutex                         mutex;
      static std::optional<tbb::global_control> control;
      static unsigned int                       limit = 0;
      const std::lock_guard                     lock(mutex);
      if (std::exchange(limit, n_threads) != n_threads)
        control.emplace(tbb::global_control::max_allowed_parallelism, n_threads);
#endif
    }
  } // namespace

  // deal.II's own loops prefer Taskflow, on which they lose exceptions.
  void
  parallel_ranges(const std::size_t                                    n,
                  const std::size_t                                    grain,
                  const std::function<void(std::size_t, std::size_t)> &body)
  {
    const unsigned int n_threads = dealii::MultithreadInfo::n_threads();
    if (n <= grain || n_threads == 1)
      return body(0, n);
    limit_tbb_threads(n_threads);
    tbb::parallel_for(tbb::blocked_range<std::size_t>(0, n, grain),
                      [&](const tbb::blocked_range<std::size_t> &range) {
                        // A thread that waits inside the body (deal.II fills large tables in
                        // parallel) must not pick up another range, which would reuse its scratch
                        // data.
                        tbb::this_task_arena::isolate([&] { body(range.begin(), range.end()); });
                      });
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
