#ifndef dealvem_numerics_solution_transfer_h
#define dealvem_numerics_solution_transfer_h

#include <dealvem/base/vector_view.h>
#include <dealvem/dofs/polygonal_dof_handler.h>

namespace dealvem
{
  /**
   * Carries a function across one refinement, a change of degrees, or both, and across ranks. The
   * trace on old edges is kept, and all else is taken from the old cell's projection Π⁰_p.
   * @code
   * const VEMSolutionTransfer<2> old_solution(dof_handler, solution);
   * mesh.execute_refinement();
   * dof_handler.distribute_dofs(fe);
   * solution.reinit(dof_handler.locally_owned_dofs(), dof_handler.get_communicator());
   * old_solution.interpolate(solution);
   * @endcode
   *
   * @see PolygonalTriangulation::execute_refinement()
   * @ingroup adaptivity
   */
  template <int dim>
  class VEMSolutionTransfer
  {
  public:
    /// Remember @p solution. Do this before the mesh or the DoFs change. Collective.
    VEMSolutionTransfer(const PolygonalDoFHandler<dim> &dof_handler,
                        const ConstVectorView          &solution);

    /// After distribute_dofs(): fill @p solution, which must have the new size. Collective.
    void
    interpolate(const VectorView &solution) const;

  private:
    internal::Observer<const PolygonalDoFHandler<dim>> dof_handler;
    VEMCollection<dim>                                 elements;
    internal::MeshRevision                             mesh_revision;

    /// For each: its FE index, its shape and its DoF values.
    std::vector<std::vector<char>> old_cells;
  };
} // namespace dealvem

#endif
