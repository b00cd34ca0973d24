#ifndef dealvem_numerics_output_face_drawing_h
#define dealvem_numerics_output_face_drawing_h

#include "numerics/output/small_solids.h"

namespace dealvem::internal
{
  /// A polyhedron's face, divided into facets. The result depends on the face alone, so both its
  /// cells get the same. The functions append the inner points to @p solids.
  struct FaceDrawing
  {
    /// For a triangle or a convex quadrilateral with @p n parts on each edge.
    void
    divide_as_lattice(unsigned int n, SmallSolids &solids);

    /// Up to @p max_rings rings about the centroid, if that sees the whole #rim. Otherwise, and for
    /// no rings, there are no inner points.
    void
    divide_freely(const PolyhedronShape::Face &face, unsigned int max_rings, SmallSolids &solids);

    /// The points on the face's vertices and edges, in its own order.
    std::vector<unsigned int> rim;
    /// They run as the #rim does.
    std::vector<Facet> facets;

    /// The parts of each edge of a lattice, and else 0.
    unsigned int n_parts = 0;
    /// Entry j (n + 1) + i lies i steps towards vertex 1, and j towards the last vertex.
    std::vector<unsigned int> lattice;
  };

  /// Whether a polygon turns to the left at each vertex, by more than rounding could explain.
  bool
  is_clearly_convex(const Polygon &polygon);
} // namespace dealvem::internal

#endif
