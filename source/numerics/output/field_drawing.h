#ifndef dealvem_numerics_output_field_drawing_h
#define dealvem_numerics_output_field_drawing_h

#include <deal.II/numerics/data_postprocessor.h>

#include <dealvem/numerics/internal/output_field.h>

#include "numerics/cell_function.h"
#include "numerics/output/drawing_plan.h"

namespace dealvem::internal
{
  /// Draws cells, and evaluates the fields on them.
  template <int dim>
  class FieldDrawer
  {
  public:
    FieldDrawer(std::vector<OutputField<dim>> fields, const DrawingPlan &plan)
      : fields(std::move(fields))
      , plan(plan)
    {}

    /// Fill the points, cells and point data of @p drawn.
    void
    draw(const DoFCell<dim> &cell, DrawnCell &drawn);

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

    /// Replace those #components at the points of a @p run by the #function's trace, which is the
    /// same from all cells there.
    void
    evaluate_trace(const DoFLayout &layout, const SharedRun &run);

    void
    postprocess(const dealii::DataPostprocessor<dim> &postprocessor, unsigned int n_outputs);

    std::vector<OutputField<dim>> fields;
    const DrawingPlan            &plan;
    CellFunction<dim>             function;
    const FieldDoFs              *present = nullptr;
    Points<dim>                   points;
    Dense                         basis, hessian_projector;
    std::vector<double>           values;
    FaceRule<dim>                 face_rule;
    FaceTraces                    traces;
    /// For each point.
    std::vector<dealii::Vector<double>>          components;
    dealii::DataPostprocessorInputs::Scalar<dim> scalar_input;
    dealii::DataPostprocessorInputs::Vector<dim> input;
  };
} // namespace dealvem::internal

#endif
