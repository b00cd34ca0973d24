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
    /// View a serial vector in single precision.
    ConstVectorView(const dealii::Vector<float> &vector);
    /// View a distributed vector.
    ConstVectorView(const dealii::LinearAlgebra::distributed::Vector<double> &vector);
    /// View a distributed vector in single precision.
    ConstVectorView(const dealii::LinearAlgebra::distributed::Vector<float> &vector);
    /// View a Trilinos vector.
    ConstVectorView(const dealii::TrilinosWrappers::MPI::Vector &vector);
#ifdef DEAL_II_WITH_PETSC
    /// View a PETSc vector.
    ConstVectorView(const dealii::PETScWrappers::VectorBase &vector);
#endif

    /// View a block vector as one vector, with its blocks one after the other.
    template <typename Block>
    ConstVectorView(const dealii::BlockVectorBase<Block> &vector)
    {
      for (unsigned int b = 0; b < vector.n_blocks(); ++b)
        n_entries += blocks.emplace_back(vector.block(b)).size();
    }

    /// Return the global size of the vector.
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
   * Read and write access to deal.II's serial, distributed, Trilinos, PETSc and block vectors. Pass
   * the vector itself wherever a function takes this class. It must already have the right size.
   *
   * @ingroup numerics
   */
  class VectorView : public ConstVectorView
  {
  public:
    /// View a serial vector.
    VectorView(dealii::Vector<double> &vector);
    /// View a serial vector in single precision.
    VectorView(dealii::Vector<float> &vector);
    /// View a distributed vector, and mark its ghost entries as out of date.
    VectorView(dealii::LinearAlgebra::distributed::Vector<double> &vector);
    /// View a distributed vector in single precision, and mark its ghost entries as out of date.
    VectorView(dealii::LinearAlgebra::distributed::Vector<float> &vector);
    /// View a Trilinos vector, which must have no ghost entries.
    VectorView(dealii::TrilinosWrappers::MPI::Vector &vector);
#ifdef DEAL_II_WITH_PETSC
    /// View a PETSc vector, which must have no ghost entries.
    VectorView(dealii::PETScWrappers::VectorBase &vector);
#endif

    /// View a block vector. Ghost entries are treated as for a single vector of the blocks' type.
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
