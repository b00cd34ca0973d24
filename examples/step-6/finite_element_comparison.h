#ifndef dealvem_examples_step_6_finite_element_comparison_h
#define dealvem_examples_step_6_finite_element_comparison_h

// The same problem with deal.II's FE_Q: Kelly's indicator, and smoothness from Legendre
// coefficients.

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_series.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_refinement.h>
#include <deal.II/hp/fe_values.h>
#include <deal.II/hp/refinement.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_direct.h>
#include <deal.II/numerics/error_estimator.h>
#include <deal.II/numerics/matrix_tools.h>
#include <deal.II/numerics/smoothness_estimator.h>
#include <deal.II/numerics/vector_tools_boundary.h>

#include <optional>

#include "corner_solution.h"

class FiniteElementComparison
{
public:
  FiniteElementComparison()
  {
    dealii::GridGenerator::subdivided_hyper_L(triangulation, {4, 4}, {-1, -1}, {1, 1}, {-2, 2});
    for (unsigned int degree = 2; degree <= 9; ++degree)
      {
        elements.push_back(dealii::FE_Q<2>(degree));
        rules.push_back(dealii::QGauss<2>(degree + 2));
        face_rules.push_back(dealii::QGauss<1>(degree + 1));
      }
    legendre.emplace(dealii::SmoothnessEstimator::Legendre::default_fe_series(elements));
  }

  // Solves and refines. Returns the number of DoFs and the H1 error.
  std::pair<unsigned int, double>
  next_round()
  {
    solve();
    const std::pair       result(dof_handler.n_dofs(), error());
    dealii::Vector<float> indicators(triangulation.n_active_cells()), smoothness(indicators.size());
    dealii::KellyErrorEstimator<2>::estimate(dof_handler, face_rules, {}, solution, indicators);
    indicators.scale(dealii::Vector<float>(indicators));
    dealii::GridRefinement::refine_and_coarsen_fixed_fraction(triangulation, indicators, 0.5, 0);
    dealii::SmoothnessEstimator::Legendre::coefficient_decay(
      *legendre, dof_handler, solution, smoothness, dealii::VectorTools::Linfty_norm, 1e-14, true);
    dealii::hp::Refinement::p_adaptivity_from_absolute_threshold(
      dof_handler, smoothness, 1.5F, 0.F);
    dealii::hp::Refinement::choose_p_over_h(dof_handler);
    triangulation.execute_coarsening_and_refinement();
    return result;
  }

private:
  void
  solve()
  {
    using namespace dealii;
    dof_handler.distribute_dofs(elements);
    AffineConstraints<double> constraints;
    DoFTools::make_hanging_node_constraints(dof_handler, constraints);
    VectorTools::interpolate_boundary_values(dof_handler, 0, CornerSolution(), constraints);
    constraints.close();
    DynamicSparsityPattern couplings(dof_handler.n_dofs());
    DoFTools::make_sparsity_pattern(dof_handler, couplings, constraints);
    SparsityPattern sparsity;
    sparsity.copy_from(couplings);
    SparseMatrix<double> matrix(sparsity);
    solution.reinit(dof_handler.n_dofs());
    MatrixCreator::create_laplace_matrix(dof_handler, rules, matrix);
    constraints.condense(matrix, solution);
    SparseDirectUMFPACK().solve(matrix, solution);
    constraints.distribute(solution);
  }

  // Cells at the corner get a rule that is graded towards their vertices.
  double
  error() const
  {
    using namespace dealii;
    hp::QCollection<2> error_rules = rules;
    error_rules.push_back(QIterated<2>(QGauss<1>(8),
                                       std::vector<Point<1>>{Point<1>(0),
                                                             Point<1>(0.001),
                                                             Point<1>(0.01),
                                                             Point<1>(0.1),
                                                             Point<1>(0.9),
                                                             Point<1>(0.99),
                                                             Point<1>(0.999),
                                                             Point<1>(1)}));
    hp::FEValues<2> all_values(
      elements, error_rules, update_gradients | update_quadrature_points | update_JxW_values);
    double square = 0;
    for (const auto &cell : dof_handler.active_cell_iterators())
      {
        all_values.reinit(cell,
                          cell->center().norm() < 0.6 * cell->diameter() ? rules.size() :
                                                                           cell->active_fe_index());
        const FEValues<2>        &values = all_values.get_present_fe_values();
        std::vector<Tensor<1, 2>> gradients(values.n_quadrature_points);
        values.get_function_gradients(solution, gradients);
        for (const unsigned int q : values.quadrature_point_indices())
          square +=
            (gradients[q] - CornerSolution().gradient(values.quadrature_point(q))).norm_square() *
            values.JxW(q);
      }
    return std::sqrt(square);
  }

  dealii::Triangulation<2>                     triangulation;
  dealii::hp::FECollection<2>                  elements;
  dealii::hp::QCollection<2>                   rules;
  dealii::hp::QCollection<1>                   face_rules;
  std::optional<dealii::FESeries::Legendre<2>> legendre;
  dealii::DoFHandler<2>                        dof_handler{triangulation};
  dealii::Vector<double>                       solution;
};

#endif
