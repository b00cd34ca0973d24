#include <deal.II/grid/manifold.h>

#include <set>

#include "grid/cells/cell_tables.h"
#include "grid/face_surfaces.h"

namespace dealvem::internal
{
  namespace
  {
    using CurvesByEdge = std::map<unsigned int, SpaceCurvePointer>;

    Indices
    edges_of(const CellTopology &mesh, const unsigned int face)
    {
      return {mesh.face_edges.data() + mesh.face_offsets[face],
              mesh.face_offsets[face + 1] - mesh.face_offsets[face]};
    }

    /// With the curve that `curve_of(edge)` gives for each of its edges.
    template <typename CurveOfEdge>
    CurvedFace
    blend_of(const CellComplex<3> &mesh, const unsigned int face, const CurveOfEdge &curve_of)
    {
      Loop corners;
      get_loop(mesh, face, corners);
      std::vector<SpaceCurvePointer> curves;
      for (const unsigned int edge : edges_of(mesh, face))
        curves.push_back(curve_of(edge));
      return {std::move(corners), std::move(curves)};
    }

    bool
    is_bilinear(const CurvedFace &face)
    {
      return !face.has_curves() && face.chart != CurvedFace::Chart::plane &&
             face.heights.n_powers == 0;
    }

    bool
    awaits(const FaceShape &shape, const ManifoldsById<3> &manifolds)
    {
      return shape.awaits_manifold && (shape.manifold_id == dealii::numbers::flat_manifold_id ||
                                       manifolds.count(shape.manifold_id) > 0);
    }

    /// Finds the curve of an edge from the faces around it.
    class EdgeShaper
    {
    public:
      EdgeShaper(const CellComplex<3> &mesh, const ManifoldsById<3> &manifolds)
        : mesh(mesh)
        , manifolds(manifolds)
      {}

      const dealii::Manifold<3, 3> *
      manifold_of(const unsigned int face) const
      {
        const auto found = manifolds.find(mesh.shape_of_face(face).manifold_id);
        return found != manifolds.end() ? found->second.get() : nullptr;
      }

      /// That of a manifold, unless it leaves a second manifold or a plane part of the boundary.
      /// The edge then runs where the two meet.
      SpaceCurvePointer
      curve_of(const unsigned int edge, std::vector<unsigned int> faces) const
      {
        const Point3 &a = mesh.vertices[mesh.edges[edge][0]],
                     &b = mesh.vertices[mesh.edges[edge][1]];
        // All ranks take the faces in one order.
        const auto key_of = [&](const unsigned int face) {
          const Point3 place = place_of_face(mesh, face);
          return std::tuple(
            !is_outline(face), mesh.shape_of_face(face).manifold_id, place[0], place[1], place[2]);
        };
        std::sort(faces.begin(), faces.end(), [&](const unsigned int f, const unsigned int g) {
          return key_of(f) < key_of(g);
        });
        SpaceCurvePointer                        curve;
        unsigned int                             leader = invalid_index;
        std::set<const dealii::Manifold<3, 3> *> asked  = {nullptr};
        for (const unsigned int face : faces)
          if (curve == nullptr && asked.insert(manifold_of(face)).second)
            {
              curve  = curve_on(*manifold_of(face), a, b);
              leader = face;
            }
        if (curve == nullptr)
          return nullptr;
        const double tolerance = 1e-9 * a.distance(b) + 1e-14 * a.norm();
        for (const unsigned int face : faces)
          if (manifold_of(face) != manifold_of(leader) && is_outline(face))
            if (const std::optional<CurvedFace> other = surface_of(face))
              {
                const auto leaves = [&](const double t) {
                  return lifted_to(*other, curve->at(t)).distance(curve->at(t)) > tolerance;
                };
                if (leaves(0.3) || leaves(0.6))
                  if (const auto meeting =
                        intersection_of(surface_of(leader).value(), *other, a, b))
                    return *meeting;
              }
        return curve;
      }

