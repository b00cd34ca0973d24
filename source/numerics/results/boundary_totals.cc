#include "base/instantiation.h"
#include "dofs/entity_dofs.h"
#include "dofs/periodic_classes.h"
#include "grid/cells/periodic_places.h"
#include "numerics/forms/form_operator.h"
#include "numerics/results/cell_states.h"
#include "parallel/collective.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /**
     * A node on a face that holds the solution. The node's residual is the sum of ∫ (σ n - g) φ
     * over all such faces, for the face's load g. Each face gets its #estimate of that from the
     * cell's own flux, to which a share of what the estimates miss is added.
     */
    template <int dim>
    struct HeldNode
    {
      types::boundary_id        id;
      std::array<DoFIndex, dim> dofs;
      /// The face's measure, and the node's value for the constant 1.
      double weight, of_constant;
      /// The projection onto the directions that the face holds.
      Tensor<2, dim> directions;
      Tensor<1, dim> estimate;
      bool           is_periodic = false;
      /// The first of the #dofs, in the numbering of PeriodicClasses.
      DoFIndex public_dof = 0;
    };

    template <int dim>
    class BoundaryIntegrals
    {
    public:
      explicit BoundaryIntegrals(const SolvedForm<dim> &solved)
        : solved(solved)
        , form(solved.form)
        , dof_handler(solved.dofs())
        , n_components(form.is_scalar ? 1 : dim)
        , states(solved)
      {
        for (const PeriodicBoundaries &pair : form.periodic)
          for (const types::boundary_id id : {pair.first, pair.second})
            held_components[id] = identity<dim>();
        for (unsigned int c = 0; c < n_components; ++c)
          for (const types::boundary_id id : form.components[c].dirichlet_ids)
            held_components[id][c][c] = 1;
        for (const WallCondition &wall : form.walls)
          held_components[wall.id];

        collectively(dof_handler.get_communicator(), [&] {
          for (unsigned int c = 0;
               c < dof_handler.get_triangulation().n_locally_owned_active_cells();
               ++c)
            add_cell(dof_handler.cell(c));
        });
        share_residuals();
        if (!form.periodic.empty())
          balance_periodic_sides();
        for (const HeldNode<dim> &node : nodes)
          add_outflow(node.id, -node.of_constant * node.estimate);
      }

      /// For each id on this rank.
      std::map<types::boundary_id, BoundaryTotals<dim>> totals;

    private:
      void
      add_outflow(const types::boundary_id id, const Tensor<1, dim> &outflow)
      {
        if (form.is_scalar)
          totals[id].flux += outflow[0];
        else
          totals[id].force += outflow;
      }

      bool
      has_condition(const types::boundary_id id) const
      {
        return held_components.count(id) > 0 || std::any_of(form.components.begin(),
                                                            form.components.end(),
                                                            [id](const ScalarTerms<dim> &terms) {
                                                              return terms.fluxes.count(id) > 0;
                                                            });
      }

      void
      add_cell(const DoFCell<dim> &cell)
      {
        bool is_set_up = false;
        for (const unsigned int f : cell->face_indices())
          if (cell->at_boundary(f) || has_condition(condition_id(cell, f)))
            {
              if (!std::exchange(is_set_up, true))
                {
                  states.reinit(cell);
                  get_dofs_of_cell(
                    DoFAccess::storage(dof_handler).fields[0], cell->index(), indices);
                }
              add_face(cell, f);
            }
      }

      /// The load g - a u - p n at the points of the #rule.
      std::vector<Tensor<1, dim>>
      face_loads(const DoFCell<dim>                    &cell,
                 const unsigned int                     f,
                 const std::vector<SolutionState<dim>> &found)
      {
        std::vector<Tensor<1, dim>> loads(found.size());
        const double                share = cell->at_boundary(f) ? 1 : 0.5;
        for (unsigned int c = 0; c < n_components; ++c)
          if (const auto condition = form.components[c].fluxes.find(condition_id(cell, f));
              condition != form.components[c].fluxes.end())
            {
              const auto add = [&](const CoefficientSum<dim> &coefficient, const auto &factor) {
                coefficient.value_list(cell, rule.points, values, cache);
                for (unsigned int q = 0; q < loads.size(); ++q)
                  loads[q][c] += share * values[q] * factor(q);
              };
              add(condition->second.load, [](unsigned int) { return 1; });
              add(condition->second.reaction,
                  [&](const unsigned int q) { return -found[q].value[c]; });
              add(condition->second.pressure,
                  [&](const unsigned int q) { return -rule.normals[q][c]; });
            }
        return loads;
      }

      void
      add_face(const DoFCell<dim> &cell, const unsigned int f)
      {
        LocalSpace<dim>         &space = states.space();
        const types::boundary_id id    = condition_id(cell, f);
        rule.reinit_gauss(space.cell,
                          f,
                          form.n_points(space.cell.face_degrees[f]) +
                            space.anisotropy.n_extra_points());
        const std::vector<SolutionState<dim>> &found     = states.on_face(rule);
        std::vector<Tensor<1, dim>>            reactions = face_loads(cell, f, found), velocities;
        if (form.is_scalar)
          evaluate_advection(form.components[0], cell, rule.points, velocities, cache);
        for (unsigned int q = 0; q < found.size(); ++q)
          {
            const Tensor<1, dim> &normal = rule.normals[q];
            add_outflow(id, -rule.weights[q] * reactions[q]);
            if (cell->at_boundary(f))
              totals[id].flux +=
                rule.weights[q] *
                (form.is_scalar ? found[q].value[0] * velocities[q] : found[q].value) * normal;
            reactions[q] *= -1;
            reactions[q][0] -= found[q].flux * normal;
            for (unsigned int k = 0; k < dim * dim; ++k)
              reactions[q][k / dim] += found[q].stress[k / dim][k % dim] * normal[k % dim];
          }
        if (held_components.count(id) > 0)
          add_held_nodes(id, f, reactions);
      }

      /// The projection onto the span of the components and the direction that a face holds.
      Tensor<2, dim>
      directions_at(const types::boundary_id id, const Tensor<1, dim> &normal) const
      {
        Tensor<2, dim>       sum   = held_components.at(id);
        const Tensor<2, dim> along = outer_product(normal, normal) / normal.norm_square();
        for (const WallCondition &wall : form.walls)
          if (wall.id == id)
            sum += wall.holds_normal ? along : identity<dim>() - along;
        return sum * pseudo_inverse(sum, 1e-2);
      }

      /// It ignores the eigenvalues below this @p share of the largest.
      static Tensor<2, dim>
      pseudo_inverse(const Tensor<2, dim> &matrix, const double share)
      {
        const double   size = trace(matrix);
        Tensor<2, dim> inverse;
        for (const auto &[value, vector] :
             eigenvectors(symmetrize(matrix / size), SymmetricTensorEigenvectorMethod::jacobi))
          if (value > share / dim)
            inverse += outer_product(vector, vector) / (value * size);
        return inverse;
      }

      void
      add_held_nodes(const types::boundary_id           id,
                     const unsigned int                 f,
                     const std::vector<Tensor<1, dim>> &reactions)
      {
        LocalSpace<dim> &space = states.space();
        space.element().get_face_dofs(space.cell, f, on_face);
        space.element().get_traces(space, rule, traces);
        const std::vector<Tensor<1, dim>> normals = form.walls.empty() ?
                                                      std::vector<Tensor<1, dim>>() :
                                                      wall_normals(space, f, on_face.nodes);
        for (unsigned int k = 0; k < on_face.nodes.size(); ++k)
          {
            const unsigned int node   = on_face.nodes[k],
                               column = std::find(traces.nodes.begin(), traces.nodes.end(), node) -
                                        traces.nodes.begin();
            HeldNode<dim> held = {id,
                                  {},
                                  std::accumulate(rule.weights.begin(), rule.weights.end(), 0.),
                                  space.dofs_of_basis(node, 0),
                                  normals.empty() ? held_components.at(id) :
                                                    directions_at(id, normals[k]),
                                  {}};
            held.is_periodic   = pair_with_side(form.periodic, id) != nullptr;
            for (unsigned int c = 0; c < n_components; ++c)
              held.dofs[c] = indices[layout_of(*space.cell.fe).dof(node, c)];
            held.public_dof = DoFAccess::storage(dof_handler).public_index(held.dofs[0]);
            for (unsigned int q = 0; q < reactions.size(); ++q)
              held.estimate +=
                rule.weights[q] * traces.values(q, column) * (held.directions * reactions[q]);
            nodes.push_back(held);
          }
      }

      /// A u - f on the cells that have one of the DoFs with a positive entry in the ghosted vector
      /// @p is_held.
      DistributedVector
      residual_at(const DistributedVector &is_held) const
      {
        const CheckedForm<dim>          steady = solved.rate ? form.with_mass(0) : form;
        const std::vector<unsigned int> cells =
          owned_cells_where<dim>(dof_handler, [&](const DoFCell<dim> &cell) {
            thread_local std::vector<double> marks;
            get_cell_entries(cell, is_held, marks);
            return *std::max_element(marks.begin(), marks.end()) > 0;
          });
        return sum_over_cells<dim>(
          dof_handler,
          cells,
          1,
          [this,
           integrator = CellIntegrator<dim>(steady),
           capacity   = CapacityIntegrator<dim>(form, 1),
           matrix     = Dense(),
           entries    = std::vector<double>()](const DoFCell<dim>  &cell,
                                            std::vector<double> &residual) mutable {
            CellTraits traits = integrator(cell, matrix, residual);
            std::transform(residual.begin(), residual.end(), residual.begin(), std::negate<>());
            get_cell_entries(cell, solved.solution, entries);
            add_cell_product(matrix, traits, entries.data(), residual.data());
            if (!solved.rate)
              return;
            traits = capacity(cell, matrix, entries);
            get_cell_entries(cell, *solved.rate, entries);
            add_cell_product(matrix, traits, entries.data(), residual.data());
          })[0];
      }

      // With the projections P, the weights w and the estimates e, face k gets e_k + w_k P_k λ,
      // where (Σ w P) λ = r - Σ e. On a faceted wall, some of r may lie outside all P, and is
      // shared by the weights alone.
      void
      share_residuals()
      {
        const DistributedVector        zero(DoFAccess::storage(dof_handler).partitioner);
        std::vector<DistributedVector> columns(n_components, zero);
        DistributedVector              weights = zero, estimates = zero;
        for (const HeldNode<dim> &node : nodes)
          for (unsigned int c = 0; c < n_components; ++c)
            {
              weights(node.dofs[c]) += node.weight;
              estimates(node.dofs[c]) += node.estimate[c];
              for (unsigned int d = 0; d < n_components; ++d)
                columns[d](node.dofs[c]) += node.weight * node.directions[c][d];
            }
        const auto spread = [](DistributedVector &vector) {
          vector.compress(VectorOperation::add);
          vector.update_ghost_values();
        };
        spread(weights);
        spread(estimates);
        std::for_each(columns.begin(), columns.end(), spread);
        const DistributedVector residual = residual_at(weights);
        residual.update_ghost_values();

        for (HeldNode<dim> &node : nodes)
          {
            Tensor<2, dim> sum;
            Tensor<1, dim> missed;
            for (unsigned int c = 0; c < n_components; ++c)
              {
                missed[c] = residual(node.dofs[c]) - std::as_const(estimates)(node.dofs[c]);
                for (unsigned int d = 0; d < n_components; ++d)
                  sum[c][d] = std::as_const(columns[d])(node.dofs[c]);
              }
            const Tensor<1, dim> lambda = pseudo_inverse(sum, 1e-9) * missed,
                                 rest =
                                   (missed - sum * lambda) / std::as_const(weights)(node.dofs[0]);
            node.estimate += node.weight * (node.directions * lambda + rest);
          }
      }

      /// What leaves by a periodic side enters by the other, so the shares of such faces must
      /// cancel at each class of nodes. The other faces there take the rest.
      void
      balance_periodic_sides()
      {
        struct Sums
        {
          Tensor<1, dim> imbalance;
          Tensor<2, dim> directions;
          double         periodic_weight = 0;
        };

        const PeriodicClasses<dim> classes(dof_handler, form.periodic);
        const auto                 turn_to = [&](const HeldNode<dim> &node) {
          return classes.turn(form.is_scalar ? node.public_dof : classes.leader_of(node.public_dof),
                              node.public_dof);
        };
        std::vector<HeldNode<dim>> joined;
        std::copy_if(nodes.begin(),
                     nodes.end(),
                     std::back_inserter(joined),
                     [&](const HeldNode<dim> &node) { return classes.is_joined(node.public_dof); });
        std::map<DoFIndex, Sums> by_class;
        for (const HeldNode<dim> &node : join_all_ranks(dof_handler.get_communicator(), joined))
          if (Sums &sums = by_class[classes.leader_of(node.public_dof)]; node.is_periodic)
            {
              sums.imbalance += node.estimate * turn_to(node);
              sums.periodic_weight += node.weight;
            }
          else
            sums.directions +=
              node.weight * transpose(turn_to(node)) * node.directions * turn_to(node);
        for (HeldNode<dim> &node : nodes)
          if (const auto found = by_class.find(classes.leader_of(node.public_dof));
              found != by_class.end() && trace(found->second.directions) > 0)
            {
              const Sums          &sums   = found->second;
              const Tensor<1, dim> lambda = pseudo_inverse(sums.directions, 1e-9) * sums.imbalance;
              node.estimate +=
                node.weight * (node.is_periodic ? turn_to(node) * (sums.directions * lambda) /
                                                    -sums.periodic_weight :
                                                  node.directions * (turn_to(node) * lambda));
            }
      }

      const SolvedForm<dim>          &solved;
      const CheckedForm<dim>         &form;
      const PolygonalDoFHandler<dim> &dof_handler;
      unsigned int                    n_components;
      /// For each id that holds anything, the projection onto the components that it holds.
      std::map<types::boundary_id, Tensor<2, dim>> held_components;
      std::vector<HeldNode<dim>>                   nodes;

      CellStates<dim>       states;
      std::vector<DoFIndex> indices;
      FaceRule<dim>         rule;
      FaceDoFs<dim>         on_face;
      FaceTraces            traces;
      CoefficientCache<dim> cache;
      std::vector<double>   values;
    };
  } // namespace

  template <int dim>
  std::map<types::boundary_id, BoundaryTotals<dim>>
  VEMResults<dim>::compute_boundary_totals() const
  {
    using Entry = std::pair<types::boundary_id, BoundaryTotals<dim>>;
    const BoundaryIntegrals<dim>                      own(*solved);
    std::map<types::boundary_id, BoundaryTotals<dim>> totals;
    for (const auto &[id, part] :
         join_all_ranks(solved->dofs().get_communicator(),
                        std::vector<Entry>(own.totals.begin(), own.totals.end())))
      {
        totals[id].flux += part.flux;
        totals[id].force += part.force;
      }

    // Where two periodic pairs meet, only the sum over both has cancelled. Forces that a rotation
    // turns would lose their balance by this.
    const std::vector<PeriodicBoundaries> &pairs = solved->form.periodic;
    if (solved->form.is_scalar || !has_rotation(pairs))
      for (const PeriodicBoundaries &pair : pairs)
        {
          BoundaryTotals<dim> &first = totals[pair.first], &second = totals[pair.second];
          second.flux  = (second.flux - first.flux) / 2;
          second.force = (second.force - first.force) / 2;
          first.flux   = -second.flux;
          first.force  = -second.force;
        }
    return totals;
  }

  DEALVEM_INSTANTIATE_MEMBER(VEMResults, compute_boundary_totals);
} // namespace dealvem
