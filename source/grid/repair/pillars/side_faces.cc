// Between two pillars, a point has the coordinates s, from 0 on the first to 1 on the second, and
// its depth. The edges of both columns are straight lines in these, and their order on the pillars
// alone tells which of them cross. So no rounding can make the faces inconsistent.

#include "base/disjoint_sets.h"
#include "base/errors.h"
#include "grid/repair/pillars/column_faces.h"

namespace dealvem::internal
{
  namespace
  {
    /// An edge of a horizon by its vertices on the first and the second pillar.
    using PanelLine = std::array<std::int64_t, 2>;

    /// What one column shows to the other. Strip k lies between the lines k and k + 1.
    struct PanelSide
    {
      /// From the top down, with one above all vertices first and one below all last.
      std::vector<PanelLine>    lines = {{{-1, -1}}};
      std::vector<unsigned int> cells;
      unsigned char             side = 0;
    };

    /// A column, and its corner at which an edge starts.
    using ColumnEdge = std::pair<const PillarColumn *, unsigned int>;

    PanelSide
    panel_side(const ColumnEdge &edge)
    {
      PanelSide result;
      if (const auto &[column, corner] = edge; column != nullptr)
        {
          result.side = PillarColumn::sides[corner];
          for (std::size_t h = 0; h < column->horizons.size(); ++h)
            if (const auto [first, second] =
                  std::minmax(column->horizons[h][corner], column->horizons[h][(corner + 1) % 4]);
                result.lines.back() != PanelLine{{first, second}})
              {
                result.lines.push_back({{first, second}});
                result.cells.push_back(column->cells[h]);
              }
        }
      result.lines.push_back({{invalid_index, invalid_index}});
      result.cells.push_back(invalid_index);
      return result;
    }

    bool
    is_partly_above(const PanelLine &a, const PanelLine &b)
    {
      return a[0] < b[0] || a[1] < b[1];
    }

    /// The surface between two pillars, with the columns on its two sides.
    class Panel
    {
    public:
      Panel(const std::array<ColumnEdge, 2> &edges, PillarColumns &stacks, ColumnFaces &faces)
        : a(panel_side(edges[0]))
        , b(panel_side(edges[1]))
        , stacks(stacks)
        , faces(faces)
      {}

      /// Throws rather than have more than @p max_faces in all.
      void
      add_faces(const std::size_t max_faces)
      {
        // The pairs of strips that overlap.
        std::vector<std::pair<unsigned int, unsigned int>> pieces;
        for (unsigned int i = 0, first = 0; i < a.cells.size(); ++i)
          {
            while (!is_partly_above(a.lines[i], b.lines[first + 1]))
              ++first;
            for (unsigned int j = first;
                 j < b.cells.size() && is_partly_above(b.lines[j], a.lines[i + 1]);
                 ++j)
              pieces.emplace_back(i, j);
            require(faces.faces.size() + pieces.size() <= max_faces,
                    "the layers cross so often at faults that the faces pass the limit of one "
                    "million plus 100 for each cell.");
          }
        add_crossings(pieces);
        for (const auto &[i, j] : pieces)
          if (a.cells[i] != invalid_index || b.cells[j] != invalid_index)
            add_piece(i, j);
      }

    private:
      /// On twisted pillars the two edges pass each other at a distance, and both bend to meet.
      Point3
      crossing_point(const PanelLine &first, const PanelLine &second) const
      {
        const std::vector<Point3> &x = stacks.vertices;
        const Vector3 start = x[second[0]] - x[first[0]], end = x[second[1]] - x[first[1]];
        const double  s = start * stacks.axis / ((start - end) * stacks.axis);
        return x[first[0]] + (s * (x[first[1]] - x[first[0]]) + ((1 - s) * start + s * end) / 2);
      }

