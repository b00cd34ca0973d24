#include "geometry/curved/plate_bend.h"

namespace dealvem::internal
{
  namespace
  {
    /// The faces at the bottom of a plate, the largest first. Empty for any other cell.
    std::vector<unsigned int>
    bottom_of_plate(const PolyhedronShape &shape, const Polyhedron &polyhedron)
    {
      const auto         faces = shape.faces();
      const unsigned int largest =
        std::max_element(faces.begin(),
                         faces.end(),
                         [](const auto &a, const auto &b) { return a.frame.area < b.frame.area; }) -
        faces.begin();
      std::vector<unsigned int> bottom = {largest};
      std::vector<unsigned int> ends_at(polyhedron.vertices.size());
      double                    of_ends = 0, of_sides = 0;
      for (unsigned int f = 0; f < faces.size(); ++f)
        {
          const double cosine = faces[f].outward * faces[largest].outward;
          const bool   is_end = std::abs(cosine) > 0.8;
          (is_end ? of_ends : of_sides) += faces[f].frame.area;
          if (is_end && cosine > 0 && f != largest)
            bottom.push_back(f);
          for (unsigned int k = polyhedron.face_offsets[f];
               k < polyhedron.face_offsets[f + 1] && is_end;
               ++k)
            ends_at[polyhedron.face_vertices[k]] |= cosine > 0 ? 1 : 2;
        }
      // A box is a plate from an aspect ratio of about 3 on. A sliver's top meets its bottom.
      if (of_sides > 0.67 * of_ends || std::count(ends_at.begin(), ends_at.end(), 3) > 0)
        bottom.clear();
      return bottom;
    }
  } // namespace

  std::shared_ptr<const PlateBend>
  PlateBend::of(const CurvedPolyhedron &cell,
                const PolyhedronShape  &shape,
                const Polyhedron       &polyhedron)
  {
    if (shape.elongation() < 1.2)
      return nullptr;
    const std::vector<unsigned int> bottom = bottom_of_plate(shape, polyhedron);
    // Faces that meet in a crease have no smooth surface in common.
    if (bottom.empty() || std::any_of(bottom.begin(), bottom.end(), [&](const unsigned int f) {
          return cell.faces[f].is_flat;
        }))
      return nullptr;
    const PolyhedronShape::Face &base      = shape.faces()[bottom[0]];
    const double                 thickness = 2 * shape.volume / shape.surface;
    PlateBend                    bend;
    bend.normal = base.frame.normal;
    bend.bottom = bottom[0];
    bend.center = base.center;
    for (unsigned int k = 0; k < 2; ++k)
      {
        const Vector2 gradient =
          base.frame.from_standardized(Point2::unit_vector(k)) / (2 * std::sqrt(bottom.size()));
        bend.axes[k] = gradient[0] * base.frame.axes[0] + gradient[1] * base.frame.axes[1];
      }

    const double tolerance = 1e-7 * thickness;
    for (const unsigned int n : {7, 13})
      {
        std::vector<FitSample> samples;
        double                 sag = 0;
        for (const unsigned int f : bottom)
          for (const Point2 &place : cell.faces[f].surface->inner_places(
                 cell.faces[f].surface->corners.size() > 4 ? n / 2 + 1 : n))
            {
              const Vector3 offset =
                cell.faces[f].origin + cell.faces[f].surface->at(place).point - bend.center;
              samples.push_back(
                {{offset * bend.axes[0], offset * bend.axes[1]}, offset * bend.normal});
              sag = std::max(sag, std::abs(samples.back().value));
            }
        if (sag < 1e-3 * thickness)
          return nullptr;
        bend.relative_sag              = sag / thickness;
        double misfit                  = 0;
        std::tie(bend.heights, misfit) = fit_polynomial(
          samples,
          {FitLimits::Degree::total, bottom.size() > 1 ? std::min(n - 1, 8U) : n - 1, tolerance});
        if (misfit <= 1e3 * tolerance)
          break;
      }
    Point3 mean;
    for (const Point3 &vertex : shape.vertices)
      mean += bend.straightened(vertex) / static_cast<double>(shape.vertices.size());
    bend.middle = shape.centroid + ((mean - shape.centroid) * bend.normal) * bend.normal;
    return std::make_shared<const PlateBend>(std::move(bend));
  }

  std::pair<double, Vector3>
  PlateBend::height_and_slope(const Point3 &point) const
  {
    const auto [height, slope] =
      heights.value_and_gradient({(point - center) * axes[0], (point - center) * axes[1]});
    return {height, slope[0] * axes[0] + slope[1] * axes[1]};
  }
} // namespace dealvem::internal
