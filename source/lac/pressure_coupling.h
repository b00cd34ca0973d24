#ifndef dealvem_lac_pressure_coupling_h
#define dealvem_lac_pressure_coupling_h

#include "lac/native_constraints.h"
#include "lac/skeleton_system.h"

namespace dealvem::internal
{
  /**
   * The rows and columns of the cells' mean pressures in a condensed saddle point [A G; B C]. All
   * means of discontinuous fields count as pressures. Arrays are over the owned DoFs of the
   * skeleton. All is collective.
   */
  class PressureCoupling
  {
  public:
    PressureCoupling(const SkeletonSystem &system, const std::vector<WideLine> &wide);

    /// Subtract the mean from the pressures @p x, or the transpose of that from a right-hand side.
    /// Returns what each cell has lost, per measure for a right-hand side.
    double
    remove_constant(double *x, Orientation orientation) const;

    /// A size for the fluxes of a right-hand side: its sources, and what one Jacobi step would
    /// drive through all faces.
    double
    driven_flow(const double *rhs) const;

    /// A size for the same that no body force changes: the sources, and what the boundary values
    /// would carry through the faces of their cells.
    double
    imposed_flow(const SkeletonSystem &system, const double *rhs) const;

    /// B, Gᵀ and G, each of the skeleton's size.
    DistributedMatrix divergence, gradient_rows, gradient;

    struct Pressure
    {
      unsigned int index, cell;
      /// Of its cell; 0 unless it is the first discontinuous component.
      double measure;
      /// Its entries of C and of B D⁻¹ G, with the diagonal D that A had before condensation.
      double diagonal, schur;
      /// The factor for its row and column that gives them the size of their neighbors in A.
      double scale;
    };

    /// Those that are owned and free.
    std::vector<Pressure> pressures;

    double total_measure = 0;

    /// Whether any pressure pushes on the velocity.
    bool is_coupled = false;

    /// Whether no flow leaves, so that a constant pressure pushes on nothing. And whether nothing
    /// else fixes it.
    bool is_enclosed = false, is_floating = false;

  private:
    void
    extract_blocks(const SkeletonSystem &system, const std::vector<bool> &is_pressure);

    void
    examine_constant(const SkeletonSystem &system, const std::vector<WideLine> &wide);

    /// D, for the owned DoFs.
    std::vector<double> original_diagonal;
  };
} // namespace dealvem::internal

#endif
