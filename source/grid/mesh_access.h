#ifndef dealvem_grid_mesh_access_h
#define dealvem_grid_mesh_access_h

#include <dealvem/grid/polygonal_triangulation.h>

namespace dealvem::internal
{
  /// The library's own way into a mesh.
  struct MeshAccess
  {
    template <int dim>
    static CellComplex<dim> &
    storage(const PolygonalTriangulation<dim> &mesh)
    {
      return mesh.storage;
    }

    template <int dim>
    static CellComplex<dim> &
    storage(const PolygonalCellAccessor<dim> &cell)
    {
      return *cell.mesh;
    }

    /// Null unless the @p cell comes from a DoF handler.
    template <int dim>
    static const DoFStorage *
    dofs(const PolygonalCellAccessor<dim> &cell)
    {
      return cell.dofs_of_faces;
    }

    template <int dim>
    static boost::signals2::signal<void()> &
    post_refinement(const PolygonalTriangulation<dim> &mesh)
    {
      return mesh.post_refinement;
    }
  };
} // namespace dealvem::internal

#endif
