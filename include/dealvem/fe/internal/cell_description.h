#ifndef dealvem_fe_internal_cell_description_h
#define dealvem_fe_internal_cell_description_h

#include <dealvem/fe/fe_vem.h>

namespace dealvem
{
  template <int>
  class PolygonalCellAccessor;
}

namespace dealvem::internal
{
  class Curve;
  class Unpacker;

  /// All that the element needs to know of a cell.
  struct CellDescription
  {
    /// From the accessor of a DoF handler.
    template <typename Accessor>
    void
    read(const Accessor &cell)
    {
      fe = &cell.get_fe();
      vertices.resize(cell.n_vertices());
      face_degrees.resize(vertices.size());
      for (unsigned int v = 0; v < vertices.size(); ++v)
        {
          vertices[v]     = cell.vertex(v);
          face_degrees[v] = cell.face_degree(v);
        }
      read_curves(cell);
    }

    /// Fill #curves for the #face_degrees.
    void
    read_curves(const PolygonalCellAccessor<2> &cell);

    /// Replace them by the mesh's own, for integrals over the true domain.
    void
    read_true_curves(const PolygonalCellAccessor<2> &cell);

    /// Null for a straight face.
    const Curve *
    curve(const unsigned int face) const
    {
      return curves.empty() ? nullptr : curves[face].get();
    }

    unsigned int
    n_faces() const
    {
      return face_degrees.size();
    }

    /// The DoFs of the scalar element.
    unsigned int
    n_nodes() const;

    /// All but the element, for another rank or a later time.
    void
    pack_shape(std::vector<char> &bytes) const;

    void
    unpack_shape(Unpacker &in);

    const FE_VEM<2>              *fe = nullptr;
    std::vector<dealii::Point<2>> vertices;
    std::vector<unsigned int>     face_degrees;

    /// Each face as the polynomial of its degree through its nodes. Empty if all are straight.
    std::vector<std::shared_ptr<const Curve>> curves = {};
    /// Of a cell with curves, for messages.
    std::uint64_t id = 0;
  };

} // namespace dealvem::internal

#endif
