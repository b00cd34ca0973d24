#ifndef dealvem_numerics_solve_solvability_h
#define dealvem_numerics_solve_solvability_h

#include "numerics/solve/source_balance.h"

namespace dealvem::internal
{
  /// What fixes the constant in a solution.
  enum class Anchor
  {
    firm,
    /// A reaction or Robin term so small that it drowns in the round-off of the diffusion.
    weak,
    none
  };

  struct Solvability
  {
    Anchor anchor = Anchor::firm;
    /// Unless the anchor is firm: the sources, ∫ c + ∮ a, and whether the matrix is symmetric.
    SourceBalance sources;
    double        absorption   = 0;
    bool          is_symmetric = true;
    /// With no anchor: the constant to add to f that makes the discrete data compatible.
    double                   load_shift = 0;
    std::vector<std::string> warnings;
  };

  /**
   * Looks at the coefficients at the very points at which they are assembled. Throws if the data of
   * a pure Neumann problem are incompatible, or if a part of a disconnected mesh floats. A user's
   * constraints count as a firm anchor, and several components are left to FreeMotions. Collective.
   */
  template <int dim>
  Solvability
  examine_solvability(const PolygonalDoFHandler<dim> &dof_handler, const CheckedForm<dim> &form);

  /// Whether a reaction or a Robin coefficient is negative at any of those points. Collective.
  template <int dim>
  bool
  may_be_indefinite(const PolygonalDoFHandler<dim> &dof_handler, const CheckedForm<dim> &form);

  /// Roughly ∫ c u² + ∮ a u² over where c and a are negative, as a positive number. Collective.
  template <int dim>
  double
  negative_energy(const PolygonalDoFHandler<dim> &dof_handler,
                  const CheckedForm<dim>         &form,
                  const ConstVectorView          &u);
} // namespace dealvem::internal

#endif
