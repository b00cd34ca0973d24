#ifndef dealvem_numerics_vector_tools_h
#define dealvem_numerics_vector_tools_h

#include <deal.II/base/function.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/numerics/vector_tools_common.h>

#include <dealvem/base/material_function.h>
#include <dealvem/base/vector_view.h>
#include <dealvem/dofs/polygonal_dof_handler.h>

/**
 * Operations on discrete functions, like deal.II's `VectorTools`. Inside a cell, values are those
 * of the projection Π⁰_p, and gradients those of the projection Π∇. All functions are collective.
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
  /// Set @p vector to the DoFs of the interpolant of @p function.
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

  /// Enter the DoF values of @p function on the faces with the given id into a map, for deal.II's
  /// `MatrixTools::apply_boundary_values()`. Existing entries for these DoFs are overwritten.
  template <int dim>
  void
  interpolate_boundary_values(const PolygonalDoFHandler<dim>                    &dof_handler,
                              dealii::types::boundary_id                         boundary_id,
                              const dealii::Function<dim>                       &function,
                              std::map<dealii::types::global_dof_index, double> &values,
                              const dealii::ComponentMask                       &mask = {});

  /// Interpolate a boundary function for each id into @p target: constraints, or a map of values.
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

  /// Set @p vector to the L2 projection of @p function onto the space with the closed
  /// @p constraints. The mass matrix is stabilised. Polynomials of the element's degree are
  /// reproduced.
  template <int dim>
  void
  project(const PolygonalDoFHandler<dim>          &dof_handler,
          const dealii::AffineConstraints<double> &constraints,
          const dealii::Function<dim>             &function,
          const VectorView                        &vector);

  /// Set @p vector to the load (f, Π⁰v) of the function f = @p rhs. As in deal.II, the
  /// inhomogeneities of the @p constraints are ignored.
  template <int dim>
  void
  create_right_hand_side(
    const PolygonalDoFHandler<dim>          &dof_handler,
    const dealii::Function<dim>             &rhs,
    const VectorView                        &vector,
    const dealii::AffineConstraints<double> &constraints = dealii::AffineConstraints<double>());

  /// Set @p vector to the integrals of @p rhs times the shape functions over the boundary faces
  /// with one of the @p ids. An empty set means the whole boundary.
  template <int dim>
  void
  create_boundary_right_hand_side(const PolygonalDoFHandler<dim>             &dof_handler,
                                  const dealii::Function<dim>                &rhs,
                                  const VectorView                           &vector,
                                  const std::set<dealii::types::boundary_id> &ids = {});

  /// Set @p cell_errors to the @p norm of @p exact minus @p solution on each locally owned cell,
  /// and to zero on ghost cells. For `L2_norm`, `H1_seminorm` and `H1_norm`, the quadrature is
  /// refined adaptively, for instance at a singular corner. `L1_norm`, `Linfty_norm` and
  /// `W1infty_seminorm` use the points of one Gauss rule.
  template <int dim, typename Number>
  void
  integrate_difference(const PolygonalDoFHandler<dim> &dof_handler,
                       const ConstVectorView          &solution,
                       const dealii::Function<dim>    &exact,
                       dealii::Vector<Number>         &cell_errors,
                       dealii::VectorTools::NormType   norm,
                       const dealii::ComponentMask    &mask = {});

  /// Set @p cell_errors to the weighted @p norm of @p exact minus @p solution on each cell. The
  /// @p weight has one component or as many as the element, as a `ComponentSelectFunction` has.
  template <int dim, typename Number>
  void
  integrate_difference(const PolygonalDoFHandler<dim> &dof_handler,
                       const ConstVectorView          &solution,
                       const dealii::Function<dim>    &exact,
                       dealii::Vector<Number>         &cell_errors,
                       dealii::VectorTools::NormType   norm,
                       internal::FunctionPointer<dim>  weight);

  /// Return the @p norm over the whole mesh from the @p cell_errors of integrate_difference(). For
  /// the default norm this is the square root of the sum of squares over all ranks.
  template <int dim, typename Number = double>
  double
  compute_global_error(const PolygonalTriangulation<dim> &mesh,
                       const dealii::Vector<Number>      &cell_errors,
                       dealii::VectorTools::NormType      norm = dealii::VectorTools::L2_norm);

  /// Return the @p norm of @p exact minus @p solution over the whole mesh.
  template <int dim>
  double
  compute_error(const PolygonalDoFHandler<dim> &dof_handler,
                const ConstVectorView          &solution,
                const dealii::Function<dim>    &exact,
                dealii::VectorTools::NormType   norm,
                const dealii::ComponentMask    &mask = {});

  /// Return one @p component of @p solution at each of the @p points, which must be the same on all
  /// ranks and must lie in the mesh.
  template <int dim>
  std::vector<double>
  point_values(const PolygonalDoFHandler<dim>        &dof_handler,
               const ConstVectorView                 &solution,
               const std::vector<dealii::Point<dim>> &points,
               unsigned int                           component = 0);

  /// Return one @p component of @p solution at a @p point. On a face, each cell gives the value
  /// that VEMFaceValues has there.
  template <int dim>
  double
  point_value(const PolygonalDoFHandler<dim> &dof_handler,
              const ConstVectorView          &solution,
              const dealii::Point<dim>       &point,
              const unsigned int              component = 0)
  {
    return point_values(dof_handler, solution, std::vector{point}, component)[0];
  }

  /// Set @p values to all components of @p solution at a @p point, the same point on all ranks.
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

  /// Return the gradient of one @p component of @p solution at each of the @p points. On a face it
  /// is the mean over the cells that meet there.
  template <int dim>
  std::vector<dealii::Tensor<1, dim>>
  point_gradients(const PolygonalDoFHandler<dim>        &dof_handler,
                  const ConstVectorView                 &solution,
                  const std::vector<dealii::Point<dim>> &points,
                  unsigned int                           component = 0);

  /// Return the gradient of one @p component of @p solution at a @p point: see point_gradients().
  template <int dim>
  dealii::Tensor<1, dim>
  point_gradient(const PolygonalDoFHandler<dim> &dof_handler,
                 const ConstVectorView          &solution,
                 const dealii::Point<dim>       &point,
                 const unsigned int              component = 0)
  {
    return point_gradients(dof_handler, solution, std::vector{point}, component)[0];
  }

  /// Set @p gradients to the gradients of all components of @p solution at a @p point.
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

  /// Return the mean of one @p component of @p solution over the domain.
  template <int dim>
  double
  compute_mean_value(const PolygonalDoFHandler<dim> &dof_handler,
                     const ConstVectorView          &solution,
                     unsigned int                    component = 0);

  /// Add a @p constant to one @p component of @p solution. Do not use `vector.add(constant)`: the
  /// DoFs of a constant function are not all equal.
  template <int dim>
  void
  add_constant(const PolygonalDoFHandler<dim> &dof_handler,
               const VectorView               &solution,
               double                          constant,
               unsigned int                    component = 0);
} // namespace dealvem::VEMVectorTools

#endif
