#include "base/errors.h"
#include "grid/repair/common/listed_cells.h"
#include "grid/repair/pillars/column_faces.h"
#include "grid/repair/pillars/hexahedra_on_pillars.h"
#include "grid/repair/pillars/pillar_faults.h"

namespace dealvem::internal
{
  namespace
  {
    /// The columns of hexahedra, whose vertices have numbers of their own.
    struct HexahedralColumns
    {
      PillarColumns stacks;
      /// For each vertex of the #stacks the one of the cells, and the reverse.
      std::vector<unsigned int> originals, numbers;
      /// The vertices of the cells that have one number.
      std::vector<IndexPair> twins;
      /// The marks of the six sides of each cell, in the order of ColumnFaces::Face::sides.
      std::vector<std::array<unsigned int, 6>> marks;
      /// How far a corner has had to move out of the cell above it, and its cell.
      std::pair<double, unsigned int> largest_overlap;
    };

    /// The vertices move onto their pillars, so that rounding cannot fold a thin face.
    void
    number_vertices(const CellsInRepair<3>   &solids,
                    const HexahedraOnPillars &hexahedra,
                    HexahedralColumns        &columns)
    {
      const std::vector<Point3> &x      = solids.lists.vertices;
      PillarColumns             &stacks = columns.stacks;
      stacks.axis                       = hexahedra.axis;
      stacks.tolerance                  = std::numeric_limits<double>::max();
      columns.numbers.resize(x.size());
      for (const IndexLoop &pillar : hexahedra.pillars)
        {
          const Vector3 line = x[pillar.back()] - x[pillar[0]],
                        direction =
                          line * stacks.axis > 0 ? line / (line * stacks.axis) : stacks.axis;
          stacks.directions.push_back(direction);
          double least = 0;
          for (const unsigned int v : pillar)
            {
              const unsigned int last = v == pillar[0] ? v : columns.originals.back();
              const double reach      = min(solids.reach(v), solids.reach(last)).along(stacks.axis);
              least                   = std::max(least, reach);
              if (v != last && (x[v] - x[last]) * stacks.axis <= reach)
                columns.twins.emplace_back(last, v);
              else
                {
                  columns.originals.push_back(v);
                  stacks.vertices.push_back(x[pillar[0]] +
                                            ((x[v] - x[pillar[0]]) * stacks.axis) * direction);
                }
              columns.numbers[v] = columns.originals.size() - 1;
            }
          stacks.tolerance = std::min(stacks.tolerance, least);
        }
    }

    using Horizon = PillarColumn::Horizon;

    std::array<unsigned int, 6>
    marks_of_sides(const FaceLists<3>                &lists,
                   const unsigned int                 cell,
                   const HexahedraOnPillars::Corners &c)
    {
      std::array<unsigned int, 6> marks = {};
      const auto                  mark  = [&](const unsigned int side, const Horizon &vertices) {
        for (unsigned int f = lists.cell_offsets[cell]; f < lists.cell_offsets[cell + 1]; ++f)
          if (lists.face_ids[f] != 0 &&
              vertex_set_hash({vertices.data(), 4}) == vertex_set_hash(lists.face(f)))
            marks[side] = lists.face_ids[f];
      };
      mark(4, {{c[0], c[1], c[2], c[3]}});
      mark(5, {{c[4], c[5], c[6], c[7]}});
      for (unsigned int k = 0; k < 4; ++k)
        mark(PillarColumn::sides[k], {{c[k], c[next_of(k, 4)], c[4 + next_of(k, 4)], c[4 + k]}});
      return marks;
    }

    /// Put a @p cell at the bottom of a @p column. Where it overlaps the last, that keeps its
    /// place. False if it loses a tenth of its height, or its corners on a double pillar differ.
    bool
    append_to_column(const unsigned int     cell,
                     std::array<Horizon, 2> ends,
                     PillarColumn          &column,
                     HexahedralColumns     &columns)
    {
      const std::vector<Point3> &x = columns.stacks.vertices;
      auto &[top, bottom]          = ends;
      double     height = 0, shift = 0;
      const auto lower_to = [&](unsigned int &vertex, const unsigned int limit) {
        if (vertex >= limit)
          return;
        shift += x[vertex].distance(x[limit]);
        columns.largest_overlap =
          std::max(columns.largest_overlap, {x[vertex].distance(x[limit]), cell});
        vertex = limit;
      };
      for (unsigned int k = 0; k < 4; ++k)
        {
          lower_to(top[k], column.horizons.empty() ? 0 : column.horizons.back()[k]);
          lower_to(bottom[k], top[k]);
          height += x[top[k]].distance(x[bottom[k]]);
        }
      for (unsigned int k = 0; k < 4; ++k)
        if (const unsigned int next = next_of(k, 4);
            column.pillars[k] == column.pillars[next] &&
            (top[k] != top[next] || bottom[k] != bottom[next]))
          return false;
      if (column.horizons.empty() || column.horizons.back() != top)
        {
          column.cells.push_back(invalid_index);
          column.horizons.push_back(top);
        }
      column.cells.push_back(cell);
      column.horizons.push_back(bottom);
      return shift < 0.1 * height;
    }

