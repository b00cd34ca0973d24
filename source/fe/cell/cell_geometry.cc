#include "base/errors.h"
#include "fe/cell/cell_geometry.h"
#include "geometry/curved/curved_solid_patches.h"
#include "grid/cells/cell_measures.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  void
  CellShape<2>::reinit_shape()
  {
    polygon.clear();
    for (const Point2 &vertex : cell.vertices)
      polygon.emplace_back(vertex - cell.vertices[0]);
    if (!cell.curves.empty())
      return reinit_curved();
    measure = signed_area(polygon);
    patches.reinit(polygon);
  }

  void
  CellShape<2>::reinit_curved()
  {
    CurvedPolygon curved;
    for (unsigned int f = 0; f < cell.n_faces(); ++f)
      curved.add(cell.vertices[f], cell.curves[f]);
    curved.vertices = polygon;
    if (const std::optional<Point2> point = patches.reinit(curved))
      fail("A curved face makes cell ",
           cell.id,
           " cross itself (self-intersection) at ",
           cell.vertices[0] + *point,
           ", at degree ",
           cell.fe->degree,
           ". Refine the mesh there, curve the opposite face too, or keep the chords.");
    measure = measure_and_centroid(curved).first;
  }

  void
  CellShape<2>::add_gauss_points(const Patch &patch, const unsigned int n, Rule &rule) const
  {
    const LineRule &line = gauss_rule(n);
    rule.add(
      patch, patch.is_curved() ? gauss_rule_along(*patch.arc.curve, n, thickness()) : line, line);
  }

  double
  CellShape<2>::face_tolerance() const
  {
    const double length = perimeter(polygon);
    return 1e-12 * measure / length + 4e-16 * (cell.vertices[0].norm() + length);
  }

  double
  CellShape<2>::distance_to(const Point2 &point) const
  {
    const double tolerance = face_tolerance();
    double       distance  = std::numeric_limits<double>::infinity();
    bool         is_inside = false;
    for (unsigned int f = 0; f < cell.n_faces(); ++f)
      {
        const Point2 &a = cell.vertices[f], &b = cell.vertices[next_of(f, cell.n_faces())];
        const Curve  *curve    = cell.curve(f);
        const double  to_chord = distance_to_segment(a, b, point);
        if (curve != nullptr ? curve->locate(point, tolerance).has_value() : to_chord <= tolerance)
          return 0;
        is_inside =
          is_inside != (curve != nullptr ? crosses_ray(*curve, point) : crosses_ray(a, b, point));
        distance = std::min(
          distance, curve != nullptr ? std::max(to_chord - curve->height(), tolerance) : to_chord);
      }
    return is_inside ? 0 : distance;
  }

  void
  CellShape<3>::reinit_shape()
  {
    bend.reset();
    if (cell.is_curved())
      {
        curved.reinit(cell, solid);
        bend = PlateBend::of(curved, solid, cell);
      }
    else
      solid.reinit(cell);
    measure     = solid.volume;
    has_patches = false;
  }

  const std::vector<SolidPatch> &
  CellShape<3>::get_patches()
  {
    if (!std::exchange(has_patches, true))
      {
        if (!cell.is_curved())
          patches.reinit(solid);
        else
          {
            const CurvedSolidPatches cutter(cell, curved, solid, bend);
            curved_patches = cutter.covering({{0.1, 0.9}, {1, 1}});
            if (curved_patches.empty())
              curved_patches = cutter.signed_parts();
          }
      }
    return cell.is_curved() ? curved_patches : patches.get();
  }

  void
  CellShape<3>::add_gauss_points(const SolidPatch &patch, const unsigned int n, Rule &rule)
  {
    rule.add(patch, gauss_rule(n), gauss_rule(patch.is_affine ? n : n + 1));
  }

  double
  CellShape<3>::face_tolerance() const
  {
    return 1e-12 * measure / solid.surface + 1e-15 * (cell.vertices[0].norm() + diameter());
  }

  double
  CellShape<3>::distance_to(const Point3 &point) const
  {
    const Point3 relative(point - cell.vertices[0]);
    const double tolerance = face_tolerance();
    if (cell.is_curved())
      return curved.distance_to(relative, 2 * tolerance);
    double distance = std::numeric_limits<double>::infinity();
    for (const Point3 &vertex : solid.vertices)
      distance = std::min(distance, vertex.distance(relative));
    for (const PolyhedronShape::Face &face : solid.faces())
      if (const double height = std::abs((relative - face.center) * face.outward);
          height < distance && PolyhedronShape::touches(face, relative, 2 * (height + tolerance)))
        distance = height;
    return distance <= 2 * tolerance || solid.contains(relative) ? 0 : distance;
  }

  bool
  CellShape<3>::may_touch(const unsigned int face,
                          const Point3      &point,
                          const double       tolerance) const
  {
    const PolyhedronShape::Face &plane = solid.faces()[face];
    const Point3                 relative(point - cell.vertices[0]);
    if (const CurvedFace *surface = cell.surface(face))
      return std::abs((relative - plane.center) * plane.outward) <= 2 * (surface->sag + tolerance);
    return PolyhedronShape::touches(plane, relative, 2 * tolerance);
  }

  template <int dim>
  void
  CellGeometry<dim>::make_gauss_rule(const Patches &on_patches, const unsigned int n)
  {
    rule.points.clear();
    rule.weights.clear();
    for (const PatchOf<dim> &patch : on_patches)
      this->add_gauss_points(patch, n, rule);
  }

  template <int dim>
  void
  CellGeometry<dim>::make_gauss_rule(const unsigned int n)
  {
    // The rule's own weights show whether the usual patches will do, so they need no samples.
    if constexpr (dim == 3)
      if (this->cell.is_curved())
        {
          make_gauss_rule(
            CurvedSolidPatches(this->cell, this->curved, this->solid, this->bend).as_column(), n);
          if (rule.is_positive())
            return;
        }
    make_gauss_rule(this->get_patches(), n);
  }

  template <int dim>
  void
  CellGeometry<dim>::place_gauss_points(const Patches &on_patches, const unsigned int n)
  {
    make_gauss_rule(on_patches, n);
    make_points_absolute();
  }

  template <int dim>
  void
  CellGeometry<dim>::place_points(const Patches &on_patches, const LineRule &line)
  {
    rule.points.clear();
    rule.weights.clear();
    for (const PatchOf<dim> &patch : on_patches)
      rule.add(patch, line, line);
    make_points_absolute();
  }

  template <int dim>
  void
  CellGeometry<dim>::make_points_absolute()
  {
    absolute_points.resize(rule.points.size());
    for (unsigned int q = 0; q < rule.points.size(); ++q)
      absolute_points[q] = origin() + rule.points[q];
  }

  template class CellGeometry<2>;
  template class CellGeometry<3>;
} // namespace dealvem::internal
