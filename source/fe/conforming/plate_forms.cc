#include "base/errors.h"
#include "fe/conforming/column_forms.h"
#include "fe/conforming/plate_forms.h"
#include "fe/conforming/shape_weights.h"
#include "fe/conforming/stabilizations.h"

namespace dealvem::internal
{
  namespace
  {
    /// Add @p factor times the stabilisation of face @p f, whose element is @p plane, to the lower
    /// triangle.
    void
    add_face_stabilization(const LocalSpace<3> &space,
                           const unsigned int   f,
                           LocalSpace<2>       &plane,
                           const double         factor,
                           Dense               &matrix)
    {
      const std::vector<unsigned int> &nodes = space.get_basis().face(f).nodes;
      thread_local Dense               form;
      form.set_zero(plane.n_dofs, plane.n_dofs);
      plane.add_stabilization(factor, form);
      for (unsigned int k = 0; k < nodes.size(); ++k)
        for (unsigned int l = 0; l <= k; ++l)
          matrix(std::max(nodes[k], nodes[l]), std::min(nodes[k], nodes[l])) += form(k, l);
    }

    /// The projected derivative along an @p axis of face @p f, less that of the cell's @p gradient.
    void
    get_mismatch(const LocalSpace<3> &space,
                 const unsigned int   f,
                 const LocalSpace<2> &plane,
                 const Dense         &gradient,
                 const Vector2       &axis,
                 Dense               &mismatch)
    {
      const FaceFrame &frame = space.solid.faces()[f].frame;
      mismatch.set_zero(plane.n_lower, space.n_dofs);
      for (unsigned int d = 0; d < 3; ++d)
        kernels().multiply(Product::add,
                           n_polynomials(2, static_cast<int>(space.degree) - 1),
                           space.n_dofs,
                           space.n_lower,
                           -(axis[0] * frame.axes[0][d] + axis[1] * frame.axes[1][d]),
                           space.get_basis().on_face(f),
                           gradient.rows(d * space.n_lower),
                           mismatch.rows());
      const std::vector<unsigned int> &nodes = space.get_basis().face(f).nodes;
      for (unsigned int b = 0; b < plane.n_lower; ++b)
        for (unsigned int k = 0; k < plane.n_dofs; ++k)
          mismatch(b, nodes[k]) += axis[0] * plane.gradient_projector(b, k) +
                                   axis[1] * plane.gradient_projector(plane.n_lower + b, k);
    }

    /// Forms on a curved cell's faces do not vanish on its polynomials. So the lower triangle of
    /// such a @p form becomes that of its values on the remainders v - Π∇v.
    void
    restrict_to_remainders(LocalSpace<3> &space, Dense &form)
    {
      if (!space.cell.is_curved())
        return;
      thread_local Dense product;
      const Dense &remainder = space.compute_remainder(space.elliptic_projector, space.n_dofs);
      form.mirror_lower_triangle();
      product.set_product(space.n_dofs, space.n_dofs, form.plain(), remainder);
      form.set_zero(space.n_dofs, space.n_dofs);
      form.add_symmetric_product(1, remainder, product);
    }

    /// Add @p weights ⊗ @p scalar, of which the lower triangle is given, to @p matrix.
    void
    add_on_components(const Matrix<3> &weights, Dense &scalar, Dense &matrix)
    {
      const unsigned int n = scalar.m();
      scalar.mirror_lower_triangle();
      for (unsigned int c = 0; c < 3; ++c)
        for (unsigned int e = 0; e <= c; ++e)
          for (unsigned int i = 0; i < n; ++i)
            add_multiple(&matrix(c * n + i, e * n), weights[c][e], scalar.row(i), n);
    }

    /// Add @p factor times the mean square of the strain, from the orthonormal coefficients of one
    /// component's @p derivatives.
    void
    add_strain_energy(const std::array<Dense, 3> &derivatives, const double factor, Dense &matrix)
    {
      const unsigned int n = derivatives[0].n();
      thread_local Dense strain;
      for (unsigned int c = 0; c < 3; ++c)
        for (unsigned int d = 0; d <= c; ++d)
          {
            strain.set_zero(derivatives[0].m(), 3 * n);
            for (unsigned int k = 0; k < strain.m(); ++k)
              {
                add_multiple(&strain(k, c * n), 0.5, derivatives[d].row(k), n);
                add_multiple(&strain(k, d * n), 0.5, derivatives[c].row(k), n);
              }
            matrix.add_symmetric_product(c == d ? factor : 2 * factor, strain, strain);
          }
    }

