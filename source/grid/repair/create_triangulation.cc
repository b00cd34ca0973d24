#include <dealvem/grid/polygonal_triangulation.h>

#include "base/instantiation.h"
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

  DEALVEM_INSTANTIATE_MEMBER(PolygonalTriangulation, create_triangulation);
} // namespace dealvem
