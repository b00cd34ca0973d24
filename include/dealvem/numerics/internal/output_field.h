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
      /// 1, dim for a vector, or dim² for a tensor.
      unsigned int first_component, n_components;
    };

    Observer<const PolygonalDoFHandler<dim>>                                  dof_handler;
    unsigned int                                                              dof_revision;
    std::shared_ptr<const dealii::LinearAlgebra::distributed::Vector<double>> vector;
    std::shared_ptr<const Observer<const dealii::DataPostprocessor<dim>>>     postprocessor;
    std::vector<Array>                                                        arrays;
  };
} // namespace dealvem::internal

#endif
