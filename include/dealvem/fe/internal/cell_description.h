#ifndef dealvem_fe_internal_cell_description_h
#define dealvem_fe_internal_cell_description_h

#include <dealvem/fe/fe_vem.h>

namespace dealvem::internal
{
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
  };

} // namespace dealvem::internal

#endif
