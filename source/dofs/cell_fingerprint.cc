#include <dealvem/dofs/internal/dof_storage.h>
#include <dealvem/grid/cell_data_storage.h>

#include "base/hash.h"
#include "grid/cells/cell_builder.h"
#include "grid/mesh_access.h"

namespace dealvem::internal
{
  template <int dim>
  CellFingerprint::CellFingerprint(const PolygonalCellAccessor<dim> &cell)
  {
    for (const unsigned int f : cell.face_indices())
      {
        const auto face = cell.face(f);
        for (const unsigned int v : face->vertex_indices())
          shape = vertex_hash(face->vertex(v), shape);
        if (face->is_curved())
          shape = vertex_hash(face->center(), shape);
      }
    if (const DoFStorage *own = MeshAccess::dofs(cell);
        own != nullptr && own->revision > 0 &&
        own->geometry_revision == own->mesh->revision.geometry)
      {
        dofs = own;
        degree =
          (*static_cast<const DoFStorageOf<dim> *>(own)->elements)[own->fe_indices[cell.index()]]
            .degree;
      }
  }

  template CellFingerprint::CellFingerprint(const PolygonalCellAccessor<2> &);
  template CellFingerprint::CellFingerprint(const PolygonalCellAccessor<3> &);
} // namespace dealvem::internal
