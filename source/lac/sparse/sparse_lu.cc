#include <umfpack.h>

#include "base/errors.h"
#include "lac/sparse/local_factor.h"

namespace dealvem::internal
{
  namespace
  {
    /// UMFPACK reads columns, so it factorises the transpose.
    class LUFactor : public LocalFactor
    {
    public:
      explicit LUFactor(const unsigned int dim)
      {
        umfpack_dl_defaults(control.data());
        // Refinement would cost a multiple, and make the solve depend on its right-hand side.
        control[UMFPACK_IRSTEP]   = 0;
        control[UMFPACK_ORDERING] = dim == 2 ? UMFPACK_ORDERING_AMD : UMFPACK_ORDERING_CHOLMOD;
      }

      ~LUFactor() override
      {
        umfpack_dl_free_symbolic(&symbolic);
        umfpack_dl_free_numeric(&numeric);
      }

      bool
      factorize(const Rows &rows, const double max_entries)
      {
        const std::vector<SuiteSparse_long> starts(rows.starts.begin(), rows.starts.end());
        std::array<double, UMFPACK_INFO>    info = {};
        rhs.resize(rows.n_rows());
        check(umfpack_dl_symbolic(rows.n_rows(),
                                  rows.n_rows(),
                                  starts.data(),
                                  rows.columns.data(),
                                  rows.values.data(),
                                  &symbolic,
                                  control.data(),
                                  info.data()));
        if (std::max(info[UMFPACK_SYMMETRIC_LUNZ], 1. * rows.values.size()) > 2 * max_entries)
          return false;
        check(umfpack_dl_numeric(starts.data(),
                                 rows.columns.data(),
                                 rows.values.data(),
                                 symbolic,
                                 &numeric,
                                 control.data(),
                                 nullptr));
        umfpack_dl_free_symbolic(&symbolic);
        return true;
      }

      void
      solve(double *values, const Orientation orientation) override
      {
        std::copy_n(values, rhs.size(), rhs.begin());
        check(umfpack_dl_solve(orientation == Orientation::plain ? UMFPACK_At : UMFPACK_A,
                               nullptr,
                               nullptr,
                               nullptr,
                               values,
                               rhs.data(),
                               numeric,
                               control.data(),
                               nullptr));
      }

    private:
      void
      check(const SuiteSparse_long status) const
      {
        require(status == UMFPACK_OK,
                "UMFPACK cannot factorise the matrix of ",
                rhs.size(),
                " unknowns, which is ",
                status == UMFPACK_WARNING_singular_matrix ? "singular" :
                status == UMFPACK_ERROR_out_of_memory     ? "too large for the memory" :
                                                            "invalid",
                " (status ",
                status,
                ").");
      }

      std::array<double, UMFPACK_CONTROL> control  = {};
      void                               *symbolic = nullptr, *numeric = nullptr;
      std::vector<double>                 rhs;
    };
  } // namespace

  std::unique_ptr<LocalFactor>
  lu_factor(const LocalFactor::Rows &rows, const unsigned int dim, const double max_entries)
  {
    auto factor = std::make_unique<LUFactor>(dim);
    return factor->factorize(rows, max_entries) ? std::move(factor) : nullptr;
  }
} // namespace dealvem::internal
