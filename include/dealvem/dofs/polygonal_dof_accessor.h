#ifndef dealvem_dofs_polygonal_dof_accessor_h
#define dealvem_dofs_polygonal_dof_accessor_h

#include <deal.II/lac/vector.h>

#include <dealvem/base/internal/vector_checks.h>
#include <dealvem/dofs/internal/dof_storage.h>
#include <dealvem/grid/polygonal_accessors.h>

namespace dealvem
{
  template <int dim>
  class VEMValuesBase;

  namespace internal
  {
    template <int dim>
    struct CellDescription;
  }

  /**
   * A cell of a PolygonalDoFHandler, with access to its DoFs. FE_VEM describes their order.
   *
   * @see FE_VEM
   * @ingroup dofs
   */
  template <int dim>
  class PolygonalDoFCellAccessor : public PolygonalCellAccessor<dim>
  {
  public:
    /// Create an invalid accessor, which refers to no cell.
    PolygonalDoFCellAccessor() = default;

    /// Return the element that the last distribute_dofs() gave this cell.
    const FE_VEM<dim> &
    get_fe() const
    {
      dofs->check();
      return (*dofs->elements)[dofs->fe_indices[this->index()]];
    }

    /// Return the polynomial degree of the cell's element.
    unsigned int
    degree() const
    {
      return get_fe().degree;
    }

    /// Return the degree on face @p f: the highest over its two cells, and over a system's fields.
    unsigned int
    face_degree(unsigned int f) const;

    /// Return the number of DoFs of this cell, over all components.
    unsigned int
    n_dofs() const;

    /// Resize @p indices to n_dofs(), and fill it with the global indices of the cell's DoFs.
    void
    get_dof_indices(std::vector<dealii::types::global_dof_index> &indices) const;

    /// Return the global index of the DoF of one @p component at vertex @p v.
    dealii::types::global_dof_index
    vertex_dof_index(unsigned int v, unsigned int component = 0) const;

    /// Resize @p components to n_dofs(), and fill it with the component of each DoF.
    void
    get_dof_components(std::vector<unsigned int> &components) const;

    /// Resize @p values to n_dofs(), and fill it with the cell's entries of @p vector.
    template <typename VectorType>
    void
    get_dof_values(const VectorType &vector, dealii::Vector<double> &values) const
    {
      thread_local std::vector<dealii::types::global_dof_index> indices;
      get_dof_indices(indices);
      internal::require_entries(vector, n_global_dofs(), indices);
      values.reinit(indices.size(), true);
      for (unsigned int i = 0; i < indices.size(); ++i)
        values[i] = vector(indices[i]);
    }

    /// Set the cell's entries of the global @p vector to @p values.
    template <typename VectorType>
    void
    set_dof_values(const dealii::Vector<double> &values, VectorType &vector) const
    {
      const auto &indices = indices_for(values.size(), vector.size());
      for (unsigned int i = 0; i < indices.size(); ++i)
        vector(indices[i]) = values[i];
    }

    /// Add @p values to the cell's entries of the global @p vector, ignoring constraints.
    template <typename VectorType>
    void
    distribute_local_to_global(const dealii::Vector<double> &values, VectorType &vector) const
    {
      const auto &indices = indices_for(values.size(), vector.size());
      for (unsigned int i = 0; i < indices.size(); ++i)
        vector(indices[i]) += values[i];
    }

    /// Add the cell matrix @p values to the global @p matrix, ignoring constraints.
    template <typename MatrixType>
    void
    distribute_local_to_global(const dealii::FullMatrix<double> &values, MatrixType &matrix) const
    {
      indices_for(values.n(), matrix.n());
      matrix.add(indices_for(values.m(), matrix.m()), values);
    }

    /// Add a cell's matrix and vector to the global @p matrix and @p vector, ignoring constraints.
    template <typename MatrixType, typename VectorType>
    void
    distribute_local_to_global(const dealii::FullMatrix<double> &cell_matrix,
                               const dealii::Vector<double>     &cell_vector,
                               MatrixType                       &matrix,
                               VectorType                       &vector) const
    {
      distribute_local_to_global(cell_matrix, matrix);
      distribute_local_to_global(cell_vector, vector);
    }

    /// Return the index of the cell's element in the VEMCollection: as last set or inherited, or 0.
    unsigned int
    active_fe_index() const;

    /// Set the index of a locally owned cell's element in the VEMCollection. The current DoFs stay
    /// valid until the next distribute_dofs().
    void
    set_active_fe_index(unsigned int index) const;

    /// Return the neighbor across face @p f. Throws if there is none on this rank.
    PolygonalIterator<PolygonalDoFCellAccessor>
    neighbor(const unsigned int f) const
    {
      return PolygonalIterator<PolygonalDoFCellAccessor>(
        {*PolygonalCellAccessor<dim>::neighbor(f), dofs});
    }

    /// Return the neighbor across the periodic face @p f. Throws if none on this rank matches it.
    PolygonalIterator<PolygonalDoFCellAccessor>
    periodic_neighbor(const unsigned int f) const
    {
      return PolygonalIterator<PolygonalDoFCellAccessor>(
        {*PolygonalCellAccessor<dim>::periodic_neighbor(f), dofs});
    }

    /// Return the neighbor across face @p f, which must be an interior or a periodic face.
    PolygonalIterator<PolygonalDoFCellAccessor>
    neighbor_or_periodic_neighbor(const unsigned int f) const
    {
      return this->at_boundary(f) ? periodic_neighbor(f) : neighbor(f);
    }

  private:
    PolygonalDoFCellAccessor(const PolygonalCellAccessor<dim> &cell,
                             internal::DoFStorageOf<dim>      *dofs)
      : PolygonalCellAccessor<dim>(cell)
      , dofs(dofs)
    {
      this->dofs_of_faces = dofs;
    }

    /// Valid until this thread's next call. Throws unless the sizes are those of the cell and of
    /// the handler.
    const std::vector<dealii::types::global_dof_index> &
    indices_for(std::size_t local_size, std::uint64_t global_size) const;

    dealii::types::global_dof_index
    n_global_dofs() const
    {
      return dofs->public_owned().size();
    }

    internal::DoFStorageOf<dim> *dofs = nullptr;

    template <int>
    friend class PolygonalDoFHandler;
    template <int>
    friend class VEMValuesBase;
    friend struct internal::CellDescription<dim>;
    friend struct internal::DoFAccess;
  };
} // namespace dealvem

#endif