    private:
      /// Whether a face bounds the domain or a material.
      bool
      is_outline(const unsigned int face) const
      {
        const auto [first, second] = mesh.face_cells[face];
        return mesh.is_boundary_face[face] || mesh.face_ids[face] != 0 ||
               (second != invalid_index && mesh.material_ids[first] != mesh.material_ids[second]);
      }

      /// As its own manifold makes it, or else its plane if it lies in one.
      std::optional<CurvedFace>
      surface_of(const unsigned int face) const
      {
        const dealii::Manifold<3, 3> *manifold = manifold_of(face);
        CurvedFace                    result   = blend_of(mesh, face, [&](const unsigned int edge) {
          return manifold != nullptr ? curve_on(*manifold,
                                                mesh.vertices[mesh.edges[edge][0]],
                                                mesh.vertices[mesh.edges[edge][1]]) :
                                                            nullptr;
        });
        if (manifold != nullptr)
          {
            follow_manifold(result, *manifold);
            return result;
          }
        if (const CurvedFacePointer &present = mesh.shape_of_face(face).surface;
            present != nullptr && present->leaves_plane(result.frame.normal))
          return std::nullopt;
        result.chart   = CurvedFace::Chart::plane;
        result.heights = {};
        return result;
      }

      const CellComplex<3>   &mesh;
      const ManifoldsById<3> &manifolds;
    };
  } // namespace

  std::map<unsigned int, FaceShape>
  shapes_on_manifolds(const CellComplex<3> &mesh, const ManifoldsById<3> &manifolds)
  {
    std::map<unsigned int, std::vector<unsigned int>> faces_at;
    for (const auto &[face, shape] : mesh.face_shapes)
      if (awaits(shape, manifolds))
        for (const unsigned int edge : edges_of(mesh, face))
          faces_at[edge];
    std::vector<unsigned int> faces;
    for (unsigned int face = 0; face < mesh.n_faces() && !faces_at.empty(); ++face)
      for (const unsigned int edge : edges_of(mesh, face))
        if (const auto entry = faces_at.find(edge); entry != faces_at.end())
          {
            entry->second.push_back(face);
            if (faces.empty() || faces.back() != face)
              faces.push_back(face);
          }

    const EdgeShaper shaper(mesh, manifolds);
    CurvesByEdge     curves;
    for (const auto &[edge, around] : faces_at)
      curves[edge] = shaper.curve_of(edge, around);

    std::map<unsigned int, FaceShape> shapes;
    for (const unsigned int face : faces)
      {
        FaceShape              &shape = shapes[face] = mesh.shape_of_face(face);
        const CurvedFacePointer old                  = shape.surface;
        CurvedFace              surface = blend_of(mesh, face, [&](const unsigned int edge) {
          const auto found = curves.find(edge);
          return found != curves.end() ? found->second :
                              old == nullptr        ? nullptr :
                                                      curve_of_edge(*old,
                                                mesh.vertices[mesh.edges[edge][0]],
                                                mesh.vertices[mesh.edges[edge][1]]);
        });
        const bool              is_new  = awaits(shape, manifolds);
        if (const auto *manifold = shaper.manifold_of(face))
          follow_manifold(surface, *manifold);
        else if (!is_new && old != nullptr && old->chart == surface.chart &&
                 surface.chart != CurvedFace::Chart::plane)
          surface.set_heights(old->heights, old->misfit);
        shape.awaits_manifold = shape.awaits_manifold && !is_new;
        // A face that counted as flat may have the warp of its file's digits.
        if (old != nullptr || surface.has_curves() || shaper.manifold_of(face) != nullptr)
          shape.surface = unless_flat(std::move(surface));
      }
    return shapes;
  }

