#include "base/errors.h"
#include "grid/cells/solid_faces.h"
#include "grid/repair/common/listed_cells.h"
#include "grid/repair/polyhedra/listed_surfaces.h"

namespace dealvem::internal
{
  ListedSurfaces::ListedSurfaces(const CellsInRepair<3> &listed)
    : listed(listed)
    , edges(listed, listed.lists.vertices)
  {
    constexpr std::size_t     max_points = 10000;
    std::vector<unsigned int> vertices;
    for (const PolygonalMeshData<3>::CurvedFace &face : listed.data.curved_faces)
      {
        vertices.clear();
        for (const unsigned int v : face.vertices)
          {
            require(v < listed.data.vertices.size(),
                    "a curved face has the vertex index ",
                    std::uint64_t(v) + listed.source.first_vertex_number,
                    ", which is out of range.");
            vertices.push_back(listed.welded[v]);
          }
        require(vertices.size() >= 3, "a curved face has fewer than three vertices.");
        const Point3 &corner = listed.data.vertices[face.vertices[0]];
        require(face.points.size() <= max_points,
                "the curved face at ",
                corner,
                " has more points than the limit of ",
                max_points,
                '.');
        for (const Point3 &point : face.points)
          require(point.norm() < 1e100,
                  "the curved face at ",
                  corner,
                  " has a point that is NaN, infinite or beyond 1e100.");
        faces.emplace(vertex_set_hash(vertices), &face);
      }
    if (!edges.curves.empty())
      drop_curves_of_cut_faces();
  }

  // The new vertices lie on the chords, so a curve beside them could cross the small faces.
  void
  ListedSurfaces::drop_curves_of_cut_faces()
  {
    const FaceLists<3>   &lists = listed.lists;
    std::optional<Point3> place;
    for (unsigned int f = 0; f < lists.face_ids.size(); ++f)
      if (const Indices loop = lists.face(f);
          *std::max_element(loop.begin(), loop.end()) >= listed.data.vertices.size())
        {
          for (unsigned int k = 0; k < loop.size(); ++k)
            if (const auto found =
                  edges.curves.find(std::minmax(loop[k], loop[next_of(k, loop.size())]));
                found != edges.curves.end() && found->second != nullptr)
              {
                place = found->second->start;
                found->second.reset();
              }
        }
    if (place)
      listed.repairs.warnings.push_back(concat(
        "Faces that did not match were cut and joined as flat ones, as near ",
        *place,
        ". The error then falls with order 2 at any degree. Let the mesher merge the bodies."));
  }

  void
  ListedSurfaces::attach_to(CellRecord<3> &cell)
  {
    const auto curve_between = [this](const Corner<3> &a, const Corner<3> &b) {
      const auto found = edges.curves.find(std::minmax(a.tag, b.tag));
      return found != edges.curves.end() ? found->second : nullptr;
    };
    const bool is_needed =
      listed.options.curved_edges == CurvedEdges::keep && !(faces.empty() && edges.curves.empty());
    std::vector<unsigned int> vertices;
    for (unsigned int f = 0; f < cell.face_ids.size() && is_needed; ++f)
      {
        const FaceLoop loop(cell.corners.begin() + cell.face_offsets[f],
                            cell.corners.begin() + cell.face_offsets[f + 1]);
        bool           has_curves = false;
        vertices.clear();
        for (unsigned int k = 0; k < loop.size(); ++k)
          {
            vertices.push_back(loop[k].tag);
            has_curves =
              has_curves || curve_between(loop[k], loop[next_of(k, loop.size())]) != nullptr;
          }
        const auto own = faces.find(vertex_set_hash(vertices));
        if (!has_curves && own == faces.end())
          continue;
        const auto [entry, is_new] = shapes.try_emplace(hash_of_face(cell, f));
        if (is_new)
          {
            CurvedFace surface = blended_face(loop, curve_between);
            if (own != faces.end())
              {
                entry->second.manifold_id = own->second->manifold_id;
                surface.fit(own->second->points,
                            1e-13 * surface.diameter + 1e-15 * loop[0].point.norm());
              }
            entry->second.surface = unless_flat(std::move(surface));
          }
        cell.face_shapes[f] = entry->second;
      }
  }
} // namespace dealvem::internal
