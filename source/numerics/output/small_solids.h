#ifndef dealvem_numerics_output_small_solids_h
#define dealvem_numerics_output_small_solids_h

#include <boost/container/static_vector.hpp>

#include "geometry/quadrature/polyhedron_quadrature.h"
#include "io/vtu_writer.h"

namespace dealvem::internal
{
  /// The points of a triangle or a convex quadrilateral.
  using Facet = boost::container::static_vector<unsigned int, 4>;

  /// Those of a standard solid, in the order of standard_corners().
  using SolidCorners = boost::container::static_vector<unsigned int, 8>;

  /// The small cells that draw one polyhedron.
  struct SmallSolids
  {
    unsigned int
    add_point(const Point3 &point)
    {
      points.push_back(point);
      return points.size() - 1;
    }

    /// A wedge is split about its centre. VTK's own has a negative volume either before version 9.7
    /// or from then on, and the faces of a collapsed hexahedron match no triangle.
    void
    add_solid(const SolidCorners &corners);

    /// The @p base runs counter-clockwise as seen from the @p apex.
    void
    add_cone(const Facet &base, unsigned int apex);

    void
    add_line(unsigned int from, unsigned int to);

    /// Show a facet that no solid has.
    void
    add_surface(const Facet &facet);

    /**
     * Keep plane @p facets, which face outward, from showing as surface. They get a cap: flat
     * ghost cones with a hidden apex. VTK takes a face of two solids for an inner one, and leaves
     * out those with a hidden point.
     */
    void
    add_cap(const std::vector<Facet> &facets);

    /// Hand the #points to the #file.
    void
    finish();

    VTUFile             &file;
    std::vector<Point3> &points;
  };

  /// The points (i, j, k) / n of a standard solid's reference cell, whose corners are among the
  /// unit cube's.
  class SolidLattice
  {
  public:
    using Place = std::array<int, 3>;

    void
    reinit(const std::vector<Point3> &corners, unsigned int n_parts);

    /// In units of the whole solid.
    Place
    place_of_corner(unsigned int corner) const;

    unsigned int &
    point_at(const Place &place)
    {
      return numbers[(place[2] * (n + 1) + place[1]) * (n + 1) + place[0]];
    }

    /// Give a point from @p add_point to each place that has none yet, and return the small solids.
    std::vector<SolidCorners>
    fill(const std::function<unsigned int(const Point3 &)> &add_point);

  private:
    bool
    contains(const Place &place) const;

    std::size_t               n_corners = 0;
    int                       n         = 0;
    SolidPatch                patch;
    std::vector<unsigned int> numbers;
  };
} // namespace dealvem::internal

#endif
