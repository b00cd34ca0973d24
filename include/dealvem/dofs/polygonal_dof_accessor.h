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
   * A cell with its DoFs, in the order that FE_VEM describes.
   *
   * @see FE_VEM
   * @ingroup dofs
   */
  template <int dim>
  class PolygonalDoFCellAccessor : public PolygonalCellAccessor<dim>
  {
  public:
    /// Points nowhere.
    PolygonalDoFCellAccessor() = default;

    /// The element that the last distribute_dofs() gave this cell.
    const FE_VEM<dim> &
    get_fe() const
    {
      dofs->check();
      return (*dofs->elements)[dofs->fe_indices[this->index()]];
    }

    /// The degree of get_fe().
    unsigned int
    degree() const
    {
      return get_fe().degree;
    }

    /// The degree on face @p f: the larger of those of its two cells, and in a system the highest.
    unsigned int
    face_degree(unsigned int f) const;

    /// The number of DoFs, over all components.
    unsigned int
    n_dofs() const;

    /// Resize @p indices to n_dofs(), and fill it with the global indices.
    void
    get_dof_indices(std::vector<dealii::types::global_dof_index> &indices) const;

    /// The global index of the DoF of one @p component at vertex @p v.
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

    /// Write the cell's entries of @p vector.
    template <typename VectorType>
    void
    set_dof_values(const dealii::Vector<double> &values, VectorType &vector) const
    {
      const auto &indices = indices_for(values.size(), vector.size());
      for (unsigned int i = 0; i < indices.size(); ++i)
        vector(indices[i]) = values[i];
    }

    /// Add to the cell's entries of @p vector, whatever the constraints.
    template <typename VectorType>
    void
    distribute_local_to_global(const dealii::Vector<double> &values, VectorType &vector) const
    {
      const auto &indices = indices_for(values.size(), vector.size());
      for (unsigned int i = 0; i < indices.size(); ++i)
        vector(indices[i]) += values[i];
    }

    /// The same for a matrix.
    template <typename MatrixType>
    void
    distribute_local_to_global(const dealii::FullMatrix<double> &values, MatrixType &matrix) const
    {
      indices_for(values.n(), matrix.n());
      matrix.add(indices_for(values.m(), matrix.m()), values);
    }

    /// The same for both.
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

    /// The cell's place in the VEMCollection: 0, or what was set or inherited last.
    unsigned int
    active_fe_index() const;

    /// Choose an owned cell's element. The present DoFs stay valid until the next
    /// distribute_dofs().
    void
    set_active_fe_index(unsigned int index) const;

    /// The cell behind face @p f.
    PolygonalIterator<PolygonalDoFCellAccessor>
    neighbor(const unsigned int f) const
    {
      return PolygonalIterator<PolygonalDoFCellAccessor>(
        {*PolygonalCellAccessor<dim>::neighbor(f), dofs});
    }

    /// The cell across the periodic face @p f.
    PolygonalIterator<PolygonalDoFCellAccessor>
    periodic_neighbor(const unsigned int f) const
    {
      return PolygonalIterator<PolygonalDoFCellAccessor>(
        {*PolygonalCellAccessor<dim>::periodic_neighbor(f), dofs});
    }

    /// The cell behind an inner or a periodic face.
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
