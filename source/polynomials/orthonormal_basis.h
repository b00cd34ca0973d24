#ifndef dealvem_polynomials_orthonormal_basis_h
#define dealvem_polynomials_orthonormal_basis_h

#include "geometry/quadrature/polygon_quadrature.h"
#include "polynomials/monomials.h"
#include "polynomials/wide_numbers.h"

namespace dealvem::internal
{
  /**
   * The polynomials q with (1/|E|) ∫ q_a q_b = δ_ab that Gram-Schmidt makes of 1, x, y, x², xy, ...
   * They are unique, so a lower degree gives a prefix of a higher one, and they come from a
   * recurrence, so the ill-conditioned monomials never appear.
   *
   * On a thin bent cell, a polynomial can be tiny everywhere, and normalising it amplifies
   * round-off. Such cells need a wider number type for the recurrence, and only for that.
   */
  class OrthonormalBasis
  {
  public:
    enum class Precision
    {
      standard,
      extended,
      quadruple
    };

    /// @p rule must be exact for degree 2 @p degree. Returns the basis at @p extra_points.
    void
    reinit(unsigned int               degree,
           Precision                  precision,
           const PolygonRule         &rule,
           const std::vector<Point2> &extra_points,
           Dense                     &extra_values);

    /// values(a, i) = q_a(points[i]).
    void
    evaluate(const std::vector<Point2> &points, Dense &values);

  private:
    template <typename Number>
    struct Workspace
    {
      std::vector<Number, boost::alignment::aligned_allocator<Number, 64>> weights, coefficients,
        values;
    };

    template <typename Number>
    void
    run(Workspace<Number>         &workspace,
        const PolygonRule         *rule,
        const std::vector<Point2> &points,
        Dense                     &values) const;
    void
    run(const PolygonRule *rule, const std::vector<Point2> &points, Dense &values);

    unsigned int         degree    = 0;
    Precision            precision = Precision::standard;
    Workspace<double>    standard;
    Workspace<Extended>  extended;
    Workspace<Quadruple> quadruple;
  };
} // namespace dealvem::internal

#endif
