#ifndef dealvem_geometry_box_tree_h
#define dealvem_geometry_box_tree_h

#include <memory>

#include "geometry/polygon.h"

namespace dealvem::internal
{
  /// Finds the boxes that meet a given one. Keeps Boost's R-tree, slow to compile, in one file.
  template <int dim>
  class BoxTreeOf
  {
  public:
    using Box = std::pair<dealii::Point<dim>, dealii::Point<dim>>;

    explicit BoxTreeOf(const std::vector<Box> &boxes);
    ~BoxTreeOf();

    /// The box around a segment, grown by @p margin.
    static Box
    around(const dealii::Point<dim> &a, const dealii::Point<dim> &b, double margin = 0);

    /// Replace @p found by the indices of the boxes that meet @p box, in ascending order.
    void
    query(const Box &box, std::vector<unsigned int> &found) const;

  private:
    struct Tree;
    std::unique_ptr<Tree> tree;
  };

  using BoxTree = BoxTreeOf<2>;
} // namespace dealvem::internal

#endif
