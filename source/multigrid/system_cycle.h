#ifndef dealvem_multigrid_system_cycle_h
#define dealvem_multigrid_system_cycle_h

#include <deque>

#include "multigrid/field_cycle.h"
#include "multigrid/long_wave_schur.h"

namespace dealvem::internal
{
  /// For a condensed system [A G; B C]: p = S⁻¹ r_p with S ≈ C - B A⁻¹ G from a diagonal and a
  /// LongWaveSchur, and then a cycle for each continuous field on r_u - G p. With no pressures it
  /// is block Jacobi.
  class SystemCycle : public SkeletonCycle
  {
  public:
    /// Throws if a constraint ties two fields together. Collective.
    SystemCycle(const SkeletonSystem        &system,
                const std::vector<WideLine> &wide,
                const PMGOptions            &options);

    void
    update() override;

    SolverPlan
    get_plan() const override;

    DistributedVector &
    input() override
    {
      return residual;
    }

    DistributedVector &
    cycle(Orientation orientation) override;

    /// Null without pressures.
    const PressureCoupling *
    pressure_coupling() const
    {
      return coupling ? &*coupling : nullptr;
    }

  private:
    /// Put B A⁻¹ G @p pressure into #work, with a cycle for the inverse.
    void
    apply_schur(const std::vector<double> &pressure);

    void
    set_up_long_waves();

    /// B A⁻¹ G over B D⁻¹ G, for a rough pressure.
    double
    measure_schur_factor();

    /// Set the pressures of #result from those of @p r, which is spoiled.
    void
    solve_pressures(double *r, Orientation orientation);

    const SkeletonSystem           &system;
    const std::vector<WideLine>    &wide;
    std::deque<FieldCycle>          cycles;
    std::optional<PressureCoupling> coupling;
    std::optional<LongWaveSchur>    long_waves;
    std::vector<double>             inverse_schur;
    /// For an enclosed body that is slightly compressible: 1 / (1ᵀ C 1), the inverse on the
    /// constant pressure.
    double            inverse_on_constant = 0;
    DistributedVector residual, work, result;
  };
} // namespace dealvem::internal

#endif
