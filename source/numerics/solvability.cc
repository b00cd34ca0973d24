#include "base/disjoint_sets.h"
#include "base/function_values.h"
#include "base/gauss_rules.h"
#include "grid/distribution.h"
#include "numerics/solvability.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// ∫ f + ∮ g and ∫ |f| + ∮ |g|, with @p extra points more than the degree in each direction.
    std::array<double, 2>
    source_integrals(const PolygonalDoFHandler<2> &dof_handler,
                     const DiffusionEquation<2>   &equation,
                     const unsigned int            extra)
    {
      const MeshStorage         &mesh = *DoFAccess::storage(dof_handler).mesh;
      std::array<long double, 2> sums = {};
      collectively(mesh.communicator, [&] {
        Polygon             polygon;
        PolygonPatches      patches;
        PolygonRule         rule;
        std::vector<double> values;
        const auto          add = [&](const Function<2>         &function,
                             const char                *what,
                             const std::vector<double> &weights,
                             const double               scale) {
          finite_values(function, what, rule.points, values);
          for (unsigned int q = 0; q < values.size(); ++q)
            sums = {{sums[0] + scale * weights[q] * values[q],
                     sums[1] + scale * weights[q] * std::abs(values[q])}};
        };
        for (unsigned int c = 0; c < mesh.n_owned_cells; ++c)
          {
            const DoFCell cell = dof_handler.cell(c);
            mesh.get_polygon(c, polygon);
            patches.reinit(polygon);
            rule.reinit(patches.get(), cell->degree() + extra);
            if (equation.rhs != nullptr)
              add(*equation.rhs, "right-hand side", rule.weights, 1);
            for (const unsigned int f : cell->face_indices())
              {
                const types::boundary_id id = cell->face(f)->boundary_id();
                const Function<2>       *flux =
                  equation.neumann.count(id) > 0 ? equation.neumann.at(id) :
                        equation.robin.count(id) > 0   ? equation.robin.at(id).value :
                                                         nullptr;
                if (flux == nullptr)
                  continue;
                get_face_points(polygon, f, cell->face_degree(f) + extra, rule.points);
                add(*flux,
                    "Neumann value",
                    gauss_rule(rule.points.size()).weights,
                    cell->face(f)->measure());
              }
          }
      });
      return {{Utilities::MPI::sum(static_cast<double>(sums[0]), mesh.communicator),
               Utilities::MPI::sum(static_cast<double>(sums[1]), mesh.communicator)}};
    }

    /// Whether a Dirichlet or Robin face, or a reaction, fixes the constant on each cell.
    std::vector<std::uint8_t>
    find_anchors(const PolygonalDoFHandler<2> &dof_handler, const DiffusionEquation<2> &equation)
    {
      std::vector<std::uint8_t> anchored(dof_handler.get_triangulation().n_active_cells());
      const bool                has_reaction = constant_value(equation.reaction, 0) != 0.;
      for (const auto &cell : dof_handler.active_cell_iterators())
        for (const unsigned int f : cell->face_indices())
          if (const auto face = cell->face(f);
              anchored[cell->index()] == 0 &&
              ((has_reaction &&
                equation.reaction->value(midpoint(face->center(), cell->center())) != 0) ||
               (face->at_boundary() &&
                (equation.dirichlet.count(face->boundary_id()) > 0 ||
                 (equation.robin.count(face->boundary_id()) > 0 &&
                  equation.robin.at(face->boundary_id()).coefficient->value(face->center()) !=
                    0)))))
            anchored[cell->index()] = 1;
      return anchored;
    }

    /// Spread the marks to all cells that hang together with a marked one, through vertices or
    /// periodicity.
    void
    spread_marks(const MeshStorage                     &mesh,
                 const std::vector<PeriodicBoundaries> &periodic,
                 std::vector<std::uint8_t>             &marked)
    {
      DisjointSets parts(mesh.vertices.size());
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        for (unsigned int k = mesh.offsets[cell] + 1; k < mesh.offsets[cell + 1]; ++k)
          parts.join(mesh.corner_vertices[k - 1], mesh.corner_vertices[k]);
      std::vector<bool> part_marked(mesh.vertices.size());
      const auto        mark_at = [&](const unsigned int corner) {
        return part_marked[parts.find(mesh.corner_vertices[corner])];
      };
      for (bool changed = true; on_any_rank(mesh.communicator, changed);)
        {
          update_ghost_entries(mesh, marked);
          for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
            if (marked[cell] != 0)
              mark_at(mesh.offsets[cell]) = true;
          for (const PeriodicBoundaries &pair : periodic)
            {
              std::vector<unsigned int> corners;
              for (unsigned int k = 0; k < mesh.corner_vertices.size(); ++k)
                if (mesh.corner_boundary_ids[k] == pair.first ||
                    mesh.corner_boundary_ids[k] == pair.second)
                  corners.push_back(k);
              if (on_any_rank(mesh.communicator,
                              std::any_of(corners.begin(), corners.end(), mark_at)))
                for (const unsigned int k : corners)
                  mark_at(k) = true;
            }
          changed = false;
          for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
            if (marked[cell] == 0 && mark_at(mesh.offsets[cell]))
              {
                marked[cell] = 1;
                changed      = true;
              }
        }
    }
  } // namespace

  std::optional<double>
  pure_neumann_load_shift(const PolygonalDoFHandler<2> &dof_handler,
                          const DiffusionEquation<2>   &equation)
  {
    const PolygonalTriangulation<2> &triangulation = dof_handler.get_triangulation();
    if (equation.dirichlet.size() == triangulation.get_boundary_ids().size())
      return std::nullopt;
    const MeshStorage        &mesh     = *DoFAccess::storage(dof_handler).mesh;
    std::vector<std::uint8_t> anchored = find_anchors(dof_handler, equation);
    const bool                is_pure_neumann =
      !on_any_rank(mesh.communicator, std::count(anchored.begin(), anchored.end(), 1) > 0);
    for (unsigned int cell = 0; cell < mesh.n_cells() && is_pure_neumann; ++cell)
      anchored[cell] = mesh.ids[cell] == 0 ? 1 : 0;
    spread_marks(mesh, equation.periodic, anchored);
    collectively(mesh.communicator, [&] {
      for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
        require(
          anchored[cell] != 0,
          "The mesh is disconnected, and the part with cell ",
          mesh.ids[cell],
          " has no Dirichlet or Robin boundary and no reaction, so its solution is not unique.");
    });
    if (!is_pure_neumann)
      return std::nullopt;

    // The first rule is that of the assembly. The second tells its error from an imbalance.
    const double assembled           = source_integrals(dof_handler, equation, 2)[0];
    const auto [accurate, magnitude] = source_integrals(dof_handler, equation, 5);
    require(std::abs(accurate) <= 1e-6 * magnitude + 3 * std::abs(accurate - assembled),
            "The data of the pure Neumann problem are incompatible: the right-hand side and the "
            "boundary flux must integrate to zero together, but give ",
            accurate,
            '.');
    return -assembled / PolygonalGridTools::statistics(triangulation).area;
  }
} // namespace dealvem::internal
