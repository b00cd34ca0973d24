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
   * Write a `.vtu`, `.off` or `.svg` file. Coordinates are exact in the first two. VTU also keeps
   * material ids, and boundary ids other than 0 as line cells; SVG shows the ids as colours. Curved
   * edges become Bézier line cells in VTU, curves in SVG, and chords in OFF. Polyhedra go to VTU
   * alone, with ids as polygon cells.
   */
  template <int dim>
  void
  write(const PolygonalTriangulation<dim> &mesh, const std::string &path);

  /// Draw the mesh with each cell coloured by its entry of @p cell_values, with a legend.
  template <int dim>
  void
  write_svg(const PolygonalTriangulation<dim> &mesh,
            const std::string                 &path,
            const dealii::Vector<double>      &cell_values,
            const std::string                 &legend);
} // namespace dealvem::PolygonalGridOut

#endif
