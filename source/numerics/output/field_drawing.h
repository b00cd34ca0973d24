#ifndef dealvem_numerics_output_field_drawing_h
#define dealvem_numerics_output_field_drawing_h

#include <deal.II/numerics/data_postprocessor.h>

#include <dealvem/numerics/internal/output_field.h>

#include "io/vtu_writer.h"
#include "numerics/cell_function.h"

namespace dealvem::internal
{
  /// Draws cells, and evaluates the fields on them.
  template <int dim>
  class FieldDrawer
  {
  public:
    FieldDrawer(const std::vector<OutputField<dim>> &fields, const unsigned int subdivisions)
      : fields(fields)
      , subdivisions(subdivisions)
    {}

    /// Append to the points, cells and point data of @p file.
    void
    draw(const DoFCell<dim> &cell, VTUFile &file);

  private:
    /// Set #values to the polynomial whose @p n coefficients start at @p first.
    void
    sum(const double *first, const unsigned int n)
    {
      sum_polynomial(basis, first, n, values);
    }

    /// Set up the #function for one @p field on a @p cell, unless it is.
    void
    move_to(const DoFCell<dim> &cell, unsigned int field);

    /// Put the #function into its #components, and if there are @p flags into the #input.
    void
    evaluate(const DoFLayout &layout, dealii::UpdateFlags flags);

    void
    postprocess(const dealii::DataPostprocessor<dim> &postprocessor, unsigned int n_outputs);

    const std::vector<OutputField<dim>> &fields;
    unsigned int                         subdivisions;
    CellFunction<dim>                    function;
    const FieldDoFs                     *present = nullptr;
    Points<dim>                          points;
    Dense                                basis, hessian_projector;
    std::vector<double>                  values;
    /// For each point.
    std::vector<dealii::Vector<double>>          components;
    dealii::DataPostprocessorInputs::Scalar<dim> scalar_input;
    dealii::DataPostprocessorInputs::Vector<dim> input;
  };
} // namespace dealvem::internal

#endif
