#include <deal.II/lac/lapack_full_matrix.h>

#include "geometry/surface_normal.h"

namespace dealvem::internal
{
  using namespace dealii;

  // The height over the guess's plane is z = a x + b y + c x² + d x y + e y² + f z². The terms x z
  // and y z are small if that plane is near the tangent plane, so a second fit starts from the
  // first. A curve has no y.
  template <int dim>
  std::optional<FittedNormal>
  fit_normal(const Vector3 &guess, const std::vector<Point3> &neighbors)
  {
    constexpr unsigned int n_terms = 6, n_fits = 2;
    if (neighbors.size() < (dim == 2 ? 4 : n_terms + 2))
      return std::nullopt;
    double size = 0;
    for (const Point3 &point : neighbors)
      size = std::max(size, point.norm());

    Vector3 normal = guess;
    double  misfit = 0, height = 0;
    for (unsigned int fit = 0; fit < n_fits; ++fit)
      {
        Vector3 first = cross_product_3d(normal,
                                         Point3::unit_vector(dim == 2                  ? 2 :
                                                             std::abs(normal[0]) < 0.6 ? 0 :
                                                                                         1));
        first /= first.norm();
        const Vector3            second = cross_product_3d(normal, first);
        const unsigned int       n_rows = std::max<unsigned int>(neighbors.size(), n_terms);
        LAPACKFullMatrix<double> terms(n_rows, n_terms);
        Vector<double>           heights(n_rows), coefficients(n_terms), fitted(n_rows);
        for (unsigned int k = 0; k < neighbors.size(); ++k)
          {
            const Vector3 offset = neighbors[k] / size;
            const double  x = offset * first, y = offset * second, z = heights[k] = offset * normal;
            const std::array<double, n_terms> row = {{x, y, x * x, x * y, y * y, z * z}};
            for (unsigned int j = 0; j < n_terms; ++j)
              terms(k, j) = row[j];
          }
        LAPACKFullMatrix<double> inverse = terms;
        inverse.compute_inverse_svd(1e-6);
        inverse.vmult(coefficients, heights);
        terms.vmult(fitted, coefficients);
        misfit = (fitted -= heights).l2_norm();
        height = heights.l2_norm();
        normal -= coefficients[0] * first + coefficients[1] * second;
        normal /= normal.norm();
      }
    if (misfit < 0.02 * height && normal * guess > 0.95)
      return FittedNormal{normal, misfit / 2};
    return std::nullopt;
  }

  template std::optional<FittedNormal>
  fit_normal<2>(const Vector3 &, const std::vector<Point3> &);
  template std::optional<FittedNormal>
  fit_normal<3>(const Vector3 &, const std::vector<Point3> &);
} // namespace dealvem::internal
