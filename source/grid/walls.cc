#include <numeric>

#include "base/disjoint_sets.h"
#include "base/hash.h"
#include "base/instantiation.h"
#include "geometry/curved/face_sources.h"
#include "grid/cells/warped_faces.h"
#include "grid/distribution.h"
#include "grid/walls.h"

namespace dealvem::internal
{
  namespace
  {
    /// The boundary ids of the sides that lie on walls.
    using WallIds = std::map<unsigned int, dealii::types::boundary_id>;

    /// An edge as its ascending ends, or a vertex as itself twice.
    using Hinge = std::pair<unsigned int, unsigned int>;

    /// The cells around a hinge fall into sectors, within which faces that are no walls lead from
    /// each to each. A sector is known by its lowest cell id, on which all ranks agree.
    class Sectors
    {
    public:
      Sectors(const MeshCore &mesh, const WallIds &walls)
        : mesh(mesh)
        , is_on_surface(mesh.n_entities(0))
      {
        for_each_side([&](unsigned int, const unsigned int side) {
          if (mesh.at_boundary(side) || walls.count(side) > 0)
            for (unsigned int v = 0; v < mesh.n_vertices_of_side(side); ++v)
              is_on_surface[mesh.vertex_of_side(side, v)] = true;
        });
        for_each_side([&](const unsigned int cell, const unsigned int side) {
          for_each_hinge(side, [&](const Hinge &hinge) { members.emplace_back(hinge, cell); });
        });
        std::sort(members.begin(), members.end());
        members.erase(std::unique(members.begin(), members.end()), members.end());

        DisjointSets sets(members.size());
        for_each_side([&](const unsigned int cell, const unsigned int side) {
          if (const unsigned int other = mesh.neighbor(cell, side);
              other < cell && walls.count(side) == 0)
            for_each_hinge(side, [&](const Hinge &hinge) {
              sets.join(place_of(hinge, cell), place_of(hinge, other));
            });
        });
        labels.assign(members.size(), std::numeric_limits<std::uint64_t>::max());
        for (unsigned int i = 0; i < members.size(); ++i)
          labels[sets.find(i)] = std::min(labels[sets.find(i)], mesh.ids[members[i].second]);
        for (unsigned int i = 0; i < members.size(); ++i)
          labels[i] = labels[sets.find(i)];
      }

      /// Nothing if all cells at the @p hinge are in one sector.
      std::optional<std::uint64_t>
      of(const Hinge &hinge, const unsigned int cell) const
      {
        const auto first = labels.begin() + place_of(hinge, 0),
                   last  = labels.begin() + place_of(hinge, invalid_index);
        if (std::adjacent_find(first, last, std::not_equal_to<>()) == last)
          return std::nullopt;
        return labels[place_of(hinge, cell)];
      }

      /// An edge is known by its ends. So if two of its sectors have both ends in common, each
      /// needs a vertex of its own between them.
      bool
      needs_midpoint(const unsigned int a, const unsigned int b) const
      {
        const Hinge                                                      edge = std::minmax(a, b);
        std::map<std::pair<std::uint64_t, std::uint64_t>, std::uint64_t> by_ends;
        for (unsigned int i = place_of(edge, 0); i < members.size() && members[i].first == edge;
             ++i)
          if (const unsigned int cell = members[i].second;
              by_ends
                .emplace(std::pair(labels[place_of({a, a}, cell)], labels[place_of({b, b}, cell)]),
                         labels[i])
                .first->second != labels[i])
            return true;
        return false;
      }

      /// Whether the two cells at this @p side differ in the sector of any of its hinges.
      bool
      tell_sides_apart(const unsigned int cell, const unsigned int side) const
      {
        bool differ = false;
        for_each_hinge(side, [&](const Hinge &hinge) {
          differ = differ || of(hinge, cell) != of(hinge, mesh.neighbor(cell, side));
        });
        return differ;
      }

      /// Whether a hinge of an owned cell has several. Its members begin with the owned cells.
      bool
      are_several() const
      {
        for (unsigned int first = 0, i = 1; i < members.size(); ++i)
          if (members[i].first != members[first].first)
            first = i;
          else if (labels[i] != labels[first] && members[first].second < mesh.n_owned_cells)
            return true;
        return false;
      }

    private:
      template <typename Visit>
      void
      for_each_side(const Visit &visit) const
      {
        for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
          for (unsigned int side = mesh.offsets[cell]; side < mesh.offsets[cell + 1]; ++side)
            visit(cell, side);
      }

