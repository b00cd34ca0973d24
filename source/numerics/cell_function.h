#ifndef dealvem_numerics_cell_function_h
#define dealvem_numerics_cell_function_h

#include "base/errors.h"
#include "dofs/dof_access.h"
#include "fe/local_space.h"

namespace dealvem::internal
{
  /// Gives one component, counted over the whole system, of some function at some points.
  template <int dim>
  using PointEvaluator =
    std::function<void(const Points<dim> &, unsigned int component, std::vector<double> &)>;

  /// A discrete function on one cell.
  template <int dim>
  class CellFunction
  {
  public:
    /// It may give the @p target another rule for its moments.
    using EvaluatorMaker = std::function<PointEvaluator<dim>(
      unsigned int cell, unsigned int field, LocalSpace<dim> &target)>;

    /// For one @p field of the element. @p vector is a ghosted_copy().
    void
    reinit(const DoFCell<dim> &cell, const DistributedVector &vector, unsigned int field = 0);

    /// The same without setting up #space.
    void
    read_dofs(const DoFCell<dim> &cell, const DistributedVector &vector, unsigned int field);

    /// The coefficients that @p projector gives for one @p component of the field.
    const std::vector<double> &
    project(const Dense &projector, unsigned int component);

    /// Π⁰ of the function, but on a face its trace, if the face has DoFs. Points are absolute.
    void
    evaluate(const Points<dim> &points, unsigned int component, std::vector<double> &values);

    LocalSpace<dim> space;
    /// All components, in the cell's order.
    std::vector<double> dofs;

  private:
    std::vector<DoFIndex> indices;
    std::vector<double>   scalar_dofs, coefficients;
    FaceRule<dim>         face_rule;
    FaceTraces            traces;
    Dense                 basis;
  };

  /**
   * Fill the owned entries of @p vector with the DoFs of a function, which @p evaluator_for makes
   * for each owned cell and each field. Collective.
   */
  template <int dim>
  void
  interpolate_cells(const PolygonalDoFHandler<dim>                   &dof_handler,
                    const typename CellFunction<dim>::EvaluatorMaker &evaluator_for,
                    const VectorView                                 &vector);
} // namespace dealvem::internal

#endif
