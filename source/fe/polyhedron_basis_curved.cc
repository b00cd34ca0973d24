// The members of CellBasis<3> for cells with curved faces, whose integrals are sums over points on
// the faces.

#include <map>

#include "base/errors.h"
#include "fe/element_access.h"
#include "fe/polyhedron_basis.h"
#include "polynomials/monomials.h"

namespace dealvem::internal
{
  namespace
  {
    /// For each monomial in space and each variable: the exponent, and the monomial that has it
    /// lowered by one.
    const std::vector<std::array<std::pair<unsigned int, unsigned int>, 3>> &
    monomial_derivatives()
    {
      static const auto table = [] {
        using Exponents = std::array<unsigned int, 3>;
        std::vector<Exponents>                                            all   = {{}};
        std::map<Exponents, unsigned int>                                 index = {{{}, 0}};
        std::vector<std::array<std::pair<unsigned int, unsigned int>, 3>> result(
          monomials(3).size());
        for (unsigned int a = 1; a < result.size(); ++a)
          {
            Exponents own = all[monomials(3)[a].parent];
            ++own[monomials(3)[a].variable];
            index[all.emplace_back(own)] = a;
            for (unsigned int d = 0; d < 3; ++d)
              if (Exponents lower = own; lower[d]-- > 0)
                result[a][d] = {own[d], index.at(lower)};
          }
        return result;
      }();
      return table;
    }

    /// Over which the polynomials of a cell change.
    double
    length_of_change(const CellGeometry<3> &geometry, const bool is_bent)
    {
      return is_bent ? geometry.diameter() : 8 * geometry.solid.volume / geometry.solid.surface;
    }

    /// target += left rightᵀ.
    void
    add_outer_product(Dense &target, const std::vector<double> &left, const double *right)
    {
      for (unsigned int i = 0; i < left.size(); ++i)
        add_multiple(target.row(i), left[i], right, target.n());
    }
  } // namespace

  void
  CellBasis<3>::reinit_curved(CellGeometry<3> &geometry, BasisTables &tables)
  {
    const CellDescription<3> &cell       = geometry.cell;
    const Continuity          continuity = layout_of(*cell.fe).continuity();
    // Other elements keep true polynomials, as long as those can stand for a pressure.
    if (continuity == Continuity::full ||
        (continuity == Continuity::none && geometry.bend != nullptr &&
         geometry.bend->relative_sag > 0.5))
      bend = geometry.bend;
    const bool is_conforming = continuity == Continuity::full;
    flux_rules.resize(std::max<std::size_t>(flux_rules.size(), cell.n_faces()));
    for (unsigned int f = 0; f < cell.n_faces() && is_conforming; ++f)
      {
        const PolyhedronShape::Face &face = geometry.solid.faces()[f];
        faces[f].reinit(cell, f, face.frame, face.polygon);
        flux_rules[f].reinit(
          cell, faces[f], face.frame, face.polygon, length_of_change(geometry, bend != nullptr));
      }
    place_on_faces(geometry, is_conforming && bend == nullptr);
    geometry.measure = orthonormalize_at_points(cell);
    differentiate_monomials(tables);
    if (is_conforming)
      fill_curved(geometry, tables);
    if (bend != nullptr)
      unbend(geometry, tables);
    if (!is_conforming)
      return;
    if (bend != nullptr)
      {
        take_mean_gradient(geometry, tables);
        admit_height(geometry, tables);
      }
    find_linear_parts(tables);
    // The rules leave a little, and a bent plate its polynomials' error.
    scaled.set_zero(3 * tables.n_lower, 4);
    for (unsigned int d = 0; d < 3; ++d)
      scaled(d * tables.n_lower, 1 + d) = 1;
    correct_on_linear_functions(scaled, linear_parts, tables.gradient_projector);
  }

