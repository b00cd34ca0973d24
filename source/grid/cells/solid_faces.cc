#include <numeric>

#include "base/errors.h"
#include "geometry/curved/curved_face.h"
#include "geometry/polygon_triangles.h"
#include "grid/cells/solid_faces.h"

namespace dealvem::internal
{
  namespace
  {
    double
    cone_volume(const CellRecord<3> &cell, const unsigned int face)
    {
      thread_local Loop loop;
      get_loop(cell, face, loop);
      const Point3 mean = mean_of(loop);
      return area_vector(loop) * (mean - cell.corners[0].point) / 3;
    }

    /// The chords of a thin cell may have the wrong sign, if only its top is refined.
    double
    curved_cone_volume(const CellRecord<3> &cell, const unsigned int face)
    {
      const CurvedFace *surface =
        face < cell.face_shapes.size() ? cell.face_shapes[face].surface.get() : nullptr;
      if (surface == nullptr)
        return cone_volume(cell, face);
      thread_local Loop loop;
      get_loop(cell, face, loop);
      const double volume = surface->cone_volume(cell.corners[0].point);
      return area_vector(loop) * surface->frame.normal > 0 ? volume : -volume;
    }

    void
    reverse_face(CellRecord<3> &cell, const unsigned int face)
    {
      std::reverse(cell.corners.begin() + cell.face_offsets[face],
                   cell.corners.begin() + cell.face_offsets[face + 1]);
    }

    /// An edge as one face runs through it.
    struct HalfEdge
    {
      std::pair<std::uint64_t, std::uint64_t> ends;
      unsigned int                            face, corner;
      bool                                    is_ascending;
    };

    std::vector<HalfEdge>
    sorted_half_edges(const CellRecord<3> &cell)
    {
      std::vector<HalfEdge> half_edges;
      for (unsigned int f = 0; f < cell.face_ids.size(); ++f)
        for (unsigned int k = cell.face_offsets[f], end = cell.face_offsets[f + 1]; k < end; ++k)
          {
            const Corner<3> &from = cell.corners[k],
                            &to   = cell.corners[k + 1 < end ? k + 1 : cell.face_offsets[f]];
            const std::uint64_t a = vertex_hash(from.point, from.tag),
                                b = vertex_hash(to.point, to.tag);
            half_edges.push_back({std::minmax(a, b), f, k, a < b});
          }
      std::sort(half_edges.begin(), half_edges.end(), [](const HalfEdge &a, const HalfEdge &b) {
        return std::tie(a.ends, a.corner) < std::tie(b.ends, b.corner);
      });
      return half_edges;
    }

    /// A corner at an edge that the faces do not run through equally often in each direction.
    std::optional<unsigned int>
    find_open_edge(const std::vector<HalfEdge> &half_edges)
    {
      int balance = 0;
      for (std::size_t i = 0; i < half_edges.size(); ++i)
        {
          balance += half_edges[i].is_ascending ? 1 : -1;
          if (balance != 0 &&
              (i + 1 == half_edges.size() || half_edges[i + 1].ends != half_edges[i].ends))
            return half_edges[i].corner;
        }
      return std::nullopt;
    }

    /// The sets of faces that hang together by edges with two faces. @p is_flipped makes each set
    /// consistent.
    std::vector<std::vector<unsigned int>>
    find_shells(const std::vector<HalfEdge> &half_edges, std::vector<bool> &is_flipped)
    {
      std::vector<std::vector<std::pair<unsigned int, bool>>> neighbors(is_flipped.size());
      for (std::size_t i = 0, end = 0; i < half_edges.size(); i = end)
        {
          while (end < half_edges.size() && half_edges[end].ends == half_edges[i].ends)
            ++end;
          if (end != i + 2)
            continue;
          const HalfEdge &a = half_edges[i], &b = half_edges[i + 1];
          neighbors[a.face].emplace_back(b.face, a.is_ascending == b.is_ascending);
          neighbors[b.face].emplace_back(a.face, a.is_ascending == b.is_ascending);
        }
      std::vector<std::vector<unsigned int>> shells;
      std::vector<bool>                      is_seen(is_flipped.size());
      for (unsigned int first = 0; first < is_seen.size(); ++first)
        if (!is_seen[first])
          {
            std::vector<unsigned int> &shell = shells.emplace_back(1, first);
            is_seen[first]                   = true;
            for (std::size_t i = 0; i < shell.size(); ++i)
              for (const auto &[other, differs] : neighbors[shell[i]])
                if (!is_seen[other])
                  {
                    is_seen[other]    = true;
                    is_flipped[other] = is_flipped[shell[i]] != differs;
                    shell.push_back(other);
                  }
          }
      return shells;
    }
  } // namespace

