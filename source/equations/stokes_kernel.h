#ifndef dealvem_equations_stokes_kernel_h
#define dealvem_equations_stokes_kernel_h

#include <dealvem/numerics/stokes_equation.h>

#include "equations/kernel_tools.h"

namespace dealvem::internal
{
  /// The cell systems of a StokesEquation, from the coefficients of the projections. Constant data
  /// need no quadrature.
  template <int dim>
  class StokesKernel
  {
  public:
    explicit StokesKernel(const StokesEquation<dim> &equation)
      : equation(&equation)
    {}

    CellTraits
    operator()(const DoFCell<dim> &cell, Dense &matrix, std::vector<double> &rhs);

  private:
    void
    need_quadrature();

    /// Fill #gram for a coefficient of at least @p least, and return its mean.
    double
    integrate_coefficient(const dealii::Function<dim> &coefficient, const char *name, double least);

    void
    add_viscous_term(const dealii::Function<dim> *viscosity, Dense &matrix);

    /// Fill #pressures with the coefficients of the pressure's polynomials in the velocity's.
    void
    expand_pressures(const DoFCell<dim> &cell);

    void
    add_pressure_terms(const dealii::Function<dim> *compressibility, Dense &matrix);

    /// Fill #vectors, and refuse NaN and infinity with a message about @p what.
    void
    evaluate(const dealii::Function<dim> &function, const char *what, const Points<dim> &points);

    void
    add_load(const dealii::Function<dim> *force, std::vector<double> &rhs);

    void
    add_tractions(const DoFCell<dim> &cell, std::vector<double> &rhs);

    const StokesEquation<dim> *equation;
    LocalSpace<dim>            space, pressure_space;
    bool                       has_quadrature = false;
    /// The viscosity's largest value on the cell over its smallest.
    double                  contrast = 1;
    std::vector<FieldRange> ranges;
    /// The cell's DoF for each component and node of the velocity.
    std::array<std::vector<unsigned int>, dim> places;
    std::vector<double>                        values, moments, load;
    std::vector<dealii::Vector<double>>        vectors;
    FaceRule<dim>                              face_rule;
    Dense                                      gram, pressures, scalar, flux, block, work;
  };
} // namespace dealvem::internal

#endif
