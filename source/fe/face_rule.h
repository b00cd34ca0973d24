#ifndef dealvem_fe_face_rule_h
#define dealvem_fe_face_rule_h

#include <dealvem/fe/internal/cell_description.h>

#include "geometry/line_rule.h"
#include "geometry/polygon.h"
#include "kernels/dense_matrix.h"

namespace dealvem::internal
{
  /**
   * Points on one face of a cell, with all that an integral over the face needs. Code outside this
   * folder learns the shape of a face from here alone.
   *
   * The points follow the face and not the cell, so both cells get the same bits in the same order.
   */
  class FaceRule
  {
  public:
    /// @p line is a rule on the face's parameter, or on a part of it.
    void
    reinit(const CellDescription &cell, unsigned int face, const LineRule &line);

    /// Exact for polynomials up to degree 2 @p n - 1. A curved face takes more than @p n points for
    /// that.
    void
    reinit_gauss(const CellDescription &cell, unsigned int face, unsigned int n);

    /// Where a face of this @p degree has its point values. For its own degree, point k is that of
    /// #nodes[k].
    void
    reinit_at_nodes(const CellDescription &cell, unsigned int face, unsigned int degree);

    /// One point, if @p point is within @p tolerance of the face.
    bool
    reinit_at_point(const CellDescription &cell,
                    unsigned int           face,
                    const Point2          &point,
                    double                 tolerance);

    /// Entry (q, k) is the value at point q of the shape function of #nodes[k].
    const Dense &
    traces();

    /// The trace at point @p q of the function with the given values at all nodes of the cell.
    double
    trace_value(unsigned int q, const std::vector<double> &node_values);

    std::vector<Point2> points;
    std::vector<double> weights;

    /// Outer, and of length one.
    std::vector<Vector2> normals;

    /// The cell's nodes whose shape functions are not zero on the face.
    std::vector<unsigned int> nodes;

    /// Whether the points run against the cell's counter-clockwise direction.
    bool is_reversed = false;

  private:
    std::vector<double> parameters;
    bool                has_traces = false;
    Dense               trace_values;
  };

  /// The value at a @p node inside an entity of dimension @p d of the function of degree 1 that is
  /// one at the entity's @p vertex and zero at the others.
  double
  hat_function_value(unsigned int d, unsigned int degree, unsigned int node, unsigned int vertex);
} // namespace dealvem::internal

#endif
