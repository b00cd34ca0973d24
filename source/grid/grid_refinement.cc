#include <dealvem/grid/grid_refinement.h>

#include "base/errors.h"
#include "parallel/collective.h"

namespace dealvem::PolygonalGridRefinement
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// Bisect for the largest threshold above which criteria^power make up the fraction.
    template <int dim>
    void
    flag_largest(PolygonalTriangulation<dim> &mesh,
                 const Vector<double>        &criteria,
                 const double                 fraction,
                 const unsigned int           power)
    {
      const MPI_Comm     comm = mesh.get_communicator();
      const unsigned int n    = mesh.n_locally_owned_active_cells();
      collectively(comm, [&] {
        require(fraction >= 0 && fraction <= 1,
                "The fraction to refine must be between 0 and 1, not ",
                fraction,
                '.');
        require(criteria.size() == mesh.n_active_cells(),
                "There are ",
                criteria.size(),
                " refinement criteria for ",
                mesh.n_active_cells(),
                " cells.");
        for (unsigned int cell = 0; cell < n; ++cell)
          require(criteria[cell] >= 0 && std::isfinite(criteria[cell]),
                  "The refinement criterion of cell ",
                  cell,
                  " is ",
                  criteria[cell],
                  '.');
      });
      const auto weight_from = [&](const double threshold) {
        double sum = 0;
        for (unsigned int cell = 0; cell < n; ++cell)
          if (criteria[cell] >= threshold)
            sum += power == 0 ? 1 : power == 1 ? criteria[cell] : criteria[cell] * criteria[cell];
        return Utilities::MPI::sum(sum, comm);
      };

      const double target = fraction * weight_from(0);
      if (target == 0)
        return;
      double low = 1e-300,
             high =
               2 * Utilities::MPI::max(
                     n > 0 ? *std::max_element(criteria.begin(), criteria.begin() + n) : 0., comm);
      for (unsigned int step = 0; step < 45; ++step)
        {
          const double middle                          = std::sqrt(low) * std::sqrt(high);
          (weight_from(middle) >= target ? low : high) = middle;
        }
      // Cells that tie by symmetry are treated alike, whatever the round-off and the number of
      // ranks.
      for (unsigned int cell = 0; cell < n; ++cell)
        if (criteria[cell] >= (1 - 1e-6) * low || (power == 0 && fraction == 1))
          mesh.cell(cell)->set_refine_flag();
    }
  } // namespace

  template <int dim>
  void
  refine_fixed_number(PolygonalTriangulation<dim> &mesh,
                      const Vector<double>        &criteria,
                      const double                 fraction)
  {
    flag_largest(mesh, criteria, fraction, 0);
  }

  template <int dim>
  void
  refine_fixed_fraction(PolygonalTriangulation<dim> &mesh,
                        const Vector<double>        &criteria,
                        const double                 fraction)
  {
    flag_largest(mesh, criteria, fraction, 1);
  }

  template <int dim>
  void
  refine_bulk(PolygonalTriangulation<dim> &mesh,
              const Vector<double>        &criteria,
              const double                 fraction)
  {
    flag_largest(mesh, criteria, fraction, 2);
  }

  template void
  refine_fixed_number(PolygonalTriangulation<2> &, const Vector<double> &, double);
  template void
  refine_fixed_fraction(PolygonalTriangulation<2> &, const Vector<double> &, double);
  template void
  refine_bulk(PolygonalTriangulation<2> &, const Vector<double> &, double);
  template void
  refine_fixed_number(PolygonalTriangulation<3> &, const Vector<double> &, double);
  template void
  refine_fixed_fraction(PolygonalTriangulation<3> &, const Vector<double> &, double);
  template void
  refine_bulk(PolygonalTriangulation<3> &, const Vector<double> &, double);
} // namespace dealvem::PolygonalGridRefinement
