#ifndef dealvem_parallel_thread_pool_h
#define dealvem_parallel_thread_pool_h

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace dealvem::internal
{
  /**
   * Runs loops where deal.II has no TBB. Its Taskflow would not do: deal.II's loops on it lose
   * exceptions, and a thread that waits inside one task starts another, which would reuse the first
   * one's scratch data.
   */
  class ThreadPool
  {
  public:
    ThreadPool() = default;
    ~ThreadPool();

    /// Call @p job for all i < @p n on @p n_threads, this one among them, and pass on the exception
    /// of the lowest i. A call that finds the pool busy runs alone.
    void
    run(std::size_t n, unsigned int n_threads, const std::function<void(std::size_t)> &job);

  private:
    struct Loop
    {
      const std::function<void(std::size_t)> &job;
      std::size_t                             n;
      unsigned int                            n_helpers;
      std::atomic<std::size_t>                next          = 0;
      std::size_t                             first_failure = n;
      std::exception_ptr                      error         = nullptr;
    };

    void
    work_on(Loop &loop);
    void
    serve(unsigned int number);

    std::atomic<bool>        is_busy = false;
    std::vector<std::thread> helpers;
    /// Guards all that follows, and a loop's failure.
    std::mutex                 mutex;
    std::condition_variable    has_news, is_done;
    Loop                      *open_loop  = nullptr;
    std::atomic<std::uint64_t> n_loops    = 0;
    std::atomic<unsigned int>  n_working  = 0;
    bool                       is_closing = false;
  };
} // namespace dealvem::internal

#endif
