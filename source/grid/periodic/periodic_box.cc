#include <dealvem/grid/grid_tools.h>

#include "base/instantiation.h"
#include "geometry/box_tree.h"
#include "grid/cells/periodic_places.h"
#include "grid/id_names.h"
#include "grid/mesh_access.h"
#include "parallel/collective.h"

namespace dealvem::PolygonalGridTools
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// The faces of all ranks on one side of a box, seen along its normal. In 2D each is widened to
    /// a strip.
    class BoxSide
    {
    public:
      BoxSide(const MPI_Comm comm, const std::vector<Polygon> &own)
      {
        std::vector<std::size_t> sizes;
        Polygon                  points;
        for (const Polygon &face : own)
          {
            sizes.push_back(face.size());
            points.insert(points.end(), face.begin(), face.end());
          }
        points = join_all_ranks(comm, points);
        std::vector<BoxTree::Box> boxes;
        auto                      next = points.begin();
        for (const std::size_t size : join_all_ranks(comm, sizes))
          {
            boxes.push_back(bounding_corners(faces.emplace_back(next, next + size)));
            next += size;
          }
        tree = std::make_unique<BoxTree>(boxes);
      }

      /// Whether most of a @p face lies opposite to these. Its rim does not count, since two sides
      /// may cut a round pore differently.
      bool
      covers(const Polygon &face) const
      {
        // The odd weights keep the samples off the edges of a regular mesh.
        const Point2 center =
          centroid(face) + 1e-3 * (face[0] - face[1]) + 7e-4 * (face[1] - face[2]);
        std::size_t               n_covered = 0;
        std::vector<unsigned int> found;
        for (const Point2 &vertex : face)
          {
            const Point2 point = center + 0.4371 * (vertex - center);
            tree->query({point, point}, found);
            n_covered +=
              std::any_of(found.begin(),
                          found.end(),
                          [&](const unsigned int k) { return contains(faces[k], point); }) ?
                1 :
                0;
          }
        return 2 * n_covered >= face.size();
      }

    private:
      std::vector<Polygon>     faces;
      std::unique_ptr<BoxTree> tree;
    };

    /// Nothing unless the @p face lies on the plane at this @p place along axis @p d. A file's six
    /// digits may leave it a little off.
    template <int dim>
    std::optional<Polygon>
    shadow_on_side(const PolygonalFaceAccessor<dim> &face,
                   const unsigned int                d,
                   const double                      place,
                   const double                      width)
    {
      const auto is_on_side = [&](const Point<dim> &point) {
        return std::abs(point[d] - place) <= std::min(1e-5 * width, 1e-2 * face.diameter());
      };
      if (!face.at_boundary() || !is_on_side(face.center()))
        return std::nullopt;
      Polygon shadow;
      for (const unsigned int v : face.vertex_indices())
        {
          if (!is_on_side(face.vertex(v)))
            return std::nullopt;
          shadow.emplace_back(face.vertex(v)[(d + 1) % dim],
                              dim == 3 ? face.vertex(v)[(d + 2) % dim] : 0);
        }
      if (dim == 2)
        shadow.insert(shadow.end(), {Point2(shadow[1][0], width), Point2(shadow[0][0], width)});
      return shadow;
    }
  } // namespace

  template <int dim>
  PeriodicBox<dim>
  make_box_periodic(PolygonalTriangulation<dim>                        &mesh,
                    const std::optional<std::pair<Point<3>, Point<3>>> &corners)
  {
    const MPI_Comm               comm  = mesh.get_communicator();
    MeshIdNames                 &names = MeshAccess::storage(mesh).names;
    std::set<types::boundary_id> taken = {0};
    for (const std::vector<types::boundary_id> &ids :
         {mesh.get_boundary_ids(), mesh.get_interface_ids()})
      taken.insert(ids.begin(), ids.end());
    for (const auto &entry : names.boundaries)
      taken.insert(entry.second);

    PeriodicBox<dim> box;
    for (unsigned int d = 0; d < dim; ++d)
      {
        std::array ends = {corners ? corners->first[d] : std::numeric_limits<double>::max(),
                           corners ? corners->second[d] : std::numeric_limits<double>::lowest()};
        for (const Point<dim> &vertex : mesh.get_vertices())
          ends = {std::min(ends[0], vertex[d]), std::max(ends[1], vertex[d])};
        ends                     = {box.lower[d] = Utilities::MPI::min(ends[0], comm),
                                    box.upper[d] = Utilities::MPI::max(ends[1], comm)};
        const auto for_each_face = [&](const unsigned int side, const auto &visit) {
          for (const auto &cell : mesh.active_cell_iterators())
            for (const auto &face : cell->face_iterators())
              if (const std::optional<Polygon> shadow =
                    shadow_on_side(*face, d, ends[side], ends[1] - ends[0]))
                visit(*face, *shadow);
        };

        const std::array ids         = {take_free_id(taken), take_free_id(taken)};
        bool             has_contact = false;
        for (const unsigned int side : {0, 1})
          {
            std::vector<Polygon> shadows;
            for_each_face(1 - side,
                          [&](const auto &, const Polygon &shadow) { shadows.push_back(shadow); });
            const BoxSide opposite(comm, shadows);
            for_each_face(side, [&](const auto &face, const Polygon &shadow) {
              if (!opposite.covers(shadow))
                return;
              face.set_boundary_id(ids[side]);
              has_contact = true;
            });
          }
        if (!on_any_rank(comm, has_contact))
          continue;
        for (const unsigned int side : {0, 1})
          names.boundaries[concat("xyz"[d], side == 0 ? "_min" : "_max")] = ids[side];
        box.pairs.push_back({ids[0], ids[1], d});
      }
    names.periodic_boundaries.clear();
    MeshAccess::storage(mesh).periodic_pairs.clear();
    for (const PeriodicBoundaries &pair : box.pairs)
      try
        {
          make_periodic(mesh, pair);
        }
      catch (const ExcVEM &error)
        {
          fail("The sides of the box along ",
               "xyz"[pair.direction],
               " cannot be joined. A face must lie opposite to faces alone, or to a pore alone. ",
               error.what());
        }
    return box;
  }

  DEALVEM_INSTANTIATE(make_box_periodic);
} // namespace dealvem::PolygonalGridTools
