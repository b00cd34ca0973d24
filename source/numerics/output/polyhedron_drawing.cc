#include "grid/cells/standard_corners.h"
#include "numerics/output/cell_drawing.h"
#include "numerics/output/face_drawing.h"

namespace dealvem::internal
{
  namespace
  {
    /// A point that sees all faces from the inside, if one is found near the centroid.
    std::optional<Point3>
    find_star_center(const PolyhedronShape &shape)
    {
      const double margin = 0.1 * shape.volume / shape.surface;
      Point3       center = shape.centroid;
      for (unsigned int sweep = 0; sweep < 30; ++sweep)
        {
          bool has_moved = false;
          for (const PolyhedronShape::Face &face : shape.faces())
            if (const double depth = (face.center - center) * face.outward; depth < margin / 2)
              {
                center -= (margin - depth) * face.outward;
                has_moved = true;
              }
          if (!has_moved)
            return center;
        }
      return std::nullopt;
    }

    /// Whether the surfaces halfway between the opposite faces of a hexahedron are warped. VTK's
    /// volumes of cells with warped faces do not add up.
    bool
    is_twisted(const Points<3> &corners)
    {
      SolidPatch solid;
      std::copy(corners.begin(), corners.end(), solid.corners.begin());
      for (unsigned int d = 0; d < 3; ++d)
        {
          const auto at = [&](const double s, const double t) {
            return d == 0 ? solid.at(0.5, s, t) :
                   d == 1 ? solid.at(s, 0.5, t) :
                            solid.at(s, t, 0.5);
          };
          const Vector3 normal = cross_product_3d(at(1, 1) - at(0, 0), at(0, 1) - at(1, 0));
          if (std::abs((at(1, 0) - at(0, 0)) * normal) > 1e-5 * std::pow(normal.norm(), 1.5))
            return true;
        }
      return false;
    }

    Facet
    turned_over(const Facet &facet)
    {
      return Facet(facet.rbegin(), facet.rend());
    }

    /// Divides a cell's edges, then its faces, and fills it with solids that stand on their facets.
    class PolyhedronDrawer
    {
    public:
      PolyhedronDrawer(CellGeometry<3>   &geometry,
                       const DrawingPlan &plan,
                       const unsigned int cell,
                       DrawnCell         &drawn,
                       Points<3>         &points)
        : geometry(geometry)
        , shape(geometry.cell)
        , plan(plan)
        , mesh(static_cast<const CellComplex<3> &>(*plan.mesh))
        , cell(cell)
        , n_layers((plan.degrees[cell] + 1) / 2)
        , runs(drawn.runs)
        , solids{drawn.file, points}
        , faces(shape.n_faces())
      {}

      void
      draw()
      {
        divide_edges();
        for (unsigned int f = 0; f < faces.size(); ++f)
          divide_face(f);
        if (shape.is_curved())
          move_to_curved_faces();
        const bool meets_facets = fill_as_lattice() || fill_with_shells();
        if (!meets_facets)
          fill_with_patches();

        // VTK shows a facet that one solid has, and hides one of two.
        for (unsigned int f = 0; f < faces.size(); ++f)
          {
            const unsigned int side     = mesh.offsets[cell] + f;
            const bool         is_outer = mesh.at_boundary(side),
                       is_shared        = !is_outer && plan.shares_points &&
                                   mesh.neighbor(cell, side) < mesh.n_owned_cells;
            if (meets_facets && !is_outer && !is_shared)
              solids.add_cap(outward_facets(f));
            else if (!meets_facets && is_shared)
              solids.add_cap(faces[f].facets);
            else if (!meets_facets && is_outer)
              for (const Facet &facet : outward_facets(f))
                solids.add_surface(facet);
          }
        solids.finish();
        if (!plan.shares_points)
          runs.clear();
      }

    private:
      unsigned int
      n_parts(const unsigned int edge) const
      {
        return plan.edge_parts[shape.edge_indices[edge]];
      }

