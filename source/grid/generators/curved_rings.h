#ifndef dealvem_grid_generators_curved_rings_h
#define dealvem_grid_generators_curved_rings_h

#include "grid/generators/voronoi_cells.h"

namespace dealvem::internal
{
  /**
   * A CurvedDomain as polygons with short sides. Voronoi cells are clipped to those, and then get
   * the true curves back.
   */
  class CurvedRings
  {
  public:
    /// Each further @p level quarters the sides. @p n_cells sets their length.
    CurvedRings(const CurvedDomain<2> &domain, std::uint64_t n_cells, unsigned int level);

    /// The segments of a DomainBoundary that is made of this come in the same order.
    PolygonalDomain<2> polygons;

    /// Nothing if the polygons are too coarse for this @p piece.
    std::optional<Corners>
    make_cell(const CellPiece &piece) const;

  private:
    /// A side of the polygons, and the parameters of the curve that it stands for.
    struct Side
    {
      const BoundaryCurve<2>    *curve;
      double                     from, to;
      Point2                     a, b;
      dealii::types::boundary_id boundary_id;
      bool                       starts_curve, is_straight;
    };

    /// A point of a curve.
    struct Station
    {
      Point2 point;
      double parameter;
    };

    static void
    add_sides(const BoundaryCurve<2> &curve,
              double                  max_length,
              double                  max_turn,
              std::vector<Side>      &ring);
    static std::vector<Side>
    sides_of_ring(const std::vector<BoundaryCurve<2>> &curves,
                  unsigned int                         ring,
                  double                               max_length,
                  double                               max_turn);

    /// Where a corner on a side belongs. Both its cells get the same bits.
    Station
    station_of(const PieceCorner &corner) const;

    void
    add_edges(const Side    &side,
              const Station &first,
              const Station &last,
              unsigned int   depth,
              Corners       &corners) const;

    std::vector<Side> sides;
    double            extent = 0;
  };
} // namespace dealvem::internal

#endif
