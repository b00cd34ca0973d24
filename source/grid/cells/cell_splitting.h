#ifndef dealvem_grid_cells_cell_splitting_h
#define dealvem_grid_cells_cell_splitting_h

#include "grid/cells/cell_builder.h"

namespace dealvem::internal
{
  // The ways in which a mesh changes, apart from moving its vertices and cutting polyhedra. Each
  // rank applies them to the records of its own cells, and builds a new list from those. The cells
  // on both sides of a face must be told the same, so a rule has to be symmetric in the face's
  // vertices.

  /// Gets the number of a corner, a @p chain that ends with that corner, and the other @p end of
  /// the edge that leaves it. It appends the corners that are to lie in between.
  template <int dim>
  using EdgeRule = std::function<void(
    unsigned int corner, std::vector<Corner<dim>> &chain, const Corner<dim> &end)>;

  /// A polyhedron has each edge in two faces, so the @p rule sees it twice. The new corners must
  /// lie on the edge's curve.
  template <int dim>
  void
  split_edges(CellRecord<dim> &cell, const EdgeRule<dim> &rule);

  /// The corner in the middle of the edge from @p a to @p b. @p a keeps the first half. All cells
  /// of the edge arrive at the same bits and the same tag.
  Corner<2>
  halve_edge(Corner<2> &a, const Corner<2> &b);
  Corner<3>
  halve_edge(const CellRecord<3> &cell, const Corner<3> &a, const Corner<3> &b);

  /// The corner at the parameter @p s of the curved edge from @p a to @p b. @p a keeps the first
  /// part.
  Corner<2>
  split_edge_at(Corner<2> &a, const Corner<2> &b, double s, std::uint64_t tag);

  /// Replace each face by the loops that the @p rule gives for its number, unless there are none.
  /// They keep the face's id, and their corners must lie on its surface. In 2D, a face is an edge.
  void
  split_faces(CellRecord<3>                                                 &cell,
              const std::function<std::vector<FaceLoop>(unsigned int face)> &rule);

  /// The parts of an owned or a ghost cell, or none if it is to stay. A new point on its boundary
  /// must come from halve_edge(), perhaps repeated. It is called from several threads.
  using CellRule =
    std::function<std::vector<Corners>(const CellRecord<2> &cell, unsigned int index)>;

  /// Gets a @p cell of the old mesh and its parts, which are in the order of the new list.
  template <int dim>
  using FamilyVisitor = std::function<void(unsigned int cell, std::vector<CellRecord<dim>> &parts)>;

  /// The owned cells or their parts, each with the points that its neighbors put on its edges. @p
  /// label may change the labels of the parts. Collective.
  CellComplex<2>
  split_cells(const CellComplex<2> &mesh, const CellRule &rule, const FamilyVisitor<2> &label = {});

  /// The faces that leave the @p members, as one cell with the label of the last. If they are not
  /// one polygon, @p defect says why.
  template <int dim>
  std::optional<CellRecord<dim>>
  join_cells(const CellComplex<dim>          &cells,
             const std::vector<unsigned int> &members,
             std::string                     &defect);

  /// The owned cells of a @p mesh, each after `edit(index, record)`. Collective.
  template <int dim>
  CellComplex<dim>
  edit_cells(const CellComplex<dim>                                     &mesh,
             const std::function<void(unsigned int, CellRecord<dim> &)> &edit);
} // namespace dealvem::internal

#endif
