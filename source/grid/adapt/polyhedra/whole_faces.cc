#include "base/disjoint_sets.h"
#include "geometry/curved/face_sources.h"
#include "grid/adapt/polyhedra/whole_faces.h"
#include "grid/cell_messages.h"
#include "grid/cells/periodic_places.h"
#include "grid/cells/solid_faces.h"
#include "grid/cells/warped_faces.h"
#include "grid/cutting/solid_piece.h"
#include "grid/walls.h"

namespace dealvem::internal
{
  namespace
  {
    /// Counter-clockwise, as seen from outside.
    Loop
    loop_of_side(const CellComplex<3> &mesh, const unsigned int side)
    {
      Loop loop;
      for (unsigned int k = 0; k < mesh.n_vertices_of_side(side); ++k)
        loop.push_back(mesh.vertices[mesh.vertex_of_side(side, k)]);
      return loop;
    }

    /// Finds which faces and edges are parts of one. The cells of a face come to the same result,
    /// and so do those of an edge.
    class Wholes
    {
    public:
      Wholes(const CellComplex<3> &mesh, const std::vector<std::uint8_t> &is_joined)
        : mesh(mesh)
        , flat_warp(4 * largest_warp_of(mesh))
        , groups(mesh.n_faces())
        , curves(mesh.edges.size())
        , is_inner_edge(mesh.edges.size())
        , is_spare(mesh.vertices.size())
      {
        for (const auto &[face, shape] : mesh.face_shapes)
          for (unsigned int k = 0; shape.surface != nullptr && k < shape.surface->curves.size();
               ++k)
            curves[mesh.face_edges[mesh.face_offsets[face] + k]] = shape.surface->curves[k];
        std::vector<bool> is_open(mesh.vertices.size());
        for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
          {
            // make_periodic() brings back the copies of opposite faces that still have a reason.
            std::vector<unsigned int> sides;
            for (const unsigned int side : mesh.sides_of(cell))
              if ((is_joined[cell] != 0 &&
                   (mesh.at_boundary(side) || mesh.neighbor(cell, side) != invalid_index)) ||
                  pair_with_side(mesh.periodic_pairs, mesh.boundary_id(side)) != nullptr)
                {
                  sides.push_back(side);
                  for (const unsigned int v : mesh.vertices_of(2, mesh.face_index(side)))
                    is_open[v] = true;
                }
            group_faces(cell, sides);
          }
        find_spare_vertices(is_open);
      }

      /// Replace the faces of the @p record of an owned @p cell.
      void
      write(const unsigned int cell, CellRecord<3> &record)
      {
        std::map<unsigned int, std::vector<unsigned int>> parts;
        for (const unsigned int side : mesh.sides_of(cell))
          parts[groups.find(mesh.face_index(side))].push_back(side);
        record.clear();
        for (const unsigned int side : mesh.sides_of(cell))
          if (const std::vector<unsigned int> &own = parts[groups.find(mesh.face_index(side))];
              own[0] == side)
            add_face(own, record);
      }

    private:
      /// An edge as a cell's face runs along it.
      struct Step
      {
        unsigned int from, to, edge;
      };

      std::vector<Step>
      steps_of(const unsigned int side) const
      {
        const unsigned int n     = mesh.n_vertices_of_side(side),
                           first = mesh.face_offsets[mesh.face_index(side)];
        std::vector<Step> steps;
        for (unsigned int k = 0; k < n; ++k)
          steps.push_back({mesh.vertex_of_side(side, k),
                           mesh.vertex_of_side(side, next_of(k, n)),
                           mesh.face_edges[first + (mesh.is_inward(side) ? n - 1 - k : k)]});
        return steps;
      }

      /// The edges that only one of the @p sides has. None unless they are one simple loop.
      std::vector<Step>
      outline_of(const std::vector<unsigned int> &sides) const
      {
        std::map<unsigned int, Step> outer, leaving;
        for (const unsigned int side : sides)
          for (const Step &step : steps_of(side))
            if (outer.erase(step.edge) == 0)
              outer[step.edge] = step;
        for (const auto &[edge, step] : outer)
          leaving[step.from] = step;
        if (leaving.size() != outer.size() || outer.empty())
          return {};
        std::vector<Step> outline = {leaving.begin()->second};
        while (outline.back().to != outline[0].from)
          outline.push_back(leaving.at(outline.back().to));
        return outline.size() == outer.size() ? outline : std::vector<Step>();
      }

