#include "base/instantiation.h"
#include "grid/cells/periodic_places.h"
#include "grid/connected_parts.h"
#include "grid/mesh_access.h"
#include "numerics/solve/free_motions.h"
#include "numerics/solve/holds.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// Points at which one component of a displacement is held, by their moments about the first.
    template <int dim>
    struct HeldPoints
    {
      void
      operator+=(const HeldPoints &other)
      {
        origin                     = n == 0 ? other.origin : origin;
        const Tensor<1, dim> shift = other.origin - origin;
        squares += other.squares + outer_product(other.sum, shift) +
                   outer_product(shift, other.sum) + other.n * outer_product(shift, shift);
        sum += other.sum + other.n * shift;
        n += other.n;
      }

      Tensor<2, dim>
      covariance() const
      {
        return (squares - outer_product(sum, sum) / n) / n;
      }

      Point<dim>     origin;
      double         n       = 0;
      Tensor<1, dim> sum     = {};
      Tensor<2, dim> squares = {};
    };

    /// By the part's label and the direction.
    template <int dim>
    using PointsByPart = std::map<std::pair<std::uint64_t, unsigned int>, HeldPoints<dim>>;

    /// The vertices of the faces with a Dirichlet or a Robin condition, and of the cells with a
    /// reaction, for the vector that starts at the @p first component.
    template <int dim>
    PointsByPart<dim>
    find_held_points(const PolygonalDoFHandler<dim>   &dof_handler,
                     const CheckedForm<dim>           &form,
                     const unsigned int                first,
                     const std::vector<std::uint64_t> &labels)
    {
      PointsByPart<dim> here, everywhere;
      for (unsigned int d = 0; d < dim; ++d)
        {
          const ScalarTerms<dim>   &terms    = form.components[first + d];
          const CoefficientSum<dim> reaction = terms.whole_reaction();
          collectively(dof_handler.get_communicator(), [&] {
            for (unsigned int c = 0;
                 c < dof_handler.get_triangulation().n_locally_owned_active_cells();
                 ++c)
              {
                const DoFCell<dim>  cell = dof_handler.cell(c);
                const MeshCell<dim> own  = cell;
                const auto          hold = [&](const auto &object) {
                  HeldPoints<dim> &points = here[{labels[c], d}];
                  for (const unsigned int v : object->vertex_indices())
                    points += {object->vertex(v), 1};
                  points += {object->center(), 1};
                };
                if (reaction.constant(&own) != 0.)
                  hold(cell);
                for (const unsigned int f : cell->face_indices())
                  if (const auto flux = terms.fluxes.find(condition_id(cell, f));
                      terms.dirichlet_ids.count(condition_id(cell, f)) > 0 ||
                      (flux != terms.fluxes.end() && flux->second.reaction.constant(&own) != 0.))
                    hold(cell->face(f));
              }
          });
        }
      using Entry = std::pair<typename PointsByPart<dim>::key_type, HeldPoints<dim>>;
      for (const auto &[key, points] : join_all_ranks(dof_handler.get_communicator(),
                                                      std::vector<Entry>(here.begin(), here.end())))
        everywhere[key] += points;
      return everywhere;
    }

    /**
     * A rotation ω × x is free if each of its components d is constant on the points that hold it,
     * since a translation then cancels it. That component is ω · (x × e_d), so its variance is a
     * quadratic form in ω. A periodic shift allows only the rotation about its direction.
     */
    template <int dim>
    bool
    can_rotate(const PointsByPart<dim>               &held,
               const std::uint64_t                    label,
               const std::vector<PeriodicBoundaries> &periodic)
    {
      SymmetricTensor<2, 3> variance;
      double                size = 0;
      for (unsigned int d = 0; d < dim; ++d)
        {
          const Tensor<2, dim> covariance = held.at({label, d}).covariance();
          const unsigned int   a = (d + 1) % 3, b = (d + 2) % 3;
          variance[a][a] += b < dim ? covariance[b][b] : 0;
          variance[b][b] += a < dim ? covariance[a][a] : 0;
          variance[a][b] -= a < dim && b < dim ? covariance[a][b] : 0;
          size += trace(covariance);
        }
      const auto allow_only = [&](const Vector3 &axis) {
        variance += size * (unit_symmetric_tensor<3>() -
                            symmetrize(outer_product(axis, axis)) / axis.norm_square());
      };
      if (dim == 2)
        allow_only(Point3::unit_vector(2));
      for (const PeriodicBoundaries &pair : periodic)
        allow_only(pair.map ? pair.map->shift : Point3::unit_vector(pair.direction));
      return !(eigenvalues(variance / size).back() > 1e-13);
    }

    /// A periodic @p rotation leaves two motions: the turn about its axis, and in 3D the slide
    /// along it. They are held if the Gram matrix of their held components is regular.
    template <int dim>
    bool
    sector_can_move(const PointsByPart<dim> &held,
                    const std::uint64_t      label,
                    const PeriodicMap       &rotation)
    {
      const Vector3 axis = axis_of(rotation);
      double        turn = 0, mixed = 0, slide = 0, turn_scale = 0, n = 0;
      for (unsigned int d = 0; d < dim; ++d)
        if (const auto found = held.find({label, d}); found != held.end())
          {
            const HeldPoints<dim> &points   = found->second;
            const Point3           mean     = in_3d(points.origin + points.sum / points.n);
            const Vector3          arm      = mean - foot_on_axis(rotation, mean),
                          gradient          = cross_product_3d(Point3::unit_vector(d), axis);
            const Tensor<2, dim> covariance = points.covariance();
            turn += points.n * std::pow(gradient * arm, 2);
            for (unsigned int a = 0; a < dim; ++a)
              for (unsigned int b = 0; b < dim; ++b)
                turn += points.n * gradient[a] * covariance[a][b] * gradient[b];
            mixed += points.n * (gradient * arm) * axis[d];
            slide += points.n * axis[d] * axis[d];
            turn_scale += points.n * (arm.norm_square() + trace(covariance));
            n += points.n;
          }
      return dim == 2 ? !(turn > 1e-10 * turn_scale) :
                        !(turn * slide - mixed * mixed > 1e-10 * turn_scale * n);
    }
  } // namespace

  template <int dim>
  void
  refuse_free_motions(const PolygonalDoFHandler<dim> &dof_handler, const CheckedForm<dim> &form)
  {
    const std::vector<std::uint64_t> labels =
      label_connected_parts(MeshAccess::storage(dof_handler.get_triangulation()), form.periodic);
    const auto sector =
      std::find_if(form.periodic.begin(), form.periodic.end(), [](const PeriodicBoundaries &pair) {
        return is_rotation(pair);
      });
    const auto is_turned = [&](const unsigned int c) {
      return sector != form.periodic.end() &&
             std::any_of(form.elasticities.begin(), form.elasticities.end(), [c](const auto &term) {
               return c - term.displacement < dim;
             });
    };
    for (unsigned int c = 0; c < form.components.size(); ++c)
      if (const ScalarTerms<dim> &terms = form.components[c];
          !dof_handler.get_fe().get_field(terms.field).is_discontinuous() && !is_turned(c))
        for (const auto &[label, hold] :
             sum_holds(dof_handler,
                       HoldWorker<dim>(form, c, Sampling::as_assembled),
                       labels,
                       parts_with_faces(dof_handler, terms.dirichlet_ids, labels)))
          require(hold.strength() > 0,
                  "Nothing holds component ",
                  c,
                  " on the connected part of the mesh that has cell ",
                  label,
                  ", so its solution is not unique. Give it a Dirichlet or a Robin boundary, or a "
                  "reaction.");

    for (const auto &term : form.elasticities)
      {
        // A diffusion gives a rotation some energy.
        const auto first = form.components.begin() + term.displacement;
        if (std::any_of(first, first + dim, [](const ScalarTerms<dim> &terms) {
              return !terms.diffusion.empty();
            }))
          continue;
        const PointsByPart<dim> held =
          find_held_points(dof_handler, form, term.displacement, labels);
        for (const std::uint64_t label : unite_all_ranks(
               dof_handler.get_communicator(),
               std::set(labels.begin(),
                        labels.begin() +
                          dof_handler.get_triangulation().n_locally_owned_active_cells())))
          require(!(is_turned(term.displacement) ?
                      sector_can_move(held, label, sector->map.value_or(PeriodicMap())) :
                      can_rotate(held, label, form.periodic)),
                  "The connected part of the mesh that has cell ",
                  label,
                  is_turned(term.displacement) ?
                    " can turn about the periodic axis or slide along it" :
                    " can rotate freely",
                  ", so its solution is not unique. Hold more components, or more "
                  "of its boundary.");
      }
  }

  DEALVEM_INSTANTIATE(refuse_free_motions);
} // namespace dealvem::internal