      /// After @p step parts of an @p edge, in its own direction.
      unsigned int
      point_on_edge(const unsigned int edge, const unsigned int step) const
      {
        return step == 0             ? shape.edges[edge][0] :
               step == n_parts(edge) ? shape.edges[edge][1] :
                                       edge_starts[edge] + step - 1;
      }

      void
      divide_edges()
      {
        std::vector<SharedRun> on_edges(shape.edges.size());
        solids.points = shape.vertices;
        runs.resize(shape.vertices.size());
        for (unsigned int f = 0; f < faces.size(); ++f)
          for (unsigned int k = shape.face_offsets[f]; k < shape.face_offsets[f + 1]; ++k)
            {
              const unsigned int v = shape.face_vertices[k], e = shape.face_edges[k],
                                 corner = k - shape.face_offsets[f];
              runs[v]                   = {0, mesh.vertex_of_cell(cell, v), v, 1, f, corner};
              on_edges[e]               = {
                              1, shape.edge_indices[e], 0, n_parts(e) - 1, f, corner, shape.edges[e][0] != v};
            }
        for (unsigned int e = 0; e < on_edges.size(); ++e)
          {
            const Point3 &from = shape.vertices[shape.edges[e][0]],
                         &to   = shape.vertices[shape.edges[e][1]];
            on_edges[e].first  = edge_starts.emplace_back(solids.points.size());
            if (on_edges[e].size > 0)
              runs.push_back(on_edges[e]);
            for (unsigned int step = 1; step < n_parts(e); ++step)
              solids.add_point(from + 1. * step / n_parts(e) * (to - from));
            if (!plan.shares_points || plan.first_cells[1][shape.edge_indices[e]] == cell)
              for (unsigned int step = 0; step < n_parts(e); ++step)
                solids.add_line(point_on_edge(e, step), point_on_edge(e, step + 1));
          }
      }

      /// Leaves the facets facing into the cell.
      void
      divide_face(const unsigned int f)
      {
        FaceDrawing       &face  = faces[f];
        const unsigned int index = shape.face_indices[f], first = solids.points.size(),
                           n = n_parts(shape.face_edges[shape.face_offsets[f]]);
        bool is_even         = true;
        for (unsigned int k = shape.face_offsets[f]; k < shape.face_offsets[f + 1]; ++k)
          {
            const unsigned int e           = shape.face_edges[k];
            const bool         is_reversed = shape.edges[e][0] != shape.face_vertices[k];
            for (unsigned int step = 0; step < n_parts(e); ++step)
              face.rim.push_back(point_on_edge(e, is_reversed ? n_parts(e) - step : step));
            is_even = is_even && n_parts(e) == n;
          }

        const PolyhedronShape::Face &plane  = geometry.solid.faces()[f];
        const unsigned int           degree = plan.face_degrees[index];
        if (is_even && (plane.polygon.size() == 3 ?
                          n == 1 || plan.bounds_standard_solid[index] :
                          plane.polygon.size() == 4 && is_clearly_convex(plane.polygon)))
          face.divide_as_lattice(n, solids);
        // A centre of its own keeps each side of a wall from sharing a facet with the other.
        else if (degree > 1 || mesh.is_boundary_face[index])
          face.divide_freely(plane, (degree + 1) / 2, solids);
        else
          face.divide_freely(plane, 0, solids);

        first_points.push_back(first);
        if (const unsigned int end = solids.points.size(); end > first)
          runs.push_back({2, index, first, end - first, f});
        if (!shape.is_inward[f])
          std::transform(face.facets.begin(), face.facets.end(), face.facets.begin(), turned_over);
      }