      bool
      continue_each_other(const unsigned int cell,
                          const unsigned int first,
                          const unsigned int second,
                          const unsigned int edge) const
      {
        const auto kind_of = [&](const unsigned int side) {
          return std::tuple(mesh.neighbor(cell, side),
                            mesh.face_ids[mesh.face_index(side)],
                            mesh.shape(side).label,
                            mesh.shape(side).manifold_id);
        };
        if (kind_of(first) != kind_of(second))
          return false;
        const Point3 &a            = mesh.vertices[mesh.edges[edge][0]],
                     &b            = mesh.vertices[mesh.edges[edge][1]];
        const Point3        middle = curves[edge] != nullptr ? curves[edge]->at(0.5) : (a + b) / 2;
        std::array<Loop, 2> loops;
        std::array<Vector3, 2> normals;
        for (const unsigned int k : {0, 1})
          {
            const unsigned int side = k == 0 ? first : second;
            loops[k]                = loop_of_side(mesh, side);
            normals[k]              = normal_near(loops[k], mesh.shape(side).surface.get(), middle);
          }
        if (mesh.shape(first).surface != nullptr || mesh.shape(second).surface != nullptr)
          return (normals[0] - normals[1]).norm() < 0.03;
        // The larger face knows the plane better.
        const auto departure = [&](const unsigned int k) {
          double largest = 0;
          for (const Point3 &point : loops[k])
            largest = std::max(largest, std::abs((point - middle) * normals[1 - k]));
          return largest;
        };
        return normals[0] * normals[1] > 0 &&
               std::min(departure(0), departure(1)) <=
                 flat_warp + 1e-10 * std::max(diameter(loops[0]), diameter(loops[1])) +
                   1e-13 * a.norm();
      }

      void
      group_faces(const unsigned int cell, const std::vector<unsigned int> &sides)
      {
        DisjointSets                         sets(sides.size());
        std::map<unsigned int, unsigned int> first_at_edge;
        for (unsigned int k = 0; k < sides.size(); ++k)
          for (const Step &step : steps_of(sides[k]))
            if (const auto [entry, is_new] = first_at_edge.emplace(step.edge, k);
                !is_new && continue_each_other(cell, sides[entry->second], sides[k], step.edge))
              sets.join(entry->second, k);
        std::map<unsigned int, std::vector<unsigned int>> members;
        for (unsigned int k = 0; k < sides.size(); ++k)
          members[sets.find(k)].push_back(sides[k]);
        for (const auto &[number, own] : members)
          if (own.size() > 1 && !outline_of(own).empty())
            {
              std::set<unsigned int> seen;
              for (const unsigned int side : own)
                {
                  groups.join(mesh.face_index(own[0]), mesh.face_index(side));
                  for (const Step &step : steps_of(side))
                    if (!seen.insert(step.edge).second)
                      is_inner_edge[step.edge] = true;
                }
            }
      }

      /// The derivative of an @p edge where it leaves the @p vertex.
      Vector3
      tangent_at(const unsigned int edge, const unsigned int vertex) const
      {
        const auto [low, high] = mesh.edges[edge];
        const Vector3 tangent  = curves[edge] != nullptr ?
                                   curves[edge]->tangent(vertex == low ? 0 : 1) :
                                   mesh.vertices[high] - mesh.vertices[low];
        return vertex == low ? tangent : -tangent;
      }

      /// Those that refinement has made, and through which just one smooth line leads.
      void
      find_spare_vertices(const std::vector<bool> &is_open)
      {
        std::map<unsigned int, std::vector<unsigned int>> edges_at;
        for (unsigned int edge = 0; edge < mesh.edges.size(); ++edge)
          for (const unsigned int v : mesh.edges[edge])
            if (is_open[v] && !is_inner_edge[edge] && depth_of(mesh.vertex_tags[v]) > 0)
              edges_at[v].push_back(edge);
        for (const auto &[v, edges] : edges_at)
          if (edges.size() == 2)
            {
              const Vector3 a = tangent_at(edges[0], v), b = tangent_at(edges[1], v);
              const double  angle =
                curves[edges[0]] != nullptr || curves[edges[1]] != nullptr ? 1e-6 : 1e-12;
              is_spare[v] = a * b < 0 && cross_product_3d(a, b).norm() <=
                                           angle * a.norm() * b.norm() + 1e-14 *
                                                                           mesh.vertices[v].norm() *
                                                                           (a.norm() + b.norm());
            }
      }

      /// The curve of which these @p steps are the parts. Each has the share of the parameter that
      /// makes the derivative continuous.
      SpaceCurvePointer
      whole_curve(std::vector<Step> steps) const
      {
        if (steps.size() == 1 || std::none_of(steps.begin(), steps.end(), [&](const Step &step) {
              return curves[step.edge] != nullptr;
            }))
          return curves[steps[0].edge];
        if (lexicographically_less(mesh.vertices[steps.back().to], mesh.vertices[steps[0].from]))
          {
            std::reverse(steps.begin(), steps.end());
            for (Step &step : steps)
              std::swap(step.from, step.to);
          }
        std::vector<double> ends = {0, 1};
        for (std::size_t k = 1; k < steps.size(); ++k)
          ends.push_back(ends[k] + (ends[k] - ends[k - 1]) *
                                     tangent_at(steps[k].edge, steps[k].from).norm() /
                                     tangent_at(steps[k - 1].edge, steps[k].from).norm());
        return SpaceCurve::fit(
          mesh.vertices[steps[0].from], mesh.vertices[steps.back().to], [&](double t) {
            t *= ends.back();
            const std::size_t k =
              std::upper_bound(ends.begin() + 1, ends.end() - 1, t) - ends.begin() - 1;
            const double  s = (t - ends[k]) / (ends[k + 1] - ends[k]);
            const Point3 &a = mesh.vertices[steps[k].from], &b = mesh.vertices[steps[k].to];
            const SpaceCurvePointer &curve = curves[steps[k].edge];
            return curve == nullptr ? a + s * (b - a) : curve->at(curve->start == a ? s : 1 - s);
          });
      }

