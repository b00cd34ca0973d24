#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_q1.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/precondition.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/matrix_free/operators.h>
#include <deal.II/multigrid/mg_coarse.h>
#include <deal.II/multigrid/mg_matrix.h>
#include <deal.II/multigrid/mg_smoother.h>
#include <deal.II/multigrid/mg_transfer_matrix_free.h>
#include <deal.II/multigrid/multigrid.h>
#include <deal.II/numerics/vector_tools.h>

#include <dealvem/fe/vem_values.h>
#include <dealvem/grid/grid_adaptor.h>
#include <dealvem/grid/grid_generator.h>
#include <dealvem/numerics/diffusion_solver.h>
#include <dealvem/numerics/vector_tools.h>

#include "measurements.h"

using namespace dealii;

namespace
{
  template <typename Number>
  using VectorOf = LinearAlgebra::distributed::Vector<Number>;

  double
  wave(const Point<2> &x)
  {
    return std::sin(5 * x[0] + 1) * std::cos(4 * x[1]);
  }

  /// Geometric multigrid in single precision with Chebyshev smoothing, as in deal.II's step-37.
  template <int degree>
  class MatrixFreeSolver
  {
  public:
    Figures
    run(const unsigned int n_cells)
    {
      GridGenerator::hyper_cube(triangulation);
      triangulation.refine_global(std::lround(std::log2(n_cells) / 2));
      Figures figures;
      figures["assembly"] = seconds([&] { set_up_system(); });
      figures["setup"]    = seconds([&] { set_up_levels(); });
      figures["solve"]    = seconds([&] { figures["iterations"] = solve(); });
      Vector<double> errors;
      VectorTools::integrate_difference(
        dof_handler, solution, exact, errors, QGauss<2>(degree + 3), VectorTools::L2_norm);
      figures["error_l2"] = errors.l2_norm();
      figures["n_dofs"]   = dof_handler.n_dofs();
      return figures;
    }

  private:
    template <typename Number>
    using Laplace =
      MatrixFreeOperators::LaplaceOperator<2, degree, degree + 1, 1, VectorOf<Number>>;
    using Chebyshev = PreconditionChebyshev<Laplace<float>, VectorOf<float>>;

    template <typename Number>
    std::shared_ptr<MatrixFree<2, Number>>
    make_storage(const AffineConstraints<double> &fixed, const unsigned int level) const
    {
      typename MatrixFree<2, Number>::AdditionalData data;
      data.tasks_parallel_scheme = MatrixFree<2, Number>::AdditionalData::none;
      data.mapping_update_flags  = update_gradients | update_JxW_values | update_quadrature_points;
      data.mg_level              = level;
      auto storage               = std::make_shared<MatrixFree<2, Number>>();
      storage->reinit(mapping, dof_handler, fixed, QGauss<1>(degree + 1), data);
      return storage;
    }

    void
    set_up_system()
    {
      dof_handler.distribute_dofs(FE_Q<2>(degree));
      VectorTools::interpolate_boundary_values(dof_handler, 0, exact, constraints);
      constraints.close();
      matrix.initialize(make_storage<double>(constraints, numbers::invalid_unsigned_int));
      matrix.initialize_dof_vector(solution);
      matrix.initialize_dof_vector(rhs);
      constraints.distribute(solution);
      FEEvaluation<2, degree> values(*matrix.get_matrix_free());
      for (unsigned int batch = 0; batch < matrix.get_matrix_free()->n_cell_batches(); ++batch)
        {
          values.reinit(batch);
          values.read_dof_values_plain(solution);
          values.evaluate(EvaluationFlags::gradients);
          for (unsigned int q = 0; q < values.n_q_points; ++q)
            {
              values.submit_value(41. * std::sin(5. * values.quadrature_point(q)[0] + 1.) *
                                    std::cos(4. * values.quadrature_point(q)[1]),
                                  q);
              values.submit_gradient(-values.get_gradient(q), q);
            }
          values.integrate_scatter(EvaluationFlags::values | EvaluationFlags::gradients, rhs);
        }
    }

    void
    set_up_levels()
    {
      dof_handler.distribute_mg_dofs();
      boundary.initialize(dof_handler);
      boundary.make_zero_boundary_constraints(dof_handler, {0});
      levels.resize(0, triangulation.n_levels() - 1);
      MGLevelObject<typename Chebyshev::AdditionalData> settings(0, levels.max_level());
      for (unsigned int level = 0; level <= levels.max_level(); ++level)
        {
          AffineConstraints<double> fixed;
          fixed.add_lines(boundary.get_boundary_indices(level));
          fixed.close();
          levels[level].initialize(make_storage<float>(fixed, level), boundary, level);
          levels[level].compute_diagonal();
          settings[level].preconditioner      = levels[level].get_matrix_diagonal_inverse();
          settings[level].smoothing_range     = level > 0 ? 15 : 1e-3;
          settings[level].degree              = level > 0 ? 3 : numbers::invalid_unsigned_int;
          settings[level].eig_cg_n_iterations = level > 0 ? 10 : levels[0].m();
        }
      smoother.initialize(levels, settings);
      transfer.initialize_constraints(boundary);
      transfer.build(dof_handler);
    }

