#include <dealvem/dofs/dof_tools.h>
#include <dealvem/numerics/matrix_tools.h>

#include "base/function_values.h"
#include "dofs/boundary_dofs.h"
#include "equations/boundary_conditions.h"
#include "equations/diffusion_assembly.h"
#include "lac/condensed_storage.h"
#include "numerics/cell_systems.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  template <int dim>
  void
  internal::check_equation(const PolygonalDoFHandler<dim> &dof_handler,
                           const DiffusionEquation<dim>   &equation)
  {
    require(dof_handler.get_fe().n_components() == 1 && !dof_handler.get_fe().is_discontinuous(),
            "A DiffusionEquation needs a scalar element",
            dof_handler.get_fe().is_discontinuous() ? " that is continuous" : "",
            ", not ",
            dof_handler.get_fe().get_name(),
            '.');
    require(equation.diffusion == nullptr || equation.diffusion_tensor == nullptr,
            "Give the diffusion as a scalar or as a tensor, not both.");
    ConditionCheck conditions(dof_handler.get_triangulation());
    for (const auto &[id, function] : equation.dirichlet)
      conditions.add(id, "Dirichlet", function != nullptr);
    for (const auto &[id, function] : equation.neumann)
      conditions.add(id, "Neumann", function != nullptr);
    for (const auto &[id, robin] : equation.robin)
      conditions.add(id, "Robin", robin.coefficient != nullptr && robin.value != nullptr);
    conditions.add(equation.periodic);
  }

  template <int dim>
  void
  internal::start_constraints(const PolygonalDoFHandler<dim> &dof_handler,
                              const DiffusionEquation<dim>   &equation,
                              AffineConstraints<double>      &constraints)
  {
    check_equation(dof_handler, equation);
    reinit_constraints(
      constraints, dof_handler.locally_owned_dofs(), dof_handler.locally_relevant_dofs());
    for (const auto &[id, function] : equation.dirichlet)
      constrain_boundary<dim>(dof_handler, id, function, {}, constraints);
    if (!equation.periodic.empty())
      PolygonalDoFTools::make_periodicity_constraints(dof_handler, equation.periodic, constraints);
  }

  template <int dim>
  void
  internal::assemble_condensed_system(const DiffusionKernel<dim> &kernel,
                                      CondensedSystem<dim>       &system)
  {
    CondensedStorage               &storage     = CondensedStorage::of(system);
    const PolygonalDoFHandler<dim> &dof_handler = storage.skeleton.get_dof_handler<dim>();
    LowRankWorker                   low_rank;
    if (dim == 3)
      {
        low_rank.n_pairs.resize(dof_handler.get_triangulation().n_locally_owned_active_cells());
        collectively(dof_handler.get_communicator(), [&] {
          parallel_loop(low_rank.n_pairs.size(), 0, [&](const unsigned int cell, int) {
            low_rank.n_pairs[cell] = kernel.count_pairs(dof_handler.cell(cell));
          });
        });
        low_rank.compute = on_cells_of(
          dof_handler,
          [own = kernel](const DoFCell<dim> &cell, Dense &rows, std::vector<double> &rhs) mutable {
            return own.get_low_rank_form(cell, rows, rhs);
          });
      }
    storage.assemble(on_cells_of(dof_handler, kernel), low_rank);
  }

  template <int dim>
  void
  internal::assemble_full_system(const PolygonalDoFHandler<dim>  &dof_handler,
                                 const DiffusionKernel<dim>      &kernel,
                                 const AffineConstraints<double> &constraints,
                                 TrilinosWrappers::SparseMatrix  &matrix,
                                 TrilinosWrappers::MPI::Vector   &rhs)
  {
    PolygonalDoFTools::initialize_matrix(dof_handler, constraints, matrix);
    rhs.reinit(dof_handler.locally_owned_dofs(), dof_handler.get_communicator());
    assemble_into(dof_handler, constraints, matrix, rhs, [&](const CellSystemSink &sink) {
      for_each_cell_system(dof_handler, FullKernel<DiffusionKernel<dim>>{kernel}, sink);
    });
  }

  template <int dim>
  void
  internal::compute_diffusion_systems(const PolygonalDoFHandler<dim> &dof_handler,
                                      const DiffusionEquation<dim>   &equation,
                                      const CellSystemSink           &sink)
  {
    check_equation(dof_handler, equation);
    for_each_cell_system(
      dof_handler, FullKernel<DiffusionKernel<dim>>{DiffusionKernel<dim>(equation)}, sink);
  }

  namespace VEMMatrixTools
  {
    template <int dim>
    void
    make_constraints(const PolygonalDoFHandler<dim> &dof_handler,
                     const DiffusionEquation<dim>   &equation,
                     AffineConstraints<double>      &constraints)
    {
      start_constraints(dof_handler, equation, constraints);
      constraints.close();
    }

    template <int dim>
    void
    assemble(const DiffusionEquation<dim> &equation, CondensedSystem<dim> &system)
    {
      CondensedStorage &storage = CondensedStorage::of(system);
      storage.skeleton.check();
      check_equation(storage.skeleton.get_dof_handler<dim>(), equation);
      assemble_condensed_system(DiffusionKernel<dim>(equation), system);
    }

    template <int dim>
    void
    assemble(const PolygonalDoFHandler<dim>  &dof_handler,
             const DiffusionEquation<dim>    &equation,
             const AffineConstraints<double> &constraints,
             TrilinosWrappers::SparseMatrix  &matrix,
             TrilinosWrappers::MPI::Vector   &rhs)
    {
      check_equation(dof_handler, equation);
      assemble_full_system(dof_handler, DiffusionKernel<dim>(equation), constraints, matrix, rhs);
    }

    template void
    make_constraints(const PolygonalDoFHandler<2> &,
                     const DiffusionEquation<2> &,
                     AffineConstraints<double> &);
    template void
    assemble(const DiffusionEquation<2> &, CondensedSystem<2> &);
    template void
    assemble(const PolygonalDoFHandler<2> &,
             const DiffusionEquation<2> &,
             const AffineConstraints<double> &,
             TrilinosWrappers::SparseMatrix &,
             TrilinosWrappers::MPI::Vector &);
    template void
    make_constraints(const PolygonalDoFHandler<3> &,
                     const DiffusionEquation<3> &,
                     AffineConstraints<double> &);
    template void
    assemble(const DiffusionEquation<3> &, CondensedSystem<3> &);
    template void
    assemble(const PolygonalDoFHandler<3> &,
             const DiffusionEquation<3> &,
             const AffineConstraints<double> &,
             TrilinosWrappers::SparseMatrix &,
             TrilinosWrappers::MPI::Vector &);
  } // namespace VEMMatrixTools

  template void
  internal::check_equation(const PolygonalDoFHandler<2> &, const DiffusionEquation<2> &);
  template void
  internal::start_constraints(const PolygonalDoFHandler<2> &,
                              const DiffusionEquation<2> &,
                              AffineConstraints<double> &);
  template void
  internal::assemble_full_system(const PolygonalDoFHandler<2> &,
                                 const DiffusionKernel<2> &,
                                 const AffineConstraints<double> &,
                                 TrilinosWrappers::SparseMatrix &,
                                 TrilinosWrappers::MPI::Vector &);
  template void
  internal::check_equation(const PolygonalDoFHandler<3> &, const DiffusionEquation<3> &);
  template void
  internal::start_constraints(const PolygonalDoFHandler<3> &,
                              const DiffusionEquation<3> &,
                              AffineConstraints<double> &);
  template void
  internal::assemble_full_system(const PolygonalDoFHandler<3> &,
                                 const DiffusionKernel<3> &,
                                 const AffineConstraints<double> &,
                                 TrilinosWrappers::SparseMatrix &,
                                 TrilinosWrappers::MPI::Vector &);

  template void
  internal::assemble_condensed_system(const DiffusionKernel<2> &, CondensedSystem<2> &);
  template void
  internal::assemble_condensed_system(const DiffusionKernel<3> &, CondensedSystem<3> &);

  template void
  internal::compute_diffusion_systems(const PolygonalDoFHandler<2> &,
                                      const DiffusionEquation<2> &,
                                      const CellSystemSink &);
  template void
  internal::compute_diffusion_systems(const PolygonalDoFHandler<3> &,
                                      const DiffusionEquation<3> &,
                                      const CellSystemSink &);
} // namespace dealvem
