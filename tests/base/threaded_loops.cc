// Loops of many chunks run on several threads, keep their scratch data, and pass on exceptions.

#include <deal.II/base/multithread_info.h>

#include <set>

#include "parallel/parallel_loop.h"
#include "parallel/thread_pool.h"
#include "tests.h"

namespace vem = dealvem::internal;
using Runner  = std::function<void(std::size_t, const std::function<void(std::size_t)> &)>;

void
check_runner(const Runner &run)
{
  std::mt19937 random(7);
  for (unsigned int trial = 0; trial < 200; ++trial)
    {
      std::vector<int> visits(1 + random() % 3000);
      run(visits.size(), [&](const std::size_t i) { ++visits[i]; });
      check(visits == std::vector(visits.size(), 1), "each index is visited once");
      const std::size_t bad = random() % visits.size();
      check_refused(
        [&] {
          run(visits.size(), [&](const std::size_t i) { vem::require(i != bad, "job ", i, '.'); });
        },
        concat("job ", bad, '.'));
    }

  // The jobs wait for each other, so a serial loop shows.
  std::mutex                mutex;
  std::set<std::thread::id> threads;
  const auto                deadline = std::chrono::steady_clock::now() + std::chrono::seconds(60);
  run(1000, [&](std::size_t) {
    for (bool is_alone = true; is_alone && std::chrono::steady_clock::now() < deadline;
         std::this_thread::yield())
      {
        const std::lock_guard lock(mutex);
        threads.insert(std::this_thread::get_id());
        is_alone = threads.size() < std::min(2U, MultithreadInfo::n_cores());
      }
  });
  check(threads.size() == std::min(2U, MultithreadInfo::n_cores()) || threads.size() == 2,
        "two threads take part");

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

void
the_library_loop()
{
  MultithreadInfo::set_thread_limit(2);
  check_runner([](const std::size_t n, const std::function<void(std::size_t)> &job) {
    vem::parallel_loop(n, 0, [&](const unsigned int i, int) { job(i); });
  });
}

void
the_pool_that_serves_without_tbb()
{
  vem::ThreadPool pool;
  check_refused(
    [&] { pool.run(1000, 4, [](const std::size_t i) { vem::require(i < 500, "job ", i); }); },
    "job 500");
  check_runner(
    [&](const std::size_t n, const std::function<void(std::size_t)> &job) { pool.run(n, 2, job); });
}

void
a_failure_deep_in_a_large_mesh()
{
  Mesh mesh;
  PolygonalGridGenerator::squares(mesh, 5000);
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(1));
  Vector<double>                   u(dofs.n_dofs());
  const Functions::ZeroFunction<2> zero;
  const ScalarFunction             root([](const Point<2> &x) {
    return std::sqrt(x.distance({0.6, 0.3}) - 0.02);
  });
  check_refused([&] { VEMVectorTools::compute_error(dofs, u, root, VectorTools::L2_norm); },
                "exact solution is NaN");
  check_refused([&] { VEMVectorTools::interpolate(dofs, root, u); }, "NaN");
  check_refused([&] { solve_diffusion(dofs, poisson(mesh, root, zero), u); },
                "right-hand side is NaN");
}

int
main(int argc, char **argv)
{
  return run_sections(argc,
                      argv,
                      {{"the library loop", the_library_loop},
                       {"the pool that serves without tbb", the_pool_that_serves_without_tbb},
                       {"a failure deep in a large mesh", a_failure_deep_in_a_large_mesh}});
}
