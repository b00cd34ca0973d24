// The generators for a ball, a spherical shell and a cylinder.

#include <deal.II/grid/manifold_lib.h>

#include <dealvem/grid/grid_generator.h>

#include "grid/cells/curved_solids.h"
#include "grid/cells/solid_faces.h"
#include "grid/distribution.h"
#include "grid/face_shapes.h"
#include "grid/generators/generator_size.h"
#include "grid/mesh_access.h"

namespace dealvem::PolygonalGridGenerator
{
  using namespace internal;

  namespace
  {
    /// A vertex of a cube of n³ cells about the origin, with coordinates from -n to n in steps of
    /// 2, or of a layer around that cube. Blocks that share a vertex give it the same numbers.
    struct Site
    {
      std::array<std::int64_t, 3> on_cube;
      std::int64_t                layer;
    };

    struct SiteFace
    {
      dealii::types::boundary_id id       = 0;
      bool                       is_round = false;
    };

    /// A cube of hexahedra, and layers on its sides.
    struct RoundSolid
    {
      /// Cells along each axis of the cube, and layers.
      std::array<std::int64_t, 3> n;
      std::int64_t                n_layers;
      bool                        has_core;
      /// The layers surround the first two or three axes.
      unsigned int                                        n_round_axes;
      std::function<Point3(const Site &)>                 place_of;
      std::function<SiteFace(const Site &, const Site &)> face_between;

      std::int64_t
      n_in_core() const
      {
        return has_core ? n[0] * n[1] * n[2] : 0;
      }

      /// Of the layers on one side. They are alike on all.
      std::int64_t
      n_in_block() const
      {
        return n[1] * n[2] * n_layers;
      }

      /// The corner of a @p cell that lies so many @p steps along its three axes.
      Site
      corner(std::int64_t cell, const std::array<std::int64_t, 3> &steps) const
      {
        Site site = {{}, 0};
        if (cell < n_in_core())
          {
            for (unsigned int d = 0; d < 3; cell /= n[d++])
              site.on_cube[d] = 2 * (cell % n[d] + steps[d]) - n[d];
            return site;
          }
        cell -= n_in_core();
        const std::int64_t side = cell / n_in_block(), axis = side / 2;
        site.layer         = cell % n_layers + steps[axis];
        site.on_cube[axis] = side % 2 == 0 ? -n[axis] : n[axis];
        cell               = cell % n_in_block() / n_layers;
        for (unsigned int d = 0; d < 3; ++d)
          if (d != axis)
            {
              site.on_cube[d] = 2 * (cell % n[d] + steps[d]) - n[d];
              cell /= n[d];
            }
        return site;
      }

      void
      fill(PolygonalTriangulation<3> &mesh, const dealii::Manifold<3> &manifold) const
      {
        const auto [first, last] =
          even_share(mesh.get_communicator(), n_in_core() + 2 * n_in_block() * n_round_axes);
        CellComplex<3> cells;
        CellBuilder<3> builder(cells);
        CellRecord<3>  record;
        for (record.id = first; record.id < last; ++record.id)
          {
            record.clear();
            for (unsigned int face = 0; face < 6; ++face)
              {
                std::array<Site, 4> sites = {};
                FaceLoop            loop;
                for (unsigned int k = 0; k < 4; ++k)
                  {
                    std::array<std::int64_t, 3> steps = {};
                    steps[face / 2]                   = face % 2;
                    steps[(face / 2 + 1) % 3]         = (k + 1) / 2 % 2;
                    steps[(face / 2 + 2) % 3]         = k / 2;
                    sites[k] = corner(static_cast<std::int64_t>(record.id), steps);
                    loop.push_back({place_of(sites[k])});
                  }
                const SiteFace kind = face_between(sites[0], sites[2]);
                record.corners.insert(record.corners.end(), loop.begin(), loop.end());
                record.close_face(kind.id,
                                  {nullptr,
                                   kind.is_round ? 0 : dealii::numbers::flat_manifold_id,
                                   false,
                                   unless_flat(blended_face(loop, {}))});
              }
            orient_faces(record);
            builder.add(record);
          }
        set_owned_cells(MeshAccess::storage(mesh), std::move(cells));
        mesh.set_manifold(0, manifold);
      }

      /// The direction of a vertex from the centre or the axis, at equal angles along the cube.
      Point3
      direction_of(const Site &site) const
      {
        Point3 direction;
        for (unsigned int d = 0; d < n_round_axes; ++d)
          direction[d] = std::tan(dealii::numbers::PI_4 * static_cast<double>(site.on_cube[d]) /
                                  static_cast<double>(n[d]));
        return direction;
      }

