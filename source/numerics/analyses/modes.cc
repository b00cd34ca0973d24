#include <dealvem/grid/grid_tools.h>
#include <dealvem/numerics/modes.h>

#include "base/instantiation.h"
#include "dofs/entity_dofs.h"
#include "grid/cells/cell_measures.h"
#include "grid/mesh_access.h"
#include "numerics/analyses/arpack.h"
#include "numerics/forms/form_operator.h"
#include "numerics/results/cell_solution.h"
#include "numerics/solve/linear_solve.h"
#include "numerics/solve/native_problem.h"
#include "numerics/solve/rigid_motions.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// A shift s for which K + s M is positive definite. It is below the first eigenvalue that is
    /// not zero, or else Lanczos's method would be slow: a free beam of length L and thickness t
    /// has about 40 (k / ρ) t² / L⁴.
    template <int dim>
    double
    choose_shift(const PolygonalDoFHandler<dim> &dof_handler, const CheckedForm<dim> &form)
    {
      const CellComplex<dim> &mesh = MeshAccess::storage(dof_handler.get_triangulation());
      // The maxima of -c / ρ, of ρ / k, and of the coordinates and their negatives.
      std::vector<double> largest(2 + 2 * dim, std::numeric_limits<double>::lowest());
      std::vector<double> measures(2);
      collectively(mesh.communicator, [&] {
        FluxLaw<dim>          law(form);
        CellGeometry<dim>     geometry;
        CoefficientCache<dim> cache;
        std::vector<double>   density, reaction;
        for (unsigned int c = 0; c < mesh.n_owned_cells; ++c)
          {
            const DoFCell<dim> cell = dof_handler.cell(c);
            geometry.reinit_geometry(*cell);
            geometry.place_gauss_points(
              geometry.get_patches(),
              form.components[0].reaction.constant() ? 1 : form.n_points(cell->degree()));
            law.reinit(cell, geometry.absolute_points);
            for (unsigned int k = 0; k < law.diffusions.size(); ++k)
              {
                form.components[k].mass.value_list(cell, geometry.absolute_points, density, cache);
                form.components[k].reaction.value_list(
                  cell, geometry.absolute_points, reaction, cache);
                for (unsigned int q = 0; q < density.size(); ++q)
                  {
                    require(density[q] > 0,
                            "For modes, the density must be positive, but is ",
                            density[q],
                            " at ",
                            geometry.absolute_points[q],
                            '.');
                    largest[0] = std::max(largest[0], -reaction[q] / density[q]);
                    largest[1] = std::max(largest[1], density[q] / law.modulus(k));
                  }
              }
            for (const Point<dim> &vertex : geometry.cell.vertices)
              for (unsigned int d = 0; d < 2 * dim; ++d)
                largest[2 + d] = std::max(largest[2 + d], d < dim ? vertex[d] : -vertex[d - dim]);
            measures[0] += geometry.measure;
            for (const unsigned int f : cell->face_indices())
              measures[1] += cell->at_boundary(f) ? cell->face(f)->measure() : 0;
          }
      });
      Utilities::MPI::max(largest, mesh.communicator, largest);
      Utilities::MPI::sum(measures, mesh.communicator, measures);
      if (largest[0] <= 0 && !form.has_own_code() &&
          find_free_bodies(dof_handler, form.with_mass(0), MeshParts(mesh, form.periodic)).empty())
        return 0;

      double length_square = 0;
      for (unsigned int d = 0; d < dim; ++d)
        length_square += std::pow(largest[2 + d] + largest[2 + dim + d], 2);
      const double thickness = 2 * dim * measures[0] / measures[1];
      return std::max(largest[0], 0.) +
             (form.is_scalar ? 1 : std::min(thickness * thickness / length_square, 1.)) /
               (largest[1] * length_square);
    }

    /// Ends the eigensolver when a linear solve has failed.
    struct FailedSolve
    {
    };

    template <int dim>
    class ModeSearch
    {
    public:
      explicit ModeSearch(const NativeProblem<dim> &problem)
        : dof_handler(problem.dof_handler())
        , options(problem.options)
        , shift(choose_shift(dof_handler, problem.form))
        , shifted(problem.form.without_loads().with_mass(shift))
        , linear(dof_handler, without_progress(options))
      {
        tell("assembling");
        linear.prepare(
          {shifted,
           [this](const PolygonalDoFHandler<dim> &dofs, AffineConstraints<double> &constraints) {
             shifted.start_constraints(dofs, constraints);
             constraints.close();
           }});
        const CheckedForm<dim> masses = problem.form.mass_alone();
        store_cell_matrices(dof_handler,
                            owned_cells(dof_handler),
                            on_cells_of(dof_handler, CellIntegrator<dim>(masses)),
                            mass);
      }

      /// The eigenvalues with their modes, in ascending order.
      std::vector<std::pair<double, DistributedVector>>
      run(const unsigned int n)
      {
        // Two steps of the power method give the scale of the spectrum.
        DistributedVector x     = random_vector(mass.partitioner, 0);
        double            scale = 0;
        for (unsigned int step = 0; step < 2 && x.l2_norm() > 0; ++step)
          scale = improve(x);
        std::vector<std::pair<double, DistributedVector>> pairs;
        const std::vector<unsigned int>                   components =
          components_of_owned_dofs(DoFAccess::storage(dof_handler));
        if (x.l2_norm() > 0)
          pairs = largest_eigenpairs(
            {[this](DistributedVector &dst, const DistributedVector &src) { mass.vmult(dst, src); },
             [&](DistributedVector &dst, const DistributedVector &src) {
               solve(src, dst);
               // A pressure has no mass, so nothing would bound it.
               for (unsigned int i = 0; i < components.size(); ++i)
                 dst.local_element(i) *= components[i] < dim ? 1 / scale : 0;
             },
             mass.partitioner},
            n,
            std::min(1000 * std::max(options.tolerance, 1e-12), 1e-3));
        require(pairs.size() == n,
                "There are only ",
                counted(pairs.size(), "mode"),
                " on this mesh, and not ",
                n,
                ". Refine it, or raise the degree.");
        for (auto &[value, mode] : pairs)
          value = 1 / improve(mode) - shift;
        std::stable_sort(pairs.begin(), pairs.end(), [](const auto &a, const auto &b) {
          return a.first < b.first;
        });
        return pairs;
      }

      VEMSolverReport
      report() const
      {
        VEMSolverReport result = linear.report;
        result.plan.decisions.push_back({"eigenvalues",
                                         concat("PARPACK's Lanczos method with ",
                                                counted(n_solves, "solve"),
                                                shift != 0 ? ", shifted by " + rounded(shift) : ""),
                                         "new starts follow until none finds a lower one"});
        return result;
      }

    private:
      static VEMSolverOptions
      without_progress(VEMSolverOptions settings)
      {
        settings.progress = {};
        return settings;
      }

      void
      tell(const std::string &message) const
      {
        collectively(dof_handler.get_communicator(), [&] {
          if (options.progress)
            options.progress(message);
        });
      }

      void
      solve(const DistributedVector &load, DistributedVector &solution)
      {
        tell(concat("solve ", ++n_solves, " of the eigensolver"));
        linear.solve_again(load, solution);
        if (linear.report.history.status != SolveStatus::converged)
          throw FailedSolve();
      }

      /// A step of the power method, after which @p x has its constraints and its pressure, the
      /// norm 1, and a positive largest entry. Returns the Rayleigh quotient from before.
      double
      improve(DistributedVector &x)
      {
        DistributedVector load(mass.partitioner);
        mass.vmult(load, x);
        const double square = load * x;
        solve(load, x);
        const double quotient = load * x / square;
        mass.vmult(load, x);
        const double largest = Utilities::MPI::max(
          std::accumulate(load.begin(),
                          load.end(),
                          0.,
                          [](const double a, const double b) { return std::max(a, b); }),
          x.get_mpi_communicator());
        if (const double norm = std::sqrt(load * x); norm > 0)
          x /= largest > 0.999 * load.linfty_norm() ? norm : -norm;
        return quotient;
      }

      const PolygonalDoFHandler<dim> &dof_handler;
      const VEMSolverOptions         &options;
      double                          shift;
      CheckedForm<dim>                shifted;
      LinearSolve<dim>                linear;
      CellOperator                    mass;
      unsigned int                    n_solves = 0;
    };
  } // namespace

  template <int dim>
  VEMSolverReport
  compute_form_modes(const PolygonalDoFHandler<dim> &dof_handler,
                     const VEMForm<dim>             &form,
                     std::vector<double>            &eigenvalues,
                     const std::vector<VectorView>  &modes,
                     const VEMSolverOptions         &options)
  {
    require_mpi("compute_modes()");
    require(!modes.empty(), "compute_modes() needs one vector for each mode, but has got none.");
    for (const VectorView &mode : modes)
      require_fit(mode, vector_layout(dof_handler));
    const NativeProblem<dim> problem(dof_handler, form, options);
    require_scalar_or_vector(dof_handler.get_fe(), problem.form, "compute_modes()");
    require(!problem.form.components[0].mass.empty(),
            "compute_modes() needs a form with add_mass().");
    require(!problem.form.has_advection(),
            "With advection the matrix is not symmetric, so its modes are not computed.");

    ModeSearch<dim> search(problem);
    eigenvalues.clear();
    try
      {
        for (const auto &[value, mode] : search.run(modes.size()))
          {
            write_entries(mode.begin(), vector_layout(dof_handler), modes[eigenvalues.size()]);
            eigenvalues.push_back(value);
          }
      }
    catch (const FailedSolve &)
      {
        eigenvalues.clear();
      }
    return search.report();
  }

  DEALVEM_INSTANTIATE(compute_form_modes);
} // namespace dealvem::internal
