#ifndef dealvem_fe_polyhedron_basis_h
#define dealvem_fe_polyhedron_basis_h

#include "fe/cell_basis.h"
#include "fe/face_space.h"

namespace dealvem::internal
{
  /**
   * The polynomials that Gram-Schmidt makes of 1, x, y, z, x², ... They come from the monomials m
   * in coordinates with the mean 0 and the covariance 1, which are as well conditioned on a thin
   * cell as on a round one.
   *
   * No quadrature is needed. On a face each m is a combination of the face's orthonormal
   * polynomials, and for a homogeneous f of degree k, (3 + k) ∫ f = ∮ f x · n.
   */
  template <>
  class CellBasis<3>
  {
  public:
    void
    reinit(const CellGeometry<3> &geometry, BasisTables &tables);

    void
    evaluate(const Points<3> &points, Dense &values);

    /// moments[a] = Σ_q values[q] q_a(points[q]), at the cost of the monomials alone.
    void
    sum_against_basis(const Points<3>           &points,
                      const std::vector<double> &values,
                      std::vector<double>       &moments);

    /// values[q] = Σ_a coefficients[a] q_a(points[q]) over a < @p n, likewise.
    void
    sum_polynomial(const Points<3>     &points,
                   const double        *coefficients,
                   unsigned int         n,
                   std::vector<double> &values);

    const FaceSpace &
    face(const unsigned int f) const
    {
      return faces[f];
    }

    /// Column a holds the coefficients of q_a in the polynomials of a face.
    Strided
    on_face(const unsigned int f) const
    {
      return basis_on_faces.plain(f * n_on_face);
    }

    Rows
    rows_on_face(const unsigned int f) const
    {
      return basis_on_faces.rows(f * n_on_face);
    }

    static constexpr double max_round_elongation = 3;

    static bool
    is_thin(const CellGeometry<3> &geometry)
    {
      return geometry.elongation() > max_round_elongation;
    }

  private:
    void
    choose_coordinates(const PolyhedronShape &solid);
    void
    restrict_to_faces(const PolyhedronShape &solid);
    void
    restrict_to_face(const PolyhedronShape::Face &face,
                     const FaceSpace             &space,
                     unsigned int                 first_row);
    /// #gram += factor Σ_F (x · n) ∫_F f_a f_b / |E|, for the f that @p restricted holds on the
    /// faces.
    void
    add_cones(const Dense &restricted, double factor);
    /// Multiply #to_basis by what makes #gram the identity. Returns by how much that amplifies
    /// round-off.
    double
    orthonormalize(const CellDescription<3> &cell);
    void
    orthonormalize_again(const CellDescription<3> &cell);
    void
    fill(const CellGeometry<3> &geometry, BasisTables &tables);
    /// Fill #at_points with the first @p n monomials at @p n_points points.
    void
    evaluate_monomials(const Point3 *points, unsigned int n_points, unsigned int n);

    unsigned int degree = 0, n_basis = 0;
    /// The number of each face's polynomials that a polynomial of the cell needs.
    unsigned int n_on_face = 0;

    /// The coordinates are #whitening (x - #center).
    Point3               center;
    dealii::Tensor<2, 3> whitening;

    /// Column a holds the coefficients of q_a in the monomials.
    Dense to_basis;
    /// Row f #n_on_face + α holds the coefficient of polynomial α of face f, in each monomial and
    /// in each q.
    Dense monomials_on_faces, basis_on_faces;

    std::vector<FaceSpace> faces;
    std::vector<double>    cone_weights, sums;
    Points<3>              nodes;
    Dense                  gram, at_points, work, scaled;
  };
} // namespace dealvem::internal

#endif
