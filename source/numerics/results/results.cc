#include "base/instantiation.h"
#include "grid/mesh_access.h"
#include "numerics/point_location.h"
#include "numerics/results/cell_residual.h"
#include "numerics/results/cell_states.h"
#include "parallel/collective.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  template <int dim>
  double
  SolutionState<dim>::von_mises() const
  {
    return std::sqrt(1.5) * deviator(stress).norm();
  }

  template <int dim>
  VEMResults<dim>::VEMResults(const PolygonalDoFHandler<dim>       &dof_handler,
                              const VEMForm<dim>                   &form,
                              const ConstVectorView                &solution,
                              const std::optional<ConstVectorView> &rate)
  {
    const auto own = std::make_shared<SolvedForm<dim>>(dof_handler, form, solution);
    require_scalar_or_vector(dof_handler.get_fe(), own->form, "VEMResults");
    if (rate)
      {
        own->rate = ghosted_copy(dof_handler, *rate);
        own->rate->update_ghost_values();
      }
    solved = own;
  }

  template <int dim>
  std::vector<std::optional<SolutionState<dim>>>
  VEMResults<dim>::evaluate(const std::vector<Point<dim>> &points) const
  {
    const PolygonalDoFHandler<dim>  &dof_handler = solved->dofs();
    const std::vector<PointLocation> locations =
      locate_points(dof_handler, points, boundary_point_slack);
    std::vector<unsigned int>       indices;
    std::vector<SolutionState<dim>> found;
    collectively(dof_handler.get_communicator(), [&] {
      CellStates<dim> states(*solved);
      for (const auto &[cell, own] : points_by_cell(locations))
        {
          states.reinit(dof_handler.cell(cell));
          for (const unsigned int i : own)
            {
              indices.push_back(i);
              found.push_back(states.at_point(points[i]));
            }
        }
    });
    indices = join_all_ranks(dof_handler.get_communicator(), indices);
    found   = join_all_ranks(dof_handler.get_communicator(), found);
    std::vector<std::optional<SolutionState<dim>>> means(points.size());
    for (std::size_t k = 0; k < found.size(); ++k)
      {
        std::optional<SolutionState<dim>> &mean = means[indices[k]];
        add_state(mean ? *mean : mean.emplace(), 1. / locations[indices[k]].n_cells, found[k]);
      }
    return means;
  }

  template <int dim>
  Vector<double>
  VEMResults<dim>::estimate_errors() const
  {
    return estimate_residuals(
      solved->dofs(), solved->form, solved->solution, solved->rate ? &*solved->rate : nullptr);
  }

  template <int dim>
  void
  VEMResults<dim>::add_solution_to(VEMDataOut<dim> &data_out, const std::string &name) const
  {
    data_out.add_output_field({&solved->dofs(),
                               solved->dof_revision,
                               {solved, &solved->solution},
                               nullptr,
                               {{name, 0, solved->form.is_scalar ? 1U : dim}}});
  }

  template <int dim>
  void
  VEMResults<dim>::add_derived_fields_to(VEMDataOut<dim> &data_out, const std::string &suffix) const
  {
    OutputField<dim> field = {&solved->dofs(),
                              solved->dof_revision,
                              {solved, &solved->solution},
                              nullptr,
                              {{"flux" + suffix, 0, dim}}};
    if (!solved->form.is_scalar)
      field.arrays = {
        {"strain" + suffix, 0, 9}, {"stress" + suffix, 9, 9}, {"von_mises" + suffix, 18, 1}};
    if (solved->has_pressure())
      field.arrays.push_back({"pressure" + suffix, 19, 1});
    field.derive = [is_scalar = solved->form.is_scalar, states = CellStates<dim>(*solved)](
                     const DoFCell<dim>          &cell,
                     const Points<dim>           &points,
                     std::vector<Vector<double>> &values) mutable {
      states.reinit(cell);
      auto own = values.begin();
      for (const SolutionState<dim> &state : states.at_points(points))
        {
          Vector<double> &entries = *own++;
          entries.reinit(is_scalar ? dim : 20);
          for (unsigned int d = 0; d < dim && is_scalar; ++d)
            entries[d] = state.flux[d];
          if (is_scalar)
            continue;
          for (unsigned int k = 0; k < 9; ++k)
            {
              entries[k]     = state.strain[k / 3][k % 3];
              entries[9 + k] = state.stress[k / 3][k % 3];
            }
          entries[18] = state.von_mises();
          entries[19] = state.pressure;
        }
    };

    // Within one material the jumps are only errors, and a shared point may show either side.
    const CellComplex<dim> &mesh = MeshAccess::storage(solved->dofs().get_triangulation());
    const std::set<types::material_id> materials(mesh.material_ids.begin(),
                                                 mesh.material_ids.end());
    field.has_jumps = unite_all_ranks(mesh.communicator, materials).size() > 1 ||
                      !mesh.array_names.of_cells.empty();
    data_out.add_output_field(std::move(field));
  }

  template struct SolutionState<2>;
  template struct SolutionState<3>;
  template VEMResults<2>::VEMResults(const PolygonalDoFHandler<2> &,
                                     const VEMForm<2> &,
                                     const ConstVectorView &,
                                     const std::optional<ConstVectorView> &);
  template VEMResults<3>::VEMResults(const PolygonalDoFHandler<3> &,
                                     const VEMForm<3> &,
                                     const ConstVectorView &,
                                     const std::optional<ConstVectorView> &);
  DEALVEM_INSTANTIATE_MEMBER(VEMResults, evaluate);
  DEALVEM_INSTANTIATE_MEMBER(VEMResults, estimate_errors);
  DEALVEM_INSTANTIATE_MEMBER(VEMResults, add_solution_to);
  DEALVEM_INSTANTIATE_MEMBER(VEMResults, add_derived_fields_to);
} // namespace dealvem
