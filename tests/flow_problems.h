#ifndef dealvem_tests_flow_problems_h
#define dealvem_tests_flow_problems_h

#include <deal.II/lac/solver_gmres.h>

#include <dealvem/fe/vem_system.h>
#include <dealvem/multigrid/precondition_saddle_point.h>

#include "both_dimensions.h"

template <int dim>
VEMSystem<dim>
stokes_pair(const unsigned int degree)
{
  return {FE_VEM<dim>(degree), dim, FE_PolygonalDGP<dim>(degree - 1), 1};
}

/// A function of all components from a callable that gives one.
template <int dim>
struct ComponentFunction : Function<dim>
{
  ComponentFunction(const unsigned int                                      n,
                    std::function<double(const Point<dim> &, unsigned int)> formula)
    : Function<dim>(n)
    , formula(std::move(formula))
  {}

  double
  value(const Point<dim> &x, const unsigned int c) const override
  {
    return formula(x, c);
  }

  std::function<double(const Point<dim> &, unsigned int)> formula;
};

/// A solution of the StokesEquation: u = Σ a g(k · x + 0.3), of which all terms but the last have
/// no divergence, and p = g' of the last. Set the members before the first use.
template <int dim>
struct ExactFlow : Function<dim>
{
  ExactFlow();

  /// g(t) is t to this power, or sin 3t for 0.
  int degree = 0;
  /// The unit of length, and μ = viscosity exp(growth x / length).
  double        length = 1, viscosity = 1, growth = 0, compressibility = 0;
  ViscousStress stress = ViscousStress::symmetric_gradient;

  double
  value(const Point<dim> &x, unsigned int c) const override;

  Tensor<1, dim>
  gradient(const Point<dim> &x, unsigned int c) const override;

  /// Column @p d of s(u) over μ.
  double
  strain(const Point<dim> &x, unsigned int c, unsigned int d) const;

  /// With the velocity given on the boundary id 0.
  StokesEquation<dim>
  equation() const;

  /// The data. The traction is that on a side whose normal is the x-axis.
  ComponentFunction<dim> mu, kappa, force, traction;

private:
  Tensor<1, dim>
  wave(unsigned int term) const;

  Tensor<1, dim>
  amplitude(unsigned int term) const;

  double
  profile(unsigned int term, const Point<dim> &x, int order) const;
};

/// GMRES with the preconditioner on the right. Returns the iterations.
template <typename Matrix, typename VectorType, typename Preconditioner>
unsigned int
solve_by_gmres(const Matrix         &matrix,
               VectorType           &x,
               const VectorType     &rhs,
               const Preconditioner &preconditioner,
               const double          tolerance)
{
  ReductionControl control(500, 0, tolerance);
  SolverGMRES<VectorType>(control, typename SolverGMRES<VectorType>::AdditionalData(100, true))
    .solve(matrix, x, rhs, preconditioner);
  return control.last_step();
}

template <int dim>
unsigned int
solve_saddle_point(const CondensedSystem<dim> &system,
                   const VectorView           &solution,
                   const double                tolerance = 1e-13,
                   const SaddlePointOptions   &options   = {})
{
  PreconditionSaddlePoint<dim> preconditioner;
  preconditioner.initialize(system, options);
  Solution x;
  system.initialize_vector(x);
  const unsigned int count = solve_by_gmres(system, x, system.get_rhs(), preconditioner, tolerance);
  system.recover_solution(x, solution);
  return count;
}

/// The @p solution gets ghost entries.
template <int dim>
unsigned int
solve_flow(const PolygonalDoFHandler<dim> &dofs,
           const StokesEquation<dim>      &equation,
           Solution                       &solution,
           const double                    tolerance = 1e-13,
           const SaddlePointOptions       &options   = {})
{
  AffineConstraints<double> constraints;
  VEMMatrixTools::make_constraints(dofs, equation, constraints);
  CondensedSystem<dim> system;
  system.reinit(dofs, constraints);
  VEMMatrixTools::assemble(equation, system);
  solution.reinit(dofs.locally_owned_dofs(), dofs.locally_relevant_dofs(), dofs.get_communicator());
  const unsigned int count = solve_saddle_point(system, solution, tolerance, options);
  solution.update_ghost_values();
  return count;
}

/// α u + w · ∇u - div(2μ ε(u)) + ∇p = f through VEMValues, with a constant w.
template <int dim>
struct OseenWorker
{
  OseenWorker(const FE_VEM<dim> &fe, const ExactFlow<dim> &exact)
    : values(fe, update_values | update_gradients)
    , exact(&exact)
  {}

  void
  operator()(const typename PolygonalDoFHandler<dim>::active_cell_iterator &cell,
             FullMatrix<double>                                            &matrix,
             Vector<double>                                                &rhs);

  VEMValues<dim>        values;
  const ExactFlow<dim> *exact;
  double                alpha = 0;
  Tensor<1, dim>        wind;
  /// Of the equation div u + κ p = 0. Only -1 gives a symmetric matrix.
  double row_factor = -1;
};

enum class PressureLevel
{
  fixed,
  floating
};

/// Relative ones: of the velocity in the H1 seminorm, of the pressure in L2, and the projected div
/// u + κ p in L2.
struct FlowErrors
{
  double velocity, pressure, divergence;
};

template <int dim>
FlowErrors
flow_errors(const PolygonalDoFHandler<dim> &dofs,
            const Solution                 &solution,
            const ExactFlow<dim>           &exact,
            PressureLevel                   level);

#endif
