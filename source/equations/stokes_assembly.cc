#include <dealvem/dofs/dof_tools.h>
#include <dealvem/numerics/matrix_tools.h>

#include "dofs/boundary_dofs.h"
#include "equations/boundary_conditions.h"
#include "equations/stokes_kernel.h"
#include "lac/condensed_storage.h"
#include "numerics/cell_systems.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    template <int dim>
    void
    check_stokes_equation(const PolygonalDoFHandler<dim> &dof_handler,
                          const StokesEquation<dim>      &equation)
    {
      const FE_VEM<dim> &fe = dof_handler.get_fe();
      require(fe.n_fields() == 2 && fe.n_components() == dim + 1 &&
                fe.get_field(0).n_components() == dim && !fe.get_field(0).is_discontinuous() &&
                fe.get_field(1).is_discontinuous(),
              "A StokesEquation needs the stable pair VEMSystem(FE_VEM(p), ",
              dim,
              ", FE_PolygonalDGP(p - 1), 1) with p of 2 or more, not ",
              fe.get_name(),
              '.');
      const auto check_size = [](const Function<dim> *function,
                                 const char          *name,
                                 const unsigned int   least,
                                 const unsigned int   most) {
        if (function != nullptr)
          require(function->n_components >= least && function->n_components <= most,
                  "The ",
                  name,
                  " has ",
                  function->n_components,
                  " components, but needs ",
                  least,
                  '.');
      };
      check_size(equation.rhs, "right-hand side", dim, dim + 1);
      check_size(equation.viscosity, "viscosity", 1, 1);
      check_size(equation.compressibility, "compressibility", 1, 1);
      ConditionCheck conditions(dof_handler.get_triangulation());
      for (const auto &[id, function] : equation.dirichlet)
        {
          conditions.add(id, "Dirichlet", function != nullptr);
          check_size(function, "Dirichlet function", dim, dim + 1);
        }
      for (const auto &[id, function] : equation.traction)
        {
          conditions.add(id, "traction", function != nullptr);
          check_size(function, "traction", dim, dim + 1);
        }
      conditions.add(equation.periodic);
    }
  } // namespace

  template <int dim>
  void
  internal::compute_stokes_systems(const PolygonalDoFHandler<dim> &dof_handler,
                                   const StokesEquation<dim>      &equation,
                                   const CellSystemSink           &sink)
  {
    check_stokes_equation(dof_handler, equation);
    for_each_cell_system(
      dof_handler, FullKernel<StokesKernel<dim>>{StokesKernel<dim>(equation)}, sink);
  }

  template <int dim>
  void
  VEMMatrixTools::make_constraints(const PolygonalDoFHandler<dim> &dof_handler,
                                   const StokesEquation<dim>      &equation,
                                   AffineConstraints<double>      &constraints)
  {
    check_stokes_equation(dof_handler, equation);
    reinit_constraints(
      constraints, dof_handler.locally_owned_dofs(), dof_handler.locally_relevant_dofs());
    for (const auto &[id, function] : equation.dirichlet)
      constrain_boundary<dim>(*DoFAccess::fields(dof_handler)[0], id, function, {}, constraints);
    if (!equation.periodic.empty())
      PolygonalDoFTools::make_periodicity_constraints(dof_handler, equation.periodic, constraints);
    constraints.close();
  }

  template <int dim>
  void
  VEMMatrixTools::assemble(const StokesEquation<dim> &equation, CondensedSystem<dim> &system)
  {
    CondensedStorage &storage = CondensedStorage::of(system);
    storage.skeleton.check();
    const PolygonalDoFHandler<dim> &dof_handler = storage.skeleton.get_dof_handler<dim>();
    check_stokes_equation(dof_handler, equation);
    storage.assemble(on_cells_of(dof_handler, StokesKernel<dim>(equation)));
  }

  template <int dim>
  void
  VEMMatrixTools::assemble(const PolygonalDoFHandler<dim>  &dof_handler,
                           const StokesEquation<dim>       &equation,
                           const AffineConstraints<double> &constraints,
                           TrilinosWrappers::SparseMatrix  &matrix,
                           TrilinosWrappers::MPI::Vector   &rhs)
  {
    PolygonalDoFTools::initialize_matrix(dof_handler, constraints, matrix);
    rhs.reinit(dof_handler.locally_owned_dofs(), dof_handler.get_communicator());
    assemble_into(dof_handler, constraints, matrix, rhs, [&](const CellSystemSink &sink) {
      compute_stokes_systems(dof_handler, equation, sink);
    });
  }

  template void
  internal::compute_stokes_systems(const PolygonalDoFHandler<2> &,
                                   const StokesEquation<2> &,
                                   const CellSystemSink &);
  template void
  VEMMatrixTools::make_constraints(const PolygonalDoFHandler<2> &,
                                   const StokesEquation<2> &,
                                   AffineConstraints<double> &);
  template void
  VEMMatrixTools::assemble(const StokesEquation<2> &, CondensedSystem<2> &);
  template void
  VEMMatrixTools::assemble(const PolygonalDoFHandler<2> &,
                           const StokesEquation<2> &,
                           const AffineConstraints<double> &,
                           TrilinosWrappers::SparseMatrix &,
                           TrilinosWrappers::MPI::Vector &);
  template void
  internal::compute_stokes_systems(const PolygonalDoFHandler<3> &,
                                   const StokesEquation<3> &,
                                   const CellSystemSink &);
  template void
  VEMMatrixTools::make_constraints(const PolygonalDoFHandler<3> &,
                                   const StokesEquation<3> &,
                                   AffineConstraints<double> &);
  template void
  VEMMatrixTools::assemble(const StokesEquation<3> &, CondensedSystem<3> &);
  template void
  VEMMatrixTools::assemble(const PolygonalDoFHandler<3> &,
                           const StokesEquation<3> &,
                           const AffineConstraints<double> &,
                           TrilinosWrappers::SparseMatrix &,
                           TrilinosWrappers::MPI::Vector &);
} // namespace dealvem
