#include <dealvem/dofs/dof_tools.h>

#include "base/errors.h"
#include "base/instantiation.h"
#include "dofs/opposite_dofs.h"
#include "fe/component_masks.h"
#include "grid/cells/cell_record.h"
#include "grid/periodic/periodic_sides.h"
#include "parallel/collective.h"

namespace dealvem::PolygonalDoFTools
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// For each moment on a face, its values for the monomials of the face.
    using MomentRows = std::map<DoFIndex, std::vector<double>>;

    using MomentEntry = std::pair<DoFIndex, double>;

    /// Append the @p entries of the moments on one face. Opposite faces get the same monomials:
    /// those of their common place, in axes that no usual face is parallel to.
    void
    add_moment_entries(const PeriodicBoundaries                         &pair,
                       const bool                                        is_second,
                       Loop                                              corners,
                       const FaceDoFs<3>                                &on_face,
                       const std::function<DoFIndex(unsigned int node)> &dof_of,
                       std::vector<MomentEntry>                         &entries)
    {
      const PeriodicMap tilt     = rotation_about({}, Point3(0.36, 0.48, 0.8), 1);
      const auto        place_of = [&](const Point3 &point) {
        return image_of(tilt, common_place(pair, is_second, point));
      };
      std::transform(corners.begin(), corners.end(), corners.begin(), place_of);
      if (is_second)
        std::reverse(corners.begin(), corners.end());
      FaceFrame frame;
      Polygon   polygon;
      frame.reinit(corners, polygon);
      std::vector<double> values(on_face.points.size());
      const unsigned int  n_moments = on_face.nodes.size() - on_face.n_point_values;
      for (unsigned int degree = 0, monomial = 0; monomial < n_moments; ++degree)
        for (unsigned int power = 0; power <= degree; ++power, ++monomial)
          {
            for (unsigned int q = 0; q < values.size(); ++q)
              {
                const Point2 x =
                  frame.standardized(frame.flattened(place_of(on_face.points[q]) - frame.origin));
                values[q] = std::pow(x[0] / 2, degree - power) * std::pow(x[1] / 2, power);
              }
            for (unsigned int k = on_face.n_point_values; k < on_face.nodes.size(); ++k)
              entries.emplace_back(dof_of(on_face.nodes[k]), on_face.evaluate(k, values.data()));
          }
    }

    /// On both boundaries and all ranks. Collective.
    template <int dim>
    MomentRows
    moment_rows(const PolygonalDoFHandler<dim> &dof_handler, const PeriodicBoundaries &pair)
    {
      std::vector<MomentEntry> entries;
      if constexpr (dim == 3)
        for (unsigned int field = 0; field < dof_handler.get_fe().n_fields(); ++field)
          for (const types::boundary_id id : {pair.first, pair.second})
            for_each_marked_face<dim>(
              dof_handler,
              field,
              id,
              [&](const DoFCell<dim>          &cell,
                  const unsigned int           f,
                  const FaceDoFs<dim>         &on_face,
                  const std::vector<DoFIndex> &indices) {
                const DoFLayout &layout = DoFAccess::storage(dof_handler).fields[field].layout;
                Loop             corners;
                for (const unsigned int v : cell->face(f)->vertex_indices())
                  corners.push_back(cell->face(f)->vertex(v));
                if (cell->is_locally_owned())
                  for (const unsigned int c : selected_components({}, layout))
                    add_moment_entries(
                      pair,
                      id == pair.second,
                      corners,
                      on_face,
                      [&](const unsigned int node) { return indices[layout.dof(node, c)]; },
                      entries);
              });
      MomentRows rows;
      for (const MomentEntry &entry : join_all_ranks(dof_handler.get_communicator(), entries))
        rows[entry.first].push_back(entry.second);
      return rows;
    }

    /// The matrix that gives the second's of some @p opposite DoFs from the first's. A face's
    /// moments are taken in its own axes, so they mix under a rotation.
    FullMatrix<double>
    turn_of(const std::vector<DoFPair> &opposite, const MomentRows &rows)
    {
      const unsigned int n = opposite.size();
      FullMatrix<double> first(n), second(n), result{IdentityMatrix(n)};
      if (rows.count(opposite[0].first) == 0)
        return result;
      for (unsigned int i = 0; i < n; ++i)
        for (unsigned int j = 0; j < n; ++j)
          {
            first(i, j)  = rows.at(opposite[i].first)[j];
            second(i, j) = rows.at(opposite[i].second)[j];
          }
      first.gauss_jordan();
      second.mmult(result, first);
      return result;
    }

    /// The equations between the two boundaries of a rotation.
    template <int dim>
    class TurnedDoFs
    {
    public:
      TurnedDoFs(const PolygonalDoFHandler<dim>  &dof_handler,
                 const PeriodicBoundaries        &pair,
                 const ComponentMask             &mask,
                 const std::vector<unsigned int> &first_vector_components)
        : rotation(pair.map.value_or(PeriodicMap()).rotation)
        , rows(moment_rows(dof_handler, pair))
      {
        for (const unsigned int first : first_vector_components)
          for (unsigned int c = first; c < first + dim; ++c)
            {
              require(c < dof_handler.get_fe().n_components() && mask[c] == mask[first],
                      "The vector that starts at component ",
                      first,
                      " does not lie within the element, or the mask has only a part of it.");
              vector_starts[c] = first;
            }
        for (const OppositeDoFs<dim> &match : find_opposite_dofs(dof_handler, pair))
          if (mask[match.first.component])
            {
              std::vector<DoFPair> &ranked =
                by_support[vertex_hash(match.first.point, 0)][match.first.component];
              const std::size_t place = std::max(match.first.rank, 1U) - 1;
              ranked.resize(std::max(ranked.size(), place + 1));
              ranked[place] = {match.first.dof, match.second};
            }
      }

      void
      add_to(std::vector<DoFPair> &pairs, std::vector<DoFRelation> &relations) const
      {
        for (const auto &entry : by_support)
          for (const auto &[c, opposite] : entry.second)
            {
              const auto start = vector_starts.find(c);
              if (start == vector_starts.end() && rows.count(opposite[0].first) == 0)
                {
                  pairs.push_back(opposite[0]);
                  continue;
                }
              const FullMatrix<double> turn = turn_of(opposite, rows);
              for (unsigned int i = 0; i < opposite.size(); ++i)
                {
                  DoFRelation &relation =
                    relations.emplace_back(1, std::pair(opposite[i].second, -1.));
                  for (unsigned int d = 0; d < (start != vector_starts.end() ? dim : 1); ++d)
                    {
                      const auto source =
                        entry.second.find(start != vector_starts.end() ? start->second + d : c);
                      require(source != entry.second.end() &&
                                source->second.size() == opposite.size(),
                              "The components of a vector on periodic boundaries must have the "
                              "same element.");
                      const double factor =
                        start != vector_starts.end() ? rotation[c - start->second][d] : 1;
                      for (unsigned int j = 0; j < opposite.size(); ++j)
                        relation.emplace_back(source->second[j].first, factor * turn(i, j));
                    }
                }
            }
      }

    private:
      Tensor<2, 3> rotation;
      MomentRows   rows;
      /// For each component of a vector, the first.
      std::map<unsigned int, unsigned int> vector_starts;
      /// By their support and their component, in the order of their ranks.
      std::map<std::uint64_t, std::map<unsigned int, std::vector<DoFPair>>> by_support;
    };
  } // namespace

  template <int dim>
  void
  make_periodicity_constraints(
    const PolygonalDoFHandler<dim>                 &dof_handler,
    const std::vector<PeriodicBoundaries>          &pairs,
    AffineConstraints<double>                      &constraints,
    const ComponentMask                            &mask,
    const std::optional<std::vector<unsigned int>> &first_vector_components)
  {
    const DoFStorage &dofs = DoFAccess::storage(dof_handler);
    require_mask(mask, dofs.fields[0].layout);
    std::vector<DoFPair>     equal;
    std::vector<DoFRelation> relations;
    for (const PeriodicBoundaries &given : pairs)
      if (const PeriodicBoundaries pair = resolved(*dofs.mesh, given); is_rotation(pair))
        {
          require(first_vector_components || dof_handler.get_fe().n_components() < dim,
                  "The periodic boundaries ",
                  pair.first,
                  " and ",
                  pair.second,
                  " differ by a rotation, and it is not known which components are vectors. Give "
                  "make_periodicity_constraints() the first_vector_components, in a form through "
                  "add_constraints().");
          TurnedDoFs<dim>(
            dof_handler, pair, mask, first_vector_components.value_or(std::vector<unsigned int>()))
            .add_to(equal, relations);
        }
      else
        for (const OppositeDoFs<dim> &match : find_opposite_dofs(dof_handler, pair))
          if (mask[match.first.component])
            equal.emplace_back(match.first.dof, match.second);
    identify_dofs(dofs, equal, relations, constraints);
  }

  DEALVEM_INSTANTIATE(make_periodicity_constraints);
} // namespace dealvem::PolygonalDoFTools