  void
  CellBasis<3>::place_on_faces(const CellGeometry<3> &geometry, const bool is_isoparametric)
  {
    const unsigned int                    n_faces = geometry.cell.n_faces();
    thread_local std::vector<SurfaceRule> of_thread;
    std::vector<SurfaceRule>             &true_rules = of_thread;
    true_rules.resize(std::max<std::size_t>(true_rules.size(), n_faces));
    first_points.assign(1, 0);
    flat_points.clear();
    for (unsigned int f = 0; f < n_faces; ++f)
      {
        if (!is_isoparametric)
          {
            const CurvedFace  &surface   = *geometry.curved.faces[f].surface;
            const unsigned int n_if_flat = std::max(geometry.cell.face_degrees[f], degree) + 1;
            surface.get_rule(std::min(surface.n_points_for_degree(
                                        bend != nullptr ? 2 * n_if_flat + 1 : 2 * n_if_flat - 1,
                                        length_of_change(geometry, bend != nullptr)),
                                      n_if_flat + degree + 3),
                             true_rules[f]);
            flat_points.insert(flat_points.end(),
                               true_rules[f].flat.points.begin(),
                               true_rules[f].flat.points.end());
          }
        first_points.push_back(
          first_points[f] +
          (is_isoparametric ? flux_rules[f].points : true_rules[f].points).size());
      }

    boundary.resize(n_basis, first_points.back());
    boundary_normals.resize(3, first_points.back());
    for (unsigned int f = 0; f < n_faces; ++f)
      {
        const CurvedPolyhedron::Face &face = geometry.curved.faces[f];
        const Points<3> &points = is_isoparametric ? flux_rules[f].points : true_rules[f].points;
        const std::vector<Vector3> &normals =
          is_isoparametric ? flux_rules[f].normals : true_rules[f].normals;
        const double sign = is_isoparametric ? 1 : face.sign;
        for (unsigned int d = 0; d < 3; ++d)
          {
            double *coordinates = boundary.row(1 + d) + first_points[f],
                   *weights     = boundary_normals.row(d) + first_points[f];
            const double origin = face.origin[d];
            for (unsigned int q = 0; q < points.size(); ++q)
              {
                coordinates[q] = points[q][d] + origin;
                weights[q]     = sign * normals[q][d];
              }
          }
      }
    for (unsigned int q = 0; q < boundary.n() && bend != nullptr; ++q)
      {
        const auto [height, slope] = bend->height_and_slope(vector_in(boundary, 1, q));
        const double upward        = vector_in(boundary_normals, 0, q) * bend->normal;
        for (unsigned int d = 0; d < 3; ++d)
          {
            boundary(1 + d, q) -= height * bend->normal[d];
            boundary_normals(d, q) += upward * slope[d];
          }
      }
  }

  double
  CellBasis<3>::orthonormalize_at_points(const CellDescription<3> &cell)
  {
    const unsigned int n_points = boundary.n();
    // Move the origin of the points, and set the weights to x·N.
    const auto shift_origin = [&](const Vector3 &step) {
      double *x = boundary.row(1), *y = boundary.row(2), *z = boundary.row(3),
             *weights = cone_weights.data(), sum = 0;
      const double *in_x = boundary_normals.row(0), *in_y = boundary_normals.row(1),
                   *in_z = boundary_normals.row(2);
      const double a = step[0], b = step[1], c = step[2];
#pragma omp simd reduction(+ : sum)
      for (unsigned int q = 0; q < n_points; ++q)
        {
          x[q] -= a;
          y[q] -= b;
          z[q] -= c;
          sum += weights[q] = x[q] * in_x[q] + y[q] * in_y[q] + z[q] * in_z[q];
        }
      return sum;
    };
    cone_weights.resize(n_points);
    center              = vector_in(boundary, 1, 0);
    const double volume = shift_origin(center) / 3;
    require(volume > 0,
            "The curved cell at ",
            cell.vertices[0],
            " is inverted at degree ",
            degree,
            ", where its edges are polynomials of that degree. Raise the degree, refine the mesh "
            "there, or keep the chords.");
    Vector3 to_centroid;
    for (unsigned int d = 0; d < 3; ++d)
      to_centroid[d] =
        dot_product(cone_weights.data(), boundary.row(1 + d), n_points) / (4 * volume);
    center += to_centroid;
    shift_origin(to_centroid);
    set_multiple(cone_weights.data(), 1 / volume, cone_weights.data(), n_points);
    rows_per_cone = 1;
    whiten(boundary, 1);
    multiply_out(3, n_basis, boundary);
    orthonormalize_monomials(cell);
    return volume;
  }