    unsigned int
    solve()
    {
      const MGCoarseGridApplySmoother<VectorOf<float>> coarse(smoother);
      const mg::Matrix<VectorOf<float>>                level_matrices(levels);
      Multigrid<VectorOf<float>> multigrid(level_matrices, coarse, transfer, smoother, smoother);
      const PreconditionMG<2, VectorOf<float>, MGTransferMatrixFree<2, float>> preconditioner(
        dof_handler, multigrid, transfer);
      SolverControl control(100, 1e-12 * rhs.l2_norm());
      SolverCG<VectorOf<double>>(control).solve(matrix, solution = 0., rhs, preconditioner);
      constraints.distribute(solution);
      return control.last_step();
    }

    const ScalarFunctionFromFunctionObject<2> exact{wave};
    Triangulation<2>          triangulation{Triangulation<2>::limit_level_difference_at_vertices};
    const MappingQ1<2>        mapping;
    DoFHandler<2>             dof_handler{triangulation};
    AffineConstraints<double> constraints;
    MGConstrainedDoFs         boundary;
    Laplace<double>           matrix;
    MGLevelObject<Laplace<float>>                      levels;
    mg::SmootherRelaxation<Chebyshev, VectorOf<float>> smoother;
    MGTransferMatrixFree<2, float>                     transfer;
    VectorOf<double>                                   solution, rhs;
  };

  template <typename Values, typename Cells, typename Start>
  double
  nanoseconds_per_entry(Values &values, const Cells &cells, const Start &start_matrix)
  {
    FullMatrix<double> matrix;
    double             n_entries = 0;
    const double       time      = seconds(
      [&] {
        n_entries = 0;
        for (const auto &cell : cells)
          {
            values.reinit(cell);
            start_matrix(matrix);
            for (const unsigned int q : values.quadrature_point_indices())
              for (const unsigned int i : values.dof_indices())
                for (const unsigned int j : values.dof_indices())
                  matrix(i, j) += values.shape_grad(i, q) * values.shape_grad(j, q) * values.JxW(q);
            n_entries += static_cast<double>(matrix.n_elements());
          }
      },
      3);
    return 1e9 * time / n_entries;
  }
} // namespace

Figures
matrix_free_finite_elements(const Case &problem)
{
  AssertThrow(problem.degree == 2 || problem.degree == 4,
              ExcMessage("FE_Q is compiled for the degrees 2 and 4."));
  return problem.degree == 2 ? MatrixFreeSolver<2>().run(problem.n_cells) :
                               MatrixFreeSolver<4>().run(problem.n_cells);
}

Figures
virtual_elements_on_squares(const Case &problem)
{
  dealvem::PolygonalTriangulation<2> mesh;
  dealvem::PolygonalGridGenerator::squares(mesh, problem.n_cells);
  const ScalarFunctionFromFunctionObject<2> exact(wave),
    rhs([](const Point<2> &x) { return 41 * wave(x); });
  dealvem::DiffusionEquation<2> equation;
  equation.rhs          = &rhs;
  equation.dirichlet[0] = &exact;
  dealvem::DiffusionSolverOptions options;
  options.tolerance = 1e-12;

  dealvem::PolygonalDoFHandler<2> dof_handler(mesh);
  VectorOf<double>                solution;
  dealvem::DiffusionSolverReport  report;
  const double                    total = seconds([&] {
    dof_handler.distribute_dofs(dealvem::FE_VEM<2>(problem.degree));
    solution.reinit(dof_handler.n_dofs());
    report = dealvem::solve_diffusion(dof_handler, equation, solution, options);
  });
  return {
    {"n_dofs", dof_handler.n_dofs()},
    {"iterations", report.history.n_iterations},
    {"assembly", total - report.setup_seconds - report.solve_seconds},
    {"setup", report.setup_seconds},
    {"solve", report.solve_seconds},
    {"error_l2",
     dealvem::VEMVectorTools::compute_error(dof_handler, solution, exact, VectorTools::L2_norm)}};
}

Figures
assembly_loops(const Case &problem)
{
  Triangulation<2> triangulation;
  GridGenerator::subdivided_hyper_cube(triangulation, std::lround(std::sqrt(problem.n_cells)));
  dealvem::PolygonalTriangulation<2> mesh;
  dealvem::PolygonalGridAdaptor::adapt(triangulation, mesh);
  const FE_Q<2> fe(problem.degree);
  FEValues<2>   fe_values(fe, QGauss<2>(problem.degree + 1), update_gradients | update_JxW_values);
  dealvem::VEMValues<2> vem_values(dealvem::FE_VEM<2>(problem.degree),
                                   update_gradients | update_JxW_values);
  return {{"fe",
           nanoseconds_per_entry(fe_values,
                                 triangulation.active_cell_iterators(),
                                 [&](FullMatrix<double> &matrix) {
                                   matrix.reinit(fe.dofs_per_cell, fe.dofs_per_cell);
                                 })},
          {"vem",
           nanoseconds_per_entry(
             vem_values, mesh.active_cell_iterators(), [&](FullMatrix<double> &matrix) {
               matrix = vem_values.stabilization();
             })}};
}
