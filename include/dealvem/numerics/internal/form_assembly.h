#ifndef dealvem_numerics_internal_form_assembly_h
#define dealvem_numerics_internal_form_assembly_h

#include <dealvem/base/material_function.h>
#include <dealvem/numerics/vem_form.h>

namespace dealvem::internal
{
  /// Takes a cell's matrix, its load and its indices. It is called from one thread. The matrix is
  /// empty if the form has only loads.
  using CellSystemSink = std::function<void(const dealii::FullMatrix<double> &,
                                            const dealii::Vector<double> &,
                                            const std::vector<DoFIndex> &)>;

  /// Hand the systems of all owned cells to the @p sink, in their order. Collective.
  template <int dim>
  void
  compute_cell_systems(const PolygonalDoFHandler<dim> &dof_handler,
                       const VEMForm<dim>             &form,
                       const CellSystemSink           &sink);

  enum class StandardMatrix
  {
    none,
    mass,
    laplace
  };

  /// The form of one of deal.II's `MatrixCreator` functions. The functions may be null.
  template <int dim>
  VEMForm<dim>
  standard_form(const PolygonalDoFHandler<dim> &dof_handler,
                StandardMatrix                  matrix,
                FunctionPointer<dim>            coefficient,
                FunctionPointer<dim>            rhs);

  /// Throws on all ranks unless both are the number of DoFs.
  void
  require_square_size(MPI_Comm      comm,
                      std::uint64_t n_rows,
                      std::uint64_t n_columns,
                      std::uint64_t n_dofs);

  template <typename MatrixType>
  void
  finish_adding([[maybe_unused]] MatrixType &matrix)
  {
    if constexpr (!std::is_same_v<MatrixType, dealii::FullMatrix<double>>)
      matrix.compress(dealii::VectorOperation::add);
  }

  /// Add the matrix of a @p form to @p matrix.
  template <int dim, typename MatrixType>
  void
  add_form(const PolygonalDoFHandler<dim>          &dof_handler,
           const VEMForm<dim>                      &form,
           const dealii::AffineConstraints<double> &constraints,
           MatrixType                              &matrix)
  {
    require_square_size(
      dof_handler.get_communicator(), matrix.m(), matrix.n(), dof_handler.n_dofs());
    compute_cell_systems(dof_handler,
                         form,
                         [&](const dealii::FullMatrix<double> &cell_matrix,
                             const dealii::Vector<double> &,
                             const std::vector<DoFIndex> &indices) {
                           constraints.distribute_local_to_global(cell_matrix, indices, matrix);
                         });
    finish_adding(matrix);
  }

  /// Add the matrix of a @p form to @p matrix, and replace @p rhs by its load.
  template <int dim, typename MatrixType, typename VectorType>
  void
  add_form(const PolygonalDoFHandler<dim>          &dof_handler,
           const VEMForm<dim>                      &form,
           const dealii::AffineConstraints<double> &constraints,
           MatrixType                              &matrix,
           VectorType                              &rhs)
  {
    require_square_size(
      dof_handler.get_communicator(), matrix.m(), matrix.n(), dof_handler.n_dofs());
    if (static_cast<std::uint64_t>(rhs.size()) != dof_handler.n_dofs())
      refuse_vector_size(rhs.size(), dof_handler.n_dofs());
    rhs = 0.;
    compute_cell_systems(dof_handler,
                         form,
                         [&](const dealii::FullMatrix<double> &cell_matrix,
                             const dealii::Vector<double>     &load,
                             const std::vector<DoFIndex>      &indices) {
                           for (const DoFIndex index : indices)
                             if (!holds_entry(rhs, index, EntryUse::adding))
                               refuse_missing_ghost(index);
                           if (cell_matrix.empty())
                             constraints.distribute_local_to_global(load, indices, rhs);
                           else
                             constraints.distribute_local_to_global(
                               cell_matrix, load, indices, matrix, rhs);
                         });
    finish_adding(matrix);
    rhs.compress(dealii::VectorOperation::add);
  }
} // namespace dealvem::internal

#endif
