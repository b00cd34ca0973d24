#ifndef dealvem_fe_vem_interface_values_h
#define dealvem_fe_vem_interface_values_h

#include <dealvem/fe/vem_interface_views.h>
#include <dealvem/fe/vem_values.h>

namespace dealvem
{
  /**
   * deal.II's `FEInterfaceValues`: jumps and averages across a face, for the DoFs of both its cells
   * together. A jump is the first cell's value minus the second's. On the boundary, jump and
   * average are the one cell's value. The functions of an FE_VEM are continuous, so only their
   * projected derivatives jump.
   * @code
   * VEMInterfaceValues<2> interface(fe, update_gradients | update_JxW_values);
   * const auto         cell = dof_handler.begin_active();
   * const unsigned int none = numbers::invalid_unsigned_int;
   * if (!cell->at_boundary(0))
   *   interface.reinit(cell, 0, none, cell->neighbor(0), cell->neighbor_of_neighbor(0), none);
   * @endcode
   *
   * @see VEMMeshWorker::mesh_loop(), PolygonalDoFTools::make_flux_sparsity_pattern()
   * @ingroup element
   */
  template <int dim>
  class VEMInterfaceValues
  {
  public:
    /// Create the object for one element or a collection, with the arguments of VEMFaceValues.
    VEMInterfaceValues(const VEMCollection<dim> &elements,
                       const dealii::UpdateFlags flags,
                       const VEMValuesOptions   &options = {})
      : sides{{{elements, flags, options}, {elements, flags, options}}}
    {}

    /// Move to the interior or periodic face between two cells of a DoF handler. There are no
    /// subfaces, so pass `numbers::invalid_unsigned_int` for @p subface and @p neighbor_subface.
    template <typename Accessor>
    void
    reinit(const PolygonalIterator<Accessor> &cell,
           const unsigned int                 face,
           const unsigned int                 subface,
           const PolygonalIterator<Accessor> &neighbor,
           const unsigned int                 neighbor_face,
           const unsigned int                 neighbor_subface)
    {
      sides[0].reinit(cell, face);
      sides[1].reinit(neighbor, neighbor_face);
      require_one_face(subface, neighbor_subface);
      join_dofs(2);
    }

    /// Move to a boundary face.
    template <typename Accessor>
    void
    reinit(const PolygonalIterator<Accessor> &cell, const unsigned int face)
    {
      sides[0].reinit(cell, face);
      join_dofs(1);
    }

    /// Return whether the last reinit() was for a boundary face.
    bool
    at_boundary() const
    {
      return n_sides == 1;
    }

    /// Return the face values of the first cell (@p side 0) or the second cell (@p side 1).
    const VEMFaceValues<dim> &
    get_fe_face_values(unsigned int side) const;

    /// Return the element of the first cell.
    const FE_VEM<dim> &
    get_fe() const
    {
      return sides[0].get_fe();
    }

    /// Return the update flags given to the constructor.
    dealii::UpdateFlags
    get_update_flags() const
    {
      return sides[0].get_update_flags();
    }

    /// Return the number of DoFs of both cells together, counting shared ones once.
    unsigned int
    n_current_interface_dofs() const
    {
      return global_indices.size();
    }

    /// Return the global indices of all interface DoFs. They are in ascending order between two
    /// cells, and in the cell's order on the boundary.
    const std::vector<dealii::types::global_dof_index> &
    get_interface_dof_indices() const
    {
      return global_indices;
    }

    /// Return the local index of DoF @p i in each cell, or `numbers::invalid_unsigned_int` if none.
    std::array<unsigned int, 2>
    interface_dof_to_dof_indices(const unsigned int i) const
    {
      return cell_dofs[i];
    }

    /// Return the range 0, ..., n_current_interface_dofs() - 1.
    dealii::std_cxx20::ranges::iota_view<unsigned int, unsigned int>
    dof_indices() const
    {
      return {0U, n_current_interface_dofs()};
    }

    /// Return the range 0, ..., #n_quadrature_points - 1.
    dealii::std_cxx20::ranges::iota_view<unsigned int, unsigned int>
    quadrature_point_indices() const
    {
      return {0U, n_quadrature_points};
    }

    /// Return the weight of quadrature point @p q.
    double
    JxW(const unsigned int q) const
    {
      return sides[0].JxW(q);
    }

    /// Return the weights of all quadrature points.
    const std::vector<double> &
    get_JxW_values() const
    {
      return sides[0].get_JxW_values();
    }

    /// Return the location of quadrature point @p q.
    const dealii::Point<dim> &
    quadrature_point(const unsigned int q) const
    {
      return sides[0].quadrature_point(q);
    }

    /// Return the locations of all quadrature points.
    const std::vector<dealii::Point<dim>> &
    get_quadrature_points() const
    {
      return sides[0].get_quadrature_points();
    }

    /// Return the unit normal at point @p q that points out of the first cell.
    const dealii::Tensor<1, dim> &
    normal_vector(const unsigned int q) const
    {
      return sides[0].normal_vector(q);
    }

    /// Return the unit normal at point @p q out of the first cell, like normal_vector().
    const dealii::Tensor<1, dim> &
    normal(const unsigned int q) const
    {
      return normal_vector(q);
    }

    /// Return the unit normals at all quadrature points, pointing out of the first cell.
    const std::vector<dealii::Tensor<1, dim>> &
    get_normal_vectors() const
    {
      return sides[0].get_normal_vectors();
    }

