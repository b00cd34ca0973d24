#ifndef dealvem_parallel_parallel_loop_h
#define dealvem_parallel_parallel_loop_h

#include <deal.II/base/thread_local_storage.h>

#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>

namespace dealvem::internal
{
  /// Call @p body on subranges of [0, n), each about @p grain long or longer, on as many threads as
  /// deal.II allows. An exception is passed on.
  void
  parallel_ranges(std::size_t                                          n,
                  std::size_t                                          grain,
                  const std::function<void(std::size_t, std::size_t)> &body);

  /// Run @p here on this thread, and @p elsewhere on another if there is one.
  void
  run_side_by_side(const std::function<void()> &here, const std::function<void()> &elsewhere);

  inline void
  parallel_copy(const double *from, const std::size_t n, double *to)
  {
    parallel_ranges(n, 16384, [&](const std::size_t begin, const std::size_t end) {
      std::copy(from + begin, from + end, to + begin);
    });
  }

  /// Call `body(i)` for all i < n, which are independent and do little, as in a vector's update.
  template <typename Body>
  void
  parallel_for_each(const std::size_t n, const Body &body)
  {
    parallel_ranges(n, 16384, [&body](const std::size_t begin, const std::size_t end) {
      const Body own = body;
#pragma omp simd
      for (std::size_t i = begin; i < end; ++i)
        own(i);
    });
  }

  /// The i < n that @p is_wanted, in ascending order.
  template <typename Predicate>
  std::vector<unsigned int>
  parallel_select(const std::size_t n, const Predicate &is_wanted)
  {
    std::vector<unsigned int> all;
    std::mutex                mutex;
    parallel_ranges(n, 4096, [&](const std::size_t begin, const std::size_t end) {
      std::vector<unsigned int> found;
      for (unsigned int i = begin; i < end; ++i)
        if (is_wanted(i))
          found.push_back(i);
      const std::lock_guard lock(mutex);
      all.insert(all.end(), found.begin(), found.end());
    });
    std::sort(all.begin(), all.end());
    return all;
  }

  /// Call `body(i, scratch)` for all i < n, with one copy of @p sample for each thread.
  template <typename Scratch, typename Body>
  void
  parallel_loop(const std::size_t n, const Scratch &sample, const Body &body)
  {
    dealii::Threads::ThreadLocalStorage<std::unique_ptr<Scratch>> scratches;
    parallel_ranges(n, 32, [&](const std::size_t begin, const std::size_t end) {
      std::unique_ptr<Scratch> &scratch = scratches.get();
      if (!scratch)
        scratch = std::make_unique<Scratch>(sample);
      for (std::size_t i = begin; i < end; ++i)
        body(static_cast<unsigned int>(i), *scratch);
    });
  }
} // namespace dealvem::internal

#endif