    /// False if the cells do not form columns.
    bool
    stack_hexahedra(const FaceLists<3>       &lists,
                    const HexahedraOnPillars &hexahedra,
                    HexahedralColumns        &columns)
    {
      // The sum of the numbers of its corners orders the cells of a column.
      std::map<Horizon, std::set<std::tuple<std::size_t, std::array<Horizon, 2>, unsigned int>>>
        by_pillars;
      for (unsigned int cell = 0; cell < hexahedra.cells.size(); ++cell)
        {
          std::array<std::pair<Horizon, HexahedraOnPillars::Corners>, 4> starts = {};
          for (unsigned int first = 0; first < 4; ++first)
            for (unsigned int k = 0; k < 8; ++k)
              {
                auto &[pillars, corners] = starts[first];
                corners[k]               = hexahedra.cells[cell][k / 4 * 4 + (first + k) % 4];
                pillars[k % 4]           = hexahedra.pillar_of[corners[k]];
              }
          const auto &[pillars, corners] = *std::min_element(starts.begin(), starts.end());
          std::array<Horizon, 2> ends    = {};
          std::size_t            sum     = 0;
          for (unsigned int k = 0; k < 8; ++k)
            sum += ends[k / 4][k % 4] = columns.numbers[corners[k]];
          by_pillars[pillars].emplace(sum, ends, cell);
          columns.marks.push_back(marks_of_sides(lists, cell, corners));
        }

      std::set<IndexPair> sides;
      for (const auto &[pillars, cells] : by_pillars)
        {
          PillarColumn &column = columns.stacks.columns.emplace_back();
          column.pillars       = pillars;
          for (unsigned int k = 0; k < 4; ++k)
            if (pillars[k] != pillars[next_of(k, 4)] &&
                !sides.emplace(pillars[k], pillars[next_of(k, 4)]).second)
              return false;
          for (const auto &[sum, ends, cell] : cells)
            if (!append_to_column(cell, ends, column, columns))
              return false;
          column.cells.push_back(invalid_index);
        }
      return true;
    }

    /// Whether a pillar stands in or on a column that does not have it, as at hanging faces, or
    /// where two bodies were meshed separately.
    bool
    has_foreign_pillar(const HexahedraOnPillars &hexahedra, const HexahedralColumns &columns)
    {
      const PillarColumns &stacks  = columns.stacks;
      const auto           ends_of = [&](const unsigned int p) {
        return std::pair(stacks.vertices[columns.numbers[hexahedra.pillars[p][0]]],
                         stacks.vertices[columns.numbers[hexahedra.pillars[p].back()]]);
      };
      const auto at_depth = [&](const unsigned int p, const double depth) {
        return ends_of(p).first + (depth - ends_of(p).first * stacks.axis) * stacks.directions[p];
      };
      std::vector<BoxTreeOf<3>::Box> boxes;
      boxes.reserve(hexahedra.pillars.size());
      for (unsigned int p = 0; p < hexahedra.pillars.size(); ++p)
        boxes.push_back(BoxTreeOf<3>::around(ends_of(p).first, ends_of(p).second));
      const BoxTreeOf<3>        tree(boxes);
      std::vector<unsigned int> found;
      for (const PillarColumn &column : stacks.columns)
        {
          Loop hull;
          for (const PillarColumn::Horizon &horizon : {column.horizons[0], column.horizons.back()})
            for (const unsigned int v : horizon)
              hull.push_back(stacks.vertices[v]);
          const double margin =
            1e-3 * std::min(hull[0].distance(hull[2]), hull[1].distance(hull[3]));
          const auto [first, last] =
            std::minmax_element(hull.begin(), hull.end(), [&](const Point3 &a, const Point3 &b) {
              return (b - a) * stacks.axis > 0;
            });
          const auto [lower, upper] = bounding_corners(hull);
          tree.query(BoxTreeOf<3>::around(lower, upper, margin), found);
          for (const unsigned int p : found)
            {
              const double from  = std::max(*first * stacks.axis, ends_of(p).first * stacks.axis),
                           to    = std::min(*last * stacks.axis, ends_of(p).second * stacks.axis),
                           depth = (from + to) / 2;
              bool is_inside     = from <= to + margin &&
                               std::count(column.pillars.begin(), column.pillars.end(), p) == 0;
              for (unsigned int k = 0; k < 4 && is_inside; ++k)
                {
                  const Point3  start = at_depth(column.pillars[k], depth);
                  const Vector3 edge  = at_depth(column.pillars[next_of(k, 4)], depth) - start;
                  is_inside = cross_product_3d(edge, at_depth(p, depth) - start) * stacks.axis >=
                              -margin * edge.norm();
                }
              if (is_inside)
                return true;
            }
        }
      return false;
    }

  } // namespace

