#include <unordered_set>

#include "base/instantiation.h"
#include "geometry/box_tree.h"
#include "grid/cells/periodic_places.h"
#include "grid/id_names.h"
#include "grid/repair/common/periodic_links.h"

namespace dealvem::internal
{
  namespace
  {
    template <int dim>
    class PeriodicSideFinder
    {
    public:
      using Faces = std::vector<unsigned int>;

      PeriodicSideFinder(const PolygonalMeshData<dim> &data,
                         const MeshRepairOptions      &options,
                         WholeMesh<dim>               &mesh)
        : data(data)
        , options(options)
        , mesh(mesh)
      {
        for (unsigned int face = 0; face < mesh.cells.n_faces(); ++face)
          {
            const std::vector<unsigned int> groups = groups_of_face(face);
            taken_ids.insert(groups.begin(), groups.end());
            taken_ids.insert(mesh.cells.face_ids[face]);
            if (mesh.cells.face_cells[face][1] != invalid_index)
              continue;
            boundary.push_back(face);
            for (const unsigned int group : groups)
              ++group_sizes[group];
          }
        for (const auto &entry : mesh.names.boundaries)
          taken_ids.insert(entry.second);
        for (const WallSide &wall : mesh.walls)
          taken_ids.insert(wall.boundary_id);
      }

      bool
      is_boundary(const unsigned int group) const
      {
        return group_sizes.count(group) > 0;
      }

      void
      add_pair(const MeshSource::PeriodicLink &link)
      {
        const std::array<Faces, 2> sides = find_sides(link);
        if (sides[0].empty())
          return;
        std::array                       ids   = {group_that_is(sides[0]), group_that_is(sides[1])};
        std::vector<PeriodicBoundaries> &pairs = mesh.names.periodic_boundaries;
        if (!options.periodic_ids && !(ids[0] && ids[1]))
          {
            has_sides_without_ids = true;
            return;
          }
        for (const unsigned int k : {0, 1})
          if (!ids[k])
            ids[k] = make_group(sides[k], concat("periodic_", pairs.size() + 1, "ab"[k]));
        pairs.push_back(
          {ids[0].value_or(0), ids[1].value_or(0), PeriodicBoundaries::any_direction, link.map});
      }

      bool has_sides_without_ids = false;

    private:
      std::vector<unsigned int>
      groups_of_face(const unsigned int face) const
      {
        return groups_of(mesh.names.combined_boundaries, mesh.cells.face_ids[face]);
      }

      /// The boundary faces that the link takes to boundary faces, and those.
      std::array<Faces, 2>
      find_sides(const MeshSource::PeriodicLink &link) const
      {
        std::unordered_set<std::uint64_t> listed;
        for (const unsigned int v : link.vertices)
          listed.insert(vertex_hash(data.vertices[v], 0));
        const auto                    &points = mesh.cells.vertices;
        Faces                          candidates;
        std::vector<BoxTreeOf<3>::Box> boxes;
        for (const unsigned int face : boundary)
          {
            const Indices vertices = mesh.cells.vertices_of(dim - 1, face);
            Point3        mean;
            unsigned int  n_missing = 0;
            for (const unsigned int v : vertices)
              {
                mean += in_3d(points[v]) / static_cast<double>(vertices.size());
                // The tag of a vertex is its listed number, unless the repair has added it.
                n_missing += !listed.empty() && mesh.cells.vertex_tags[v] < data.vertices.size() &&
                                 listed.count(vertex_hash(points[v], 0)) == 0 ?
                               1 :
                               0;
              }
            if (n_missing > 0)
              continue;
            candidates.push_back(face);
            boxes.push_back(BoxTreeOf<3>::around(
              mean, mean, 1e-2 * points[vertices[0]].distance(points[vertices[1]])));
          }
        const BoxTreeOf<3>        tree(boxes);
        std::array<Faces, 2>      sides;
        std::vector<unsigned int> found;
        // A half turn takes each side to the other, so the first side is the half that moves one
        // way.
        const bool is_half_turn =
          is_rotation(link.map) &&
          (link.map.rotation * link.map.rotation - PeriodicMap().rotation).norm() < 1e-8;
        std::optional<Vector3> way;
        for (unsigned int i = 0; i < candidates.size(); ++i)
          {
            const Point3 image = image_of(link.map, (boxes[i].first + boxes[i].second) / 2);
            tree.query({image, image}, found);
            const auto distance = [&](const unsigned int j) {
              return image.distance((boxes[j].first + boxes[j].second) / 2);
            };
            const auto nearest = std::min_element(
              found.begin(), found.end(), [&](const unsigned int a, const unsigned int b) {
                return distance(a) < distance(b);
              });
            if (nearest != found.end() && *nearest != i &&
                (link.map.rotation * outer_normal(candidates[i])) *
                    outer_normal(candidates[*nearest]) <
                  -0.9)
              {
                const Vector3 step = image - (boxes[i].first + boxes[i].second) / 2;
                way                = way.value_or(step);
                if (is_half_turn && step * *way < 0)
                  continue;
                sides[0].push_back(candidates[i]);
                sides[1].push_back(candidates[*nearest]);
              }
          }
        return sides;
      }

