#include "base/instantiation.h"
#include "grid/repair/common/gap_warnings.h"
#include "grid/repair/common/listed_arrays.h"
#include "grid/repair/common/listed_faces.h"
#include "grid/repair/common/periodic_links.h"
#include "grid/repair/common/seams.h"
#include "grid/repair/mesh_repair.h"
#include "grid/repair/polygons/polygon_repair.h"
#include "grid/repair/polyhedra/polyhedron_repair.h"
#include "grid/repair/removal/cell_removal.h"

namespace dealvem::internal
{
  template <int dim>
  WholeMesh<dim>
  repair_and_check(const PolygonalMeshData<dim> &all_data,
                   const MeshSource             &whole_source,
                   const MeshRepairOptions      &options)
  {
    check_options(options);
    check_lists(all_data, whole_source);
    check_arrays(all_data);
    CellRemoval<dim> removal(all_data, whole_source);
    removal.omit_materials(options.omitted_materials);
    removal.remove_flat_cells();
    const PolygonalMeshData<dim> &data   = removal.data();
    const MeshSource             &source = removal.source();

    WholeMesh<dim> mesh    = {{}, data.names, source.repairs};
    mesh.repairs.dimension = dim;
    CellsInRepair<dim>   cells(data, source, options, mesh.repairs);
    GeometricRepair<dim> geometry(cells);
    if (options.weld_vertices)
      {
        cells.collapse_short_edges();
        cells.weld_near_vertices();
      }
    geometry.weld_within_rounding();

    // A face's mark passes to its parts.
    ListedFaces<dim> listed(data, source, options, cells.welded);
    for (unsigned int f = 0; f < cells.lists.face_ids.size(); ++f)
      cells.lists.face_ids[f] = listed.mark(cells.lists.face(f));
    cells.marks_of_walls = listed.marks_of_walls();
    geometry.match_faces();

    std::vector<unsigned int> marks;
    mesh.cells = geometry.build_cells(marks);
    check_face_cells(mesh.cells, source);
    listed.assign_ids(marks, mesh);
    warn_of_seams(data, source, cells.welded, mesh);
    add_gap_warnings(geometry.examine_boundary(mesh), source, options, mesh.repairs);
    name_periodic_sides(data, source, options, mesh);
    attach_arrays(data, mesh.cells);
    return mesh;
  }

  DEALVEM_INSTANTIATE(repair_and_check);
} // namespace dealvem::internal
