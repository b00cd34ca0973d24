#include <deal.II/base/multithread_info.h>

#include <cholmod.h>
#include <dlfcn.h>

#include "base/errors.h"
#include "lac/sparse/indefinite_matrix.h"
#include "lac/sparse/local_factor.h"

namespace dealvem::internal
{
  void
  check_cholmod_status(const int status, const std::size_t n_unknowns)
  {
    require(status != CHOLMOD_NOT_POSDEF,
            IndefiniteMatrix::start,
            ". Check the boundary conditions. ",
            IndefiniteMatrix::advice);
    require(status != CHOLMOD_OUT_OF_MEMORY,
            "There is not enough memory for the sparse Cholesky factor of ",
            n_unknowns,
            " unknowns.");
    require(status >= CHOLMOD_OK,
            "CHOLMOD cannot factorise or solve for ",
            n_unknowns,
            " unknowns: ",
            status == CHOLMOD_TOO_LARGE     ? "the factor is too large for its integers" :
            status == CHOLMOD_NOT_INSTALLED ? "it was built without a method that is needed" :
            status == CHOLMOD_INVALID       ? "it finds its input invalid" :
                                              "it reports an error",
            " (status ",
            status,
            ").");
  }

  namespace
  {
    /// CHOLMOD asks OpenMP for four threads, whatever the limit. With fewer, this keeps its loops
    /// serial for a while. It may have been built without OpenMP.
    class OpenMPLimit
    {
    public:
      OpenMPLimit()
      {
        if (get != nullptr && set != nullptr && dealii::MultithreadInfo::n_threads() < 4)
          {
            levels = get();
            set(0);
          }
      }

      OpenMPLimit(const OpenMPLimit &) = delete;

      ~OpenMPLimit()
      {
        if (levels)
          set(*levels);
      }

    private:
      int (*get)() = reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, "omp_get_max_active_levels"));
      void (*set)(int) = reinterpret_cast<void (*)(int)>(dlsym(RTLD_DEFAULT,
                                                               "omp_set_max_active_levels"));
      std::optional<int> levels;
    };

    class CholeskyFactor : public LocalFactor
    {
    public:
      explicit CholeskyFactor(const unsigned int dim)
      {
        cholmod_l_start(&common);
        common.print    = 0;
        common.final_ll = 1;
        // In two dimensions, METIS takes longer to order than it saves in factorising.
        common.nmethods           = dim == 2 ? 1 : 2;
        common.method[0].ordering = CHOLMOD_AMD;
        common.method[1].ordering = CHOLMOD_METIS;
      }

      ~CholeskyFactor() override
      {
        for (cholmod_dense **dense : {&rhs, &solution, &work_1, &work_2})
          cholmod_l_free_dense(dense, &common);
        cholmod_l_free_factor(&lower, &common);
        cholmod_l_finish(&common);
      }

      bool
      factorize(Rows &rows, const double max_entries)
      {
        cholmod_sparse    upper = analyze(rows);
        const std::size_t n     = upper.nrow;

        if (lower != nullptr && common.lnz > max_entries)
          return false;
        if (const OpenMPLimit limit; lower != nullptr)
          cholmod_l_factorize(&upper, lower, &common);
        check_cholmod_status(common.status, n);
        rhs = cholmod_l_zeros(n, 1, CHOLMOD_REAL, &common);
        check_cholmod_status(common.status, n);
        return true;
      }

      void
      solve(double *values, Orientation /*orientation*/) override
      {
        std::copy_n(values, rhs->nrow, static_cast<double *>(rhs->x));
        if (cholmod_l_solve2(
              CHOLMOD_A, lower, rhs, nullptr, &solution, nullptr, &work_1, &work_2, &common) == 0)
          check_cholmod_status(common.status < CHOLMOD_OK ? common.status : CHOLMOD_INVALID,
                               rhs->nrow);
        std::copy_n(static_cast<const double *>(solution->x), rhs->nrow, values);
      }

      FactorSize
      predict(Rows &rows)
      {
        common.supernodal = CHOLMOD_SIMPLICIAL;
        analyze(rows);
        check_cholmod_status(common.status, rows.n_rows());
        return {common.lnz, common.fl};
      }

    private:
      cholmod_sparse
      analyze(Rows &rows)
      {
        // The rows of the lower triangle are the columns of the upper one.
        const std::size_t n = rows.n_rows();
        starts.assign(rows.starts.begin(), rows.starts.end());
        cholmod_sparse upper = {n,
                                n,
                                rows.values.size(),
                                starts.data(),
                                rows.columns.data(),
                                nullptr,
                                rows.values.data(),
                                nullptr,
                                1,
                                CHOLMOD_LONG,
                                CHOLMOD_REAL,
                                CHOLMOD_DOUBLE,
                                0,
                                1};
        lower                = cholmod_l_analyze(&upper, &common);
        return upper;
      }

      std::vector<SuiteSparse_long> starts;
      cholmod_common                common = {};
      cholmod_factor               *lower  = nullptr;
      cholmod_dense *rhs = nullptr, *solution = nullptr, *work_1 = nullptr, *work_2 = nullptr;
    };
  } // namespace

  std::unique_ptr<LocalFactor>
  cholesky_factor(LocalFactor::Rows &lower, const unsigned int dim, const double max_entries)
  {
    auto factor = std::make_unique<CholeskyFactor>(dim);
    return factor->factorize(lower, max_entries) ? std::move(factor) : nullptr;
  }

  FactorSize
  predict_cholesky_factor(LocalFactor::Rows &lower, const unsigned int dim)
  {
    return lower.n_rows() > 0 ? CholeskyFactor(dim).predict(lower) : FactorSize{0, 0};
  }
} // namespace dealvem::internal
