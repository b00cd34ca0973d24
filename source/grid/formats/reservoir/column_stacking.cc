#include "grid/formats/reservoir/column_stacking.h"

namespace dealvem::internal
{
  namespace
  {
    /// Counts cells for a warning, and keeps the one with the largest size of some defect.
    struct CellTally
    {
      void
      add(const std::size_t cell, const double size)
      {
        if (count++ == 0 || size > largest)
          {
            largest = size;
            example = cell;
          }
      }

      std::size_t count = 0, example = 0;
      double      largest = 0;
    };

    /// Works with depths, which are z or -z, whichever grows with K.
    class ColumnStacker
    {
    public:
      ColumnStacker(CornerPointGrid &grid, const MeshRepairOptions &options, FileMesh &mesh)
        : grid(grid)
        , mesh(mesh)
      {
        list_active_cells();
        measure_thickness(options);
        for (PillarColumn &column : result.columns)
          order_corners(column);
        merge_corners();
        drop_flat_cells();
        make_vertices();
        check_orientation();
        report();
      }

      PillarColumns result;

    private:
      /// Corners 0 to 3 are on the top in the order of the pillars, and 4 to 7 below them.
      double &
      depth(const std::size_t cell, const unsigned int corner)
      {
        return grid.zcorn[grid.corner_index(cell, corner ^ (corner / 2 % 2))];
      }

      template <typename Visit>
      void
      for_each_corner(const Visit &visit)
      {
        for (const PillarColumn &column : result.columns)
          for (const unsigned int cell : column.cells)
            for (unsigned int corner = 0; corner < 8; ++corner)
              visit(column.pillars[corner % 4], depth(cell, corner));
      }

      unsigned int
      find_pillar(std::size_t i, std::size_t j);
      void
      list_active_cells();
      void
      measure_thickness(const MeshRepairOptions &options);
      void
      order_corners(const PillarColumn &column);
      /// For each pillar, those of its corners that are more than @p distance below the last one.
      std::vector<std::vector<double>>
      distinct_depths(double distance);
      void
      merge_corners();
      void
      drop_flat_cells();
      void
      make_vertices();
      void
      check_orientation();
      void
      report();

      /// x and y at some z, that z, and the slopes of x and y.
      using Pillar = std::array<double, 5>;

      CornerPointGrid               &grid;
      FileMesh                      &mesh;
      std::vector<Pillar>            pillars;
      std::map<Pillar, unsigned int> pillar_indices;
      double                         z_sign = 1;
      CellTally                      overlapping, flat, below_gaps;
    };

    // Pillars that coincide are one, so that columns may be triangles or close a ring.
    unsigned int
    ColumnStacker::find_pillar(const std::size_t i, const std::size_t j)
    {
      const double *ends   = &grid.coord[6 * (i + (grid.n(0) + 1) * j)];
      const double  height = ends[5] - ends[2];
      Pillar        pillar = {{ends[0], ends[1], 0, 0, 0}};
      if (height != 0 && (ends[3] != ends[0] || ends[4] != ends[1]))
        pillar = {
          {ends[0], ends[1], ends[2], (ends[3] - ends[0]) / height, (ends[4] - ends[1]) / height}};
      if (!std::all_of(
            pillar.begin(), pillar.end(), [](const double x) { return std::abs(x) < 1e50; }))
        fail(
          "COORD is missing, NaN or beyond 1e50 for the pillar I, J = ", i + 1, ", ", j + 1, '.');
      const auto [entry, is_new] = pillar_indices.emplace(pillar, pillars.size());
      if (is_new)
        pillars.push_back(pillar);
      return entry->second;
    }

    // Inactive cells often have meaningless corners, which nothing may depend on.
    void
    ColumnStacker::list_active_cells()
    {
      const std::size_t layer = grid.n(0) * grid.n(1);
      for (std::size_t first = 0; first < layer; ++first)
        {
          PillarColumn column;
          for (std::size_t cell = first; cell < grid.is_active.size(); cell += layer)
            if (grid.is_active[cell])
              column.cells.push_back(cell);
            else
              ++mesh.source.repairs.inactive_cells;
          if (column.cells.empty())
            continue;
          const std::size_t i = first % grid.n(0), j = first / grid.n(0);
          column.pillars = {{find_pillar(i, j),
                             find_pillar(i + 1, j),
                             find_pillar(i + 1, j + 1),
                             find_pillar(i, j + 1)}};
          result.columns.push_back(std::move(column));
        }
      require(!result.columns.empty(), "the grid has no active cell.");
    }

