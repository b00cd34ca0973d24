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
    /// A function on a part of a cell or, from corner 0 to corner 1, of a face.
    struct Piece
    {
      bool
      operator<(const Piece &other) const
      {
        return doubt < other.doubt;
      }

      const Function<2> *function;
      const char        *name;
      /// The patch is relative to it.
      Point2       origin;
      Patch        patch;
      unsigned int n_points;
      /// FluxCondition::share; 0 in a cell.
      double face_share;
      double value = 0, magnitude = 0, doubt = 0;
    };

    class PieceIntegrator
    {
    public:
      /// Gauss points miss a jump that runs close to a side, so the second rule has points there.
      /// They lie just inside, where the function is finite.
      void
      integrate(Piece &piece, const bool with_doubt)
      {
        std::tie(piece.value, piece.magnitude) = sum(piece, gauss_rule(piece.n_points), 0);
        if (with_doubt)
          piece.doubt = std::abs(
            piece.value -
            sum(piece, lobatto_rule(std::min(piece.n_points, FE_VEM<2>::max_degree)), 1e-7).first);
      }

    private:
      std::pair<double, double>
      sum(const Piece &piece, const LineRule &rule, const double inset)
      {
        const Patch &patch = piece.patch;
        const auto   place = [&](const unsigned int i) {
          return std::clamp(rule.points[i], inset, 1 - inset);
        };
        points.clear();
        weights.clear();
        for (unsigned int i = 0; i < rule.points.size(); ++i)
          if (const double s = place(i); piece.face_share > 0)
            {
              points.push_back(piece.origin + patch.at(s, 0));
              weights.push_back(piece.face_share * rule.weights[i] *
                                patch.corners[0].distance(patch.corners[1]));
            }
          else
            for (unsigned int j = 0; j < rule.points.size(); ++j)
              {
                const double t = place(j);
                points.push_back(piece.origin + patch.at(s, t));
                weights.push_back(
                  rule.weights[i] * rule.weights[j] *
                  cross(patch.at(1, t) - patch.at(0, t), patch.at(s, 1) - patch.at(s, 0)));
              }
        values.resize(points.size());
        if (inset > 0)
          piece.function->value_list(points, values);
        else
          finite_values(*piece.function, piece.name, points, values);
        std::pair<double, double> result;
        for (std::size_t q = 0; q < values.size(); ++q)
          if (std::isfinite(values[q]))
            result = {result.first + weights[q] * values[q],
                      result.second + weights[q] * std::abs(values[q])};
        return result;
      }

      std::vector<Point2> points;
      std::vector<double> weights, values;
    };

    void
    for_each_piece(const PolygonalDoFHandler<2>     &dof_handler,
                   const DiffusionEquation<2>       &equation,
                   const std::function<void(Piece)> &visit)
    {
      Polygon        polygon;
      PolygonPatches patches;
      for (unsigned int c = 0; c < dof_handler.get_triangulation().n_locally_owned_active_cells();
           ++c)
        {
          const DoFCell cell = dof_handler.cell(c);
          get_relative_polygon(cell, polygon);
          patches.reinit(polygon);
          if (equation.rhs != nullptr)
            for (const Patch &patch : patches.get())
              visit({on_material(equation.rhs, cell->material_id()),
                     "right-hand side",
                     cell->vertex(0),
                     patch,
                     n_data_points(cell->degree()),
                     0});
          for (const unsigned int f : cell->face_indices())
            if (const FluxCondition condition(equation, cell, f); condition.value != nullptr)
              {
                const Point2 &a = polygon[f], &b = polygon[next_of(f, polygon.size())];
                visit({condition.value,
                       condition.value_name(),
                       cell->vertex(0),
                       {{{a, b, b, a}}},
                       n_data_points(cell->face_degree(f)),
                       condition.share});
              }
        }
    }

    /// Split the most doubtful of the @p pieces @p n times, and keep the sums of @p local up to
    /// date.
    void
    split_pieces(std::priority_queue<Piece> &pieces, const unsigned int n, SourceBalance &local)
    {
      PieceIntegrator integrator;
      for (unsigned int step = 0; step < n && !pieces.empty(); ++step)
        {
          const Piece whole = pieces.top();
          pieces.pop();
          if (whole.patch.corners[0].distance(whole.patch.corners[2]) <
              1e-8 * (whole.origin.norm() + whole.patch.corners[0].norm()))
            continue;
          local.accurate -= whole.value;
          local.doubt -= whole.doubt;
          for (const double s : {0., 0.5})
            for (const double t : {0., 0.5})
              if (t == 0 || whole.face_share == 0)
                {
                  Piece part = whole;
                  part.patch = whole.patch.quarter(s, t);
                  integrator.integrate(part, true);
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
                           sum(part.doubt, comm)};
    };
    SourceBalance   local;
    PieceIntegrator integrator;
    collectively(comm, [&] {
      // Neumaier's sum: the terms cancel, and a weak reaction magnifies what is left.
      double lost = 0;
      for_each_piece(dof_handler, equation, [&](Piece piece) {
        integrator.integrate(piece, false);
        const double next = local.assembled + piece.value;
        lost += std::abs(local.assembled) >= std::abs(piece.value) ?
                  (local.assembled - next) + piece.value :
                  (piece.value - next) + local.assembled;
        local.assembled = next;
        local.magnitude += piece.magnitude;
      });
      local.accurate = local.assembled += lost;
    });
    SourceBalance result = total(local);
    if (std::abs(result.assembled) <= 1e-15 * result.magnitude)
      return result;

    std::priority_queue<Piece> pieces;
    collectively(comm, [&] {
      for_each_piece(dof_handler, equation, [&](Piece piece) {
        integrator.integrate(piece, true);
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
        collectively(comm, [&] { split_pieces(pieces, 250, local); });
        result = total(local);
      }
    return result;
  }
} // namespace dealvem::internal
