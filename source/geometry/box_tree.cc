#include <deal.II/numerics/rtree.h>

#include <boost/iterator/function_output_iterator.hpp>

#include "geometry/box_tree.h"

namespace dealvem::internal
{
  using namespace dealii;

  struct BoxTree::Tree
  {
    using Leaf = std::pair<BoundingBox<2>, unsigned int>;
    RTree<Leaf> leaves;
  };

  BoxTree::BoxTree(const std::vector<Box> &boxes)
  {
    std::vector<Tree::Leaf> leaves;
    leaves.reserve(boxes.size());
    for (const Box &box : boxes)
      leaves.emplace_back(BoundingBox<2>(box), leaves.size());
    tree = std::make_unique<Tree>(Tree{pack_rtree(leaves)});
  }

  BoxTree::~BoxTree() = default;

  BoxTree::Box
  BoxTree::around(const Point2 &a, const Point2 &b, const double margin)
  {
    return {{std::min(a[0], b[0]) - margin, std::min(a[1], b[1]) - margin},
            {std::max(a[0], b[0]) + margin, std::max(a[1], b[1]) + margin}};
  }

  void
  BoxTree::query(const Box &box, std::vector<unsigned int> &found) const
  {
    found.clear();
    tree->leaves.query(boost::geometry::index::intersects(BoundingBox<2>(box)),
                       boost::make_function_output_iterator(
                         [&](const Tree::Leaf &leaf) { found.push_back(leaf.second); }));
    std::sort(found.begin(), found.end());
  }
} // namespace dealvem::internal
