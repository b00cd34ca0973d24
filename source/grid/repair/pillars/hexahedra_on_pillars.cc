#include "base/disjoint_sets.h"
#include "grid/repair/common/listed_cells.h"
#include "grid/repair/pillars/hexahedra_on_pillars.h"

namespace dealvem::internal
{
  namespace
  {
    using HexCorners = HexahedraOnPillars::Corners;

    /// The vertices of the base, the top and the sides of a hexahedron, by hashes that ascend.
    std::array<std::uint64_t, 6>
    hashes_of_sides(const HexCorners &c)
    {
      std::array<std::uint64_t, 6> hashes = {
        {vertex_set_hash({c.data(), 4}), vertex_set_hash({c.data() + 4, 4})}};
      for (unsigned int k = 0; k < 4; ++k)
        {
          const std::array side = {c[k], c[next_of(k, 4)], c[4 + next_of(k, 4)], c[4 + k]};
          hashes[2 + k]         = vertex_set_hash({side.data(), 4});
        }
      std::sort(hashes.begin(), hashes.end());
      return hashes;
    }

    /// If corners repeat, only the order in which the readers list the faces tells them apart.
    std::optional<HexCorners>
    listed_corners(const PolygonalMeshData<3> &data, const unsigned int cell)
    {
      const Indices v = listed_vertices(data, cell);
      if (data.cell_offsets[cell + 1] - data.cell_offsets[cell] != 6 || v.size() != 24)
        return std::nullopt;
      std::array<std::uint64_t, 6> hashes = {};
      for (unsigned int f = 0; f < 6; ++f)
        hashes[f] = vertex_set_hash({v.begin() + std::size_t(4) * f, 4});
      std::sort(hashes.begin(), hashes.end());

      HexCorners corners = {{v[3], v[2], v[1], v[0], v[4], v[5], v[6], v[7]}};
      if (hashes_of_sides(corners) == hashes)
        return corners;
      for (unsigned int place = 4; place < 24; ++place)
        for (const unsigned int step : {1, 3})
          if (const unsigned int next = v[place / 4 * 4 + (place + step) % 4],
              k = std::find(corners.begin(), corners.begin() + 4, v[place]) - corners.begin();
              k < 4 && std::count(corners.begin(), corners.begin() + 4, next) == 0)
            corners[4 + k] = next;
      return hashes_of_sides(corners) == hashes ? std::optional(corners) : std::nullopt;
    }

    /// The same cell with the next of its three directions from the base to the top.
    HexCorners
    turned(const HexCorners &c)
    {
      return {{c[0], c[3], c[7], c[4], c[1], c[2], c[6], c[5]}};
    }

    /// The mean of the unit vectors from the base to the top.
    Vector3
    direction_of(const HexCorners &c, const std::vector<Point3> &x)
    {
      Vector3 sum;
      for (unsigned int k = 0; k < 4; ++k)
        sum += x[c[4 + k]] - x[c[k]];
      return sum.norm() > 0 ? sum / sum.norm() : sum;
    }

    class PillarSearch
    {
    public:
      /// The pillars are to run as those of the first of the @p cells do.
      PillarSearch(CellsInRepair<3> &solids, std::vector<HexCorners> cells)
        : solids(solids)
        , x(solids.lists.vertices)
        , sets(x.size())
      {
        result.cells = std::move(cells);
      }

      bool
      finds_faults()
      {
        align_cells();
        for (const HexCorners &c : result.cells)
          for (unsigned int k = 0; k < 4; ++k)
            sets.join(c[k], c[4 + k]);
        if (!list_pillars())
          return false;
        join_pieces_of_pillars();
        while (join_pillars_of_columns())
          {}
        return list_pillars() && has_warped_fault();
      }

      HexahedraOnPillars result;

    private:
      double
      depth(const unsigned int vertex) const
      {
        return x[vertex] * result.axis;
      }

      void
      align_cells()
      {
        Vector3 sum;
        for (const HexCorners &c : result.cells)
          sum += (direction_of(c, x) * sum < 0 ? -1. : 1.) * direction_of(c, x);
        // With true depths, an edge that bends at a fault gives way sideways, within its layer.
        result.axis =
          std::abs(sum[2]) >= 0.4 * sum.norm() ? Point3(0, 0, 1) : Point3(sum / sum.norm());
        for (HexCorners &c : result.cells)
          {
            if (direction_of(c, x) * result.axis < 0)
              std::rotate(c.begin(), c.begin() + 4, c.end());
            if (cross_product_3d(x[c[2]] - x[c[0]], x[c[3]] - x[c[1]]) * result.axis < 0)
              c = {{c[0], c[3], c[2], c[1], c[4], c[7], c[6], c[5]}};
          }
      }

