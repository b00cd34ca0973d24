#include <chrono>
#include <memory>

#include "parallel/thread_pool.h"

namespace dealvem::internal
{
  namespace
  {
    /// A solver's loops follow each other more quickly than a sleeping thread wakes.
    template <typename Condition>
    void
    spin_briefly(const Condition &condition)
    {
      const auto end = std::chrono::steady_clock::now() + std::chrono::microseconds(100);
      while (!condition() && std::chrono::steady_clock::now() < end)
        std::this_thread::yield();
    }
  } // namespace

  ThreadPool::~ThreadPool()
  {
    {
      const std::lock_guard lock(mutex);
      is_closing = true;
    }
    has_news.notify_all();
    for (std::thread &helper : helpers)
      helper.join();
  }

  void
  ThreadPool::run(const std::size_t                       n,
                  const unsigned int                      n_threads,
                  const std::function<void(std::size_t)> &job)
  {
    if (is_busy.exchange(true))
      {
        for (std::size_t i = 0; i < n; ++i)
          job(i);
        return;
      }
    const std::unique_ptr<std::atomic<bool>, void (*)(std::atomic<bool> *)> release(
      &is_busy, [](std::atomic<bool> *flag) { *flag = false; });
    while (helpers.size() + 1 < n_threads)
      helpers.emplace_back(&ThreadPool::serve, this, helpers.size());

    Loop             loop = {job, n, n_threads - 1};
    std::unique_lock lock(mutex);
    open_loop = &loop;
    ++n_loops;
    lock.unlock();
    has_news.notify_all();
    work_on(loop);

    spin_briefly([&] { return n_working == 0; });
    lock.lock();
    open_loop = nullptr;
    is_done.wait(lock, [&] { return n_working == 0; });
    if (loop.error)
      std::rethrow_exception(loop.error);
  }

  void
  ThreadPool::work_on(Loop &loop)
  {
    for (std::size_t i = loop.next++; i < loop.n; i = loop.next++)
      try
        {
          loop.job(i);
        }
      catch (...)
        {
          // All lower jobs have begun, so the lowest failure is found whatever the timing.
          loop.next = loop.n;
          const std::lock_guard lock(mutex);
          if (i < loop.first_failure)
            {
              loop.first_failure = i;
              loop.error         = std::current_exception();
            }
        }
  }

  void
  ThreadPool::serve(const unsigned int number)
  {
    for (std::uint64_t n_seen = 0;;)
      {
        spin_briefly([&] { return n_loops != n_seen; });
        std::unique_lock lock(mutex);
        has_news.wait(lock, [&] { return is_closing || n_loops != n_seen; });
        if (is_closing)
          return;
        n_seen = n_loops;
        if (Loop *loop = open_loop; loop != nullptr && number < loop->n_helpers)
          {
            ++n_working;
            lock.unlock();
            work_on(*loop);
            lock.lock();
            --n_working;
            is_done.notify_one();
          }
      }
  }
} // namespace dealvem::internal
