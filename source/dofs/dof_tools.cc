#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/petsc_sparse_matrix.h>
#include <deal.II/lac/sparsity_tools.h>

#include <dealvem/dofs/dof_tools.h>

#include "base/instantiation.h"
#include "dofs/boundary_dofs.h"
#include "dofs/entity_dofs.h"
#include "fe/component_masks.h"
#include "parallel/collective.h"
#include "parallel/index_sets.h"

namespace dealvem::PolygonalDoFTools
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    template <int dim, typename MatrixType>
    void
    lay_out_matrix(const PolygonalDoFHandler<dim>  &dof_handler,
                   const AffineConstraints<double> &constraints,
                   MatrixType                      &matrix)
    {
      require_mpi("initialize_matrix()");
      // A periodic DoF's master may lie beyond the ghost layer.
      std::vector<DoFIndex> masters;
      for (const auto &line : constraints.get_lines())
        for (const auto &entry : line.entries)
          masters.push_back(entry.first);
      const IndexSet         rows = with_indices(dof_handler.locally_relevant_dofs(), masters);
      DynamicSparsityPattern sparsity(rows.size(), rows.size(), rows);
      collectively(dof_handler.get_communicator(),
                   [&] { make_sparsity_pattern(dof_handler, sparsity, constraints, false); });
      if (number_of_ranks(dof_handler.get_communicator()) > 1)
        SparsityTools::distribute_sparsity_pattern(
          sparsity, dof_handler.locally_owned_dofs(), dof_handler.get_communicator(), rows);
      matrix.reinit(dof_handler.locally_owned_dofs(),
                    dof_handler.locally_owned_dofs(),
                    sparsity,
                    dof_handler.get_communicator());
    }
  } // namespace

  template <int dim>
  void
  initialize_matrix(const PolygonalDoFHandler<dim>  &dof_handler,
                    const AffineConstraints<double> &constraints,
                    TrilinosWrappers::SparseMatrix  &matrix)
  {
    lay_out_matrix(dof_handler, constraints, matrix);
  }

#ifdef DEAL_II_WITH_PETSC
  template <int dim>
  void
  initialize_matrix(const PolygonalDoFHandler<dim>   &dof_handler,
                    const AffineConstraints<double>  &constraints,
                    PETScWrappers::MPI::SparseMatrix &matrix)
  {
    require_on_all_ranks(dof_handler.get_communicator(),
                         dof_handler.locally_owned_dofs().is_contiguous(),
                         "A PETSc matrix needs one range of DoFs on each rank. After this "
                         "renumbering, use a block matrix.");
    lay_out_matrix(dof_handler, constraints, matrix);
  }

  template void
  initialize_matrix(const PolygonalDoFHandler<2> &,
                    const AffineConstraints<double> &,
                    PETScWrappers::MPI::SparseMatrix &);
  template void
  initialize_matrix(const PolygonalDoFHandler<3> &,
                    const AffineConstraints<double> &,
                    PETScWrappers::MPI::SparseMatrix &);
#endif

  template <int dim>
  void
  make_zero_boundary_constraints(const PolygonalDoFHandler<dim> &dof_handler,
                                 AffineConstraints<double>      &constraints,
                                 const ComponentMask            &mask)
  {
    constrain_boundary<dim>(dof_handler, std::nullopt, {}, mask, constraints);
  }

  template <int dim>
  void
  make_zero_boundary_constraints(const PolygonalDoFHandler<dim> &dof_handler,
                                 const types::boundary_id        boundary_id,
                                 AffineConstraints<double>      &constraints,
                                 const ComponentMask            &mask)
  {
    constrain_boundary<dim>(dof_handler, boundary_id, {}, mask, constraints);
  }

  template <int dim>
  IndexSet
  extract_dofs(const PolygonalDoFHandler<dim> &dof_handler, const ComponentMask &mask)
  {
    const DoFStorage &storage = DoFAccess::storage(dof_handler);
    require_mask(mask, storage.fields[0].layout);
    std::vector<DoFIndex>           dofs;
    const std::vector<unsigned int> components = components_of_owned_dofs(storage);
    for (unsigned int i = 0; i < components.size(); ++i)
      if (mask[components[i]])
        dofs.push_back(storage.public_index(storage.own().first + i));
    return with_indices(IndexSet(dof_handler.n_dofs()), dofs);
  }

  template <int dim>
  IndexSet
  extract_boundary_dofs(const PolygonalDoFHandler<dim>     &dof_handler,
                        const ComponentMask                &mask,
                        const std::set<types::boundary_id> &ids)
  {
    std::vector<std::optional<types::boundary_id>> parts(ids.begin(), ids.end());
    parts.resize(std::max<std::size_t>(parts.size(), 1));
    std::vector<DoFIndex> dofs;
    for (const std::optional<types::boundary_id> &id : parts)
      for (const BoundaryDoF<dim> &found : boundary_dofs(dof_handler, id, mask))
        dofs.push_back(found.dof);
    return with_indices(IndexSet(dof_handler.n_dofs()), dofs);
  }

  DEALVEM_INSTANTIATE(extract_dofs);
  DEALVEM_INSTANTIATE(extract_boundary_dofs);

#define INSTANTIATE(dim)                                                                           \
  template void initialize_matrix(const PolygonalDoFHandler<dim> &,                                \
                                  const AffineConstraints<double> &,                               \
                                  TrilinosWrappers::SparseMatrix &);                               \
  template void make_zero_boundary_constraints(                                                    \
    const PolygonalDoFHandler<dim> &, AffineConstraints<double> &, const ComponentMask &);         \
  template void make_zero_boundary_constraints(const PolygonalDoFHandler<dim> &,                   \
                                               types::boundary_id,                                 \
                                               AffineConstraints<double> &,                        \
                                               const ComponentMask &)
  INSTANTIATE(2);
  INSTANTIATE(3);
#undef INSTANTIATE
} // namespace dealvem::PolygonalDoFTools
