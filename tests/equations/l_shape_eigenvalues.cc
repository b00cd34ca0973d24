// With hp-refinement, the L-shape's first eigenvalue is right to 1e-7, and the first ten are the
// true ones.

#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/lapack_full_matrix.h>
#include <deal.II/lac/sparse_direct.h>

#include "base/hash.h"
#include "both_dimensions.h"

/// The lowest of A x = λ M x, by inverse iteration on a subspace, which misses none.
std::vector<double>
lowest_eigenvalues(const SparseMatrix<double>      &a,
                   const SparseMatrix<double>      &m,
                   const AffineConstraints<double> &constraints)
{
  constexpr unsigned int n = 22;
  SparseDirectUMFPACK    inverse;
  inverse.initialize(a);
  std::vector<Vector<double>> basis(n, Vector<double>(a.m())), loads = basis,
                                                               vectors(n, Vector<double>(n));
  for (unsigned int k = 0; k < n; ++k)
    for (unsigned int i = 0; i < a.m(); ++i)
      basis[k][i] = dealvem::internal::random_number(k, i) - 0.5;
  LAPACKFullMatrix<double> small_a(n), small_m(n);
  for (unsigned int step = 0; step < 14; ++step)
    {
      for (unsigned int k = 0; k < n; ++k)
        {
          m.vmult(loads[k], basis[k]);
          constraints.set_zero(loads[k]);
          inverse.vmult(basis[k], loads[k]);
        }
      small_a.reinit(n);
      small_m.reinit(n);
      Vector<double> product(a.m());
      for (unsigned int k = 0; k < n; ++k)
        {
          m.vmult(product, basis[k]);
          for (unsigned int l = 0; l < n; ++l)
            {
              small_a(k, l) = basis[l] * loads[k];
              small_m(k, l) = basis[l] * product;
            }
        }
      small_a.compute_generalized_eigenvalues_symmetric(small_m, vectors);
      loads = basis;
      for (unsigned int k = 0; k < n; ++k)
        {
          basis[k] = 0.;
          for (unsigned int l = 0; l < n; ++l)
            basis[k].add(vectors[k][l], loads[l]);
        }
    }
  std::vector<double> values(10);
  for (unsigned int k = 0; k < values.size(); ++k)
    values[k] = small_a.eigenvalue(k).real();
  return values;
}

void
test()
{
  Mesh mesh;
  PolygonalGridGenerator::l_shape(mesh, 12);
  check_close(PolygonalGridTools::statistics(mesh).area, 3, 1e-14, "three unit squares");
  for (unsigned int round = 0; round < 18; ++round)
    {
      for (const auto &cell : mesh.active_cell_iterators())
        if (cell->point_inside({0, 0}))
          cell->set_refine_flag();
      mesh.execute_coarsening_and_refinement();
    }
  Handler dofs(mesh);
  for (const auto &cell : dofs.active_cell_iterators())
    cell->set_active_fe_index((18 - cell->level()) / 3);
  dofs.distribute_dofs(degrees_from<2>(2, 8));
  AffineConstraints<double> constraints;
  PolygonalDoFTools::make_zero_boundary_constraints(dofs, constraints);
  constraints.close();
  DynamicSparsityPattern couplings(dofs.n_dofs());
  PolygonalDoFTools::make_sparsity_pattern(dofs, couplings, constraints, false);
  SparsityPattern pattern;
  pattern.copy_from(couplings);
  SparseMatrix<double> stiffness(pattern), mass(pattern);
  VEMMatrixTools::create_laplace_matrix(dofs, stiffness, nullptr, constraints);
  VEMMatrixTools::create_mass_matrix(dofs, mass, nullptr, constraints);

  // The first is R. S. Jones's. The third, eighth and ninth are 2π² and 5π², and the others are
  // those of Trefethen and Betcke.
  const std::vector<double> exact = {9.6397238440,
                                     15.197252,
                                     19.739209,
                                     29.521481,
                                     31.912636,
                                     41.474510,
                                     44.948488,
                                     49.348022,
                                     49.348022,
                                     56.709610},
                            found = lowest_eigenvalues(stiffness, mass, constraints);
  print(mesh.n_cells(), " cells, ", dofs.n_dofs(), " DoFs");
  for (unsigned int k = 0; k < exact.size(); ++k)
    {
      print(decimals(found[k], 4));
      check_below(
        std::abs(found[k] - exact[k]), k == 0 ? 1e-7 : 1e-5, concat("eigenvalue ", k + 1));
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
