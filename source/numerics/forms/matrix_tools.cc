#include <dealvem/numerics/matrix_tools.h>

#include "base/instantiation.h"
#include "lac/condensed_storage.h"
#include "numerics/forms/cell_integrator.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// Threads compute a batch of cells, and one hands it to the @p sink. So sums do not depend on
    /// their number.
    template <int dim>
    void
    for_each_cell_system(const PolygonalDoFHandler<dim> &dof_handler,
                         const CheckedForm<dim>         &form,
                         const CellSystemSink           &sink)
    {
      const unsigned int n_cells = dof_handler.get_triangulation().n_locally_owned_active_cells();
      std::vector<std::pair<FullMatrix<double>, Vector<double>>> systems(256);
      std::vector<DoFIndex>                                      indices;
      collectively(dof_handler.get_communicator(), [&] {
        const CellIntegrator<dim> integrator(form);
        for (unsigned int first = 0; first < n_cells; first += systems.size())
          {
            const unsigned int n = std::min<unsigned int>(systems.size(), n_cells - first);
            parallel_loop(n, integrator, [&](const unsigned int k, CellIntegrator<dim> &own) {
              own(dof_handler.cell(first + k), systems[k].first, systems[k].second);
            });
            for (unsigned int k = 0; k < n; ++k)
              {
                dof_handler.cell(first + k)->get_dof_indices(indices);
                sink(systems[k].first, systems[k].second, indices);
              }
          }
      });
    }
  } // namespace

  template <int dim>
  void
  internal::compute_cell_systems(const PolygonalDoFHandler<dim> &dof_handler,
                                 const VEMForm<dim>             &form,
                                 const CellSystemSink           &sink)
  {
    for_each_cell_system(dof_handler, CheckedForm<dim>(dof_handler, form), sink);
  }

  template <int dim>
  void
  internal::assemble_condensed_system(const CheckedForm<dim> &form, CondensedSystem<dim> &system)
  {
    CondensedStorage               &storage     = CondensedStorage::of(system);
    const PolygonalDoFHandler<dim> &dof_handler = storage.skeleton.get_dof_handler<dim>();
    const CellIntegrator<dim>       integrator(form);
    LowRankWorker                   low_rank;
    if (dim == 3 && form.is_scalar)
      {
        low_rank.n_pairs.resize(dof_handler.get_triangulation().n_locally_owned_active_cells());
        collectively(dof_handler.get_communicator(), [&] {
          parallel_loop(low_rank.n_pairs.size(), 0, [&](const unsigned int cell, int) {
            low_rank.n_pairs[cell] = integrator.count_pairs(dof_handler.cell(cell));
          });
        });
        low_rank.compute =
          on_cells_of(dof_handler,
                      [own = integrator](
                        const DoFCell<dim> &cell, Dense &rows, std::vector<double> &rhs) mutable {
                        return own.get_low_rank_form(cell, rows, rhs);
                      });
      }
    storage.assemble(on_cells_of(dof_handler, integrator), low_rank);
  }

  template <int dim>
  void
  internal::assemble_full_system(const PolygonalDoFHandler<dim>  &dof_handler,
                                 const CheckedForm<dim>          &form,
                                 const AffineConstraints<double> &constraints,
                                 TrilinosWrappers::SparseMatrix  &matrix,
                                 TrilinosWrappers::MPI::Vector   &rhs)
  {
    PolygonalDoFTools::initialize_matrix(dof_handler, constraints, matrix);
    rhs.reinit(dof_handler.locally_owned_dofs(), dof_handler.get_communicator());
    for_each_cell_system(dof_handler, form, [&](const auto &...system) {
      constraints.distribute_local_to_global(system..., matrix, rhs);
    });
    matrix.compress(VectorOperation::add);
    rhs.compress(VectorOperation::add);
  }

  template <int dim>
  VEMForm<dim>
  internal::standard_form(const PolygonalDoFHandler<dim> &dof_handler,
                          const StandardMatrix            matrix,
                          const FunctionPointer<dim>      coefficient,
                          const FunctionPointer<dim>      rhs)
  {
    using Data = VEMCoefficient<dim>;
    const FormComponents<dim> all(0, dof_handler.get_fe().n_components());
    const Data                a = (coefficient != nullptr ? Data(*coefficient) : Data(1.))
                     .named("coefficient", CoefficientSign::any);
    VEMForm<dim> form;
    form.extra_quadrature_degree = 2;
    if (matrix == StandardMatrix::mass)
      form.add_mass(a, all);
    if (matrix == StandardMatrix::laplace)
      form.add_diffusion(a, all, GradientProjection::l2);
    if (rhs != nullptr)
      form.add_load(Data(*rhs).named("function"), all);
    return form;
  }

  void
  internal::require_square_size(const MPI_Comm      comm,
                                const std::uint64_t n_rows,
                                const std::uint64_t n_columns,
                                const std::uint64_t n_dofs)
  {
    require_on_all_ranks(comm,
                         n_rows == n_dofs && n_columns == n_dofs,
                         "The matrix has ",
                         n_rows,
                         " rows and ",
                         n_columns,
                         " columns, but there are ",
                         n_dofs,
                         " DoFs. Set it up after distribute_dofs().");
  }

  template <int dim>
  void
  VEMMatrixTools::make_constraints(const PolygonalDoFHandler<dim> &dof_handler,
                                   const FormArgument<dim>        &form,
                                   AffineConstraints<double>      &constraints)
  {
    CheckedForm<dim>(dof_handler, form).start_constraints(dof_handler, constraints);
    constraints.close();
  }

  template <int dim>
  void
  VEMMatrixTools::assemble(const FormArgument<dim> &form, CondensedSystem<dim> &system)
  {
    const SkeletonSystem &skeleton = CondensedStorage::of(system).skeleton;
    skeleton.check();
    assemble_condensed_system(CheckedForm<dim>(skeleton.get_dof_handler<dim>(), form), system);
  }

  DEALVEM_INSTANTIATE(internal::compute_cell_systems);
  DEALVEM_INSTANTIATE(internal::assemble_condensed_system);
  DEALVEM_INSTANTIATE(internal::assemble_full_system);
  DEALVEM_INSTANTIATE(internal::standard_form);
  DEALVEM_INSTANTIATE(VEMMatrixTools::make_constraints);
  DEALVEM_INSTANTIATE(VEMMatrixTools::assemble);
} // namespace dealvem
