// The published cycle against the paper's formula in dense matrices.

#include <deal.II/lac/identity_matrix.h>

#include <deque>

#include "multigrid/paper_problem.h"
#include "tests.h"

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
  print("K = ",
        n_levels,
        ", smoother ",
        static_cast<int>(smoother),
        ": log10 of the error after a cycle ",
        log10_of(error.l2_norm()));
}

void
error_propagation()
{
  for (const unsigned int n_levels : {2, 3, 4})
    for (const PublishedSmoother smoother :
         {PublishedSmoother::richardson, PublishedSmoother::gauss_seidel})
      check_error_propagation(n_levels, smoother);
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, error_propagation);
}
