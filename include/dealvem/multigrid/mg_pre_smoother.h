#ifndef dealvem_multigrid_mg_pre_smoother_h
#define dealvem_multigrid_mg_pre_smoother_h

#include <deal.II/multigrid/multigrid.h>

#include <dealvem/base/compatibility.h>
#include <dealvem/base/exceptions.h>

namespace dealvem
{
  /**
   * A wrapper for the pre-smoother that makes the W- and F-cycles of deal.II's `Multigrid` work. In
   * deal.II 9.4, the second visit to a level calls the pre-smoother's `apply()`, which discards the
   * first visit's result and so leaves a V-cycle. This wrapper starts from zero only right after a
   * restriction, which is also correct for versions that call `smooth()` there.
   * @code
   * MGPreSmoother<VectorType> pre_smoother(smoother);
   * Multigrid<VectorType>     mg(matrix, coarse, transfer, pre_smoother, smoother);
   * mg.set_cycle(Multigrid<VectorType>::w_cycle);
   * pre_smoother.connect(mg);
   * @endcode
   *
   * @see MGTransferVEM
   * @ingroup solvers
   */
  template <typename VectorType>
  class MGPreSmoother : public dealii::MGSmootherBase<VectorType>
  {
  public:
    /// Wrap @p smoother, which must outlive this object.
    explicit MGPreSmoother(const dealii::MGSmootherBase<VectorType> &smoother)
      : smoother(&smoother)
    {}

    /// Connect to the @p multigrid that uses this pre-smoother. Call this before the first cycle.
    void
    connect(dealii::Multigrid<VectorType> &multigrid)
    {
      cycle    = &multigrid;
      listener = multigrid.connect_restriction(
        [this](const bool starting, unsigned int) { has_new_defect = !starting; });
      coarse_listener =
        multigrid.connect_coarse_solve([this](bool, unsigned int) { has_new_defect = false; });
    }

    /// Does nothing: the wrapped smoother belongs to the caller.
    void
    clear() override
    {}

    /// Smooth from zero on a level's first visit, and from @p u on a later one.
    void
    apply(const unsigned int level, VectorType &u, const VectorType &rhs) const override
    {
      AssertThrow(cycle != nullptr,
                  ExcVEM("Call connect() on the MGPreSmoother before the first cycle."));
      if (std::exchange(has_new_defect, false) || level == cycle->get_maxlevel())
        smoother->apply(level, u, rhs);
      else
        smoother->smooth(level, u, rhs);
    }

    /// Smooth with @p u as the initial guess.
    void
    smooth(const unsigned int level, VectorType &u, const VectorType &rhs) const override
    {
      smoother->smooth(level, u, rhs);
    }

  private:
    internal::Observer<const dealii::MGSmootherBase<VectorType>> smoother;
    const dealii::Multigrid<VectorType>                         *cycle = nullptr;
    boost::signals2::scoped_connection                           listener, coarse_listener;
    mutable bool                                                 has_new_defect = false;
  };
} // namespace dealvem

#endif
