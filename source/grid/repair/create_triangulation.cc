#include <dealvem/grid/polygonal_triangulation.h>

#include "grid/distribution.h"
#include "grid/repair/mesh_repair.h"

namespace dealvem
{
  template <int dim>
  MeshRepairs
  PolygonalTriangulation<dim>::create_triangulation(const PolygonalMeshData<dim> &data,
                                                    const MeshRepairOptions      &options)
  {
    return internal::create_from_root<dim>(
      storage, [&] { return internal::repair_and_check(data, {}, options); });
  }

  template MeshRepairs
  PolygonalTriangulation<2>::create_triangulation(const PolygonalMeshData<2> &,
                                                  const MeshRepairOptions &);
  template MeshRepairs
  PolygonalTriangulation<3>::create_triangulation(const PolygonalMeshData<3> &,
                                                  const MeshRepairOptions &);
} // namespace dealvem
