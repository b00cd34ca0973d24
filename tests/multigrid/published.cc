// The transfer, and the published cycle against dense algebra and the reference tables.

#include <deal.II/lac/identity_matrix.h>

#include <deque>

#include "tests.h"

const Functions::ZeroFunction<2> zero;
const ScalarFunction             load([](const Point<2> &x) { return 1 + x[0] * std::exp(x[1]); });

FE_VEM<2>
paper_element(const unsigned int degree)
{
  return FE_VEM<2>(degree, 1, {Moments::orthonormal});
}

void
assemble_level(const Handler                  &dofs,
               AffineConstraints<double>      &constraints,
               TrilinosWrappers::SparseMatrix &matrix)
{
  const DiffusionEquation<2> equation = poisson(dofs.get_triangulation(), load, zero);
  TrilinosVector             rhs;
  VEMMatrixTools::make_constraints(dofs, equation, constraints);
  VEMMatrixTools::assemble(dofs, equation, constraints, matrix, rhs);
}

template <typename VectorType>
void
transfer()
{
  std::mt19937 random(6);
  Mesh         mesh;
  PolygonalGridGenerator::voronoi(mesh, 9);
  const AffineConstraints<double> none;
  for (unsigned int trial = 0; trial < 12; ++trial)
    {
      const unsigned int low = 1 + random() % 4, high = low + random() % 3;
      Handler            coarse(mesh), fine(mesh);
      coarse.distribute_dofs(FE_VEM<2>(low, 1, {static_cast<Moments>(trial % 3)}));
      fine.distribute_dofs(FE_VEM<2>(high, 1, {static_cast<Moments>(trial % 3)}));
      MGTransferVEM<2, VectorType> between;
      VectorType                   u, restricted, v, prolongated;
      for (const TransferRule rule : {TransferRule::zero, TransferRule::projection})
        {
          between.build({{coarse, none}, {fine, none}}, rule);
          for (const auto &[level, vector] :
               {std::pair(0, &u), {0, &restricted}, {1, &v}, {1, &prolongated}})
            between.initialize_vector(level, *vector);
          std::generate(u.begin(), u.end(), [&] { return std::sin(random()); });
          std::generate(v.begin(), v.end(), [&] { return std::sin(random()); });
          between.prolongate(1, prolongated, u);
          between.restrict_and_add(1, restricted, v);
          check_close(prolongated * v,
                      u * restricted,
                      1e-12 * prolongated.l2_norm() * v.l2_norm(),
                      "the product with the transpose");
        }
      const PolynomialSolution polynomial(static_cast<int>(low));
      VEMVectorTools::interpolate(coarse, polynomial, u);
      VEMVectorTools::interpolate(fine, polynomial, v);
      between.prolongate(1, prolongated, u);
      check_below((prolongated -= v).linfty_norm(), 1e-11, "the error in a prolongated polynomial");
    }
}

using Dense = FullMatrix<double>;

Dense
operator*(const Dense &a, const Dense &b)
{
  Dense product(a.m(), b.n());
  a.mmult(product, b);
  return product;
}

Dense
identity_minus(const Dense &a)
{
  Dense result = IdentityMatrix(a.m());
  result.add(-1, a);
  return result;
}

Dense
inverse(Dense a)
{
  a.gauss_jordan();
  return a;
}

Dense
dense(const TrilinosWrappers::SparseMatrix &sparse, const bool transposed = false)
{
  Dense result(transposed ? sparse.n() : sparse.m(), transposed ? sparse.m() : sparse.n());
  for (const auto &entry : sparse)
    (transposed ? result(entry.column(), entry.row()) : result(entry.row(), entry.column())) =
      entry.value();
  return result;
}

