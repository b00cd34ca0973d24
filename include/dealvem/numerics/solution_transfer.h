#ifndef dealvem_numerics_solution_transfer_h
#define dealvem_numerics_solution_transfer_h

#include <dealvem/base/vector_view.h>
#include <dealvem/dofs/polygonal_dof_handler.h>

namespace dealvem
{
  /**
   * Transfers functions across refinement, coarsening, a change of degrees and a new `adapt()` of a
   * changed `Triangulation`, on any number of ranks. Values on old edges are kept, and all other
   * DoFs come from the old cells' projections Π⁰_p. From degree 2 on, this preserves the integral
   * if the old and new cells are nested and not curved.
   *
   * After one execute_coarsening_and_refinement() the mesh knows where each cell came from. After
   * any other change the old cells are found by their position, so the domain must be the same.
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
    /// Create a transfer for @p dof_handler that stores no vectors yet.
    explicit VEMSolutionTransfer(const PolygonalDoFHandler<dim> &dof_handler);

    /// Create a transfer, and call prepare_for_coarsening_and_refinement() with @p solution.
    VEMSolutionTransfer(const PolygonalDoFHandler<dim> &dof_handler,
                        const ConstVectorView          &solution);

    /// Store a copy of @p solution for interpolate(). Call this before the mesh or the DoFs change.
    void
    prepare_for_coarsening_and_refinement(const ConstVectorView &solution)
    {
      store({solution});
    }

    /// Store copies of several vectors for interpolate(). Items may be pointers.
    template <typename Item>
    void
    prepare_for_coarsening_and_refinement(const std::vector<Item> &solutions)
    {
      store(views_of<ConstVectorView>(solutions));
    }

    /// Interpolate the stored function into @p solution. Call this after distribute_dofs(), with a
    /// vector of the new size.
    void
    interpolate(const VectorView &solution) const
    {
      restore({solution});
    }

    /// Interpolate the stored functions into several vectors of the new size, or pointers to them.
    template <typename Item>
    void
    interpolate(std::vector<Item> &solutions) const
    {
      restore(views_of<VectorView>(solutions));
    }

    /// Interpolate the stored function into @p solution. The argument @p old_solution is ignored,
    /// and exists only to match deal.II's serial class.
    void
    interpolate([[maybe_unused]] const ConstVectorView &old_solution,
                const VectorView                       &solution) const
    {
      interpolate(solution);
    }

    /// Interpolate the stored functions into @p solutions, and ignore @p old_solutions.
    template <typename Item>
    void
    interpolate([[maybe_unused]] const std::vector<Item> &old_solutions,
                std::vector<Item>                        &solutions) const
    {
      interpolate(solutions);
    }

    /// Store the present values of @p solution for the mesh's next PolygonalTriangulation::save().
    void
    prepare_for_serialization(const ConstVectorView &solution) const;

    /// Store several vectors for the next PolygonalTriangulation::save(). Items may be pointers.
    template <typename Item>
    void
    prepare_for_serialization(const std::vector<Item> &solutions) const
    {
      for (const ConstVectorView &view : views_of<ConstVectorView>(solutions))
        prepare_for_serialization(view);
    }

    /// Fill @p solution with an exact copy of the next saved vector. Call this after the mesh's
    /// load() and distribute_dofs(). Throws unless the elements are those that it was saved with.
    void
    deserialize(const VectorView &solution) const;

    /// Fill several vectors with the next saved vectors in turn. Items may be pointers.
    template <typename Item>
    void
    deserialize(std::vector<Item> &solutions) const
    {
      for (const VectorView &view : views_of<VectorView>(solutions))
        deserialize(view);
    }

    /// Release the stored vectors.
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
