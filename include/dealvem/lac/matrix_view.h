#ifndef dealvem_lac_matrix_view_h
#define dealvem_lac_matrix_view_h

#include <deal.II/lac/sparse_matrix.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

#include <variant>

DEAL_II_NAMESPACE_OPEN
template <typename>
class BlockMatrixBase;
#ifdef DEAL_II_WITH_PETSC
namespace PETScWrappers
{
  class MatrixBase;
}
#endif
DEAL_II_NAMESPACE_CLOSE

namespace dealvem
{
  namespace internal
  {
    class MatrixRows;
  }

  /**
   * Read access to deal.II's sparse matrices: its own in double or single precision, those of
   * Trilinos and PETSc, and block matrices of any of them. Pass the matrix itself wherever a
   * function takes this class.
   *
   * @ingroup solvers
   */
  class ConstMatrixView
  {
  public:
    /// View a serial matrix.
    ConstMatrixView(const dealii::SparseMatrix<double> &matrix);
    /// View a serial matrix in single precision.
    ConstMatrixView(const dealii::SparseMatrix<float> &matrix);
    /// View a Trilinos matrix.
    ConstMatrixView(const dealii::TrilinosWrappers::SparseMatrix &matrix);
#ifdef DEAL_II_WITH_PETSC
    /// View a PETSc matrix.
    ConstMatrixView(const dealii::PETScWrappers::MatrixBase &matrix);
#endif

    /// View a block matrix as one matrix.
    template <typename Block>
    ConstMatrixView(const dealii::BlockMatrixBase<Block> &matrix)
      : n_rows(matrix.m())
      , n_columns(matrix.n())
      , blocks(matrix.n_block_rows())
    {
      for (unsigned int i = 0; i < matrix.n_block_rows(); ++i)
        for (unsigned int j = 0; j < matrix.n_block_cols(); ++j)
          blocks[i].emplace_back(matrix.block(i, j));
    }

  private:
    std::variant<std::monostate,
                 const dealii::SparseMatrix<double> *,
                 const dealii::SparseMatrix<float> *,
                 const dealii::TrilinosWrappers::SparseMatrix *
#ifdef DEAL_II_WITH_PETSC
                 ,
                 const dealii::PETScWrappers::MatrixBase *
#endif
                 >
                                              source;
    dealii::types::global_dof_index           n_rows, n_columns;
    std::vector<std::vector<ConstMatrixView>> blocks;

    friend class internal::MatrixRows;
  };
} // namespace dealvem

#endif
