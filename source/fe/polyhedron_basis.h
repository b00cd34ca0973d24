#ifndef dealvem_fe_polyhedron_basis_h
#define dealvem_fe_polyhedron_basis_h

#include "fe/cell_basis.h"
#include "fe/isoparametric_face.h"

namespace dealvem::internal
{
  /**
   * The polynomials that Gram-Schmidt makes of 1, x, y, z, x², ... They come from the monomials m
   * in coordinates with the mean 0 and the covariance 1, which are as well conditioned on a thin
   * cell as on a round one.
   *
   * No quadrature is needed. On a face each m is a combination of the face's orthonormal
   * polynomials, and for a homogeneous f of degree k, (3 + k) ∫ f = ∮ f x · n. With curved faces,
   * that integral is a sum over points. A bent plate has its polynomials in the coordinates of its
   * PlateBend.
   */
  template <>
  class CellBasis<3>
  {
  public:
    /// For a curved cell it sets the measure to the volume that the polynomials see.
    void
    reinit(CellGeometry<3> &geometry, BasisTables &tables);

    /// On a curved cell, only the linear functions are sure to lie in the conforming space. Correct
    /// a @p projector so that it keeps them.
    void
    reproduce_linear_functions(const Dense &dofs_of_basis, Dense &projector);

    /// No @p rule is exact on a bent plate. So take the linear function that fits them best out of
    /// the @p values at its points. Returns its coefficients, or none for any other cell.
    std::vector<double>
    split_off_linear_part(const PolyhedronRule &rule, std::vector<double> &values) const;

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

    /// Only for the conforming element on a curved cell.
    const FluxRule &
    flux_rule(const unsigned int f) const
    {
      return flux_rules[f];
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
    /// From the three rows of @p vectors after the first, of which so many columns in a row have
    /// one of the #cone_weights. They are left in the new coordinates.
    void
    whiten(Dense &vectors, unsigned int n_per_cone);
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
    /// Find #to_basis from the #monomials_on_faces, or those on a curved #boundary.
    void
    orthonormalize_monomials(const CellDescription<3> &cell);
    /// Multiply #to_basis by what makes #gram the identity. Returns by how much that amplifies
    /// round-off.
    double
    orthonormalize(const CellDescription<3> &cell);
    void
    orthonormalize_again(const CellDescription<3> &cell);
    void
    fill(const CellGeometry<3> &geometry, BasisTables &tables);
    /// It leaves their points in #nodes.
    void
    fill_point_nodes(const CellGeometry<3> &geometry, BasisTables &tables);
    /// Fill #at_points with the first @p n terms of the basis at @p n_points points.
    void
    evaluate_monomials(const Point3 *points, unsigned int n_points, unsigned int n);

    void
    reinit_curved(CellGeometry<3> &geometry, BasisTables &tables);
    /// Put the points into the rows 1 to 3 of the #boundary, from the #flux_rules or else on the
    /// true faces.
    void
    place_on_faces(const CellGeometry<3> &geometry, bool is_isoparametric);
    /// Returns the volume.
    double
    orthonormalize_at_points(const CellDescription<3> &cell);
    /// Also sets the #linear_functions.
    void
    differentiate_monomials(BasisTables &tables);
    void
    fill_curved(const CellGeometry<3> &geometry, BasisTables &tables);
    void
    fill_face_moments(const CellGeometry<3> &geometry, unsigned int f, BasisTables &tables);
    /// Turn the derivatives in a straightened plate into the true ones.
    void
    unbend(CellGeometry<3> &geometry, BasisTables &tables);
    void
    take_mean_gradient(CellGeometry<3> &geometry, BasisTables &tables) const;
    void
    admit_height(const CellGeometry<3> &geometry, BasisTables &tables);
    void
    find_linear_parts(const BasisTables &tables);
    /// Combine four @p rows so that their product with the #linear_dofs is the identity.
    void
    make_left_inverse(Dense &rows);
    /// Add multiples of such @p parts to a @p matrix, so that it gives the columns of @p wanted for
    /// the linear functions.
    void
    correct_on_linear_functions(const Dense &wanted, const Dense &parts, Dense &matrix) const;

    unsigned int degree = 0, n_basis = 0;
    /// The number of each face's polynomials that a polynomial of the cell needs.
    unsigned int n_on_face = 0;

    /// The coordinates are #whitening (x - #center).
    Point3               center;
    dealii::Tensor<2, 3> whitening;

    /// Column a holds the coefficients of q_a in the monomials. A bent plate may have its height as
    /// a last term.
    Dense to_basis;
    /// Row f #n_on_face + α holds the coefficient of polynomial α of face f, in each monomial and
    /// in each q.
    Dense monomials_on_faces, basis_on_faces;

    /// So many rows of #monomials_on_faces share one of the #cone_weights.
    unsigned int rows_per_cone = 0;

    // For a curved cell, where each point of the #boundary has a cone.
    std::shared_ptr<const PlateBend> bend;
    std::vector<FluxRule>            flux_rules;
    SurfaceRule                      on_one_face;
    /// With a column for each point: the monomials, and the weight times the outer normal.
    Dense boundary, boundary_normals;
    /// The points of a bent plate in the planes of their faces.
    Points<2> flat_points;
    /// Of each face, and the end.
    std::vector<unsigned int> first_points;
    /// A column for each of 1 and x - #center, with its coefficients and with its DoFs.
    Dense linear_functions, linear_dofs;
    /// A left inverse of the #linear_dofs.
    Dense linear_parts;
    /// The root mean square of what the polynomials miss of the bend.
    double unresolved_height = 0;

    std::vector<FaceSpace> faces;
    std::vector<double>    cone_weights, sums;
    Points<3>              nodes;
    Dense                  gram, at_points, work, scaled;
  };
} // namespace dealvem::internal

#endif
