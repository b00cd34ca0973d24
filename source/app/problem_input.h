#ifndef dealvem_app_problem_input_h
#define dealvem_app_problem_input_h

#include <dealvem/numerics/diffusion_solver.h>

#include "app/settings.h"

namespace dealvem::app
{
  /// The equation that the settings describe, with the functions that it points to.
  class Problem
  {
  public:
    /// Parses everything, so that a mistake shows before the mesh is made.
    explicit Problem(const Settings &settings);

    /// Give the ids that have no condition the default one, and match periodic boundaries.
    void
    fit_to(PolygonalTriangulation<2> &mesh);

    DiffusionEquation<2>                 equation;
    std::unique_ptr<dealii::Function<2>> exact, exact_gradient;

  private:
    struct BoundaryList
    {
      std::map<dealii::types::boundary_id, const dealii::Function<2> *> by_id;
      const dealii::Function<2>                                        *otherwise = nullptr;
    };

    const dealii::Function<2> *
    keep(const std::string &text, const std::string &flag);
    BoundaryList
    parse_list(const Settings &settings, const std::string &flag);

    std::vector<std::unique_ptr<dealii::Function<2>>> functions;
    std::unique_ptr<dealii::TensorFunction<2, 2>>     tensor;
    BoundaryList                                      dirichlet, neumann, robin, robin_coefficient;
  };

  DiffusionSolverOptions
  solver_options(const Settings &settings);
  VEMOptions<2>
  element_options(const Settings &settings);
} // namespace dealvem::app

#endif
