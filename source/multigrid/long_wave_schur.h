#ifndef dealvem_multigrid_long_wave_schur_h
#define dealvem_multigrid_long_wave_schur_h

#include "lac/pressure_coupling.h"
#include "multigrid/amg/smoothed_aggregation.h"

namespace dealvem::internal
{
  /**
   * What a diagonal misses of the inverse of the pressure's Schur complement S. For a wave k, that
   * inverse is μ + (α + i w · k) / k², with the convection w, and an α from a time step, a drag, or
   * the walls of a long channel.
   *
   * Take a lumped mass Q, V = Q⁻¹ G and the Laplacian L = Gᵀ V. Then α gives β L⁻¹, with a measured
   * β. The convection gives the least-squares commutator L⁻¹ Vᵀ N V L⁻¹, with the skew part N of A.
   *
   * All is collective. Arrays are over the owned DoFs of the skeleton.
   */
  class LongWaveSchur
  {
  public:
    LongWaveSchur(const SkeletonSystem   &system,
                  const PressureCoupling &coupling,
                  bool                    has_convection);

    /// A random sum of the longest waves.
    std::vector<double>
    smooth_pressure();

    /// Fit β to a @p pressure and its @p product with S, beside the diagonal that gave the @p
    /// estimate of it. False if this class would add little.
    bool
    calibrate(const double *pressure, const double *product, const double *estimate);

    /// Add both terms to the pressures of @p x.
    void
    vmult_add(double *x, const double *residual, Orientation orientation);

  private:
    /// #potential = L⁻¹ #source.
    void
    solve_laplacian();

    const SkeletonSystem &system;
    bool                  has_convection, is_enclosed;
    double                beta = 0;
    /// For each pressure: its index on the skeleton, its cell's measure, and its row of Gᵀ over
    /// that of B.
    std::vector<unsigned int> indices;
    std::vector<double>       measures, row_factors;
    /// V and Vᵀ.
    DistributedMatrix                  to_velocity, from_velocity;
    std::optional<SmoothedAggregation> laplacian;
    DistributedVector                  source, potential, velocity, force;
  };
} // namespace dealvem::internal

#endif
