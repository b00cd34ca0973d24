#ifndef dealvem_numerics_forms_checked_form_h
#define dealvem_numerics_forms_checked_form_h

#include <dealvem/numerics/vem_form.h>

#include <set>

#include "dofs/dof_access.h"
#include "dofs/wall_constraints.h"
#include "fe/local_space.h"
#include "numerics/forms/coefficient_sum.h"

namespace dealvem::internal
{
  /// The sum of numbers and tensors.
  template <int dim>
  struct Diffusivity
  {
    void
    add(const VEMCoefficient<dim> &k)
    {
      if (k.is_tensor())
        tensors.push_back(&k);
      else
        scalar += CoefficientSum<dim>(k);
    }

    bool
    has_tensor() const
    {
      return !tensors.empty();
    }

    bool
    empty() const
    {
      return scalar.empty() && !has_tensor();
    }

    CoefficientSum<dim>                      scalar;
    std::vector<const VEMCoefficient<dim> *> tensors;
  };

  /// k ∂u/∂n + reaction u = load - pressure n_d, for the ScalarTerms::direction d.
  template <int dim>
  struct FluxCondition
  {
    CoefficientSum<dim> load, reaction, pressure;
  };

  /// The terms of a form that involve one component alone, summed up by their kind.
  template <int dim>
  struct ScalarTerms
  {
    bool
    has_advection() const
    {
      return !advection[0].empty();
    }

    bool
    has_flux_reaction() const
    {
      return std::any_of(fluxes.begin(), fluxes.end(), [](const auto &entry) {
        return !entry.second.reaction.empty();
      });
    }

    /// With the mass.
    CoefficientSum<dim>
    whole_reaction() const
    {
      CoefficientSum<dim> sum = reaction;
      sum += mass;
      return sum;
    }

    /// Call `visit(face, condition, share)` for the faces of a @p cell that have one. Each cell of
    /// an inner face takes half.
    template <typename Visitor>
    void
    for_each_flux(const DoFCell<dim> &cell, const Visitor &visit) const
    {
      for (unsigned int f = 0; !fluxes.empty() && f < cell->n_faces(); ++f)
        if (const auto found = fluxes.find(condition_id(cell, f)); found != fluxes.end())
          visit(f, found->second, cell->at_boundary(f) ? 1. : 0.5);
    }

    /// Where the component lies in the element.
    unsigned int field = 0, component_in_field = 0;
    /// Its place in the vector on which a boundary pressure acts.
    unsigned int direction = 0;

    Diffusivity<dim>                     diffusion;
    GradientProjection                   projection = GradientProjection::elliptic;
    std::array<CoefficientSum<dim>, dim> advection;
    Upwinding                            upwinding = Upwinding::none;
    CoefficientSum<dim>                  reaction, mass, load;
    LoadRule                             load_rule = LoadRule::enhanced;
    /// A constant that is added to the load.
    double                                                   load_shift = 0;
    std::map<dealii::types::boundary_id, FluxCondition<dim>> fluxes;
    std::set<dealii::types::boundary_id>                     dirichlet_ids;

    /// By owned cell, each with the cell's share of its strength.
    std::multimap<unsigned int, std::pair<dealii::Point<dim>, CoefficientSum<dim>>> point_loads;

    /// Whether they have a matrix at all, and whether that is the one of the component before.
    bool has_matrix = false, repeats_matrix = false;
  };

  /**
   * A VEMForm that has been checked against an element and a mesh, with its terms sorted by
   * component. It serves any degree of that element. The form must outlive it.
   */
  template <int dim>
  class CheckedForm
  {
  public:
    /// Throws on all ranks if the form does not fit.
    CheckedForm(const PolygonalDoFHandler<dim> &dof_handler, const VEMForm<dim> &form);

    /// The Gauss points in each direction on a round cell or face of this degree.
    unsigned int
    n_points(const unsigned int degree) const
    {
      return std::max(n_data_points<dim>(degree), degree + 1 + (extra_quadrature_degree + 1) / 2);
    }

    /// Whether there is one continuous component.
    bool is_scalar = false;

    bool
    has_matrix() const;

    bool
    has_advection() const;

    /// Whether a user's code takes part, which may fit one handler alone.
    bool
    has_own_code() const
    {
      return !workers.empty() || !constraint_makers.empty();
    }

    /// The form in which the terms of add_mass() count @p factor times, as a mass or else as a
    /// reaction.
    CheckedForm
    with_mass(double factor) const;
    CheckedForm
    with_mass_as_reaction(double factor) const;

    /// The form that has nothing but the terms of add_mass().
    CheckedForm
    mass_alone() const;

    /// The form without its loads on cells, faces and points. The workers keep theirs.
    CheckedForm
    without_loads() const;

    /// The form with the same loads, and only the matrices on which those depend.
    CheckedForm
    loads_alone() const;

    /// False if the load vector of an owned @p cell is known to be zero.
    bool
    has_load_on(const DoFCell<dim> &cell) const;

    /// The first components of the displacements and velocities.
    std::set<unsigned int>
    vectors() const;

    /// All constraints, not yet closed. Collective.
    void
    start_constraints(const PolygonalDoFHandler<dim>    &dof_handler,
                      dealii::AffineConstraints<double> &constraints) const;

    /// Vectors are given by their first component.
    struct Elasticity
    {
      CoefficientSum<dim> lambda, mu;
      unsigned int        displacement;
      PlaneModel          plane = PlaneModel::strain;
    };

    struct Pressure
    {
      CoefficientSum<dim> kappa;
      unsigned int        velocity, pressure;
      /// Whether it only stands in for the bulk term of a solid.
      bool is_of_solid = false;
    };

    struct Dirichlet
    {
      dealii::types::boundary_id id;
      /// One for each component of the element; empty for those that stay free.
      std::vector<CoefficientSum<dim>> values;
    };

    std::vector<ScalarTerms<dim>> components;
    std::vector<Elasticity>       elasticities;
    std::vector<Pressure>         pressures;
    /// Those #pressures that get add_hydrostatic_load(). They stay in loads_alone().
    std::vector<Pressure>                               fluids;
    std::vector<typename VEMForm<dim>::CellWorker>      workers;
    Diffusivity<dim>                                    worker_diffusion;
    std::vector<Dirichlet>                              dirichlet;
    std::vector<WallCondition>                          walls;
    std::vector<PeriodicBoundaries>                     periodic;
    std::vector<typename VEMForm<dim>::ConstraintMaker> constraint_makers;
    NearNullSpace                                       near_null_space;

  private:
    void
    take_scalar_terms(const FE_VEM<dim> &fe, const VEMForm<dim> &form);
    void
    take_vector_terms(const FE_VEM<dim> &fe, const VEMForm<dim> &form);
    void
    take_conditions(const PolygonalDoFHandler<dim> &dof_handler, const VEMForm<dim> &form);
    void
    take_point_loads(const PolygonalDoFHandler<dim> &dof_handler, const VEMForm<dim> &form);

    /// Throws unless a continuous vector starts at the @p first component, which is returned.
    unsigned int
    checked_vector(const FE_VEM<dim> &fe, unsigned int first, const char *name) const;

    void
    check_upwinding() const;

    /// Throws for the terms that are not stable with a field that is continuous in its moments
    /// only.
    void
    check_nonconforming(const VEMCollection<dim> &elements) const;
    void
    compare_matrices();

    unsigned int extra_quadrature_degree;
  };
} // namespace dealvem::internal

#endif
