#ifndef dealvem_fe_fe_nonconforming_vem_h
#define dealvem_fe_fe_nonconforming_vem_h

#include <dealvem/fe/fe_vem.h>

namespace dealvem
{
  /**
   * The nonconforming virtual element of degree p. Its functions are continuous across a face only
   * in their moments up to order p - 1, and it has no DoFs at vertices. On triangles and tetrahedra
   * of degree 1 it is the Crouzeix-Raviart element.
   *
   * A cell lists the DoFs of each face, and then its own moments up to order p - 2. In 2D, the DoFs
   * of a face are the values at its p Gauss points of the function's projection onto P_{p-1}. In 3D
   * they are its moments, of which the first is the mean.
   *
   * Use this element in place of an FE_VEM. The multigrids do not support it, so solve() uses the
   * direct solver. A VEMForm with it allows no advection, and elasticity only for p ≥ 2.
   *
   * @ingroup element
   */
  template <int dim>
  class FE_NonconformingVEM : public FE_VEM<dim>
  {
  public:
    /// Create the element. Throws unless 1 <= @p degree <= FE_VEM::max_degree.
    explicit FE_NonconformingVEM(unsigned int degree, unsigned int n_components = 1);
  };
} // namespace dealvem

#endif
