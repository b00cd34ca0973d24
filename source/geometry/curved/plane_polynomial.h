#ifndef dealvem_geometry_curved_plane_polynomial_h
#define dealvem_geometry_curved_plane_polynomial_h

#include "geometry/polygon.h"

namespace dealvem::internal
{
  /// Σ c_ij x^i y^j, for x and y of about the size 1.
  struct PlanePolynomial
  {
    static constexpr unsigned int max_degree = 12;

    std::pair<double, Vector2>
    value_and_gradient(const Point2 &point) const;

    /// One more than the degree in each variable, and 0 for the zero polynomial.
    unsigned int n_powers = 0;
    /// Entry i #n_powers + j is c_ij.
    std::vector<double> coefficients = {};
  };

  /// Data for a polynomial p, which is to satisfy `factor p(point) = value`.
  struct FitSample
  {
    Point2 point;
    double value;
    double factor = 1;
  };

  struct FitLimits
  {
    enum class Degree
    {
      total,
      in_each_variable
    };

    Degree       kind;
    unsigned int max_degree;
    /// The degree stops growing once no sample is missed by more.
    double tolerance;
    /// Whether the samples may leave terms above the degree 2 open. Those are then kept small.
    bool is_sparse = false;
  };

  /// The least-squares fit, and the most by which it misses a sample.
  std::pair<PlanePolynomial, double>
  fit_polynomial(const std::vector<FitSample> &samples, const FitLimits &limits);
} // namespace dealvem::internal

#endif
