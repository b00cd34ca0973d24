#include <dealvem/dofs/dof_tools.h>

#include "dofs/boundary_dofs.h"
#include "dofs/entity_dofs.h"
#include "grid/periodic/periodic_sides.h"
#include "numerics/forms/checked_form.h"
#include "numerics/forms/hydrostatic_load.h"
#include "numerics/point_location.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// The first of the @p selected components, and one past the last.
    template <int dim>
    std::pair<unsigned int, unsigned int>
    range_of(const FE_VEM<dim> &fe, const FormComponents<dim> &selected, const std::string &name)
    {
      for (unsigned int k = 1; k < fe.n_fields() && !selected.n; ++k)
        require(fe.get_field(k).is_discontinuous() == fe.get_field(0).is_discontinuous(),
                "Say on which components of ",
                fe.get_name(),
                " the ",
                name,
                " acts: pass an extractor.");
      const unsigned int n = selected.n.value_or(fe.n_components());
      require(n > 0 && n <= fe.n_components() && selected.first <= fe.n_components() - n,
              "The ",
              name,
              " acts on ",
              counted(n, "component"),
              " from number ",
              selected.first,
              " on, but ",
              fe.get_name(),
              " has ",
              fe.n_components(),
              '.');
      return {selected.first, selected.first + n};
    }

    /// What a coefficient with one component may stand for.
    enum class Single
    {
      any_value,
      zero
    };

    /// Call `visit(c, part)` for each component c of a @p term, with its part of the coefficient.
    template <int dim, typename Term, typename Visitor>
    void
    for_each_part(const FE_VEM<dim> &fe,
                  const Term        &term,
                  const Single       single,
                  const Visitor     &visit)
    {
      const VEMCoefficient<dim> &coefficient = term.coefficient;
      const auto [first, end] = range_of(fe, term.components, coefficient.get_name());
      const unsigned int n    = coefficient.n_components();
      require(!coefficient.is_tensor(), "The ", coefficient.get_name(), " cannot be a tensor.");
      require(n == end - first || n == fe.n_components() ||
                (n == 1 && (single == Single::any_value ||
                            CoefficientSum<dim>(coefficient).constant() == 0.)),
              "The ",
              coefficient.get_name(),
              " has ",
              counted(n, "component"),
              ", but needs ",
              end - first,
              '.');
      for (unsigned int c = first; c < end; ++c)
        visit(c, CoefficientSum<dim>(coefficient, n == 1 ? 0 : n == end - first ? c - first : c));
    }

    /// Checks that each condition has faces, and that none would be ignored for another.
    class ConditionCheck
    {
    public:
      template <int dim>
      explicit ConditionCheck(const PolygonalTriangulation<dim> &mesh)
        : ids(mesh.get_boundary_ids())
      {
        for (const types::boundary_id id : mesh.get_interface_ids())
          ids.push_back(id);
      }

      void
      add(const types::boundary_id id, const std::string &name, const bool is_alone)
      {
        require(std::find(ids.begin(), ids.end(), id) != ids.end(),
                "There is a ",
                name,
                " for the boundary id ",
                id,
                ", but no face has that id.");
        require(is_alone, "The boundary id ", id, " has more than one condition.");
        seen.insert(id);
      }

      std::set<types::boundary_id> seen;

    private:
      std::vector<types::boundary_id> ids;
    };

    /// Throws unless each DoF of an owned cell is constrained here if and only if it is for its
    /// owner.
    void
    require_agreement(const DoFStorage &dofs, const AffineConstraints<double> &constraints)
    {
      DistributedVector marks(dofs.partitioner);
      for (unsigned int i = 0; i < dofs.own().n; ++i)
        marks.local_element(i) =
          constraints.is_constrained(dofs.public_index(dofs.own().first + i)) ? 1 : 0;
      marks.update_ghost_values();
      collectively(dofs.mesh->communicator, [&] {
        std::vector<DoFIndex> indices;
        for (unsigned int cell = 0; cell < dofs.mesh->n_owned_cells; ++cell)
          {
            get_dofs_of_cell(dofs, cell, indices);
            for (const DoFIndex dof : indices)
              require(constraints.is_constrained(dofs.public_index(dof)) ==
                        (std::as_const(marks)(dof) != 0),
                      "DoF ",
                      dofs.public_index(dof),
                      " is constrained on some of the ranks that share it, but not on all. Let "
                      "add_constraints() look at the ghost cells too.");
          }
      });
    }
  } // namespace

  template <int dim>
  CheckedForm<dim>::CheckedForm(const PolygonalDoFHandler<dim> &dof_handler,
                                const VEMForm<dim>             &form)
    : workers(form.workers)
    , periodic(form.periodic)
    , constraint_makers(form.constraint_makers)
    , near_null_space(form.near_null_space)
    , extra_quadrature_degree(form.extra_quadrature_degree)
  {
    const FE_VEM<dim> &fe = dof_handler.get_fe();
    for (const auto &check : form.element_checks)
      check(fe);
    is_scalar = fe.n_components() == 1 && !fe.is_discontinuous();
    for (unsigned int k = 0; k < fe.n_fields(); ++k)
      for (unsigned int c = 0; c < fe.get_field(k).n_components(); ++c)
        {
          components.emplace_back().field      = k;
          components.back().component_in_field = c;
        }
    take_scalar_terms(fe, form);
    take_vector_terms(fe, form);
    take_conditions(dof_handler, form);
    take_point_loads(dof_handler, form);
    if constexpr (dim == 3)
      for (const Pressure &term : pressures)
        if (!term.is_of_solid &&
            !has_curved_free_surface(dof_handler.get_triangulation(), *this, term.velocity))
          fluids.push_back(term);
    for (const VEMCoefficient<dim> &k : form.worker_diffusions)
      worker_diffusion.add(k);
    check_upwinding();
    check_nonconforming(dof_handler.get_fe_collection());
    compare_matrices();
  }

  template <int dim>
  void
  CheckedForm<dim>::take_scalar_terms(const FE_VEM<dim> &fe, const VEMForm<dim> &form)
  {
    using Sum = CoefficientSum<dim>;
    for (const auto &term : form.diffusions)
      {
        const auto [first, end] = range_of(fe, term.components, term.coefficient.get_name());
        for (unsigned int c = first; c < end; ++c)
          {
            if (term.coefficient.is_tensor())
              components[c].diffusion.add(term.coefficient);
            if (term.option == GradientProjection::l2)
              components[c].projection = GradientProjection::l2;
          }
        if (!term.coefficient.is_tensor())
          for_each_part(fe, term, Single::any_value, [&](const unsigned int c, const Sum &part) {
            components[c].diffusion.scalar += part;
          });
      }
    for (const auto &term : form.advections)
      for (auto [c, end] = range_of(fe, term.components, term.coefficient.get_name()); c < end; ++c)
        {
          for (unsigned int d = 0; d < dim; ++d)
            components[c].advection[d] += Sum(term.coefficient, d);
          if (term.option != Upwinding::none)
            components[c].upwinding = term.option;
        }
    for (const auto &term : form.masses)
      for_each_part(fe, term, Single::any_value, [&](const unsigned int c, const Sum &part) {
        (term.option == VEMForm<dim>::MassKind::mass ? components[c].mass :
                                                       components[c].reaction) += part;
      });
    for (const auto &term : form.loads)
      for_each_part(fe, term, Single::zero, [&](const unsigned int c, const Sum &part) {
        ScalarTerms<dim> &own = components[c];
        require(own.load.empty() || own.load_rule == term.option,
                "All loads of a component must have the same LoadRule.");
        require(term.option == LoadRule::enhanced || !fe.get_field(own.field).is_discontinuous(),
                "LoadRule::published is for continuous fields.");
        own.load += part;
        own.load_rule = term.option;
      });
  }

  template <int dim>
  unsigned int
  CheckedForm<dim>::checked_vector(const FE_VEM<dim> &fe,
                                   const unsigned int first,
                                   const char        *name) const
  {
    require(first < components.size() && components.size() - first >= dim &&
              components[first].field == components[first + dim - 1].field &&
              !fe.get_field(components[first].field).is_discontinuous(),
            "The ",
            name,
            " needs ",
            dim,
            " components of one continuous field from number ",
            first,
            " on, which ",
            fe.get_name(),
            " lacks.");
    return first;
  }

  template <int dim>
  void
  CheckedForm<dim>::take_point_loads(const PolygonalDoFHandler<dim> &dof_handler,
                                     const VEMForm<dim>             &form)
  {
    if (form.point_loads.empty())
      return;
    Points<dim> points;
    for (const auto &load : form.point_loads)
      points.push_back(load.option);
    const std::vector<PointLocation> locations =
      locate_points(dof_handler, points, boundary_point_slack);
    for (unsigned int k = 0; k < points.size(); ++k)
      {
        require(
          locations[k].n_cells > 0, "The point load at ", points[k], " lies outside the mesh.");
        for_each_part(dof_handler.get_fe(),
                      form.point_loads[k],
                      Single::zero,
                      [&](const unsigned int c, const CoefficientSum<dim> &part) {
                        for (const unsigned int cell : locations[k].cells)
                          components[c].point_loads.emplace(
                            cell, std::pair(points[k], part.times(1. / locations[k].n_cells)));
                      });
      }
  }

  template <int dim>
  void
  CheckedForm<dim>::take_vector_terms(const FE_VEM<dim> &fe, const VEMForm<dim> &form)
  {
    using Sum = CoefficientSum<dim>;
    for (const auto &term : form.elasticities)
      elasticities.push_back(
        {Sum(term.lambda), Sum(term.mu), checked_vector(fe, term.displacement, "displacement")});
    for (const auto &term : form.solids)
      {
        const bool has_pressure =
          components.size() > dim && fe.get_field(components[dim].field).is_discontinuous();
        elasticities.push_back({Sum(has_pressure ? term.rest_of_lambda : term.lambda),
                                Sum(term.mu),
                                checked_vector(fe, 0, "displacement"),
                                term.plane});
        require(!has_pressure || form.solids.size() == 1,
                "With a pressure, a form can have only one add_solid().");
        if (has_pressure)
          pressures.push_back({Sum(term.kappa), 0, dim, true});
      }
    for (const auto &term : form.pressures)
      {
        require(term.pressure < components.size() &&
                  fe.get_field(components[term.pressure].field).is_discontinuous(),
                "The pressure must be an FE_PolygonalDGP, but component ",
                term.pressure,
                " of ",
                fe.get_name(),
                " is none.");
        pressures.push_back(
          {Sum(term.kappa), checked_vector(fe, term.velocity, "velocity"), term.pressure});
      }
  }

  template <int dim>
  void
  CheckedForm<dim>::take_conditions(const PolygonalDoFHandler<dim> &dof_handler,
                                    const VEMForm<dim>             &form)
  {
    if (form.dirichlet.empty() && form.boundary_loads.empty() && form.boundary_reactions.empty() &&
        form.boundary_pressures.empty() && form.walls.empty() && periodic.empty())
      return;
    using Sum             = CoefficientSum<dim>;
    const FE_VEM<dim> &fe = dof_handler.get_fe();
    ConditionCheck     conditions(dof_handler.get_triangulation());
    const auto         on_faces = [&](const auto &term, const Single single, const auto &visit) {
      bool has_free_component = false;
      for_each_part(fe, term, single, [&](const unsigned int c, const Sum &part) {
        require(!fe.get_field(components[c].field).is_discontinuous(),
                "A discontinuous field takes no ",
                part.name(),
                '.');
        has_free_component =
          has_free_component || components[c].dirichlet_ids.count(term.option) == 0;
        visit(c, part);
      });
      conditions.add(term.option, term.coefficient.get_name(), has_free_component);
    };
    for (const auto &term : form.dirichlet)
      {
        dirichlet.push_back({term.option, std::vector<Sum>(components.size())});
        on_faces(term, Single::zero, [&](const unsigned int c, const Sum &part) {
          conditions.add(
            term.option, part.name(), components[c].dirichlet_ids.insert(term.option).second);
          dirichlet.back().values[c] = part;
        });
      }
    for (const auto &term : form.boundary_loads)
      on_faces(term, Single::zero, [&](const unsigned int c, const Sum &part) {
        components[c].fluxes[term.option].load += part;
      });
    for (const auto &term : form.boundary_reactions)
      on_faces(term, Single::any_value, [&](const unsigned int c, const Sum &part) {
        components[c].fluxes[term.option].reaction += part;
      });
    const std::vector<types::boundary_id> inner_ids =
      form.boundary_pressures.empty() ? std::vector<types::boundary_id>() :
                                        dof_handler.get_triangulation().get_interface_ids();
    for (const auto &term : form.boundary_pressures)
      {
        const unsigned int first = checked_vector(fe, term.components.first, "boundary pressure");
        require(std::count(inner_ids.begin(), inner_ids.end(), term.option) == 0,
                "The id ",
                term.option,
                " has inner faces, on whose two sides a pressure would cancel. Open the mesh "
                "there, as a wall.");
        on_faces(term, Single::any_value, [&](const unsigned int c, const Sum &part) {
          components[c].fluxes[term.option].pressure += part;
          components[c].direction = c - first;
        });
      }
    for (const auto &wall : form.walls)
      {
        const char *name  = wall.holds_normal ? "slip condition" : "normal flow";
        const auto  first = components.begin() + checked_vector(fe, wall.vector, name);
        conditions.add(
          wall.id, name, std::any_of(first, first + dim, [&](const ScalarTerms<dim> &terms) {
            return terms.dirichlet_ids.count(wall.id) == 0;
          }));
        walls.push_back({wall.id, wall.vector, wall.holds_normal, !pressures.empty()});
      }
    for (const PeriodicBoundaries &pair : periodic)
      for (const types::boundary_id id : {pair.first, pair.second})
        conditions.add(id, "periodic condition", conditions.seen.count(id) == 0);
    for (PeriodicBoundaries &pair : periodic)
      pair = resolved(*DoFAccess::storage(dof_handler).mesh, pair);
  }

  template <int dim>
  void
  CheckedForm<dim>::check_upwinding() const
  {
    for (unsigned int c = 0; c < components.size(); ++c)
      {
        bool has_other_terms = !workers.empty();
        for (const Elasticity &term : elasticities)
          has_other_terms = has_other_terms || c - term.displacement < dim;
        for (const Pressure &term : pressures)
          has_other_terms = has_other_terms || c - term.velocity < dim || c == term.pressure;
        require(components[c].upwinding == Upwinding::none || !has_other_terms,
                "Streamline diffusion must know the whole equation, so it cannot go with "
                "add_elasticity(), add_pressure() or add_cell_term(). Pass Upwinding::none to "
                "add_advection().");
      }
  }

  template <int dim>
  void
  CheckedForm<dim>::check_nonconforming(const VEMCollection<dim> &elements) const
  {
    const auto has_jumps = [&](const unsigned int c) {
      return layout_of(elements[0].get_field(components[c].field)).continuity() ==
             Continuity::in_moments;
    };
    for (unsigned int c = 0; c < components.size(); ++c)
      require(!has_jumps(c) || !components[c].has_advection(),
              "With ",
              elements[0].get_name(),
              ", advection needs terms on the faces, which add_advection() lacks. Use FE_VEM.");
    // Korn's inequality needs the linear moments on each face.
    for (const Elasticity &term : elasticities)
      for (unsigned int k = 0; k < elements.size(); ++k)
        require(!has_jumps(term.displacement) ||
                  elements[k].get_field(components[term.displacement].field).degree > 1,
                "With ",
                elements[k].get_name(),
                ", cells can turn against each other without strain. Elasticity and the symmetric "
                "gradient need degree 2 or more.");
  }

  template <int dim>
  void
  CheckedForm<dim>::compare_matrices()
  {
    const auto is_plain = [](const ScalarTerms<dim> &terms) {
      return !terms.has_advection() && !terms.has_flux_reaction();
    };
    const auto parts = [](const ScalarTerms<dim> &of) {
      return std::tie(
        of.field, of.diffusion.scalar, of.diffusion.tensors, of.projection, of.reaction, of.mass);
    };
    for (unsigned int c = 0; c < components.size(); ++c)
      {
        ScalarTerms<dim> &own = components[c];
        own.has_matrix = !own.diffusion.empty() || !own.whole_reaction().empty() || !is_plain(own);
        own.repeats_matrix = c > 0 && is_plain(own) && is_plain(components[c - 1]) &&
                             parts(own) == parts(components[c - 1]);
      }
  }

  template <int dim>
  std::set<unsigned int>
  CheckedForm<dim>::vectors() const
  {
    std::set<unsigned int> firsts;
    for (const Elasticity &term : elasticities)
      firsts.insert(term.displacement);
    for (const Pressure &term : pressures)
      firsts.insert(term.velocity);
    for (const WallCondition &wall : walls)
      firsts.insert(wall.vector);
    return firsts;
  }

  template <int dim>
  bool
  CheckedForm<dim>::has_matrix() const
  {
    return !elasticities.empty() || !pressures.empty() || !workers.empty() ||
           std::any_of(components.begin(), components.end(), [](const ScalarTerms<dim> &terms) {
             return terms.has_matrix;
           });
  }

  template <int dim>
  bool
  CheckedForm<dim>::has_advection() const
  {
    return std::any_of(components.begin(), components.end(), [](const ScalarTerms<dim> &terms) {
      return terms.has_advection();
    });
  }

  template <int dim>
  void
  CheckedForm<dim>::start_constraints(const PolygonalDoFHandler<dim> &dof_handler,
                                      AffineConstraints<double>      &constraints) const
  {
    // A user may constrain one DoF on all ranks, which deal.II does not survive without room for
    // it.
    reinit_constraints(constraints,
                       dof_handler.locally_owned_dofs(),
                       constraint_makers.empty() ? dof_handler.locally_relevant_dofs() :
                                                   complete_index_set(dof_handler.n_dofs()));
    for (const Dirichlet &condition : dirichlet)
      {
        ComponentMask mask(components.size(), false);
        for (unsigned int c = 0; c < components.size(); ++c)
          mask.set(c, !condition.values[c].empty());
        CoefficientCache<dim> cache;
        constrain_boundary<dim>(
          dof_handler,
          condition.id,
          [&](const DoFCell<dim>  &cell,
              const Points<dim>   &points,
              const unsigned int   component,
              std::vector<double> &values) {
            condition.values[component].value_list(cell, points, values, cache);
          },
          mask,
          constraints);
      }
    const std::set<unsigned int> turned = vectors();
    if (!periodic.empty())
      PolygonalDoFTools::make_periodicity_constraints(
        dof_handler,
        periodic,
        constraints,
        {},
        turned.empty() ? std::nullopt : std::optional(std::vector(turned.begin(), turned.end())));
    if (!walls.empty())
      constrain_walls(dof_handler, walls, periodic, constraints);
    for (const auto &maker : constraint_makers)
      maker(dof_handler, constraints);
    if (!constraint_makers.empty())
      require_agreement(DoFAccess::storage(dof_handler), constraints);
  }

  template class CheckedForm<2>;
  template class CheckedForm<3>;
} // namespace dealvem::internal
