#ifndef dealvem_numerics_floating_parts_h
#define dealvem_numerics_floating_parts_h

#include <dealvem/numerics/vem_form.h>

namespace dealvem
{
  /// What remove_floating_parts() has removed, on all ranks together.
  struct RemovedParts
  {
    std::uint64_t n_parts = 0; ///< The number of connected parts.
    std::uint64_t n_cells = 0; ///< The number of their cells.
  };

  /**
   * Remove the connected parts of the @p mesh that nothing in the @p form holds, such as closed
   * pores or loose grains, which solve() would refuse. A part is held if any component of the
   * element @p fe has a Dirichlet, a Robin or a slip condition or a reaction there. If none is, the
   * part with the most cells stays. Collective.
   *
   * The other cells keep their order, ids and arrays, and are numbered anew. A boundary id may
   * vanish with its faces. Call distribute_dofs() afterwards.
   *
   * @ingroup equations
   */
  template <int dim>
  RemovedParts
  remove_floating_parts(PolygonalTriangulation<dim>       &mesh,
                        const FE_VEM<dim>                 &fe,
                        const internal::FormArgument<dim> &form);
} // namespace dealvem

#endif