  std::map<unsigned int, Point3>
  fan_centers_on_manifolds(const CellComplex<3> &mesh, const ManifoldsById<3> &manifolds)
  {
    struct Fan
    {
      const dealii::Manifold<3, 3> *manifold = nullptr;
      std::set<unsigned int>        rim;
      unsigned int                  n_faces = 0;
    };

    std::map<unsigned int, Fan> fans;
    for (const auto &[face, shape] : mesh.face_shapes)
      if (const Indices corners = mesh.vertices_of(2, face);
          shape.awaits_manifold && manifolds.count(shape.manifold_id) > 0 && corners.size() == 3)
        for (unsigned int k = 0; k < 3; ++k)
          {
            Fan &fan     = fans[corners[k]];
            fan.manifold = manifolds.at(shape.manifold_id).get();
            fan.rim.insert({corners[(k + 1) % 3], corners[(k + 2) % 3]});
            ++fan.n_faces;
          }
    std::vector<unsigned int> n_faces(fans.empty() ? 0 : mesh.vertices.size());
    for (std::size_t k = 0; k < mesh.face_vertices.size() && !fans.empty(); ++k)
      ++n_faces[mesh.face_vertices[k]];

    std::map<unsigned int, Point3> places;
    for (const auto &[vertex, fan] : fans)
      {
        const Point3 &center = mesh.vertices[vertex];
        Loop          rim;
        Vector3       offset;
        for (const unsigned int v : fan.rim)
          offset += rim.emplace_back(mesh.vertices[v]) - center;
        if (fan.n_faces != n_faces[vertex] || fan.n_faces != rim.size() ||
            offset.norm() > 1e-9 * diameter(rim) + 1e-13 * center.norm())
          continue;
        std::sort(rim.begin(), rim.end(), [](const Point3 &a, const Point3 &b) {
          return lexicographically_less(a, b);
        });
        if (const Point3 place = weighted_point(
              *fan.manifold, rim, std::vector(rim.size(), 1. / static_cast<double>(rim.size())));
            place.distance(center) > 1e-9 * diameter(rim) + 1e-13 * center.norm())
          places[vertex] = place;
      }
    return places;
  }

  void
  map_surfaces(const CellComplex<3> &old, const PointMap &map, CellComplex<3> &moved)
  {
    CurvesByEdge curves;
    for (const auto &[face, shape] : old.face_shapes)
      if (shape.surface != nullptr && !is_bilinear(*shape.surface))
        for (const unsigned int edge : edges_of(moved, face))
          if (const auto [entry, is_new] = curves.try_emplace(edge); is_new)
            {
              const auto [from, to]     = moved.edges[edge];
              const Point3           &a = old.vertices[from], &b = old.vertices[to];
              const SpaceCurvePointer before = curve_of_edge(*shape.surface, a, b);
              entry->second =
                SpaceCurve::fit(moved.vertices[from], moved.vertices[to], [&](const double t) {
                  return map(before == nullptr ? a + t * (b - a) :
                                                 before->at(before->start == a ? t : 1 - t));
                });
            }
    const auto curve_of = [&](const unsigned int edge) {
      const auto found = curves.find(edge);
      return found != curves.end() ? found->second : nullptr;
    };
    for (unsigned int face = 0; face < moved.n_faces() && !old.face_shapes.empty(); ++face)
      {
        FaceShape     shape = old.shape_of_face(face);
        const Indices edges = edges_of(moved, face);
        if (shape.surface == nullptr && std::none_of(edges.begin(), edges.end(), curve_of))
          continue;
        CurvedFace surface = blend_of(moved, face, curve_of);
        if (shape.surface != nullptr && !is_bilinear(*shape.surface))
          follow_image(surface, *shape.surface, map);
        shape.surface = unless_flat(std::move(surface));
        moved.set_shape(face, shape);
      }
  }

  CurvedFacePointer
  chords_of(const CurvedFace &face)
  {
    return unless_flat({face.corners, {}});
  }
} // namespace dealvem::internal