  void
  CellBasis<3>::differentiate_monomials(BasisTables &tables)
  {
    const unsigned int n_lower = tables.n_lower;
    tables.derivatives.set_zero(3 * n_lower, n_basis);
    for (unsigned int d = 0; d < 3; ++d)
      {
        for (unsigned int a = 1; a < n_basis; ++a)
          for (unsigned int k = 0; k < 3; ++k)
            if (const auto [exponent, lower] = monomial_derivatives()[a][k]; exponent > 0)
              add_multiple(tables.derivatives.row(d * n_lower + lower),
                           exponent * whitening[k][d],
                           to_basis.row(a),
                           n_basis);
        kernels().solve(n_lower, n_basis, to_basis.rows(), tables.derivatives.rows(d * n_lower));
      }

    linear_functions.set_zero(n_basis, 4);
    linear_functions(0, 0)           = 1;
    const dealii::Tensor<2, 3> spans = invert(whitening);
    for (unsigned int k = 0; k < 3; ++k)
      for (unsigned int d = 0; d < 3; ++d)
        linear_functions(1 + k, 1 + d) = spans[d][k];
    kernels().solve(4, 4, to_basis.rows(), linear_functions.rows());
  }

  void
  CellBasis<3>::fill_curved(const CellGeometry<3> &geometry, BasisTables &tables)
  {
    const CellDescription<3> &cell    = geometry.cell;
    const unsigned int        n_lower = tables.n_lower;
    fill_point_nodes(geometry, tables);
    // The integrals of each monomial times the normal and a shape function.
    thread_local Dense of_thread;
    Dense             &fluxes = of_thread;
    fluxes.set_zero(3 * n_lower, tables.n_dofs);
    linear_dofs.set_zero(tables.n_dofs, 4);
    for (unsigned int i = 0; i < nodes.size(); ++i)
      for (unsigned int d = 0; d < 3; ++d)
        linear_dofs(i, 1 + d) = nodes[i][d] - center[d];

    double area = 0;
    for (const PolyhedronShape::Face &face : geometry.solid.faces())
      area += face.frame.area;
    for (unsigned int f = 0; f < cell.n_faces(); ++f)
      {
        const FaceSpace             &space = faces[f];
        const PolyhedronShape::Face &face  = geometry.solid.faces()[f];
        const unsigned int first = first_points[f], n_points = first_points[f + 1] - first,
                           n_nodes = space.nodes.size();
        fill_face_moments(geometry, f, tables);
        if (bend != nullptr)
          {
            on_one_face.flat.points.assign(flat_points.begin() + first,
                                           flat_points.begin() + first + n_points);
            space.evaluate(
              cell, face.frame, face.polygon, on_one_face.flat.points, space.projector.m(), work);
            gram.set_product(n_points, work.m(), work.transposed(), space.projector);
          }
        const Dense &traces = bend != nullptr ? gram : flux_rules[f].traces.values;

        scaled.resize(3 * n_lower, n_points);
        for (unsigned int d = 0; d < 3; ++d)
          for (unsigned int b = 0; b < n_lower; ++b)
            set_products(scaled.row(d * n_lower + b),
                         boundary.row(b) + first,
                         boundary_normals.row(d) + first,
                         n_points);
        work.set_product(3 * n_lower, n_points, scaled.plain(), traces);
        for (unsigned int b = 0; b < 3 * n_lower; ++b)
          for (unsigned int k = 0; k < n_nodes; ++k)
            fluxes(b, space.nodes[k]) += work(b, k);
        for (unsigned int k = 0; k < n_nodes; ++k)
          tables.boundary_means[space.nodes[k]] += face.frame.area / area * space.projector(0, k);
      }
    for (unsigned int d = 0; d < 3; ++d)
      kernels().multiply(Product::assign,
                         n_lower,
                         tables.n_dofs,
                         n_lower,
                         1 / geometry.measure,
                         to_basis.transposed(),
                         fluxes.rows(d * n_lower),
                         tables.gradient_projector.rows(d * n_lower));
    tables.fill_moment_columns();

    basis_on_faces.resize(cell.n_faces() * n_on_face, n_basis);
    for (unsigned int f = 0; f < cell.n_faces(); ++f)
      {
        work.resize(faces[f].nodes.size(), n_basis);
        for (unsigned int k = 0; k < work.m(); ++k)
          std::copy_n(tables.dofs_of_basis.row(faces[f].nodes[k]), n_basis, work.row(k));
        kernels().multiply(Product::assign,
                           n_on_face,
                           n_basis,
                           work.m(),
                           1,
                           faces[f].projector.plain(),
                           work.rows(),
                           basis_on_faces.rows(f * n_on_face));
      }
  }

