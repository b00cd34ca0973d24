#ifndef dealvem_geometry_polygon_regions_h
#define dealvem_geometry_polygon_regions_h

#include "geometry/polygon.h"

namespace dealvem::internal
{
  using IndexLoop = std::vector<unsigned int>;
  using IndexPair = std::pair<unsigned int, unsigned int>;

  /**
   * The simple polygons into which some @p cuts divide the polygon of the first @p n_corners of the
   * @p points. Cuts meet only at their ends. A region with a hole or a pinch is divided further.
   * Empty if the cuts do not divide the polygon so.
   */
  std::vector<IndexLoop>
  regions_between_cuts(const std::vector<Point2>    &points,
                       unsigned int                  n_corners,
                       const std::vector<IndexPair> &cuts);
} // namespace dealvem::internal

#endif
