#ifndef dealvem_grid_grid_refinement_h
#define dealvem_grid_grid_refinement_h

#include <deal.II/lac/vector.h>
#include <deal.II/numerics/vector_tools_common.h>

#include <dealvem/grid/polygonal_triangulation.h>

#include <limits>

/**
 * Marking cells by error indicators, like deal.II's `GridRefinement`. The criteria have one entry
 * per active cell, in single or double precision. Cells with equal criteria get equal flags, except
 * in refine_and_coarsen_fixed_fraction(). All functions are collective.
 *
 * @see VEMErrorEstimator, VEMKellyErrorEstimator
 * @ingroup adaptivity
 */
namespace dealvem::PolygonalGridRefinement
{
  /// Flag for refinement the @p fraction of all cells that have the largest @p criteria.
  template <int dim, typename Number = double>
  void
  refine_fixed_number(PolygonalTriangulation<dim>  &mesh,
                      const dealii::Vector<Number> &criteria,
                      double                        fraction);

  /// Flag for refinement the fewest cells whose @p criteria add up to @p fraction of the total.
  template <int dim, typename Number = double>
  void
  refine_fixed_fraction(PolygonalTriangulation<dim>  &mesh,
                        const dealii::Vector<Number> &criteria,
                        double                        fraction);

  /// Flag the fewest cells whose squared @p criteria reach @p fraction of their sum (Dörfler).
  template <int dim, typename Number = double>
  void
  refine_bulk(PolygonalTriangulation<dim>  &mesh,
              const dealii::Vector<Number> &criteria,
              double                        fraction);

  /// Flag the @p top_fraction of all cells for refinement and the @p bottom_fraction for
  /// coarsening. The fractions are adjusted if the mesh would grow beyond about @p max_n_cells.
  template <int dim, typename Number>
  void
  refine_and_coarsen_fixed_number(
    PolygonalTriangulation<dim>  &mesh,
    const dealii::Vector<Number> &criteria,
    double                        top_fraction,
    double                        bottom_fraction,
    std::uint64_t                 max_n_cells = std::numeric_limits<unsigned int>::max());

  /// Flag for refinement the cells with the largest @p criteria that make up @p top_fraction of
  /// their @p norm (`L1_norm` or `L2_norm`), and for coarsening those with the smallest that make
  /// up @p bottom_fraction. Of cells with equal criteria, only as many as needed are refined.
  template <int dim, typename Number>
  void
  refine_and_coarsen_fixed_fraction(
    PolygonalTriangulation<dim>  &mesh,
    const dealii::Vector<Number> &criteria,
    double                        top_fraction,
    double                        bottom_fraction,
    std::uint64_t                 max_n_cells = std::numeric_limits<unsigned int>::max(),
    dealii::VectorTools::NormType norm        = dealii::VectorTools::L1_norm);

  /// Flag cells for refinement and coarsening by fractions of the @p norm, with no limit on cells.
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
