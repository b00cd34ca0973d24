#ifndef dealvem_grid_grid_refinement_h
#define dealvem_grid_grid_refinement_h

#include <deal.II/lac/vector.h>

#include <dealvem/grid/polygonal_triangulation.h>

/**
 * Marking cells by error indicators, like deal.II's `GridRefinement`. All functions are
 * collective.
 *
 * @see VEMErrorEstimator
 * @ingroup adaptivity
 */
namespace dealvem::PolygonalGridRefinement
{
  /// Flag the @p fraction of all cells that have the largest @p criteria, and any that tie with
  /// them.
  template <int dim>
  void
  refine_fixed_number(PolygonalTriangulation<dim>  &mesh,
                      const dealii::Vector<double> &criteria,
                      double                        fraction);

  /// Flag the fewest cells whose @p criteria add up to @p fraction of the sum over all cells.
  template <int dim>
  void
  refine_fixed_fraction(PolygonalTriangulation<dim>  &mesh,
                        const dealii::Vector<double> &criteria,
                        double                        fraction);

  /// Dörfler's bulk marking: like refine_fixed_fraction(), for the squares of the @p criteria.
  template <int dim>
  void
  refine_bulk(PolygonalTriangulation<dim>  &mesh,
              const dealii::Vector<double> &criteria,
              double                        fraction);
} // namespace dealvem::PolygonalGridRefinement

#endif
