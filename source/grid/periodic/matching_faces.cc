#include <atomic>

#include "base/hash.h"
#include "grid/cells/warped_faces.h"
#include "grid/periodic/curved_sides.h"
#include "grid/periodic/matching_faces.h"
#include "grid/periodic/side_overlay.h"

namespace dealvem::internal
{
  namespace
  {
    /// Returns the old number of each new face.
    std::vector<unsigned int>
    apply_overlay(const SideOverlay                            &overlay,
                  const std::function<bool(unsigned int face)> &is_periodic,
                  CellRecord<3>                                &cell)
    {
      thread_local Loop                                 loop;
      std::map<unsigned int, const std::vector<Loop> *> parts;
      for (unsigned int f = 0; f < cell.face_ids.size(); ++f)
        if (is_periodic(f))
          {
            get_loop(cell, f, loop);
            if (const auto found = overlay.parts_of_faces.find(SideOverlay::key_of(loop));
                found != overlay.parts_of_faces.end())
              parts[f] = &found->second;
          }
      split_edges<3>(cell, [&](unsigned int, FaceLoop &chain, const Corner<3> &end) {
        const Corner<3> start = chain.back();
        const auto      found =
          overlay.points_in_edges.find(vertex_hash(start.point, 0) + vertex_hash(end.point, 0));
        if (found == overlay.points_in_edges.end())
          return;
        // The tags of the ends keep the two sides of a wall apart. Coarsening may take away what a
        // refined mesh gains here.
        for (const Point3 &point : found->second)
          chain.push_back(
            {point, with_depth(mix_bits(start.tag) + mix_bits(end.tag), cell.ancestry ? 1 : 0)});
        if (lexicographically_less(end.point, start.point))
          std::reverse(chain.end() - static_cast<std::ptrdiff_t>(found->second.size()),
                       chain.end());
      });
      for (Corner<3> &corner : cell.corners)
        corner.point = overlay.moves(corner.point);
      std::vector<unsigned int> numbers;
      for (unsigned int f = 0; f < cell.face_ids.size(); ++f)
        numbers.resize(numbers.size() + (parts.count(f) > 0 ? parts[f]->size() : 1), f);
      split_faces(cell, [&](const unsigned int f) {
        std::vector<FaceLoop> loops;
        const auto            first = cell.corners.begin() + cell.face_offsets[f],
                   last             = cell.corners.begin() + cell.face_offsets[f + 1];
        if (parts.count(f) > 0)
          for (const Loop &part : *parts[f])
            {
              loops.emplace_back();
              for (const Point3 &point : part)
                {
                  const auto on_rim = std::find_if(
                    first, last, [&](const Corner<3> &corner) { return corner.point == point; });
                  loops.back().push_back(on_rim != last ? *on_rim : Corner<3>{point});
                }
            }
        return loops;
      });
      return numbers;
    }
  } // namespace

  MatchedCells<3>
  with_matching_faces(const CellComplex<3> &mesh,
                      const PeriodicSides  &sides,
                      const PeriodicMap    &map)
  {
    const SideOverlay overlay(sides, map);
    const CurvedSides curved(mesh, sides, map, overlay);
    if (!curved.are_present() && overlay.moves.empty() && overlay.points_in_edges.empty() &&
        overlay.parts_of_faces.empty())
      return {edit_cells<3>(mesh, [](unsigned int, CellRecord<3> &) {})};

    // What counted as flat stays so, also after a correction of the rounding. On curved sides, the
    // new vertices warp faces.
    const double      flat = 2 * (largest_warp_of(mesh) + overlay.moves.longest_correction);
    FaceSplitter      splitter([flat](double) { return Reach<3>(flat); });
    CellComplex<3>    cells;
    std::atomic<bool> loses_curves = false;
    do
      cells = edit_cells<3>(mesh, [&](const unsigned int cell, CellRecord<3> &record) {
        const auto is_periodic = [&](const dealii::types::boundary_id id) {
          return id == sides.pair.first || id == sides.pair.second;
        };

        const unsigned int  first_side = mesh.offsets[cell];
        const CellRecord<3> old        = curved.are_present() ? record : CellRecord<3>();
        for (FaceShape &shape : record.face_shapes)
          shape.surface.reset();
        const std::vector<unsigned int> numbers = apply_overlay(
          overlay,
          [&](const unsigned int f) { return is_periodic(mesh.boundary_id(first_side + f)); },
          record);
        if (curved.are_present() && !curved.restore(old, numbers, record))
          loses_curves = true;
        try
          {
            splitter.split(
              record,
              [&](const unsigned int f) { return mesh.at_boundary(first_side + numbers[f]); },
              flat + 1e-7 * extent_of(record));
          }
        catch (const ExcVEM &error)
          {
            fail("Once the periodic boundaries ",
                 sides.pair.first,
                 " and ",
                 sides.pair.second,
                 " match, cell ",
                 record.id,
                 ' ',
                 error.what());
          }
      });
    while (splitter.starts_another_pass(mesh.communicator));
    const bool has_lost_curves = on_any_rank(mesh.communicator, loses_curves);
    collectively(mesh.communicator, [&] {
      if (!has_lost_curves)
        check_curved_cells(cells, cells.n_cells());
      else if (const auto fault = find_crossing_cell(cells, cells.n_cells()))
        fail(
          "The periodic boundaries ",
          sides.pair.first,
          " and ",
          sides.pair.second,
          " have different curved edges. Once these have become straight, the cell at ",
          fault->second,
          " is inverted. Let the mesher make both sides alike, or keep the chords (--straight).");
    });
    return {std::move(cells), has_lost_curves};
  }
} // namespace dealvem::internal
