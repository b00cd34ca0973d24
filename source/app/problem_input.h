#ifndef dealvem_app_problem_input_h
#define dealvem_app_problem_input_h

#include <dealvem/numerics/diffusion_equation.h>
#include <dealvem/numerics/floating_parts.h>
#include <dealvem/numerics/solve.h>

#include "app/boundary_conditions.h"

namespace dealvem::app
{
  /// The equation that the settings describe, with the functions that it points to.
  template <int dim>
  class Problem
  {
  public:
    /// Parses everything, with the names of the @p mesh. That may be empty, so that a mistake shows
    /// before a mesh is generated.
    Problem(const Settings &settings, const PolygonalTriangulation<dim> &mesh);

    /// Give each boundary its condition, and warn of all that is not used.
    void
    fit_to(PolygonalTriangulation<dim> &mesh);

    /// Remove the parts of the @p mesh that nothing holds, and the conditions that go with them.
    RemovedParts
    drop_floating_parts(PolygonalTriangulation<dim> &mesh);

    /// With no --rhs the source is 0. If that leaves nothing to solve for, this makes it 1 and
    /// returns true.
    bool
    take_unit_source();

    /// Add vertices until periodic boundaries match.
    void
    match_periodic_boundaries(PolygonalTriangulation<dim> &mesh) const;

    DiffusionEquation<dim>       equation;
    const dealii::Function<dim> *exact = nullptr, *exact_gradient = nullptr;
    /// The expression that is used for f.
    std::string              source;
    std::vector<std::string> warnings;

    const std::vector<std::pair<std::string, std::string>> &
    boundary_descriptions() const
    {
      return conditions.descriptions;
    }

  private:
    Expressions<dim>        expressions;
    BoundaryConditions<dim> conditions;
    bool                    may_take_unit_source;
  };

  VEMSolverOptions
  solver_options(const Settings &settings);
  template <int dim>
  VEMOptions<dim>
  element_options(const Settings &settings);
} // namespace dealvem::app

#endif
