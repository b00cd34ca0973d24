#ifndef dealvem_fe_vem_system_h
#define dealvem_fe_vem_system_h

#include <dealvem/fe/fe_vem.h>

namespace dealvem
{
  /**
   * The polynomials of degree up to k on each cell, with no continuity: deal.II's `FE_DGP`. A
   * cell's DoFs are the coefficients of its orthonormal polynomials, so the first is the mean.
   * Values and derivatives are exact, and there is no stabilisation. Use it like an FE_VEM.
   *
   * @see VEMSystem
   * @ingroup element
   */
  template <int dim>
  class FE_PolygonalDGP : public FE_VEM<dim>
  {
  public:
    /// Create the element. Throws unless @p degree is at most FE_VEM::max_degree.
    explicit FE_PolygonalDGP(unsigned int degree, unsigned int n_components = 1);
  };

  /**
   * Several elements in one, each with its own degree: deal.II's `FESystem`. Components are
   * numbered in the order of the elements. Use it like an FE_VEM.
   * @code
   * const VEMSystem<2> stokes_fe(FE_VEM<2>(3), 2, FE_PolygonalDGP<2>(2), 1);
   * @endcode
   * A cell first lists, field by field, the DoFs on its boundary and the means of discontinuous
   * fields. The remaining DoFs follow, again field by field.
   *
   * @see PreconditionSaddlePoint, PolygonalDoFRenumbering::component_wise()
   * @ingroup element
   */
  template <int dim>
  class VEMSystem : public FE_VEM<dim>
  {
  public:
    /// Create a system from pairs of an element and its multiplicity. Each pair is called a field.
    /// If the element of a pair is itself a system, its fields stay separate.
    template <typename... More>
    VEMSystem(const FE_VEM<dim> &element, const unsigned int multiplicity, const More &...more)
      : FE_VEM<dim>(joined({}, {}, element, multiplicity, more...))
    {}

    /// Create a system from a list of @p elements and a list of their @p multiplicities.
    VEMSystem(const std::vector<const FE_VEM<dim> *> &elements,
              const std::vector<unsigned int>        &multiplicities)
      : FE_VEM<dim>(FE_VEM<dim>::system_of(elements, multiplicities))
    {}

  private:
    template <typename... More>
    static FE_VEM<dim>
    joined(std::vector<const FE_VEM<dim> *> elements,
           std::vector<unsigned int>        multiplicities,
           const FE_VEM<dim>               &element,
           const unsigned int               multiplicity,
           const More &...more)
    {
      elements.push_back(&element);
      multiplicities.push_back(multiplicity);
      if constexpr (sizeof...(More) == 0)
        return FE_VEM<dim>::system_of(elements, multiplicities);
      else
        return joined(std::move(elements), std::move(multiplicities), more...);
    }
  };
} // namespace dealvem

#endif
