#include <parpack.hpp>

#include "base/hash.h"
#include "kernels/dense_matrix.h"
#include "numerics/analyses/arpack.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    using EigenPairs = std::vector<std::pair<double, DistributedVector>>;

    /// PARPACK's tolerance is relative, which an eigenvalue 0 would never meet. So it gets T plus
    /// this.
    constexpr double spectrum_offset = 1e-4;

    /// Lanczos's method in PARPACK, for T without the pairs that are known.
    class DeflatedLanczos
    {
    public:
      explicit DeflatedLanczos(const EigenOperator &problem)
        : problem(problem)
        , x(problem.partitioner)
        , y(problem.partitioner)
        , n_own(x.locally_owned_size())
      {}

      /// Those of the @p n largest pairs whose eigenvalues are not zero.
      EigenPairs
      run(const int n, const double tolerance, const DistributedVector &start)
      {
        const int n_vectors = n + std::max(n, 11), n_work = n_vectors * (n_vectors + 8);
        size = static_cast<int>(n_own) + n_vectors + 1;
        std::vector<double> residual(size), basis(std::size_t(size) * n_vectors),
          vectors(std::size_t(3) * size), work(n_work), values(n);
        std::copy(start.begin(), start.end(), residual.begin());
        constexpr int exact_shifts = 1, max_restarts = 500, shift_invert_mode = 3, has_start = 1;
        std::array<int, 11> settings =
                              {{exact_shifts, 0, max_restarts, 1, 0, 0, shift_invert_mode}},
                            places = {};
        const MPI_Fint comm        = MPI_Comm_c2f(x.get_mpi_communicator());
        int            request = 0, status = has_start;
        while (true)
          {
            arpack::saupd(comm,
                          request,
                          arpack::bmat::generalized,
                          size,
                          arpack::which::largest_algebraic,
                          n,
                          tolerance,
                          residual.data(),
                          n_vectors,
                          basis.data(),
                          size,
                          settings.data(),
                          places.data(),
                          vectors.data(),
                          work.data(),
                          n_work,
                          status);
            if (request == 99)
              break;
            const double *source = &vectors[places[0] - 1];
            double       *target = &vectors[places[1] - 1];
            if (request == 2)
              apply_mass(source, target);
            else
              apply(source, request == 1 ? &vectors[places[2] - 1] : nullptr, target);
          }
        require(
          status == 0, "The eigensolver has not converged: PARPACK's status is ", status, '.');
        std::vector<int> unused(n_vectors);
        arpack::seupd(comm,
                      true,
                      arpack::howmny::ritz_vectors,
                      unused.data(),
                      values.data(),
                      basis.data(),
                      size,
                      0.,
                      arpack::bmat::generalized,
                      size,
                      arpack::which::largest_algebraic,
                      n,
                      tolerance,
                      residual.data(),
                      n_vectors,
                      basis.data(),
                      size,
                      settings.data(),
                      places.data(),
                      vectors.data(),
                      work.data(),
                      n_work,
                      status);
        require(status == 0, "The eigensolver has failed: PARPACK's status is ", status, '.');

        EigenPairs pairs;
        for (int k = 0; k < n; ++k)
          if (const double value = 1 / values[k] - spectrum_offset; value > 1e-7 * spectrum_offset)
            std::copy_n(
              &basis[std::size_t(k) * size], n_own, pairs.emplace_back(value, x).second.begin());
        return pairs;
      }

      void
      add(EigenPairs more)
      {
        for (auto &pair : more)
          {
            problem.mass(y, pair.second);
            known_masses.push_back(y);
            known.push_back(std::move(pair));
          }
      }

      EigenPairs known;

    private:
      void
      apply_mass(const double *source, double *target)
      {
        std::copy_n(source, n_own, x.begin());
        problem.mass(y, x);
        std::copy(source + n_own, source + size, std::copy(y.begin(), y.end(), target));
      }

      /// @p mass_times_source may be null.
      void
      apply(const double *source, const double *mass_times_source, double *target)
      {
        std::copy_n(source, n_own, x.begin());
        if (mass_times_source != nullptr)
          std::copy_n(mass_times_source, n_own, y.begin());
        else
          problem.mass(y, x);
        for (std::size_t k = 0; k < known.size(); ++k)
          y.add(-(known[k].second * y), known_masses[k]);
        problem.inverse(x, y);
        for (std::size_t k = 0; k < known.size(); ++k)
          x.add(-(known_masses[k] * x), known[k].second);
        add_multiple(x.begin(), spectrum_offset, source, n_own);
        std::copy(x.begin(), x.end(), target);
        for (int i = static_cast<int>(n_own); i < size; ++i)
          target[i] = spectrum_offset * source[i] * (size - i) / (size - n_own + 1);
      }

      const EigenOperator           &problem;
      DistributedVector              x, y;
      std::vector<DistributedVector> known_masses;
      unsigned int                   n_own;
      /// PARPACK needs more entries than it has vectors, on each rank. So it gets further ones,
      /// with eigenvalues below all others.
      int size = 0;
    };
  } // namespace

  DistributedVector
  random_vector(const std::shared_ptr<const Partitioner> &partitioner, const std::uint64_t seed)
  {
    DistributedVector vector(partitioner);
    for (unsigned int i = 0; i < vector.locally_owned_size(); ++i)
      vector.local_element(i) = 2 * random_number(seed, partitioner->local_to_global(i)) - 1;
    return vector;
  }

  // One start finds only one vector of a multiple eigenvalue, but for round-off. So new starts
  // follow, until one shows that all the rest is smaller.
  EigenPairs
  largest_eigenpairs(const EigenOperator &problem, const unsigned int n, const double tolerance)
  {
    DeflatedLanczos lanczos(problem);
    EigenPairs     &known        = lanczos.known;
    std::uint64_t   seed         = 0;
    const auto      new_start    = [&] { return random_vector(problem.partitioner, ++seed); };
    const auto      least_wanted = [&] {
      std::vector<double> values(std::max<std::size_t>(known.size(), n));
      std::transform(
        known.begin(), known.end(), values.begin(), [](const auto &pair) { return pair.first; });
      std::sort(values.rbegin(), values.rend());
      return values[n - 1];
    };
    lanczos.add(lanczos.run(static_cast<int>(n), tolerance, new_start()));
    for (int n_more = 1;; n_more = std::min(2 * n_more, static_cast<int>(n)))
      {
        constexpr double rough_tolerance = 1e-3;
        const double     least           = least_wanted();
        const EigenPairs next            = lanczos.run(1, rough_tolerance, new_start());
        if (next.empty() ||
            (next[0].first + spectrum_offset) * (1 + rough_tolerance) < least + spectrum_offset)
          break;
        DistributedVector start = new_start();
        start.sadd(1e-2 * next[0].second.l2_norm() / start.l2_norm(), next[0].second);
        EigenPairs more       = lanczos.run(n_more, tolerance, start);
        const bool has_gained = std::any_of(more.begin(), more.end(), [&](const auto &pair) {
          return pair.first > least * (1 + tolerance);
        });
        lanczos.add(std::move(more));
        if (!has_gained)
          break;
      }
    std::stable_sort(
      known.begin(), known.end(), [](const auto &a, const auto &b) { return a.first > b.first; });
    known.resize(std::min<std::size_t>(known.size(), n));
    return std::move(known);
  }
} // namespace dealvem::internal
