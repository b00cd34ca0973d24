#include <deal.II/lac/petsc_vector_base.h>

#include <dealvem/base/internal/vector_checks.h>
#include <dealvem/base/vector_view.h>

#include "base/errors.h"

namespace dealvem
{
  using namespace dealii;
  using internal::require;

  void
  internal::refuse_vector_size(const std::uint64_t size, const std::uint64_t needed)
  {
    fail("A vector has ",
         size,
         " entries where ",
         needed,
         " are needed. Give it its size after distribute_dofs(), from locally_owned_dofs().");
  }

  void
  internal::require_pattern_size(const std::uint64_t n_rows,
                                 const std::uint64_t n_columns,
                                 const std::uint64_t n_dofs)
  {
    require(n_rows == n_dofs && n_columns == n_dofs,
            "The sparsity pattern needs n_dofs() rows and columns. Give it its size after "
            "distribute_dofs().");
  }

  void
  internal::refuse_missing_ghost(const std::uint64_t index)
  {
    fail("The vector's entry ",
         index,
         " belongs to another rank and is not here. Give the vector the ghost entries "
         "locally_relevant_dofs(), and call update_ghost_values().");
  }

  ConstVectorView::ConstVectorView(const Vector<double> &vector)
    : source(Stretch<double>{vector.begin(), 0, vector.size()})
    , n_entries(vector.size())
  {}

  ConstVectorView::ConstVectorView(const LinearAlgebra::distributed::Vector<double> &vector)
    : source(Stretch<double>{
        vector.begin(), vector.get_partitioner()->local_range().first, vector.locally_owned_size()})
    , n_entries(vector.size())
  {}

  ConstVectorView::ConstVectorView(const Vector<float> &vector)
    : source(Stretch<float>{vector.begin(), 0, vector.size()})
    , n_entries(vector.size())
  {}

  ConstVectorView::ConstVectorView(const LinearAlgebra::distributed::Vector<float> &vector)
    : source(Stretch<float>{
        vector.begin(), vector.get_partitioner()->local_range().first, vector.locally_owned_size()})
    , n_entries(vector.size())
  {}

  ConstVectorView::ConstVectorView(const TrilinosWrappers::MPI::Vector &vector)
    : source(&vector)
    , n_entries(vector.size())
  {}

#ifdef DEAL_II_WITH_PETSC
  ConstVectorView::ConstVectorView(const PETScWrappers::VectorBase &vector)
    : source(&vector)
    , n_entries(vector.size())
  {}

  VectorView::VectorView(PETScWrappers::VectorBase &vector)
    : ConstVectorView(vector)
  {
    require(!vector.has_ghost_elements(),
            "A PETSc vector with ghost entries is read-only. Pass one without.");
  }
#endif

  VectorView::VectorView(Vector<float> &vector)
    : ConstVectorView(vector)
  {}

  VectorView::VectorView(LinearAlgebra::distributed::Vector<float> &vector)
    : ConstVectorView(vector)
  {
    vector.zero_out_ghost_values();
  }

  VectorView::VectorView(Vector<double> &vector)
    : ConstVectorView(vector)
  {}

  VectorView::VectorView(LinearAlgebra::distributed::Vector<double> &vector)
    : ConstVectorView(vector)
  {
    vector.zero_out_ghost_values();
  }

  VectorView::VectorView(TrilinosWrappers::MPI::Vector &vector)
    : ConstVectorView(vector)
  {
    require(!vector.has_ghost_elements(),
            "A Trilinos vector with ghost entries is read-only. Pass one without.");
  }
} // namespace dealvem
