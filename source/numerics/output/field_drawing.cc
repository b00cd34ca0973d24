#include "numerics/output/cell_drawing.h"
#include "numerics/output/field_drawing.h"

namespace dealvem::internal
{
  using namespace dealii;

  template <int dim>
  void
  FieldDrawer<dim>::move_to(const DoFCell<dim> &cell, const unsigned int field)
  {
    if (const FieldDoFs *next = &DoFAccess::storage(*cell).fields[field];
        std::exchange(present, next) == next)
      return;
    function.space.reinit(*cell, field);
    function.space.evaluate_basis(points, basis);
  }

  template <int dim>
  void
  FieldDrawer<dim>::evaluate(const DoFLayout &layout, const UpdateFlags flags)
  {
    LocalSpace<dim>   &space = function.space;
    const unsigned int n = points.size(), n_lower = space.n_lower;
    if (flags & update_hessians)
      space.differentiate(space.gradient_projector, hessian_projector);
    for (unsigned int own = 0; own < layout.n_components(); ++own)
      {
        const unsigned int c = layout.system_component(own);
        sum(function.project(space.value_projector(), own).data(), basis.m());
        for (unsigned int q = 0; q < n; ++q)
          components[q][c] = values[q];
        for (unsigned int d = 0, first = 0; d < dim && flags != update_default; ++d)
          {
            sum(function.project(space.gradient_projector, own).data() + d * n_lower, n_lower);
            for (unsigned int q = 0; q < n; ++q)
              input.solution_gradients[q][c][d] = values[q];
            for (unsigned int e = 0; e <= d && (flags & update_hessians) != 0;
                 ++e, first += n_lower)
              {
                sum(function.project(hessian_projector, own).data() + first, n_lower);
                for (unsigned int q = 0; q < n; ++q)
                  input.solution_hessians[q][c][d][e] = input.solution_hessians[q][c][e][d] =
                    values[q];
              }
          }
      }
  }

  template <int dim>
  void
  FieldDrawer<dim>::evaluate_trace(const DoFLayout &layout, const SharedRun &run)
  {
    const auto evaluate_at = [&](const unsigned int first, const unsigned int n) {
      function.space.element().get_traces(function.space, face_rule, traces);
      for (unsigned int own = 0; own < layout.n_components(); ++own)
        for (unsigned int q = 0; q < n; ++q)
          {
            double &value = components[first + q][layout.system_component(own)] = 0;
            for (unsigned int k = 0; k < traces.nodes.size(); ++k)
              value += traces.values(q, k) * function.dofs[layout.dof(traces.nodes[k], own)];
          }
    };
    if constexpr (dim == 3)
      {
        face_rule.move_to(function.space.cell, run.face);
        for (unsigned int i = 0; i < run.size && run.d < 2; ++i)
          {
            const double t    = run.d == 0 ? 0 : (i + 1.) / (run.size + 1);
            face_rule.on_edge = {run.corner, run.is_reversed ? 1 - t : t};
            evaluate_at(run.first + i, 1);
          }
        if (run.d < 2)
          return;
        face_rule.set_points(&points[run.first], run.size);
        evaluate_at(run.first, run.size);
      }
  }

  template <int dim>
  void
  FieldDrawer<dim>::postprocess(const DataPostprocessor<dim> &postprocessor,
                                const unsigned int            n_outputs)
  {
    const unsigned int n = points.size(), n_components = components[0].size();
    components.resize(n);
    input.evaluation_points = points;
    input.solution_values   = components;
    components.assign(n, Vector<double>(n_outputs));
    if (n_components > 1)
      return postprocessor.evaluate_vector_field(input, components);
    const auto take_first = [n](auto &to, const auto &from) {
      to.resize(n);
      std::transform(from.begin(), from.end(), to.begin(), [](const auto &all) { return all[0]; });
    };
    scalar_input.evaluation_points = points;
    take_first(scalar_input.solution_values, input.solution_values);
    take_first(scalar_input.solution_gradients, input.solution_gradients);
    take_first(scalar_input.solution_hessians, input.solution_hessians);
    postprocessor.evaluate_scalar_field(scalar_input, components);
  }

  template <int dim>
  void
  FieldDrawer<dim>::draw(const DoFCell<dim> &cell, DrawnCell &drawn)
  {
    unsigned int lead = 0;
    while (cell->get_fe().get_field(lead).degree < cell->degree())
      ++lead;
    function.space.reinit(*cell, lead);
    draw_cell(function.space, plan, cell->index(), drawn, points);
    function.space.evaluate_basis(points, basis);
    present = &DoFAccess::storage(*cell).fields[lead];

    auto target = drawn.file.point_data.begin();
    for (const OutputField<dim> &field : fields)
      {
        const unsigned int n_components = field.dof_handler->get_fe().n_components();
        if (components.size() < points.size())
          components.resize(points.size());
        for (unsigned int q = 0; q < points.size(); ++q)
          components[q].reinit(n_components, true);
        if (field.postprocessor)
          {
            input.solution_gradients.assign(points.size(),
                                            std::vector<Tensor<1, dim>>(n_components));
            input.solution_hessians.assign(points.size(),
                                           std::vector<Tensor<2, dim>>(n_components));
          }
        const DoFCell<dim> own = field.dof_handler->cell(cell->index());
        for (unsigned int k = 0; k < field.n_fields(); ++k)
          {
            move_to(own, k);
            function.read_dofs(own, *field.vector, k);
            evaluate(present->layout,
                     field.postprocessor ?
                       (*field.postprocessor)->get_needed_update_flags() | update_values :
                       update_default);
            for (const SharedRun &run : drawn.runs)
              if (plan.first_cells[run.d][run.entity] == cell->index())
                evaluate_trace(present->layout, run);
          }
        if (field.derive)
          field.derive(own, points, components);
        if (field.postprocessor)
          postprocess(**field.postprocessor,
                      field.arrays.back().first_component + field.arrays.back().n_components);

        // VTK's vectors and tensors have three rows, also in the plane.
        for (const auto &array : field.arrays)
          {
            const std::size_t start = target->values.size();
            target->values.resize(start + points.size() * target->n_components);
            for (std::size_t q = 0; q < points.size(); ++q)
              for (unsigned int k = 0; k < array.n_components; ++k)
                target->values[start + q * target->n_components +
                               (array.n_components == 9 ? k : k / dim * 3 + k % dim)] =
                  components[q][array.first_component + k];
            ++target;
          }
      }
  }

  template class FieldDrawer<2>;
  template class FieldDrawer<3>;
} // namespace dealvem::internal
