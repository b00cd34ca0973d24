#ifndef dealvem_app_input_problem_input_h
#define dealvem_app_input_problem_input_h

#include <dealvem/numerics/floating_parts.h>
#include <dealvem/numerics/time_stepper.h>

#include "app/input/boundary_conditions.h"

namespace dealvem::app
{
  /// The equation that the settings describe, with the functions that its form points to.
  template <int dim>
  class Problem
  {
  public:
    /// Parses everything, with the names of the @p mesh. That may be empty, so that a mistake shows
    /// before a mesh is generated.
    Problem(const Settings &settings, const Job &job, const PolygonalTriangulation<dim> &mesh);

    /// Give each boundary its condition, and warn of all that is not used.
    void
    fit_to(PolygonalTriangulation<dim> &mesh);

    /// With the mass of a transient or a modal analysis, and with the loads that the analysis uses.
    VEMForm<dim>
    form() const;

    /// Its degree is at least 2 if it has a pressure. Collective.
    FE_VEM<dim>
    element(const PolygonalTriangulation<dim> &mesh,
            unsigned int                       degree,
            const VEMOptions<dim>             &options) const;

    /// Remove the parts of the @p mesh that nothing holds, and the conditions that go with them.
    RemovedParts
    drop_floating_parts(PolygonalTriangulation<dim> &mesh, const FE_VEM<dim> &fe);

    /// With no --rhs the source is 0. If that leaves nothing to solve for, this makes it 1 and
    /// returns true.
    bool
    take_unit_source();

    /// Add vertices until periodic boundaries match. Returns the warnings.
    std::vector<std::string>
    match_periodic_boundaries(PolygonalTriangulation<dim> &mesh) const;

    /// Those of the material that are used, with their defaults.
    std::vector<std::pair<std::string, std::string>>
    describe_coefficients() const;

    /// What of the form depends on the #time.
    ChangingData
    changing_data() const;

    /// Null without --exact. It has @p n_components.
    const dealii::Function<dim> *
    exact_solution(unsigned int n_components);

    /// What expressions take for t.
    double                       time = 0;
    Expressions<dim>             expressions;
    BoundaryConditions<dim>      conditions;
    const dealii::Function<dim> *initial = nullptr, *exact_gradient = nullptr;
    /// The diffusion, or else the modulus that the stress is in proportion to.
    std::optional<VEMCoefficient<dim>> modulus;
    /// The expression that is used for f.
    std::string              source;
    std::vector<std::string> warnings;

  private:
    using Functions = std::vector<const dealii::Function<dim> *>;

    unsigned int
    n_components() const
    {
      return job.equation == Equation::diffusion ? 1 : dim;
    }

    bool
    has_loads() const
    {
      return job.analysis == Analysis::steady || job.analysis == Analysis::transient;
    }

    /// Add the terms of the equation's matrix to #bare_form.
    void
    read_terms();

    void
    add_loads(VEMForm<dim> &result) const;

    void
    add_conditions(VEMForm<dim> &result) const;

    const Settings &settings;
    Job             job;
    /// Without mass, loads and conditions.
    VEMForm<dim> bare_form;
    /// For diffusion, the density is the capacity.
    const dealii::Function<dim> *poisson_ratio = nullptr, *density = nullptr;
    PlaneModel                   plane = PlaneModel::strain;
    Functions                    rhs, gravity;
    std::vector<std::pair<dealii::Point<dim>, Functions>> point_sources;
    bool                                                  may_take_unit_source;
  };
} // namespace dealvem::app

#endif
