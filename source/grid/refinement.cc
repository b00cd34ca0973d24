#include "base/collective.h"
#include "base/errors.h"
#include "base/hash.h"
#include "grid/distribution.h"
#include "grid/refinement.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    using Corners = std::vector<Corner>;

    /// Cells on both sides of an edge arrive at the same bits and the same tag.
    Corner
    middle_of(const Corner &a, const Corner &b)
    {
      return {midpoint(a.point, b.point), mix_bits(a.tag) + mix_bits(b.tag), a.boundary_id};
    }

    /// ∫ 1, ∫ x and ∫ |x|² over a signed triangle with a corner at the origin, or sums of those.
    struct Moments
    {
      static Moments
      of(const Point2 &a, const Point2 &b)
      {
        const double area = cross(a, b) / 2;
        return {area, area / 3 * (a + b), area / 6 * (a * a + a * b + b * b)};
      }

      Moments
      plus(const double sign, const Moments &other) const
      {
        return {area + sign * other.area, first + sign * other.first, second + sign * other.second};
      }

      /// ∫ |x - centroid|².
      double
      inertia() const
      {
        return second - first * first / area;
      }

      double  area = 0;
      Vector2 first;
      double  second = 0;
    };

    /// Whether the chord between two points of the chain runs inside it, clear of all other points.
    bool
    is_inner_chord(const Polygon &chain, const unsigned int i, const unsigned int j)
    {
      const Point2 &a = chain[i], &b = chain[j];
      for (unsigned int k = 0; k < chain.size(); ++k)
        if ((k != i && k != j &&
             distance_to_segment(a, b, chain[k]) <=
               1e-6 * std::min(chain[k].distance(a), chain[k].distance(b))) ||
            segments_cross(a, b, chain[k], chain[next_of(k, chain.size())], 0))
          return false;
      return contains(chain, midpoint(a, b));
    }

    /**
     * Cut along the chord, between vertices or midpoints of faces, that leaves the least moment of
     * inertia. That makes the halves alike and round, convex or not, and squares stay squares.
     */
    std::array<Corners, 2>
    bisect(const Corners &corners)
    {
      // Even entries are vertices, odd ones midpoints.
      Corners chain;
      Polygon points;
      for (unsigned int v = 0; v < corners.size(); ++v)
        chain.insert(chain.end(),
                     {corners[v], middle_of(corners[v], corners[next_of(v, corners.size())])});
      for (const Corner &corner : chain)
        points.emplace_back(corner.point - chain[0].point);
      const unsigned int   n = chain.size();
      std::vector<Moments> up_to(n + 1);
      for (unsigned int k = 0; k < n; ++k)
        up_to[k + 1] = up_to[k].plus(1, Moments::of(points[k], points[next_of(k, n)]));

      double                      least_cost = std::numeric_limits<double>::infinity();
      std::array<unsigned int, 2> ends       = {{0, 0}};
      const unsigned int          step       = n > 400 ? 2 * (n / 400) + 1 : 1;
      for (unsigned int i = 0; i < n; i += step)
        for (unsigned int j = i + 2; j < n; j += step)
          {
            const Moments left =
                            up_to[j].plus(-1, up_to[i]).plus(1, Moments::of(points[j], points[i])),
                          right = up_to[n].plus(-1, left);
            // A vertex that is there already is worth a slightly worse cut. Ties go to the first.
            const double cost = (left.inertia() + right.inertia()) * (1 + 0.02 * (i % 2 + j % 2));
            if (std::min(left.area, right.area) > 1e-6 * up_to[n].area &&
                cost < (1 - 1e-6) * least_cost && is_inner_chord(points, i, j))
              {
                least_cost = cost;
                ends       = {{i, j}};
              }
          }
      require(ends[1] > 0 && std::sqrt(up_to[n].area) > 1e-13 * chain[0].point.norm(),
              "The cell at ",
              chain[0].point,
              " is too small or too thin to be refined in double precision.");

      std::array<Corners, 2> halves;
      for (unsigned int side = 0; side < 2; ++side)
        {
          for (unsigned int k = ends[side]; k != ends[1 - side]; k = next_of(k, n))
            if (k % 2 == 0 || k == ends[side])
              halves[side].push_back(chain[k]);
          halves[side].push_back(chain[ends[1 - side]]);
          halves[side].back().boundary_id = numbers::internal_face_boundary_id;
        }
      return halves;
    }

    void
    flag_large_neighbors(MeshStorage &mesh)
    {
      std::vector<double> areas(mesh.n_cells());
      Polygon             polygon;
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        {
          mesh.get_polygon(cell, polygon);
          areas[cell] = signed_area(polygon);
        }
      for (bool changed = true; on_any_rank(mesh.communicator, changed);)
        {
          update_ghost_entries(mesh, mesh.refine_flags);
          changed = false;
          for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
            for (unsigned int k = mesh.offsets[cell];
                 k < mesh.offsets[cell + 1] && mesh.refine_flags[cell] == 0;
                 ++k)
              if (const unsigned int other = mesh.edges[mesh.corner_edges[k]].other_cell(cell);
                  other != invalid_index && mesh.refine_flags[other] != 0 &&
                  areas[cell] > 3.001 * areas[other])
                {
                  mesh.refine_flags[cell] = 1;
                  changed                 = true;
                }
        }
    }
  } // namespace

  void
  refine_flagged_cells(MeshStorage &mesh)
  {
    flag_large_neighbors(mesh);

    // Ghost cells are cut too, only to learn which points they put on this rank's faces.
    std::vector<std::vector<Corners>> children(mesh.n_cells());
    CellList                          new_points;
    CellListBuilder                   point_index(new_points);
    CellRecord                        record;
    collectively(mesh.communicator, [&] {
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        if (mesh.refine_flags[cell] != 0)
          {
            record.read(mesh, cell);
            for (const Corners &half : bisect(record.corners))
              for (Corners &quarter : bisect(half))
                {
                  for (const Corner &corner : quarter)
                    point_index.vertex_index(corner.point, corner.tag);
                  children[cell].push_back(std::move(quarter));
                }
          }
    });

    // Every new point is the midpoint of a face, or of half a face.
    const std::function<void(const Corner &, const Corner &)> add_face = [&](const Corner &a,
                                                                             const Corner &b) {
      const Corner middle = middle_of(a, b);
      if (!point_index.has_vertex(middle.point, middle.tag))
        return record.corners.push_back(a);
      add_face(a, middle);
      add_face(middle, b);
    };

    CellList        cells;
    CellListBuilder builder(cells);
    for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
      {
        record.read(mesh, cell);
        record.origin = std::uint64_t(mesh.rank) << 32 | cell;
        if (children[cell].empty())
          children[cell] = {record.corners};
        for (const Corners &child : std::exchange(children[cell], {}))
          {
            record.corners.clear();
            for (unsigned int v = 0; v < child.size(); ++v)
              add_face(child[v], child[next_of(v, child.size())]);
            builder.add(record);
          }
      }

    number_cells(mesh.communicator, cells);
    if (const unsigned int n_ranks = number_of_ranks(mesh.communicator); n_ranks > 1)
      {
        const auto n_cells = Utilities::MPI::sum<std::uint64_t>(cells.n_cells(), mesh.communicator);
        std::vector<unsigned int> targets;
        for (const std::uint64_t id : cells.ids)
          targets.push_back(even_owner(id, n_cells, n_ranks));
        cells = move_cells(mesh.communicator, cells, targets);
      }
    set_owned_cells(mesh, std::move(cells));
    mesh.was_refined = true;
  }
} // namespace dealvem::internal