  bool
  join_faults_on_pillars(CellsInRepair<3> &solids)
  {
    const std::optional<HexahedraOnPillars> hexahedra = find_faulted_hexahedra(solids);
    if (!hexahedra)
      return false;
    HexahedralColumns columns;
    number_vertices(solids, *hexahedra, columns);
    if (!stack_hexahedra(solids.lists, *hexahedra, columns) ||
        has_foreign_pillar(*hexahedra, columns))
      return false;

    if (const auto [overlap, cell] = columns.largest_overlap; overlap > 0)
      solids.repairs.warnings.push_back(
        concat("Corners were moved along their pillars where cells overlapped, by up to ",
               rounded(overlap),
               " in ",
               solids.source.cell_name(cell),
               '.'));
    solids.weld(columns.twins);
    for (unsigned int &v : columns.originals)
      v = solids.welded[v];
    ColumnFaces faces;
    add_side_faces(
      columns.stacks,
      [&](const unsigned int cell) { return solids.source.cell_name(cell); },
      faces);
    const std::size_t n_side_faces = faces.faces.size(),
                      n_on_sides   = columns.stacks.vertices.size();
    add_horizon_faces(columns.stacks, faces);
    solids.repairs.split_faces += columns.stacks.vertices.size() - n_on_sides;
    PlacedFace horizon;
    for (const PillarColumn &column : columns.stacks.columns)
      for (const Horizon &corners : column.horizons)
        {
          horizon.loop.clear();
          for (const unsigned int v : corners)
            horizon.loop.push_back(columns.stacks.vertices[v]);
          horizon.reinit();
          solids.repairs.largest_warp =
            std::max(solids.repairs.largest_warp, horizon.warp / diameter(horizon.loop));
        }

    std::vector<Point3> &points = solids.lists.vertices;
    for (std::size_t v = 0; v < columns.stacks.vertices.size(); ++v)
      {
        if (v == columns.originals.size())
          {
            columns.originals.push_back(points.size());
            points.emplace_back();
          }
        points[columns.originals[v]] = columns.stacks.vertices[v];
      }

    const auto [starts, sides] = faces.sides_by_cell(solids.lists.n_cells());
    FaceLists<3> fresh;
    IndexLoop    loop;
    for (unsigned int cell = 0; cell < solids.lists.n_cells(); ++cell)
      {
        std::array<unsigned int, 6> n_parts = {};
        for (std::size_t place = starts[cell]; place < starts[cell + 1]; ++place)
          {
            const std::size_t f = sides[place] / 2, own = sides[place] % 2;
            loop.clear();
            for (std::size_t k = faces.offsets[f]; k < faces.offsets[f + 1]; ++k)
              loop.push_back(columns.originals[faces.vertices[k]]);
            if (own == 1)
              std::reverse(loop.begin(), loop.end());
            const unsigned int side = faces.faces[f].sides[own];
            fresh.add_face(loop, columns.marks[cell][side]);
            solids.repairs.hanging_faces += f < n_side_faces && ++n_parts[side] == 2 ? 1 : 0;
          }
        fresh.cell_offsets.push_back(fresh.face_ids.size());
      }
    solids.replace_lists(std::move(fresh));
    return true;
  }
} // namespace dealvem::internal
