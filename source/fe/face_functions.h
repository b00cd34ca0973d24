#ifndef dealvem_fe_face_functions_h
#define dealvem_fe_face_functions_h

#include "fe/cell/cell_geometry.h"
#include "kernels/dense_matrix.h"

namespace dealvem::internal
{
  /// A cell's shape functions at the points of a FaceRule.
  struct FaceTraces
  {
    /// At point @p q, for the function with the given values at all nodes of the cell.
    double
    value(const unsigned int q, const std::vector<double> &node_values) const
    {
      double sum = 0;
      for (unsigned int k = 0; k < nodes.size(); ++k)
        sum += values(q, k) * node_values[nodes[k]];
      return sum;
    }

    /// The cell's nodes whose shape functions are not zero on the face.
    std::vector<unsigned int> nodes;
    /// Entry (q, k) is the value at point q of the shape function of #nodes[k].
    Dense values;
  };

  /// A cell's nodes on one face and its rim, and how they are taken from a function.
  template <int dim>
  struct FaceDoFs
  {
    /// Where a node sits. Across a periodic boundary, nodes with the same support are one.
    struct Support
    {
      dealii::Point<dim> point;
      /// Tells apart the nodes that have the same #point.
      unsigned int rank = 0;
    };

    /// Node @p k of the function that has these @p values at the #points.
    double
    evaluate(const unsigned int k, const double *values) const
    {
      if (k < n_point_values)
        return values[k];
      double sum = 0;
      for (unsigned int q = 0; q < moments.n(); ++q)
        sum += moments(k - n_point_values, q) * values[n_point_values + q];
      return sum;
    }

    std::vector<unsigned int> nodes;
    std::vector<Support>      supports;

    Points<dim> points;
    /// So many of the first nodes are the values at the first points.
    unsigned int n_point_values = 0;
    /// The weight of each further point (column) in each further node (row).
    Dense moments;
  };
} // namespace dealvem::internal

#endif
