// Sparse products, transposes and sums of cell matrices keep their algebraic identities.

#include "base/hash.h"
#include "lac/condensed_storage.h"
#include "lac/sparse/sparse_assembly.h"
#include "tests.h"

namespace vem = dealvem::internal;
using Layout  = std::shared_ptr<const vem::Partitioner>;

vem::DistributedVector
random_entries(const Layout &layout, const unsigned int seed)
{
  vem::DistributedVector vector(layout);
  for (unsigned int i = 0; i < layout->locally_owned_size(); ++i)
    vector.local_element(i) = vem::random_number(seed, layout->local_to_global(i)) - 0.5;
  return vector;
}

/// Some rows are empty, and some have a column twice.
vem::DistributedMatrix
random_matrix(const Layout &rows, const Layout &columns, const unsigned int seed)
{
  vem::GlobalRows entries;
  for (const types::global_dof_index row : rows->locally_owned_range())
    {
      std::mt19937 random(vem::mix_bits(seed) + row);
      for (unsigned int k = random() % 9; k > 0; --k)
        {
          const double place =
            k == 1 ? vem::random_number(seed, row) :
                     std::min((row + random() % 20) / static_cast<double>(rows->size()), 0.999);
          entries.add(static_cast<types::global_dof_index>(place * columns->size()),
                      vem::random_number(seed + k, row) - 0.5);
        }
      entries.close_row();
    }
  return {entries, *columns};
}

void
check_same(vem::DistributedVector        left,
           const vem::DistributedVector &right,
           const double                  tolerance,
           const std::string            &what)
{
  check(right.l2_norm() > 0, what + " is not trivial");
  left -= right;
  check_below(left.l2_norm(), tolerance * right.l2_norm(), what);
}

void
products(const unsigned int n)
{
  // The second rank has no columns of the product.
  const unsigned int rank        = Utilities::MPI::this_mpi_process(MPI_COMM_WORLD);
  const Layout       large       = vem::consecutive_layout(MPI_COMM_WORLD, n + rank),
               middle            = vem::consecutive_layout(MPI_COMM_WORLD, n / 2),
               small             = vem::consecutive_layout(MPI_COMM_WORLD, rank == 1 ? 0 : n / 7);
  const vem::DistributedMatrix a = random_matrix(large, middle, 1),
                               b = random_matrix(middle, small, 2), product = vem::multiply(a, b);
  const vem::DistributedVector x = random_entries(small, 3), y = random_entries(large, 4);
  vem::DistributedVector       between(middle), in_turn(large), at_once(large), back(small),
    by_transpose(small);
  b.vmult(between.begin(), x.begin());
  a.vmult(in_turn.begin(), between.begin());
  product.vmult(at_once.begin(), x.begin());
  check_same(at_once, in_turn, 1e-14, "(A B) x");
  product.Tvmult_add(back.begin(), y.begin());
  vem::transpose(product, *large).vmult(by_transpose.begin(), y.begin());
  check_same(back, by_transpose, 1e-14, "the transposed product");
  check_close(back * x, y * at_once, 1e-13 * y.l2_norm() * at_once.l2_norm(), "y A x");
  print("Products of ", large->size(), " x ", middle->size(), " x ", small->size(), " agree");
}

void
cell_matrices(const double scale)
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 203);
  Handler dofs(mesh);
  distribute_random_degrees(dofs, 1, 5);
  const Functions::ConstantFunction<2> constant(scale);
  DiffusionEquation<2>                 equation;
  equation.diffusion = equation.reaction = &constant;
  AffineConstraints<double> none;
  VEMMatrixTools::make_constraints(dofs, equation, none);
  CondensedSystem<2> system;
  system.reinit(dofs, none);
  VEMMatrixTools::assemble(equation, system);

  const vem::SkeletonSystem   &cells = vem::CondensedStorage::of(system).assembled();
  const vem::DistributedVector x     = random_entries(cells.partitioner, 5);
  vem::DistributedVector       exact(x), other(x);
  cells.vmult(exact, x);
  vem::skeleton_matrix(cells).vmult(other.begin(), x.begin());
  check_same(other, exact, 1e-14, "the sum of the cell matrices");
  cells.vmult(other, x, vem::Orientation::plain, vem::Digits::six);
  check_same(other, exact, 2e-6, "the product with six digits");
  other -= exact;
  print("At the scale ",
        scale,
        " six digits leave an error of 1e",
        std::floor(std::log10(other.l2_norm() / exact.l2_norm())));
}

void
test()
{
  for (const unsigned int n : {21, 9000})
    products(n);
  for (const double scale : {1e-100, 1., 1e100})
    cell_matrices(scale);
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