    void
    ColumnStacker::measure_thickness(const MeshRepairOptions &options)
    {
      std::vector<double> thicknesses;
      double              total = 0, largest_z = 0;
      std::vector<double> least_heights;
      for (const PillarColumn &column : result.columns)
        for (const unsigned int cell : column.cells)
          {
            double thickness = 0;
            for (unsigned int corner = 0; corner < 8; ++corner)
              {
                const double z = depth(cell, corner);
                if (!(std::abs(z) < 1e50))
                  fail("ZCORN is missing, NaN or beyond 1e50 for ", grid.cell_name(cell), '.');
                largest_z = std::max(largest_z, std::abs(z));
                thickness += (corner < 4 ? -z : z) / 4;
              }
            total += thickness;
            double &least = least_heights.emplace_back(std::numeric_limits<double>::infinity());
            for (unsigned int corner = 0; corner < 4; ++corner)
              least = std::min(least, std::abs(depth(cell, corner + 4) - depth(cell, corner)));
            if (std::abs(thickness) > 1e-13 * largest_z)
              thicknesses.push_back(std::abs(thickness));
          }
      require(!thicknesses.empty(), "no active cell has a volume.");
      z_sign = total < 0 ? -1 : 1;
      for_each_corner([&](unsigned int, double &z) { z *= z_sign; });

      // Most programs hold ZCORN in single precision.
      const auto median = thicknesses.begin() + thicknesses.size() / 2;
      std::nth_element(thicknesses.begin(), median, thicknesses.end());
      const double rounding = 2 * std::numeric_limits<float>::epsilon() * largest_z;
      result.tolerance      = std::max(options.weld_tolerance * *median, 1e-13 * largest_z);
      // A sheet that is thicker than the rounding may be a barrier, and stays however thin it is.
      double hairline = std::clamp(rounding, 1e-4 * *median, 1e-3 * *median);
      for (const double height : least_heights)
        if (height > rounding)
          hairline = std::min(hairline, 0.6 * height);
      if (options.close_gaps)
        result.tolerance = std::max(result.tolerance, hairline);
    }

    // Where cells overlap, the upper one keeps its place.
    void
    ColumnStacker::order_corners(const PillarColumn &column)
    {
      std::array<double, 4> above;
      above.fill(std::numeric_limits<double>::lowest());
      for (const unsigned int cell : column.cells)
        {
          double     shift = 0;
          const auto move  = [&](double &corner, const double to) {
            shift  = std::max(shift, std::abs(to - corner));
            corner = to;
          };
          for (unsigned int corner = 0; corner < 8; ++corner)
            {
              double &value = depth(cell, corner);
              // A triangular column has one corner on its double pillar.
              if (const unsigned int next = corner / 4 * 4 + (corner + 1) % 4;
                  column.pillars[corner % 4] == column.pillars[next % 4])
                {
                  const double mean = (value + depth(cell, next)) / 2;
                  move(value, mean);
                  move(depth(cell, next), mean);
                }
            }
          for (unsigned int corner = 0; corner < 8; ++corner)
            {
              double &value = depth(cell, corner), &limit = above[corner % 4];
              if (value <= limit + result.tolerance)
                move(value, limit);
              limit = value;
            }
          if (shift > 1.001 * result.tolerance)
            overlapping.add(cell, shift);
        }
    }

    std::vector<std::vector<double>>
    ColumnStacker::distinct_depths(const double distance)
    {
      std::vector<std::vector<double>> depths(pillars.size());
      for_each_corner([&](const unsigned int pillar, const double value) {
        if (depths[pillar].empty() || depths[pillar].back() != value)
          depths[pillar].push_back(value);
      });
      for (std::vector<double> &all : depths)
        {
          std::sort(all.begin(), all.end());
          std::vector<double> kept;
          for (const double value : all)
            if (kept.empty() || value > kept.back() + distance)
              kept.push_back(value);
          all = std::move(kept);
        }
      return depths;
    }

    void
    ColumnStacker::merge_corners()
    {
      const std::vector<std::vector<double>>    depths = distinct_depths(result.tolerance);
      std::set<std::pair<unsigned int, double>> moved;
      for_each_corner([&](const unsigned int pillar, double &value) {
        const double to = *--std::upper_bound(depths[pillar].begin(), depths[pillar].end(), value);
        if (value - to > 1e-5 * result.tolerance)
          moved.emplace(pillar, value);
        value = to;
      });
      mesh.source.repairs.welded_vertices += moved.size();
    }

