#include "base/errors.h"
#include "fe/polyhedron_basis.h"
#include "polynomials/gauss_rules.h"
#include "polynomials/monomials.h"

namespace dealvem::internal
{
  namespace
  {
    /// As many points as keep their monomials in the first cache.
    constexpr std::size_t points_per_pass = 64;
  } // namespace

  void
  CellBasis<3>::reinit(CellGeometry<3> &geometry, BasisTables &tables)
  {
    const CellDescription<3> &cell = geometry.cell;
    degree                         = basis_degree(*cell.fe);
    tables.start(3, degree, cell.face_starts.back());
    n_basis   = tables.n_basis;
    n_on_face = n_polynomials(2, static_cast<int>(degree));
    faces.resize(std::max<std::size_t>(faces.size(), cell.n_faces()));
    bend.reset();
    if (cell.is_curved())
      return reinit_curved(geometry, tables);
    for (unsigned int f = 0; f < cell.n_faces(); ++f)
      faces[f].reinit(cell, f, geometry.solid.faces()[f].frame, geometry.solid.faces()[f].polygon);
    choose_coordinates(geometry.solid);
    restrict_to_faces(geometry.solid);
    orthonormalize_monomials(cell);
    fill(geometry, tables);
  }

  void
  CellBasis<3>::orthonormalize_monomials(const CellDescription<3> &cell)
  {
    gram.set_zero(n_basis, n_basis);
    if (cell.is_curved())
      gram.set_gram(boundary, n_basis, cone_weights.data(), boundary.n());
    else
      add_cones(monomials_on_faces, 1);
    const std::vector<Monomial> &list = monomials(3);
    for (unsigned int a = 0; a < n_basis; ++a)
      for (unsigned int b = 0; b <= a; ++b)
        gram(a, b) /= 3 + list[a].degree + list[b].degree;
    to_basis.set_identity(n_basis);
    if (orthonormalize(cell) > 3e3)
      orthonormalize_again(cell);
  }

  // Gram-Schmidt on x, y and z. Each face gives three vectors, whose products sum to the
  // covariance, so a thin cell loses the digits of its aspect ratio and not of the square.
  void
  CellBasis<3>::choose_coordinates(const PolyhedronShape &solid)
  {
    center = solid.centroid;
    cone_weights.clear();
    work.resize(4, 3 * solid.faces().size());
    unsigned int column = 0;
    for (const PolyhedronShape::Face &face : solid.faces())
      {
        cone_weights.push_back((face.center - center) * face.outward * face.frame.area /
                               solid.volume);
        for (const Vector3 &vector :
             {face.center - center, face.frame.lifted_span(0), face.frame.lifted_span(1)})
          {
            for (unsigned int d = 0; d < 3; ++d)
              work(1 + d, column) = vector[d];
            ++column;
          }
      }
    whiten(work, 3);
  }

  void
  CellBasis<3>::whiten(Dense &vectors, const unsigned int n_per_cone)
  {
    const unsigned int n       = vectors.n();
    double            *weights = vectors.row(0);
    for (unsigned int k = 0; k < n_per_cone; ++k)
      for (unsigned int cone = 0; cone < cone_weights.size(); ++cone)
        weights[cone * n_per_cone + k] = cone_weights[cone] / 5;
    whitening = dealii::unit_symmetric_tensor<3>();
    for (unsigned int d = 0; d < 3; ++d)
      for (unsigned int e = 0; e <= d; ++e)
        {
          double       *own = vectors.row(1 + d), product = 0;
          const double *other = vectors.row(1 + e);
#pragma omp simd reduction(+ : product)
          for (unsigned int k = 0; k < n; ++k)
            product += weights[k] * own[k] * other[k];
          const double kept = e < d ? 1 : 0, factor = e < d ? -product : 1 / std::sqrt(product);
          whitening[d] = kept * whitening[d] + factor * whitening[e];
#pragma omp simd
          for (unsigned int k = 0; k < n; ++k)
            own[k] = kept * own[k] + factor * other[k];
        }
  }

  void
  CellBasis<3>::restrict_to_faces(const PolyhedronShape &solid)
  {
    rows_per_cone = n_on_face;
    monomials_on_faces.resize(solid.faces().size() * n_on_face, n_basis);
    for (unsigned int f = 0; f < solid.faces().size(); ++f)
      restrict_to_face(solid.faces()[f], faces[f], f * n_on_face);
  }

