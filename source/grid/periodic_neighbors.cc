#include "base/disjoint_sets.h"
#include "geometry/box_tree.h"
#include "grid/cells/cell_builder.h"
#include "grid/cells/cell_tables.h"
#include "grid/cells/periodic_places.h"
#include "grid/periodic_neighbors.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  namespace
  {
    /// A vertex or the middle of a face on one of the two boundaries of a pair.
    struct PeriodicPlace
    {
      Point3 point;
      /// How far its image may be off.
      double       tolerance;
      unsigned int pair;
      bool         is_second;
    };

    /// Call `visit(cell, side, place)` for the periodic faces of the owned and ghost cells.
    template <typename Visit>
    void
    for_each_periodic_side(const MeshCore &mesh, const Visit &visit)
    {
      for (unsigned int p = 0; p < mesh.periodic_pairs.size(); ++p)
        for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
          for (unsigned int side = mesh.offsets[cell]; side < mesh.offsets[cell + 1]; ++side)
            if (const auto id = mesh.boundary_id(side);
                id == mesh.periodic_pairs[p].first || id == mesh.periodic_pairs[p].second)
              {
                PeriodicPlace place = {
                  {}, std::numeric_limits<double>::max(), p, id == mesh.periodic_pairs[p].second};
                for (unsigned int n = mesh.n_vertices_of_side(side), k = 0; k < n; ++k)
                  {
                    const Point3 vertex = vertex_in_3d(mesh, mesh.vertex_of_side(side, k));
                    place.point += vertex / n;
                    place.tolerance =
                      std::min(place.tolerance,
                               1e-3 * vertex.distance(vertex_in_3d(
                                        mesh, mesh.vertex_of_side(side, next_of(k, n)))));
                  }
                visit(cell, side, place);
              }
    }

    /// Call `link(i, j)` for the @p places that are each other's image, in both orders.
    template <typename Link>
    void
    for_each_image(const std::vector<PeriodicPlace>      &places,
                   const std::vector<PeriodicBoundaries> &pairs,
                   const Link                            &link)
    {
      std::vector<BoxTreeOf<3>::Box> shadows;
      for (PeriodicPlace place : places)
        {
          place.point = common_place(pairs[place.pair], place.is_second, place.point);
          shadows.push_back(BoxTreeOf<3>::around(place.point, place.point, place.tolerance));
        }
      const BoxTreeOf<3>        tree(shadows);
      std::vector<unsigned int> found;
      for (unsigned int i = 0; i < places.size(); ++i)
        {
          tree.query(shadows[i], found);
          for (const unsigned int j : found)
            if (places[j].pair == places[i].pair && places[j].is_second != places[i].is_second)
              link(i, j);
        }
    }
  } // namespace

  std::map<unsigned int, std::set<unsigned int>>
  cells_across_periods(const MeshCore &mesh)
  {
    const std::vector<unsigned int> first_cells = mesh.first_cells(0);
    std::map<std::tuple<unsigned int, unsigned int, bool>, PeriodicPlace> own;
    for_each_periodic_side(mesh, [&](unsigned int, const unsigned int side, PeriodicPlace place) {
      for (unsigned int k = 0; k < mesh.n_vertices_of_side(side); ++k)
        if (const unsigned int v = mesh.vertex_of_side(side, k);
            first_cells[v] < mesh.n_owned_cells)
          {
            place.point = vertex_in_3d(mesh, v);
            own.emplace(std::tuple(v, place.pair, place.is_second), place);
          }
    });
    std::vector<PeriodicPlace>                         places;
    std::vector<std::pair<unsigned int, unsigned int>> ranks_and_vertices;
    for (const auto &[key, place] : own)
      {
        places.push_back(place);
        ranks_and_vertices.emplace_back(mesh.rank, std::get<0>(key));
      }
    places             = join_all_ranks(mesh.communicator, places);
    ranks_and_vertices = join_all_ranks(mesh.communicator, ranks_and_vertices);

    // A corner lies on several pairs, and its images on all of them are one vertex.
    DisjointSets images(places.size());
    for (unsigned int i = 1; i < places.size(); ++i)
      if (ranks_and_vertices[i] == ranks_and_vertices[i - 1])
        images.join(i, i - 1);
    for_each_image(places, mesh.periodic_pairs, [&](const unsigned int i, const unsigned int j) {
      images.join(i, j);
    });
    std::map<unsigned int, std::set<unsigned int>> ranks_of_images, cells_of_ranks;
    std::map<unsigned int, unsigned int>           images_of_vertices;
    for (unsigned int i = 0; i < places.size(); ++i)
      if (const auto [rank, vertex] = ranks_and_vertices[i]; rank == mesh.rank)
        images_of_vertices[vertex] = images.find(i);
      else
        ranks_of_images[images.find(i)].insert(rank);
    for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
      for (const unsigned int v : mesh.vertices_of(mesh.dim, cell))
        if (const auto image = images_of_vertices.find(v); image != images_of_vertices.end())
          for (const unsigned int rank : ranks_of_images[image->second])
            cells_of_ranks[rank].insert(cell);
    return cells_of_ranks;
  }

  void
  find_periodic_neighbors(MeshCore &mesh)
  {
    std::vector<PeriodicPlace>                         places;
    std::vector<std::pair<unsigned int, unsigned int>> cells_and_sides;
    mesh.periodic_neighbors.clear();
    for_each_periodic_side(
      mesh, [&](const unsigned int cell, const unsigned int side, const PeriodicPlace &place) {
        places.push_back(place);
        cells_and_sides.emplace_back(cell, side);
        mesh.periodic_neighbors[side] = {invalid_index, 0};
      });
    for_each_image(places, mesh.periodic_pairs, [&](const unsigned int i, const unsigned int j) {
      const auto [cell, side]                            = cells_and_sides[j];
      mesh.periodic_neighbors[cells_and_sides[i].second] = {cell, side - mesh.offsets[cell]};
    });
  }

} // namespace dealvem::internal