  void
  CellBasis<3>::fill_face_moments(const CellGeometry<3> &geometry,
                                  const unsigned int     f,
                                  BasisTables           &tables)
  {
    const CellDescription<3> &cell = geometry.cell;
    const unsigned int        n = faces[f].n_moments, first = cell.face_starts[f];
    if (n == 0)
      return;
    const Vector3 &origin = geometry.curved.faces[f].origin;
    if (bend == nullptr)
      {
        // The first monomial is 1.
        const Dense &moments = flux_rules[f].moments;
        work.resize(n, n_basis);
        kernels().sum_products(n,
                               n_basis,
                               moments.n(),
                               boundary.row(0),
                               moments.rows(),
                               {boundary.row(0) + first_points[f], boundary.rows().stride},
                               work.rows());
      }
    else
      {
        // The element's own face may lie several thicknesses beside the true one.
        if (cell.surface(f) != nullptr)
          get_moment_rule(cell, faces[f], on_one_face, scaled);
        else
          {
            on_one_face.points = flux_rules[f].points;
            scaled.copy_from(flux_rules[f].moments);
          }
        for (unsigned int q = 0; q < scaled.n(); ++q)
          {
            on_one_face.points[q] += origin;
            for (unsigned int a = 0; a < n; ++a)
              for (unsigned int d = 0; d < 3; ++d)
                linear_dofs(first + a, 1 + d) +=
                  scaled(a, q) * (on_one_face.points[q][d] - center[d]);
          }
        evaluate_monomials(on_one_face.points.data(), scaled.n(), n_basis);
        work.resize(n, n_basis);
        for (unsigned int a = 0; a < n; ++a)
          at_points.vmult(work.row(a), scaled.row(a));
      }
    kernels().multiply(Product::assign,
                       n,
                       n_basis,
                       n_basis,
                       1,
                       work.plain(),
                       to_basis.rows(),
                       tables.dofs_of_basis.rows(first));
  }

  // With the derivatives ∇' in the straightened cell, ∇ = ∇' - ∇m (n·∇').
  void
  CellBasis<3>::unbend(CellGeometry<3> &geometry, BasisTables &tables)
  {
    const unsigned int n_lower = tables.n_lower;
    geometry.make_gauss_rule(degree + 2);
    const PolyhedronRule &rule     = geometry.rule;
    const unsigned int    n_points = rule.points.size();
    const double          volume   = std::accumulate(rule.weights.begin(), rule.weights.end(), 0.);
    thread_local Dense    values, shares;
    evaluate(rule.points, values);
    shares.resize(4, n_points);
    std::vector<double> misses(n_points);
    double              square = 0;
    for (unsigned int q = 0; q < n_points; ++q)
      {
        const auto [height, slope] = bend->height_and_slope(rule.points[q]);
        for (unsigned int d = 0; d < 4; ++d)
          shares(d, q) = rule.weights[q] / volume * (d < 3 ? slope[d] : height);
        misses[q] = height;
      }
    sums.resize(n_basis);
    values.vmult(sums.data(), shares.row(3));
    for (unsigned int a = 0; a < n_basis; ++a)
      for (unsigned int d = 0; d < 3; ++d)
        linear_functions(a, 1 + d) += sums[a] * bend->normal[d];
    for (unsigned int a = 0; a < n_basis; ++a)
      add_multiple(misses.data(), -sums[a], values.row(a), n_points);
    for (unsigned int q = 0; q < n_points; ++q)
      square += rule.weights[q] / volume * misses[q] * misses[q];
    unresolved_height = std::sqrt(std::abs(square));

    // Row d n_lower + b holds the projection of q_b times the slope in direction d.
    gram.resize(3 * n_lower, n_lower);
    for (unsigned int d = 0; d < 3; ++d)
      {
        work.set_gram(values, n_lower, shares.row(d), n_points);
        std::copy(work.row(0), work.row(n_lower), gram.row(d * n_lower));
      }
    for (Dense *gradients : {&tables.derivatives, &tables.gradient_projector})
      {
        work.set_zero(n_lower, gradients->n());
        for (unsigned int d = 0; d < 3; ++d)
          for (unsigned int b = 0; b < n_lower; ++b)
            add_multiple(work.row(b), bend->normal[d], gradients->row(d * n_lower + b), work.n());
        kernels().multiply(Product::add,
                           3 * n_lower,
                           work.n(),
                           n_lower,
                           -1,
                           gram.plain(),
                           work.rows(),
                           gradients->rows());
        if (geometry.cell.fe->is_discontinuous())
          break;
      }
    tables.derivatives_are_graded = false;
  }

