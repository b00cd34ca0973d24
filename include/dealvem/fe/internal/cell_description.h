#ifndef dealvem_fe_internal_cell_description_h
#define dealvem_fe_internal_cell_description_h

#include <dealvem/fe/fe_vem.h>

namespace dealvem::internal
{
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

    /// The scalar DoFs at the Gauss-Lobatto points of a face, from its start to its end.
    void
    get_face_dofs(unsigned int face, std::vector<unsigned int> &dofs) const;

    const FE_VEM<2>              *fe = nullptr;
    std::vector<dealii::Point<2>> vertices;
    std::vector<unsigned int>     face_degrees;
  };

  /// The points at which the scalar boundary DoFs take their values.
  void
  get_boundary_nodes(const std::vector<dealii::Point<2>> &vertices,
                     const std::vector<unsigned int>     &face_degrees,
                     std::vector<dealii::Point<2>>       &nodes);
} // namespace dealvem::internal

#endif
