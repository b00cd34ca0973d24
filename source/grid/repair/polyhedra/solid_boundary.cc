#include "base/disjoint_sets.h"
#include "base/errors.h"
#include "grid/cells/solid_faces.h"
#include "grid/cells/warped_faces.h"
#include "grid/repair/common/face_lists.h"
#include "grid/repair/polyhedra/solid_boundary.h"

namespace dealvem::internal
{
  namespace
  {
    /// The loop of a @p side as seen from outside, or the triangles into which it would be split if
    /// it is warped.
    const std::vector<Loop> &
    flat_parts_of(const CellComplex<3> &cells, const unsigned int side)
    {
      thread_local std::vector<Loop> parts;
      parts.resize(1);
      get_loop(cells, cells.face_index(side), parts[0]);
      if (cells.is_inward(side))
        std::reverse(parts[0].begin(), parts[0].end());
      if (parts[0].size() == 3 || cells.shape(side).surface == nullptr)
        return parts;
      FaceLoop corners;
      for (const Point3 &point : parts[0])
        corners.push_back({point});
      parts.clear();
      for (const FaceLoop &triangle : triangles_of_face(corners))
        parts.push_back({triangle[0].point, triangle[1].point, triangle[2].point});
      return parts;
    }

    bool
    encloses(const CellComplex<3> &cells, const unsigned int cell, const Point3 &point)
    {
      double winding = 0;
      for (const unsigned int side : cells.sides_of(cell))
        for (const Loop &loop : flat_parts_of(cells, side))
          winding += winding_about(loop, point);
      return winding > 0.75;
    }
  } // namespace

  SolidBoundary::SolidBoundary(const CellComplex<3>         &cells,
                               const std::vector<CellScale> &scales,
                               const MeshSource             &source,
                               const std::vector<bool>      &is_wall_side)
    : cells(cells)
    , scales(scales)
    , source(source)
    , is_wall_side(is_wall_side)
    , faces(list_faces(cells))
    , tree(boxes())
  {}

  std::vector<SolidBoundary::Face>
  SolidBoundary::list_faces(const CellComplex<3> &cells)
  {
    std::vector<Face> faces;
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      for (unsigned int side = cells.offsets[cell]; side < cells.offsets[cell + 1]; ++side)
        if (const unsigned int index = cells.face_index(side);
            cells.face_cells[index][1] == invalid_index)
          for (const Loop &loop : flat_parts_of(cells, side))
            {
              PlacedFace &shape = faces.emplace_back(Face{cell, index, {}}).shape;
              shape.loop        = loop;
              shape.reinit();
            }
    return faces;
  }

  std::vector<BoxTreeOf<3>::Box>
  SolidBoundary::boxes() const
  {
    std::vector<BoxTreeOf<3>::Box> result;
    result.reserve(faces.size());
    for (const Face &face : faces)
      result.push_back(face.shape.box(0));
    return result;
  }

  void
  SolidBoundary::for_each_near_pair(
    const std::function<void(unsigned int, unsigned int)> &use) const
  {
    std::vector<unsigned int> found;
    for (unsigned int i = 0; i < faces.size(); ++i)
      {
        tree.query(faces[i].shape.box(gap_width(faces[i])), found);
        for (const unsigned int j : found)
          if (j > i)
            use(i, j);
      }
  }

  std::optional<std::string>
  SolidBoundary::check_no_overlap() const
  {
    std::optional<std::string>  warning;
    std::optional<DisjointSets> bodies;
    const auto                  judge = [&](const unsigned int a,
                           const unsigned int b,
                           const Point3      &place,
                           const bool         is_wall,
                           const bool         is_deep) {
      if (is_wall && is_deep && !bodies)
        {
          bodies.emplace(cells.n_cells());
          for (const auto &[first, second] : cells.face_cells)
            if (second != invalid_index)
              bodies->join(first, second);
        }
      if (!is_wall || (is_deep && bodies && bodies->find(a) != bodies->find(b)))
        source.refuse_overlap(a, b, place);
      if (!warning)
        warning = concat("The boundary crosses itself, as at ",
                         place,
                         " between ",
                         source.cell_name(a),
                         " and ",
                         source.cell_name(b),
                         ". Its faces have ids there, so they stay boundary.");
    };
    for_each_near_pair([&](const unsigned int i, const unsigned int j) {
      if (const Face &a = faces[i], &b = faces[j]; a.cell != b.cell)
        if (const auto place = find_collision(
              a.shape, b.shape, std::max(scales[a.cell].margin, scales[b.cell].margin)))
          judge(a.cell,
                b.cell,
                *place,
                is_wall_side[a.index] && is_wall_side[b.index],
                a.shape.frame.normal * b.shape.frame.normal > 0.99);
    });

    for (const bool of_walls : {false, true})
      {
        std::vector<Probe<3>> probes;
        for (const Face &face : faces)
          if (const CellScale &scale = scales[face.cell]; is_wall_side[face.index] == of_walls)
            probes.push_back({face.shape.inner_point() -
                                std::max((of_walls ? 0.45 : 1e-4) * scale.thickness, scale.margin) *
                                  face.shape.frame.normal,
                              face.cell});
        if (!probes.empty())
          for_each_probe_near<3>(
            cells, probes, [&](const unsigned int cell, const Probe<3> &probe) {
              // Behind a tiny face at a sharp corner, the probe may have left its own cell.
              if (encloses(cells, cell, probe.point) && encloses(cells, probe.cell, probe.point))
                judge(cell, probe.cell, probe.point, of_walls, true);
            });
      }
    return warning;
  }

