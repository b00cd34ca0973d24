#ifndef dealvem_numerics_vector_tools_h
#define dealvem_numerics_vector_tools_h

#include <deal.II/base/function.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/numerics/vector_tools_common.h>

#include <dealvem/base/material_function.h>
#include <dealvem/base/vector_view.h>
#include <dealvem/dofs/polygonal_dof_handler.h>

/**
 * Working with discrete functions, like deal.II's `VectorTools`. Inside a cell a function stands
 * for its projection Π⁰_p, and its gradient for ∇Π∇. All functions are collective.
 * @code
 * const double mean = VEMVectorTools::compute_mean_value(dof_handler, solution);
 * const double peak = VEMVectorTools::point_value(dof_handler, solution, Point<2>(0.5, 0.5));
 * @endcode
 *
 * @see VEMDataOut, VEMSolutionTransfer
 * @ingroup numerics
 */
namespace dealvem::VEMVectorTools
{
  /// Set @p vector to the DoFs of @p function.
  template <int dim>
  void
  interpolate(const PolygonalDoFHandler<dim> &dof_handler,
              const dealii::Function<dim>    &function,
              const VectorView               &vector);

  /// Constrain the DoFs on the faces with the given boundary or interface id to @p function, unless
  /// they are constrained already.
  template <int dim>
  void
  interpolate_boundary_values(const PolygonalDoFHandler<dim>    &dof_handler,
                              dealii::types::boundary_id         boundary_id,
                              const dealii::Function<dim>       &function,
                              dealii::AffineConstraints<double> &constraints,
                              const dealii::ComponentMask       &mask = {});

  /// Enter those values into a map, as for deal.II's `MatrixTools::apply_boundary_values()`. They
  /// replace what it has for the same DoFs.
  template <int dim>
  void
  interpolate_boundary_values(const PolygonalDoFHandler<dim>                    &dof_handler,
                              dealii::types::boundary_id                         boundary_id,
                              const dealii::Function<dim>                       &function,
                              std::map<dealii::types::global_dof_index, double> &values,
                              const dealii::ComponentMask                       &mask = {});

  /// Either of the two for several ids. @p target is the constraints or the map.
  template <int dim, typename Target>
  void
  interpolate_boundary_values(
    const PolygonalDoFHandler<dim>                                             &dof_handler,
    const std::map<dealii::types::boundary_id, internal::FunctionPointer<dim>> &functions,
    Target                                                                     &target,
    const dealii::ComponentMask                                                &mask = {})
  {
    for (const auto &[id, function] : functions)
      interpolate_boundary_values(dof_handler, id, *function, target, mask);
  }

  /// Set @p vector to the L2 projection of @p function onto the space with the closed @p
  /// constraints. The mass matrix has its stabilisation, so polynomials of the element's degree
  /// stay what they are.
  template <int dim>
  void
  project(const PolygonalDoFHandler<dim>          &dof_handler,
          const dealii::AffineConstraints<double> &constraints,
          const dealii::Function<dim>             &function,
          const VectorView                        &vector);

  /// Set @p vector to the load (f, Π⁰v) of the function @p rhs. As in deal.II, the inhomogeneities
  /// of the @p constraints play no part.
  template <int dim>
  void
  create_right_hand_side(
    const PolygonalDoFHandler<dim>          &dof_handler,
    const dealii::Function<dim>             &rhs,
    const VectorView                        &vector,
    const dealii::AffineConstraints<double> &constraints = dealii::AffineConstraints<double>());

  /// Set @p vector to the integrals of @p rhs times the shape functions over the boundary, or over
  /// its faces with one of these @p ids if there are any.
  template <int dim>
  void
  create_boundary_right_hand_side(const PolygonalDoFHandler<dim>             &dof_handler,
                                  const dealii::Function<dim>                &rhs,
                                  const VectorView                           &vector,
                                  const std::set<dealii::types::boundary_id> &ids = {});

  /**
   * The norm of @p exact minus @p solution on each owned cell, and zero on ghost cells. For the @p
   * norm `L2_norm`, `H1_seminorm` and `H1_norm`, quadrature is refined where two rules disagree, as
   * at a singular corner. `L1_norm`, `Linfty_norm` and `W1infty_seminorm` take the points of one
   * Gauss rule.
   */
  template <int dim, typename Number>
  void
  integrate_difference(const PolygonalDoFHandler<dim> &dof_handler,
                       const ConstVectorView          &solution,
                       const dealii::Function<dim>    &exact,
                       dealii::Vector<Number>         &cell_errors,
                       dealii::VectorTools::NormType   norm,
                       const dealii::ComponentMask    &mask = {});