      /// In the unit ball or disk. The layers lead from the core to the rim.
      Point3
      in_unit_ball(const Site &site) const
      {
        const Point3 direction = direction_of(site), on_core = 0.4 * direction;
        const double share = static_cast<double>(site.layer) / static_cast<double>(n_layers);
        return site.layer == 0 ? on_core :
                                 (1 - share) * on_core + share / direction.norm() * direction;
      }
    };

    std::int64_t
    at_least_one(const double number)
    {
      return std::max<std::int64_t>(1, std::llround(number));
    }

    void
    check_length(const double length, const char *name)
    {
      require(length > 1e-40 && length < 1e40,
              "The ",
              name,
              " must be positive and finite, but is ",
              length,
              '.');
    }
  } // namespace

  void
  ball(PolygonalTriangulation<3> &mesh, const std::uint64_t n_cells, const double radius)
  {
    check_number_of_cells(mesh.get_communicator(), n_cells);
    check_length(radius, "radius");
    const std::int64_t n     = at_least_one(std::cbrt(static_cast<double>(n_cells) / 4));
    RoundSolid         solid = {{{n, n, n}}, (n + 1) / 2, true, 3, {}, {}};
    solid.place_of           = [&](const Site &site) { return radius * solid.in_unit_ball(site); };
    solid.face_between       = [&](const Site &a, const Site &b) {
      return SiteFace{0, std::min(a.layer, b.layer) == solid.n_layers};
    };
    solid.fill(mesh, dealii::SphericalManifold<3>());
  }

  void
  shell(PolygonalTriangulation<3> &mesh,
        const std::uint64_t        n_cells,
        const double               inner_radius,
        const double               outer_radius,
        const unsigned int         n_layers)
  {
    check_number_of_cells(mesh.get_communicator(),
                          std::max<std::uint64_t>(n_cells, n_cells > 0 ? 6ULL * n_layers : 0));
    check_length(inner_radius, "inner radius");
    check_length(outer_radius - inner_radius, "thickness");
    // Without a number of layers, the cells are about as thick as they are wide at the outside.
    const double       depth  = 1 - inner_radius / outer_radius;
    const std::int64_t layers = n_layers > 0 ?
                                  n_layers :
                                  at_least_one(
                                    depth * std::cbrt(static_cast<double>(n_cells) / (6 * depth))),
                       n      = at_least_one(
                         std::sqrt(static_cast<double>(n_cells) / static_cast<double>(6 * layers)));
    RoundSolid solid = {{{n, n, n}}, layers, false, 3, {}, {}};
    solid.place_of   = [&](const Site &site) {
      const double share     = static_cast<double>(site.layer) / static_cast<double>(layers);
      const Point3 direction = solid.direction_of(site);
      return ((1 - share) * inner_radius + share * outer_radius) / direction.norm() * direction;
    };
    solid.face_between = [&](const Site &a, const Site &b) {
      return SiteFace{std::min(a.layer, b.layer) == layers ? 1U : 0U, a.layer == b.layer};
    };
    solid.fill(mesh, dealii::SphericalManifold<3>());
  }

  void
  cylinder(PolygonalTriangulation<3> &mesh,
           const std::uint64_t        n_cells,
           const double               radius,
           const double               length)
  {
    check_number_of_cells(mesh.get_communicator(), n_cells);
    check_length(radius, "radius");
    check_length(length, "length");
    const auto         wanted   = static_cast<double>(n_cells);
    const std::int64_t n        = at_least_one(std::min(std::cbrt(wanted * radius / (3 * length)),
                                                 std::sqrt(wanted / 3))),
                       layers   = (n + 1) / 2,
                       n_slices = at_least_one(wanted / static_cast<double>(n * (n + 4 * layers)));
    RoundSolid solid            = {{{n, n, n_slices}}, layers, true, 2, {}, {}};
    solid.place_of              = [&](const Site &site) {
      Point3 place = radius * solid.in_unit_ball(site);
      place[2]     = length * (static_cast<double>(site.on_cube[2] + n_slices) /
                           static_cast<double>(2 * n_slices));
      return place;
    };
    solid.face_between = [&](const Site &a, const Site &b) {
      const std::int64_t height = a.on_cube[2] + b.on_cube[2];
      return SiteFace{height == -2 * n_slices ? 1U :
                      height == 2 * n_slices  ? 2U :
                                                0U,
                      std::min(a.layer, b.layer) == layers};
    };
    solid.fill(mesh, dealii::CylindricalManifold<3>(2));
  }
} // namespace dealvem::PolygonalGridGenerator