      /// The edges and faces are divided between their corners, and then their points move.
      void
      move_to_curved_faces()
      {
        between_corners = solids.points;
        first_points.push_back(solids.points.size());
        for (unsigned int e = 0; e < shape.edges.size(); ++e)
          for (unsigned int step = 1; step < n_parts(e) && shape.edge_curves[e] != nullptr; ++step)
            solids.points[point_on_edge(e, step)] =
              shape.edge_curves[e]->at(1. * step / n_parts(e));
        for (unsigned int f = 0; f < faces.size(); ++f)
          if (const CurvedFace *surface = shape.surface(f))
            {
              // A chart takes a point along with the edges beside it.
              const CurvedFace chords = CurvedFace::flat(surface->corners);
              const bool       is_alike =
                chords.chart == surface->chart && chords.chart != CurvedFace::Chart::plane;
              for (unsigned int k = first_points[f]; k < first_points[f + 1]; ++k)
                {
                  const Point3 relative(solids.points[k] - surface->corners[0]);
                  solids.points[k] =
                    surface->corners[0] +
                    surface->at((is_alike ? chords : *surface).place_near(relative)).point;
                }
            }
      }

      /// A @p point inside follows the nearest of those that have moved.
      Point3
      moved_along(const Point3 &point) const
      {
        const double size = between_corners.empty() ? 0 : point.distance(between_corners[0]);
        Vector3      shift;
        double       sum = 0;
        for (unsigned int k = 0; k < between_corners.size(); ++k)
          {
            const double weight = std::pow(size / point.distance(between_corners[k]), 6);
            shift += weight * (solids.points[k] - between_corners[k]);
            sum += weight;
          }
        return between_corners.empty() ? point : point + shift / sum;
      }

      std::vector<Facet>
      outward_facets(const unsigned int f) const
      {
        std::vector<Facet> facets = faces[f].facets;
        std::transform(facets.begin(), facets.end(), facets.begin(), turned_over);
        return facets;
      }

      /// For a standard solid whose faces are lattices.
      bool
      fill_as_lattice()
      {
        if (std::any_of(faces.begin(), faces.end(), [](const FaceDrawing &face) {
              return face.n_parts == 0;
            }))
          return false;
        const std::vector<unsigned int> corners = standard_corners(mesh, cell);
        if (corners.empty())
          return false;
        Points<3> places(corners.size());
        for (std::size_t k = 0; k < corners.size(); ++k)
          places[k] = mesh.vertices[corners[k]];
        if (faces[0].n_parts > 1 && places.size() == 8 && !shape.is_curved() && is_twisted(places))
          return false;
        SolidLattice lattice;
        lattice.reinit(places, faces[0].n_parts);

        const auto place_of = [&](const unsigned int vertex) {
          return lattice.place_of_corner(std::find(corners.begin(), corners.end(), vertex) -
                                         corners.begin());
        };
        const auto n = static_cast<int>(faces[0].n_parts);
        for (unsigned int f = 0; f < faces.size(); ++f)
          {
            const Indices             loop  = mesh.vertices_of(2, shape.face_indices[f]);
            const SolidLattice::Place first = place_of(loop[0]), second = place_of(loop[1]),
                                      last = place_of(loop[loop.size() - 1]);
            for (int j = 0; j <= n; ++j)
              for (int i = 0; i <= (loop.size() == 3 ? n - j : n); ++i)
                {
                  SolidLattice::Place place = {};
                  for (unsigned int d = 0; d < 3; ++d)
                    place[d] = (n - i - j) * first[d] + i * second[d] + j * last[d];
                  lattice.point_at(place) = faces[f].lattice[j * (n + 1) + i];
                }
          }
        for (const SolidCorners &solid : lattice.fill(
               [&](const Point3 &point) { return solids.add_point(moved_along(point)); }))
          solids.add_solid(solid);
        return true;
      }

