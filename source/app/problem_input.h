#ifndef dealvem_app_problem_input_h
#define dealvem_app_problem_input_h

#include <dealvem/numerics/diffusion_solver.h>

#include "app/expression.h"
#include "app/settings.h"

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

    /// Give the ids that have no condition the default one, and warn of all that is not used.
    void
    fit_to(PolygonalTriangulation<dim> &mesh, const MeshRepairs &repairs);

    /// Add vertices until periodic boundaries match.
    void
    match_periodic_boundaries(PolygonalTriangulation<dim> &mesh) const;

    DiffusionEquation<dim>       equation;
    const dealii::Function<dim> *exact = nullptr, *exact_gradient = nullptr;
    std::vector<std::string>     warnings;

  private:
    struct BoundaryList
    {
      std::string                                                         flag;
      std::map<dealii::types::boundary_id, const dealii::Function<dim> *> by_id     = {};
      const dealii::Function<dim>                                        *otherwise = nullptr;
    };

    BoundaryList
    parse_list(const Settings                    &settings,
               const std::string                 &flag,
               const PolygonalTriangulation<dim> &mesh);
    bool
    has_condition(dealii::types::boundary_id id) const;
    void
    free_unused_interfaces(PolygonalTriangulation<dim> &mesh);
    void
    add_robin_conditions();

    Expressions<dim> expressions;
    BoundaryList     dirichlet, neumann, robin, robin_coefficient;
    bool             has_given_default = false;
  };

  DiffusionSolverOptions
  solver_options(const Settings &settings);
  template <int dim>
  VEMOptions<dim>
  element_options(const Settings &settings);
} // namespace dealvem::app

#endif