    void
    ColumnStacker::drop_flat_cells()
    {
      for (PillarColumn &column : result.columns)
        {
          const auto &[a, b, c, d]           = column.pillars;
          const bool                has_area = a != c && b != d && std::set{a, b, c, d}.size() > 2;
          std::vector<unsigned int> kept;
          for (const unsigned int cell : column.cells)
            {
              bool has_height = false;
              for (unsigned int corner = 0; corner < 4; ++corner)
                has_height = has_height || depth(cell, corner) < depth(cell, corner + 4);
              if (has_area && has_height)
                kept.push_back(cell);
              else
                flat.add(cell, 0);
            }
          column.cells = std::move(kept);
        }
      result.columns.erase(
        std::remove_if(result.columns.begin(),
                       result.columns.end(),
                       [](const PillarColumn &column) { return column.cells.empty(); }),
        result.columns.end());
      require(!result.columns.empty(), "no active cell has a volume.");
    }

    void
    ColumnStacker::make_vertices()
    {
      const std::vector<std::vector<double>> depths = distinct_depths(0);
      std::vector<unsigned int>              first_vertices;
      for (std::size_t pillar = 0; pillar < pillars.size(); ++pillar)
        {
          first_vertices.push_back(result.vertices.size());
          const auto [x, y, z, x_slope, y_slope] = pillars[pillar];
          result.directions.push_back(Point3(x_slope, y_slope, 1));
          for (const double value : depths[pillar])
            result.vertices.emplace_back(x + x_slope * (z_sign * value - z),
                                         y + y_slope * (z_sign * value - z),
                                         z_sign * value);
        }
      for (PillarColumn &column : result.columns)
        {
          const auto horizon = [&](const unsigned int cell, const unsigned int first_corner) {
            PillarColumn::Horizon vertices;
            for (unsigned int k = 0; k < 4; ++k)
              {
                const std::vector<double> &all = depths[column.pillars[k]];
                vertices[k] =
                  first_vertices[column.pillars[k]] +
                  (std::lower_bound(all.begin(), all.end(), depth(cell, first_corner + k)) -
                   all.begin());
              }
            return vertices;
          };
          const std::size_t layer = grid.n(0) * grid.n(1);
          for (const unsigned int cell : std::exchange(column.cells, {}))
            {
              if (const PillarColumn::Horizon top = horizon(cell, 0);
                  column.horizons.empty() || column.horizons.back() != top)
                {
                  if (!column.cells.empty() && column.cells.back() + layer == cell)
                    below_gaps.add(cell, 0);
                  column.cells.push_back(invalid_index);
                  column.horizons.push_back(top);
                }
              column.cells.push_back(cell);
              column.horizons.push_back(horizon(cell, 4));
            }
          column.cells.push_back(invalid_index);
        }
    }

    void
    ColumnStacker::check_orientation()
    {
      const auto area_from_below = [&](const PillarColumn::Horizon &horizon) {
        const std::vector<Point3> &x = result.vertices;
        return z_sign *
               cross_product_3d(x[horizon[2]] - x[horizon[0]], x[horizon[3]] - x[horizon[1]])[2];
      };
      double total = 0;
      for (const PillarColumn &column : result.columns)
        total += area_from_below(column.horizons[0]);
      result.is_right_handed = total > 0;
      for (const PillarColumn &column : result.columns)
        for (std::size_t h = 1; h < column.horizons.size(); ++h)
          if (column.cells[h] != invalid_index &&
              !(total *
                  (area_from_below(column.horizons[h - 1]) + area_from_below(column.horizons[h])) >
                0))
            fail(grid.cell_name(column.cells[h]),
                 " is turned inside out or has no width: its pillars cross. Mend them, or make the "
                 "cell inactive with ACTNUM.");
    }

    void
    ColumnStacker::report()
    {
      if (overlapping.count > 0)
        mesh.warn("Corners were moved along their pillars in ",
                  counted(overlapping.count, "cell"),
                  " that overlapped or were inverted, by up to ",
                  overlapping.largest,
                  " in ",
                  grid.cell_name(overlapping.example),
                  '.');
      if (flat.count > 0)
        mesh.warn("Removed ",
                  counted(flat.count, "active cell"),
                  " without volume, such as ",
                  grid.cell_name(flat.example),
                  ". The cells on both sides are joined. Depths count as equal within ",
                  result.tolerance,
                  ", which --no-close-gaps lowers.");
      if (below_gaps.count > 0)
        mesh.warn("There is a gap between ",
                  counted(below_gaps.count, "cell"),
                  " and the layer above, as at ",
                  grid.cell_name(below_gaps.example),
                  ". Its faces are boundary, and take a boundary condition.");
    }
  } // namespace

  PillarColumns
  stack_columns(CornerPointGrid &grid, const MeshRepairOptions &options, FileMesh &mesh)
  {
    return std::move(ColumnStacker(grid, options, mesh).result);
  }
} // namespace dealvem::internal