  // A constant flux is conserved only if both cells of a face see the same face.
  void
  CellBasis<3>::take_mean_gradient(CellGeometry<3> &geometry, BasisTables &tables) const
  {
    double volume = 0;
    for (unsigned int f = 0; f < geometry.cell.n_faces(); ++f)
      for (unsigned int q = 0; q < flux_rules[f].points.size(); ++q)
        volume += (flux_rules[f].points[q] + geometry.curved.faces[f].origin - center) *
                  flux_rules[f].normals[q] / 3;
    geometry.measure = volume;
    for (unsigned int d = 0; d < 3; ++d)
      {
        double *mean = tables.gradient_projector.row(d * tables.n_lower);
        std::fill_n(mean, tables.n_dofs, 0.);
        for (unsigned int f = 0; f < geometry.cell.n_faces(); ++f)
          for (unsigned int q = 0; q < flux_rules[f].points.size(); ++q)
            for (unsigned int k = 0; k < faces[f].nodes.size(); ++k)
              mean[faces[f].nodes[k]] +=
                flux_rules[f].normals[q][d] / volume * flux_rules[f].traces.values(q, k);
      }
  }

  // The height z = n·x is no polynomial in the straightened cell. So it takes the place of its
  // projection c·q: each q_a gets l_a (z - c·q) more, for the shortest l with l·c = 1 that leaves
  // the other linear functions alone.
  void
  CellBasis<3>::admit_height(const CellGeometry<3> &geometry, BasisTables &tables)
  {
    const unsigned int n_dofs = tables.n_dofs, n_lower = tables.n_lower;
    const Vector3     &normal = bend->normal;
    const auto along = [](const Dense &table, const unsigned int i, const Vector3 &direction) {
      return table(i, 1) * direction[0] + table(i, 2) * direction[1] + table(i, 3) * direction[2];
    };
    std::vector<double> height(n_basis), miss(n_dofs);
    for (unsigned int a = 0; a < n_basis; ++a)
      height[a] = along(linear_functions, a, normal);
    tables.dofs_of_basis.vmult(miss.data(), height.data());
    for (unsigned int i = 0; i < n_dofs; ++i)
      miss[i] = i < tables.n_boundary_dofs ? along(linear_dofs, i, normal) - miss[i] : 0;
    // At degree 1, the mean over the boundary gives the constant of Π∇.
    const double shift =
      degree == 1 ? dot_product(tables.boundary_means.data(), miss.data(), n_dofs) : 0;
    height[0] += shift;
    for (double &value : miss)
      value -= shift;
    for (unsigned int d = 0; d < 3; ++d)
      linear_functions(0, 1 + d) += shift * normal[d];

    const FaceFrame                    frame = geometry.solid.faces()[bend->bottom].frame;
    std::array<std::vector<double>, 3> directions;
    for (unsigned int k = 0; k < 3; ++k)
      {
        std::vector<double> &own = directions[k] = std::vector<double>(n_basis);
        for (unsigned int a = 1; a < n_basis; ++a)
          own[a] = along(linear_functions, a, k < 2 ? frame.axes[k] : normal);
        for (unsigned int l = 0; l < k; ++l)
          add_multiple(own.data(),
                       -dot_product(own.data(), directions[l].data(), n_basis) /
                         dot_product(directions[l].data(), directions[l].data(), n_basis),
                       directions[l].data(),
                       n_basis);
      }
    std::vector<double> &shares = directions[2];
    const double         size   = std::sqrt(dot_product(shares.data(), shares.data(), n_basis));
    for (double &share : shares)
      share /= size * size;
    add_outer_product(tables.dofs_of_basis, miss, shares.data());

    miss.resize(std::size_t(3) * n_lower);
    tables.derivatives.vmult(miss.data(), height.data());
    for (unsigned int b = 0; b < miss.size(); ++b)
      miss[b] = (b % n_lower == 0 ? normal[b / n_lower] : 0) - miss[b];
    add_outer_product(tables.derivatives, miss, shares.data());

    // Where the degree hardly resolves the bend, the values of all other functions would suffer.
    if (unresolved_height > 0.05 * size)
      return;
    miss.resize(n_basis);
    to_basis.vmult(miss.data(), height.data());
    std::transform(miss.begin(), miss.end(), miss.begin(), std::negate<>());
    add_outer_product(to_basis, miss, shares.data());
    to_basis.resize(n_basis + 1, n_basis);
    std::copy(shares.begin(), shares.end(), to_basis.row(n_basis));
  }

