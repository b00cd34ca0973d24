#include <set>

#include "base/function_values.h"
#include "equations/assembly_rule.h"
#include "equations/solvability.h"
#include "grid/connected_parts.h"
#include "grid/mesh_access.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// Sums over one cell or over a part of the mesh.
    struct Hold
    {
      void
      operator+=(const Hold &other)
      {
        gain += other.gain;
        loss += other.loss;
        diffusion += other.diffusion;
        trace += other.trace;
        n_cells += other.n_cells;
      }

      double
      strength() const
      {
        return gain + loss;
      }

      /// By which fraction of itself round-off in the matrix may move the solution.
      double
      round_off() const
      {
        return std::numeric_limits<double>::epsilon() * trace / strength();
      }

      /// The negative and the positive part of ∫ c + ∮ a, both as positive numbers.
      double gain = 0, loss = 0;
      /// Σ k h^(dim - 2), and roughly the trace of the diffusion's matrix.
      double diffusion = 0, trace = 0, n_cells = 0;
    };

    /// Where the reaction is evaluated.
    enum class Sampling
    {
      as_assembled,
      rough
    };

    template <int dim>
    class HoldWorker
    {
    public:
      explicit HoldWorker(const DiffusionEquation<dim> &equation,
                          const Sampling                sampling = Sampling::as_assembled)
        : equation(equation)
        , sampling(sampling)
      {}

      Hold
      compute(const DoFCell<dim> &cell)
      {
        hold = {};
        const CellCoefficients<dim> on_cell(equation, cell->material_id());
        const std::optional<double> reaction = constant_value(on_cell.reaction, 0);
        geometry.reinit_geometry(*cell);
        if (sampling == Sampling::as_assembled && !reaction)
          {
            rule.reinit(equation, cell, geometry);
            geometry.place_gauss_points(rule.patches, rule.n_points);
          }
        else
          geometry.place_gauss_points(geometry.get_patches(), 1);
        if (reaction != 0.)
          add(*on_cell.reaction,
              "reaction coefficient",
              geometry.absolute_points,
              geometry.rule.weights,
              1);
        geometry.absolute_points.resize(1);
        diffusion.evaluate(on_cell, geometry.absolute_points);
        hold.diffusion = diffusion.mean * (dim == 2 ? 1 : std::cbrt(geometry.measure));
        hold.trace     = hold.diffusion * cell->n_dofs() * cell->degree() * geometry.elongation();
        hold.n_cells   = 1;

        for (const unsigned int f : cell->face_indices())
          if (const FluxCondition<dim> condition(equation, cell, f);
              condition.coefficient != nullptr)
            {
              rule.reinit(equation, cell, geometry);
              face_rule.reinit_gauss(geometry.cell, f, rule.n_points_on_face(cell->face_degree(f)));
              add(*condition.coefficient,
                  "Robin coefficient",
                  face_rule.points,
                  face_rule.weights,
                  condition.share);
            }
        return hold;
      }

    private:
      void
      add(const Function<dim>       &function,
          const char                *name,
          const Points<dim>         &points,
          const std::vector<double> &weights,
          const double               scale)
      {
        finite_values(function, name, points, values);
        for (unsigned int q = 0; q < values.size(); ++q)
          (values[q] < 0 ? hold.gain : hold.loss) += scale * weights[q] * std::abs(values[q]);
      }

      const DiffusionEquation<dim> &equation;
      Sampling                      sampling;
      AssemblyRule<dim>             rule;
      Hold                          hold;
      CellGeometry<dim>             geometry;
      FaceRule<dim>                 face_rule;
      DiffusionValues<dim>          diffusion;
      std::vector<double>           values;
    };

    /// The sums over all ranks for each of the @p labels of owned cells, apart from those @p
    /// left_out.
    template <int dim>
    std::map<std::uint64_t, Hold>
    sum_holds(const PolygonalDoFHandler<dim>   &dof_handler,
              const DiffusionEquation<dim>     &equation,
              const std::vector<std::uint64_t> &labels,
              const std::set<std::uint64_t>    &left_out)
    {
      std::vector<Hold> of_cells(dof_handler.get_triangulation().n_locally_owned_active_cells());
      collectively(dof_handler.get_communicator(), [&] {
        parallel_loop(of_cells.size(),
                      HoldWorker(equation),
                      [&](const unsigned int cell, HoldWorker<dim> &worker) {
                        if (left_out.count(labels[cell]) == 0)
                          of_cells[cell] = worker.compute(dof_handler.cell(cell));
                      });
      });
      std::map<std::uint64_t, Hold> here, everywhere;
      for (unsigned int cell = 0; cell < of_cells.size(); ++cell)
        if (of_cells[cell].n_cells > 0)
          here[labels[cell]] += of_cells[cell];
      for (const auto &[label, hold] :
           join_all_ranks(dof_handler.get_communicator(),
                          std::vector<std::pair<std::uint64_t, Hold>>(here.begin(), here.end())))
        everywhere[label] += hold;
      return everywhere;
    }

    template <int dim>
    std::set<std::uint64_t>
    parts_with_dirichlet_faces(const PolygonalDoFHandler<dim>   &dof_handler,
                               const DiffusionEquation<dim>     &equation,
                               const std::vector<std::uint64_t> &labels)
    {
      std::set<std::uint64_t> parts;
      for (const auto &cell : dof_handler.active_cell_iterators())
        if (cell->is_locally_owned())
          for (const unsigned int f : cell->face_indices())
            if (equation.dirichlet.count(condition_id(cell, f)) > 0)
              parts.insert(labels[cell->index()]);
      return unite_all_ranks(dof_handler.get_communicator(), parts);
    }

    void
    balance_pure_neumann_data(Solvability &result)
    {
      const SourceBalance &sources = result.sources;
      require(std::abs(sources.accurate) <= 1e-6 * sources.magnitude + 3 * sources.doubt,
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
    }
  } // namespace

  template <int dim>
  Solvability
  examine_solvability(const PolygonalDoFHandler<dim> &dof_handler,
                      const DiffusionEquation<dim>   &equation)
  {
    Solvability                           result;
    const std::vector<types::boundary_id> ids = dof_handler.get_triangulation().get_boundary_ids();
    if (std::all_of(ids.begin(), ids.end(), [&](const types::boundary_id id) {
          return equation.dirichlet.count(id) > 0;
        }))
      return result;

    const auto                      &mesh   = MeshAccess::storage(dof_handler.get_triangulation());
    const std::vector<std::uint64_t> labels = label_connected_parts(mesh, equation.periodic);
    const std::set<std::uint64_t> held = parts_with_dirichlet_faces(dof_handler, equation, labels);
    const std::map<std::uint64_t, Hold> holds = sum_holds(dof_handler, equation, labels, held);
    if (held.size() + holds.size() > 1)
      {
        for (const auto &[label, hold] : holds)
          require(hold.round_off() < 1e-6,
                  "The mesh is disconnected, and the part with cell ",
                  label,
                  hold.strength() == 0 ? " has no Dirichlet or Robin boundary and no reaction, so "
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
    if (hold.round_off() < 1e-7 && hold.strength() > 1e-4 * hold.diffusion / hold.n_cells)
      return result;
    result.anchor     = hold.strength() > 0 ? Anchor::weak : Anchor::none;
    result.absorption = hold.loss - hold.gain;
    result.sources    = balance_sources(dof_handler, equation);
    if (result.anchor == Anchor::none && equation.advection == nullptr)
      balance_pure_neumann_data(result);
    return result;
  }

  template <int dim>
  bool
  may_be_indefinite(const PolygonalDoFHandler<dim> &dof_handler,
                    const DiffusionEquation<dim>   &equation)
  {
    if (constant_value(equation.reaction, 0) >= 0. && equation.robin.empty())
      return false;
    const std::vector<std::uint64_t> one_part(dof_handler.get_triangulation().n_active_cells());
    return sum_holds(dof_handler, equation, one_part, {}).at(0).gain > 0;
  }

  template <int dim>
  double
  negative_energy(const PolygonalDoFHandler<dim> &dof_handler,
                  const DiffusionEquation<dim>   &equation,
                  const DistributedVector        &u)
  {
    const auto is_plainly_positive = [](const Function<dim> *function) {
      return constant_value(function, 0) >= 0.;
    };
    if (is_plainly_positive(equation.reaction) &&
        std::all_of(equation.robin.begin(), equation.robin.end(), [&](const auto &entry) {
          return is_plainly_positive(entry.second.coefficient);
        }))
      return 0;
    const DistributedVector ghosted = ghosted_copy(dof_handler, u);
    std::vector<double> energies(dof_handler.get_triangulation().n_locally_owned_active_cells());
    collectively(dof_handler.get_communicator(), [&] {
      parallel_loop(energies.size(),
                    std::pair(HoldWorker(equation, Sampling::rough), std::vector<DoFIndex>()),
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

  template double
  negative_energy(const PolygonalDoFHandler<2> &,
                  const DiffusionEquation<2> &,
                  const DistributedVector &);
  template double
  negative_energy(const PolygonalDoFHandler<3> &,
                  const DiffusionEquation<3> &,
                  const DistributedVector &);
  template Solvability
  examine_solvability(const PolygonalDoFHandler<2> &, const DiffusionEquation<2> &);
  template bool
  may_be_indefinite(const PolygonalDoFHandler<2> &, const DiffusionEquation<2> &);
  template Solvability
  examine_solvability(const PolygonalDoFHandler<3> &, const DiffusionEquation<3> &);
  template bool
  may_be_indefinite(const PolygonalDoFHandler<3> &, const DiffusionEquation<3> &);
} // namespace dealvem::internal
