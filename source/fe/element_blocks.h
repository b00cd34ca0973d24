#ifndef dealvem_fe_element_blocks_h
#define dealvem_fe_element_blocks_h

#include <dealvem/fe/fe_vem.h>

#include <numeric>

namespace dealvem::internal
{
  /// The library's own way to the block of each component of an element.
  struct ElementBlocks
  {
    template <int dim>
    static const std::vector<unsigned int> &
    of(const FE_VEM<dim> &fe)
    {
      return fe.blocks;
    }

    template <int dim>
    static FE_VEM<dim>
    assigned(FE_VEM<dim> fe, const std::vector<unsigned int> &blocks)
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