  void
  CellBasis<3>::find_linear_parts(const BasisTables &tables)
  {
    const unsigned int n_dofs = tables.n_dofs;
    linear_dofs.set_product(n_dofs, n_basis, tables.dofs_of_basis.plain(), linear_functions);
    linear_parts.resize(4, n_dofs);
    std::copy_n(tables.boundary_means.data(), n_dofs, linear_parts.row(0));
    for (unsigned int d = 0; d < 3; ++d)
      std::copy_n(
        tables.gradient_projector.row(d * tables.n_lower), n_dofs, linear_parts.row(1 + d));
    make_left_inverse(linear_parts);
  }

  // Apart from its first row, the product is all but the identity. So no pivots are needed.
  void
  CellBasis<3>::make_left_inverse(Dense &rows)
  {
    work.set_product(4, rows.n(), rows.plain(), linear_dofs);
    for (unsigned int k = 0; k < 4; ++k)
      for (unsigned int l = 0; l < 4; ++l)
        if (l != k)
          {
            const double factor = -work(l, k) / work(k, k);
            add_multiple(work.row(l), factor, work.row(k), 4);
            add_multiple(rows.row(l), factor, rows.row(k), rows.n());
          }
    for (unsigned int k = 0; k < 4; ++k)
      std::transform(rows.row(k),
                     rows.row(k) + rows.n(),
                     rows.row(k),
                     [pivot = work(k, k)](const double x) { return x / pivot; });
  }

  void
  CellBasis<3>::correct_on_linear_functions(const Dense &wanted,
                                            const Dense &parts,
                                            Dense       &matrix) const
  {
    thread_local Dense defect;
    defect.copy_from(wanted);
    kernels().multiply(Product::add,
                       matrix.m(),
                       4,
                       matrix.n(),
                       -1,
                       matrix.plain(),
                       linear_dofs.rows(),
                       defect.rows());
    kernels().multiply(
      Product::add, matrix.m(), matrix.n(), 4, 1, defect.plain(), parts.rows(), matrix.rows());
  }

  std::vector<double>
  CellBasis<3>::split_off_linear_part(const PolyhedronRule &rule, std::vector<double> &values) const
  {
    if (bend == nullptr)
      return {};
    const double volume = std::accumulate(rule.weights.begin(), rule.weights.end(), 0.);
    const double mean   = dot_product(rule.weights.data(), values.data(), values.size()) / volume;
    Point3       middle;
    for (unsigned int q = 0; q < values.size(); ++q)
      middle += rule.weights[q] / volume * rule.points[q];
    dealii::Tensor<2, 3> covariance;
    Vector3              moment;
    for (unsigned int q = 0; q < values.size(); ++q)
      {
        const Vector3 round = whitening * (rule.points[q] - middle);
        covariance += rule.weights[q] * outer_product(round, round);
        moment += rule.weights[q] * (values[q] - mean) * round;
      }
    const Vector3 slope = (invert(covariance) * moment) * whitening;
    for (unsigned int q = 0; q < values.size(); ++q)
      values[q] -= mean + slope * (rule.points[q] - middle);
    const std::array<double, 4> linear = {
      {mean + slope * (center - middle), slope[0], slope[1], slope[2]}};
    std::vector<double> coefficients(n_basis);
    linear_functions.vmult(coefficients.data(), linear.data());
    return coefficients;
  }

  void
  CellBasis<3>::reproduce_linear_functions(const Dense &dofs_of_basis, Dense &projector)
  {
    // The element may have other moments by now. No linear part depends on those.
    linear_dofs.set_product(dofs_of_basis.m(), n_basis, dofs_of_basis.plain(), linear_functions);
    if (bend == nullptr)
      return correct_on_linear_functions(linear_functions, linear_parts, projector);
    // The derivative across a plate is no measure of how much of the height a function holds.
    const bool has_height = to_basis.m() > n_basis;
    gram.copy_from(linear_parts);
    for (unsigned int i = 0; i < gram.n(); ++i)
      {
        double share = 0;
        for (unsigned int a = 0; a < n_basis && has_height; ++a)
          share += to_basis(n_basis, a) * projector(a, i);
        for (unsigned int d = 0; d < 3; ++d)
          share -= bend->normal[d] * gram(1 + d, i);
        for (unsigned int d = 0; d < 3; ++d)
          gram(1 + d, i) += share * bend->normal[d];
      }
    if (has_height)
      make_left_inverse(gram);
    correct_on_linear_functions(linear_functions, gram, projector);
  }
} // namespace dealvem::internal