      /// False unless the vertices of each set lie on a line.
      bool
      list_pillars()
      {
        result.pillars.clear();
        result.pillar_of.assign(x.size(), invalid_index);
        std::vector<unsigned int> numbers(x.size(), invalid_index);
        for (const HexCorners &c : result.cells)
          for (const unsigned int v : c)
            if (result.pillar_of[v] == invalid_index)
              {
                unsigned int &number = numbers[sets.find(v)];
                if (number == invalid_index)
                  {
                    number = result.pillars.size();
                    result.pillars.emplace_back();
                  }
                result.pillars[result.pillar_of[v] = number].push_back(v);
              }
        reaches.assign(result.pillars.size(), Reach<3>());
        for (unsigned int p = 0; p < reaches.size(); ++p)
          {
            IndexLoop &pillar = result.pillars[p];
            std::sort(
              pillar.begin(), pillar.end(), [&](const unsigned int v, const unsigned int w) {
                return std::pair(depth(v), v) < std::pair(depth(w), w);
              });
            for (const unsigned int v : pillar)
              reaches[p] = max(reaches[p], solids.reach(v));
            for (const unsigned int v : pillar)
              if (!(2 * reaches[p]).covers(x[pillar[0]], x[pillar.back()], x[v]))
                return false;
          }
        return true;
      }

      /// Whether two pieces of pillars lie on one line, of about this @p direction.
      bool
      are_in_line(const unsigned int p, const unsigned int q, const Vector3 &direction) const
      {
        const std::array ends  = {result.pillars[p][0],
                                  result.pillars[p].back(),
                                  result.pillars[q][0],
                                  result.pillars[q].back()};
        const Point3    &first = x[depth(ends[0]) < depth(ends[2]) ? ends[0] : ends[2]],
                     &last     = x[depth(ends[1]) > depth(ends[3]) ? ends[1] : ends[3]];
        // Short pieces lie on any line.
        return (last - first) * direction > 0.9 * last.distance(first) * direction.norm() &&
               std::all_of(ends.begin(), ends.end(), [&](const unsigned int v) {
                 return max(reaches[p], reaches[q]).covers(first, last, x[v]);
               });
      }

      /// The two sides of a fault have their own vertices. They need not overlap on each pillar, so
      /// all those of nearby cells are tried.
      void
      join_pieces_of_pillars()
      {
        std::vector<BoxTreeOf<3>::Box> boxes;
        for (const IndexLoop &pillar : result.pillars)
          boxes.emplace_back(x[pillar[0]], x[pillar[0]]);
        for (const HexCorners &c : result.cells)
          for (unsigned int k = 0; k < 4; ++k)
            for (const unsigned int v : c)
              for (unsigned int d = 0; d < 3; ++d)
                {
                  auto &[low, high] = boxes[result.pillar_of[c[k]]];
                  low[d]            = std::min(low[d], x[v][d]);
                  high[d]           = std::max(high[d], x[v][d]);
                }
        std::vector<Vector3> directions(boxes.size());
        for (const HexCorners &c : result.cells)
          for (unsigned int k = 0; k < 4; ++k)
            directions[result.pillar_of[c[k]]] += direction_of(c, x);
        for (unsigned int p = 0; p < boxes.size(); ++p)
          if (const Vector3 own = x[result.pillars[p].back()] - x[result.pillars[p][0]];
              own.norm() > 10 * reaches[p].largest())
            directions[p] = own;
        const BoxTreeOf<3>        tree(boxes);
        std::vector<unsigned int> found;
        for (unsigned int p = 0; p < boxes.size(); ++p)
          {
            tree.query(boxes[p], found);
            for (const unsigned int q : found)
              if (q > p && are_in_line(p, q, directions[p]) && are_in_line(p, q, directions[q]))
                sets.join(result.pillars[p][0], result.pillars[q][0]);
          }
      }

