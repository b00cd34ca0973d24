#include <deal.II/lac/lapack_full_matrix.h>

#include "base/instantiation.h"
#include "grid/cells/periodic_places.h"
#include "numerics/solve/holds.h"
#include "numerics/solve/rigid_motions.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// A translation, and then a rotation times the size of what is held.
    using MotionVector = std::array<double, 6>;

    /// A curved wall whose normals miss a motion by this angle does not hold it.
    constexpr double wall_noise = 3e-3;

    /// What holds a part of the mesh: the box around its held points, and the Gram matrix of the
    /// motions there.
    struct HeldPlaces
    {
      void
      add_point(const Point3 &point)
      {
        for (unsigned int d = 0; d < 3; ++d)
          {
            lower[d] = std::min(lower[d], point[d]);
            upper[d] = std::max(upper[d], point[d]);
          }
      }

      Point3
      center() const
      {
        return (lower + upper) / 2;
      }

      double
      size() const
      {
        return lower.distance(upper);
      }

      /// What each of the six motions has in a @p direction at a @p point.
      MotionVector
      row_of(const Point3 &point, const Vector3 &direction) const
      {
        const Vector3 moment = cross_product_3d((point - center()) / size(), direction);
        return {{direction[0], direction[1], direction[2], moment[0], moment[1], moment[2]}};
      }

      /// A row of a curved wall has an @p uncertainty, and is scaled so that its error is no more
      /// than the noise.
      void
      add_row(const MotionVector &row, const std::optional<double> uncertainty = {})
      {
        const double weight = std::pow(1 + uncertainty.value_or(0) / wall_noise, -2);
        for (unsigned int i = 0; i < 6; ++i)
          for (unsigned int j = 0; j < 6; ++j)
            grams[uncertainty ? 1 : 0][i][j] += weight * row[i] * row[j];
        n_approximate += uncertainty ? 1 : 0;
        n_doubted += 1 - weight;
      }

      Point3 lower = {1e300, 1e300, 1e300}, upper = {-1e300, -1e300, -1e300};
      /// The second is that of curved walls, whose normals are only near the true ones.
      std::array<std::array<MotionVector, 6>, 2> grams = {};
      /// The rows of the second, and how many of them are scaled down.
      double n_approximate = 0, n_doubted = 0;
    };

    /// Those combinations of an orthonormal @p basis on which the @p gram matrix is no more than
    /// the @p limit.
    std::vector<MotionVector>
    null_space_within(const std::vector<MotionVector>   &basis,
                      const std::array<MotionVector, 6> &gram,
                      const double                       limit)
    {
      if (basis.empty())
        return {};
      LAPACKFullMatrix<double> projected(basis.size());
      for (unsigned int a = 0; a < basis.size(); ++a)
        for (unsigned int b = 0; b < basis.size(); ++b)
          for (unsigned int i = 0; i < 6; ++i)
            projected(a, b) += basis[a][i] * dot_product(gram[i].data(), basis[b].data(), 6);
      projected.compute_svd();
      std::vector<MotionVector> result;
      for (unsigned int k = 0; k < basis.size(); ++k)
        if (projected.singular_value(k) <= limit)
          {
            MotionVector &motion = result.emplace_back();
            for (unsigned int a = 0; a < basis.size(); ++a)
              add_multiple(motion.data(), projected.get_svd_u()(a, k), basis[a].data(), 6);
          }
      return result;
    }

    /// Gaussian elimination takes the rotations first, so that pure translations remain, and all
    /// are as near to the axes as they can be. Entries up to the @p noise count as zero.
    std::vector<RigidMotion>
    simplest_basis(std::vector<MotionVector> rows, const HeldPlaces &places, const double noise)
    {
      for (unsigned int k = 0; k < rows.size(); ++k)
        {
          std::tuple<double, unsigned int, unsigned int> pivot;
          for (unsigned int r = k; r < rows.size(); ++r)
            for (unsigned int i = 0; i < 6; ++i)
              pivot = std::max(
                pivot, {std::abs(rows[r][i]) * (i < 3 ? std::max(1e-5, 10 * noise) : 1), r, i});
          const unsigned int column = std::get<2>(pivot);
          std::swap(rows[k], rows[std::get<1>(pivot)]);
          const double factor = 1 / rows[k][column];
          for (double &entry : rows[k])
            entry *= factor;
          for (unsigned int r = 0; r < rows.size(); ++r)
            if (r != k)
              add_multiple(rows[r].data(), -rows[r][column], rows[k].data(), 6);
        }
      std::vector<RigidMotion> motions;
      for (MotionVector &row : rows)
        {
          const bool turns = std::hypot(row[3], row[4], row[5]) >=
                             std::max(1e-5, 10 * noise) * std::hypot(row[0], row[1], row[2]);
          std::replace_if(
            row.begin() + (turns ? 3 : 0),
            row.end(),
            [&](const double entry) { return std::abs(entry) <= noise; },
            0.);
          const Vector3 translation = Point3(row[0], row[1], row[2]),
                        turn        = Point3(row[3], row[4], row[5]);
          if (!turns)
            motions.push_back(
              {translation / translation.norm(), {}, places.center(), places.size()});
          else
            motions.push_back({translation * places.size() / turn.norm(),
                               turn / turn.norm(),
                               places.center(),
                               places.size()});
        }
      const auto rank_of = [](const RigidMotion &motion) {
        const Vector3 &main = motion.rotation.norm() > 0 ? motion.rotation : motion.translation;
        return std::pair(motion.rotation.norm() > 0, std::abs(main[1]) + 2 * std::abs(main[2]));
      };
      std::sort(motions.begin(), motions.end(), [&](const RigidMotion &a, const RigidMotion &b) {
        return rank_of(a) < rank_of(b);
      });
      return motions;
    }

    /// Finds the free motions of one vector or scalar.
    template <int dim>
    class MotionSearch
    {
    public:
      MotionSearch(const PolygonalDoFHandler<dim> &dof_handler,
                   const CheckedForm<dim>         &form,
                   const MeshParts                &mesh_parts,
                   const unsigned int              first,
                   const unsigned int              n)
        : dof_handler(dof_handler)
        , form(form)
        , mesh_parts(mesh_parts)
        , labels(mesh_parts.labels)
        , first(first)
        , n(n)
      {
        std::set<types::boundary_id> clamped;
        for (const types::boundary_id id : terms(0).dirichlet_ids)
          if (terms(n - 1).dirichlet_ids.count(id) > 0 && terms(n / 2).dirichlet_ids.count(id) > 0)
            clamped.insert(id);
        const std::set<std::uint64_t> held = parts_with_faces(dof_handler, clamped, labels);
        for (const std::uint64_t label :
             unite_all_ranks(comm(), std::set(labels.begin(), labels.begin() + n_cells())))
          if (held.count(label) == 0)
            parts[label];
        for (unsigned int d = 0; d < n && !parts.empty(); ++d)
          if (!terms(d).whole_reaction().empty() || terms(d).has_flux_reaction())
            for (const auto &[label, hold] :
                 sum_holds(dof_handler,
                           HoldWorker<dim>(form, first + d, Sampling::as_assembled),
                           labels,
                           held))
              if (hold.strength() > 0)
                with_reaction.emplace(label, d);
      }

      void
      add_to(std::vector<FreeBody> &bodies)
      {
        if (parts.empty())
          return;
        list_wall_directions();
        measure_parts();
        for (const auto &[label, places] : parts)
          {
            std::vector<MotionVector> free;
            for (unsigned int i = 0; i < 6; ++i)
              if (i < n || (can_rotate() && (i == 5 || (i >= 3 && dim == 3))))
                free.emplace_back()[i] = 1;
            double size = 0;
            for (unsigned int i = 0; i < 6; ++i)
              size += places.grams[0][i][i];
            // A few nodes may hold a large body, as a key does a shaft.
            const double n_noisy = std::min(places.n_approximate, 1000 + places.n_doubted);
            free = null_space_within(null_space_within(free, places.grams[0], 1e-14 * size),
                                     places.grams[1],
                                     wall_noise * wall_noise * n_noisy);
            if (!free.empty())
              bodies.push_back({label,
                                first,
                                n,
                                simplest_basis(free, places, n_noisy > 0 ? 1e-3 : 0),
                                n_noisy > 0 ? wall_noise : 0});
          }
      }

    private:
      const ScalarTerms<dim> &
      terms(const unsigned int d) const
      {
        return form.components[first + d];
      }

      MPI_Comm
      comm() const
      {
        return dof_handler.get_communicator();
      }

      unsigned int
      n_cells() const
      {
        return dof_handler.get_triangulation().n_locally_owned_active_cells();
      }

      /// A diffusion gives a rotation some energy.
      bool
      can_rotate() const
      {
        return n == dim && std::all_of(&terms(0), &terms(0) + n, [](const ScalarTerms<dim> &own) {
                 return own.diffusion.empty();
               });
      }

      /// The rounding of a file tilts the faces of a plane wall, which would seem to hold a slide
      /// along it. So all planes that are nearly parallel get one normal.
      void
      list_wall_directions()
      {
        std::vector<WallCondition> own;
        std::copy_if(
          form.walls.begin(),
          form.walls.end(),
          std::back_inserter(own),
          [this](const WallCondition &wall) { return wall.vector == first && n == dim; });
        // The normals of a tight wall are rougher, and would hide a motion.
        for (WallCondition &wall : own)
          wall.is_tight = false;
        walls = find_held_directions(dof_handler, own, form.periodic);
        walls.erase(std::remove_if(
                      walls.begin(), walls.end(), std::mem_fn(&HeldDirection<dim>::follows_others)),
                    walls.end());
        constexpr unsigned int      max_planes = 64;
        std::vector<Tensor<1, dim>> normals;
        for (unsigned int d = 0; d < dim; ++d)
          normals.push_back(Point<dim>::unit_vector(d));
        std::map<types::boundary_id, std::set<std::size_t>> planes;
        for (HeldDirection<dim> &held : walls)
          {
            const std::size_t k =
              std::find_if(normals.begin(),
                           normals.end(),
                           [&](const Tensor<1, dim> &normal) {
                             return std::abs(normal * held.direction) > 1 - 5e-7;
                           }) -
              normals.begin();
            if (k == normals.size() && k < max_planes)
              normals.push_back(held.direction);
            planes[held.condition.id].insert(k);
            if (planes[held.condition.id].size() > dim || k == max_planes)
              curved_ids.insert(held.condition.id);
            plane_normals.push_back(k < normals.size() ? normals[k] : held.direction);
          }
      }

      /// Call `visit(places, point, direction, uncertainty)` wherever this rank holds a
      /// component.
      template <typename Visitor>
      void
      for_each_hold(const Visitor &visit)
      {
        for (unsigned int k = 0; k < walls.size(); ++k)
          if (const HeldDirection<dim> &held = walls[k];
              held.rank == this_rank(comm()) && parts.count(labels[held.cell]) > 0)
            {
              const bool is_curved = curved_ids.count(held.condition.id) > 0;
              visit(parts[labels[held.cell]],
                    mesh_parts.unwrapped(held.cell, in_3d(held.point)),
                    in_3d(Point<dim>(is_curved ? held.direction : plane_normals[k])),
                    is_curved ? std::optional(held.uncertainty) : std::nullopt);
            }
        for (unsigned int d = 0; d < n; ++d)
          {
            const CoefficientSum<dim> reaction = terms(d).whole_reaction();
            for (unsigned int c = 0; c < n_cells(); ++c)
              if (const auto part = parts.find(labels[c]); part != parts.end())
                {
                  const DoFCell<dim>  cell   = dof_handler.cell(c);
                  const MeshCell<dim> own    = cell;
                  const bool          reacts = with_reaction.count({labels[c], d}) > 0;
                  const auto          hold   = [&](const auto &object) {
                    for (const unsigned int v : object->vertex_indices())
                      visit(part->second,
                            mesh_parts.unwrapped(c, in_3d(object->vertex(v))),
                            Point3::unit_vector(d),
                            std::nullopt);
                    visit(part->second,
                          mesh_parts.unwrapped(c, in_3d(object->center())),
                          Point3::unit_vector(d),
                          std::nullopt);
                  };
                  if (reacts && reaction.constant(&own) != 0.)
                    hold(cell);
                  for (const unsigned int f : cell->face_indices())
                    if (const auto flux = terms(d).fluxes.find(condition_id(cell, f));
                        terms(d).dirichlet_ids.count(condition_id(cell, f)) > 0 ||
                        (reacts && flux != terms(d).fluxes.end() &&
                         flux->second.reaction.constant(&own) != 0.))
                      hold(cell->face(f));
                }
          }
      }

      /// A motion m fits a periodic map x ↦ R x + s if m(R x + s) = R m(x). If that holds at one
      /// point and for the rotation, it holds everywhere.
      static void
      add_periodic_rows(const PeriodicMap &map, HeldPlaces &places)
      {
        for (unsigned int d = 0; d < 3; ++d)
          {
            const Vector3 change = Point3::unit_vector(d) - map.rotation[d];
            MotionVector  row =
              places.row_of(image_of(map, places.center()), Point3::unit_vector(d));
            add_multiple(row.data(), -1, places.row_of(places.center(), map.rotation[d]).data(), 6);
            places.add_row(row);
            places.add_row({{0, 0, 0, change[0], change[1], change[2]}});
          }
      }

      template <typename Join>
      void
      join_ranks(const Join &join)
      {
        using Entry = std::pair<std::uint64_t, HeldPlaces>;
        const std::vector<Entry> all =
          join_all_ranks(comm(), std::vector<Entry>(parts.begin(), parts.end()));
        for (auto &entry : parts)
          entry.second = {entry.second.lower, entry.second.upper};
        for (const auto &[label, places] : all)
          join(parts[label], places);
      }

      /// Only the held points give the scale, since they may be a small share of the body.
      void
      measure_parts()
      {
        const auto join_boxes = [](HeldPlaces &sum, const HeldPlaces &more) {
          if (more.lower[0] <= more.upper[0])
            {
              sum.add_point(more.lower);
              sum.add_point(more.upper);
            }
        };
        collectively(comm(), [&] {
          for_each_hold(
            [](HeldPlaces &places, const Point3 &point, const Vector3 &, std::optional<double>) {
              places.add_point(point);
            });
        });
        join_ranks(join_boxes);
        std::set<std::uint64_t> loose;
        for (const auto &[label, places] : parts)
          if (!(places.lower[0] <= places.upper[0]) || places.size() == 0)
            loose.insert(label);
        for (unsigned int c = 0; c < n_cells(); ++c)
          if (loose.count(labels[c]) > 0)
            for (const unsigned int v : dof_handler.cell(c)->vertex_indices())
              parts[labels[c]].add_point(
                mesh_parts.unwrapped(c, in_3d(dof_handler.cell(c)->vertex(v))));
        join_ranks(join_boxes);

        for_each_hold([](HeldPlaces                 &places,
                         const Point3               &point,
                         const Vector3              &direction,
                         const std::optional<double> uncertainty) {
          places.add_row(places.row_of(point, direction), uncertainty);
        });
        join_ranks([](HeldPlaces &sum, const HeldPlaces &more) {
          for (unsigned int k = 0; k < 12; ++k)
            add_multiple(sum.grams[k / 6][k % 6].data(), 1, more.grams[k / 6][k % 6].data(), 6);
          sum.n_approximate += more.n_approximate;
          sum.n_doubted += more.n_doubted;
        });
        for (const auto &[label, period] : mesh_parts.shifts.periods)
          if (n == dim && parts.count(label) > 0)
            add_periodic_rows({period * parts[label].size() / period.norm()}, parts[label]);
        if (n == dim && has_rotation(form.periodic))
          for (const PeriodicBoundaries &pair : form.periodic)
            for (const std::uint64_t label : parts_with_faces(dof_handler, {pair.first}, labels))
              if (parts.count(label) > 0)
                add_periodic_rows(
                  pair.map ? *pair.map :
                             PeriodicMap{parts[label].size() * Point3::unit_vector(pair.direction)},
                  parts[label]);
      }

      const PolygonalDoFHandler<dim>   &dof_handler;
      const CheckedForm<dim>           &form;
      const MeshParts                  &mesh_parts;
      const std::vector<std::uint64_t> &labels;
      /// The first component, and their number.
      unsigned int first, n;
      /// Those without a face on which all components are held.
      std::map<std::uint64_t, HeldPlaces> parts;
      /// The parts and directions in which a reaction or a Robin coefficient is not zero.
      std::set<std::pair<std::uint64_t, unsigned int>> with_reaction;
      std::vector<HeldDirection<dim>>                  walls;
      /// One for each of the #walls, which counts unless its id is curved.
      std::vector<Tensor<1, dim>>  plane_normals;
      std::set<types::boundary_id> curved_ids;
    };

    std::string
    describe_vector(const Vector3 &vector, const double scale, const unsigned int dim)
    {
      std::string text;
      for (unsigned int d = 0; d < dim; ++d)
        text += concat(d == 0 ? "(" : ", ", std::round(vector[d] / scale * 1e4) * scale / 1e4 + 0.);
      return text + ')';
    }

    std::string
    describe_direction(const Vector3 &direction, const unsigned int dim)
    {
      for (unsigned int d = 0; d < dim; ++d)
        if (direction[d] > 1 - 1e-8)
          return {"xyz"[d]};
      return describe_vector(direction, 1, dim);
    }
  } // namespace

  MeshParts::MeshParts(const MeshCore &mesh, const std::vector<PeriodicBoundaries> &periodic)
    : labels(label_connected_parts(mesh, periodic))
  {
    if (!periodic.empty() && !has_rotation(periodic))
      shifts = unwrap_parts(mesh, periodic);
  }

  template <int dim>
  std::vector<FreeBody>
  find_free_bodies(const PolygonalDoFHandler<dim> &dof_handler,
                   const CheckedForm<dim>         &form,
                   const MeshParts                &parts)
  {
    const std::set<unsigned int> vectors = form.vectors();
    std::vector<FreeBody>        bodies;
    for (unsigned int c = 0; c<form.components.size(); c += vectors.count(c)> 0 ? dim : 1)
      if (!dof_handler.get_fe().get_field(form.components[c].field).is_discontinuous())
        MotionSearch<dim>(dof_handler, form, parts, c, vectors.count(c) > 0 ? dim : 1)
          .add_to(bodies);
    return bodies;
  }

  std::string
  describe_motion(const RigidMotion &motion, const unsigned int dim)
  {
    if (motion.rotation.norm() == 0)
      return "the translation along " + describe_direction(motion.translation, dim);
    const Vector3     offset = cross_product_3d(motion.rotation, motion.translation);
    const double      scale  = std::pow(10., std::floor(std::log10(motion.size)));
    const std::string point  = describe_vector(motion.center + offset, scale, dim);
    return dim == 2 ? "the rotation about " + point :
                      concat("the rotation about the axis along ",
                             describe_direction(motion.rotation, 3),
                             " through ",
                             point);
  }

  DEALVEM_INSTANTIATE(find_free_bodies);
} // namespace dealvem::internal
