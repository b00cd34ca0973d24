#ifndef dealvem_grid_grid_in_h
#define dealvem_grid_grid_in_h

#include <dealvem/grid/polygonal_triangulation.h>

/**
 * Reading meshes. The manual's page on meshes lists formats, repairs and limits.
 * @code
 * for (const std::string &repair : PolygonalGridIn::read(mesh, "mesh.vtu").descriptions())
 *   std::cout << repair << std::endl;
 * @endcode
 *
 * @see MeshRepairOptions, MeshRepairs
 * @ingroup meshes
 */
namespace dealvem::PolygonalGridIn
{
  /**
   * Read a file of Gmsh, VTK, deal.II, MATLAB, Abaqus or another listed format, or a folder of
   * OpenFOAM or PolyDiM, on rank 0, check and repair it, and share it out. The extension chooses
   * the format; an unknown one is left to the contents. A cell's global_active_cell_index() is its
   * place among the file's cells. On failure, @p mesh stays as it was. What the file has and the
   * mesh cannot hold is named in MeshRepairs::warnings.
   */
  template <int dim>
  MeshRepairs
  read(PolygonalTriangulation<dim> &mesh,
       const std::string           &path,
       const MeshRepairOptions     &options = {});
} // namespace dealvem::PolygonalGridIn

#endif
