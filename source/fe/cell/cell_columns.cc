#include "fe/cell/cell_columns.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  namespace
  {
    /// In round coordinates, where a cell is 3.5 wide.
    constexpr double max_misalignment = 0.2;

    unsigned int
    n_corners_of(const CellDescription<2> & /*cell*/, unsigned int /*face*/)
    {
      return 2;
    }

    unsigned int
    n_corners_of(const CellDescription<3> &cell, const unsigned int face)
    {
      return cell.face_offsets[face + 1] - cell.face_offsets[face];
    }

    unsigned int
    corner_of(const CellDescription<2> &cell, const unsigned int face, const unsigned int k)
    {
      return (face + k) % cell.n_faces();
    }

    unsigned int
    corner_of(const CellDescription<3> &cell, const unsigned int face, const unsigned int k)
    {
      return cell.face_vertices[cell.face_offsets[face] + k];
    }

    Vector2
    outward_of(const CellGeometry<2> &geometry, const unsigned int face)
    {
      return scaled_normal(geometry.chords()[face],
                           geometry.chords()[corner_of(geometry.cell, face, 1)]);
    }

    Vector3
    outward_of(const CellGeometry<3> &geometry, const unsigned int face)
    {
      return geometry.solid.faces()[face].outward;
    }

    /// Whether the @p patches have the cell's measure and covariance, as far as its faces are flat.
    /// A side that is twisted has not the shape that they give it.
    template <int dim>
    bool
    fill_cell(const std::vector<PatchOf<dim>> &patches,
              const CellGeometry<dim>         &geometry,
              const CellAnisotropy<dim>       &anisotropy)
    {
      double tolerance = 1e-9 + 1e-14 * anisotropy.whitening.norm() * geometry.diameter();
      if constexpr (dim == 3)
        for (unsigned int f = 0; f < geometry.cell.n_faces(); ++f)
          for (unsigned int k = 0; k < n_corners_of(geometry.cell, f); ++k)
            {
              const PolyhedronShape::Face &face = geometry.solid.faces()[f];
              const Vector3                offset =
                geometry.solid.vertices[corner_of(geometry.cell, f, k)] - face.center;
              tolerance += std::abs(offset * face.outward) / anisotropy.spread_along(face.outward);
            }
      thread_local typename CellShape<dim>::Rule rule;
      rule.points.clear();
      rule.weights.clear();
      for (const PatchOf<dim> &patch : patches)
        rule.add(patch, gauss_rule(3), gauss_rule(3));
      const dealii::Point<dim> center = geometry.center();
      double                   share  = 0;
      Matrix<dim>              covariance;
      for (unsigned int q = 0; q < rule.points.size(); ++q)
        {
          const dealii::Tensor<1, dim> round = anisotropy.whitening * (rule.points[q] - center);
          share += rule.weights[q] / geometry.measure;
          covariance += rule.weights[q] / geometry.measure * outer_product(round, round);
        }
      return std::abs(share - 1) + (covariance - identity<dim>()).norm() <= tolerance;
    }
  } // namespace

  template <int dim>
  void
  CellColumns<dim>::clear()
  {
    n_columns    = 0;
    misalignment = 0;
    partners.clear();
    pieces.clear();
    patches.clear();
  }

  template <int dim>
  void
  CellColumns<dim>::reinit(const CellGeometry<dim> &geometry, const CellAnisotropy<dim> &anisotropy)
  {
    clear();
    const CellDescription<dim> &cell = geometry.cell;
    if (!anisotropy.has_strong_direction() || cell.is_curved())
      return;
    const dealii::Tensor<1, dim> up = anisotropy.whitening * anisotropy.direction;
    shadows.clear();
    for (const dealii::Point<dim> &vertex : cell.vertices)
      {
        const dealii::Tensor<1, dim> round = anisotropy.whitening * (vertex - geometry.origin());
        shadows.push_back(round - round * up * up);
      }
    // The cosine in round coordinates. It is small on the sides.
    const auto rise_of = [&](const unsigned int face) {
      const dealii::Tensor<1, dim> normal = outward_of(geometry, face);
      return normal * anisotropy.direction / anisotropy.spread_along(normal);
    };
    const unsigned int n_faces = cell.n_faces();
    partners.resize(n_faces);
    std::iota(partners.begin(), partners.end(), 0U);
    for (unsigned int bottom = 0; bottom < n_faces; ++bottom)
      if (rise_of(bottom) < -0.1)
        {
          std::pair best = {max_misalignment, bottom};
          for (unsigned int top = 0; top < n_faces; ++top)
            if (partners[top] == top && n_corners_of(cell, top) == n_corners_of(cell, bottom) &&
                rise_of(top) > 0.1)
              best = std::min(best, {match(cell, bottom, top), top});
          if (best.second == bottom)
            return clear();
          misalignment = std::max(misalignment, match(cell, bottom, best.second));
          add_column(geometry, bottom, best.second);
        }
    if (!fill_cell(patches, geometry, anisotropy))
      clear();
  }

  template <int dim>
  double
  CellColumns<dim>::match(const CellDescription<dim> &cell,
                          const unsigned int          bottom,
                          const unsigned int          top)
  {
    const unsigned int n     = n_corners_of(cell, bottom);
    double             least = std::numeric_limits<double>::infinity();
    above.resize(n);
    for (const unsigned int step : {1U, n - 1})
      for (unsigned int start = 0; start < n; ++start)
        {
          const auto partner = [&](const unsigned int k) {
            return corner_of(cell, top, (start + k * step) % n);
          };
          double distance = 0;
          for (unsigned int k = 0; k < n && distance < least; ++k)
            distance = std::max(distance,
                                (shadows[partner(k)] - shadows[corner_of(cell, bottom, k)]).norm());
          for (unsigned int k = 0; k < n && distance < least; ++k)
            above[k] = partner(k);
          least = std::min(least, distance);
        }
    return least;
  }

  template <int dim>
  void
  CellColumns<dim>::add_column(const CellGeometry<dim> &geometry,
                               const unsigned int       bottom,
                               const unsigned int       top)
  {
    ++n_columns;
    std::swap(partners[bottom], partners[top]);
    if constexpr (dim == 2)
      {
        const Polygon &corners = geometry.chords();
        pieces.push_back({bottom, top, {}, {}});
        patches.push_back({{{corners[bottom],
                             corners[corner_of(geometry.cell, bottom, 1)],
                             corners[above[1]],
                             corners[above[0]]}}});
      }
    else
      {
        const PolyhedronShape       &solid = geometry.solid;
        const PolyhedronShape::Face &lower = solid.faces()[bottom], &upper = solid.faces()[top];
        on_face.reinit(lower.polygon);
        for (const Patch &base : on_face.get())
          {
            Piece      &piece = pieces.emplace_back(Piece{bottom, top, base, {}});
            SolidPatch &patch = patches.emplace_back();
            for (unsigned int c = 0; c < 4; ++c)
              {
                const unsigned int k =
                  std::find(lower.polygon.begin(), lower.polygon.end(), base.corners[c]) -
                  lower.polygon.begin();
                patch.corners[c]     = solid.vertices[corner_of(geometry.cell, bottom, k)];
                patch.corners[4 + c] = solid.vertices[above[k]];
                piece.on_top.corners[c] =
                  upper.frame.flattened(patch.corners[4 + c] - upper.origin);
              }
          }
      }
  }

  template class CellColumns<2>;
  template class CellColumns<3>;
} // namespace dealvem::internal
