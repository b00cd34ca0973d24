#ifndef dealvem_numerics_internal_output_field_h
#define dealvem_numerics_internal_output_field_h

#include <deal.II/lac/la_parallel_vector.h>

#include <dealvem/dofs/polygonal_dof_handler.h>

DEAL_II_NAMESPACE_OPEN
template <int>
class DataPostprocessor;
DEAL_II_NAMESPACE_CLOSE

namespace dealvem::internal
{
  struct VTUFile;

  /// A vector that was added for output, and the arrays that its components or those of a
  /// postprocessor go to.
  template <int dim>
  struct OutputField
  {
    struct Array
    {
      std::string name;
      /// 1, dim for a vector, or dim² or 9 for a tensor.
      unsigned int first_component, n_components;
    };

    Observer<const PolygonalDoFHandler<dim>>                                  dof_handler;
    unsigned int                                                              dof_revision;
    std::shared_ptr<const dealii::LinearAlgebra::distributed::Vector<double>> vector;
    std::shared_ptr<const Observer<const dealii::DataPostprocessor<dim>>>     postprocessor;
    std::vector<Array>                                                        arrays;

    /// If set, it gives the components at a cell's points. Each thread gets its own copy.
    std::function<void(const typename PolygonalDoFHandler<dim>::active_cell_iterator &,
                       const std::vector<dealii::Point<dim>> &,
                       std::vector<dealii::Vector<double>> &)>
      derive = {};
    /// Whether the output must show that those jump between cells.
    bool has_jumps = false;

    /// The element's first fields, which have all components that are needed.
    unsigned int
    n_fields() const
    {
      const FE_VEM<dim> &fe = dof_handler->get_fe();
      return derive ? 0 :
             !postprocessor && arrays.back().first_component + arrays.back().n_components <=
                                 fe.get_field(0).n_components() ?
                      1 :
                      fe.n_fields();
    }
  };
} // namespace dealvem::internal

#endif
