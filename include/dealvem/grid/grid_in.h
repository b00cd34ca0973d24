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
   * Read a mesh on rank 0, check and repair it, distribute it, and return the repairs. The @p path
   * is a file of Gmsh, VTK, deal.II, MATLAB, Abaqus or another format in the manual, or a folder of
   * OpenFOAM or PolyDiM. The extension selects the format; if it is unknown, the contents do. A
   * cell's global_active_cell_index() is its position in the file. On failure, @p mesh is
   * unchanged. Data of the file that the mesh cannot hold are named in MeshRepairs::warnings.
   */
  template <int dim>
  MeshRepairs
  read(PolygonalTriangulation<dim> &mesh,
       const std::string           &path,
       const MeshRepairOptions     &options = {});
} // namespace dealvem::PolygonalGridIn

#endif
