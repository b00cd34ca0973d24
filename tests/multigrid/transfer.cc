// Prolongation keeps polynomials, and restriction is its transpose, for each type of vector.

#include <deal.II/lac/identity_matrix.h>

#include "multigrid/paper_problem.h"
#include "parallel/local_entries.h"
#include "tests.h"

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
          for (VectorType *vector : {&u, &v})
            std::generate_n(dealvem::internal::local_entries(*vector),
                            vector->locally_owned_elements().n_elements(),
                            [&] { return std::sin(random()); });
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
      print("degree ",
            low,
            " to ",
            high,
            ": ",
            u.size(),
            " to ",
            v.size(),
            " DoFs, norm of the polynomial's DoFs ",
            decimals(v.l2_norm(), 3));
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, [] {
    transfer<Vector<double>>();
    transfer<LinearAlgebra::distributed::Vector<double>>();
    transfer<TrilinosVector>();
  });
}
