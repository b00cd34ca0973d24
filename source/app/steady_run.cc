#include <dealvem/grid/grid_refinement.h>
#include <dealvem/numerics/error_estimator.h>
#include <dealvem/numerics/vector_tools.h>

#include "app/findings.h"
#include "base/instantiation.h"
#include "fe/cell/cell_geometry.h"
#include "io/tokenizer.h"
#include "parallel/collective.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    template <int dim>
    class SteadyRun
    {
    public:
      explicit SteadyRun(SolveRun<dim> &run)
        : run(run)
        , problem(*run.problem)
        , findings(run)
        , adapts(run.settings.is_set("adapt"))
        , max_dofs(run.settings.integer("max-dofs", 1))
      {
        require(!adapts || run.dof_handler.n_dofs() <= max_dofs,
                "The first mesh already has ",
                run.dof_handler.n_dofs(),
                " DoFs, more than --max-dofs ",
                max_dofs,
                '.');
      }

      void
      solve_all()
      {
        try
          {
            while (solve() && adapts && refine())
              {}
          }
        catch (const ExcVEM &error)
          {
            const bool is_due_to_source =
              !run.settings.has("rhs") && problem.source != "0" &&
              (starts_with(error.what(), "The data of the pure Neumann") ||
               starts_with(error.what(), "Nothing holds"));
            fail(error.what(),
                 is_due_to_source ?
                   " With no --rhs and no boundary data, the right-hand side is 1." :
                 starts_with(error.what(), "The mesh is disconnected") ?
                   " --drop-floating removes such parts." :
                   "");
          }
      }

    private:
      /// Returns whether the solver has converged.
      bool
      solve()
      {
        const std::string first_source = problem.source;
        solution.reinit(run.new_vector());
        bool has_converged = false;
        do
          has_converged =
            run.record(dealvem::solve(run.dof_handler, problem.form(), solution, run.options));
        while (has_converged && solution.linfty_norm() == 0 && problem.take_unit_source());
        if (problem.source != first_source)
          problem.warnings.emplace_back(
            "The boundary data are 0 at all points where this mesh evaluates them, so the source "
            "is 1. If they are not meant to vanish, refine the mesh or give their faces an id of "
            "their own.");

        run.tell("evaluating the solution");
        run.compare_with_exact(solution);
        if (!has_converged)
          return false;
        // Which round is the last is known only once its mesh is gone, so each is reported and
        // written.
        const VEMResults<dim> results(run.dof_handler, problem.form(), solution);
        indicators = findings.report(results);
        if (adapts)
          run.rounds.push_back(run.counts);
        if (run.settings.has("output"))
          {
            VEMDataOut<dim> data_out;
            Findings<dim>::add_fields(results, data_out);
            run.write(data_out, indicators);
          }
        return true;
      }

      /// The size of the solution in the units of the estimate: √k times its root mean square, for
      /// the least k.
      double
      energy_scale() const
      {
        double least = std::numeric_limits<double>::max();
        collectively(MPI_COMM_WORLD, [&] {
          CellGeometry<dim>          geometry;
          const VEMCoefficient<dim> &k = *problem.modulus;
          std::vector<double>        entries;
          for (const auto &cell : run.dof_handler.active_cell_iterators())
            {
              geometry.reinit_geometry(*cell);
              geometry.place_gauss_points({geometry.get_patches()[0]}, 1);
              k.value_list(cell, {geometry.absolute_points[0]}, entries);
              double mean = 0;
              for (unsigned int d = 0; d < dim; ++d)
                mean += entries[k.is_tensor() ? d * (dim + 1) : 0] / dim;
              least = std::min(least, mean);
            }
        });
        const unsigned int n = run.elements[0].n_components();
        ComponentMask      mask(n, true);
        if (n > dim)
          mask.set(dim, false);
        const MeshStatistics sizes = PolygonalGridTools::statistics(run.mesh);
        return std::sqrt(Utilities::MPI::min(least, MPI_COMM_WORLD) /
                         (dim == 2 ? sizes.area : sizes.volume)) *
               VEMVectorTools::compute_error(run.dof_handler,
                                             solution,
                                             Functions::ZeroFunction<dim>(n),
                                             VectorTools::L2_norm,
                                             mask);
      }

      bool
      has_flagged_speck() const
      {
        bool is_found = false;
        for (const auto &cell : run.mesh.active_cell_iterators())
          is_found =
            is_found || (cell->is_locally_owned() && cell->refine_flag_set() &&
                         std::pow(cell->measure(), 1. / dim) < 1e-11 * cell->center().norm());
        return on_any_rank(MPI_COMM_WORLD, is_found);
      }

      /// False if there is nothing left to gain, or no room for it.
      bool
      refine()
      {
        if (run.rounds.size() == 1)
          round_off = 3e-12 * energy_scale();
        if (VEMVectorTools::compute_global_error(run.mesh, indicators) <= round_off ||
            run.rounds.size() >= 300)
          return false;

        const Timer timer;
        PolygonalGridRefinement::refine_bulk(run.mesh, indicators, 0.5);
        if (run.settings.text("adapt") == "hp")
          {
            Vector<double> decay;
            VEMErrorEstimator::coefficient_decay(run.dof_handler, solution, decay);
            VEMErrorEstimator::choose_p_over_h(run.dof_handler, decay);
          }
        if (has_flagged_speck())
          {
            problem.warnings.emplace_back("The refinement has ended early, since the cells at a "
                                          "singularity are as small as double precision allows.");
            return false;
          }
        run.mesh.execute_refinement();
        problem.match_periodic_boundaries(run.mesh);
        run.seconds.mesh += timer.wall_time();
        run.distribute_dofs();
        return run.dof_handler.n_dofs() <= max_dofs;
      }

      SolveRun<dim> &run;
      Problem<dim>  &problem;
      Findings<dim>  findings;
      bool           adapts;
      std::uint64_t  max_dofs;
      Solution       solution;
      Vector<double> indicators;
      /// An estimate below this is noise.
      double round_off = 0;
    };
  } // namespace

  template <int dim>
  void
  run_steady(SolveRun<dim> &run)
  {
    SteadyRun<dim>(run).solve_all();
  }

  DEALVEM_INSTANTIATE(run_steady);
} // namespace dealvem::app