    /// The coefficients of degree p in the projection of each derivative onto P_p.
    void
    get_highest_derivatives(LocalSpace<3> &space, std::array<Dense, 3> &derivatives)
    {
      const unsigned int n_lower = space.n_lower, n_highest = space.n_basis - n_lower;
      for (unsigned int d = 0; d < 3; ++d)
        {
          derivatives[d].set_zero(n_highest, space.n_dofs);
          if (!space.cell.is_curved())
            kernels().multiply(
              Product::assign,
              n_highest,
              space.n_dofs,
              n_lower,
              -1,
              {space.derivatives.row(d * n_lower) + n_lower, 1, space.derivatives.rows().stride},
              space.value_projector().rows(),
              derivatives[d].rows());
        }
      thread_local Dense means;
      for (unsigned int f = 0; f < space.cell.n_faces(); ++f)
        {
          const PolyhedronShape::Face &face  = space.solid.faces()[f];
          const FaceSpace             &plane = space.get_basis().face(f);
          const Strided                basis = space.get_basis().on_face(f);
          means.set_product(n_highest,
                            n_polynomials(2, static_cast<int>(space.degree)),
                            {basis.data + n_lower, 1, basis.row_step},
                            plane.projector);
          for (unsigned int d = 0; d < 3; ++d)
            for (unsigned int a = 0; a < n_highest; ++a)
              for (unsigned int k = 0; k < plane.nodes.size(); ++k)
                derivatives[d](a, plane.nodes[k]) +=
                  face.frame.area / space.measure * face.outward[d] * means(a, k);
        }
      // Those of v - Π⁰v are the same, and need no integral over the cell. At degree 1, only Π∇
      // keeps the linear functions of a bent plate.
      if (space.cell.is_curved())
        for (const Dense *projector :
             {&space.value_projector(), &std::as_const(space.elliptic_projector)})
          {
            const Dense &remainder = space.compute_remainder(*projector, space.n_dofs);
            for (Dense &derivative : derivatives)
              {
                means.copy_from(derivative);
                derivative.set_product(n_highest, space.n_dofs, means.plain(), remainder);
              }
          }
    }
  } // namespace

  bool
  is_plate(const LocalSpace<3> &space)
  {
    return space.anisotropy.has_strong_direction() && space.is_shape_aware() &&
           space.anisotropy.eigenvalues[0] >
             4 * least_stiffness(space, space.anisotropy, space.columns);
  }

  void
  add_plate_stabilization(LocalSpace<3> &space, const double factor, Dense &matrix)
  {
    const CellAnisotropy<3> &anisotropy = space.anisotropy;
    const Matrix<3>          k          = anisotropy.coefficient +
                        least_stiffness(space, anisotropy, space.columns) * anisotropy.covariance();
    const Dense       &gradient = space.elliptic_gradient();
    thread_local Dense mismatch, on_curved_cell;
    Dense             &form = space.cell.is_curved() ? on_curved_cell : matrix;
    if (space.cell.is_curved())
      form.set_zero(space.n_dofs, space.n_dofs);
    for (unsigned int f = 0; f < space.cell.n_faces(); ++f)
      {
        const PolyhedronShape::Face &face    = space.solid.faces()[f];
        const Matrix<2>              on_face = coefficient_on_face(k, face.frame);
        const double   weight = factor * (space.columns.size() > 1 && space.columns.is_end(f) ?
                                            column_end_weight(anisotropy, face.frame) :
                                            face_weight(anisotropy, face.frame, space.degree));
        LocalSpace<2> &plane  = plane_space(space.cell, f, face.polygon);
        plane.set_coefficient(on_face);
        add_face_stabilization(space, f, plane, weight * trace(on_face) / 2, form);
        // A sum of squares keeps the digits of the small eigenvalue.
        const double slope = on_face[0][1] / on_face[0][0];
        for (const auto &[axis, size] :
             {std::pair(Point2(1, slope), on_face[0][0]),
              std::pair(Point2(0, 1), std::max(on_face[1][1] - slope * on_face[0][1], 0.))})
          {
            get_mismatch(space, f, plane, gradient, axis, mismatch);
            form.add_symmetric_product(weight * face.frame.area * size, mismatch, mismatch);
          }
      }
    if (space.columns.size() > 1)
      add_column_stabilization(space, factor, matrix);
    restrict_to_remainders(space, form);
    for (unsigned int i = 0; i < space.n_dofs && space.cell.is_curved(); ++i)
      add_multiple(matrix.row(i), 1, form.row(i), i + 1);
  }

