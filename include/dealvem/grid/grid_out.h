#ifndef dealvem_grid_grid_out_h
#define dealvem_grid_grid_out_h

#include <deal.II/lac/vector.h>

#include <dealvem/grid/polygonal_triangulation.h>

/**
 * Writing meshes. Rank 0 writes the whole mesh, and a file appears only once it is complete.
 * @code
 * PolygonalGridOut::write(mesh, "mesh.vtu");
 * @endcode
 *
 * @see PolygonalGridIn, VEMDataOut
 * @ingroup meshes
 */
namespace dealvem::PolygonalGridOut
{
  /**
   * Write the mesh to a `.vtu`, `.off` or `.svg` file; in 3D, only `.vtu`. VTU and OFF keep
   * coordinates exactly. VTU also keeps ids, names and arrays, and opens in VTK and in meshio.
   * SVG shows the ids as colours. Curved edges become Lagrange line cells in VTU, curves in SVG,
   * and straight lines in OFF.
   */
  template <int dim>
  void
  write(const PolygonalTriangulation<dim> &mesh, const std::string &path);

  /// Draw a 2D mesh as SVG, with a legend. Each cell is coloured by its entry of @p cell_values.
  template <int dim>
  void
  write_svg(const PolygonalTriangulation<dim> &mesh,
            const std::string                 &path,
            const dealii::Vector<double>      &cell_values,
            const std::string                 &legend);
} // namespace dealvem::PolygonalGridOut

#endif
