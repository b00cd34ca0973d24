#ifndef dealvem_fe_cell_cell_columns_h
#define dealvem_fe_cell_cell_columns_h

#include "fe/cell/anisotropy.h"
#include "fe/cell/cell_geometry.h"

namespace dealvem::internal
{
  /**
   * A thin cell as columns that stand side by side, each between a bottom face and a top face whose
   * vertices lie above each other. A prism is one column, and a brick in a staggered wall is two.
   * Only such a cell has, for any function on its bottom, one that is constant across it.
   */
  template <int dim>
  class CellColumns
  {
  public:
    /// A part of a column.
    struct Piece
    {
      unsigned int bottom, top;
      /// In space, the ends of the piece in the planes of those faces.
      Patch on_bottom, on_top;
    };

    /// There are none unless the @p anisotropy has a strong direction, along which the faces pair
    /// up.
    void
    reinit(const CellGeometry<dim> &geometry, const CellAnisotropy<dim> &anisotropy);

    void
    clear();

    unsigned int
    size() const
    {
      return n_columns;
    }

    /// Whether a face is the bottom or the top of a column.
    bool
    is_end(const unsigned int face) const
    {
      return n_columns > 0 && partners[face] != face;
    }

    bool
    operator==(const CellColumns &other) const
    {
      return n_columns == other.n_columns && partners == other.partners;
    }

    /// One patch for each piece. Its last coordinate runs from the bottom to the top.
    std::vector<Piece>        pieces;
    std::vector<PatchOf<dim>> patches;
    /// The most by which a top vertex stands beside its bottom vertex, in round coordinates.
    double misalignment = 0;

  private:
    /// Set #above to the vertices of the face @p top that come closest to those of @p bottom.
    /// Returns the largest distance.
    double
    match(const CellDescription<dim> &cell, unsigned int bottom, unsigned int top);
    void
    add_column(const CellGeometry<dim> &geometry, unsigned int bottom, unsigned int top);

    unsigned int n_columns = 0;
    /// The face across from each face, or itself.
    std::vector<unsigned int> partners;
    /// The vertices in round coordinates, as seen along the strong direction.
    std::vector<dealii::Tensor<1, dim>> shadows;
    std::vector<unsigned int>           above;
    PolygonPatches                      on_face;
  };
} // namespace dealvem::internal

#endif
