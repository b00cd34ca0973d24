#ifndef dealvem_polynomials_rule_compression_h
#define dealvem_polynomials_rule_compression_h

#include "geometry/quadrature/polyhedron_quadrature.h"
#include "kernels/dense_matrix.h"

namespace dealvem::internal
{
  /**
   * Keeps so few points of a rule, with new positive weights, that it still gives the same for all
   * polynomials up to a degree. By Carathéodory's theorem their dimension n is enough. Each round
   * lumps the points into 2n groups and drops half of those. It reuses its memory, and gives the
   * same bits on every processor.
   */
  class RuleCompression
  {
  public:
    void
    compress(PolyhedronRule &rule, unsigned int degree);

  private:
    /// Fill #places with the points in the cube [-1, 1]³, which the cell fills as well as an affine
    /// map allows.
    void
    fit_into_cube(const PolyhedronRule &rule);
    /// Column g of the #tableau gets the mean of each polynomial over the points g, g + @p
    /// n_groups, ...
    void
    sum_groups(const PolyhedronRule &rule, unsigned int degree, unsigned int n_groups);
    /// Express the later columns by the first, which are chosen on the way. Returns their number.
    unsigned int
    choose_basic_groups();
    void
    drop_other_groups(unsigned int n_basic);
    /// Scale @p row to one in @p column, and take that column out of the other rows, in the columns
    /// from @p first to @p end.
    void
    pivot(unsigned int row, unsigned int column, unsigned int first, unsigned int end);

    std::vector<Point3> places;
    /// The group and its present weight for each column, and each group's first weight.
    std::vector<unsigned int> groups;
    std::vector<double>       weights, group_weights, sums, factors;
    Dense                     tableau, chebyshev;
  };
} // namespace dealvem::internal

#endif
