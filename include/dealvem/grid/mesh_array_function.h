#ifndef dealvem_grid_mesh_array_function_h
#define dealvem_grid_mesh_array_function_h

#include <deal.II/lac/vector.h>

#include <dealvem/base/cellwise_function.h>
#include <dealvem/grid/polygonal_triangulation.h>

namespace dealvem
{
  /**
   * A cell array or a point array of a mesh, as a function that serves as a coefficient, a load or
   * boundary data. The arrays come from the mesh file or from PolygonalMeshData, and follow the
   * cells through distribution, refinement and checkpoints.
   * @code
   * const MeshArrayFunction<3> permeability(mesh, "PERMX");
   * equation.diffusion = &permeability;
   * @endcode
   * A cell array is constant on each cell. A point array is continuous, reproduces linear
   * functions, and stays between its values at a cell's vertices.
   *
   * @see PolygonalGridTools::get_cell_array()
   * @ingroup meshes
   */
  template <int dim>
  class MeshArrayFunction final : public CellwiseFunction<dim>
  {
  public:
    /// Stand for all components of the array with this @p name. A cell array goes before a point
    /// array. If there is none, throws and lists the names.
    MeshArrayFunction(const PolygonalTriangulation<dim> &mesh, const std::string &name);

    /// Stand for one @p component of the array.
    MeshArrayFunction(const PolygonalTriangulation<dim> &mesh,
                      const std::string                 &name,
                      unsigned int                       component);

    /// Return the function on a @p cell of a mesh that has the array.
    std::shared_ptr<const dealii::Function<dim>>
    on_cell(const PolygonalCellAccessor<dim> &cell) const override;

  private:
    std::string  name;
    unsigned int first_component = 0;
  };

  namespace PolygonalGridTools
  {
    /// Return the cell arrays of the @p mesh, with their names and numbers of components, but
    /// without their values.
    template <int dim>
    const std::vector<MeshArray> &
    list_cell_arrays(const PolygonalTriangulation<dim> &mesh);

    /// Return the point arrays of the @p mesh, with their names and numbers of components, but
    /// without their values.
    template <int dim>
    const std::vector<MeshArray> &
    list_point_arrays(const PolygonalTriangulation<dim> &mesh);

    /// Return one @p component of a cell array for the owned and ghost cells, indexed by
    /// `active_cell_index()`.
    template <int dim>
    dealii::Vector<double>
    get_cell_array(const PolygonalTriangulation<dim> &mesh,
                   const std::string                 &name,
                   unsigned int                       component = 0);

    /// Return one @p component of a point array for the vertices on this rank, indexed by
    /// `vertex_index()`. Where welded vertices had different values, one of them counts.
    template <int dim>
    dealii::Vector<double>
    get_point_array(const PolygonalTriangulation<dim> &mesh,
                    const std::string                 &name,
                    unsigned int                       component = 0);
  } // namespace PolygonalGridTools
} // namespace dealvem

#endif
