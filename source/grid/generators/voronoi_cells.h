#ifndef dealvem_grid_generators_voronoi_cells_h
#define dealvem_grid_generators_voronoi_cells_h

#include <dealvem/grid/grid_generator.h>

#include "geometry/box_tree.h"
#include "grid/cells/cell_builder.h"

namespace dealvem::internal
{
  std::string
  ring_name(unsigned int ring);

  /// A checked domain as segments that have the inside on their left.
  class DomainBoundary
  {
  public:
    struct Segment
    {
      Point2       a, b;
      unsigned int ring, next;
    };

    explicit DomainBoundary(const PolygonalDomain<2> &domain);

    bool
    contains(const Point2 &point) const;

    std::vector<Polygon>     rings;
    std::vector<Segment>     segments;
    double                   area = 0;
    std::unique_ptr<BoxTree> tree;
  };

  /// A corner of a Voronoi cell in a domain.
  struct PieceCorner
  {
    Point2 point;
    /// The segment of the domain's boundary on which it lies, if any.
    unsigned int segment = invalid_index;
    /// Whether the face that starts here runs along that segment.
    bool starts_boundary = false;
  };

  using CellPiece = std::vector<PieceCorner>;

  /// Seeds in the buckets of a uniform grid.
  struct SeedGrid
  {
    SeedGrid(const std::vector<Point2> &points, double spacing);

    std::array<int, 2>
    bucket_of(const Point2 &point) const;

    std::vector<Point2>       seeds;
    std::vector<unsigned int> offsets;
    Point2                    origin;
    double                    width = 0;
    std::array<int, 2>        size  = {};
  };

  /**
   * Computes one Voronoi cell at a time, by cutting a box with the bisectors to nearby seeds. Each
   * vertex comes from a formula that is symmetric in its seeds, so all its cells get the same bits.
   */
  class VoronoiCell
  {
  public:
    VoronoiCell(const DomainBoundary &domain, const SeedGrid &grid)
      : domain(domain)
      , grid(grid)
    {}

    /// Try a box of half-width @p radius, and larger ones until it no longer bounds the cell.
    void
    compute(const Point2 &seed, double radius);

    /// The connected parts of the cell inside the domain.
    unsigned int
    n_pieces() const
    {
      return piece_count;
    }

    const CellPiece &
    piece(const unsigned int i) const
    {
      return pieces[i];
    }

    /// A ring of the domain that lies inside the cell as a hole, or `invalid_index`.
    unsigned int enclosed_hole = invalid_index;
    /// Seeds up to this distance had a say.
    double reach = 0;
    /// Whether the domain's boundary passes through the cell.
    bool at_boundary = false;

  private:
    /// A vertex relative to the seed, and the seed (or none, for the box) behind the side after it.
    struct Side
    {
      Point2       start;
      unsigned int neighbor;
    };

    /// The part of a segment inside the cell, and the sides through which it enters and leaves.
    struct Passage
    {
      unsigned int segment, entry, exit;
      Point2       from, to;
      bool         used;
    };

    void
    cut_box(double radius);
    void
    cut(unsigned int neighbor);
    void
    find_passages();
    bool
    trace_pieces();
    bool
    add_vertex(CellPiece &piece, unsigned int side) const;
    CellPiece &
    new_piece();

    const DomainBoundary     &domain;
    const SeedGrid           &grid;
    Point2                    center;
    double                    radius_square = 0;
    std::vector<Side>         sides, cut_sides;
    std::vector<Passage>      passages;
    std::vector<unsigned int> found;
    std::vector<CellPiece>    pieces;
    unsigned int              piece_count = 0;
  };
} // namespace dealvem::internal

#endif
