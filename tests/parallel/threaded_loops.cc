// Loops of many chunks run on several threads, keep their scratch data, and pass on exceptions.

#include <deal.II/base/multithread_info.h>

#include <set>

#include "parallel/parallel_loop.h"
#include "tests.h"

namespace vem = dealvem::internal;

void
run(const std::size_t n, const std::function<void(std::size_t)> &job)
{
  vem::parallel_loop(n, 0, [&](const unsigned int i, int) { job(i); });
}

void
the_library_loop()
{
  MultithreadInfo::set_thread_limit(2);
  std::mt19937 random(7);
  for (unsigned int trial = 0; trial < 200; ++trial)
    {
      std::vector<int> visits(1 + random() % 3000);
      run(visits.size(), [&](const std::size_t i) { ++visits[i]; });
      check(visits == std::vector(visits.size(), 1), "each index is visited once");
      const std::size_t bad = random() % visits.size();
      (trial < 3 ? show_refusal : check_refused)(
        [&] {
          run(visits.size(), [&](const std::size_t i) { vem::require(i != bad, "job ", i, '.'); });
        },
        concat("job ", bad, '.'));
    }

  // The jobs wait for each other, so a serial loop shows.
  const unsigned int n_expected =
    std::min({2U, MultithreadInfo::n_cores(), MultithreadInfo::n_threads()});
  std::mutex                mutex;
  std::set<std::thread::id> threads;
  const auto                deadline = std::chrono::steady_clock::now() + std::chrono::seconds(60);
  run(1000, [&](std::size_t) {
    for (bool is_alone = true; is_alone && std::chrono::steady_clock::now() < deadline;
         std::this_thread::yield())
      {
        const std::lock_guard lock(mutex);
        threads.insert(std::this_thread::get_id());
        is_alone = threads.size() < n_expected;
      }
  });
  check(threads.size() == n_expected || threads.size() == 2, "two threads take part");

  // deal.II's vectors run loops of their own, during which a thread must not start another job.
  run(200, [&](const std::size_t i) {
    thread_local std::size_t scratch = 0;
    scratch                          = i;
    Vector<double> large(100000);
    large.add(1.);
    std::atomic<int> inner = 0;
    run(100, [&](std::size_t) { ++inner; });
    check(scratch == i && inner == 100 && large.l1_norm() == 100000,
          "the scratch data are a job's own");
  });
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, the_library_loop);
}