      /// Cells on the same side of two pillars are in one column, also across a gap. Returns
      /// whether that joins any.
      bool
      join_pillars_of_columns()
      {
        std::map<IndexPair, IndexPair> opposite;
        bool                           has_joined = false;
        for (const HexCorners &c : result.cells)
          for (unsigned int k = 0; k < 4; ++k)
            {
              const auto at = [&](const unsigned int step) { return sets.find(c[(k + step) % 4]); };
              if (std::set{at(0), at(1), at(2), at(3)}.size() < 4)
                break;
              const IndexPair others =
                opposite.try_emplace({at(0), at(1)}, at(2), at(3)).first->second;
              has_joined =
                has_joined || IndexPair(sets.find(others.first), sets.find(others.second)) !=
                                IndexPair(at(2), at(3));
              sets.join(others.first, at(2));
              sets.join(others.second, at(3));
            }
        return has_joined;
      }

      bool
      is_warped(const unsigned int cell) const
      {
        PlacedFace face;
        for (unsigned int f = solids.lists.cell_offsets[cell];
             f < solids.lists.cell_offsets[cell + 1];
             ++f)
          {
            solids.lists.get_loop(f, face.loop);
            face.reinit();
            if (face.warp > solids.reach(solids.lists.face(f)[0]).along(face.frame.normal) / 8)
              return true;
          }
        return false;
      }

      /// Whether sides without a partner overlap between two pillars, and a cell there is warped.
      bool
      has_warped_fault() const
      {
        struct OpenSides
        {
          double first = std::numeric_limits<double>::max(),
                 last  = std::numeric_limits<double>::lowest();
          IndexLoop cells;
        };

        std::map<IndexPair, OpenSides> panels;
        for (const CellFace &face : solids.unmatched_faces())
          {
            std::set<unsigned int> pillars;
            for (const unsigned int v : solids.lists.face(face.face))
              pillars.insert(result.pillar_of[v]);
            const HexCorners &c = result.cells[face.cell];
            for (unsigned int k = 0; k < 4 && pillars.size() == 2; ++k)
              if (const IndexPair ends(result.pillar_of[c[k]], result.pillar_of[c[next_of(k, 4)]]);
                  std::set{ends.first, ends.second} == pillars)
                {
                  OpenSides &sides = panels[ends];
                  sides.cells.push_back(face.cell);
                  for (const unsigned int v : solids.lists.face(face.face))
                    {
                      sides.first = std::min(sides.first, depth(v));
                      sides.last  = std::max(sides.last, depth(v));
                    }
                }
          }
        return std::any_of(panels.begin(), panels.end(), [&](const auto &entry) {
          const OpenSides &own   = entry.second;
          const auto       other = panels.find({entry.first.second, entry.first.first});
          return other != panels.end() && own.first < other->second.last &&
                 other->second.first < own.last &&
                 std::any_of(own.cells.begin(), own.cells.end(), [this](const unsigned int cell) {
                   return is_warped(cell);
                 });
        });
      }

      CellsInRepair<3>          &solids;
      const std::vector<Point3> &x;
      /// The vertices that are known to share a pillar.
      DisjointSets sets;
      /// For each pillar, the largest of its vertices.
      std::vector<Reach<3>> reaches;
    };
  } // namespace

  std::optional<HexahedraOnPillars>
  find_faulted_hexahedra(CellsInRepair<3> &solids)
  {
    std::vector<HexCorners> cells;
    for (unsigned int cell = 0; cell < solids.lists.n_cells(); ++cell)
      {
        const std::optional<HexCorners> corners = listed_corners(solids.data, cell);
        if (!corners)
          return std::nullopt;
        cells.push_back(*corners);
        for (unsigned int &v : cells.back())
          v = solids.welded[v];
      }

    // An exporter lists all cells alike. The steepest of their three directions is tried first.
    std::array<std::pair<double, unsigned int>, 3> turns = {{{0, 0}, {0, 1}, {0, 2}}};
    for (HexCorners c : cells)
      for (auto &turn : turns)
        {
          turn.first -= std::abs(direction_of(c, solids.lists.vertices)[2]);
          c = turned(c);
        }
    std::sort(turns.begin(), turns.end());
    for (const auto &turn : turns)
      {
        std::vector<HexCorners> turned_cells = cells;
        for (HexCorners &c : turned_cells)
          for (unsigned int k = 0; k < turn.second; ++k)
            c = turned(c);
        if (PillarSearch search(solids, std::move(turned_cells)); search.finds_faults())
          return std::move(search.result);
      }
    return std::nullopt;
  }
} // namespace dealvem::internal
