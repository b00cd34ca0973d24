#include <deal.II/numerics/rtree.h>

#include <boost/iterator/function_output_iterator.hpp>

#include "geometry/box_tree.h"

namespace dealvem::internal
{
  using namespace dealii;

  template <int dim>
  struct BoxTreeOf<dim>::Tree
  {
    using Leaf = std::pair<BoundingBox<dim>, unsigned int>;
    RTree<Leaf> leaves;
  };

  template <int dim>
  BoxTreeOf<dim>::BoxTreeOf(const std::vector<Box> &boxes)
  {
    std::vector<typename Tree::Leaf> leaves;
    leaves.reserve(boxes.size());
    for (const Box &box : boxes)
      leaves.emplace_back(BoundingBox<dim>(box), leaves.size());
    tree = std::make_unique<Tree>(Tree{pack_rtree(leaves)});
  }

  template <int dim>
  BoxTreeOf<dim>::~BoxTreeOf() = default;

  template <int dim>
  auto
  BoxTreeOf<dim>::around(const Point<dim> &a, const Point<dim> &b, const double margin) -> Box
  {
    Box box;
    for (unsigned int d = 0; d < dim; ++d)
      {
        box.first[d]  = std::min(a[d], b[d]) - margin;
        box.second[d] = std::max(a[d], b[d]) + margin;
      }
    return box;
  }

  template <int dim>
  void
  BoxTreeOf<dim>::query(const Box &box, std::vector<unsigned int> &found) const
  {
    found.clear();
    tree->leaves.query(boost::geometry::index::intersects(BoundingBox<dim>(box)),
                       boost::make_function_output_iterator(
                         [&](const typename Tree::Leaf &leaf) { found.push_back(leaf.second); }));
    std::sort(found.begin(), found.end());
  }

  template class BoxTreeOf<2>;
  template class BoxTreeOf<3>;
} // namespace dealvem::internal
