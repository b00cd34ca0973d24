#ifndef dealvem_grid_grid_refinement_h
#define dealvem_grid_grid_refinement_h

#include <deal.II/lac/vector.h>
#include <deal.II/numerics/vector_tools_common.h>

#include <dealvem/grid/polygonal_triangulation.h>

#include <limits>

/**
 * Marking cells by error indicators, like deal.II's `GridRefinement`. The criteria may be in single
 * or in double precision. Cells whose criteria tie are treated alike, except in
 * refine_and_coarsen_fixed_fraction(). All functions are collective.
 *
 * @see VEMErrorEstimator, VEMKellyErrorEstimator
 * @ingroup adaptivity
 */
namespace dealvem::PolygonalGridRefinement
{
  /// Flag the @p fraction of all cells that have the largest @p criteria.
  template <int dim, typename Number = double>
  void
  refine_fixed_number(PolygonalTriangulation<dim>  &mesh,
                      const dealii::Vector<Number> &criteria,
                      double                        fraction);

  /// Flag the fewest cells whose @p criteria add up to @p fraction of the sum over all cells.
  template <int dim, typename Number = double>
  void
  refine_fixed_fraction(PolygonalTriangulation<dim>  &mesh,
                        const dealii::Vector<Number> &criteria,
                        double                        fraction);

  /// Dörfler's bulk marking: like refine_fixed_fraction(), for the squares of the @p criteria.
  template <int dim, typename Number = double>
  void
  refine_bulk(PolygonalTriangulation<dim>  &mesh,
              const dealii::Vector<Number> &criteria,
              double                        fraction);

  /// Flag the @p top_fraction of all cells for refinement and the @p bottom_fraction for
  /// coarsening, or as many as lead to about @p max_n_cells.
  template <int dim, typename Number>
  void
  refine_and_coarsen_fixed_number(
    PolygonalTriangulation<dim>  &mesh,
    const dealii::Vector<Number> &criteria,
    double                        top_fraction,
    double                        bottom_fraction,
    std::uint64_t                 max_n_cells = std::numeric_limits<unsigned int>::max());

  /// Flag the cells that make up these fractions of the @p norm of the criteria, which is `L1_norm`
  /// or `L2_norm`. As in deal.II, only as many cells that tie are refined as the fraction needs.
  template <int dim, typename Number>
  void
  refine_and_coarsen_fixed_fraction(
    PolygonalTriangulation<dim>  &mesh,
    const dealii::Vector<Number> &criteria,
    double                        top_fraction,
    double                        bottom_fraction,
    std::uint64_t                 max_n_cells = std::numeric_limits<unsigned int>::max(),
    dealii::VectorTools::NormType norm        = dealii::VectorTools::L1_norm);

  /// The same without a limit, as in `parallel::distributed::GridRefinement`.
  template <int dim, typename Number>
  void
  refine_and_coarsen_fixed_fraction(PolygonalTriangulation<dim>        &mesh,
                                    const dealii::Vector<Number>       &criteria,
                                    const double                        top_fraction,
                                    const double                        bottom_fraction,
                                    const dealii::VectorTools::NormType norm)
  {
    refine_and_coarsen_fixed_fraction(mesh,
                                      criteria,
                                      top_fraction,
                                      bottom_fraction,
                                      std::numeric_limits<std::uint64_t>::max(),
                                      norm);
  }
} // namespace dealvem::PolygonalGridRefinement

#endif
