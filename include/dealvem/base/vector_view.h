#ifndef dealvem_base_vector_view_h
#define dealvem_base_vector_view_h

#include <deal.II/lac/la_parallel_vector.h>
#include <deal.II/lac/trilinos_vector.h>
#include <deal.II/lac/vector.h>

#include <variant>

DEAL_II_NAMESPACE_OPEN
template <typename>
class BlockVectorBase;
#ifdef DEAL_II_WITH_PETSC
namespace PETScWrappers
{
  class VectorBase;
}
#endif
DEAL_II_NAMESPACE_CLOSE

namespace dealvem
{
  namespace internal
  {
    class VectorEntries;
  }

  /**
   * Read access to deal.II's vectors: serial and distributed ones in double or single precision,
   * those of Trilinos and PETSc, and block vectors of any of them. Pass the vector itself wherever
   * a function takes this class. Only owned entries are read, so ghost entries are never needed.
   *
   * @see VectorView
   * @ingroup numerics
   */
  class ConstVectorView
  {
  public:
    /// View a serial vector.
    ConstVectorView(const dealii::Vector<double> &vector);
    /// The same in single precision.
    ConstVectorView(const dealii::Vector<float> &vector);
    /// View a vector of deal.II's own distributed type.
    ConstVectorView(const dealii::LinearAlgebra::distributed::Vector<double> &vector);
    /// The same in single precision.
    ConstVectorView(const dealii::LinearAlgebra::distributed::Vector<float> &vector);
    /// View a Trilinos vector.
    ConstVectorView(const dealii::TrilinosWrappers::MPI::Vector &vector);
#ifdef DEAL_II_WITH_PETSC
    /// View a PETSc vector.
    ConstVectorView(const dealii::PETScWrappers::VectorBase &vector);
#endif

    /// View the blocks of a vector, one after the other.
    template <typename Block>
    ConstVectorView(const dealii::BlockVectorBase<Block> &vector)
    {
      for (unsigned int b = 0; b < vector.n_blocks(); ++b)
        n_entries += blocks.emplace_back(vector.block(b)).size();
    }

    /// The number of entries on all ranks together.
    dealii::types::global_dof_index
    size() const
    {
      return n_entries;
    }

  private:
    /// The entries from #first on.
    template <typename Number>
    struct Stretch
    {
      const Number                   *data;
      dealii::types::global_dof_index first, n;
    };

    std::variant<std::monostate,
                 Stretch<double>,
                 Stretch<float>,
                 const dealii::TrilinosWrappers::MPI::Vector *
#ifdef DEAL_II_WITH_PETSC
                 ,
                 const dealii::PETScWrappers::VectorBase *
#endif
                 >
                                    source;
    std::vector<ConstVectorView>    blocks;
    dealii::types::global_dof_index n_entries = 0;

    friend class internal::VectorEntries;
  };

  /**
   * Like ConstVectorView, with write access. The vector must already have its size.
   *
   * @ingroup numerics
   */
  class VectorView : public ConstVectorView
  {
  public:
    /// View a serial vector.
    VectorView(dealii::Vector<double> &vector);
    /// The same in single precision.
    VectorView(dealii::Vector<float> &vector);
    /// View a vector of deal.II's own distributed type, and mark its ghost entries as out of date.
    VectorView(dealii::LinearAlgebra::distributed::Vector<double> &vector);
    /// The same in single precision.
    VectorView(dealii::LinearAlgebra::distributed::Vector<float> &vector);
    /// View a Trilinos vector, which must have no ghost entries.
    VectorView(dealii::TrilinosWrappers::MPI::Vector &vector);
#ifdef DEAL_II_WITH_PETSC
    /// The same for PETSc.
    VectorView(dealii::PETScWrappers::VectorBase &vector);
#endif

    /// View the blocks of a vector, each as above.
    template <typename Block>
    VectorView(dealii::BlockVectorBase<Block> &vector)
      : ConstVectorView(vector)
    {
      for (unsigned int b = 0; b < vector.n_blocks(); ++b)
        static_cast<void>(VectorView(vector.block(b)));
    }
  };
} // namespace dealvem

#endif
