#ifndef dealvem_tests_solid_problems_h
#define dealvem_tests_solid_problems_h

#include "solid_meshes.h"

using SolidHandler  = PolygonalDoFHandler<3>;
using SolidFunction = ScalarFunctionFromFunctionObject<3>;
using Solution      = LinearAlgebra::distributed::Vector<double>;

/// u = (0.3 + a · X)^p + X_0 (b · X)^(p-1) with X = (x - origin) / length, and -Δu.
struct SolidPolynomial : Function<3>
{
  explicit SolidPolynomial(int degree, double length = 1, const Point<3> &origin = {});
  double
  value(const Point<3> &point, unsigned int = 0) const override;
  Tensor<1, 3>
  gradient(const Point<3> &point, unsigned int = 0) const override;

  int           degree;
  double        length;
  Point<3>      origin;
  SolidFunction rhs;
};

/// u = sin(4x + 1) cos(3y) sin(2z + 0.5) of the reference table, and -Δu.
struct SolidWave : Function<3>
{
  double
  value(const Point<3> &point, unsigned int = 0) const override;
  Tensor<1, 3>
  gradient(const Point<3> &point, unsigned int = 0) const override;

  SolidFunction rhs{[this](const Point<3> &point) { return 29 * value(point); }};
};

DiffusionEquation<3>
poisson(const Solid &mesh, const Function<3> &rhs, const Function<3> &boundary);

/// The solve must converge.
Solved
solve_and_compare(const SolidHandler                          &dofs,
                  const DiffusionEquation<3>                  &equation,
                  const Function<3>                           &exact,
                  const std::optional<DiffusionSolverOptions> &options = {});
Solved
solve_and_compare(const Solid                                 &mesh,
                  const FE_VEM<3>                             &fe,
                  const DiffusionEquation<3>                  &equation,
                  const Function<3>                           &exact,
                  const std::optional<DiffusionSolverOptions> &options = {});

/// The L2 error for a polynomial of this @p degree, relative to its norm.
double
patch_test_error(const SolidHandler &dofs,
                 int                 degree,
                 double              length = 1,
                 const Point<3>     &origin = {});

/// Give each cell a degree from @p lowest to @p highest, the same on any number of ranks.
void
distribute_random_degrees(SolidHandler &dofs, unsigned int lowest, unsigned int highest);

/// Linear elasticity with λ = 1.5 and μ = 1, so ν = 0.3, through VEMValues.
CondensedSystem<3>::CellWorker
elasticity_worker(const FE_VEM<3> &fe, const Function<3> &load);

/// CG with rigid-body modes. Returns the iterations.
unsigned int
solve_elasticity(const SolidHandler              &dofs,
                 const AffineConstraints<double> &constraints,
                 const Function<3>               &load,
                 double                           tolerance,
                 Solution                        &solution);

#endif
