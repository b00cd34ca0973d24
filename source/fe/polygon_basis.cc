#include "fe/polygon_basis.h"

namespace dealvem::internal
{
  void
  CellBasis<2>::reinit(CellGeometry<2> &geometry, BasisTables &tables)
  {
    const unsigned int degree = basis_degree(*geometry.cell.fe);
    const double       area   = geometry.measure;
    boundary.reinit(geometry);
    tables.start(2, degree, boundary.n_nodes());
    geometry.make_gauss_rule(degree + 1);
    using Precision = OrthonormalBasis::Precision;
    // On a thin cell, rounding the points alone leaves a defect that no precision removes.
    const double tolerance =
      1e-12 + 1e-15 * degree * degree * boundary.length * boundary.length / area;
    for (const Precision precision :
         {Precision::standard, Precision::extended, Precision::quadruple})
      {
        polynomials.reinit(degree, precision, geometry.rule, boundary.points, basis_at_nodes);
        fill(tables);
        // Quadruple precision runs in software, so it is kept for cells that would be of no use
        // without.
        if (tables.finish_derivatives() * area / boundary.length <=
            (precision == Precision::standard ? tolerance : 300 * tolerance))
          break;
      }
  }

  void
  CellBasis<2>::fill(BasisTables &tables)
  {
    const unsigned int n = tables.n_boundary_dofs;
    for (unsigned int i = 0; i < n; ++i)
      for (unsigned int a = 0; a < basis_at_nodes.m(); ++a)
        tables.dofs_of_basis(i, a) = basis_at_nodes(a, i);
    for (unsigned int b = 0; b < tables.n_lower; ++b)
      {
        const double *values = basis_at_nodes.row(b);
        double       *x      = tables.gradient_projector.row(b),
               *y            = tables.gradient_projector.row(tables.n_lower + b);
#pragma omp simd
        for (unsigned int i = 0; i < n; ++i)
          {
            x[i] = values[i] * boundary.weighted_normals[i][0];
            y[i] = values[i] * boundary.weighted_normals[i][1];
          }
      }
    for (unsigned int i = 0; i < n; ++i)
      tables.boundary_means[i] = boundary.weights[i] / boundary.length;
    tables.integrate_by_parts();
    if (boundary.n_curve_points() > 0)
      add_curved_faces(tables);
  }

  // On a curve the trace of a polynomial is not that of its DoFs, so the two integrals are taken
  // apart.
  void
  CellBasis<2>::add_curved_faces(BasisTables &tables)
  {
    const unsigned int n_basis = tables.n_basis, n_lower = tables.n_lower,
                       n_points = boundary.n_curve_points();
    tests.resize(2 * n_lower, n_points);
    basis_on_curves.set_zero(n_points, n_basis);
    for (unsigned int q = 0, point = tables.n_boundary_dofs; q < n_points; ++q, ++point)
      {
        for (unsigned int a = 0; a < n_basis; ++a)
          basis_on_curves(q, a) = basis_at_nodes(a, point);
        for (unsigned int d = 0; d < 2; ++d)
          for (unsigned int b = 0; b < n_lower; ++b)
            tests(d * n_lower + b, q) =
              basis_at_nodes(b, point) * boundary.weighted_normals[point][d];
      }
    kernels().multiply(Product::add,
                       tests.m(),
                       n_basis,
                       n_points,
                       1,
                       tests.plain(),
                       basis_on_curves.rows(),
                       tables.derivatives.rows());
    kernels().multiply(Product::add,
                       tests.m(),
                       tables.n_boundary_dofs,
                       n_points,
                       1,
                       tests.plain(),
                       boundary.curve_traces.rows(),
                       tables.gradient_projector.rows());
  }
} // namespace dealvem::internal
