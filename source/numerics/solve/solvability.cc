#include "base/instantiation.h"
#include "grid/connected_parts.h"
#include "grid/mesh_access.h"
#include "numerics/solve/holds.h"
#include "numerics/solve/solvability.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// The quadrature of a worker's load is not known, so it may miss by a hundredth.
    void
    balance_pure_neumann_data(const Hold &hold, Solvability &result)
    {
      const SourceBalance &sources = result.sources;
      require(std::abs(sources.accurate) <= 1e-6 * sources.magnitude + 3 * sources.doubt +
                                              sources.of_shape + 0.01 * hold.source_magnitude,
              "The data of the pure Neumann problem are incompatible: the right-hand side and the "
              "boundary flux must integrate to zero together, but give ",
              sources.accurate,
              '.');
      result.load_shift = -sources.assembled / sources.measure;
      if (std::abs(sources.assembled) > 0.01 * sources.magnitude)
        result.warnings.push_back(
          concat("The mesh hardly resolves the data: their quadrature misses the balance by ",
                 rounded(sources.assembled),
                 ", which is taken from the right-hand side."));
      else if (hold.source_magnitude > 0 && std::abs(sources.assembled) > 1e-6 * sources.magnitude)
        result.warnings.push_back(
          concat("The loads of the pure Neumann problem miss the balance by ",
                 rounded(sources.assembled),
                 ", which is taken from the right-hand side."));
    }

    template <int dim>
    bool
    is_plainly_positive(const ScalarTerms<dim> &terms)
    {
      return terms.whole_reaction().constant() >= 0. &&
             std::all_of(terms.fluxes.begin(), terms.fluxes.end(), [](const auto &entry) {
               return entry.second.reaction.constant() >= 0.;
             });
    }
  } // namespace

  template <int dim>
  Solvability
  examine_solvability(const PolygonalDoFHandler<dim> &dof_handler, const CheckedForm<dim> &form)
  {
    Solvability result;
    if (!form.constraint_makers.empty() || !form.is_scalar)
      return result;
    const std::set<types::boundary_id>   &dirichlet = form.components[0].dirichlet_ids;
    const std::vector<types::boundary_id> ids = dof_handler.get_triangulation().get_boundary_ids();
    if (std::includes(dirichlet.begin(), dirichlet.end(), ids.begin(), ids.end()))
      return result;

    const auto                         &mesh = MeshAccess::storage(dof_handler.get_triangulation());
    const std::vector<std::uint64_t>    labels = label_connected_parts(mesh, form.periodic);
    const std::set<std::uint64_t>       held   = parts_with_faces(dof_handler, dirichlet, labels);
    const std::map<std::uint64_t, Hold> holds =
      sum_holds(dof_handler, HoldWorker<dim>(form, 0, Sampling::with_workers), labels, held);
    if (held.size() + holds.size() > 1)
      {
        for (const auto &[label, hold] : holds)
          require(hold.round_off() < 1e-6,
                  "The mesh is disconnected, and the part with cell ",
                  label,
                  hold.strength() + hold.held_by_workers == 0 ?
                    " has no Dirichlet or Robin boundary and no reaction, so "
                    "it floats: its solution is not unique." :
                    " has no Dirichlet boundary, and its reaction or Robin "
                    "coefficient is lost in round-off, so it floats.",
                  " Walls part a mesh, and cells that touch only in a vertex or along an edge are "
                  "not connected.");
        return result;
      }
    if (holds.empty())
      return result;

    const Hold &hold = holds.begin()->second;
    if (hold.held_by_workers > 0)
      {
        const std::string cause =
          concat("Your own terms hold the solution so weakly that round-off may move its level by ",
                 rounded(hold.round_off()),
                 " of itself. Give a weak reaction or Robin term to add_reaction() or "
                 "add_boundary_reaction(), which keep all its digits.");
        require(hold.round_off() < 1e-3, cause);
        if (hold.round_off() > 1e-6)
          result.warnings.push_back(cause);
        return result;
      }
    if (hold.round_off() < 1e-7 && hold.strength() > 1e-4 * hold.diffusion / hold.n_cells)
      return result;
    if (hold.strength() == 0 && hold.trace_of_workers > 0)
      result.warnings.emplace_back("As far as round-off can tell, your own terms give a constant "
                                   "no energy. So the solution is the one with mean zero.");
    result.anchor       = hold.strength() > 0 ? Anchor::weak : Anchor::none;
    result.absorption   = hold.loss - hold.gain;
    result.is_symmetric = !form.has_advection() && hold.n_nonsymmetric == 0;
    result.sources      = balance_sources(dof_handler, form);
    result.sources.assembled += hold.source;
    result.sources.accurate += hold.source;
    result.sources.magnitude += hold.source_magnitude;
    if (result.anchor == Anchor::none && result.is_symmetric)
      balance_pure_neumann_data(hold, result);
    return result;
  }

  template <int dim>
  bool
  may_be_indefinite(const PolygonalDoFHandler<dim> &dof_handler, const CheckedForm<dim> &form)
  {
    const std::vector<std::uint64_t> one_part(dof_handler.get_triangulation().n_active_cells());
    for (unsigned int c = 0; c < form.components.size(); ++c)
      if (!is_plainly_positive(form.components[c]) &&
          sum_holds(dof_handler, HoldWorker<dim>(form, c, Sampling::as_assembled), one_part, {})
              .at(0)
              .gain > 0)
        return true;
    return false;
  }

  template <int dim>
  double
  negative_energy(const PolygonalDoFHandler<dim> &dof_handler,
                  const CheckedForm<dim>         &form,
                  const ConstVectorView          &u)
  {
    if (std::all_of(form.components.begin(), form.components.end(), is_plainly_positive<dim>))
      return 0;
    const DistributedVector ghosted = ghosted_copy(dof_handler, u);
    std::vector<double> energies(dof_handler.get_triangulation().n_locally_owned_active_cells());
    collectively(dof_handler.get_communicator(), [&] {
      for (unsigned int c = 0; c < form.components.size(); ++c)
        parallel_loop(energies.size(),
                      std::pair(HoldWorker<dim>(form, c, Sampling::rough), std::vector<DoFIndex>()),
                      [&](const unsigned int cell, auto &scratch) {
                        auto &[worker, indices] = scratch;
                        const double gain       = worker.compute(dof_handler.cell(cell)).gain;
                        dof_handler.cell(cell)->get_dof_indices(indices);
                        for (const DoFIndex i : indices)
                          energies[cell] = std::max(energies[cell], gain * ghosted(i) * ghosted(i));
                      });
    });
    return Utilities::MPI::sum(std::accumulate(energies.begin(), energies.end(), 0.),
                               dof_handler.get_communicator());
  }

  DEALVEM_INSTANTIATE(examine_solvability);
  DEALVEM_INSTANTIATE(may_be_indefinite);
  DEALVEM_INSTANTIATE(negative_energy);
} // namespace dealvem::internal
