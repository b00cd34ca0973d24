#ifndef dealvem_fe_face_face_monomials_h
#define dealvem_fe_face_face_monomials_h

#include "geometry/face_frame.h"
#include "polynomials/monomials.h"

namespace dealvem::internal
{
  /// The first @p n monomials (rows) in FaceFrame::standardized(), at @p points (columns).
  inline void
  get_face_monomials(const FaceFrame           &frame,
                     const std::vector<Point2> &points,
                     const unsigned int         n,
                     Dense                     &values)
  {
    values.resize(std::max(n, 3U), points.size());
    for (unsigned int q = 0; q < points.size(); ++q)
      {
        const Point2 point = frame.standardized(points[q]);
        values(1, q)       = point[0];
        values(2, q)       = point[1];
      }
    multiply_out(2, n, values);
    values.resize(n, points.size());
  }

  /// The columns of @p monomials hold their coefficients in the orthonormal polynomials. Where one
  /// of the first @p n is close to earlier ones, the way back from monomials loses digits.
  inline bool
  are_well_apart(const Dense &monomials, const unsigned int n)
  {
    for (unsigned int a = 0; a < n; ++a)
      if (monomials(a, a) < 1e-2)
        return false;
    return true;
  }
} // namespace dealvem::internal

#endif