      void
      add_crossings(const std::vector<std::pair<unsigned int, unsigned int>> &pieces)
      {
        std::vector<Point3>                            points;
        std::map<PanelLine, std::vector<unsigned int>> on_lines;
        for (const auto &[i, j] : pieces)
          if (is_partly_above(a.lines[i], b.lines[j]) && is_partly_above(b.lines[j], a.lines[i]))
            {
              crossing_vertices[{i, j}] = points.size();
              on_lines[a.lines[i]].push_back(points.size());
              on_lines[b.lines[j]].push_back(points.size());
              points.push_back(crossing_point(a.lines[i], b.lines[j]));
              crossing_lines.push_back({{a.lines[i], b.lines[j]}});
            }

        // Near the tip of a wedge, crossings may be closer than the coordinates can tell.
        DisjointSets sets(points.size());
        for (const auto &[line, list] : on_lines)
          for (std::size_t k = 1; k < list.size(); ++k)
            if (points[list[k]].distance(points[list[k - 1]]) < 0.1 * stacks.tolerance)
              sets.join(list[k], list[k - 1]);
        std::vector<unsigned int> vertices(points.size());
        for (unsigned int k = 0; k < points.size(); ++k)
          if (sets.find(k) == k)
            {
              vertices[k] = stacks.vertices.size();
              stacks.vertices.push_back(points[k]);
            }
        for (auto &entry : crossing_vertices)
          entry.second = vertices[sets.find(entry.second)];

        // The lists run from the top down, which is backwards on a line that starts below the
        // others.
        for (auto &[line, list] : on_lines)
          {
            if (const auto &[first, second] = crossing_lines[list[0]];
                line[0] == std::max(first[0], second[0]))
              std::reverse(list.begin(), list.end());
            for (unsigned int &k : list)
              k = vertices[sets.find(k)];
            faces.crossings[{line[0], line[1]}] = std::move(list);
          }
      }

      /// The part that the strips @p i and @p j have in common is convex. Its loop runs up the
      /// first pillar and down the second, or through a tip where it does not reach one.
      void
      add_piece(const unsigned int i, const unsigned int j)
      {
        loop.clear();
        const auto add_crossing = [&](const unsigned int line_a, const unsigned int line_b) {
          if (const auto found = crossing_vertices.find({line_a, line_b});
              found != crossing_vertices.end())
            loop.push_back(found->second);
        };
        for (const unsigned int end : {0, 1})
          {
            const std::int64_t top    = std::max(a.lines[i][end], b.lines[j][end]),
                               bottom = std::min(a.lines[i + 1][end], b.lines[j + 1][end]);
            for (std::int64_t k = 0; k <= bottom - top; ++k)
              loop.push_back(end == 0 ? bottom - k : top + k);
            if (a.lines[i][end] > b.lines[j + 1][end])
              add_crossing(i, j + 1);
            if (b.lines[j][end] > a.lines[i + 1][end])
              add_crossing(i + 1, j);
            add_crossing(i + end, j + end);
          }
        if (!stacks.is_right_handed)
          std::reverse(loop.begin(), loop.end());
        faces.add({{{a.cells[i], b.cells[j]}}, {{a.side, b.side}}, false}, loop);
      }

      const PanelSide a, b;
      PillarColumns  &stacks;
      ColumnFaces    &faces;
      /// By the indices of the two lines.
      std::map<std::pair<unsigned int, unsigned int>, unsigned int> crossing_vertices;
      std::vector<std::array<PanelLine, 2>>                         crossing_lines;
      std::vector<unsigned int>                                     loop;
    };
  } // namespace

  void
  add_side_faces(PillarColumns                                  &stacks,
                 const std::function<std::string(unsigned int)> &cell_name,
                 ColumnFaces                                    &faces)
  {
    // First comes the column whose horizons run from the first pillar to the second.
    std::map<std::pair<unsigned int, unsigned int>, std::array<ColumnEdge, 2>> panels;
    for (const PillarColumn &column : stacks.columns)
      for (unsigned int corner = 0; corner < 4; ++corner)
        if (const unsigned int from = column.pillars[corner], to = column.pillars[(corner + 1) % 4];
            from != to)
          {
            ColumnEdge &edge = panels[std::minmax(from, to)][from < to ? 0 : 1];
            if (edge.first != nullptr)
              fail("the columns of ",
                   cell_name(edge.first->cells[1]),
                   " and of ",
                   cell_name(column.cells[1]),
                   " overlap: they lie on the same side of two pillars.");
            edge = {&column, corner};
          }
    std::size_t max_faces = 1'000'000;
    for (const PillarColumn &column : stacks.columns)
      max_faces += 100 * column.cells.size();
    for (const auto &entry : panels)
      Panel(entry.second, stacks, faces).add_faces(max_faces);
  }
} // namespace dealvem::internal
