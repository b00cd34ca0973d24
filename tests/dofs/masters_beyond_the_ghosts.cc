// With periodic constraints, a pattern for the locally relevant rows is refused, and one for the
// constraints' lines has all couplings.

#include <deal.II/lac/block_sparsity_pattern.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparsity_tools.h>

#include "both_dimensions.h"

template <typename Pattern>
bool
is_refused(const Handler &dofs, const AffineConstraints<double> &constraints, Pattern &&pattern)
{
  try
    {
      PolygonalDoFTools::make_sparsity_pattern(dofs, pattern, constraints);
      return false;
    }
  catch (const ExcVEM &error)
    {
      return std::string(error.what()).find("get_local_lines()") != std::string::npos;
    }
}

std::size_t
count_couplings(const MPI_Comm comm)
{
  Mesh mesh(comm);
  PolygonalGridGenerator::squares(mesh, 144);
  colorize(mesh);
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(2));
  AffineConstraints<double> constraints;
  start_constraints(dofs, constraints);
  PolygonalDoFTools::make_periodicity_constraints(dofs, {{0, 1, 0}, {2, 3, 1}}, constraints);
  constraints.close();

  const IndexSet &relevant = dofs.locally_relevant_dofs(), &rows = constraints.get_local_lines();
  const std::vector<types::global_dof_index> sizes = {100, dofs.n_dofs() - 100};
  for (const bool refused :
       {is_refused(dofs, constraints, DynamicSparsityPattern(relevant)),
        is_refused(dofs, constraints, BlockDynamicSparsityPattern(relevant.split_by_block(sizes)))})
    check((Utilities::MPI::max(refused ? 1 : 0, comm) == 1) == (comm != MPI_COMM_SELF),
          "the relevant rows are refused on several ranks, and only there");

  DynamicSparsityPattern pattern(rows);
  PolygonalDoFTools::make_sparsity_pattern(dofs, pattern, constraints, false);
  SparsityTools::distribute_sparsity_pattern(pattern, dofs.locally_owned_dofs(), comm, rows);
  std::size_t n = 0;
  for (const auto row : dofs.locally_owned_dofs())
    n += constraints.is_constrained(row) ? 0 : pattern.row_length(row);
  return Utilities::MPI::sum(n, comm);
}

void
test()
{
  // On the torus, a cell has one vertex with 25 couplings, two edges with 15 and a moment with 9.
  for (const MPI_Comm comm : {MPI_COMM_SELF, MPI_COMM_WORLD})
    {
      const std::size_t n = count_couplings(comm);
      check(n == std::size_t(144) * (25 + 2 * 15 + 9), "all couplings are there");
      print(n, " couplings");
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