  void
  get_loop(const CellRecord<3> &cell, const unsigned int face, Loop &loop)
  {
    loop.clear();
    for (unsigned int k = cell.face_offsets[face]; k < cell.face_offsets[face + 1]; ++k)
      loop.push_back(cell.corners[k].point);
  }

  double
  volume_of(const CellRecord<3> &cell)
  {
    double volume = 0;
    for (unsigned int f = 0; f < cell.face_ids.size(); ++f)
      volume += cone_volume(cell, f);
    return volume;
  }

  std::uint64_t
  hash_of_face(const CellRecord<3> &cell, const unsigned int face)
  {
    std::uint64_t hash = 0;
    for (unsigned int k = cell.face_offsets[face]; k < cell.face_offsets[face + 1]; ++k)
      hash += vertex_hash(cell.corners[k].point, cell.corners[k].tag);
    return hash;
  }

  double
  extent_of(const CellRecord<3> &cell)
  {
    double square = 0;
    for (const Corner<3> &corner : cell.corners)
      square = std::max(square, corner.point.distance_square(cell.corners[0].point));
    return std::sqrt(square);
  }

  unsigned int
  orient_faces(CellRecord<3> &cell)
  {
    const std::vector<HalfEdge> half_edges = sorted_half_edges(cell);
    std::vector<bool>           is_flipped(cell.face_ids.size());
    const auto                  shells = find_shells(half_edges, is_flipped);
    const auto sign_of = [&](const unsigned int face) { return is_flipped[face] ? -1. : 1.; };
    const auto flip    = [&](const std::vector<unsigned int> &shell) {
      for (const unsigned int face : shell)
        is_flipped[face] = !is_flipped[face];
    };
    for (const std::vector<unsigned int> &shell : shells)
      if (std::accumulate(
            shell.begin(), shell.end(), 0., [&](const double sum, const unsigned int face) {
              return sum + sign_of(face) * curved_cone_volume(cell, face);
            }) < 0)
        flip(shell);

    // A shell within another bounds a cavity.
    std::vector<bool> is_cavity(shells.size());
    Loop              loop;
    for (std::size_t s = 0; s < shells.size() && shells.size() > 1; ++s)
      {
        get_loop(cell, shells[s][0], loop);
        FaceFrame frame;
        Polygon   polygon;
        frame.reinit(loop, polygon);
        const Triangle triangle = triangulate(polygon)[0];
        const Point3   point    = (loop[triangle[0]] + loop[triangle[1]] + loop[triangle[2]]) / 3;
        double         winding  = 0;
        for (std::size_t other = 0; other < shells.size(); ++other)
          for (const unsigned int face : shells[other])
            if (other != s)
              {
                get_loop(cell, face, loop);
                winding += sign_of(face) * winding_about(loop, point);
              }
        is_cavity[s] = winding > 0.5;
      }
    for (std::size_t s = 0; s < shells.size(); ++s)
      if (is_cavity[s])
        flip(shells[s]);

    for (unsigned int face = 0; face < is_flipped.size(); ++face)
      if (is_flipped[face])
        reverse_face(cell, face);
    const unsigned int n_flipped = std::count(is_flipped.begin(), is_flipped.end(), true);
    if (const auto corner = find_open_edge(n_flipped > 0 ? sorted_half_edges(cell) : half_edges))
      fail("is not closed: its faces do not meet in pairs along an edge at ",
           cell.corners[*corner].point,
           '.');
    require(std::count(is_cavity.begin(), is_cavity.end(), false) == 1,
            "falls into separate parts.");
    return n_flipped;
  }
} // namespace dealvem::internal
