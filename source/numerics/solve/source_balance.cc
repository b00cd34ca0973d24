#include <queue>

#include "base/instantiation.h"
#include "grid/mesh_access.h"
#include "numerics/solve/assembly_rule.h"
#include "numerics/solve/source_balance.h"
#include "parallel/collective.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// A part of an edge's parameter.
    struct Interval
    {
      std::array<Interval, 2>
      children() const
      {
        return {{{from, (from + to) / 2}, {(from + to) / 2, to}}};
      }

      double from, to;
    };

    template <int dim>
    struct FacePart
    {
      unsigned int                                  face;
      std::conditional_t<dim == 2, Interval, Patch> region;

      /// See ScalarTerms::for_each_flux().
      double share;
    };

    /// A function on a part of a cell or of one of its faces.
    template <int dim>
    struct Piece
    {
      bool
      operator<(const Piece<dim> &other) const
      {
        return doubt < other.doubt;
      }

      const CoefficientSum<dim> *function;
      unsigned int               cell;
      /// The patch counts if there is no part of a face. With neither, it is the present cell.
      std::optional<PatchOf<dim>>  patch;
      std::optional<FacePart<dim>> face_part;
      unsigned int                 n_points;
      double                       value = 0, magnitude = 0, doubt = 0;
    };

    template <int dim>
    class PieceIntegrator
    {
    public:
      PieceIntegrator(const PolygonalDoFHandler<dim> &dof_handler, const CheckedForm<dim> &form)
        : dof_handler(dof_handler)
        , terms(form.components[0])
        , rule(form, terms)
      {}

      void
      for_each_piece(const std::function<void(Piece<dim>)> &visit)
      {
        for (unsigned int c = 0; c < dof_handler.get_triangulation().n_locally_owned_active_cells();
             ++c)
          {
            const DoFCell<dim> cell = dof_handler.cell(c);
            move_to(c);
            rule.reinit(cell, geometry);
            measure += rule.measure;
            if (!terms.load.empty() && rule.has_own_weights && !has_true_curves)
              visit({&terms.load, c, std::nullopt, std::nullopt, rule.n_points});
            else if (!terms.load.empty())
              for (const PatchOf<dim> &patch : rule.patches)
                visit({&terms.load, c, patch, std::nullopt, rule.n_points});
            terms.for_each_flux(
              cell,
              [&](const unsigned int f, const FluxCondition<dim> &condition, const double share) {
                for (const auto &region : regions_of(f))
                  visit({&condition.load,
                         c,
                         std::nullopt,
                         FacePart<dim>{f, region, share},
                         rule.n_points_on_face(cell->face_degree(f))});
              });
          }
      }

      /// Set the value and the magnitude, by the rule of the assembly.
      void
      integrate(Piece<dim> &piece)
      {
        place_gauss_points(piece);
        piece.function->value_list(dof_handler.cell(piece.cell), points, values, cache);
        piece.value = piece.magnitude = 0;
        for (std::size_t q = 0; q < values.size(); ++q)
          {
            piece.value += weights[q] * values[q];
            piece.magnitude += weights[q] * std::abs(values[q]);
          }
      }

      /// Gauss points miss a jump that runs close to a side, so the second rule has points there.
      /// They lie just inside, where the function is finite.
      void
      find_doubt(Piece<dim> &piece)
      {
        LineRule line       = lobatto_rule(std::min(piece.n_points, FE_VEM<2>::max_degree));
        line.points.front() = 1e-7;
        line.points.back()  = 1 - 1e-7;
        place_points(piece, line);
        piece.function->value_list(
          dof_handler.cell(piece.cell), points, values, cache, CoefficientSum<dim>::Check::none);
        double sum = 0;
        for (std::size_t q = 0; q < values.size(); ++q)
          if (std::isfinite(values[q]))
            sum += weights[q] * values[q];
        piece.doubt = std::abs(piece.value - sum);
      }

      /// Its parts; none if the coordinates have too few digits for them.
      std::vector<Piece<dim>>
      split(const Piece<dim> &whole)
      {
        move_to(whole.cell);
        std::vector<Piece<dim>> parts;
        if (!whole.face_part)
          {
            if (!whole.patch->is_tiny(geometry.origin(), 1e-8))
              for (const PatchOf<dim> &child : whole.patch->children())
                parts.emplace_back(whole).patch = child;
            return parts;
          }
        const auto &part = *whole.face_part;
        place_points(whole, gauss_rule(1));
        if (weights[0] <
            part.share * std::pow(1e-8 * (points[0].norm() + geometry.diameter()), dim - 1))
          return parts;
        for (const auto &child : part.region.children())
          parts.emplace_back(whole).face_part = FacePart<dim>{part.face, child, part.share};
        return parts;
      }

      /// By what share of its magnitude the @p piece may differ on the surface that the cell's
      /// boundary faces stand for. An arc with the half angle θ misses its interpolant of an order
      /// k by about θᵏ / 2 of its height, where an odd k counts as k - 1.
      double
      share_of_unknown_shape([[maybe_unused]] const Piece<dim> &piece)
      {
        double share = 0;
        if constexpr (dim == 3)
          {
            move_to(piece.cell);
            for (unsigned int f = 0; f < geometry.cell.n_faces(); ++f)
              if (const CurvedFace *surface = geometry.cell.surface(f);
                  surface != nullptr && dof_handler.cell(piece.cell)->at_boundary(f))
                for (const SpaceCurvePointer &edge : surface->curves)
                  if (edge != nullptr)
                    {
                      const double angle =
                        std::min(4 * edge->height() / edge->start.distance(edge->end), 0.5);
                      share = std::max(share, std::pow(angle, edge->degree() / 2 * 2 + 2) / 4);
                    }
          }
        return share;
      }

      /// Leave the elements' polynomial faces for those of the mesh.
      void
      use_true_curves()
      {
        has_true_curves = true;
        present_cell    = invalid_index;
      }

      /// Of the cells that for_each_piece() has passed.
      long double measure = 0;

    private:
      auto
      regions_of(const unsigned int face)
      {
        if constexpr (dim == 2)
          return std::array{Interval{0, 1}};
        else
          {
            face_rule.move_to(geometry.cell, face);
            return face_rule.get_patches();
          }
      }

      void
      move_to(const unsigned int cell)
      {
        if (std::exchange(present_cell, cell) == cell)
          return;
        geometry.cell.read(*dof_handler.cell(cell));
        if constexpr (dim == 2)
          if (has_true_curves)
            geometry.cell.read_true_curves(*dof_handler.cell(cell));
        geometry.reinit_shape();
      }

      void
      place_gauss_points(const Piece<dim> &piece)
      {
        move_to(piece.cell);
        if (!piece.face_part)
          {
            if (piece.patch)
              geometry.place_gauss_points(one_patch = {*piece.patch}, piece.n_points);
            else
              rule.place_points(geometry);
            points  = geometry.absolute_points;
            weights = geometry.rule.weights;
            return;
          }
        if constexpr (dim == 2)
          if (const Curve *curve = geometry.cell.curve(piece.face_part->face))
            return place_points(piece, gauss_rule_along(*curve, piece.n_points));
        if constexpr (dim == 3)
          if (const CurvedFace *surface = geometry.cell.surface(piece.face_part->face))
            return place_points(piece, gauss_rule(surface->n_gauss_points(piece.n_points)));
        place_points(piece, gauss_rule(piece.n_points));
      }

      void
      place_points(const Piece<dim> &piece, const LineRule &line)
      {
        move_to(piece.cell);
        if (!piece.face_part)
          {
            one_patch.assign(1, piece.patch.value());
            geometry.place_points(one_patch, line);
            points  = geometry.absolute_points;
            weights = geometry.rule.weights;
            return;
          }
        const auto &part = *piece.face_part;
        if constexpr (dim == 2)
          {
            LineRule on_part      = line;
            const auto [from, to] = part.region;
            for (double &t : on_part.points)
              t = from + t * (to - from);
            for (double &weight : on_part.weights)
              weight *= to - from;
            face_rule.reinit(geometry.cell, part.face, on_part);
          }
        else
          face_rule.reinit(geometry.cell, part.face, {part.region}, line);
        points  = face_rule.points;
        weights = face_rule.weights;
        for (double &weight : weights)
          weight *= part.share;
      }

      const PolygonalDoFHandler<dim> &dof_handler;
      const ScalarTerms<dim>         &terms;
      CoefficientCache<dim>           cache;
      unsigned int                    present_cell    = invalid_index;
      bool                            has_true_curves = false;
      CellGeometry<dim>               geometry;
      AssemblyRule<dim>               rule;
      FaceRule<dim>                   face_rule;
      std::vector<PatchOf<dim>>       one_patch;
      Points<dim>                     points;
      std::vector<double>             weights, values;
    };

    /// Split the most doubtful of the @p pieces @p n times, and keep the sums of @p local up to
    /// date.
    template <int dim>
    void
    split_pieces(PieceIntegrator<dim>            &integrator,
                 std::priority_queue<Piece<dim>> &pieces,
                 const unsigned int               n,
                 SourceBalance                   &local)
    {
      for (unsigned int step = 0; step < n && !pieces.empty(); ++step)
        {
          const Piece<dim> whole = pieces.top();
          pieces.pop();
          std::vector<Piece<dim>> parts = integrator.split(whole);
          if (parts.empty())
            continue;
          local.accurate -= whole.value;
          local.doubt -= whole.doubt;
          for (Piece<dim> &part : parts)
            {
              integrator.integrate(part);
              integrator.find_doubt(part);
              local.accurate += part.value;
              local.doubt += part.doubt;
              pieces.push(part);
            }
        }
    }
  } // namespace

  template <int dim>
  SourceBalance
  balance_sources(const PolygonalDoFHandler<dim> &dof_handler, const CheckedForm<dim> &form)
  {
    const MPI_Comm comm  = dof_handler.get_communicator();
    const auto     total = [&](const SourceBalance &part) {
      using Utilities::MPI::sum;
      return SourceBalance{sum(part.assembled, comm),
                           sum(part.magnitude, comm),
                           sum(part.accurate, comm),
                           sum(part.doubt, comm),
                           sum(part.measure, comm),
                           sum(part.of_shape, comm)};
    };
    SourceBalance        local;
    PieceIntegrator<dim> integrator(dof_handler, form);
    const auto          &mesh = MeshAccess::storage(dof_handler.get_triangulation());
    std::vector<std::pair<double, double>> gauss_sums;
    double                                 on_curved_cells = 0;
    collectively(comm, [&] {
      // Neumaier's sum: the terms cancel, and a weak reaction magnifies what is left.
      double lost = 0;
      integrator.for_each_piece([&](Piece<dim> piece) {
        integrator.integrate(piece);
        if (mesh.has_shapes(piece.cell))
          on_curved_cells += piece.value;
        else
          gauss_sums.emplace_back(piece.value, piece.magnitude);
        const double next = local.assembled + piece.value;
        lost += std::abs(local.assembled) >= std::abs(piece.value) ?
                  (local.assembled - next) + piece.value :
                  (piece.value - next) + local.assembled;
        local.assembled = next;
        local.magnitude += piece.magnitude;
      });
      CoefficientCache<dim> cache;
      std::vector<double>   strength;
      for (const auto &[cell, load] : form.components[0].point_loads)
        {
          load.second.value_list(dof_handler.cell(cell), {load.first}, strength, cache);
          lost += strength[0];
          local.magnitude += std::abs(strength[0]);
        }
      local.accurate = local.assembled += lost;
      local.measure  = static_cast<double>(integrator.measure);
    });
    SourceBalance result = total(local);
    if (std::abs(result.assembled) <= 1e-15 * result.magnitude)
      return result;

    std::priority_queue<Piece<dim>> pieces;
    auto                            gauss_sum = gauss_sums.begin();
    integrator.use_true_curves();
    local.accurate -= on_curved_cells;
    collectively(comm, [&] {
      integrator.for_each_piece([&](Piece<dim> piece) {
        if (mesh.has_shapes(piece.cell))
          {
            integrator.integrate(piece);
            local.accurate += piece.value;
            local.of_shape += piece.magnitude * integrator.share_of_unknown_shape(piece);
          }
        else
          std::tie(piece.value, piece.magnitude) = *gauss_sum++;
        integrator.find_doubt(piece);
        local.doubt += piece.doubt;
        if (piece.doubt > 1e-9 * piece.magnitude)
          pieces.push(piece);
      });
    });
    result = total(local);
    for (unsigned int round = 0;
         round < 16 &&
         result.doubt > std::max(0.01 * std::abs(result.accurate), 1e-8 * result.magnitude);
         ++round)
      {
        collectively(comm, [&] { split_pieces(integrator, pieces, 250, local); });
        result = total(local);
      }
    return result;
  }

  DEALVEM_INSTANTIATE(balance_sources);
} // namespace dealvem::internal
