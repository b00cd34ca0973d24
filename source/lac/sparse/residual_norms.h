#ifndef dealvem_lac_sparse_residual_norms_h
#define dealvem_lac_sparse_residual_norms_h

#include <deal.II/base/mpi.h>

#include <array>
#include <vector>

namespace dealvem::internal
{
  /**
   * Measures a residual r against the right-hand side b in two norms: as the rows are, and with
   * each row divided by its diagonal entry. A few large rows, as of a penalty or a thin cell,
   * dominate the first. The second is blind to the level of a stiff inclusion. Neither has a unit.
   */
  class ResidualNorms
  {
  public:
    /// Both hold the owned entries. A zero on the @p diagonal leaves a row out of the second norm.
    ResidualNorms(MPI_Comm comm, std::vector<double> diagonal, const double *rhs);

    struct Residual
    {
      /// The one that counts.
      double
      larger() const
      {
        return plain > scaled ? plain : scaled;
      }

      double plain = 0, scaled = 0;
      /// What the rounding of the solution's entries alone leaves of the scaled one.
      double scaled_floor = 0;
    };

    Residual
    measure(const double *residual, const double *solution) const;

    /// Add 4ε |D| times the @p size of a solution: by so much the rounding of the matrix may move
    /// each row's sum.
    void
    add_matrix_rounding(double size, double *rows) const;

    /// 4ε xᵀ|D|x: by so much it may move the energy of the @p solution x.
    double
    energy_rounding(const double *solution) const;

    /// If the plain relative residual is below this fraction of a tolerance, the scaled one is
    /// below the tolerance.
    double
    safe_fraction() const
    {
      return rhs_norms[1] / (rhs_norms[0] * largest_weight);
    }

  private:
    /// ‖r‖, ‖D⁻¹ r‖ and ‖x‖, in units that keep the squares in range.
    std::array<double, 3>
    norms(const double *residual, const double *solution) const;

    MPI_Comm comm;
    /// The inverse diagonal over its least entry, which is 1 / #diagonal_unit.
    std::vector<double>   weights;
    double                rhs_unit = 1, diagonal_unit = 1, largest_weight = 1;
    std::array<double, 3> rhs_norms = {};
  };
} // namespace dealvem::internal

#endif