      /// Append the face whose parts are these @p sides.
      void
      add_face(std::vector<unsigned int> sides, CellRecord<3> &record) const
      {
        std::vector<Step> outline = sides.size() > 1 ? outline_of(sides) : steps_of(sides[0]);
        const auto        stays   = [&](const Step &step) { return !is_spare[step.from]; };
        if (sides.size() == 1 && std::all_of(outline.begin(), outline.end(), stays))
          return record.add_side(mesh, sides[0]);

        std::rotate(
          outline.begin(), std::find_if(outline.begin(), outline.end(), stays), outline.end());
        PieceFace face;
        for (auto first = outline.begin(), last = first; first != outline.end(); first = last)
          {
            last = std::find_if(first + 1, outline.end(), stays);
            face.corners
              .emplace_back(Corner<3>{mesh.vertices[first->from], mesh.vertex_tags[first->from]})
              .curve = whole_curve({first, last});
          }
        FaceShape shape = mesh.shape(sides[0]);
        shape.surface   = nullptr;
        if (std::any_of(sides.begin(), sides.end(), [&](const unsigned int side) {
              return mesh.shape(side).surface != nullptr;
            }))
          shape.surface = whole_surface(face, sides);
        record.corners.insert(record.corners.end(), face.corners.begin(), face.corners.end());
        record.close_face(mesh.face_ids[mesh.face_index(sides[0])], shape);
      }

      CurvedFacePointer
      whole_surface(const PieceFace &face, const std::vector<unsigned int> &sides) const
      {
        std::vector<CurvedFacePointer> parts;
        for (const unsigned int side : sides)
          {
            Loop loop;
            get_loop(mesh, mesh.face_index(side), loop);
            const CurvedFacePointer &own = mesh.shape(side).surface;
            parts.push_back(
              own != nullptr ? own : std::make_shared<const CurvedFace>(CurvedFace::flat(loop)));
          }
        // Both cells must arrive at the same bits.
        std::sort(
          parts.begin(), parts.end(), [](const CurvedFacePointer &a, const CurvedFacePointer &b) {
            return lexicographically_less(mean_of(a->corners), mean_of(b->corners));
          });
        CurvedFace surface = blend_of(face);
        follow_parts(surface, parts);
        return unless_flat(std::move(surface));
      }

      const CellComplex<3> &mesh;
      double                flat_warp;
      /// Of the faces.
      DisjointSets groups;
      /// For each edge.
      std::vector<SpaceCurvePointer> curves;
      std::vector<bool>              is_inner_edge;
      std::vector<bool>              is_spare;
    };
  } // namespace

  void
  label_faces(CellComplex<3> &mesh)
  {
    const auto set_label = [&](const unsigned int side, const std::uint32_t bits) {
      FaceShape shape = mesh.shape(side);
      shape.label     = (shape.label & wall_label) | bits;
      mesh.set_shape(mesh.face_index(side), shape);
    };
    CellRecord<3>        record;
    std::vector<Vector3> normals;
    for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
      {
        // A face can only be mistaken for one that has the same neighbor.
        std::map<unsigned int, std::vector<unsigned int>> sides_to;
        for (const unsigned int side : mesh.sides_of(cell))
          sides_to[mesh.neighbor(cell, side)].push_back(side);
        for (const auto &[neighbor, sides] : sides_to)
          {
            normals.clear();
            for (unsigned int k = 0; k < sides.size() && sides.size() > 1; ++k)
              normals.push_back(normal_near(loop_of_side(mesh, sides[k]), nullptr, {}));
            for (unsigned int k = 0; k < normals.size(); ++k)
              if (mesh.shape(sides[k]).surface != nullptr ||
                  std::count_if(normals.begin(), normals.end(), [&](const Vector3 &normal) {
                    return normal * normals[k] > 0.999;
                  }) > 1)
                {
                  record.clear();
                  record.add_side(mesh, sides[k]);
                  set_label(sides[k], label_from(hash_of_face(record, 0)));
                }
          }
      }
    for (const unsigned int side : sides_on_walls(mesh))
      set_label(side, mesh.shape(side).label | wall_label);
  }

  CellComplex<3>
  with_whole_faces(const CellComplex<3> &mesh, std::vector<std::uint8_t> is_joined)
  {
    is_joined.resize(mesh.n_cells());
    update_ghost_entries(mesh, is_joined);
    Wholes wholes(mesh, is_joined);
    return edit_cells<3>(
      mesh, [&](const unsigned int cell, CellRecord<3> &record) { wholes.write(cell, record); });
  }
} // namespace dealvem::internal
