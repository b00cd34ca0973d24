#ifndef dealvem_fe_isoparametric_face_h
#define dealvem_fe_isoparametric_face_h

#include "fe/face/shadow_rule.h"
#include "fe/face_functions.h"
#include "fe/face_space.h"

// A curved face as the conforming element sees it. Each coordinate is a function of the face's
// space, so that linear functions stay in the cell's space. The face is then the patch that the
// projections Π⁰ of the coordinates trace out, and a narrow skirt from its rim to the edges.

namespace dealvem::internal
{
  /// The three rows of a @p table from @p first on, in column @p q.
  inline Point3
  vector_in(const Dense &table, const unsigned int first, const unsigned int q)
  {
    return {table(first, q), table(first + 1, q), table(first + 2, q)};
  }

  /// Points on the true face, and the @p weights (columns) with which their values give the moments
  /// (rows) of the face's @p space. They are exact for its polynomials.
  void
  get_moment_rule(const CellDescription<3> &cell,
                  const FaceSpace          &space,
                  SurfaceRule              &rule,
                  Dense                    &weights);

  /// Move the @p points of a @p rule to where the element has them, if the face is curved. The
  /// traces of a linear function are its values there.
  void
  move_to_isoparametric_face(const CellDescription<3> &cell,
                             const FaceRule<3>        &rule,
                             Points<3>                &points);

  /// For integrals ∫ f v n over one face, flat or curved. Those of a cell's faces satisfy Gauss's
  /// theorem for polynomials.
  class FluxRule
  {
  public:
    /// The @p space is that of the face, with the @p frame and the @p polygon. Polynomials may
    /// change over this @p length.
    void
    reinit(const CellDescription<3> &cell,
           const FaceSpace          &space,
           const FaceFrame          &frame,
           const Polygon            &polygon,
           double                    length);

    /// For a curved face alone.
    void
    reinit(const CellDescription<3> &cell, unsigned int face);

    /// Relative to the face's first corner. Those of the patch come first.
    Points<3> points;
    /// The weight times the outer normal.
    std::vector<Vector3> normals;
    /// The cell's nodes on the face, and a column for each with its values at the points.
    FaceTraces traces;
    /// The weight of each point of the patch (column) in each moment (row).
    Dense moments;

  private:
    void
    place_on_plane(const CellDescription<3> &cell,
                   const FaceSpace          &space,
                   const FaceFrame          &frame,
                   const Polygon            &polygon);
    void
    place_on_patch(const CellDescription<3> &cell, const FaceSpace &space, const LineRule &line);
    /// From the #polynomials at points with these @p weights in the face's plane.
    void
    fill_traces_and_moments(const FaceSpace &space, const std::vector<double> &weights);
    void
    add_skirt(const CellDescription<3> &cell,
              const FaceSpace          &space,
              const LineRule           &line,
              double                    length);

    ShadowRule shadow;
    /// The face's polynomials, and the patch with its two derivatives, at the points (columns).
    Dense polynomials, geometry;
  };
} // namespace dealvem::internal

#endif