  /// The same with a @p weight of one component or of one for each, such as a
  /// `ComponentSelectFunction`.
  template <int dim, typename Number>
  void
  integrate_difference(const PolygonalDoFHandler<dim> &dof_handler,
                       const ConstVectorView          &solution,
                       const dealii::Function<dim>    &exact,
                       dealii::Vector<Number>         &cell_errors,
                       dealii::VectorTools::NormType   norm,
                       internal::FunctionPointer<dim>  weight);

  /// That @p norm over the owned cells of all ranks. By default it is the root of the sum of
  /// squares.
  template <int dim, typename Number = double>
  double
  compute_global_error(const PolygonalTriangulation<dim> &mesh,
                       const dealii::Vector<Number>      &cell_errors,
                       dealii::VectorTools::NormType      norm = dealii::VectorTools::L2_norm);

  /// integrate_difference() and compute_global_error() in one.
  template <int dim>
  double
  compute_error(const PolygonalDoFHandler<dim> &dof_handler,
                const ConstVectorView          &solution,
                const dealii::Function<dim>    &exact,
                dealii::VectorTools::NormType   norm,
                const dealii::ComponentMask    &mask = {});

  /// One component at each of the @p points, which are the same on all ranks and must lie in the
  /// mesh.
  template <int dim>
  std::vector<double>
  point_values(const PolygonalDoFHandler<dim>        &dof_handler,
               const ConstVectorView                 &solution,
               const std::vector<dealii::Point<dim>> &points,
               unsigned int                           component = 0);

  /// point_values() for one point. On an edge the value is the exact trace.
  template <int dim>
  double
  point_value(const PolygonalDoFHandler<dim> &dof_handler,
              const ConstVectorView          &solution,
              const dealii::Point<dim>       &point,
              const unsigned int              component = 0)
  {
    return point_values(dof_handler, solution, std::vector{point}, component)[0];
  }

  /// All components at one @p point.
  template <int dim>
  void
  point_value(const PolygonalDoFHandler<dim> &dof_handler,
              const ConstVectorView          &solution,
              const dealii::Point<dim>       &point,
              dealii::Vector<double>         &values)
  {
    values.reinit(dof_handler.get_fe().n_components());
    for (unsigned int c = 0; c < values.size(); ++c)
      values[c] = point_value(dof_handler, solution, point, c);
  }

  /// The gradient of one component at each of the @p points. On a face it is the mean over the
  /// cells that meet there.
  template <int dim>
  std::vector<dealii::Tensor<1, dim>>
  point_gradients(const PolygonalDoFHandler<dim>        &dof_handler,
                  const ConstVectorView                 &solution,
                  const std::vector<dealii::Point<dim>> &points,
                  unsigned int                           component = 0);

  /// point_gradients() for one point.
  template <int dim>
  dealii::Tensor<1, dim>
  point_gradient(const PolygonalDoFHandler<dim> &dof_handler,
                 const ConstVectorView          &solution,
                 const dealii::Point<dim>       &point,
                 const unsigned int              component = 0)
  {
    return point_gradients(dof_handler, solution, std::vector{point}, component)[0];
  }

  /// The same for all components.
  template <int dim>
  void
  point_gradient(const PolygonalDoFHandler<dim>      &dof_handler,
                 const ConstVectorView               &solution,
                 const dealii::Point<dim>            &point,
                 std::vector<dealii::Tensor<1, dim>> &gradients)
  {
    gradients.resize(dof_handler.get_fe().n_components());
    for (unsigned int c = 0; c < gradients.size(); ++c)
      gradients[c] = point_gradient(dof_handler, solution, point, c);
  }

  /// The mean of one component over the domain.
  template <int dim>
  double
  compute_mean_value(const PolygonalDoFHandler<dim> &dof_handler,
                     const ConstVectorView          &solution,
                     unsigned int                    component = 0);

  /// Add a constant to one component. Its DoFs are not all equal, so `vector.add(constant)` is
  /// wrong.
  template <int dim>
  void
  add_constant(const PolygonalDoFHandler<dim> &dof_handler,
               const VectorView               &solution,
               double                          constant,
               unsigned int                    component = 0);
} // namespace dealvem::VEMVectorTools

#endif
