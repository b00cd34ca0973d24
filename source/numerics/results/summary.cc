#include "base/instantiation.h"
#include "numerics/results/cell_states.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// The quantities whose maxima are sought: each component, its negative, and for a vector its
    /// length and the von Mises stress.
    template <int dim>
    using Scores = std::array<double, 2 * dim + 2>;

    template <int dim>
    constexpr std::size_t length_score = std::size_t(2) * dim;

    template <int dim>
    Scores<dim>
    scores_of(const SolutionState<dim> &state, const bool is_scalar)
    {
      Scores<dim> scores = {};
      for (std::size_t c = 0; c < dim; ++c)
        {
          scores[2 * c]     = state.value[c];
          scores[2 * c + 1] = -state.value[c];
        }
      if (!is_scalar)
        {
          scores[length_score<dim>]     = state.value.norm();
          scores[length_score<dim> + 1] = state.von_mises();
        }
      return scores;
    }

    /// The best points so far.
    template <int dim>
    struct Maxima
    {
      Maxima()
      {
        values.fill(std::numeric_limits<double>::lowest());
      }

      void
      offer(const unsigned int k, const double value, const Point<dim> &place)
      {
        if (value > values[k])
          std::tie(values[k], places[k]) = std::tie(value, place);
      }

      void
      offer(const Maxima &other)
      {
        for (unsigned int k = 0; k < values.size(); ++k)
          offer(k, other.values[k], other.places[k]);
      }

      Scores<dim>                         values = {};
      std::array<Point<dim>, 2 * dim + 2> places;
    };

    /// Looks for maxima on cell after cell. A polynomial may overshoot at the rim of its cell,
    /// where the traces are known. So only they and the polynomials' inner maxima count.
    template <int dim>
    class MaximumSearch
    {
    public:
      explicit MaximumSearch(const SolvedForm<dim> &solved)
        : states(solved)
        , is_scalar(solved.form.is_scalar)
      {}

      /// At the vertices, and at the centroid for the cell's rank among the others.
      Maxima<dim>
      sample()
      {
        LocalSpace<dim> &space  = states.space();
        Points<dim>      points = space.cell.vertices;
        points.push_back(space.origin() + space.center());
        std::vector<SolutionState<dim>> &found = states.at_points(points);
        Maxima<dim>                      best;
        for (unsigned int q = 0; q < points.size(); ++q)
          {
            for (unsigned int c = 0; c < states.node_values.size() && q + 1 < points.size() &&
                                     layout_of(*space.cell.fe).continuity() == Continuity::full;
                 ++c)
              found[q].value[c] = states.node_values[c][q];
            offer(best, found[q], points[q]);
          }
        return best;
      }

      /// On the nodes and many points of the faces, and inside for the quantities that are @p
      /// wanted.
      Maxima<dim>
      search(const std::vector<unsigned int> &wanted)
      {
        LocalSpace<dim> &space = states.space();
        Maxima<dim>      best, inside;
        for (unsigned int f = 0; f < space.cell.n_faces(); ++f)
          {
            space.element().get_face_dofs(space.cell, f, on_face);
            std::vector<SolutionState<dim>> &at_nodes = states.at_points(on_face.points);
            for (unsigned int k = 0; k < on_face.n_point_values; ++k)
              {
                for (unsigned int c = 0; c < states.node_values.size(); ++c)
                  at_nodes[k].value[c] = states.node_values[c][on_face.nodes[k]];
                offer(best, at_nodes[k], on_face.points[k]);
              }
            rule.reinit_gauss(space.cell, f, dim == 2 ? 33 : 9);
            const std::vector<SolutionState<dim>> &found = states.on_face(rule);
            for (unsigned int q = 0; q < found.size(); ++q)
              offer(best, found[q], rule.points[q]);
          }
        space.use_rule(dim == 2 ? space.degree + 2 : 2);
        const std::vector<SolutionState<dim>> &found = states.at_points(space.absolute_points);
        for (unsigned int q = 0; q < found.size(); ++q)
          offer(inside, found[q], space.absolute_points[q]);
        for (const unsigned int k : wanted)
          if (climb(k, inside))
            best.offer(k, inside.values[k], inside.places[k]);
        return best;
      }

      CellStates<dim> states;

    private:
      void
      offer(Maxima<dim> &best, const SolutionState<dim> &state, const Point<dim> &place) const
      {
        const Scores<dim> scores = scores_of(state, is_scalar);
        for (unsigned int k = 0; k < scores.size(); ++k)
          best.offer(k, scores[k], place);
      }

      /// A compass search for quantity @p k, from its @p best point. False if that runs into a
      /// face.
      bool
      climb(const unsigned int k, Maxima<dim> &best)
      {
        LocalSpace<dim>       &space     = states.space();
        constexpr unsigned int max_steps = 200;
        double                 step      = space.diameter() / 8;
        for (unsigned int n = 0; n < max_steps && step > 1e-5 * space.diameter(); ++n)
          {
            Points<dim> points;
            for (unsigned int d = 0; d < 2 * dim; ++d)
              if (const Point<dim> point =
                    best.places[k] + (d < dim ? step : -step) * Point<dim>::unit_vector(d % dim);
                  space.distance_to(point) == 0)
                points.push_back(point);
            if (points.size() < std::size_t(2) * dim && step < 1e-4 * space.diameter())
              return false;
            const double before = best.values[k];
            if (!points.empty())
              {
                const std::vector<SolutionState<dim>> &found = states.at_points(points);
                for (unsigned int q = 0; q < points.size(); ++q)
                  best.offer(k, scores_of(found[q], is_scalar)[k], points[q]);
              }
            step /= best.values[k] > before ? 1 : 2;
          }
        return true;
      }

      bool          is_scalar;
      FaceDoFs<dim> on_face;
      FaceRule<dim> rule;
    };

    /// Search the cells with the best @p samples closely.
    template <int dim>
    Maxima<dim>
    find_maxima(const SolvedForm<dim> &solved, const std::vector<Scores<dim>> &samples)
    {
      // About as many cells may share the best vertex.
      constexpr std::size_t                             n_candidates = 32;
      std::map<unsigned int, std::vector<unsigned int>> wanted;
      std::vector<unsigned int>                         cells(samples.size());
      std::iota(cells.begin(), cells.end(), 0U);
      const auto last = cells.begin() + std::min(n_candidates, cells.size());
      for (unsigned int k = 0; k < (solved.form.is_scalar ? 2 : 2 * dim + 2); ++k)
        {
          std::partial_sort(
            cells.begin(), last, cells.end(), [&](const unsigned int a, const unsigned int b) {
              return std::pair(samples[a][k], b) > std::pair(samples[b][k], a);
            });
          std::for_each(
            cells.begin(), last, [&](const unsigned int cell) { wanted[cell].push_back(k); });
        }
      const MPI_Comm comm = solved.dofs().get_communicator();
      Maxima<dim>    best;
      collectively(comm, [&] {
        MaximumSearch<dim> search(solved);
        for (const auto &[cell, quantities] : wanted)
          {
            search.states.reinit(solved.dofs().cell(cell));
            best.offer(search.search(quantities));
          }
      });
      const std::vector<Maxima<dim>> of_ranks = join_all_ranks(comm, std::vector{best});
      best                                    = {};
      for (const Maxima<dim> &other : of_ranks)
        best.offer(other);
      return best;
    }
  } // namespace

  template <int dim>
  SolutionSummary<dim>
  VEMResults<dim>::summarize() const
  {
    // The noise is the energy of a change by 1e-9 of the solution across each cell.
    struct Sums
    {
      types::material_id material = 0;
      double             measure = 0, energy = 0, noise = 0;
      SolutionState<dim> integral = {};
    };

    const PolygonalDoFHandler<dim> &dof_handler = solved->dofs();
    std::vector<Scores<dim>>        samples(
      dof_handler.get_triangulation().n_locally_owned_active_cells());
    std::vector<Sums> parts(samples.size());
    collectively(dof_handler.get_communicator(), [&] {
      parallel_loop(samples.size(),
                    MaximumSearch<dim>(*solved),
                    [&](const unsigned int cell, MaximumSearch<dim> &search) {
                      search.states.reinit(dof_handler.cell(cell));
                      samples[cell]             = search.sample().values;
                      const auto [mean, energy] = search.states.mean_and_energy();
                      parts[cell]               = {dof_handler.cell(cell)->material_id(),
                                                   search.states.space().measure,
                                                   energy,
                                                   search.states.modulus() * search.states.space().measure *
                                                     mean.value.norm_square() *
                                                     std::pow(1e-9 / search.states.space().diameter(), 2)};
                      add_state(parts[cell].integral, parts[cell].measure, mean);
                    });
    });
    const auto by_material = [](const std::vector<Sums> &list) {
      std::map<types::material_id, Sums> sums;
      for (const Sums &part : list)
        {
          Sums &sum    = sums[part.material];
          sum.material = part.material;
          sum.measure += part.measure;
          sum.energy += part.energy;
          sum.noise += part.noise;
          add_state(sum.integral, 1, part.integral);
        }
      std::vector<Sums> result;
      result.reserve(sums.size());
      for (const auto &entry : sums)
        result.push_back(entry.second);
      return result;
    };

    SolutionSummary<dim> summary;
    double               energy = 0, noise = 0;
    for (const Sums &sum :
         by_material(join_all_ranks(dof_handler.get_communicator(), by_material(parts))))
      {
        summary.materials[sum.material].measure = sum.measure;
        add_state(summary.materials[sum.material].mean, 1 / sum.measure, sum.integral);
        summary.integral += sum.integral.value;
        energy += sum.energy;
        noise += sum.noise;
      }
    summary.energy_norm = energy > noise ? std::sqrt(energy) : 0;

    const Maxima<dim> best = find_maxima(*solved, samples);
    for (std::size_t c = 0; c < (solved->form.is_scalar ? 1 : dim); ++c)
      {
        summary.max.push_back({best.values[2 * c], best.places[2 * c]});
        summary.min.push_back({-best.values[2 * c + 1], best.places[2 * c + 1]});
      }
    if (!solved->form.is_scalar)
      {
        summary.max_magnitude = {best.values[length_score<dim>], best.places[length_score<dim>]};
        summary.max_von_mises = {best.values[length_score<dim> + 1],
                                 best.places[length_score<dim> + 1]};
      }
    return summary;
  }

  DEALVEM_INSTANTIATE_MEMBER(VEMResults, summarize);
} // namespace dealvem