      Vector3
      outer_normal(const unsigned int face) const
      {
        const CellComplex<dim> &cells = mesh.cells;
        Loop                    loop;
        for (const unsigned int side : cells.sides_of(cells.face_cells[face][0]))
          for (unsigned int v = 0;
               cells.face_index(side) == face && v < cells.n_vertices_of_side(side);
               ++v)
            loop.push_back(in_3d(cells.vertices[cells.vertex_of_side(side, v)]));
        const Vector3 normal =
          dim == 2 ? cross_product_3d(loop[1] - loop[0], Point3(0, 0, 1)) : area_vector(loop);
        return normal / normal.norm();
      }

      /// A group that has these @p faces, and no others on the boundary.
      std::optional<unsigned int>
      group_that_is(const Faces &faces) const
      {
        std::map<unsigned int, std::size_t> counts;
        for (const unsigned int face : faces)
          for (const unsigned int group : groups_of_face(face))
            ++counts[group];
        for (const auto &[group, count] : counts)
          if (const auto size = group_sizes.find(group);
              count == faces.size() && size != group_sizes.end() && size->second == count)
            return group;
        return std::nullopt;
      }

      unsigned int
      make_group(const Faces &faces, const std::string &name)
      {
        const unsigned int group = mesh.names.boundaries[name] = take_free_id(taken_ids);
        std::map<unsigned int, unsigned int> new_ids;
        for (const unsigned int face : faces)
          {
            const auto [entry, is_new] = new_ids.emplace(mesh.cells.face_ids[face], group);
            if (is_new && options.combine_groups)
              {
                std::vector<unsigned int> groups = groups_of_face(face);
                groups.push_back(group);
                mesh.names.combined_boundaries[entry->second = take_free_id(taken_ids)] = groups;
              }
            mesh.cells.face_ids[face] = entry->second;
          }
        return group;
      }

      const PolygonalMeshData<dim> &data;
      const MeshRepairOptions      &options;
      WholeMesh<dim>               &mesh;
      Faces                         boundary;
      /// The number of boundary faces in each group of the file.
      std::map<unsigned int, std::size_t> group_sizes;
      std::set<unsigned int>              taken_ids = {0};
    };

    /// Links with the same map, or with each other's inverse, are one pair of sides.
    std::vector<MeshSource::PeriodicLink>
    merged(const std::vector<MeshSource::PeriodicLink> &links)
    {
      const auto are_alike = [](const PeriodicMap &a, const PeriodicMap &b) {
        return (a.rotation - b.rotation).norm() < 1e-8 &&
               (a.shift - b.shift).norm() <= 1e-8 * (a.shift.norm() + (is_rotation(a) ? 1e-6 : 0));
      };
      std::vector<MeshSource::PeriodicLink> result;
      for (const MeshSource::PeriodicLink &link : links)
        {
          const auto same = std::find_if(result.begin(), result.end(), [&](const auto &other) {
            return are_alike(link.map, other.map) || are_alike(inverse_of(link.map), other.map);
          });
          if (same == result.end())
            result.push_back(link);
          else
            same->vertices.insert(same->vertices.end(), link.vertices.begin(), link.vertices.end());
          constexpr std::size_t max_maps = 100;
          if (result.size() > max_maps)
            return {};
        }
      return result;
    }
  } // namespace

  template <int dim>
  void
  name_periodic_sides(const PolygonalMeshData<dim> &data,
                      const MeshSource             &source,
                      const MeshRepairOptions      &options,
                      WholeMesh<dim>               &mesh)
  {
    std::vector<PeriodicBoundaries> &pairs = mesh.names.periodic_boundaries;
    if (pairs.empty() && source.periodic_links.empty())
      return;
    PeriodicSideFinder<dim> finder(data, options, mesh);
    pairs.erase(std::remove_if(pairs.begin(),
                               pairs.end(),
                               [&](const PeriodicBoundaries &pair) {
                                 return !finder.is_boundary(pair.first) ||
                                        !finder.is_boundary(pair.second);
                               }),
                pairs.end());
    const std::vector<MeshSource::PeriodicLink> links = merged(source.periodic_links);
    for (const MeshSource::PeriodicLink &link : links)
      finder.add_pair(link);
    if (links.empty() && !source.periodic_links.empty())
      mesh.repairs.warnings.emplace_back("The file's periodic links are not used: they have more "
                                         "different maps than the limit of 100.");
    if (finder.has_sides_without_ids)
      mesh.repairs.warnings.emplace_back(
        "Some of the file's periodic sides have no ids of their own, and are not used. "
        "MeshRepairOptions::periodic_ids gives them some.");
  }

  DEALVEM_INSTANTIATE(name_periodic_sides);
} // namespace dealvem::internal
