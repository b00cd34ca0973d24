#include "geometry/curved/face_sources.h"
#include "grid/cells/cell_tables.h"
#include "grid/cutting/solid_piece.h"

namespace dealvem::internal
{
  namespace
  {
    bool
    is_plane(const PieceFace &face, const double warp)
    {
      const Loop    loop   = face.points();
      const Vector3 normal = area_vector(loop);
      return std::all_of(face.corners.begin(), face.corners.end(), [&](const CutCorner &corner) {
        return corner.curve == nullptr &&
               std::abs((corner.point - loop[0]) * normal) <= warp * normal.norm();
      });
    }

    /// A graph may miss its own edges. Beside those, that gap would become a cliff in ever smaller
    /// parts, whose blends are then the better surfaces.
    bool
    is_worth_following(const CurvedFace &source, const CurvedFace &blend)
    {
      const auto gap_at = [&](const Point3 &relative) {
        const Point3 point = blend.corners[0] + relative;
        return lifted_to(source, point).distance(point);
      };
      double on_rim = 0, inside = 0;
      for (unsigned int k = 0; k < blend.corners.size(); ++k)
        on_rim = std::max({on_rim, gap_at(blend.on_edge(k, 0)), gap_at(blend.on_edge(k, 0.4))});
      for (const Point2 &place : blend.inner_places(3))
        inside = std::max(inside, gap_at(blend.at(place).point));
      return inside > 3 * on_rim;
    }
  } // namespace

  Loop
  PieceFace::points() const
  {
    Loop loop(corners.size());
    std::transform(corners.begin(), corners.end(), loop.begin(), std::mem_fn(&Corner<3>::point));
    return loop;
  }

  CurvedFace
  blend_of(const PieceFace &face)
  {
    return blended_face({face.corners.begin(), face.corners.end()},
                        [&](const Corner<3> &a, const Corner<3> &b) {
                          const std::uint64_t key = key_of_edge(CutCorner(a), CutCorner(b));
                          unsigned int        k   = 0;
                          while (key_of_edge(face.corners[k], face.after(k)) != key)
                            ++k;
                          return face.corners[k].curve;
                        });
  }

  // The chords of a strip may not tell its side, but the order of its corners does.
  double
  orientation_of(const Loop &loop, const CurvedFace &surface)
  {
    const auto first = std::find(loop.begin(), loop.end(), surface.corners[0]) - loop.begin();
    return loop[next_of(first, loop.size())] == surface.corners[1] ? 1 : -1;
  }

  Vector3
  normal_near(const Loop &loop, const CurvedFace *surface, const Point3 &point)
  {
    const Vector3 normal =
      surface == nullptr ?
        area_vector(loop) :
        orientation_of(loop, *surface) *
          surface->at(surface->place_near(Point3(point - surface->corners[0]))).normal();
    return normal / normal.norm();
  }

  // The boundary folds back on itself there. A knife's edge counts too, which does no harm.
  std::vector<bool>
  find_wall_rims(const CellComplex<3> &mesh)
  {
    std::multimap<unsigned int, std::pair<unsigned int, Vector3>> normals_at;
    std::vector<bool>                                             is_on_rim(mesh.vertices.size());
    Loop                                                          loop;
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      for (const unsigned int side : mesh.sides_of(cell))
        if (mesh.at_boundary(side))
          {
            get_loop(mesh, mesh.face_index(side), loop);
            Vector3 normal = area_vector(loop);
            normal /= mesh.is_inward(side) ? -normal.norm() : normal.norm();
            for (const unsigned int v : mesh.vertices_of(2, mesh.face_index(side)))
              {
                for (auto [other, end] = normals_at.equal_range(v); other != end; ++other)
                  if (other->second.first != cell && other->second.second * normal < -0.9)
                    is_on_rim[v] = true;
                normals_at.insert({v, {cell, normal}});
              }
          }
    return is_on_rim;
  }

  SolidPiece
  piece_of(const CellComplex<3> &mesh, const unsigned int cell, const std::vector<bool> &is_on_rim)
  {
    SolidPiece piece;
    piece.reserve(mesh.offsets[cell + 1] - mesh.offsets[cell]);
    for (const unsigned int side : mesh.sides_of(cell))
      {
        PieceFace &face = piece.emplace_back();
        face.kind   = mesh.at_boundary(side) ? PieceFace::Kind::boundary : PieceFace::Kind::inner;
        face.id     = mesh.face_ids[mesh.face_index(side)];
        face.shape  = mesh.shape(side);
        face.source = face.shape.surface;
        face.is_shaped = true;
        face.corners.reserve(mesh.n_vertices_of_side(side));
        for (unsigned int k = 0; k < mesh.n_vertices_of_side(side); ++k)
          {
            const unsigned int v = mesh.vertex_of_side(side, k);
            face.corners.emplace_back(Corner<3>{mesh.vertices[v], mesh.vertex_tags[v]}).is_on_rim =
              is_on_rim[v];
            face.key += mix_bits(face.corners.back().key);
          }
        for (unsigned int k = 0; k < face.corners.size() && face.source != nullptr; ++k)
          face.corners[k].curve =
            curve_of_edge(*face.source, face.corners[k].point, face.after(k).point);
      }
    return piece;
  }

  void
  shape_faces(SolidPiece &piece, const double flat_warp)
  {
    for (PieceFace &face : piece)
      if (!std::exchange(face.is_shaped, true))
        {
          face.shape.surface = nullptr;
          if (face.kind == PieceFace::Kind::cut ? is_plane(face, flat_warp) :
                                                  face.source == nullptr)
            continue;
          CurvedFace surface = blend_of(face);
          if (face.source != nullptr && is_worth_following(*face.source, surface))
            follow_whole(surface, *face.source);
          face.shape.surface = unless_flat(std::move(surface));
        }
  }

  void
  write_faces(const SolidPiece &piece, CellRecord<3> &record)
  {
    record.clear();
    for (const PieceFace &face : piece)
      {
        record.corners.insert(record.corners.end(), face.corners.begin(), face.corners.end());
        record.close_face(face.id, face.shape);
      }
  }

  std::vector<PieceEdge>
  edges_of(const SolidPiece &piece)
  {
    // Where a cell touches itself along an edge, each way along that edge is there twice.
    using Use = std::tuple<std::uint64_t, unsigned int, unsigned int>;
    std::array<std::vector<Use>, 2> uses;
    for (unsigned int f = 0; f < piece.size(); ++f)
      for (unsigned int k = 0; k < piece[f].corners.size(); ++k)
        {
          const CutCorner &a = piece[f].corners[k], &b = piece[f].after(k);
          uses[a.key < b.key ? 0 : 1].emplace_back(key_of_edge(a, b), f, k);
        }
    for (std::vector<Use> &list : uses)
      std::sort(list.begin(), list.end());
    std::vector<PieceEdge> edges(uses[0].size());
    for (std::size_t e = 0; e < edges.size(); ++e)
      for (const unsigned int way : {0, 1})
        std::tie(std::ignore, edges[e].faces[way], edges[e].corners[way]) = uses[way].at(e);
    return edges;
  }
} // namespace dealvem::internal