      /// Those inside the mesh have one sector, and are left out.
      template <typename Visit>
      void
      for_each_hinge(const unsigned int side, const Visit &visit) const
      {
        for (unsigned int n = mesh.n_vertices_of_side(side), k = 0; k < n; ++k)
          if (const unsigned int v = mesh.vertex_of_side(side, k); is_on_surface[v])
            {
              visit(Hinge(v, v));
              if (const unsigned int w = mesh.vertex_of_side(side, next_of(k, n)); is_on_surface[w])
                visit(Hinge(std::minmax(v, w)));
            }
      }

      unsigned int
      place_of(const Hinge &hinge, const unsigned int cell) const
      {
        return std::lower_bound(members.begin(), members.end(), std::pair(hinge, cell)) -
               members.begin();
      }

      const MeshCore                             &mesh;
      std::vector<bool>                           is_on_surface;
      std::vector<std::pair<Hinge, unsigned int>> members;
      std::vector<std::uint64_t>                  labels;
    };

    /// Rewrites cells with a copy of each vertex for each of its sectors.
    template <int dim>
    struct CellSeparator
    {
      /// The number of cells keeps the tags apart from those that an earlier wall gave a coarser
      /// mesh.
      std::uint64_t
      tag_in(const std::optional<std::uint64_t> sector, const std::uint64_t tag) const
      {
        return sector ? with_depth(
                          mix_bits(tag + mix_bits(*sector + mix_bits(mesh.n_global_cells()))), 0) :
                        tag;
      }

      /// The tag that the midpoint of an edge has in the @p cell.
      std::uint64_t
      midpoint_tag(const unsigned int a, const unsigned int b, const unsigned int cell) const
      {
        return tag_in(sectors.of(std::minmax(a, b), cell),
                      mesh.vertex_tags[a] + mesh.vertex_tags[b]);
      }

      void
      operator()(const unsigned int cell, CellRecord<dim> &record) const
      {
        record.ancestry.reset();
        // The edge that leaves each corner.
        std::vector<std::array<unsigned int, 2>> edges;
        for (const unsigned int side : mesh.sides_of(cell))
          {
            for (unsigned int n = mesh.n_vertices_of_side(side), k = 0; k < (dim == 2 ? 1 : n); ++k)
              edges.push_back(
                {{mesh.vertex_of_side(side, k), mesh.vertex_of_side(side, next_of(k, n))}});
            if (const auto wall = walls.find(side); wall != walls.end())
              record.face_id(side - mesh.offsets[cell]) = wall->second;
          }
        for (unsigned int k = 0; k < edges.size(); ++k)
          record.corners[k].tag =
            tag_in(sectors.of({edges[k][0], edges[k][0]}, cell), record.corners[k].tag);

        const CellRecord<dim> whole = dim == 3 ? record : CellRecord<dim>();
        split_edges<dim>(
          record,
          [&](const unsigned int k, std::vector<Corner<dim>> &chain, const Corner<dim> &end) {
            const auto [a, b] = edges[k];
            if (!sectors.needs_midpoint(a, b))
              return;
            if constexpr (dim == 2)
              chain.push_back(halve_edge(chain.back(), end));
            else
              chain.push_back(halve_edge(whole, chain.back(), end));
            chain.back().tag = midpoint_tag(a, b, cell);
          });
        if constexpr (dim == 3)
          split_faces(record, [&](const unsigned int f) -> std::vector<FaceLoop> {
            if (const unsigned int side = mesh.offsets[cell] + f;
                walls.count(side) == 0 || sectors.tell_sides_apart(cell, side))
              return {};
            return parts_of_lone_wall({record.corners.begin() + record.face_offsets[f],
                                       record.corners.begin() + record.face_offsets[f + 1]},
                                      record.face_shapes[f].surface.get(),
                                      cell);
          });
      }

      /// The sides of a wall of one face share its whole rim. So they become triangles, with a
      /// vertex of the @p cell alone at their common corner or on their common edges.
      std::vector<FaceLoop>
      parts_of_lone_wall(const FaceLoop    &loop,
                         const CurvedFace  *surface,
                         const unsigned int cell) const
      {
        const auto own_corner = [&, tag = tag_in(mesh.ids[cell], 0)](const Point3 &point) {
          return Corner<3>{surface != nullptr ? lifted_to(*surface, point) : point, tag};
        };
        const auto place_on_rim = [&](const Corner<3> &corner) -> std::size_t {
          return std::find_if(loop.begin(),
                              loop.end(),
                              [&](const Corner<3> &other) { return other.point == corner.point; }) -
                 loop.begin();
        };
        std::vector<FaceLoop> parts;
        for (const FaceLoop &triangle : triangles_of_face(loop))
          {
            FaceLoop &part = parts.emplace_back();
            for (unsigned int k = 0; k < 3; ++k)
              {
                const Corner<3>  &from = triangle[k], &to = triangle[next_of(k, 3)];
                const std::size_t i = place_on_rim(from), j = place_on_rim(to);
                part.push_back(i < loop.size() ? from : own_corner(from.point));
                if (i < loop.size() && j < loop.size() && j != next_of(i, loop.size()))
                  part.push_back(own_corner((from.point + to.point) / 2));
              }
          }
        return parts;
      }

