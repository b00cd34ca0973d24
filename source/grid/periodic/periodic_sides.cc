#include "base/errors.h"
#include "grid/periodic/periodic_sides.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// As long as the face is large.
    Vector3
    outer_area_vector(const Loop &face)
    {
      return face.size() == 2 ? cross_product_3d(face[1] - face[0], Point3(0, 0, 1)) :
                                area_vector(face);
    }

    std::pair<Point3, Point3>
    box_around(const std::vector<Loop> &faces)
    {
      Loop points;
      for (const Loop &face : faces)
        points.insert(points.end(), face.begin(), face.end());
      return bounding_corners(points);
    }

    /// Curved sides with different faces have different boxes and centers, but often the same
    /// corners. This is the shift between two opposite corners, if it is the same for both.
    std::optional<Vector3>
    shift_of_corners(const std::array<std::vector<Loop>, 2> &faces,
                     const Vector3                          &rough_shift,
                     const double                            rounding)
    {
      // No edge is likely to be normal to this.
      Vector3 across = Point3(1, 0.618, 0.377);
      across -= across * rough_shift / rough_shift.norm_square() * rough_shift;
      std::array<std::array<Point3, 2>, 2> corners;
      for (const unsigned int k : {0, 1})
        {
          corners[k].fill(faces[k][0][0]);
          for (const Loop &face : faces[k])
            for (const Point3 &point : face)
              {
                if ((point - corners[k][0]) * across < 0)
                  corners[k][0] = point;
                if ((point - corners[k][1]) * across > 0)
                  corners[k][1] = point;
              }
        }
      const Vector3 shift = corners[1][0] - corners[0][0];
      return (corners[1][1] - corners[0][1] - shift).norm() <= rounding ? std::optional(shift) :
                                                                          std::nullopt;
    }

    struct SideMoments
    {
      explicit SideMoments(const std::vector<Loop> &faces)
      {
        const Point3 &origin = faces[0][0];
        double        area   = 0;
        const auto    add    = [&](const Loop &simplex, const double measure) {
          const auto n = static_cast<double>(simplex.size());
          Vector3    sum;
          for (const Point3 &point : simplex)
            {
              sum += point - origin;
              covariance += measure / (n * (n + 1)) * outer_product(point - origin, point - origin);
            }
          covariance += measure / (n * (n + 1)) * outer_product(sum, sum);
          center += measure / n * sum;
          area += measure;
        };
        for (const Loop &face : faces)
          {
            const Vector3 own = outer_area_vector(face);
            normal += own;
            if (face.size() == 2)
              add(face, own.norm());
            for (std::size_t k = 2; k < face.size(); ++k)
              {
                const Loop triangle = {face[0], face[k - 1], face[k]};
                add(triangle, area_vector(triangle) * own / own.norm());
              }
          }
        center /= area;
        covariance = covariance / area - outer_product(center, center);
        center += origin;
        normal /= normal.norm();
      }

      /// The direction across the normal in which the side is longest.
      Vector3
      long_axis() const
      {
        Vector3 first = cross_product_3d(
          normal, Point3(0.36, 0.48, 0.8) + 0.1 * Point3(normal[1], normal[2], normal[0]));
        first /= first.norm();
        const Vector3 second = cross_product_3d(normal, first);
        const double  angle  = std::atan2(2 * first * covariance * second,
                                        first * covariance * first - second * covariance * second) /
                             2;
        return std::cos(angle) * first + std::sin(angle) * second;
      }

      Point3       center;
      Vector3      normal;
      Tensor<2, 3> covariance;
    };

    /// A rotation turns the first side's outer normal into the second's inner one. The candidates
    /// are the shortest such turn, which for sides in one plane is the half turn between their
    /// centers, and the two that also match the long axes.
    PeriodicMap
    find_rotation(const SideMoments &first, const SideMoments &second, const unsigned int dim)
    {
      const Vector3 from = first.normal, to = -second.normal, across = cross_product_3d(from, to);
      std::vector<Tensor<2, 3>> candidates;
      if (dim == 2 || across.norm() > 1e-4)
        {
          const Vector3 axis = dim == 2 ? Point3(0, 0, 1) : across / across.norm();
          candidates.push_back(
            rotation_about({}, axis, std::atan2(across * axis, from * to)).rotation);
        }
      else if (const Vector3 axis = cross_product_3d(from, second.center - first.center);
               axis.norm() > 0)
        candidates.push_back(rotation_about({}, axis / axis.norm(), numbers::PI).rotation);
      for (const double sign : {1, -1})
        if (const Vector3 a = first.long_axis(), b = sign * second.long_axis(); dim == 3)
          candidates.push_back(outer_product(to, from) + outer_product(b, a) +
                               outer_product(cross_product_3d(to, b), cross_product_3d(from, a)));

      const double size = std::sqrt(trace(first.covariance));
      PeriodicMap  best;
      double       least_misfit = std::numeric_limits<double>::infinity();
      for (const Tensor<2, 3> &rotation : candidates)
        {
          PeriodicMap   map   = {second.center - rotation * first.center, rotation};
          const Vector3 screw = (map.shift * axis_of(map)) * axis_of(map);
          if (const double misfit =
                (rotation * first.covariance * transpose(rotation) - second.covariance).norm() /
                  (size * size) +
                screw.norm() / size;
              misfit < least_misfit - 1e-3)
            {
              map.shift -= screw.norm() < 1e-3 * size ? screw : Vector3();
              best         = map;
              least_misfit = misfit;
            }
        }
      return best;
    }
  } // namespace

  PeriodicSides::PeriodicSides(const MeshCore &mesh, const PeriodicBoundaries &pair)
    : dim(mesh.dim)
    , pair(pair)
  {
    Loop corners;
    for (const unsigned int k : {0, 1})
      {
        const types::boundary_id  id = k == 0 ? pair.first : pair.second;
        std::vector<unsigned int> sizes;
        Loop                      points;
        for (unsigned int side = 0; side < mesh.offsets[mesh.n_owned_cells]; ++side)
          if (mesh.boundary_id(side) == id)
            {
              sizes.push_back(mesh.n_vertices_of_side(side));
              for (unsigned int v = 0; v < sizes.back(); ++v)
                points.push_back(vertex_in_3d(mesh, mesh.vertex_of_side(side, v)));
            }
        points = join_all_ranks(mesh.communicator, points);
        require(!points.empty(), "No face has the periodic boundary id ", id, '.');
        auto next = points.begin();
        for (const unsigned int size : join_all_ranks(mesh.communicator, sizes))
          {
            faces[k].emplace_back(next, next + size);
            next += size;
          }
        std::sort(faces[k].begin(), faces[k].end(), [](const Loop &a, const Loop &b) {
          return std::lexicographical_compare(
            a.begin(), a.end(), b.begin(), b.end(), [](const Point3 &p, const Point3 &q) {
              return lexicographically_less(p, q);
            });
        });
        const auto [lower, upper] = bounding_corners(points);
        corners.insert(corners.end(), {lower, upper});
      }
    const auto [lower, upper] = bounding_corners(corners);
    extent                    = lower.distance(upper);
    rounding = 2e-5 * std::min(std::max({lower.norm(), upper.norm(), extent}), 10 * extent);
  }

  PeriodicMap
  PeriodicSides::find_map() const
  {
    if (pair.map)
      return *pair.map;
    // The boxes give a shift to the last bit, which sums over the faces would not.
    const auto [lower, upper]             = box_around(faces[0]);
    const auto [other_lower, other_upper] = box_around(faces[1]);
    PeriodicMap map                       = {(other_lower + other_upper) / 2 - (lower + upper) / 2};
    const bool  have_one_box              = (other_lower - lower - map.shift).norm() <= rounding;
    const std::optional<Vector3> of_corners =
      have_one_box ?
        std::nullopt :
        shift_of_corners(
          faces, pair.direction < dim ? Point3::unit_vector(pair.direction) : map.shift, rounding);
    if (pair.direction < dim)
      return {of_corners.value_or(map.shift)[pair.direction] * Point3::unit_vector(pair.direction)};

    const SideMoments first(faces[0]), second(faces[1]);
    if ((first.normal + second.normal).norm() >
        (have_one_box && (second.center - first.center - map.shift).norm() <= rounding ? 1e-3 :
                                                                                         1e-4))
      return find_rotation(first, second, dim);
    if (!have_one_box)
      map.shift = of_corners.value_or(second.center - first.center);
    for (unsigned int d = 0; d < 3; ++d)
      map.shift[d] =
        std::abs(map.shift[d]) > std::min(rounding / 2, 1e-3 * map.shift.norm()) ? map.shift[d] : 0;
    return map;
  }

  bool
  PeriodicSides::are_across(const unsigned int direction) const
  {
    const double sign = outer_area_vector(faces[0][0])[direction] > 0 ? 1 : -1;
    return std::all_of(faces[0].begin(), faces[0].end(), [&](const Loop &face) {
      const Vector3 normal = outer_area_vector(face);
      return sign * normal[direction] > 0.01 * normal.norm();
    });
  }

  void
  PeriodicSides::refuse_mismatch(const Point3 &place) const
  {
    fail("The periodic boundaries ",
         pair.first,
         " and ",
         pair.second,
         " do not match at ",
         dim == 2 ? concat(Point2(place[0], place[1])) : concat(place),
         pair.map || pair.direction >= dim ?
           ": the motion that was given or found does not take one to the other." :
           ": they are no translates of each other along that axis. Check the direction, or leave "
           "it out if they match by a rotation or a slanted shift.",
         dim == 3 ? " If their rims are curved, let the mesher make both alike." : "");
  }

  PeriodicBoundaries
  resolved(const MeshCore &mesh, PeriodicBoundaries pair)
  {
    require(pair.first != pair.second &&
              (pair.direction < mesh.dim || pair.direction == PeriodicBoundaries::any_direction),
            "Periodicity needs two different boundary ids, and the direction ",
            mesh.dim == 2 ? "0 or 1" : "0, 1 or 2",
            ", or none.");
    require(!pair.map || (is_rigid(*pair.map) &&
                          (mesh.dim == 3 || (pair.map->shift[2] == 0 &&
                                             std::abs(pair.map->rotation[2][2] - 1) < 1e-10))),
            "The map of the periodic boundaries ",
            pair.first,
            " and ",
            pair.second,
            " is no rigid motion",
            mesh.dim == 2 ? " of the plane." : ".");
    for (const auto *list : {&mesh.periodic_pairs, &mesh.names.periodic_boundaries})
      for (const PeriodicBoundaries &known : *list)
        if (!pair.map &&
            std::minmax(known.first, known.second) == std::minmax(pair.first, pair.second))
          {
            if (known.map)
              pair.map = known.first == pair.first ? *known.map : inverse_of(*known.map);
            else if (pair.direction >= mesh.dim || list != &mesh.periodic_pairs)
              pair.direction = known.direction;
            if (pair.map || list == &mesh.periodic_pairs)
              return pair;
          }
    if (!pair.map && pair.direction >= mesh.dim)
      pair.map = PeriodicSides(mesh, pair).find_map();
    return pair;
  }
} // namespace dealvem::internal
