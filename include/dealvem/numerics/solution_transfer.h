#ifndef dealvem_numerics_solution_transfer_h
#define dealvem_numerics_solution_transfer_h

#include <dealvem/base/vector_view.h>
#include <dealvem/dofs/polygonal_dof_handler.h>

namespace dealvem
{
  /**
   * Carries functions across refinement, coarsening, a change of degrees and a new `adapt()` of a
   * changed `Triangulation`, on any number of ranks. The trace on old edges is kept, and all else
   * is taken from the old cells' projections Π⁰_p. From degree 2 on, that keeps the integral over
   * nested straight cells.
   *
   * After one execute_coarsening_and_refinement() the mesh knows where each cell came from. After
   * any other change the old cells are searched for, so the domain must be the same.
   * @code
   * VEMSolutionTransfer<2> transfer(dof_handler);
   * transfer.prepare_for_coarsening_and_refinement(solution);
   * mesh.execute_coarsening_and_refinement();
   * dof_handler.distribute_dofs(fe);
   * solution.reinit(dof_handler.locally_owned_dofs(), dof_handler.get_communicator());
   * transfer.interpolate(solution);
   * @endcode
   *
   * All functions are collective.
   *
   * @see PolygonalTriangulation::execute_coarsening_and_refinement()
   * @ingroup adaptivity
   */
  template <int dim>
  class VEMSolutionTransfer
  {
  public:
    /// A transfer that holds nothing yet.
    explicit VEMSolutionTransfer(const PolygonalDoFHandler<dim> &dof_handler);

    /// One that is prepared for @p solution.
    VEMSolutionTransfer(const PolygonalDoFHandler<dim> &dof_handler,
                        const ConstVectorView          &solution);

    /// Remember @p solution. Do this before the mesh or the DoFs change.
    void
    prepare_for_coarsening_and_refinement(const ConstVectorView &solution)
    {
      store({solution});
    }

    /// The same for several vectors, or pointers to them.
    template <typename Item>
    void
    prepare_for_coarsening_and_refinement(const std::vector<Item> &solutions)
    {
      store(views_of<ConstVectorView>(solutions));
    }

    /// After distribute_dofs(): fill @p solution, which must have the new size.
    void
    interpolate(const VectorView &solution) const
    {
      restore({solution});
    }

    /// The same for several vectors, or pointers to them.
    template <typename Item>
    void
    interpolate(std::vector<Item> &solutions) const
    {
      restore(views_of<VectorView>(solutions));
    }

    /// The same as interpolate(@p solution), with the arguments of deal.II's serial class. The
    /// values are those that were prepared for.
    void
    interpolate([[maybe_unused]] const ConstVectorView &old_solution,
                const VectorView                       &solution) const
    {
      interpolate(solution);
    }

    /// Likewise for several vectors.
    template <typename Item>
    void
    interpolate([[maybe_unused]] const std::vector<Item> &old_solutions,
                std::vector<Item>                        &solutions) const
    {
      interpolate(solutions);
    }

    /// Let the mesh's next PolygonalTriangulation::save() take @p solution along, as it is now.
    void
    prepare_for_serialization(const ConstVectorView &solution) const;

    /// The same for several vectors, or pointers to them.
    template <typename Item>
    void
    prepare_for_serialization(const std::vector<Item> &solutions) const
    {
      for (const ConstVectorView &view : views_of<ConstVectorView>(solutions))
        prepare_for_serialization(view);
    }

    /// After the mesh's load() and distribute_dofs(): fill @p solution with the next of the saved
    /// vectors, to the last bit. Throws unless the elements are those that it was saved with.
    void
    deserialize(const VectorView &solution) const;

    /// The same for several vectors, or pointers to them.
    template <typename Item>
    void
    deserialize(std::vector<Item> &solutions) const
    {
      for (const VectorView &view : views_of<VectorView>(solutions))
        deserialize(view);
    }

    /// Forget the vectors.
    void
    clear()
    {
      *this = VEMSolutionTransfer(*dof_handler);
    }

  private:
    template <typename View, typename List>
    static std::vector<View>
    views_of(List &items)
    {
      std::vector<View> views;
      for (auto &item : items)
        if constexpr (std::is_pointer_v<typename List::value_type>)
          views.emplace_back(*item);
        else
          views.emplace_back(item);
      return views;
    }

    void
    store(const std::vector<ConstVectorView> &solutions);

    void
    restore(const std::vector<VectorView> &solutions) const;

    internal::Observer<const PolygonalDoFHandler<dim>>             dof_handler;
    VEMCollection<dim>                                             elements;
    internal::MeshRevision                                         mesh_revision;
    unsigned int                                                   n_vectors = 0;
    std::vector<std::vector<char>>                                 old_cells;
    std::vector<std::pair<dealii::Point<dim>, dealii::Point<dim>>> old_boxes;
  };
} // namespace dealvem

#endif
