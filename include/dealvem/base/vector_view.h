#ifndef dealvem_base_vector_view_h
#define dealvem_base_vector_view_h

#include <deal.II/base/array_view.h>
#include <deal.II/lac/la_parallel_vector.h>
#include <deal.II/lac/trilinos_vector.h>
#include <deal.II/lac/vector.h>

namespace dealvem
{
  /**
   * Read access to any of deal.II's three usual vector types. Pass the vector itself wherever a
   * function takes this class. Only owned entries are read, so ghost entries are never needed.
   *
   * @see VectorView
   * @ingroup numerics
   */
  class ConstVectorView
  {
  public:
    /// View a serial vector.
    ConstVectorView(const dealii::Vector<double> &vector);
    /// View a vector of deal.II's own distributed type.
    ConstVectorView(const dealii::LinearAlgebra::distributed::Vector<double> &vector);
    /// View a Trilinos vector.
    ConstVectorView(const dealii::TrilinosWrappers::MPI::Vector &vector);

    /// The entries that @p layout owns. Throws if the vector has another size or does not hold
    /// them.
    dealii::ArrayView<const double>
    owned_entries(const dealii::Utilities::MPI::Partitioner &layout) const;

  private:
    const double                                *data;
    dealii::types::global_dof_index              size, first = 0, n_stored;
    const dealii::TrilinosWrappers::MPI::Vector *trilinos_vector = nullptr;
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
    /// View a vector of deal.II's own distributed type, and mark its ghost entries as out of date.
    VectorView(dealii::LinearAlgebra::distributed::Vector<double> &vector);
    /// View a Trilinos vector, which must have no ghost entries.
    VectorView(dealii::TrilinosWrappers::MPI::Vector &vector);

    /// The entries that @p layout owns, for writing.
    dealii::ArrayView<double>
    writable_entries(const dealii::Utilities::MPI::Partitioner &layout) const;
  };
} // namespace dealvem

#endif
