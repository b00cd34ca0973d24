#ifndef dealvem_equations_assembly_rule_h
#define dealvem_equations_assembly_rule_h

#include "equations/diffusion_kernel.h"

namespace dealvem::internal
{
  /// The rule with which a DiffusionKernel integrates the data of a cell, for sums that must agree
  /// with the assembled ones. A round cell needs no LocalSpace for that.
  template <int dim>
  class AssemblyRule
  {
  public:
    /// The @p geometry is set up for the @p cell.
    void
    reinit(const DiffusionEquation<dim> &equation,
           const DoFCell<dim>           &cell,
           CellGeometry<dim>            &geometry)
    {
      const CellCoefficients<dim> on_cell(equation, cell->material_id());
      n_points = n_data_points<dim>(cell->degree());
      n_extra  = 0;
      patches  = geometry.get_patches();
      if (geometry.elongation() <= max_surely_round_elongation &&
          on_cell.diffusion_tensor == nullptr)
        return;
      space.reinit(*cell);
      space.use_data_rule(n_points);
      if (on_cell.diffusion_tensor != nullptr)
        {
          diffusion.evaluate(on_cell, space.absolute_points);
          space.set_coefficient(diffusion.mean_tensor);
          space.use_data_rule(n_points);
        }
      n_points = space.n_points_along_data_rule();
      n_extra  = space.anisotropy.n_extra_points();
      if (space.columns.size() > 0)
        patches = space.columns.patches;
    }

    unsigned int
    n_points_on_face(const unsigned int face_degree) const
    {
      return n_data_points<dim>(face_degree) + n_extra;
    }

    std::vector<PatchOf<dim>> patches;
    /// In each direction of a patch.
    unsigned int n_points = 0;

  private:
    unsigned int         n_extra = 0;
    LocalSpace<dim>      space;
    DiffusionValues<dim> diffusion;
  };
} // namespace dealvem::internal

#endif