  // On the face each coordinate is c + a s + b t. Column a of the work matrix holds monomial a in
  // the face's own monomials, of which s and t times number i of degree k are i + k + 1 and i + k
  // + 2.
  void
  CellBasis<3>::restrict_to_face(const PolyhedronShape::Face &face,
                                 const FaceSpace             &space,
                                 const unsigned int           first_row)
  {
    const Vector3 constant            = whitening * (face.center - center),
                  along_s             = whitening * face.frame.lifted_span(0),
                  along_t             = whitening * face.frame.lifted_span(1);
    const std::vector<Monomial> &list = monomials(3);
    work.set_zero(n_on_face, n_basis);
    work(0, 0) = 1;
    for (unsigned int a = 1; a < n_basis; ++a)
      {
        const auto [parent, d, order] = list[a];
        for (unsigned int k = 0, i = 0; k < order; ++k)
          for (const unsigned int end = i + k + 1; i < end; ++i)
            {
              const double coefficient = work(i, parent);
              work(i, a) += constant[d] * coefficient;
              work(i + k + 1, a) += along_s[d] * coefficient;
              work(i + k + 2, a) += along_t[d] * coefficient;
            }
      }
    kernels().multiply(Product::assign,
                       n_on_face,
                       n_basis,
                       n_on_face,
                       1,
                       space.monomials.plain(),
                       work.rows(),
                       monomials_on_faces.rows(first_row));
  }

  void
  CellBasis<3>::add_cones(const Dense &restricted, const double factor)
  {
    work.resize(restricted.m(), n_basis);
    for (unsigned int cone = 0, i = 0; cone < cone_weights.size(); ++cone)
      for (const unsigned int end = i + rows_per_cone; i < end; ++i)
        set_multiple(work.row(i), cone_weights[cone], restricted.row(i), n_basis);
    gram.add_symmetric_product(factor, restricted, work);
  }

  double
  CellBasis<3>::orthonormalize(const CellDescription<3> &cell)
  {
    sums.resize(n_basis);
    for (unsigned int a = 0; a < n_basis; ++a)
      {
        sums[a] = gram(a, a);
        for (unsigned int b = 0; b < a; ++b)
          gram(b, a) = gram(a, b);
      }
    require(kernels().cholesky(n_basis, gram.rows()),
            "The cell at ",
            cell.vertices[0],
            " is too thin or too bent for degree ",
            degree,
            " in double precision.");
    work.set_identity(n_basis);
    kernels().solve(n_basis, n_basis, gram.rows(), work.rows());
    scaled.copy_from(to_basis);
    to_basis.set_product(n_basis, n_basis, scaled.plain(), work);

    double amplification = 0;
    for (unsigned int a = 0; a < n_basis; ++a)
      amplification =
        std::max(amplification, sums[a] * dot_product(work.row(a), work.row(a), n_basis));
    return amplification;
  }

  // The q are not homogeneous, so the cones need a rule along their height: m(r x) = r^k m(x).
  void
  CellBasis<3>::orthonormalize_again(const CellDescription<3> &cell)
  {
    const LineRule &line = gauss_rule(degree + 2);
    gram.set_zero(n_basis, n_basis);
    for (unsigned int k = 0; k < line.points.size(); ++k)
      {
        const double r = line.points[k];
        scaled.set_zero(n_basis, n_basis);
        for (unsigned int a = 0; a < n_basis; ++a)
          add_multiple(
            scaled.row(a), std::pow(r, monomials(3)[a].degree), to_basis.row(a), n_basis);
        basis_on_faces.set_product(cone_weights.size() * rows_per_cone,
                                   n_basis,
                                   cell.is_curved() ? boundary.transposed() :
                                                      monomials_on_faces.plain(),
                                   scaled);
        add_cones(basis_on_faces, line.weights[k] * r * r);
      }
    orthonormalize(cell);
  }

  void
  CellBasis<3>::fill_point_nodes(const CellGeometry<3> &geometry, BasisTables &tables)
  {
    get_point_nodes(geometry.cell, geometry.solid.vertices, nodes);
    evaluate_monomials(nodes.data(), nodes.size(), n_basis);
    kernels().multiply(Product::assign,
                       nodes.size(),
                       n_basis,
                       n_basis,
                       1,
                       at_points.transposed(),
                       to_basis.rows(),
                       tables.dofs_of_basis.rows());
  }

