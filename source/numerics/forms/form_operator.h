#ifndef dealvem_numerics_forms_form_operator_h
#define dealvem_numerics_forms_form_operator_h

#include <numeric>

#include "lac/sparse/cell_operator.h"
#include "numerics/forms/cell_integrator.h"

namespace dealvem::internal
{
  // Matrices and vectors of a form over all DoFs, without its constraints. Vectors have the native
  // numbering and the partitioner of the DoFs. All is collective.

  template <int dim>
  std::vector<unsigned int>
  owned_cells(const PolygonalDoFHandler<dim> &dof_handler)
  {
    std::vector<unsigned int> cells(dof_handler.get_triangulation().n_locally_owned_active_cells());
    std::iota(cells.begin(), cells.end(), 0U);
    return cells;
  }

  /// The owned cells for which `is_wanted(cell)`.
  template <int dim>
  std::vector<unsigned int>
  owned_cells_where(const PolygonalDoFHandler<dim>                  &dof_handler,
                    const std::function<bool(const DoFCell<dim> &)> &is_wanted);

  /// Puts one part for each of some vectors, each with an entry for each DoF of the cell, one after
  /// the other. Each thread gets its own copy.
  template <int dim>
  using CellVectorWorker = std::function<void(const DoFCell<dim> &, std::vector<double> &)>;

  /// The sums of @p n_vectors such parts over the @p cells. They do not depend on the threads.
  template <int dim>
  std::vector<DistributedVector>
  sum_over_cells(const PolygonalDoFHandler<dim>  &dof_handler,
                 const std::vector<unsigned int> &cells,
                 unsigned int                     n_vectors,
                 const CellVectorWorker<dim>     &worker);

  template <int dim>
  DistributedVector
  assemble_loads(const PolygonalDoFHandler<dim> &dof_handler, const CheckedForm<dim> &form);

  /// The entries of a ghosted @p vector on a @p cell.
  template <int dim>
  void
  get_cell_entries(const DoFCell<dim>      &cell,
                   const DistributedVector &vector,
                   std::vector<double>     &entries);

  /// dst += matrix src, for a cell's @p matrix with these @p traits.
  void
  add_cell_product(const Dense &matrix, const CellTraits &traits, const double *src, double *dst);

  /// The matrix of a form's add_mass() as an implicit time step has it: with the stabilisation of a
  /// reaction, and with what streamline diffusion adds.
  template <int dim>
  class CapacityIntegrator
  {
  public:
    /// That matrix counts @p factor times in the step's matrix.
    CapacityIntegrator(const CheckedForm<dim> &form, double factor);

    /// Gives @p factor times the matrix.
    CellTraits
    operator()(const DoFCell<dim> &cell, Dense &matrix, std::vector<double> &unused);

  private:
    /// The matrix is that of the first, less that of the second if there is one.
    std::shared_ptr<const std::vector<CheckedForm<dim>>> forms;
    std::vector<CellIntegrator<dim>>                     integrators;
    Dense                                                other;
  };

  /// Store the matrices that the @p worker gives for some @p cells, which ascend, in @p matrix.
  template <int dim>
  void
  store_cell_matrices(const PolygonalDoFHandler<dim>  &dof_handler,
                      const std::vector<unsigned int> &cells,
                      const DenseCellWorker           &worker,
                      CellOperator                    &matrix);
} // namespace dealvem::internal

#endif