/// E_1 = 0, and E_l = G_m ... G_1 (I - P (I - E_{l-1}²) A_{l-1}⁻¹ Pᵀ A_l) with G_i = I - B_i⁻¹ A_l.
void
check_error_propagation(const unsigned int n_levels, const PublishedSmoother smoother)
{
  Mesh mesh;
  PolygonalGridGenerator::voronoi(mesh, 5);
  std::deque<Handler>                        handlers;
  std::deque<AffineConstraints<double>>      constraints(n_levels);
  std::deque<TrilinosWrappers::SparseMatrix> matrices(n_levels);
  const PublishedMGOptions                   options = {
                      smoother, 3, n_levels, 1, CycleType::w, TransferRule::zero, false, 10, {40.}};
  Dense propagator;
  for (unsigned int l = 0; l < n_levels; ++l)
    {
      handlers.emplace_back(mesh).distribute_dofs(paper_element(5 - n_levels + l));
      assemble_level(handlers[l], constraints[l], matrices[l]);
      const Dense a = dense(matrices[l]);
      if (l == 0)
        {
          propagator.reinit(a.m(), a.m());
          continue;
        }
      MGTransferVEM<2, TrilinosVector> between;
      between.build({{handlers[l - 1], constraints[l - 1]}, {handlers[l], constraints[l]}},
                    TransferRule::zero);
      const TrilinosWrappers::SparseMatrix &p = between.get_prolongation_matrix(1);
      propagator = identity_minus(dense(p) * identity_minus(propagator * propagator) *
                                  inverse(dense(matrices[l - 1])) * dense(p, true) * a);
      for (unsigned int step = 1; step <= options.n_smoothing_steps; ++step)
        {
          Dense b(a.m());
          for (unsigned int i = 0; i < a.m(); ++i)
            for (unsigned int j = 0; j <= i; ++j)
              (step % 2 == 1 ? b(i, j) : b(j, i)) = smoother == PublishedSmoother::gauss_seidel ?
                                                      a(i, j) :
                                                    i == j ? 40 :
                                                             0;
          propagator = identity_minus(inverse(b) * a) * propagator;
        }
    }

  PreconditionPublishedMG<2> cycle;
  cycle.initialize(handlers.back(), constraints.back(), matrices.back(), assemble_level, options);
  TrilinosVector error = random_vector(handlers.back(), 3), residual = error, correction = error;
  Vector<double> expected(error.size());
  propagator.vmult(expected, Vector<double>(error));
  matrices.back().vmult(residual, error);
  for (unsigned int repetition = 0; repetition < 2; ++repetition)
    cycle.vmult(correction, residual);
  check_below((expected -= Vector<double>(error -= correction)).linfty_norm(),
              1e-10,
              concat("the difference for K = ", n_levels));
}

void
error_propagation()
{
  for (const unsigned int n_levels : {2, 3, 4})
    for (const PublishedSmoother smoother :
         {PublishedSmoother::richardson, PublishedSmoother::gauss_seidel})
      check_error_propagation(n_levels, smoother);
}

Spectrum
spectrum_of(const Mesh &mesh, const FE_VEM<2> &fe)
{
  Handler dofs(mesh);
  dofs.distribute_dofs(fe);
  AffineConstraints<double>      constraints;
  TrilinosWrappers::SparseMatrix matrix;
  assemble_level(dofs, constraints, matrix);
  return compute_spectrum(matrix, constraints);
}

void
spectra()
{
  Mesh mesh;
  for (const auto &row : read_table("spectrum.tsv"))
    if (thorough || std::stoi(row[2]) <= 3)
      {
        PolygonalGridIn::read(mesh, TEST_DATA "/" + row[0]);
        const Spectrum spectrum = spectrum_of(
          mesh,
          FE_VEM<2>(
            std::stoi(row[2]), 1, {row[1] == "scaled" ? Moments::scaled : Moments::orthonormal}));
        check_close(
          spectrum.largest_eigenvalue / std::stod(row[3]), 1, 1e-3, "the eigenvalue's ratio");
        check_close(
          spectrum.condition_number() / std::stod(row[4]), 1, 1e-3, "the condition number's ratio");
      }
  const auto condition = [&](const unsigned int degree, const Moments moments) {
    return spectrum_of(mesh, FE_VEM<2>(degree, 1, {moments})).condition_number();
  };
  check_below(condition(8, Moments::orthonormal),
              256 * condition(2, Moments::orthonormal),
              "the orthonormal condition number");
  for (unsigned int degree = 2; degree < (thorough ? 8 : 4); ++degree)
    check_below(20 * condition(degree, Moments::monomial),
                condition(degree + 1, Moments::monomial),
                "20 times the monomial condition number");
}