      const CellComplex<dim> &mesh;
      const WallIds          &walls;
      const Sectors          &sectors;
    };

    WallIds
    walls_on_this_rank(const MeshCore &mesh, const std::vector<WallSide> &walls)
    {
      std::multimap<std::uint64_t, WallSide> by_cell;
      for (const WallSide &wall : walls)
        by_cell.emplace(wall.cell_id, wall);
      WallIds ids;
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        for (auto [entry, end] = by_cell.equal_range(mesh.ids[cell]); entry != end; ++entry)
          ids[mesh.offsets[cell] + entry->second.face_number] = entry->second.boundary_id;
      return ids;
    }
  } // namespace

  template <int dim>
  void
  separate_cells(CellComplex<dim> &mesh, const std::vector<WallSide> &walls)
  {
    const WallIds ids = walls_on_this_rank(mesh, join_all_ranks(mesh.communicator, walls));
    const Sectors sectors(mesh, ids);
    if (!on_any_rank(mesh.communicator, !ids.empty() || sectors.are_several()))
      return;

    set_owned_cells(mesh,
                    edit_cells<dim>(mesh, CellSeparator<dim>{mesh, ids, sectors}),
                    mesh.names,
                    {MeshChange::Kind::reshaping});
  }

  template <int dim>
  std::set<unsigned int>
  sides_on_walls(const CellComplex<dim> &mesh)
  {
    const auto place_of = [](const Corner<dim> &corner) { return vertex_hash(corner.point, 0); };
    const auto sorted_union = [&](const std::vector<std::uint64_t> &own) {
      std::vector<std::uint64_t> all = join_all_ranks(mesh.communicator, own);
      std::sort(all.begin(), all.end());
      return all;
    };
    std::map<unsigned int, std::vector<Corner<dim>>> faces;
    std::vector<std::uint64_t>                       own_vertices, own_pieces;
    CellRecord<dim>                                  record;
    for (unsigned int side = 0; side < mesh.sides.size(); ++side)
      if (mesh.at_boundary(side))
        {
          record.clear();
          record.add_side(mesh, side);
          if constexpr (dim == 2)
            {
              own_vertices.push_back(place_of(record.corners[0]));
              record.corners.push_back({mesh.vertices[mesh.vertex_of_side(side, 1)]});
            }
          faces[side] = record.corners;
        }

    // One side of a wall may have been refined. So an edge is halved for as long as that gives a
    // vertex of the boundary.
    const std::vector<std::uint64_t>                    vertices = sorted_union(own_vertices);
    std::vector<std::pair<unsigned int, std::uint64_t>> pieces;
    for (auto &[side, corners] : faces)
      if constexpr (dim == 2)
        for (std::size_t k = 0; k + 1 < corners.size();)
          {
            const std::uint64_t piece = place_of(corners[k]) + place_of(corners[k + 1]);
            if (const Corner<2> middle = halve_edge(corners[k], corners[k + 1]);
                middle.point != corners[k].point && middle.point != corners[k + 1].point &&
                std::binary_search(vertices.begin(), vertices.end(), place_of(middle)))
              corners.insert(corners.begin() + static_cast<std::ptrdiff_t>(k) + 1, middle);
            else
              {
                pieces.emplace_back(side, piece);
                ++k;
              }
          }
      else
        pieces.emplace_back(
          side,
          std::transform_reduce(
            corners.begin(), corners.end(), std::uint64_t(0), std::plus<>(), place_of));
    for (const auto &[side, piece] : pieces)
      if (side < mesh.offsets[mesh.n_owned_cells])
        own_pieces.push_back(piece);

    const std::vector<std::uint64_t> all = sorted_union(own_pieces);
    std::set<unsigned int>           on_walls;
    for (const auto &[side, piece] : pieces)
      if (const auto [first, last] = std::equal_range(all.begin(), all.end(), piece);
          last - first > 1 || (mesh.shape(side).label & wall_label) != 0)
        on_walls.insert(side);
    return on_walls;
  }

  DEALVEM_INSTANTIATE(sides_on_walls);
  DEALVEM_INSTANTIATE(separate_cells);
} // namespace dealvem::internal
