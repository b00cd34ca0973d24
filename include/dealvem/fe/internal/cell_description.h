#ifndef dealvem_fe_internal_cell_description_h
#define dealvem_fe_internal_cell_description_h

#include <dealvem/fe/fe_vem.h>
#include <dealvem/geometry/internal/polyhedron.h>

namespace dealvem
{
  template <int>
  class PolygonalCellAccessor;
}

namespace dealvem::internal
{
  template <int dim>
  class CurveIn;
  class FaceSpaceStore;
  class Unpacker;

  /// The conforming nodes inside an entity of dimension @p d: one at a vertex, and else as many as
  /// P_{p-2} has monomials. Any element's polynomials are integrated over the boundary by them.
  inline unsigned int
  n_conforming_nodes(const unsigned int d, const unsigned int degree)
  {
    switch (d)
      {
        case 0:
          return 1;
        case 1:
          return degree - 1;
        case 2:
          return (degree - 1) * degree / 2;
        default:
          return (degree - 1) * degree * (degree + 1) / 6;
      }
  }

  /// The degree of the polynomials that a cell sets up for one field.
  template <int dim>
  unsigned int
  basis_degree(const FE_VEM<dim> &fe)
  {
    return std::max(fe.degree, 1U);
  }

  /// All that the element needs to know of a cell.
  template <int dim>
  struct CellDescription;

  template <>
  struct CellDescription<2>
  {
    /// For one @p field on a @p cell of a DoF handler.
    template <typename Accessor>
    void
    read(const Accessor &cell, const unsigned int field = 0)
    {
      fe = &cell.get_fe().get_field(field);
      if (fe->is_discontinuous())
        return read(cell, *fe);
      const auto &dofs = cell.dofs->fields[field];
      vertices.resize(cell.n_vertices());
      face_degrees.resize(vertices.size());
      for (unsigned int v = 0; v < vertices.size(); ++v)
        {
          vertices[v]     = cell.vertex(v);
          face_degrees[v] = dofs.degree(1, cell.face(v)->index());
        }
      read_curves(cell);
    }

    /// From a cell of a mesh, with this @p element all over.
    void
    read(const PolygonalCellAccessor<2> &cell, const FE_VEM<2> &element);

    /// Fill #curves for the #face_degrees.
    void
    read_curves(const PolygonalCellAccessor<2> &cell);

    /// Replace them by the mesh's own, for integrals over the true domain.
    void
    read_true_curves(const PolygonalCellAccessor<2> &cell);

    bool
    is_curved() const
    {
      return !curves.empty();
    }

    /// Null for a straight face.
    const CurveIn<2> *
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
    std::vector<std::shared_ptr<const CurveIn<2>>> curves = {};
    /// Of a cell with curves, for messages.
    std::uint64_t id = 0;
  };

  /// Edges and faces have their own directions, which are the same from all their cells.
  template <>
  struct CellDescription<3> : Polyhedron
  {
    template <typename Accessor>
    void
    read(const Accessor &cell, const unsigned int field = 0)
    {
      read(cell, cell.get_fe().get_field(field));
      if (fe->is_discontinuous())
        return;
      const auto &dofs = cell.dofs->fields[field];
      for (unsigned int e = 0; e < edges.size(); ++e)
        edge_degrees[e] = dofs.degree(1, edge_indices[e]);
      for (unsigned int f = 0; f < n_faces(); ++f)
        face_degrees[f] = dofs.degree(2, face_indices[f]);
      face_spaces = dofs.face_spaces.get();
      number_nodes();
    }

    void
    read(const PolygonalCellAccessor<3> &cell, const FE_VEM<3> &element);

    /// The DoFs of the scalar element.
    unsigned int
    n_nodes() const;

    void
    pack_shape(std::vector<char> &bytes) const;
    void
    unpack_shape(Unpacker &in);

    const FE_VEM<3>                         *fe = nullptr;
    std::vector<std::array<unsigned int, 2>> edges;
    /// The edge that leaves each entry of #face_vertices.
    std::vector<unsigned int> face_edges;
    std::vector<unsigned int> edge_degrees, face_degrees;
    /// Those of the #surfaces, for each edge of a curved cell. Null for a straight one.
    std::vector<const CurveIn<3> *> edge_curves;
    /// The first conforming node inside each edge and each face, and the end.
    std::vector<unsigned int> edge_starts, face_starts;

    /// Those of the mesh, and the handler's spaces for them. Null if there is no handler.
    std::vector<unsigned int> edge_indices, face_indices;
    FaceSpaceStore           *face_spaces = nullptr;

  private:
    void
    number_nodes();
    void
    find_edge_curves();
  };

} // namespace dealvem::internal

#endif
