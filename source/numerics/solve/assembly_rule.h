#ifndef dealvem_numerics_solve_assembly_rule_h
#define dealvem_numerics_solve_assembly_rule_h

#include "numerics/forms/diffusion_values.h"

namespace dealvem::internal
{
  /// The rule with which a ScalarIntegrator integrates the data of a cell, for sums that must agree
  /// with the assembled ones. A round cell needs no LocalSpace for that.
  template <int dim>
  class AssemblyRule
  {
  public:
    AssemblyRule(const CheckedForm<dim> &form, const ScalarTerms<dim> &terms)
      : form(form)
      , terms(terms)
    {}

    /// The @p geometry is set up for the @p cell.
    void
    reinit(const DoFCell<dim> &cell, CellGeometry<dim> &geometry)
    {
      n_points        = form.n_points(basis_degree(*geometry.cell.fe));
      n_extra         = 0;
      patches         = geometry.get_patches();
      measure         = geometry.measure;
      has_own_weights = dim == 3 && geometry.cell.is_curved();
      if (!has_own_weights && geometry.elongation() <= max_surely_round_elongation &&
          !terms.diffusion.has_tensor())
        return;
      space.reinit(*cell, terms.field);
      space.use_data_rule(n_points);
      if (terms.diffusion.has_tensor())
        {
          diffusion.evaluate(terms.diffusion, cell, space.absolute_points);
          space.set_coefficient(diffusion.mean_tensor);
          space.use_data_rule(n_points);
        }
      n_points = space.n_points_along_data_rule();
      n_extra  = space.anisotropy.n_extra_points();
      measure  = space.measure;
      if (space.columns.size() > 0)
        patches = space.columns.patches;
    }

    /// Give the same @p geometry the rule of the whole cell.
    void
    place_points(CellGeometry<dim> &geometry) const
    {
      if (!has_own_weights)
        return geometry.place_gauss_points(patches, n_points);
      geometry.rule            = space.rule;
      geometry.absolute_points = space.absolute_points;
    }

    unsigned int
    n_points_on_face(const unsigned int face_degree) const
    {
      return form.n_points(face_degree) + n_extra;
    }

    std::vector<PatchOf<dim>> patches;
    /// In each direction of a patch.
    unsigned int n_points = 0;
    /// As the element takes the cell.
    double measure = 0;
    /// Whether the weights are not those of the #patches, as on a curved polyhedron.
    bool has_own_weights = false;

  private:
    const CheckedForm<dim> &form;
    const ScalarTerms<dim> &terms;
    unsigned int            n_extra = 0;
    LocalSpace<dim>         space;
    DiffusionValues<dim>    diffusion;
  };
} // namespace dealvem::internal

#endif