  std::map<unsigned int, std::vector<unsigned int>>
  SolidBoundary::find_shells() const
  {
    std::vector<std::pair<std::uint64_t, unsigned int>> edges;
    DisjointSets                                        sets(faces.size());
    for (unsigned int i = 0; i < faces.size(); ++i)
      if (i > 0 && faces[i].index == faces[i - 1].index)
        sets.join(i, i - 1);
      else
        {
          const Indices loop = cells.vertices_of(2, faces[i].index);
          for (unsigned int k = 0; k < loop.size(); ++k)
            edges.emplace_back(edge_hash(loop[k], loop[next_of(k, loop.size())]), i);
        }
    std::sort(edges.begin(), edges.end());
    for (std::size_t i = 0, end = 0; i < edges.size(); i = end)
      {
        while (end < edges.size() && edges[end].first == edges[i].first)
          ++end;
        if (end == i + 2)
          sets.join(edges[i].second, edges[i + 1].second);
      }
    std::map<unsigned int, std::vector<unsigned int>> shells;
    for (unsigned int i = 0; i < faces.size(); ++i)
      shells[sets.find(i)].push_back(i);
    return shells;
  }

  std::optional<std::string>
  SolidBoundary::describe_cavity(const std::vector<unsigned int> &shell) const
  {
    const Point3 &origin = faces[shell[0]].shape.loop[0];
    double        volume = 0, area = 0;
    Vector3       opening, moment;
    for (const unsigned int i : shell)
      {
        if (cells.face_ids[faces[i].index] != 0)
          return std::nullopt;
        const FaceFrame &frame  = faces[i].shape.frame;
        const Vector3    center = frame.origin + frame.lifted(frame.centroid) - origin;
        volume -= center * frame.normal * frame.area / 3;
        area += frame.area;
        opening += frame.area * frame.normal;
        moment += frame.area * center;
      }
    if (volume <= 0 || opening.norm() > 1e-6 * area)
      return std::nullopt;
    double        largest = 0;
    CellRecord<3> record;
    for (const unsigned int i : shell)
      {
        record.read(cells, faces[i].cell);
        largest = std::max(largest, volume_of(record));
      }
    if (volume > 4 * largest)
      return std::nullopt;
    return concat(
      "There is a cavity about the size of a cell at ",
      origin + moment / area,
      ", beside ",
      source.cell_name(faces[shell[0]].cell),
      ". Its ",
      shell.size(),
      " inner faces have no id and no partner: they are boundary, and take a boundary condition.");
  }

  std::vector<std::string>
  SolidBoundary::describe_inner_walls(const bool is_conforming) const
  {
    std::map<unsigned int, FacingFaces<3>> facing, gaps;
    for_each_near_pair([&](const unsigned int i, const unsigned int j) {
      const Face  &a = faces[i], &b = faces[j];
      const double margin = std::max(scales[a.cell].margin, scales[b.cell].margin);
      // Two faces of one cell are a crease, unless they are all but parallel.
      const double cosine = a.shape.frame.normal * b.shape.frame.normal;
      if (cosine < (is_conforming ? -0.999 : a.cell == b.cell ? -0.95 : -0.4))
        if (const auto common = find_common_part(a.shape, b.shape, margin);
            common && common->distance >= -margin - a.shape.warp - b.shape.warp &&
            common->distance <= std::min(gap_width(a), gap_width(b)))
          for (const unsigned int face : {i, j})
            facing.emplace(
              face, FacingFaces<3>{{{a.cell, b.cell}}, common->place, std::abs(common->distance)});
    });

    // Faces belong to one gap if they share a vertex, or if their cells face each other.
    DisjointSets parts(facing.empty() ? 0 : cells.vertices.size() + cells.n_cells());
    const auto   part_of = [&](const unsigned int cell) {
      return static_cast<unsigned int>(cells.vertices.size() + cell);
    };
    for (const auto &[i, gap] : facing)
      for (unsigned int k = cells.face_offsets[faces[i].index];
           k < cells.face_offsets[faces[i].index + 1];
           ++k)
        parts.join(cells.face_vertices[k], part_of(gap.cells[0]));
    for (const auto &[i, gap] : facing)
      if (const auto [entry, is_new] = gaps.emplace(parts.find(part_of(gap.cells[0])), gap);
          !is_new)
        ++entry->second.n_faces;
    std::vector<std::string> warnings = describe_gaps(gaps, source);

    constexpr unsigned int max_listed = 5;
    unsigned int           n_cavities = 0;
    for (const auto &[first, shell] : find_shells())
      if (std::none_of(
            shell.begin(), shell.end(), [&](const unsigned int i) { return facing.count(i) > 0; }))
        if (const auto text = describe_cavity(shell); text && ++n_cavities <= max_listed)
          warnings.push_back(*text);
    if (n_cavities > max_listed)
      warnings.push_back(concat("There are ", n_cavities, " such cavities in all."));
    return warnings;
  }
} // namespace dealvem::internal
