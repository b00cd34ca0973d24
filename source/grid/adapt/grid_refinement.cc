#include <deal.II/grid/grid_refinement.h>

#include <dealvem/grid/grid_refinement.h>

#include <boost/iterator/counting_iterator.hpp>

#include <cstring>

#include "base/errors.h"
#include "base/hash.h"
#include "base/instantiation.h"
#include "parallel/collective.h"

namespace dealvem::PolygonalGridRefinement
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// Chooses cells by their weight, which is a power of their criterion.
    template <int dim>
    class Marker
    {
    public:
      template <typename Number>
      Marker(PolygonalTriangulation<dim> &mesh,
             const Vector<Number>        &all_criteria,
             const double                 top_fraction,
             const double                 bottom_fraction = 0)
        : mesh(mesh)
      {
        collectively(mesh.get_communicator(), [&] {
          require(top_fraction >= 0 && top_fraction <= 1,
                  "The fraction to refine must be between 0 and 1, not ",
                  top_fraction,
                  '.');
          require(
            bottom_fraction >= 0 && top_fraction + bottom_fraction <= 1 + 1e-14,
            "The fraction to coarsen must be between 0 and 1 less the fraction to refine, not ",
            bottom_fraction,
            '.');
          require(all_criteria.size() == mesh.n_active_cells(),
                  "There are ",
                  all_criteria.size(),
                  " refinement criteria for ",
                  mesh.n_active_cells(),
                  " cells.");
          criteria.assign(all_criteria.begin(),
                          all_criteria.begin() + mesh.n_locally_owned_active_cells());
          for (unsigned int cell = 0; cell < criteria.size(); ++cell)
            require(criteria[cell] >= 0 && std::isfinite(criteria[cell]),
                    "The refinement criterion of cell ",
                    cell,
                    " is ",
                    criteria[cell],
                    '.');
        });
      }

      /// Of all cells whose criterion is from @p low up to @p high.
      double
      weight(const unsigned int power,
             const double       low  = 0,
             const double       high = std::numeric_limits<double>::infinity()) const
      {
        double sum = 0;
        for (const double criterion : criteria)
          if (criterion >= low && criterion <= high)
            sum += power == 0 ? 1 : power == 1 ? criterion : criterion * criterion;
        return Utilities::MPI::sum(sum, mesh.get_communicator());
      }

      /// The criterion from which on the cells weigh the @p target. Cells that tie by symmetry are
      /// treated alike, whatever the round-off and the number of ranks.
      double
      top_threshold(const unsigned int power, const double target) const
      {
        if (target == 0)
          return std::numeric_limits<double>::infinity();
        if (power == 0 && target == weight(0))
          return 0;
        return (1 - 1e-6) * bisect([&](const double threshold) {
                              return weight(power, threshold) >= target;
                            }).first;
      }

      /// The same from below.
      double
      bottom_threshold(const unsigned int power, const double target) const
      {
        if (target == 0)
          return -1;
        return (1 + 1e-6) * bisect([&](const double threshold) {
                              return weight(power, 0, threshold) < target;
                            }).second;
      }

      void
      flag(const double top, const double bottom = -1)
      {
        for (unsigned int cell = 0; cell < criteria.size(); ++cell)
          if (criteria[cell] >= top && passed_over.count(cell) == 0)
            mesh.cell(cell)->set_refine_flag();
          else if (criteria[cell] <= bottom && criteria[cell] < top &&
                   !mesh.cell(cell)->refine_flag_set())
            mesh.cell(cell)->set_coarsen_flag();
      }

      /// Of the cells that tie at the threshold @p top, keep only as many as the weight @p target
      /// needs: those with the lowest numbers, which are the same on any number of ranks.
      void
      break_ties(const unsigned int power, const double top, const double target)
      {
        const double tie_end      = (1 + 3e-6) * top;
        const auto   weight_below = [&](const std::uint64_t end) {
          double sum = 0;
          for (unsigned int cell = 0; cell < criteria.size(); ++cell)
            if (criteria[cell] > tie_end ||
                (criteria[cell] >= top && mesh.cell(cell)->global_active_cell_index() < end))
              sum += std::pow(criteria[cell], power);
          return Utilities::MPI::sum(sum, mesh.get_communicator());
        };
        using Number            = boost::counting_iterator<std::int64_t>;
        const std::uint64_t end = *std::partition_point(
          Number(0),
          Number(static_cast<std::int64_t>(mesh.n_global_active_cells())),
          [&](const std::int64_t n) { return weight_below(n) < (1 - 1e-12) * target; });
        for (unsigned int cell = 0; cell < criteria.size(); ++cell)
          if (criteria[cell] >= top && criteria[cell] <= tie_end &&
              mesh.cell(cell)->global_active_cell_index() >= end)
            passed_over.insert(cell);
      }

      /// Whether the @p bottom threshold lies among the cells that tie for the least criterion, and
      /// those weigh more than the @p target needs.
      bool
      cuts_least_ties(const unsigned int power, const double bottom, const double target) const
      {
        return bottom >= 0 && weight(0, 0, (1 - 3e-6) * bottom) == 0 &&
               weight(power, 0, bottom) - std::pow(bottom, power) >= (1 - 1e-5) * target;
      }

      double
      n_to_refine(const double top) const
      {
        return weight(0, top) -
               Utilities::MPI::sum<double>(passed_over.size(), mesh.get_communicator());
      }

      void
      refine_largest(const unsigned int power, const double fraction)
      {
        flag(top_threshold(power, fraction * weight(power)));
      }

    private:
      /// The last threshold that @p is_low and the first that is not. Positive doubles are in the
      /// order of their bits, of which the upper 45 give ten digits.
      template <typename Predicate>
      static std::pair<double, double>
      bisect(const Predicate &is_low)
      {
        constexpr unsigned int n_dropped = 19;
        const auto             number    = [](std::uint64_t bits) {
          double value = 0;
          bits <<= n_dropped;
          std::memcpy(&value, &bits, sizeof(value));
          return value;
        };
        using Bits = boost::counting_iterator<std::int64_t>;
        const std::int64_t high =
          *std::partition_point(Bits(bits_of(1e-300) >> n_dropped),
                                Bits(bits_of(1e308) >> n_dropped),
                                [&](const std::int64_t bits) { return is_low(number(bits)); });
        return {number(high - 1), number(high)};
      }

      PolygonalTriangulation<dim> &mesh;
      std::vector<double>          criteria;
      std::set<unsigned int>       passed_over;
    };
  } // namespace

  template <int dim, typename Number>
  void
  refine_fixed_number(PolygonalTriangulation<dim> &mesh,
                      const Vector<Number>        &criteria,
                      const double                 fraction)
  {
    Marker(mesh, criteria, fraction).refine_largest(0, fraction);
  }

  template <int dim, typename Number>
  void
  refine_fixed_fraction(PolygonalTriangulation<dim> &mesh,
                        const Vector<Number>        &criteria,
                        const double                 fraction)
  {
    Marker(mesh, criteria, fraction).refine_largest(1, fraction);
  }

  template <int dim, typename Number>
  void
  refine_bulk(PolygonalTriangulation<dim> &mesh,
              const Vector<Number>        &criteria,
              const double                 fraction)
  {
    Marker(mesh, criteria, fraction).refine_largest(2, fraction);
  }

  template <int dim, typename Number>
  void
  refine_and_coarsen_fixed_number(PolygonalTriangulation<dim> &mesh,
                                  const Vector<Number>        &criteria,
                                  const double                 top_fraction,
                                  const double                 bottom_fraction,
                                  const std::uint64_t          max_n_cells)
  {
    Marker              marker(mesh, criteria, top_fraction, bottom_fraction);
    const std::uint64_t n = mesh.n_global_active_cells();
    if (n == 0)
      return;
    const auto [top, bottom] = GridRefinement::adjust_refine_and_coarsen_number_fraction<dim>(
      n,
      std::min<std::uint64_t>(max_n_cells, std::numeric_limits<unsigned int>::max()),
      top_fraction,
      bottom_fraction);
    marker.flag(marker.top_threshold(0, std::floor(top * n)),
                marker.bottom_threshold(0, std::floor(bottom * n)));
  }

  template <int dim, typename Number>
  void
  refine_and_coarsen_fixed_fraction(PolygonalTriangulation<dim> &mesh,
                                    const Vector<Number>        &criteria,
                                    const double                 top_fraction,
                                    const double                 bottom_fraction,
                                    const std::uint64_t          max_n_cells,
                                    const VectorTools::NormType  norm)
  {
    require(norm == VectorTools::L1_norm || norm == VectorTools::L2_norm,
            "The norm of the criteria must be L1_norm or L2_norm.");
    Marker             marker(mesh, criteria, top_fraction, bottom_fraction);
    const unsigned int power = norm == VectorTools::L1_norm ? 1 : 2;
    const double total = marker.weight(power), top_target = std::pow(top_fraction, power) * total,
                 bottom_target = std::pow(bottom_fraction, power) * total,
                 top           = marker.top_threshold(power, top_target);
    // As in deal.II, the cells with the largest criterion are never coarsened.
    double bottom = std::min(marker.bottom_threshold(power, bottom_target),
                             (1 - 3e-6) * marker.top_threshold(0, 1));
    marker.break_ties(power, top, top_target);
    if (marker.cuts_least_ties(power, bottom, bottom_target))
      bottom = -1;

    const double n = marker.weight(0), n_top = marker.n_to_refine(top),
                 n_bottom   = std::min(marker.weight(0, 0, bottom), n - marker.weight(0, top)),
                 n_children = 1 << dim;
    if (n + (n_top - n_bottom / n_children) * (n_children - 1) > static_cast<double>(max_n_cells))
      refine_and_coarsen_fixed_number(mesh, criteria, n_top / n, n_bottom / n, max_n_cells);
    else
      marker.flag(top, bottom);
  }

  DEALVEM_INSTANTIATE_NUMBERS(refine_fixed_number);
  DEALVEM_INSTANTIATE_NUMBERS(refine_fixed_fraction);
  DEALVEM_INSTANTIATE_NUMBERS(refine_bulk);
  DEALVEM_INSTANTIATE_NUMBERS(refine_and_coarsen_fixed_number);

#define INSTANTIATE(dim, Number)                                                                   \
  template void refine_and_coarsen_fixed_fraction(PolygonalTriangulation<dim> &,                   \
                                                  const Vector<Number> &,                          \
                                                  double,                                          \
                                                  double,                                          \
                                                  std::uint64_t,                                   \
                                                  VectorTools::NormType)
  INSTANTIATE(2, float);
  INSTANTIATE(2, double);
  INSTANTIATE(3, float);
  INSTANTIATE(3, double);
#undef INSTANTIATE
} // namespace dealvem::PolygonalGridRefinement
