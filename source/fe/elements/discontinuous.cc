// FE_PolygonalDGP, whose DoFs are the coefficients of a polynomial. Its projections change nothing.

#include <dealvem/fe/vem_system.h>

#include "fe/local_space.h"
#include "polynomials/monomials.h"

namespace dealvem::internal
{
  namespace
  {
    template <int dim>
    class DiscontinuousElement : public Element<dim>
    {
    public:
      DiscontinuousElement()
        : Element<dim>({"FE_PolygonalDGP", 2, 0, Continuity::none})
      {}

      unsigned int
      n_nodes(const unsigned int d, const unsigned int degree) const override
      {
        return d == dim ? n_polynomials(dim, static_cast<int>(degree)) : 0;
      }

      void
      compute_projectors(LocalSpace<dim> &space) const override
      {
        space.n_boundary_dofs = 0;
        space.n_dofs = space.n_moments = space.cell.n_nodes();
        space.get_polynomials(space.n_dofs, space.elliptic_projector, space.gradient_projector);
        space.dofs_of_basis.set_zero(space.n_dofs, space.n_basis);
        for (unsigned int a = 0; a < space.n_dofs; ++a)
          space.dofs_of_basis(a, a) = 1;
      }

      void
      get_face_dofs(const CellDescription<dim> & /*cell*/,
                    unsigned int /*face*/,
                    FaceDoFs<dim> &dofs) const override
      {
        dofs = {};
      }

      void
      add_stabilization(LocalSpace<dim> & /*space*/,
                        double /*factor*/,
                        Dense & /*matrix*/) const override
      {}

      void
      add_reaction_stabilization(LocalSpace<dim> & /*space*/,
                                 double /*factor*/,
                                 Dense & /*matrix*/) const override
      {}

      void
      add_stiffness(LocalSpace<dim> &space, const double factor, Dense &matrix) const override
      {
        matrix.add_symmetric_product(
          factor * space.measure, space.gradient_projector, space.gradient_projector);
      }

      bool
      is_translation_invariant(const VEMOptions<dim> & /*options*/) const override
      {
        return true;
      }
    };

    template <int dim>
    const DiscontinuousElement<dim> discontinuous_element;
  } // namespace
} // namespace dealvem::internal

namespace dealvem
{
  template <int dim>
  FE_PolygonalDGP<dim>::FE_PolygonalDGP(const unsigned int degree, const unsigned int n_components)
    : FE_VEM<dim>(internal::discontinuous_element<dim>, degree, n_components)
  {}

  template class FE_PolygonalDGP<2>;
  template class FE_PolygonalDGP<3>;
} // namespace dealvem
