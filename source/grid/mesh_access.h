#ifndef dealvem_grid_mesh_access_h
#define dealvem_grid_mesh_access_h

#include <dealvem/grid/polygonal_triangulation.h>

namespace dealvem::internal
{
  /// The library's own way into a mesh.
  struct MeshAccess
  {
    static MeshStorage &
    storage(const PolygonalTriangulation<2> &mesh)
    {
      return mesh.storage;
    }

    static MeshStorage &
    storage(const PolygonalCellAccessor<2> &cell)
    {
      return *cell.mesh;
    }

    static boost::signals2::signal<void()> &
    post_refinement(const PolygonalTriangulation<2> &mesh)
    {
      return mesh.post_refinement;
    }
  };
} // namespace dealvem::internal

#endif
