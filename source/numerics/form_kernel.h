#ifndef dealvem_numerics_form_kernel_h
#define dealvem_numerics_form_kernel_h

#include <dealvem/numerics/internal/standard_forms.h>

#include "dofs/dof_access.h"
#include "fe/local_space.h"

namespace dealvem::internal
{
  /// A cell's mass or Laplace matrix with its stabilisation, and its load, for each component
  /// apart.
  template <int dim>
  class FormKernel
  {
  public:
    /// The functions may be null. Throws unless they fit the handler.
    FormKernel(const PolygonalDoFHandler<dim> &dof_handler,
               StandardForm                    form,
               const dealii::Function<dim>    *coefficient,
               const dealii::Function<dim>    *rhs);

    /// With StandardForm::none, the @p matrix is left alone.
    void
    operator()(const DoFCell<dim>         &cell,
               dealii::FullMatrix<double> &matrix,
               dealii::Vector<double>     &load);

  private:
    /// Add Σ_q values[q] w_q f_i f_j, for the polynomials f whose @p n coefficients are the rows of
    /// @p projector from the @p first on.
    void
    add_products(const Dense &projector, unsigned int first, unsigned int n);

    void
    compute_scalar_form();

    void
    add_field(const PolygonalDoFCellAccessor<dim> &cell,
              FieldRange                           range,
              dealii::FullMatrix<double>          &matrix,
              dealii::Vector<double>              &load);

    StandardForm                 form;
    const dealii::Function<dim> *coefficient, *rhs;
    LocalSpace<dim>              space;
    std::vector<FieldRange>      ranges;
    std::vector<double>          values, moments;
    Dense                        scalar, table, weighted;
  };
} // namespace dealvem::internal

#endif
