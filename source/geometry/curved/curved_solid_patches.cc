#include "geometry/curved/column_map.h"
#include "geometry/curved/curved_solid_patches.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  namespace
  {
    /// The triangle between the centroid of a graph and its edge from corner @p a to @p b.
    Patch
    fan_patch(const CurvedFace    &face,
              const CurvedPolygon &rim,
              const unsigned int   a,
              const unsigned int   b)
    {
      const bool is_forward = b == next_of(a, face.corners.size());
      return {{{face.polygon[a], face.polygon[b], face.frame.centroid, face.frame.centroid}},
              is_forward ? rim.sides[a] : rim.sides[b].part(1, 0)};
    }

    PolyhedronRule
    rule_on(const std::vector<SolidPatch> &patches, const LineRule &line)
    {
      PolyhedronRule rule;
      for (const SolidPatch &patch : patches)
        rule.add(patch, line, line);
      return rule;
    }
  } // namespace

  CurvedSolidPatches::CurvedSolidPatches(const Polyhedron                &polyhedron,
                                         const CurvedPolyhedron          &cell,
                                         const PolyhedronShape           &shape,
                                         std::shared_ptr<const PlateBend> bend)
    : polyhedron(polyhedron)
    , cell(cell)
    , shape(shape)
    , bend(std::move(bend))
  {}

  dealii::ArrayView<const unsigned int>
  CurvedSolidPatches::loop_of(const unsigned int face) const
  {
    return {polyhedron.face_vertices.data() + polyhedron.face_offsets[face],
            polyhedron.face_offsets[face + 1] - polyhedron.face_offsets[face]};
  }

  std::array<unsigned int, 4>
  CurvedSolidPatches::corners_at(const unsigned int          face,
                                 std::array<unsigned int, 4> vertices) const
  {
    const auto loop = loop_of(face);
    for (unsigned int &vertex : vertices)
      vertex = std::find(loop.begin(), loop.end(), vertex) - loop.begin();
    return vertices;
  }

  Patch
  CurvedSolidPatches::patch_between(const unsigned int                 face,
                                    const std::array<unsigned int, 4> &vertices) const
  {
    const std::array<unsigned int, 4> corners = corners_at(face, vertices);
    Patch                             patch;
    for (unsigned int k = 0; k < 4; ++k)
      patch.corners[k] = cell.faces[face].surface->place_of_corner(corners[k]);
    return patch;
  }

  std::vector<SolidPatch>
  CurvedSolidPatches::as_prism(const unsigned int bottom) const
  {
    constexpr unsigned int none = std::numeric_limits<unsigned int>::max();
    const auto             base = loop_of(bottom);
    const unsigned int     n = base.size(), n_faces = cell.faces.size();
    const bool             is_pyramid = n_faces == n + 1 && polyhedron.vertices.size() == n + 1;
    if (!is_pyramid && (n_faces != n + 2 || polyhedron.vertices.size() != std::size_t(2) * n))
      return {};
    const auto place_in_base = [&](const unsigned int vertex) -> unsigned int {
      return std::find(base.begin(), base.end(), vertex) - base.begin();
    };

    // The face that stands on each edge of the base, and the vertex above each of its corners.
    std::vector<unsigned int> sides(n, none), above(n, none);
    unsigned int              top = none;
    for (unsigned int f = 0; f < n_faces; ++f)
      {
        const auto         loop = loop_of(f);
        const unsigned int m    = loop.size();
        if (std::all_of(loop.begin(), loop.end(), [&](const unsigned int v) {
              return place_in_base(v) == n;
            }))
          top = f;
        else if (f != bottom && (m != (is_pyramid ? 3 : 4) ||
                                 cell.faces[f].surface->chart == CurvedFace::Chart::plane))
          return {};
        for (unsigned int k = 0; k < m && f != bottom; ++k)
          if (const unsigned int a = place_in_base(loop[k]), b = place_in_base(loop[(k + 1) % m]);
              a < n && b < n)
            {
              sides[b == next_of(a, n) ? a : b] = f;
              above[a]                          = loop[(k + m - 1) % m];
              above[b]                          = loop[(k + 2) % m];
            }
      }
    if (std::count(sides.begin(), sides.end(), none) > 0 || (!is_pyramid && top == none))
      return {};

    const CurvedFace &lower  = *cell.faces[bottom].surface;
    const bool        is_fan = lower.chart == CurvedFace::Chart::plane;
    if (!is_pyramid && is_fan != (cell.faces[top].surface->chart == CurvedFace::Chart::plane))
      return {};
    const auto side_from = [&](const unsigned int a, const unsigned int b) {
      const unsigned int f = sides[b == next_of(a, n) ? a : b];
      return ColumnSide{cell.faces[f], corners_at(f, {{base[a], base[b], above[b], above[a]}})};
    };
    ColumnMap map;
    map.sign = -cell.faces[bottom].sign;
    map.top  = is_pyramid ? Sheet::of_point(shape.vertices[above[0]]) : Sheet{cell.faces[top], {}};
    if (!is_fan)
      {
        map.bottom = {cell.faces[bottom], lower.patches()[0]};
        if (!is_pyramid)
          map.top.patch = patch_between(top, {{above[0], above[1], above[2], above[n - 1]}});
        map.sides = {{side_from(0, 1), side_from(1, 2), std::nullopt, side_from(0, n - 1)}};
        if (n == 4)
          map.sides[2] = side_from(3, 2);
        return {ColumnMap::patch_of(map)};
      }

    const CurvedFace   &upper     = is_pyramid ? lower : *cell.faces[top].surface;
    const CurvedPolygon lower_rim = lower.shadow(lower.curves),
                        upper_rim = upper.shadow(upper.curves);
    std::vector<SolidPatch> patches;
    for (unsigned int a = 0; a < n; ++a)
      {
        const unsigned int b = next_of(a, n);
        map.bottom           = {cell.faces[bottom], fan_patch(lower, lower_rim, a, b)};
        if (!is_pyramid)
          {
            const auto loop = loop_of(top);
            map.top.patch   = fan_patch(upper,
                                      upper_rim,
                                      std::find(loop.begin(), loop.end(), above[a]) - loop.begin(),
                                      std::find(loop.begin(), loop.end(), above[b]) - loop.begin());
          }
        map.sides[0] = side_from(a, b);
        patches.push_back(ColumnMap::patch_of(map));
      }
    return patches;
  }

  std::vector<SolidPatch>
  CurvedSolidPatches::as_cones() const
  {
    std::vector<SolidPatch> patches;
    ColumnMap               map;
    map.top  = Sheet::of_point(bend != nullptr ? bend->middle : shape.centroid);
    map.bend = bend;
    for (const CurvedPolyhedron::Face &face : cell.faces)
      for (const Patch &patch : face.surface->patches())
        {
          map.bottom = {face, patch};
          map.sign   = -face.sign;
          patches.push_back(ColumnMap::patch_of(map));
        }
    return patches;
  }

  std::vector<SolidPatch>
  CurvedSolidPatches::as_column() const
  {
    // A plate stands on its largest face.
    const auto merit = [&](const unsigned int f) {
      const std::size_t n = loop_of(f).size();
      return std::pair(cell.faces.size() == n + (polyhedron.vertices.size() == n + 1 ? 1 : 2),
                       shape.faces()[f].frame.area);
    };
    unsigned int bottom = 0;
    for (unsigned int f = 1; f < cell.faces.size(); ++f)
      if (merit(f) > merit(bottom))
        bottom = f;
    return as_prism(bottom);
  }

  std::vector<SolidPatch>
  CurvedSolidPatches::covering(const LineRule &samples) const
  {
    if (std::vector<SolidPatch> patches = as_column(); rule_on(patches, samples).is_positive())
      return patches;
    std::vector<SolidPatch> patches = as_cones();
    return rule_on(patches, samples).is_positive() ? patches : std::vector<SolidPatch>();
  }

  std::vector<SolidPatch>
  CurvedSolidPatches::signed_parts() const
  {
    if (bend != nullptr)
      return as_cones();
    Polyhedron flat;
    flat.vertices       = shape.vertices;
    flat.face_offsets   = {0};
    const auto add_face = [&](const auto &loop, const bool is_inward) {
      flat.face_vertices.insert(flat.face_vertices.end(), loop.begin(), loop.end());
      flat.face_offsets.push_back(flat.face_vertices.size());
      flat.is_inward.push_back(is_inward);
    };
    std::vector<SolidPatch> patches;
    for (unsigned int f = 0; f < cell.faces.size(); ++f)
      {
        const CurvedPolyhedron::Face &face    = cell.faces[f];
        const CurvedFace             &surface = *face.surface;
        const auto                    loop    = loop_of(f);
        const auto add_lens = [&](const Patch &patch, const std::array<unsigned int, 3> &v) {
          add_face(v, face.sign < 0);
          ColumnMap map;
          map.bottom       = {face, patch};
          map.top.triangle = {{flat.vertices[v[0]], flat.vertices[v[1]], flat.vertices[v[2]]}};
          map.sign         = -face.sign;
          patches.push_back(ColumnMap::patch_of(map));
        };
        if (face.is_flat)
          add_face(loop, face.sign < 0);
        else if (surface.chart != CurvedFace::Chart::plane)
          for (unsigned int k = 2; k < loop.size(); ++k)
            add_lens(patch_between(f, {{loop[0], loop[k - 1], loop[k], loop[k]}}),
                     {{loop[0], loop[k - 1], loop[k]}});
        else
          {
            const CurvedPolygon rim    = surface.shadow(surface.curves);
            const unsigned int  center = flat.vertices.size();
            flat.vertices.push_back(surface.at(surface.frame.centroid).point + face.origin);
            for (unsigned int a = 0; a < loop.size(); ++a)
              add_lens(fan_patch(surface, rim, a, next_of(a, loop.size())),
                       {{loop[a], loop[next_of(a, loop.size())], center}});
          }
      }
    PolyhedronShape flat_shape;
    flat_shape.reinit(flat);
    if (!(flat_shape.volume > 0.1 * shape.volume))
      return as_cones();
    PolyhedronPatches parts;
    parts.reinit(flat_shape);
    // Flat triangles may cross where the curved faces do not. Signed cones are always right.
    const std::vector<double> weights = rule_on(parts.get(), gauss_rule(2)).weights;
    if (std::abs(std::accumulate(weights.begin(), weights.end(), 0.) / flat_shape.volume - 1) >
        1e-9)
      return as_cones();
    patches.insert(patches.end(), parts.get().begin(), parts.get().end());
    return patches;
  }
} // namespace dealvem::internal