    /// Return a view of one component.
    VEMInterfaceView<VEMValuesViews::Scalar<dim>>
    operator[](const dealii::FEValuesExtractors::Scalar &scalar) const
    {
      return {sides[0][scalar],
              at_boundary() ? std::nullopt : std::optional(sides[1][scalar]),
              cell_dofs};
    }

    /// Return a view of `dim` consecutive components.
    VEMInterfaceView<VEMValuesViews::Vector<dim>>
    operator[](const dealii::FEValuesExtractors::Vector &vector) const
    {
      return {sides[0][vector],
              at_boundary() ? std::nullopt : std::optional(sides[1][vector]),
              cell_dofs};
    }

    /// Return one @p component of shape function @p i at point @p q, on the first cell if
    /// @p here_or_there is true and on the second otherwise.
    double
    shape_value(const bool         here_or_there,
                const unsigned int i,
                const unsigned int q,
                const unsigned int component = 0) const
    {
      return (*this)[dealii::FEValuesExtractors::Scalar(component)].value(here_or_there, i, q);
    }

    /// Return the jump of the value of shape function @p i at point @p q in one @p component.
    double
    jump_in_shape_values(const unsigned int i,
                         const unsigned int q,
                         const unsigned int component = 0) const
    {
      return (*this)[dealii::FEValuesExtractors::Scalar(component)].jump_in_values(i, q);
    }

    /// Return the average of the value of shape function @p i at point @p q in one @p component.
    double
    average_of_shape_values(const unsigned int i,
                            const unsigned int q,
                            const unsigned int component = 0) const
    {
      return (*this)[dealii::FEValuesExtractors::Scalar(component)].average_of_values(i, q);
    }

    /// Return the jump of the gradient of shape function @p i at point @p q in one @p component.
    dealii::Tensor<1, dim>
    jump_in_shape_gradients(const unsigned int i,
                            const unsigned int q,
                            const unsigned int component = 0) const
    {
      return (*this)[dealii::FEValuesExtractors::Scalar(component)].jump_in_gradients(i, q);
    }

    /// Return the average of the gradient of shape function @p i at point @p q in one @p component.
    dealii::Tensor<1, dim>
    average_of_shape_gradients(const unsigned int i,
                               const unsigned int q,
                               const unsigned int component = 0) const
    {
      return (*this)[dealii::FEValuesExtractors::Scalar(component)].average_of_gradients(i, q);
    }

    /// Return the jump of the Hessian of shape function @p i at point @p q in one @p component.
    dealii::Tensor<2, dim>
    jump_in_shape_hessians(const unsigned int i,
                           const unsigned int q,
                           const unsigned int component = 0) const
    {
      return (*this)[dealii::FEValuesExtractors::Scalar(component)].jump_in_hessians(i, q);
    }

    /// Return the average of the Hessian of shape function @p i at point @p q in one @p component.
    dealii::Tensor<2, dim>
    average_of_shape_hessians(const unsigned int i,
                              const unsigned int q,
                              const unsigned int component = 0) const
    {
      return (*this)[dealii::FEValuesExtractors::Scalar(component)].average_of_hessians(i, q);
    }

    /// Set @p result to the jump of the values of a scalar @p function at all points.
    template <typename VectorType>
    void
    get_jump_in_function_values(const VectorType &function, std::vector<double> &result) const
    {
      scalar_view().get_jump_in_function_values(function, result);
    }

    /// Set @p result to the average of the values of a scalar @p function at all points.
    template <typename VectorType>
    void
    get_average_of_function_values(const VectorType &function, std::vector<double> &result) const
    {
      scalar_view().get_average_of_function_values(function, result);
    }

    /// Set @p result to the jump of the gradients of a scalar @p function at all points.
    template <typename VectorType>
    void
    get_jump_in_function_gradients(const VectorType                    &function,
                                   std::vector<dealii::Tensor<1, dim>> &result) const
    {
      scalar_view().get_jump_in_function_gradients(function, result);
    }

    /// Set @p result to the average of the gradients of a scalar @p function at all points.
    template <typename VectorType>
    void
    get_average_of_function_gradients(const VectorType                    &function,
                                      std::vector<dealii::Tensor<1, dim>> &result) const
    {
      scalar_view().get_average_of_function_gradients(function, result);
    }

    /// Set @p result to the jump of the Hessians of a scalar @p function at all points.
    template <typename VectorType>
    void
    get_jump_in_function_hessians(const VectorType                    &function,
                                  std::vector<dealii::Tensor<2, dim>> &result) const
    {
      scalar_view().get_jump_in_function_hessians(function, result);
    }

    /// Set @p result to the average of the Hessians of a scalar @p function at all points.
    template <typename VectorType>
    void
    get_average_of_function_hessians(const VectorType                    &function,
                                     std::vector<dealii::Tensor<2, dim>> &result) const
    {
      scalar_view().get_average_of_function_hessians(function, result);
    }

    unsigned int n_quadrature_points = 0; ///< The number of points on this face. Read only.

  private:
    VEMInterfaceView<VEMValuesViews::Scalar<dim>>
    scalar_view() const;

    void
    require_one_face(unsigned int subface, unsigned int neighbor_subface) const;

    void
    join_dofs(unsigned int n_cells);

    std::array<VEMFaceValues<dim>, 2>            sides;
    unsigned int                                 n_sides = 0;
    std::vector<dealii::types::global_dof_index> global_indices;
    std::vector<std::array<unsigned int, 2>>     cell_dofs;
  };
} // namespace dealvem

#endif
