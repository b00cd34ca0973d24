#ifndef dealvem_fe_cell_face_rule_h
#define dealvem_fe_cell_face_rule_h

#include "fe/cell/cell_geometry.h"

namespace dealvem::internal
{
  /**
   * Points on one face of a cell, with their weights and normals. Code outside this folder learns
   * the shape of a face from here alone.
   *
   * The points follow the face and not the cell, so both cells get the same bits in the same order.
   */
  template <int dim>
  class FaceRule;

  /// What a FaceRule holds in any dimension.
  template <int dim>
  struct FacePoints
  {
    /// Its number in the cell.
    unsigned int        face = 0;
    Points<dim>         points;
    std::vector<double> weights;

    /// Outer, and of length one.
    std::vector<dealii::Tensor<1, dim>> normals;
  };

  template <>
  class FaceRule<2> : public FacePoints<2>
  {
  public:
    /// @p new_line is a rule on the face's parameter, or on a part of it.
    void
    reinit(const CellDescription<2> &cell, unsigned int new_face, const LineRule &new_line);

    /// Exact for polynomials up to degree 2 @p n - 1. A curved face takes more than @p n points for
    /// that.
    void
    reinit_gauss(const CellDescription<2> &cell, unsigned int new_face, unsigned int n);

    /// One point, if @p point is within @p tolerance of the face.
    bool
    reinit_at_point(const CellDescription<2> &cell,
                    unsigned int              new_face,
                    const Point2             &point,
                    double                    tolerance);

    /// Point @p q relative to the cell's first vertex, with all its digits.
    Point2
    relative_point(const CellDescription<2> &cell, unsigned int q) const;

    /// The weight of point @p q in a mean over the face's parameter.
    double
    mean_weight(const unsigned int q) const
    {
      return line.weights[q];
    }

    LineRule line;
    /// Whether the points run against the cell's counter-clockwise direction.
    bool is_reversed = false;
  };

  template <>
  class FaceRule<3> : public FacePoints<3>
  {
  public:
    /// @p line in both directions of some of its patches, or of parts of them.
    void
    reinit(const CellDescription<3> &cell,
           unsigned int              new_face,
           const std::vector<Patch> &on_patches,
           const LineRule           &line);

    /// Exact up to degree 2 @p n - 2. A curved face takes more than @p n points for that.
    void
    reinit_gauss(const CellDescription<3> &cell, unsigned int new_face, unsigned int n);

    /// One point, if @p point is within @p tolerance of the face. It may set #on_edge.
    bool
    reinit_at_point(const CellDescription<3> &cell,
                    unsigned int              new_face,
                    const Point3             &point,
                    double                    tolerance);

    /// After move_to(): take these @p new_points of the face, without weights.
    void
    set_points(const Point3 *new_points, unsigned int n);

    /// Set up the #frame and the #polygon alone.
    void
    move_to(const CellDescription<3> &cell, unsigned int new_face);

    /// Those of the whole face.
    const std::vector<Patch> &
    get_patches();

    /// Point @p q relative to the cell's first vertex, with all its digits.
    Point3
    relative_point(const CellDescription<3> &cell, const unsigned int q) const
    {
      return Point3((frame.origin - cell.vertices[0]) + (surface != nullptr ?
                                                           Vector3(on_surface.points[q]) :
                                                           frame.lifted(flat.points[q])));
    }

    /// The weight of point @p q in a mean over the face's plane, after reinit_gauss().
    double
    mean_weight(const unsigned int q) const
    {
      return flat.weights[q] / flat_area;
    }

    FaceFrame frame;
    /// The face and the rule in the plane of the #frame.
    Polygon     polygon;
    PolygonRule flat;
    /// For a single point on the rim: the number of its edge in the #polygon, and its parameter.
    std::optional<std::pair<unsigned int, double>> on_edge;

  private:
    void
    lift_points();

    void
    set_place(const Point2 &place);

    /// Null for a flat face.
    const CurvedFace  *surface = nullptr;
    SurfaceRule        on_surface;
    std::vector<Patch> curved_patches;
    double             flat_area = 0;
    Vector3            outward;
    Loop               loop;
    PolygonPatches     patches;
  };
} // namespace dealvem::internal

#endif