  void
  CellBasis<3>::fill(const CellGeometry<3> &geometry, BasisTables &tables)
  {
    const CellDescription<3> &cell = geometry.cell;
    fill_point_nodes(geometry, tables);
    basis_on_faces.set_product(
      monomials_on_faces.m(), n_basis, monomials_on_faces.plain(), to_basis);

    const unsigned int n_lower = tables.n_lower;
    tables.gradient_projector.set_zero(3 * n_lower, tables.n_dofs);
    for (unsigned int f = 0; f < cell.n_faces(); ++f)
      {
        const FaceSpace             &space = faces[f];
        const PolyhedronShape::Face &face  = geometry.solid.faces()[f];
        std::fill(tables.dofs_of_basis.row(cell.face_starts[f]),
                  tables.dofs_of_basis.row(cell.face_starts[f + 1]),
                  0.);
        std::copy(basis_on_faces.row(f * n_on_face),
                  basis_on_faces.row(f * n_on_face + std::min(space.n_moments, n_on_face)),
                  tables.dofs_of_basis.row(cell.face_starts[f]));

        // The mean over the face of q_b times each shape function.
        work.set_product(n_lower,
                         n_on_face - degree - 1,
                         basis_on_faces.transposed(f * n_on_face),
                         space.projector);
        const Vector3 normal = face.frame.area / geometry.measure * face.outward;
        for (unsigned int b = 0; b < n_lower; ++b)
          {
            double *x           = tables.gradient_projector.row(b),
                   *y           = tables.gradient_projector.row(n_lower + b),
                   *z           = tables.gradient_projector.row(2 * n_lower + b);
            const double *means = work.row(b);
            for (unsigned int k = 0; k < space.nodes.size(); ++k)
              {
                const unsigned int i = space.nodes[k];
                x[i] += normal[0] * means[k];
                y[i] += normal[1] * means[k];
                z[i] += normal[2] * means[k];
              }
          }
        for (unsigned int k = 0; k < space.nodes.size(); ++k)
          tables.boundary_means[space.nodes[k]] +=
            face.frame.area / geometry.solid.surface * space.projector(0, k);
      }
    tables.integrate_by_parts();
    tables.finish_derivatives();
  }

  void
  CellBasis<3>::evaluate_monomials(const Point3      *points,
                                   const unsigned int n_points,
                                   const unsigned int n)
  {
    at_points.resize(std::max(n, 4U), n_points);
    for (unsigned int q = 0; q < n_points; ++q)
      {
        const Vector3 coordinates =
          whitening * ((bend != nullptr ? bend->straightened(points[q]) : points[q]) - center);
        for (unsigned int d = 0; d < 3; ++d)
          at_points(1 + d, q) = coordinates[d];
        if (n > n_basis)
          at_points(n_basis, q) = (points[q] - center) * bend->normal;
      }
    multiply_out(3, std::min(n, n_basis), at_points);
  }

  void
  CellBasis<3>::evaluate(const Points<3> &points, Dense &values)
  {
    values.resize(n_basis, points.size());
    for (std::size_t first = 0; first < points.size(); first += points_per_pass)
      {
        evaluate_monomials(
          &points[first], std::min(points_per_pass, points.size() - first), to_basis.m());
        kernels().multiply(Product::assign,
                           n_basis,
                           at_points.n(),
                           to_basis.m(),
                           1,
                           to_basis.transposed(),
                           at_points.rows(),
                           {values.row(0) + first, values.rows().stride});
      }
  }

  void
  CellBasis<3>::sum_against_basis(const Points<3>           &points,
                                  const std::vector<double> &values,
                                  std::vector<double>       &moments)
  {
    sums.assign(to_basis.m(), 0.);
    for (std::size_t first = 0; first < points.size(); first += points_per_pass)
      {
        evaluate_monomials(
          &points[first], std::min(points_per_pass, points.size() - first), to_basis.m());
        for (unsigned int a = 0; a < to_basis.m(); ++a)
          sums[a] += dot_product(at_points.row(a), &values[first], at_points.n());
      }
    moments.assign(n_basis, 0.);
    for (unsigned int a = 0; a < to_basis.m(); ++a)
      add_multiple(moments.data(), sums[a], to_basis.row(a), n_basis);
  }

  void
  CellBasis<3>::sum_polynomial(const Points<3>     &points,
                               const double        *coefficients,
                               const unsigned int   n,
                               std::vector<double> &values)
  {
    const unsigned int n_terms = to_basis.m() > n_basis ? to_basis.m() : n;
    sums.resize(n_terms);
    for (unsigned int a = 0; a < n_terms; ++a)
      sums[a] = dot_product(to_basis.row(a), coefficients, n);
    work.resize(1, points.size());
    for (std::size_t first = 0; first < points.size(); first += points_per_pass)
      {
        evaluate_monomials(
          &points[first], std::min(points_per_pass, points.size() - first), n_terms);
        kernels().multiply(Product::assign,
                           1,
                           at_points.n(),
                           n_terms,
                           1,
                           {sums.data(), 0, 1},
                           at_points.rows(),
                           {work.row(0) + first, 0});
      }
    values.assign(work.row(0), work.row(0) + points.size());
  }
} // namespace dealvem::internal
