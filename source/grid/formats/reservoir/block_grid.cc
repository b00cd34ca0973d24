// Block-centered grids, which give the sizes of boxes instead of corners.

#include "grid/formats/reservoir/corner_point_grid.h"

namespace dealvem::internal
{
  namespace
  {
    /// A size that is not given is that of the cell above.
    std::vector<double>
    take_block_sizes(CornerPointGrid &grid, const std::string &name)
    {
      auto entry = grid.properties.arrays.extract(name);
      require(!entry.empty(), "the grid has neither COORD and ZCORN, nor ", name, '.');
      std::vector<double> &sizes = entry.mapped();
      const std::size_t    layer = grid.properties.grid.layer_size();
      for (std::size_t cell = 0; cell < sizes.size(); ++cell)
        {
          if (std::isnan(sizes[cell]) && cell >= layer)
            sizes[cell] = sizes[cell - layer];
          if (!(sizes[cell] >= 0))
            fail(name, " is missing or negative for ", grid.cell_name(cell), '.');
        }
      return std::move(sizes);
    }

    /// The coordinates of the planes between the cells.
    std::vector<double>
    block_planes(CornerPointGrid &grid, const unsigned int direction)
    {
      const std::string         name   = direction == 0 ? "DX" : "DY";
      const std::vector<double> sizes  = take_block_sizes(grid, name);
      const std::size_t         stride = direction == 0 ? 1 : grid.n(0);
      for (std::size_t cell = 0; cell < sizes.size(); ++cell)
        if (sizes[cell] != sizes[stride * grid.ijk(cell)[direction]])
          fail(name,
               " must depend on ",
               "IJ"[direction],
               " alone for the blocks to fit together, but differs at ",
               grid.cell_name(cell),
               ". Export the grid with COORD and ZCORN.");
      std::vector<double> planes = {0};
      for (std::size_t i = 0; i < grid.n(direction); ++i)
        planes.push_back(planes.back() + sizes[stride * i]);
      return planes;
    }
  } // namespace

  void
  place_blocks(CornerPointGrid &grid, FileMesh &mesh)
  {
    const std::vector<double> xs = block_planes(grid, 0), ys = block_planes(grid, 1),
                              heights = take_block_sizes(grid, "DZ");
    for (const double y : ys)
      for (const double x : xs)
        grid.coord.insert(grid.coord.end(), {x, y, 0., x, y, 1.});

    auto entry = grid.properties.arrays.extract("TOPS");
    require(!entry.empty(), "the grid has DX, DY and DZ, but no TOPS.");
    std::vector<double> &tops      = entry.mapped();
    const std::size_t    layer     = grid.properties.grid.layer_size();
    bool                 has_steps = false;
    grid.zcorn.resize(8 * tops.size());
    for (std::size_t cell = 0; cell < tops.size(); ++cell)
      {
        if (std::isnan(tops[cell]) && cell >= layer)
          tops[cell] = tops[cell - layer] + heights[cell - layer];
        if (std::isnan(tops[cell]))
          fail("TOPS is missing for ", grid.cell_name(cell), '.');
        has_steps = has_steps || tops[cell] != tops[cell - cell % layer];
        for (unsigned int corner = 0; corner < 8; ++corner)
          grid.zcorn[grid.corner_index(cell, corner)] =
            tops[cell] + (corner < 4 ? 0 : heights[cell]);
      }
    if (has_steps)
      mesh.warn("The blocks of a layer lie at different depths, and form steps. They are joined "
                "where they touch, whereas a reservoir simulator joins them by their indices. For "
                "smooth layers, export the grid with COORD and ZCORN.");
  }
} // namespace dealvem::internal
