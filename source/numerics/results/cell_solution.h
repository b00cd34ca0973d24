#ifndef dealvem_numerics_results_cell_solution_h
#define dealvem_numerics_results_cell_solution_h

#include "numerics/cell_function.h"
#include "numerics/forms/diffusion_values.h"

namespace dealvem::internal
{
  /// Throws unless the element is a scalar, or a vector with perhaps a pressure. The @p user is
  /// named.
  template <int dim>
  void
  require_scalar_or_vector(const FE_VEM<dim> &fe, const CheckedForm<dim> &form, const char *user);

  /// How a form's flux k ∇u, or its stress, follows from the gradient and the pressure on one cell.
  /// Row c of a matrix belongs to component c.
  template <int dim>
  class FluxLaw
  {
  public:
    explicit FluxLaw(const CheckedForm<dim> &form);

    /// Take the coefficients if they are known to be constant scalars on the @p cell, and return
    /// whether they are. They then serve for any point.
    bool
    reinit_constant(const MeshCell<dim> &cell);

    void
    reinit(const MeshCell<dim> &cell, const Points<dim> &points);

    Matrix<dim>
    flux(unsigned int q, const Matrix<dim> &gradient, double pressure) const;

    /// The stress and the strain across the plane of a 2D solid.
    std::pair<double, double>
    across_plane(unsigned int q, const Matrix<dim> &gradient, double pressure) const;

    /// The mean of k + 2μ for one @p component.
    double
    modulus(unsigned int component) const;

    /// Unless the coefficients are constant: the diffusion of each component.
    std::vector<DiffusionValues<dim>> diffusions;

  private:
    const CheckedForm<dim> *form;
    CoefficientSum<dim>     lambda_sum, mu_sum;
    bool                    is_constant = false;
    std::vector<double>     constant_diffusions, lambda, mu;
    CoefficientCache<dim>   cache;
  };

  /// The projections of a scalar or a vector solution on one cell, in the polynomials of its
  /// #space().
  template <int dim>
  class CellSolution
  {
  public:
    /// The @p solution is a ghosted_copy().
    void
    reinit(const DoFCell<dim> &cell, const DistributedVector &solution);

    LocalSpace<dim> &
    space()
    {
      return function.space;
    }

    unsigned int
    n_components() const
    {
      return function.space.cell.fe->n_components();
    }

    /// The value of one @p component at each node of the cell.
    std::vector<double>
    node_values(unsigned int component) const;

    CellFunction<dim> function;
    /// It has the size of a gradient's component, and is zero if there is no pressure.
    std::vector<double> pressure;

  private:
    CellFunction<dim> pressure_function;
  };
} // namespace dealvem::internal

#endif
