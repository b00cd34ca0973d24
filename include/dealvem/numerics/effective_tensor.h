#ifndef dealvem_numerics_effective_tensor_h
#define dealvem_numerics_effective_tensor_h

#include <dealvem/numerics/solve.h>

namespace dealvem
{
  namespace internal
  {
    template <int dim>
    VEMSolverReport
    homogenize_form(const PolygonalDoFHandler<dim> &dof_handler,
                    const VEMForm<dim>             &form,
                    dealii::FullMatrix<double>     &tensor,
                    const std::vector<VectorView>  &solutions,
                    const VEMSolverOptions         &options,
                    std::optional<double>           given_volume);
  }

  /**
   * Compute the effective @p tensor of a periodic box. The @p form has a diffusion or an
   * elasticity, periodic sides, and no other condition. The box's @p volume includes its pores.
   * Leave it out if periodic sides in all directions give it.
   * @code
   * const PeriodicBox<3> box = PolygonalGridTools::make_box_periodic(mesh);
   * for (const PeriodicBoundaries &pair : box.pairs)
   *   form.add_periodicity(pair);
   * dof_handler.distribute_dofs(fe);
   * compute_effective_tensor(dof_handler, form, tensor, box.volume());
   * @endcode
   * For a scalar, it takes the mean gradient to the mean of k ∇u. For a vector, it takes the mean
   * strain to the mean stress in Voigt's notation: the order is xx, yy, xy in 2D and xx, yy, zz,
   * yz, xz, xy in 3D, and shear strains are doubled. Check the report's status, as for solve().
   * Collective.
   *
   * @ingroup equations
   */
  template <int dim>
  VEMSolverReport
  compute_effective_tensor(const PolygonalDoFHandler<dim>    &dof_handler,
                           const internal::FormArgument<dim> &form,
                           dealii::FullMatrix<double>        &tensor,
                           std::optional<double>              volume  = {},
                           const VEMSolverOptions            &options = {})
  {
    return internal::homogenize_form(dof_handler, form, tensor, {}, options, volume);
  }

  /// Compute the effective @p tensor of a periodic box, and fill @p solutions with the solution for
  /// each column's unit gradient or strain. The vectors must have their number and their size
  /// already.
  template <int dim, typename VectorType>
  VEMSolverReport
  compute_effective_tensor(const PolygonalDoFHandler<dim>    &dof_handler,
                           const internal::FormArgument<dim> &form,
                           dealii::FullMatrix<double>        &tensor,
                           std::vector<VectorType>           &solutions,
                           std::optional<double>              volume  = {},
                           const VEMSolverOptions            &options = {})
  {
    return internal::homogenize_form(dof_handler,
                                     form,
                                     tensor,
                                     std::vector<VectorView>(solutions.begin(), solutions.end()),
                                     options,
                                     volume);
  }
} // namespace dealvem

#endif
