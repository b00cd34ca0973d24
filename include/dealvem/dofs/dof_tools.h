#ifndef dealvem_dofs_dof_tools_h
#define dealvem_dofs_dof_tools_h

#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

#include <dealvem/dofs/internal/pattern_checks.h>
#include <dealvem/dofs/polygonal_dof_handler.h>
#include <dealvem/grid/grid_tools.h>

#include <numeric>

#ifdef DEAL_II_WITH_PETSC
DEAL_II_NAMESPACE_OPEN

namespace PETScWrappers::MPI
{
  class SparseMatrix;
}

DEAL_II_NAMESPACE_CLOSE
#endif

/**
 * Sparsity patterns, constraints and sets of DoFs, like deal.II's `DoFTools`.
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
  /// Add the couplings between the DoFs of each locally owned cell to @p sparsity. Throws if the
  /// pattern does not store the row of a DoF that the @p constraints refer to.
  template <int dim, typename SparsityPatternType>
  void
  make_sparsity_pattern(
    const PolygonalDoFHandler<dim>          &dof_handler,
    SparsityPatternType                     &sparsity,
    const dealii::AffineConstraints<double> &constraints = dealii::AffineConstraints<double>(),
    const bool                               keep_constrained_dofs = true)
  {
    internal::require_pattern_size(sparsity.n_rows(), sparsity.n_cols(), dof_handler.n_dofs());
    std::vector<dealii::types::global_dof_index> indices;
    for (const auto &cell : dof_handler.active_cell_iterators())
      if (cell->is_locally_owned())
        {
          cell->get_dof_indices(indices);
          internal::require_rows_of_masters(
            sparsity, constraints, indices, dof_handler.locally_relevant_dofs());
          constraints.add_entries_local_to_global(indices, sparsity, keep_constrained_dofs);
        }
  }

  /// Add the couplings of each locally owned cell to @p sparsity, for the pairs of components whose
  /// entry in @p couplings, a `Table<2, DoFTools::Coupling>`, is not `DoFTools::none`.
  template <int dim, typename Coupling, typename SparsityPatternType>
  void
  make_sparsity_pattern(
    const PolygonalDoFHandler<dim>          &dof_handler,
    const dealii::Table<2, Coupling>        &couplings,
    SparsityPatternType                     &sparsity,
    const dealii::AffineConstraints<double> &constraints = dealii::AffineConstraints<double>(),
    const bool                               keep_constrained_dofs = true)
  {
    internal::require_pattern_size(sparsity.n_rows(), sparsity.n_cols(), dof_handler.n_dofs());
    AssertThrow(couplings.n_rows() == dof_handler.get_fe().n_components() &&
                  couplings.n_cols() == couplings.n_rows(),
                ExcVEM("The table of couplings needs a row and a column for each component."));
    std::vector<dealii::types::global_dof_index> indices;
    std::vector<unsigned int>                    components;
    dealii::Table<2, bool>                       mask;
    for (const auto &cell : dof_handler.active_cell_iterators())
      if (cell->is_locally_owned())
        {
          cell->get_dof_indices(indices);
          internal::require_rows_of_masters(
            sparsity, constraints, indices, dof_handler.locally_relevant_dofs());
          cell->get_dof_components(components);
          mask.reinit(indices.size(), indices.size());
          for (unsigned int i = 0; i < indices.size(); ++i)
            for (unsigned int j = 0; j < indices.size(); ++j)
              mask(i, j) = couplings(components[i], components[j]) != Coupling::none;
          constraints.add_entries_local_to_global(indices, sparsity, keep_constrained_dofs, mask);
        }
  }

  /// Add to @p sparsity the couplings within each locally owned cell, and those between cells that
  /// share an interior or a periodic face.
  template <int dim, typename SparsityPatternType>
  void
  make_flux_sparsity_pattern(
    const PolygonalDoFHandler<dim>          &dof_handler,
    SparsityPatternType                     &sparsity,
    const dealii::AffineConstraints<double> &constraints = dealii::AffineConstraints<double>(),
    const bool                               keep_constrained_dofs = true)
  {
    make_sparsity_pattern(dof_handler, sparsity, constraints, keep_constrained_dofs);
    std::vector<dealii::types::global_dof_index> own, both;
    for (const auto &cell : dof_handler.active_cell_iterators())
      for (const unsigned int f : cell->face_indices())
        if (cell->is_locally_owned() && (!cell->at_boundary(f) || cell->has_periodic_neighbor(f)) &&
            cell < cell->neighbor_or_periodic_neighbor(f))
          {
            cell->get_dof_indices(own);
            cell->neighbor_or_periodic_neighbor(f)->get_dof_indices(both);
            internal::require_rows_of_masters(
              sparsity, constraints, both, dof_handler.locally_relevant_dofs());
            both.insert(both.end(), own.begin(), own.end());
            std::sort(both.begin(), both.end());
            both.erase(std::unique(both.begin(), both.end()), both.end());
            constraints.add_entries_local_to_global(both, sparsity, keep_constrained_dofs);
          }
  }

  /// Do nothing: a hanging node is an ordinary vertex of a polygonal mesh, and needs no constraint.
  template <int dim>
  void
  make_hanging_node_constraints([[maybe_unused]] const PolygonalDoFHandler<dim>    &dof_handler,
                                [[maybe_unused]] dealii::AffineConstraints<double> &constraints)
  {}

  /// Return the DoFs of the locally owned and ghost cells.
  template <int dim>
  dealii::IndexSet
  extract_locally_relevant_dofs(const PolygonalDoFHandler<dim> &dof_handler)
  {
    return dof_handler.locally_relevant_dofs();
  }

  /// Set @p dofs to the DoFs of the locally owned and ghost cells.
  template <int dim>
  void
  extract_locally_relevant_dofs(const PolygonalDoFHandler<dim> &dof_handler, dealii::IndexSet &dofs)
  {
    dofs = dof_handler.locally_relevant_dofs();
  }

  /// Return the position of each DoF of the locally owned and ghost cells, for the components in
  /// @p mask. A DoF that is a moment, not a point value, gets the centroid of its face or cell.
  template <int dim>
  std::map<dealii::types::global_dof_index, dealii::Point<dim>>
  map_dofs_to_support_points(const PolygonalDoFHandler<dim> &dof_handler,
                             const dealii::ComponentMask    &mask = {});

  /// Fill @p points with the positions of the locally relevant DoFs of the components in @p mask.
  template <int dim>
  void
  map_dofs_to_support_points(const PolygonalDoFHandler<dim> &dof_handler,
                             std::map<dealii::types::global_dof_index, dealii::Point<dim>> &points,
                             const dealii::ComponentMask &mask = {})
  {
    points = map_dofs_to_support_points(dof_handler, mask);
  }

  /// Resize @p points to n_dofs() and fill it with the DoFs' positions. For runs on one rank only.
  template <int dim>
  void
  map_dofs_to_support_points(const PolygonalDoFHandler<dim>  &dof_handler,
                             std::vector<dealii::Point<dim>> &points,
                             const dealii::ComponentMask     &mask = {});

  /// Set the layout and sparsity pattern of a @p matrix, for closed @p constraints. Collective.
  template <int dim>
  void
  initialize_matrix(const PolygonalDoFHandler<dim>          &dof_handler,
                    const dealii::AffineConstraints<double> &constraints,
                    dealii::TrilinosWrappers::SparseMatrix  &matrix);

#ifdef DEAL_II_WITH_PETSC
  /// Set the layout and sparsity pattern of a PETSc @p matrix, for closed @p constraints. Each rank
  /// must own a contiguous range of DoFs. Collective.
  template <int dim>
  void
  initialize_matrix(const PolygonalDoFHandler<dim>           &dof_handler,
                    const dealii::AffineConstraints<double>  &constraints,
                    dealii::PETScWrappers::MPI::SparseMatrix &matrix);
#endif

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
   * Constrain the DoFs on each pair of periodic boundaries to be equal. Their edges must match in
   * position and degree, as after PolygonalGridTools::make_periodic(). The pairs may come in one
   * call or in several, before or after Dirichlet values, which then hold on both sides. Call this
   * function before closing the @p constraints. Collective.
   *
   * If the boundaries differ by a rotation, vectors turn with it. An element with `dim` or more
   * components then needs the @p first_vector_components, which may be an empty list.
   */
  template <int dim>
  void
  make_periodicity_constraints(
    const PolygonalDoFHandler<dim>                 &dof_handler,
    const std::vector<PeriodicBoundaries>          &pairs,
    dealii::AffineConstraints<double>              &constraints,
    const dealii::ComponentMask                    &mask                    = {},
    const std::optional<std::vector<unsigned int>> &first_vector_components = {});

  /// Return the global number of DoFs in each of the FE_VEM::n_blocks() blocks. If given,
  /// @p targets maps each block, or each component, to an entry of the result. Collective.
  template <int dim>
  std::vector<dealii::types::global_dof_index>
  count_dofs_per_fe_block(const PolygonalDoFHandler<dim>  &dof_handler,
                          const std::vector<unsigned int> &targets = {});

  /// Return the global number of DoFs in each component. Collective.
  template <int dim>
  std::vector<dealii::types::global_dof_index>
  count_dofs_per_fe_component(const PolygonalDoFHandler<dim> &dof_handler)
  {
    std::vector<unsigned int> components(dof_handler.get_fe().n_components());
    std::iota(components.begin(), components.end(), 0);
    return count_dofs_per_fe_block(dof_handler, components);
  }

  /// Return the locally owned DoFs of the components in @p mask.
  template <int dim>
  dealii::IndexSet
  extract_dofs(const PolygonalDoFHandler<dim> &dof_handler, const dealii::ComponentMask &mask);

  /// Return the locally relevant DoFs of the components in @p mask that lie on the faces with one
  /// of these @p ids, or on the whole boundary if @p ids is empty.
  template <int dim>
  dealii::IndexSet
  extract_boundary_dofs(const PolygonalDoFHandler<dim>             &dof_handler,
                        const dealii::ComponentMask                &mask = {},
                        const std::set<dealii::types::boundary_id> &ids  = {});
} // namespace dealvem::PolygonalDoFTools

#endif
