#include <queue>

#include "base/function_values.h"
#include "equations/source_balance.h"
#include "parallel/collective.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// A part of a face's parameter.
    struct FacePart
    {
      unsigned int face;
      double       from, to;

      /// FluxCondition::share.
      double share;
    };

    /// A function on a part of a cell or of one of its faces.
    struct Piece
    {
      bool
      operator<(const Piece &other) const
      {
        return doubt < other.doubt;
      }

      const Function<2> *function;
      const char        *name;
      unsigned int       cell;
      /// The patch counts if there is no part of a face.
      Patch                   patch;
      std::optional<FacePart> face_part;
      unsigned int            n_points;
      double                  value = 0, magnitude = 0, doubt = 0;
    };

    class PieceIntegrator
    {
    public:
      explicit PieceIntegrator(const PolygonalDoFHandler<2> &dof_handler)
        : dof_handler(dof_handler)
      {}

      void
      for_each_piece(const DiffusionEquation<2> &equation, const std::function<void(Piece)> &visit)
      {
        for (unsigned int c = 0; c < dof_handler.get_triangulation().n_locally_owned_active_cells();
             ++c)
          {
            const DoFCell cell = dof_handler.cell(c);
            move_to(c);
            area += geometry.area;
            if (equation.rhs != nullptr)
              for (const Patch &patch : geometry.patches.get())
                visit({on_material(equation.rhs, cell->material_id()),
                       "right-hand side",
                       c,
                       patch,
                       std::nullopt,
                       n_data_points(cell->degree())});
            for (const unsigned int f : cell->face_indices())
              if (const FluxCondition condition(equation, cell, f); condition.value != nullptr)
                visit({condition.value,
                       condition.value_name(),
                       c,
                       Patch(),
                       FacePart{f, 0, 1, condition.share},
                       n_data_points(cell->face_degree(f))});
          }
      }

      /// Set the value and the magnitude, by the rule of the assembly.
      void
      integrate(Piece &piece)
      {
        place_gauss_points(piece);
        finite_values(*piece.function, piece.name, points, values);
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
      find_doubt(Piece &piece)
      {
        LineRule line       = lobatto_rule(std::min(piece.n_points, FE_VEM<2>::max_degree));
        line.points.front() = 1e-7;
        line.points.back()  = 1 - 1e-7;
        place_points(piece, line);
        values.resize(points.size());
        piece.function->value_list(points, values);
        double sum = 0;
        for (std::size_t q = 0; q < values.size(); ++q)
          if (std::isfinite(values[q]))
            sum += weights[q] * values[q];
        piece.doubt = std::abs(piece.value - sum);
      }

      /// Its quarters or halves; none if the coordinates have too few digits for them.
      std::vector<Piece>
      split(const Piece &whole)
      {
        move_to(whole.cell);
        std::vector<Piece> parts;
        if (!whole.face_part)
          {
            if (!whole.patch.is_tiny(geometry.origin(), 1e-8))
              for (const Patch &child : whole.patch.children())
                parts.emplace_back(whole).patch = child;
            return parts;
          }
        const auto &part = *whole.face_part;
        place_points(whole, gauss_rule(1));
        if (weights[0] < 1e-8 * part.share * (points[0].norm() + geometry.diameter()))
          return parts;
        const double middle                 = (part.from + part.to) / 2;
        parts.emplace_back(whole).face_part = FacePart{part.face, part.from, middle, part.share};
        parts.emplace_back(whole).face_part = FacePart{part.face, middle, part.to, part.share};
        return parts;
      }

      /// Leave the elements' polynomial faces for those of the mesh.
      void
      use_true_curves()
      {
        has_true_curves = true;
        present_cell    = invalid_index;
      }

      /// Of the cells that for_each_piece() has passed.
      long double area = 0;

    private:
      void
      move_to(const unsigned int cell)
      {
        if (std::exchange(present_cell, cell) == cell)
          return;
        geometry.cell.read(*dof_handler.cell(cell));
        if (has_true_curves)
          geometry.cell.read_true_curves(*dof_handler.cell(cell));
        geometry.reinit_geometry();
      }

      void
      place_gauss_points(const Piece &piece)
      {
        move_to(piece.cell);
        if (!piece.face_part)
          {
            one_patch.assign(1, piece.patch);
            geometry.place_gauss_points(one_patch, piece.n_points);
            points  = geometry.absolute_points;
            weights = geometry.rule.weights;
          }
        else if (const Curve *curve = geometry.cell.curve(piece.face_part->face))
          place_points(piece, gauss_rule_along(*curve, piece.n_points));
        else
          place_points(piece, gauss_rule(piece.n_points));
      }

      void
      place_points(const Piece &piece, const LineRule &line)
      {
        move_to(piece.cell);
        if (!piece.face_part)
          {
            one_patch.assign(1, piece.patch);
            geometry.place_points(one_patch, line);
            points  = geometry.absolute_points;
            weights = geometry.rule.weights;
            return;
          }
        const auto &part    = *piece.face_part;
        LineRule    on_part = line;
        for (double &t : on_part.points)
          t = part.from + t * (part.to - part.from);
        for (double &weight : on_part.weights)
          weight *= part.share * (part.to - part.from);
        face_rule.reinit(geometry.cell, part.face, on_part);
        points  = face_rule.points;
        weights = face_rule.weights;
      }

      const PolygonalDoFHandler<2> &dof_handler;
      unsigned int                  present_cell    = invalid_index;
      bool                          has_true_curves = false;
      CellGeometry                  geometry;
      FaceRule                      face_rule;
      std::vector<Patch>            one_patch;
      std::vector<Point2>           points;
      std::vector<double>           weights, values;
    };

    /// Split the most doubtful of the @p pieces @p n times, and keep the sums of @p local up to
    /// date.
    void
    split_pieces(PieceIntegrator            &integrator,
                 std::priority_queue<Piece> &pieces,
                 const unsigned int          n,
                 SourceBalance              &local)
    {
      for (unsigned int step = 0; step < n && !pieces.empty(); ++step)
        {
          const Piece whole = pieces.top();
          pieces.pop();
          std::vector<Piece> parts = integrator.split(whole);
          if (parts.empty())
            continue;
          local.accurate -= whole.value;
          local.doubt -= whole.doubt;
          for (Piece &part : parts)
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

  SourceBalance
  balance_sources(const PolygonalDoFHandler<2> &dof_handler, const DiffusionEquation<2> &equation)
  {
    const MPI_Comm comm  = dof_handler.get_communicator();
    const auto     total = [&](const SourceBalance &part) {
      using Utilities::MPI::sum;
      return SourceBalance{sum(part.assembled, comm),
                           sum(part.magnitude, comm),
                           sum(part.accurate, comm),
                           sum(part.doubt, comm),
                           sum(part.area, comm)};
    };
    SourceBalance                          local;
    PieceIntegrator                        integrator(dof_handler);
    const MeshStorage                     &mesh = *DoFAccess::storage(dof_handler).mesh;
    std::vector<std::pair<double, double>> gauss_sums;
    double                                 on_curved_cells = 0;
    collectively(comm, [&] {
      // Neumaier's sum: the terms cancel, and a weak reaction magnifies what is left.
      double lost = 0;
      integrator.for_each_piece(equation, [&](Piece piece) {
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
      local.accurate = local.assembled += lost;
      local.area     = static_cast<double>(integrator.area);
    });
    SourceBalance result = total(local);
    if (std::abs(result.assembled) <= 1e-15 * result.magnitude)
      return result;

    std::priority_queue<Piece> pieces;
    auto                       gauss_sum = gauss_sums.begin();
    integrator.use_true_curves();
    local.accurate -= on_curved_cells;
    collectively(comm, [&] {
      integrator.for_each_piece(equation, [&](Piece piece) {
        if (mesh.has_shapes(piece.cell))
          {
            integrator.integrate(piece);
            local.accurate += piece.value;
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
} // namespace dealvem::internal