      /// For a star-shaped cell: layers between copies of its surface that shrink to the centre.
      bool
      fill_with_shells()
      {
        const PlateBend            *bend = geometry.bend.get();
        const std::optional<Point3> from_origin =
          bend != nullptr ? bend->middle : find_star_center(geometry.solid);
        if (!from_origin)
          return false;
        // A bent plate is star-shaped once it is straightened.
        const auto add_between = [&](const Point3 &outer, const double share) {
          if (bend == nullptr)
            return solids.add_point(geometry.origin() + *from_origin +
                                    share * (outer - (geometry.origin() + *from_origin)));
          const Point3 straight = bend->straightened(Point3(outer - geometry.origin()));
          return solids.add_point(geometry.origin() +
                                  bend->bent(*from_origin + share * (straight - *from_origin)));
        };
        const unsigned int n = solids.points.size();
        for (unsigned int layer = n_layers - 1; layer > 0; --layer)
          for (unsigned int k = 0; k < n; ++k)
            add_between(solids.points[k], 1. * layer / n_layers);
        const unsigned int apex = add_between(geometry.origin(), 0);
        for (unsigned int layer = 0; layer < n_layers; ++layer)
          for (const FaceDrawing &face : faces)
            for (const Facet &facet : face.facets)
              {
                SolidCorners corners;
                for (unsigned int shell = layer; shell < std::min(layer + 2, n_layers); ++shell)
                  for (const unsigned int point : facet)
                    corners.push_back(point + shell * n);
                if (layer + 1 == n_layers)
                  corners.push_back(apex);
                solids.add_solid(corners);
              }
        return true;
      }

      /// For any cell: the cones of its quadrature. They need not match each other or the faces, so
      /// each facet without a partner gets a cap.
      void
      fill_with_patches()
      {
        std::map<std::array<long, 3>, unsigned int> numbers;
        const double                                unit      = 1e-11 * geometry.diameter();
        const auto                                  add_point = [&](const Point3 &point) {
          const auto [entry, is_new] = numbers.emplace(std::array{std::lround(point[0] / unit),
                                                                  std::lround(point[1] / unit),
                                                                  std::lround(point[2] / unit)},
                                                       solids.points.size());
          if (is_new)
            solids.add_point(geometry.origin() + point);
          return entry->second;
        };
        std::map<Facet, Facet> unmatched;
        const auto             match = [&](const Facet &facet) {
          Facet key = facet;
          std::stable_sort(key.begin(), key.end());
          if (unmatched.erase(key) == 0)
            unmatched.emplace(key, facet);
        };

        SolidLattice lattice;
        // Of a curved cell, the flat parts are enough if there are any.
        const std::vector<SolidPatch> &patches = geometry.get_patches();
        for (SolidPatch patch : patches)
          {
            if (patch.map != nullptr && patches.back().map == nullptr)
              continue;
            if (patch.map != nullptr)
              {
                PolyhedronRule ends;
                ends.add(patch, {{0, 1}, {1, 1}}, {{0, 1}, {1, 1}});
                patch.corners = {
                  {ends.points[0], ends.points[4], ends.points[6], ends.points[2], ends.points[1]}};
              }
            Points<3> corners(patch.corners.begin(), patch.corners.begin() + 5);
            corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
            if (corners.size() < 4)
              continue;
            lattice.reinit(corners, n_layers);
            for (const SolidCorners &cone : lattice.fill(add_point))
              {
                solids.add_solid(cone);
                match(Facet(cone.rbegin() + 1, cone.rend()));
                for (unsigned int n = cone.size() - 1, k = 0; k < n; ++k)
                  match({cone[k], cone[next_of(k, n)], cone.back()});
              }
          }
        for (const auto &entry : unmatched)
          solids.add_cap({entry.second});
      }

      CellGeometry<3>          &geometry;
      const CellDescription<3> &shape;
      const DrawingPlan        &plan;
      const CellComplex<3>     &mesh;
      unsigned int              cell, n_layers;
      std::vector<SharedRun>   &runs;
      SmallSolids               solids;
      std::vector<FaceDrawing>  faces;
      /// The first point inside each of the cell's edges.
      std::vector<unsigned int> edge_starts;
      /// The first point inside each face. For a curved cell: the end, and where all points were.
      std::vector<unsigned int> first_points;
      Points<3>                 between_corners;
    };
  } // namespace

  void
  draw_cell(CellGeometry<3>   &geometry,
            const DrawingPlan &plan,
            const unsigned int cell,
            DrawnCell         &drawn,
            Points<3>         &points)
  {
    PolyhedronDrawer(geometry, plan, cell, drawn, points).draw();
  }
} // namespace dealvem::internal
