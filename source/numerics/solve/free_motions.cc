#include "dofs/entity_dofs.h"
#include "dofs/identified_dofs.h"
#include "grid/cells/periodic_places.h"
#include "numerics/cell_function.h"
#include "numerics/forms/form_operator.h"
#include "numerics/solve/free_motions.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  template <int dim>
  FreeMotions<dim>::FreeMotions(const PolygonalDoFHandler<dim> &dof_handler,
                                const CheckedForm<dim>         &form)
    : dof_handler(dof_handler)
    , form(form)
    , parts(*DoFAccess::storage(dof_handler).mesh, form.periodic)
    , bodies(find_free_bodies(dof_handler, form, parts))
  {
    for (unsigned int b = 0; b < bodies.size(); ++b)
      {
        const FreeBody &body = bodies[b];
        require(body.n_components > 1 || form.is_scalar,
                "Nothing holds component ",
                body.first_component,
                " on the connected part of the mesh that has cell ",
                body.label,
                ", so its solution is not unique. Give it a Dirichlet or a Robin boundary, or a "
                "reaction.");
        for (unsigned int d = 0; d < body.n_components; ++d)
          body_at[{body.label, body.first_component + d}] = b;
      }
    if (!bodies.empty())
      make_vectors();
  }

  template <int dim>
  void
  FreeMotions<dim>::make_vectors()
  {
    const DoFStorage &dofs = DoFAccess::storage(dof_handler);
    has_several_parts      = on_any_rank(
      dof_handler.get_communicator(),
      std::any_of(parts.labels.begin(), parts.labels.end(), [this](const std::uint64_t label) {
        return label != bodies[0].label;
      }));
    const std::vector<unsigned int> components = components_of_owned_dofs(dofs);
    body_of_dof.assign(components.size(), invalid_index);
    std::vector<DoFIndex> indices;
    for (unsigned int cell = 0; cell < dofs.mesh->n_owned_cells; ++cell)
      {
        get_dofs_of_cell(dofs, cell, indices);
        for (const DoFIndex index : indices)
          if (const DoFIndex i = index - dofs.own().first; i < components.size())
            if (const auto found = body_at.find({parts.labels[cell], components[i]});
                found != body_at.end())
              body_of_dof[i] = found->second;
      }

    std::size_t n_motions = 0;
    for (const FreeBody &body : bodies)
      n_motions = std::max(n_motions, body.motions.size());
    for (unsigned int k = 0; k < n_motions; ++k)
      {
        Weights weights;
        for (const FreeBody &body : bodies)
          if (weights.emplace_back(body.motions.size()); k < body.motions.size())
            weights.back()[k] = 1;
        interpolate_cells(
          dof_handler,
          [&](const unsigned int cell, unsigned int, LocalSpace<dim> &) -> PointEvaluator<dim> {
            return [&, cell](const Points<dim>   &points,
                             const unsigned int   component,
                             std::vector<double> &values) {
              values.resize(points.size());
              for (unsigned int q = 0; q < points.size(); ++q)
                values[q] = value_of(weights, cell, component, points[q]);
            };
          },
          motions.emplace_back(dofs.partitioner));

        const std::vector<VEMCoefficient<dim>> loads  = loads_of(weights);
        CheckedForm<dim>                       loaded = form.mass_alone();
        for (unsigned int c = 0; c < loads.size(); ++c)
          loaded.components[c].load = CoefficientSum<dim>(loads[c]);
        motion_loads.push_back(assemble_loads(dof_handler, loaded));
      }
  }

  template <int dim>
  double
  FreeMotions<dim>::value_of(const Weights     &weights,
                             const unsigned int cell,
                             const unsigned int component,
                             const Point<dim>  &point) const
  {
    const auto found = body_at.find({parts.labels[cell], component});
    double     value = 0;
    for (unsigned int k = 0; found != body_at.end() && k < weights[found->second].size(); ++k)
      if (const FreeBody &body = bodies[found->second]; weights[found->second][k] != 0)
        value +=
          weights[found->second][k] *
          body.motions[k].at(parts.unwrapped(cell, in_3d(point)))[component - body.first_component];
    return value;
  }

  template <int dim>
  std::vector<VEMCoefficient<dim>>
  FreeMotions<dim>::loads_of(const Weights &weights) const
  {
    const auto                       kept = std::make_shared<const Weights>(weights);
    std::vector<VEMCoefficient<dim>> loads;
    for (unsigned int c = 0; c < form.components.size(); ++c)
      if (dof_handler.get_fe().get_field(form.components[c].field).is_discontinuous())
        loads.emplace_back(0.);
      else
        loads.emplace_back([this, kept, c](const MeshCell<dim> &cell, const Point<dim> &point) {
          return value_of(*kept, cell->index(), c, point);
        });
    return loads;
  }

  template <int dim>
  auto
  FreeMotions<dim>::products(const std::vector<DistributedVector> &rows,
                             const DistributedVector              &vector) const -> Weights
  {
    std::vector<double> sums(bodies.size() * rows.size());
    for (unsigned int k = 0; k < rows.size(); ++k)
      for (unsigned int i = 0; i < body_of_dof.size(); ++i)
        if (body_of_dof[i] != invalid_index)
          sums[body_of_dof[i] * rows.size() + k] +=
            rows[k].local_element(i) * vector.local_element(i);
    Utilities::MPI::sum(sums, dof_handler.get_communicator(), sums);
    Weights result;
    for (std::size_t b = 0; b < bodies.size(); ++b)
      result.emplace_back(&sums[b * rows.size()],
                          &sums[b * rows.size()] + bodies[b].motions.size());
    return result;
  }

  template <int dim>
  auto
  FreeMotions<dim>::project(const Weights &integrals) const -> Weights
  {
    std::vector<Weights> columns;
    columns.reserve(motions.size());
    for (const DistributedVector &motion : motions)
      columns.push_back(products(motion_loads, motion));
    Weights weights = integrals;
    for (unsigned int b = 0; b < bodies.size(); ++b)
      {
        // The scaling evens out the units of translations and rotations.
        const auto scale = [&](const unsigned int k) { return 1 / std::sqrt(columns[k][b][k]); };
        FullMatrix<double> gram(integrals[b].size());
        for (unsigned int k = 0; k < gram.m(); ++k)
          for (unsigned int l = 0; l < gram.m(); ++l)
            gram(k, l) = scale(k) * columns[l][b][k] * scale(l);
        gram.gauss_jordan();
        weights[b] = 0;
        for (unsigned int k = 0; k < gram.m(); ++k)
          for (unsigned int l = 0; l < gram.m(); ++l)
            weights[b][k] += scale(k) * gram(k, l) * scale(l) * integrals[b][l];
      }
    return weights;
  }

  template <int dim>
  std::string
  FreeMotions<dim>::name_of(const FreeBody &body, const unsigned int motion) const
  {
    return describe_motion(body.motions[motion], dim) +
           (has_several_parts ? concat(" of the part of the mesh that has cell ", body.label) : "");
  }

  template <int dim>
  std::vector<std::string>
  FreeMotions<dim>::names() const
  {
    std::vector<std::string> all;
    for (const FreeBody &body : bodies)
      for (unsigned int k = 0; k < body.motions.size(); ++k)
        all.push_back(name_of(body, k));
    return all;
  }

  // The work of the loads on a motion is their net force or moment. It is compared with the sum of
  // their magnitudes.
  template <int dim>
  std::vector<VEMCoefficient<dim>>
  FreeMotions<dim>::balance_loads(const CheckedForm<dim>   &loaded,
                                  std::vector<std::string> &warnings) const
  {
    DistributedVector              load          = assemble_loads(dof_handler, loaded);
    Weights                        works         = products(motions, load);
    std::vector<DistributedVector> sizes         = motions;
    const auto                     make_positive = [](DistributedVector &vector) {
      for (double &entry : vector)
        entry = std::abs(entry);
    };
    make_positive(load);
    std::for_each(sizes.begin(), sizes.end(), make_positive);
    const Weights magnitudes = products(sizes, load);

    // A load across a motion leaves round-off along it, and more if the motion is uncertain. So
    // the motion's largest value counts too.
    std::vector<double> totals(bodies.size()), largest(bodies.size() * sizes.size());
    for (unsigned int i = 0; i < body_of_dof.size(); ++i)
      for (std::size_t b = body_of_dof[i], k = 0; b != invalid_index && k < sizes.size(); ++k)
        {
          totals[b] += k == 0 ? load.local_element(i) : 0;
          largest[b * sizes.size() + k] =
            std::max(largest[b * sizes.size() + k], sizes[k].local_element(i));
        }
    Utilities::MPI::sum(totals, dof_handler.get_communicator(), totals);
    Utilities::MPI::max(largest, dof_handler.get_communicator(), largest);

    bool has_warned = false;
    for (std::size_t b = 0; b < bodies.size(); ++b)
      for (unsigned int k = 0; k < bodies[b].motions.size(); ++k)
        {
          const double scale = magnitudes[b][k] + (1e-3 + 1e3 * bodies[b].uncertainty) * totals[b] *
                                                    largest[b * sizes.size() + k];
          const std::string fault =
            concat("Nothing holds ",
                   name_of(bodies[b], k),
                   ", and the loads have a net ",
                   bodies[b].motions[k].rotation.norm() > 0 ? "moment" : "force",
                   " of ",
                   std::setprecision(4),
                   works[b][k],
                   " there.");
          require(std::abs(works[b][k]) <= 1e-3 * scale,
                  fault,
                  " The body can move freely. Balance the loads, or hold more components or more "
                  "of its boundary.");
          if (std::abs(works[b][k]) > 1e-6 * scale && !std::exchange(has_warned, true))
            warnings.push_back(fault +
                               " That is small, and is taken out by a load on the whole body.");
        }
    for (Vector<double> &work : works)
      work *= -1;
    return loads_of(project(works));
  }

  // Each DoF is the one that the remaining motions move most, so that they lie far apart.
  template <int dim>
  void
  FreeMotions<dim>::hold(AffineConstraints<double> &constraints,
                         const DistributedVector   *diagonal) const
  {
    struct Candidate
    {
      double                merit = 0;
      DoFIndex              dof   = 0;
      std::array<double, 6> row   = {};
    };

    const DoFStorage                               &dofs = DoFAccess::storage(dof_handler);
    std::vector<std::vector<std::array<double, 6>>> chosen_rows(bodies.size());
    std::vector<Weights>                            norms;
    norms.reserve(motions.size());
    for (const DistributedVector &motion : motions)
      norms.push_back(products(motions, motion));
    std::map<DoFIndex, double> held;
    for (unsigned int round = 0; round < motions.size(); ++round)
      {
        std::vector<Candidate> best(bodies.size());
        for (unsigned int i = 0; i < dofs.own().n_on_skeleton; ++i)
          if (const unsigned int b = body_of_dof[i];
              b != invalid_index && !constraints.is_constrained(dofs.own().first + i))
            {
              Candidate own = {0, dofs.own().first + i};
              for (unsigned int k = 0; k < bodies[b].motions.size(); ++k)
                own.row[k] = motions[k].local_element(i) / std::sqrt(norms[k][b][k]);
              for (const std::array<double, 6> &row : chosen_rows[b])
                add_multiple(
                  own.row.data(), -dot_product(row.data(), own.row.data(), 6), row.data(), 6);
              own.merit = dot_product(own.row.data(), own.row.data(), 6) *
                          (diagonal != nullptr ? std::abs(diagonal->local_element(i)) : 1);
              best[b] = own.merit > best[b].merit ? own : best[b];
            }
        const std::vector<Candidate> all = join_all_ranks(dof_handler.get_communicator(), best);
        for (std::size_t b = 0; b < bodies.size(); ++b)
          {
            Candidate winner;
            for (std::size_t k = b; k < all.size(); k += bodies.size())
              winner = all[k].merit > winner.merit ? all[k] : winner;
            if (round >= bodies[b].motions.size() || winner.merit == 0)
              continue;
            const double size = std::sqrt(dot_product(winner.row.data(), winner.row.data(), 6));
            for (double &entry : winner.row)
              entry /= size;
            chosen_rows[b].push_back(winner.row);
            held[winner.dof] = 0;
          }
      }
    fix_dofs(dofs, held, constraints);
  }

  template <int dim>
  typename VEMForm<dim>::ConstraintMaker
  FreeMotions<dim>::constraint_maker(const DistributedVector *diagonal) const
  {
    return [this, diagonal](const PolygonalDoFHandler<dim> &dofs,
                            AffineConstraints<double>      &constraints) {
      form.start_constraints(dofs, constraints);
      hold(constraints, diagonal);
      constraints.close();
    };
  }

  template <int dim>
  void
  FreeMotions<dim>::remove_from(DistributedVector &u) const
  {
    if (bodies.empty())
      return;
    const Weights weights = project(products(motion_loads, u));
    for (unsigned int i = 0; i < body_of_dof.size(); ++i)
      for (unsigned int b = body_of_dof[i], k = 0; b != invalid_index && k < weights[b].size(); ++k)
        u.local_element(i) -= weights[b][k] * motions[k].local_element(i);
  }

  template class FreeMotions<2>;
  template class FreeMotions<3>;
} // namespace dealvem::internal
