#include "base/errors.h"
#include "grid/repair/polygons/hanging_vertices.h"
#include "grid/repair/polygons/open_faces.h"

namespace dealvem::internal
{
  namespace
  {
    class HangingVertexSearch
    {
    public:
      HangingVertexSearch(const FaceLists<2> &cells, const Tolerances<2> &tolerances)
        : cells(cells)
        , tolerances(tolerances)
      {}

      /// By the topology: a path of other cells' open faces leads from the end of a face back to
      /// its start.
      EdgeInsertions
      along_paths(const std::vector<OpenFace> &faces, const bool allow_arcs)
      {
        const FacesByVertex leaving(faces, &OpenFace::from);
        for (const OpenFace &face : faces)
          if (find_path_back(face, leaving) &&
              (path_is_straight(face) || (allow_arcs && path_is_arc(face))))
            for (std::size_t i = path.size() - 1; i > 0; --i)
              insertions.add(face.from, face.to, path[i].from);
        return std::exchange(insertions, {});
      }

      /// By the geometry, for sides whose cells share no vertex with each other.
      EdgeInsertions
      within_hairlines(const std::vector<OpenFace> &faces)
      {
        RimVertices rim(cells, faces);
        for (const OpenFace &face : faces)
          {
            const Point2 &a = cells.vertices[face.from], &b = cells.vertices[face.to];
            const Indices own = cells.corners(face.cell);
            for (const unsigned int v : rim.near(
                   a,
                   b,
                   max(tolerances.hairline(face.from), tolerances.hairline(face.to)).largest()))
              if (const double t = closest_parameter(a, b, cells.vertices[v]);
                  lies_on(face, v) && !tolerance(face, v).covers(std::min(t, 1 - t) * (b - a)) &&
                  std::find(own.begin(), own.end(), v) == own.end())
                insertions.add(face.from, face.to, v);
          }
        return std::exchange(insertions, {});
      }

    private:
      double
      distance(const OpenFace &face, const unsigned int vertex) const
      {
        return distance_to_segment(
          cells.vertices[face.from], cells.vertices[face.to], cells.vertices[vertex]);
      }

      Reach<2>
      tolerance(const OpenFace &face, const unsigned int vertex) const
      {
        const Reach<2> of_face = min(
          max(tolerances.hairline(face.from), tolerances.hairline(face.to)),
          Reach<2>(0.1 * std::min(tolerances.thickness(face.from), tolerances.thickness(face.to)) +
                   1e-15 * cells.vertices[vertex].norm()));
        return min(tolerances.hairline(vertex), of_face);
      }

      bool
      lies_on(const OpenFace &face, const unsigned int vertex) const
      {
        return tolerance(face, vertex)
          .covers(cells.vertices[face.from], cells.vertices[face.to], cells.vertices[vertex]);
      }

      /// Each step goes on towards the start, and stays within 0.3 lengths of the face.
      bool
      find_path_back(const OpenFace &face, const FacesByVertex &leaving)
      {
        const Point2 &a = cells.vertices[face.from], &b = cells.vertices[face.to];
        path.clear();
        for (unsigned int vertex = face.to; vertex != face.from; vertex = path.back().to)
          {
            const OpenFace *best           = nullptr;
            double          best_alignment = -0.5;
            for (const OpenFace &next : leaving.at(vertex))
              if (const double alignment = direction_of(cells, next) * direction_of(cells, face);
                  next.cell != face.cell && alignment < best_alignment &&
                  distance(face, next.to) <= 0.3 * a.distance(b) &&
                  (next.to == face.from || closest_parameter(a, b, cells.vertices[next.to]) > 0))
                {
                  best           = &next;
                  best_alignment = alignment;
                }
            if (best == nullptr)
              return false;
            path.push_back(*best);
          }
        return path.size() > 1;
      }

      bool
      path_is_straight(const OpenFace &face) const
      {
        return std::all_of(path.begin() + 1, path.end(), [&](const OpenFace &step) {
          return lies_on(face, step.from);
        });
      }

      /**
       * Where deal.II has refined an edge on a manifold, the path reaches into the coarse cell or
       * leaves a flat hole with a vertex at its middle. An arc of 90 degrees rises by 0.207 chords.
       */
      bool
      path_is_arc(const OpenFace &face)
      {
        const Point2 &a = cells.vertices[face.from], &b = cells.vertices[face.to];
        cells.get_polygon(face.cell, polygon);
        double hole_height = 0;
        bool   has_middle = false, has_ids = cells.face_ids[face.side] != 0;
        for (std::size_t i = 1; i < path.size(); ++i)
          {
            const Point2 &point = cells.vertices[path[i].from];
            if (turn(a, b, point) < 0)
              hole_height = std::max(hole_height, distance(face, path[i].from) / a.distance(b));
            else if (!lies_on(face, path[i].from) && !contains(polygon, point))
              return false;
            has_middle = has_middle || std::abs(closest_parameter(a, b, point) - 0.5) < 0.08;
            has_ids    = has_ids || cells.face_ids[path[i].side] != 0;
          }
        // A hole whose edges have ids is meant.
        return hole_height == 0 || (!has_ids && has_middle && hole_height <= 0.21);
      }

      const FaceLists<2>   &cells;
      const Tolerances<2>  &tolerances;
      EdgeInsertions        insertions;
      std::vector<OpenFace> path;
      Polygon               polygon;
    };
  } // namespace

  void
  insert_hanging_vertices(CellsInRepair<2> &cells)
  {
    const MeshRepairOptions &options = cells.options;
    HangingVertexSearch      search(cells.lists, cells.tolerances);
    cells.insert(
      search.along_paths(open_faces(cells), options.weld_vertices && options.close_gaps));
    // The far side of a slit is not joined to both ends of a face, so only this step would close
    // it.
    if (options.weld_vertices)
      cells.insert(search.within_hairlines(open_faces(cells)));
  }
} // namespace dealvem::internal
