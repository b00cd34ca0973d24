#ifndef dealvem_grid_internal_cell_complex_h
#define dealvem_grid_internal_cell_complex_h

#include <deal.II/base/point.h>

#include <dealvem/grid/internal/mesh_core.h>

DEAL_II_NAMESPACE_OPEN
template <int, int>
class Manifold;
DEAL_II_NAMESPACE_CLOSE

namespace dealvem::internal
{
  template <int dim>
  using ManifoldsById =
    std::map<dealii::types::manifold_id, std::shared_ptr<const dealii::Manifold<dim, dim>>>;

  /// Polygons or polyhedra. A CellBuilder makes a plain list of them, and set_owned_cells() makes
  /// that one rank's part of a mesh.
  template <int dimension>
  struct CellComplex : MeshCore
  {
    CellComplex()
      : MeshCore(dimension)
    {}

    std::vector<dealii::Point<dimension>> vertices;

    ManifoldsById<dimension> manifolds;
    /// Whether check_shapes() has work to do. It may differ between ranks.
    bool has_new_shapes = false;
  };

  /// Call @p work with the CellComplex that the @p mesh is part of.
  template <typename Work>
  auto
  with_coordinates(const MeshCore &mesh, const Work &work)
  {
    return mesh.dim == 2 ? work(static_cast<const CellComplex<2> &>(mesh)) :
                           work(static_cast<const CellComplex<3> &>(mesh));
  }

  /// With z = 0 in 2D.
  inline dealii::Point<3>
  vertex_in_3d(const MeshCore &mesh, const unsigned int v)
  {
    return with_coordinates(mesh, [v](const auto &cells) {
      dealii::Point<3> point;
      for (unsigned int d = 0; d < cells.vertices[v].dimension; ++d)
        point[d] = cells.vertices[v][d];
      return point;
    });
  }
} // namespace dealvem::internal

#endif
