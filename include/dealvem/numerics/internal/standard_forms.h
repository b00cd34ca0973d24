#ifndef dealvem_numerics_internal_standard_forms_h
#define dealvem_numerics_internal_standard_forms_h

#include <deal.II/base/function.h>
#include <deal.II/lac/affine_constraints.h>

#include <dealvem/dofs/polygonal_dof_handler.h>

namespace dealvem::internal
{
  enum class StandardForm
  {
    none,
    mass,
    laplace
  };

  /// Takes a cell's matrix, its load and its indices. It is called from one thread.
  using CellSystemSink = std::function<void(const dealii::FullMatrix<double> &,
                                            const dealii::Vector<double> &,
                                            const std::vector<DoFIndex> &)>;

  /// For an argument from which `dim` is not to be deduced, so that it can be `nullptr`.
  template <int dim>
  using FunctionPointer = std::add_pointer_t<const dealii::Function<dim>>;

  /// Collective. The functions may be null.
  template <int dim>
  void
  compute_standard_form(const PolygonalDoFHandler<dim> &dof_handler,
                        StandardForm                    form,
                        FunctionPointer<dim>            coefficient,
                        FunctionPointer<dim>            rhs,
                        const CellSystemSink           &sink);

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

  template <int dim, typename MatrixType>
  void
  add_standard_form(const PolygonalDoFHandler<dim>          &dof_handler,
                    const StandardForm                       form,
                    const FunctionPointer<dim>               coefficient,
                    const dealii::AffineConstraints<double> &constraints,
                    MatrixType                              &matrix)
  {
    require_square_size(
      dof_handler.get_communicator(), matrix.m(), matrix.n(), dof_handler.n_dofs());
    compute_standard_form(dof_handler,
                          form,
                          coefficient,
                          nullptr,
                          [&](const dealii::FullMatrix<double> &cell_matrix,
                              const dealii::Vector<double> &,
                              const std::vector<DoFIndex> &indices) {
                            constraints.distribute_local_to_global(cell_matrix, indices, matrix);
                          });
    finish_adding(matrix);
  }

  /// Let @p compute hand cell systems to a sink that adds them to @p matrix and puts them into @p
  /// rhs.
  template <int dim, typename MatrixType, typename VectorType, typename Computation>
  void
  assemble_into(const PolygonalDoFHandler<dim>          &dof_handler,
                const dealii::AffineConstraints<double> &constraints,
                MatrixType                              &matrix,
                VectorType                              &rhs,
                const Computation                       &compute)
  {
    require_square_size(
      dof_handler.get_communicator(), matrix.m(), matrix.n(), dof_handler.n_dofs());
    if (static_cast<std::uint64_t>(rhs.size()) != dof_handler.n_dofs())
      refuse_vector_size(rhs.size(), dof_handler.n_dofs());
    rhs = 0.;
    compute([&](const dealii::FullMatrix<double> &cell_matrix,
                const dealii::Vector<double>     &load,
                const std::vector<DoFIndex>      &indices) {
      for (const DoFIndex index : indices)
        if (!holds_entry(rhs, index, EntryUse::adding))
          refuse_missing_ghost(index);
      constraints.distribute_local_to_global(cell_matrix, load, indices, matrix, rhs);
    });
    finish_adding(matrix);
    rhs.compress(dealii::VectorOperation::add);
  }
} // namespace dealvem::internal

#endif