  void
  get_elastic_plate_stabilization(LocalSpace<3> &space, const double factor, Dense &matrix)
  {
    const CellAnisotropy<3> &anisotropy = space.anisotropy;
    const unsigned int       n          = space.n_dofs;
    // The strain's part of degree p, which the consistency term lacks, holds all that a load sees.
    thread_local std::array<Dense, 3> highest;
    get_highest_derivatives(space, highest);
    matrix.set_zero(3 * n, 3 * n);
    add_strain_energy(highest, factor * space.measure, matrix);

    // The thickness must not change unseen, on the sides or within a column.
    const Vector3      across = anisotropy.direction / anisotropy.direction.norm();
    thread_local Dense scalar;
    for (unsigned int f = 0; f < space.cell.n_faces(); ++f)
      {
        const PolyhedronShape::Face &face    = space.solid.faces()[f];
        const Vector3                in_face = across - across * face.outward * face.outward;
        scalar.set_zero(n, n);
        add_face_stabilization(space,
                               f,
                               plane_space(space.cell, f, face.polygon),
                               factor * face_weight(anisotropy, face.frame, space.degree),
                               scalar);
        restrict_to_remainders(space, scalar);
        add_on_components(outer_product(in_face, in_face), scalar, matrix);
      }
    if (space.columns.size() > 1)
      {
        scalar.set_zero(n, n);
        add_column_stabilization(space, factor, scalar);
        add_on_components(outer_product(across, across), scalar, matrix);
      }

    // All else gets the stiffness of a membrane in the plane, and that of bending across it.
    const double    least = least_stiffness(space, anisotropy, space.columns);
    const Matrix<3> sizes = least * anisotropy.covariance();
    scalar.set_zero(n, n);
    add_round_stabilization(space, factor * least, scalar);
    add_on_components(sizes * invert(identity<3>() + sizes), scalar, matrix);
  }

  void
  fit_across_plate(LocalSpace<3> &space, Dense &projector)
  {
    const Vector3     &direction = space.anisotropy.direction;
    const unsigned int n_basis = space.n_basis, n_lower = space.n_lower,
                       n_on_face = n_polynomials(2, static_cast<int>(space.degree));
    thread_local Dense of_basis, of_dofs, normal_matrix, on_face;
    of_basis.set_zero(n_lower, n_basis);
    of_dofs.set_zero(n_lower, space.n_dofs);
    for (unsigned int d = 0; d < 3; ++d)
      for (unsigned int b = 0; b < n_lower; ++b)
        {
          add_multiple(
            of_basis.row(b), direction[d], space.derivatives.row(d * n_lower + b), n_basis);
          add_multiple(of_dofs.row(b),
                       direction[d],
                       space.gradient_projector.row(d * n_lower + b),
                       space.n_dofs);
        }
    normal_matrix.set_product(n_basis, n_lower, of_basis.transposed(), of_basis);
    projector.set_product(n_basis, n_lower, of_basis.transposed(), of_dofs);

    // A face counts with its shadow.
    for (unsigned int f = 0; f < space.cell.n_faces(); ++f)
      {
        const FaceFrame &frame = space.solid.faces()[f].frame;
        const FaceSpace &plane = space.get_basis().face(f);
        const double     share = std::abs(direction * frame.normal) * frame.area / space.measure;
        const Strided basis = space.get_basis().on_face(f), tests = {basis.data, 1, basis.row_step};
        kernels().multiply(Product::add,
                           n_basis,
                           n_basis,
                           n_on_face,
                           share,
                           tests,
                           space.get_basis().rows_on_face(f),
                           normal_matrix.rows());
        on_face.set_product(n_basis, n_on_face, tests, plane.projector);
        for (unsigned int a = 0; a < n_basis; ++a)
          for (unsigned int k = 0; k < plane.nodes.size(); ++k)
            projector(a, plane.nodes[k]) += share * on_face(a, k);
      }
    require(kernels().cholesky(n_basis, normal_matrix.rows()),
            "The cell at ",
            space.cell.vertices[0],
            " is too thin or too bent for degree ",
            space.degree,
            " in double precision.");
    kernels().solve_transposed(n_basis, space.n_dofs, normal_matrix.rows(), projector.rows());
    kernels().solve(n_basis, space.n_dofs, normal_matrix.rows(), projector.rows());
    if (space.cell.is_curved())
      space.get_basis().reproduce_linear_functions(space.dofs_of_basis, projector);
  }
} // namespace dealvem::internal
