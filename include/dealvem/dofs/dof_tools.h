#ifndef dealvem_dofs_dof_tools_h
#define dealvem_dofs_dof_tools_h

#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

#include <dealvem/dofs/polygonal_dof_handler.h>
#include <dealvem/grid/grid_tools.h>

/**
 * Sparsity and constraints, like deal.II's `DoFTools`.
 * @code
 * AffineConstraints<double> constraints;
 * PolygonalDoFTools::make_zero_boundary_constraints(dof_handler, constraints);
 * constraints.close();
 * @endcode
 *
 * @see VEMVectorTools::interpolate_boundary_values()
 * @ingroup dofs
 */
namespace dealvem::PolygonalDoFTools
{
  /// Add the couplings of all owned cells to @p sparsity.
  template <int dim, typename SparsityPatternType>
  void
  make_sparsity_pattern(
    const PolygonalDoFHandler<dim>          &dof_handler,
    SparsityPatternType                     &sparsity,
    const dealii::AffineConstraints<double> &constraints = dealii::AffineConstraints<double>(),
    const bool                               keep_constrained_dofs = true)
  {
    AssertThrow(sparsity.n_rows() == dof_handler.n_dofs() &&
                  sparsity.n_cols() == dof_handler.n_dofs(),
                ExcVEM("The sparsity pattern needs n_dofs() rows and columns. Give it its size "
                       "after distribute_dofs()."));
    std::vector<dealii::types::global_dof_index> indices;
    for (const auto &cell : dof_handler.active_cell_iterators())
      if (cell->is_locally_owned())
        {
          cell->get_dof_indices(indices);
          constraints.add_entries_local_to_global(indices, sparsity, keep_constrained_dofs);
        }
  }

  /// Give @p matrix its distribution and sparsity pattern, for closed @p constraints. Collective.
  template <int dim>
  void
  initialize_matrix(const PolygonalDoFHandler<dim>          &dof_handler,
                    const dealii::AffineConstraints<double> &constraints,
                    dealii::TrilinosWrappers::SparseMatrix  &matrix);

  /// Constrain the DoFs on the whole boundary to zero. Collective.
  template <int dim>
  void
  make_zero_boundary_constraints(const PolygonalDoFHandler<dim>    &dof_handler,
                                 dealii::AffineConstraints<double> &constraints,
                                 const dealii::ComponentMask       &mask = {});

  /// Constrain the DoFs on the faces with the given id to zero. Collective.
  template <int dim>
  void
  make_zero_boundary_constraints(const PolygonalDoFHandler<dim>    &dof_handler,
                                 dealii::types::boundary_id         boundary_id,
                                 dealii::AffineConstraints<double> &constraints,
                                 const dealii::ComponentMask       &mask = {});

  /**
   * Identify the DoFs on each pair of boundaries, whose edges must match in place and degree: see
   * PolygonalGridTools::make_periodic(). The pairs may come in one call or in several, before or
   * after Dirichlet values, which then hold on both sides. Call it before closing the @p
   * constraints. Collective.
   */
  template <int dim>
  void
  make_periodicity_constraints(const PolygonalDoFHandler<dim>        &dof_handler,
                               const std::vector<PeriodicBoundaries> &pairs,
                               dealii::AffineConstraints<double>     &constraints,
                               const dealii::ComponentMask           &mask = {});

  /// The owned DoFs of the components in @p mask.
  template <int dim>
  dealii::IndexSet
  extract_dofs(const PolygonalDoFHandler<dim> &dof_handler, const dealii::ComponentMask &mask);

  /// The DoFs of owned and ghost cells that lie on the boundary and belong to the components in @p
  /// mask.
  template <int dim>
  dealii::IndexSet
  extract_boundary_dofs(const PolygonalDoFHandler<dim> &dof_handler,
                        const dealii::ComponentMask    &mask = {});
} // namespace dealvem::PolygonalDoFTools

#endif
