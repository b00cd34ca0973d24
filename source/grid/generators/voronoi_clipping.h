#ifndef dealvem_grid_generators_voronoi_clipping_h
#define dealvem_grid_generators_voronoi_clipping_h

#include <memory>

#include "grid/cells/cell_builder.h"

namespace dealvem::internal
{
  /// Seeds in the unit cube, in the buckets of a uniform grid.
  struct SolidSeedGrid
  {
    SolidSeedGrid(const std::vector<Point3> &points, double spacing);

    std::array<int, 3>
    bucket_of(const Point3 &point) const;

    std::vector<Point3>       seeds;
    std::vector<unsigned int> offsets;
    double                    width;
    /// The first bucket that the seeds need in each direction, and the number.
    std::array<int, 3> first = {}, size = {};
  };

  /**
   * Computes one Voronoi cell in the unit cube at a time, with voro++. The cuts come in an order
   * that depends on the seeds alone, so a cell has the same bits on any number of ranks.
   */
  class VoronoiSolid
  {
  public:
    explicit VoronoiSolid(const SolidSeedGrid &grid);
    VoronoiSolid(const VoronoiSolid &other);
    ~VoronoiSolid();

    /// Returns the distance up to which seeds had a say.
    double
    compute(const Point3 &seed);

    Point3
    centroid() const;

    /// Each vertex comes from a formula that is symmetric in its seeds and walls, so all its cells
    /// get the same bits. False if more than four of those meet.
    bool
    get_record(CellRecord<3> &record);

  private:
    void
    gather_shell(int shell);
    Point3
    vertex_between(const std::array<int, 3> &neighbors) const;

    struct Clipped;
    const SolidSeedGrid     &grid;
    std::unique_ptr<Clipped> cell;
    Point3                   center;
    /// The square of each seed's distance, and its index.
    std::vector<std::pair<double, int>> candidates;
  };
} // namespace dealvem::internal

#endif
