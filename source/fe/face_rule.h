#ifndef dealvem_fe_face_rule_h
#define dealvem_fe_face_rule_h

#include "fe/face_space.h"

namespace dealvem::internal
{
  /**
   * Points on one face of a cell, with all that an integral over the face needs. Code outside this
   * folder learns the shape of a face from here alone.
   *
   * The points follow the face and not the cell, so both cells get the same bits in the same order.
   */
  template <int dim>
  class FaceRule;

  /// What a FaceRule holds in any dimension.
  template <int dim>
  struct FacePoints
  {
    Points<dim>         points;
    std::vector<double> weights;

    /// Outer, and of length one.
    std::vector<dealii::Tensor<1, dim>> normals;

    /// The cell's nodes whose shape functions are not zero on the face.
    std::vector<unsigned int> nodes;

  protected:
    bool  has_traces = false;
    Dense trace_values;
  };

  template <>
  class FaceRule<2> : public FacePoints<2>
  {
  public:
    /// @p line is a rule on the face's parameter, or on a part of it.
    void
    reinit(const CellDescription<2> &cell, unsigned int face, const LineRule &line);

    /// Exact for polynomials up to degree 2 @p n - 1. A curved face takes more than @p n points for
    /// that.
    void
    reinit_gauss(const CellDescription<2> &cell, unsigned int face, unsigned int n);

    /// For the traces at the points of @p other, whose reinit_gauss() had this n for another field
    /// of the cell. The weights mean nothing.
    void
    reinit_like(const CellDescription<2> &cell,
                const unsigned int        face,
                const FaceRule           &other,
                unsigned int /*n*/)
    {
      reinit(cell, face, {other.parameters, other.weights});
    }

    /// Where a face of this @p degree has its point values.
    void
    reinit_at_nodes(const CellDescription<2> &cell, unsigned int face, unsigned int degree);

    /// The points from which get_dofs() takes a function's DoFs. The first are those of the #nodes
    /// that are point values.
    void
    reinit_for_dofs(const CellDescription<2> &cell, const unsigned int face)
    {
      reinit_at_nodes(cell, face, cell.face_degrees[face]);
    }

    /// One for each of the #nodes.
    static void
    get_dofs(const std::vector<double> &point_values, std::vector<double> &dofs)
    {
      dofs = point_values;
    }

    /// One point, if @p point is within @p tolerance of the face.
    bool
    reinit_at_point(const CellDescription<2> &cell,
                    unsigned int              face,
                    const Point2             &point,
                    double                    tolerance);

    /// Entry (q, k) is the value at point q of the shape function of #nodes[k].
    const Dense &
    traces();

    /// Whether the points run against the cell's counter-clockwise direction.
    bool is_reversed = false;

  private:
    std::vector<double> parameters;
  };

  /// A trace inside the face is its projection Π⁰. The cell must outlast the use of the rule.
  template <>
  class FaceRule<3> : public FacePoints<3>
  {
  public:
    /// @p line in both directions of some patches of the face's #polygon.
    void
    reinit(const CellDescription<3> &cell,
           unsigned int              face,
           const std::vector<Patch> &on_patches,
           const LineRule           &line);

    /// Exact up to degree 2 @p n - 2.
    void
    reinit_gauss(const CellDescription<3> &cell, unsigned int face, unsigned int n);

    void
    reinit_like(const CellDescription<3> &cell,
                const unsigned int        face,
                const FaceRule & /*other*/,
                const unsigned int n)
    {
      reinit_gauss(cell, face, n);
    }

    void
    reinit_for_dofs(const CellDescription<3> &cell, unsigned int face);
    void
    get_dofs(const std::vector<double> &point_values, std::vector<double> &dofs);

    /// On an edge the trace is exact.
    bool
    reinit_at_point(const CellDescription<3> &cell,
                    unsigned int              face,
                    const Point3             &point,
                    double                    tolerance);

    const Dense &
    traces();

    /// Set up the #frame, the #space and the #nodes alone.
    void
    move_to(const CellDescription<3> &cell, unsigned int face);

    /// Those of the whole face.
    const std::vector<Patch> &
    get_patches();

    FaceFrame frame;
    FaceSpace space;

  private:
    void
    lift_points();

    const CellDescription<3> *present_cell = nullptr;
    Vector3                   outward;
    Loop                      loop;
    Polygon                   polygon;
    PolygonPatches            patches;
    PolygonRule               flat;
    Dense                     basis;
  };

  /// The trace at point @p q of a @p rule, of the function with the given values at all nodes of
  /// the cell.
  template <int dim>
  double
  trace_value(FaceRule<dim> &rule, const unsigned int q, const std::vector<double> &node_values)
  {
    double sum = 0;
    for (unsigned int k = 0; k < rule.nodes.size(); ++k)
      sum += rule.traces()(q, k) * node_values[rule.nodes[k]];
    return sum;
  }
} // namespace dealvem::internal

#endif
