#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/trilinos_precondition.h>

#include <dealvem/grid/grid_in.h>
#include <dealvem/multigrid/convergence_monitor.h>
#include <dealvem/multigrid/precondition_pmg.h>
#include <dealvem/numerics/matrix_tools.h>
#include <dealvem/numerics/vector_tools.h>

#ifndef DEALVEM_TRILINOS_IS_TPETRA
#  include <Epetra_MultiVector.h>
#  include <Teuchos_ParameterList.hpp>
#endif

#include "measurements.h"
#include "petsc_solver.h"

using namespace dealii;
using namespace dealvem;

namespace
{
  template <int dim>
  struct UnitLoad
  {
    explicit UnitLoad(const Case &problem)
    {
      PolygonalGridIn::read(mesh, problem.mesh_file);
      equation.rhs          = &one;
      equation.dirichlet[0] = &zero;
      dof_handler.distribute_dofs(FE_VEM<dim>(problem.degree));
      VEMMatrixTools::make_constraints(dof_handler, equation, constraints);
      solution.reinit(dof_handler.locally_owned_dofs(), MPI_COMM_SELF);
      figures["n_dofs"] = dof_handler.n_dofs();
    }

    void
    assemble_full()
    {
      figures["assembly"] =
        seconds([&] { VEMMatrixTools::assemble(dof_handler, equation, constraints, matrix, rhs); });
    }

    void
    assemble_condensed()
    {
      figures["assembly"] = seconds([&] {
        system.reinit(dof_handler, constraints);
        VEMMatrixTools::assemble(equation, system);
      });
    }

    template <typename Preconditioner>
    Figures
    solve_full(const Preconditioner &preconditioner)
    {
      ConvergenceMonitor monitor(1000, tolerance);
      figures["solve"]      = seconds([&] {
        SolverCG<TrilinosWrappers::MPI::Vector>(monitor).solve(
          matrix, solution, rhs, preconditioner);
      });
      figures["iterations"] = monitor.last_step();
      return figures;
    }

    const Functions::ConstantFunction<dim> one{1.}, zero{0.};
    PolygonalTriangulation<dim>            mesh;
    PolygonalDoFHandler<dim>               dof_handler{mesh};
    DiffusionEquation<dim>                 equation;
    AffineConstraints<double>              constraints;
    CondensedSystem<dim>                   system;
    TrilinosWrappers::SparseMatrix         matrix;
    TrilinosWrappers::MPI::Vector          solution, rhs;
    Figures                                figures;
  };

  /// Bytes a second with which one core reads an array far larger than its caches.
  double
  read_bandwidth()
  {
    const std::vector<char> bytes(std::size_t(1) << 30, 1);
    const void *volatile found = nullptr;
    return static_cast<double>(bytes.size()) /
           seconds([&] { found = std::memchr(bytes.data(), 0, bytes.size()); }, 5);
  }
} // namespace

template <int dim>
Figures
work_unit(const Case &problem)
{
  UnitLoad<dim> load(problem);
  load.assemble_full();
  return {{"n_dofs", load.dof_handler.n_dofs()},
          {"iterations", 0},
          {"assembly", 0},
          {"setup", 0},
          {"solve", seconds([&] { load.matrix.vmult(load.solution, load.rhs); }, 11)}};
}

Figures
operator_rate(const Case &problem)
{
  UnitLoad<2> load(problem);
  load.assemble_condensed();
  CondensedSystem<2>::VectorType product;
  load.system.initialize_vector(product);
  const double time = seconds([&] { load.system.vmult(product, load.system.get_rhs()); }, 11);
  return {{"bandwidth", read_bandwidth()},
          {"operator_rate",
           static_cast<double>(load.system.matrix_memory() + 2 * sizeof(double) * product.size()) /
             time}};
}

template <int dim>
Figures
pmg_on_full_matrix(const Case &problem)
{
  UnitLoad<dim> load(problem);
  load.assemble_full();
  PreconditionPMG<dim> preconditioner;
  load.figures["setup"] =
    seconds([&] { preconditioner.initialize(load.dof_handler, load.constraints, load.matrix); });
  return load.solve_full(preconditioner);
}

// A constant's DoFs are not all equal, so ML has to be told them.
template <int dim>
Figures
ml_on_full_matrix([[maybe_unused]] const Case &problem)
{
#ifdef DEALVEM_TRILINOS_IS_TPETRA
  return {{"unavailable", 1}};
#else

  UnitLoad<dim> load(problem);
  load.assemble_full();
  TrilinosWrappers::MPI::Vector constant = load.solution;
  VEMVectorTools::interpolate(load.dof_handler, load.one, constant);
  Teuchos::ParameterList              list;
  std::unique_ptr<Epetra_MultiVector> unused;
  TrilinosWrappers::PreconditionAMG::AdditionalData(true, true, 1, false, 0.01)
    .set_parameters(list, unused, load.matrix);
  list.set("smoother: type", "symmetric Gauss-Seidel");
  list.set("smoother: sweeps", 1);
  list.set("null space: type", "pre-computed");
  list.set("null space: dimension", 1);
  list.set("null space: vectors", constant.begin());
  TrilinosWrappers::PreconditionAMG preconditioner;
  load.figures["setup"] = seconds([&] { preconditioner.initialize(load.matrix, list); });
  return load.solve_full(preconditioner);
#endif
}

#ifdef DEAL_II_WITH_PETSC
// Its settings are PETSc options on the command line.
template <int dim>
Figures
boomer_amg_on_condensed_matrix(const Case &problem)
{
  UnitLoad<dim> load(problem);
  load.assemble_condensed();
  solve_by_petsc(
    load.system, [](KSP solver) { KSPSetType(solver, KSPCG); }, load.figures);
  return load.figures;
}
#else
template <int dim>
Figures
boomer_amg_on_condensed_matrix(const Case &)
{
  return {{"unavailable", 1}};
}
#endif

// Both forms hold the same matrix. A coefficient that is not a ConstantFunction takes the dense
// one.
Figures
low_rank_storage(const Case &problem)
{
  UnitLoad<3>                               load(problem);
  const ScalarFunctionFromFunctionObject<3> also_one([](const Point<3> &) { return 1.; });
  for (const std::string form : {"low_rank", "dense"})
    {
      load.equation.diffusion = form == "dense" ? &also_one : nullptr;
      load.assemble_condensed();
      CondensedSystem<3>::VectorType product;
      load.system.initialize_vector(product);
      load.figures[form + "_product"] =
        seconds([&] { load.system.vmult(product, load.system.get_rhs()); }, 10);
      load.figures[form + "_bytes"] = static_cast<double>(load.system.matrix_memory());
    }
  return load.figures;
}

template Figures
work_unit<2>(const Case &);
template Figures
work_unit<3>(const Case &);
template Figures
pmg_on_full_matrix<2>(const Case &);
template Figures
ml_on_full_matrix<2>(const Case &);
template Figures
boomer_amg_on_condensed_matrix<2>(const Case &);
template Figures
boomer_amg_on_condensed_matrix<3>(const Case &);