void
convergence_factors()
{
  Mesh         mesh;
  unsigned int index = 0;
  for (const auto &row : read_table("cycles.tsv"))
    if (thorough || index++ % 29 == 28)
      {
        PolygonalGridIn::read(mesh, TEST_DATA "/" + row[0]);
        const unsigned int     degree        = std::stoi(row[2]);
        const bool             is_richardson = row[1] == "richardson";
        DiffusionSolverOptions options;
        options.solver    = LinearSolver::published;
        options.tolerance = 1e-8;
        options.published.smoother =
          is_richardson ? PublishedSmoother::richardson : PublishedSmoother::gauss_seidel;
        options.published.n_levels          = std::stoi(row[3]);
        options.published.n_smoothing_steps = std::stoi(row[4]);
        for (unsigned int k = 0; k + 1 < options.published.n_levels && is_richardson; ++k)
          options.published.eigenvalues.push_back(
            spectrum_of(mesh, paper_element(degree - k)).largest_eigenvalue);
        Handler dofs(mesh);
        dofs.distribute_dofs(paper_element(degree));
        Vector<double> solution(dofs.n_dofs());
        for (const unsigned int column : {5, 6})
          {
            options.published.cycle = column == 5 ? CycleType::w : CycleType::v;
            const SolveHistory history =
              solve_diffusion(dofs, poisson(mesh, load, zero), solution, options).history;
            const double      rho  = history.convergence_factor;
            const std::string name = concat("ρ = ",
                                            rho,
                                            " of ",
                                            row[0],
                                            ' ',
                                            row[1],
                                            " p=",
                                            degree,
                                            " K=",
                                            row[3],
                                            " m=",
                                            row[4],
                                            " in column ",
                                            column);
            if (row[column] == "diverges")
              {
                check(history.status == SolveStatus::diverged, name + " diverges");
                continue;
              }
            const double expected = std::stod(row[column]);
            check(rho < 1 && history.status != SolveStatus::diverged, name + " converges");
            check_close(rho, expected, is_richardson ? 0.005 : 0.1, name);
            // Near 1, a difference of 0.1 says nothing, so compare the numbers of steps too.
            check_close(std::log2(std::log(rho) / std::log(expected)),
                        0,
                        1,
                        "log2 of the ratio of steps for " + name);
          }
      }
}

void
under_refinement()
{
  Mesh                   mesh;
  DiffusionSolverOptions options;
  options.solver             = LinearSolver::published;
  options.published.transfer = TransferRule::projection;
  for (const unsigned int n_cells :
       thorough ? std::vector<unsigned int>{32, 128, 256, 1024} : std::vector<unsigned int>{32})
    for (const unsigned int degree : {2, 4})
      {
        PolygonalGridGenerator::voronoi(mesh, n_cells);
        check_below(solve_unit_load(mesh, FE_VEM<2>(degree), options).convergence_factor,
                    0.2,
                    concat("ρ on ", n_cells, " cells at degree ", degree));
      }
  options.outer                 = OuterIteration::cg;
  options.published.degree_step = 2;
  for (const bool symmetric : {false, true})
    {
      options.published.symmetric = symmetric;
      check_below(solve_unit_load(mesh, FE_VEM<2>(4), options).n_iterations, 20, "the count of CG");
    }
}

int
main(int argc, char **argv)
{
  return run_sections(
    argc,
    argv,
    {{"transfer, serial vectors", transfer<Vector<double>>},
     {"transfer, distributed vectors", transfer<LinearAlgebra::distributed::Vector<double>>},
     {"transfer, Trilinos vectors", transfer<TrilinosVector>},
     {"error propagation", error_propagation},
     {"spectra", spectra},
     {"convergence factors", convergence_factors},
     {"under refinement", under_refinement}});
}
