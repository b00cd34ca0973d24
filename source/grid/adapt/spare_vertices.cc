#include "geometry/manifold_curves.h"
#include "grid/adapt/spare_vertices.h"
#include "grid/cell_messages.h"
#include "grid/cells/cell_splitting.h"
#include "grid/cells/periodic_places.h"

namespace dealvem::internal
{
  namespace
  {
    /// Right for the vertices of owned cells, all of whose cells are on this rank.
    std::vector<bool>
    find_spare_vertices(const CellComplex<2> &mesh, const std::vector<std::uint8_t> &is_joined)
    {
      std::vector<unsigned int> n_edges(mesh.vertices.size());
      for (const unsigned int vertex : mesh.face_vertices)
        ++n_edges[vertex];
      // A copy of an opposite vertex may have lost its reason. make_periodic() brings back those
      // that have not.
      const auto is_periodic = [&](const dealii::types::boundary_id id) {
        return pair_with_side(mesh.periodic_pairs, id) != nullptr;
      };
      std::vector<bool> is_spare(mesh.vertices.size());
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        for (unsigned int k = mesh.offsets[cell]; k < mesh.offsets[cell + 1]; ++k)
          if (const unsigned int vertex = mesh.vertex_of_side(k, 0);
              (is_joined[cell] != 0 || is_periodic(mesh.boundary_id(k))) && n_edges[vertex] == 2 &&
              depth_of(mesh.vertex_tags[vertex]) > 0)
            is_spare[vertex] = true;

      // A cell between two arcs needs a third vertex.
      std::vector<std::uint8_t> keeps_all(mesh.n_cells());
      for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
        keeps_all[cell] =
          std::count_if(mesh.vertices_of(2, cell).begin(),
                        mesh.vertices_of(2, cell).end(),
                        [&](const unsigned int vertex) { return !is_spare[vertex]; }) < 3 ?
            1 :
            0;
      update_ghost_entries(mesh, keeps_all);
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        for (unsigned int v = 0; v < mesh.n_vertices_of_cell(cell) && keeps_all[cell] != 0; ++v)
          is_spare[mesh.vertex_of_cell(cell, v)] = false;
      return is_spare;
    }

    /// The shape that halve_edge() has turned into those of the faces that leave @p a and @p
    /// middle, if there is one.
    std::optional<FaceShape>
    whole_face(const CellComplex<2> &mesh, Corner<2> a, Corner<2> middle, Corner<2> b)
    {
      if (a.face_id != middle.face_id || a.shape.manifold_id != middle.shape.manifold_id ||
          depth_of(middle.tag) <= std::max(depth_of(a.tag), depth_of(b.tag)))
        return std::nullopt;
      FaceShape shape = a.shape;
      if (a.shape.curve == nullptr && middle.shape.curve == nullptr)
        {
          // A map that is not affine may have bent the face at this vertex.
          const double tolerance = 1e-12 * a.point.distance(b.point) + 1e-14 * middle.point.norm();
          return distance_to_segment(a.point, b.point, middle.point) <= tolerance ?
                   std::optional(shape) :
                   std::nullopt;
        }

      // Both cells must arrive at the same bits.
      if (lexicographically_less(b.point, a.point))
        {
          std::swap(a.point, b.point);
          std::swap(a.shape, middle.shape);
        }
      const std::array<Arc, 2> halves = {
        {Arc::leaving(a.point, a.shape.curve), Arc::leaving(middle.point, middle.shape.curve)}};
      const Vector2 peak  = (middle.point - a.point) - (b.point - a.point) / 2;
      const auto    bulge = [&](const double t) {
        return t < 0.5 ? 2 * t * peak + halves[0].bulge(2 * t) :
                            (2 - 2 * t) * peak + halves[1].bulge(2 * t - 1);
      };
      if (const auto manifold = mesh.manifolds.find(shape.manifold_id);
          manifold != mesh.manifolds.end())
        shape.curve = curve_on(*manifold->second, a.point, b.point);
      else
        shape.curve = Curve::fit(a.point, b.point, [&](const double t) {
          return a.point + (t * (b.point - a.point) + bulge(t));
        });

      const Arc    whole = Arc::leaving(a.point, shape.curve);
      const double tolerance =
        1e-10 * a.point.distance(b.point) + 1e-14 * middle.point.norm() +
        (shape.curve != nullptr && mesh.manifolds.count(shape.manifold_id) > 0 ?
           4 * shape.curve->misfit :
           0);
      for (const double t : {0.2, 0.5, 0.7})
        if ((whole.bulge(t) - bulge(t)).norm() > tolerance)
          return std::nullopt;
      return shape;
    }
  } // namespace

  CellComplex<2>
  without_spare_vertices(const CellComplex<2> &mesh, std::vector<std::uint8_t> is_joined)
  {
    is_joined.resize(mesh.n_cells());
    update_ghost_entries(mesh, is_joined);
    const std::vector<bool> is_spare = find_spare_vertices(mesh, is_joined);

    return edit_cells<2>(mesh, [&](const unsigned int cell, CellRecord<2> &record) {
      Corners                  &corners = record.corners;
      std::vector<unsigned int> vertices(mesh.vertices_of(2, cell).begin(),
                                         mesh.vertices_of(2, cell).end());
      // Each removal may lay bare the middle of a longer face, so the search starts anew.
      for (unsigned int v = 0; v < corners.size();)
        {
          Corner<2> &before = corners[(v + corners.size() - 1) % corners.size()];
          const std::optional<FaceShape> shape =
            is_spare[vertices[v]] ?
              whole_face(mesh, before, corners[v], corners[next_of(v, corners.size())]) :
              std::nullopt;
          if (shape)
            {
              before.shape = *shape;
              corners.erase(corners.begin() + v);
              vertices.erase(vertices.begin() + v);
            }
          v = shape ? 0 : v + 1;
        }
    });
  }
} // namespace dealvem::internal
