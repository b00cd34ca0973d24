// The dense kernels of each instruction set agree with deal.II's FullMatrix, for all shapes of
// tiles.

#include "kernels/dense_matrix.h"
#include "tests.h"

namespace vem = dealvem::internal;

/// The same random entries in both forms.
struct RandomMatrix
{
  RandomMatrix(std::mt19937 &random, const unsigned int m, const unsigned int n)
    : full(m, n)
  {
    dense.set_zero(m, n);
    for (unsigned int i = 0; i < m; ++i)
      for (unsigned int j = 0; j < n; ++j)
        dense(i, j) = full(i, j) = std::uniform_real_distribution(-1., 1.)(random);
  }

  double
  difference(const bool is_lower = false) const
  {
    double sum = 0;
    for (unsigned int i = 0; i < dense.m(); ++i)
      for (unsigned int j = 0; j < dense.n() && (j <= i || !is_lower); ++j)
        sum += std::abs(dense(i, j) - full(i, j));
    return sum;
  }

  FullMatrix<double> full;
  vem::Dense         dense;
};

void
product(const vem::Kernels &kernels, std::mt19937 &random, const vem::Product mode)
{
  const unsigned int m = 1 + random() % 50, n = 1 + random() % 80, k = 1 + random() % 9;
  const RandomMatrix a(random, k, m), b(random, k, n);
  RandomMatrix       c(random, m, n);
  kernels.multiply(mode, m, n, k, -2, a.dense.transposed(), b.dense.rows(), c.dense.rows());
  c.full *= mode == vem::Product::assign ? 0 : -0.5;
  a.full.Tmmult(c.full, b.full, true);
  c.full *= -2;
  check_below(c.difference(mode == vem::Product::add_lower_triangle),
              1e-11,
              concat("a product of ", m, " x ", k, " x ", n));
}

void
point_sums(const vem::Kernels &kernels, std::mt19937 &random)
{
  const unsigned int m = 1 + random() % 12, k = 1 + random() % 30;
  const RandomMatrix a(random, m, k), other(random, 1 + random() % 12, k), weights(random, 1, k);
  for (const RandomMatrix *b : {&a, &other})
    {
      RandomMatrix       c(random, m, b->dense.m());
      FullMatrix<double> weighted = a.full;
      for (unsigned int i = 0; i < m; ++i)
        for (unsigned int q = 0; q < k; ++q)
          weighted(i, q) *= weights.full(0, q);
      weighted.mTmult(c.full, b->full);
      kernels.sum_products(
        m, b->dense.m(), k, weights.dense.row(0), a.dense.rows(), b->dense.rows(), c.dense.rows());
      check_below(c.difference(b == &a), 1e-12, concat("sums over ", k, " points"));
    }
}

void
solution(const vem::Kernels &kernels, std::mt19937 &random)
{
  const unsigned int m = 1 + random() % 40, n = 1 + random() % 40;
  RandomMatrix       a(random, m, m), b(random, m, n);
  a.full.symmetrize();
  a.full.diagadd(m + 1);
  for (unsigned int i = 0; i < m; ++i)
    std::copy_n(&a.full(i, 0), m, a.dense.row(i));
  check(kernels.cholesky(m, a.dense.rows()), "a dominant matrix is definite");
  kernels.solve_transposed(m, n, a.dense.rows(), b.dense.rows());
  kernels.solve(m, n, a.dense.rows(), b.dense.rows());
  a.full.gauss_jordan();
  a.full.mmult(b.full, FullMatrix<double>(b.full));
  check_below(b.difference(), 1e-12, concat("a solution of ", m, " x ", n));
}

void
low_rank(const vem::Kernels &kernels, std::mt19937 &random)
{
  const unsigned int n = 1 + random() % 40, r = 1 + random() % 7, n_squares = random() % 7;
  const RandomMatrix rows(random, 1 + 2 * r + n_squares, n), x(random, 1, n);
  FullMatrix<double> matrix(n, n);
  for (unsigned int i = 0; i < n; ++i)
    {
      matrix(i, i) = rows.full(0, i);
      for (unsigned int j = 0; j < n; ++j)
        for (unsigned int k = 1; k < rows.full.m(); ++k)
          matrix(i, j) +=
            rows.full(k, i) * (k > 2 * r ? -rows.full(k, j) : rows.full(k > r ? k - r : k + r, j));
    }
  RandomMatrix y(random, 1, n);
  kernels.apply_low_rank(
    vem::padded(n), {r, n_squares}, rows.dense.row(0), x.dense.row(0), y.dense.row(0));
  x.full.mmult(y.full, matrix);
  check_below(y.difference(), 1e-11, concat("a form of ", r, " pairs and ", n_squares, " squares"));
}

void
test()
{
  std::set<const vem::Kernels *> sets = {&vem::baseline_kernels, &vem::kernels()};
#ifdef __x86_64__
  if (&vem::kernels() == &vem::avx512_kernels)
    sets.insert(&vem::avx2_kernels);
#endif
  for (const vem::Kernels *kernels : sets)
    for (unsigned int seed = 0; seed < 200; ++seed)
      {
        std::mt19937 random(seed);
        for (const vem::Product mode :
             {vem::Product::assign, vem::Product::add, vem::Product::add_lower_triangle})
          product(*kernels, random, mode);
        solution(*kernels, random);
        point_sums(*kernels, random);
        low_rank(*kernels, random);
      }
  print("Products, solutions and forms of low rank agree");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
