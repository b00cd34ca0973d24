#include "geometry/curved/face_sources.h"
#include "grid/cutting/surface_splits.h"

namespace dealvem::internal
{
  namespace
  {
    /// Insert a @p corner at the parameter @p t of the edge that leaves corner @p k.
    void
    insert_corner(PieceFace &face, const unsigned int k, const Corner<3> &corner, const double t)
    {
      CutCorner &start = face.corners[k], middle(corner);
      middle.is_on_rim = start.is_on_rim && face.after(k).is_on_rim;
      if (const SpaceCurvePointer whole = start.curve)
        {
          start.curve  = whole->part(0, t, whole->start, middle.point);
          middle.curve = whole->part(t, 1, middle.point, whole->end);
          if (whole->start != start.point)
            std::swap(start.curve, middle.curve);
        }
      face.corners.insert(face.corners.begin() + k + 1, std::move(middle));
      face.is_shaped = false;
    }
  } // namespace

  Point3
  point_of_edge(const CutCorner &a, const CutCorner &b, const double t)
  {
    if (a.curve != nullptr)
      return a.curve->at(t);
    const auto [low, high] = std::minmax(a.point, b.point, [](const Point3 &x, const Point3 &y) {
      return lexicographically_less(x, y);
    });
    return t == 0.5 ? (low + high) / 2 : low + t * (high - low);
  }

  void
  SurfaceSplits::add_vertex(const PieceFace &face, const unsigned int k, const double t)
  {
    const CutCorner &a = face.corners[k], &b = face.after(k);
    vertices.insert({key_of_edge(a, b), {{point_of_edge(a, b, t), tag_between(a.tag, b.tag)}, t}});
  }

  void
  SurfaceSplits::add_chord(const PieceFace   &face,
                           const unsigned int first,
                           const unsigned int second,
                           const Vector3     &normal)
  {
    const CutCorner &a = face.corners[first], &b = face.corners[second];
    chords.insert(
      {face.key,
       {{{a.key, b.key, face.after(first).key}},
        face.kind == PieceFace::Kind::boundary && a.is_on_rim && b.is_on_rim,
        face.source != nullptr ? curve_in_plane(*face.source, a.point, b.point, normal) :
                                 nullptr}});
  }

  void
  SurfaceSplits::merge(SurfaceSplits &&other)
  {
    vertices.merge(other.vertices);
    chords.merge(other.chords);
  }

  void
  SurfaceSplits::apply_to(SolidPiece &piece) const
  {
    for (unsigned int f = 0; f < piece.size();)
      {
        split_edges_of(piece[f]);
        if (const auto chord = chords.find(piece[f].key); chord != chords.end())
          piece.push_back(split_off_second_part(piece[f], chord->second));
        else
          ++f;
      }
  }

  void
  SurfaceSplits::split_edges_of(PieceFace &face) const
  {
    for (unsigned int k = 0; k < face.corners.size();)
      if (const auto found = vertices.find(key_of_edge(face.corners[k], face.after(k)));
          found != vertices.end())
        insert_corner(face, k, found->second.corner, found->second.parameter);
      else
        ++k;
  }

  PieceFace
  SurfaceSplits::split_off_second_part(PieceFace &face, const Chord &chord)
  {
    std::vector<CutCorner> loop     = std::move(face.corners);
    const auto             find_key = [&](const unsigned int k) {
      return std::find_if(loop.begin(), loop.end(), [&](const CutCorner &corner) {
        return corner.key == chord.keys[k];
      });
    };
    std::rotate(loop.begin(), find_key(0), loop.end());
    const auto end = find_key(1);
    face.is_shaped = false;
    face.corners.clear();
    PieceFace second = face;
    face.corners.assign(loop.begin(), end + 1);
    second.corners.assign(end, loop.end());
    second.corners.push_back(loop[0]);
    if (find_key(2) > end)
      face.corners.swap(second.corners);

    const std::uint64_t key = face.key;
    for (PieceFace *part : {&face, &second})
      {
        part->key       = mix_bits(key + (part == &face ? 1 : 2));
        CutCorner &last = part->corners.back();
        last.curve      = chord.curve;
        if (!chord.has_own_vertex)
          continue;
        insert_corner(*part,
                      part->corners.size() - 1,
                      {point_of_edge(last, part->corners[0], 0.5), with_depth(mix_bits(key), 0)},
                      0.5);
        part->corners.back().is_on_rim = false;
      }
    return second;
  }

  void
  SurfaceSplits::pack_into(Bytes &out) const
  {
    pack<std::uint64_t>(out, vertices.size());
    for (const auto &[key, vertex] : vertices)
      {
        pack(out, key);
        pack(out, vertex);
      }
    pack<std::uint64_t>(out, chords.size());
    for (const auto &[key, chord] : chords)
      {
        pack(out, key);
        pack(out, chord.keys);
        pack(out, chord.has_own_vertex);
        pack_curve(out, chord.curve);
      }
  }

  void
  SurfaceSplits::unpack_from(Unpacker &in)
  {
    for (auto n = in.get<std::uint64_t>(); n > 0; --n)
      vertices.insert({in.get<std::uint64_t>(), in.get<Vertex>()});
    for (auto n = in.get<std::uint64_t>(); n > 0; --n)
      chords.insert(
        {in.get<std::uint64_t>(),
         {in.get<std::array<std::uint64_t, 3>>(), in.get<bool>(), unpack_curve<3>(in)}});
  }
} // namespace dealvem::internal
