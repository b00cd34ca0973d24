#ifndef dealvem_grid_formats_common_element_curves_h
#define dealvem_grid_formats_common_element_curves_h

#include "grid/repair/common/mesh_checks.h"

namespace dealvem::internal
{
  /// The edges of a file's elements of higher order, as lists of nodes. All nodes count from 0.
  class ElementCurves
  {
  public:
    enum class Basis
    {
      /// The nodes lie on the edge, at equal steps of its parameter.
      lagrange,
      /// They are control points.
      bezier
    };

    /// @p nodes run from one end to the other. Only a rational Bézier curve has @p weights.
    void
    add(const std::vector<unsigned int> &nodes, Basis basis, const std::vector<double> &weights);

    /// Note a node inside an element, which shapes nothing here.
    void
    add_inner_node(const unsigned int node)
    {
      inner_nodes.push_back(node);
    }

    /// Append to @p data the edges that are not straight within the precision of the file.
    template <int dim>
    void
    add_to(PolygonalMeshData<dim> &data, MeshSource &source) const;

  private:
    struct Entry
    {
      std::size_t  first_node, first_weight;
      unsigned int n_nodes;
      Basis        basis;
      bool         is_rational;
    };

    /// The curve, relative to its first node.
    template <int dim>
    dealii::Tensor<1, dim>
    offset(const Entry &entry, const std::vector<dealii::Point<dim>> &vertices, double t) const;

    std::vector<Entry>        entries;
    std::vector<unsigned int> nodes, inner_nodes;
    std::vector<double>       weights;
  };
} // namespace dealvem::internal

#endif
