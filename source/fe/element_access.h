#ifndef dealvem_fe_element_access_h
#define dealvem_fe_element_access_h

#include <dealvem/fe/fe_vem.h>

#include <numeric>

namespace dealvem::internal
{
  /// The library's own way into an FE_VEM.
  struct ElementAccess
  {
    /// For one field.
    template <int dim>
    static const Element<dim> &
    element(const FE_VEM<dim> &fe)
    {
      return *fe.element;
    }

    template <int dim>
    static FE_VEM<dim>
    make(const Element<dim>    &element,
         const unsigned int     degree,
         const unsigned int     n_components,
         const VEMOptions<dim> &options)
    {
      return {element, degree, n_components, options};
    }

    /// The block of each component.
    template <int dim>
    static const std::vector<unsigned int> &
    blocks(const FE_VEM<dim> &fe)
    {
      return fe.blocks;
    }

    template <int dim>
    static FE_VEM<dim>
    with_blocks(FE_VEM<dim> fe, const std::vector<unsigned int> &blocks)
    {
      fe.blocks = blocks;
      return fe;
    }
  };

  /// The blocks 0, ..., @p n_components - 1.
  inline std::vector<unsigned int>
  each_by_itself(const unsigned int n_components)
  {
    std::vector<unsigned int> blocks(n_components);
    std::iota(blocks.begin(), blocks.end(), 0);
    return blocks;
  }
} // namespace dealvem::internal

#endif
