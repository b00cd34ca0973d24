#ifndef dealvem_numerics_forms_cell_integrator_h
#define dealvem_numerics_forms_cell_integrator_h

#include "lac/worker_term.h"
#include "numerics/forms/scalar_integrator.h"
#include "numerics/forms/vector_integrator.h"

namespace dealvem::internal
{
  /// The systems of a form's cells. Each thread needs its own copy, and the form must outlive it.
  template <int dim>
  class CellIntegrator
  {
  public:
    explicit CellIntegrator(const CheckedForm<dim> &form);

    /// Replace the @p matrix and the @p rhs.
    CellTraits
    operator()(const DoFCell<dim> &cell, Dense &matrix, std::vector<double> &rhs);

    /// The same in deal.II's classes. If the form has only loads, the @p matrix is left alone.
    void
    operator()(const DoFCell<dim>         &cell,
               dealii::FullMatrix<double> &matrix,
               dealii::Vector<double>     &load);

    /// For a LowRankWorker: a cell's number of pairs, which is 0 unless its matrix is a constant
    /// times that of the Laplacian.
    unsigned int
    count_pairs(const DoFCell<dim> &cell) const;

    CellTraits
    get_low_rank_form(const DoFCell<dim> &cell, Dense &rows, std::vector<double> &rhs);

  private:
    /// Move the #fields, and fill the #places. Returns the number of DoFs.
    unsigned int
    move_to(const DoFCell<dim> &cell);

    /// Each adds to both triangles of the @p matrix, and merges what it finds into #traits.
    void
    add_vector_terms(const DoFCell<dim> &cell, Dense &matrix);
    void
    add_scalar_terms(Dense &matrix, std::vector<double> &rhs);
    void
    add_worker_terms(const DoFCell<dim> &cell, Dense &matrix, std::vector<double> &rhs);

    void
    merge(const CellTraits &more);

    const CheckedForm<dim>       *form;
    std::vector<FieldOnCell<dim>> fields;
    ScalarIntegrator<dim>         scalars;
    VectorIntegrator<dim>         vectors;
    std::vector<WorkerTerm<dim>>  workers;
    CellTraits                    traits;
    std::vector<FieldRange>       ranges;
    /// The cell's DoF for each component and node.
    std::vector<std::vector<unsigned int>> places;
    Dense                                  block, entries;
    std::vector<double>                    block_rhs, loads;
  };

  /// The @p system is laid out already. Collective.
  template <int dim>
  void
  assemble_condensed_system(const CheckedForm<dim> &form, CondensedSystem<dim> &system);

  /// Set up the @p matrix and the @p rhs, and fill them. Collective.
  template <int dim>
  void
  assemble_full_system(const PolygonalDoFHandler<dim>          &dof_handler,
                       const CheckedForm<dim>                  &form,
                       const dealii::AffineConstraints<double> &constraints,
                       dealii::TrilinosWrappers::SparseMatrix  &matrix,
                       dealii::TrilinosWrappers::MPI::Vector   &rhs);
} // namespace dealvem::internal

#endif
