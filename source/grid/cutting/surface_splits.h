#ifndef dealvem_grid_cutting_surface_splits_h
#define dealvem_grid_cutting_surface_splits_h

#include <unordered_map>

#include "grid/cutting/solid_piece.h"

namespace dealvem::internal
{
  /// What cuts have done to edges and faces. Each piece that has these repeats it, and so all stay
  /// conforming.
  class SurfaceSplits
  {
  public:
    /// Split the edge that leaves corner @p k of a @p face at the parameter @p t, which runs from
    /// the edge's lexicographically lower end.
    void
    add_vertex(const PieceFace &face, unsigned int k, double t);

    /// Split a @p face between its corners @p first and @p second, which are no neighbors. On a
    /// curved face, the new edge stays in a plane with this @p normal.
    void
    add_chord(const PieceFace &face,
              unsigned int     first,
              unsigned int     second,
              const Vector3   &normal);

    /// Take over those of @p other.
    void
    merge(SurfaceSplits &&other);

    /// The first part of a face takes its place, and the second is appended.
    void
    apply_to(SolidPiece &piece) const;

    void
    pack_into(Bytes &out) const;
    void
    unpack_from(Unpacker &in);

  private:
    struct Vertex
    {
      Corner<3> corner;
      double    parameter;
    };

    struct Chord
    {
      /// The keys of its ends, and of a corner that only the first part has.
      std::array<std::uint64_t, 3> keys;
      /// Between two vertices on a wall's rim, it has a vertex that the other side lacks.
      bool              has_own_vertex;
      SpaceCurvePointer curve;
    };

    void
    split_edges_of(PieceFace &face) const;

    static PieceFace
    split_off_second_part(PieceFace &face, const Chord &chord);

    /// By the keys of the edges and the faces.
    std::unordered_map<std::uint64_t, Vertex> vertices;
    std::unordered_map<std::uint64_t, Chord>  chords;
  };

  /// The point of the edge from @p a to @p b at the parameter @p t, from its lexicographically
  /// lower end.
  Point3
  point_of_edge(const CutCorner &a, const CutCorner &b, double t);
} // namespace dealvem::internal

#endif
