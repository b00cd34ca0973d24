#ifndef dealvem_numerics_modes_h
#define dealvem_numerics_modes_h

#include <dealvem/numerics/solve.h>

namespace dealvem
{
  namespace internal
  {
    template <int dim>
    VEMSolverReport
    compute_form_modes(const PolygonalDoFHandler<dim> &dof_handler,
                       const VEMForm<dim>             &form,
                       std::vector<double>            &eigenvalues,
                       const std::vector<VectorView>  &modes,
                       const VEMSolverOptions         &options);
  }

  /**
   * Compute the lowest eigenvalues of a symmetric @p form, one for each vector in @p modes. The
   * terms of VEMForm::add_mass() are the mass matrix M, and all others the matrix K of K u = λ M u.
   * Loads are ignored, and all Dirichlet values count as zero.
   * @code
   * form.add_solid(2.1e11, 0.3);
   * form.add_mass(7850., FEValuesExtractors::Vector(0));
   * std::vector<Vector<double>> modes(6, Vector<double>(dof_handler.n_dofs()));
   * compute_modes(dof_handler, form, eigenvalues, modes);   // the frequencies are √λ / 2π
   * @endcode
   * The @p eigenvalues ascend, and a multiple one is repeated. Each free rigid motion has the
   * eigenvalue 0. The modes are orthonormal in M. Check the report's status, as for solve(). Its
   * counts and times are the sums over all linear solves. Collective.
   *
   * @ingroup equations
   */
  template <int dim, typename VectorType>
  VEMSolverReport
  compute_modes(const PolygonalDoFHandler<dim>    &dof_handler,
                const internal::FormArgument<dim> &form,
                std::vector<double>               &eigenvalues,
                std::vector<VectorType>           &modes,
                const VEMSolverOptions            &options = {})
  {
    return internal::compute_form_modes(
      dof_handler, form, eigenvalues, std::vector<VectorView>(modes.begin(), modes.end()), options);
  }
} // namespace dealvem

#endif
