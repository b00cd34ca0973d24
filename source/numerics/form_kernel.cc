#include "base/function_values.h"
#include "dofs/entity_dofs.h"
#include "numerics/cell_systems.h"
#include "numerics/form_kernel.h"

namespace dealvem::internal
{
  using namespace dealii;

  template <int dim>
  FormKernel<dim>::FormKernel(const PolygonalDoFHandler<dim> &dof_handler,
                              const StandardForm              form,
                              const Function<dim>            *coefficient,
                              const Function<dim>            *rhs)
    : form(form)
    , coefficient(coefficient)
    , rhs(rhs)
  {
    const unsigned int n_components = dof_handler.get_fe().n_components();
    if (coefficient != nullptr && coefficient->n_components != 1)
      require_components(*coefficient, "coefficient", n_components);
    if (rhs != nullptr)
      require_components(*rhs, "function", n_components);
  }

  template <int dim>
  void
  FormKernel<dim>::add_products(const Dense       &projector,
                                const unsigned int first,
                                const unsigned int n)
  {
    table.resize(values.size(), space.n_dofs);
    kernels().multiply(Product::assign,
                       values.size(),
                       space.n_dofs,
                       n,
                       1,
                       space.basis_at_rule().transposed(),
                       projector.rows(first),
                       table.rows());
    weighted.set_zero(values.size(), space.n_dofs);
    for (unsigned int q = 0; q < values.size(); ++q)
      add_multiple(weighted.row(q), values[q] * space.rule.weights[q], table.row(q), space.n_dofs);
    scalar.add_symmetric_product(1, table, weighted);
  }

  template <int dim>
  void
  FormKernel<dim>::compute_scalar_form()
  {
    const double mean =
      dot_product(values.data(), space.rule.weights.data(), values.size()) / space.measure;
    scalar.set_zero(space.n_dofs, space.n_dofs);
    if (form == StandardForm::mass)
      {
        if (coefficient == nullptr)
          scalar.add_symmetric_product(
            space.measure, space.value_projector(), space.value_projector());
        else
          add_products(space.value_projector(), 0, space.n_basis);
        return space.add_mass_stabilization(mean, scalar);
      }
    if (coefficient == nullptr)
      scalar.add_symmetric_product(
        space.measure, space.gradient_projector, space.gradient_projector);
    for (unsigned int d = 0; d < dim && coefficient != nullptr; ++d)
      add_products(space.gradient_projector, d * space.n_lower, space.n_lower);
    space.add_stabilization(mean, scalar);
  }

  template <int dim>
  void
  FormKernel<dim>::operator()(const DoFCell<dim> &cell,
                              FullMatrix<double> &matrix,
                              Vector<double>     &load)
  {
    load.reinit(get_field_ranges(DoFAccess::storage(*cell), cell->index(), ranges));
    if (form != StandardForm::none)
      matrix.reinit(load.size(), load.size());
    for (unsigned int k = 0; k < ranges.size(); ++k)
      add_field(DoFAccess::field(*cell, k), ranges[k], matrix, load);
  }

  template <int dim>
  void
  FormKernel<dim>::add_field(const PolygonalDoFCellAccessor<dim> &cell,
                             const FieldRange                     range,
                             FullMatrix<double>                  &matrix,
                             Vector<double>                      &load)
  {
    space.reinit(cell);
    space.use_data_rule(space.degree + 2);
    const DoFLayout &layout = DoFAccess::storage(cell).layout;
    for (unsigned int c = 0; c < layout.n_components(); ++c)
      {
        if (form != StandardForm::none)
          {
            if (c == 0 || (coefficient != nullptr && coefficient->n_components > 1))
              {
                values.assign(space.absolute_points.size(), 1.);
                if (coefficient != nullptr)
                  finite_values(on_material(*coefficient, cell.material_id()),
                                "coefficient",
                                space.absolute_points,
                                values,
                                coefficient->n_components > 1 ? layout.system_component(c) : 0);
                compute_scalar_form();
              }
            for (unsigned int i = 0; i < space.n_dofs; ++i)
              for (unsigned int j = 0; j < space.n_dofs; ++j)
                matrix(range[layout.dof(i, c)], range[layout.dof(j, c)]) = scalar.symmetric(i, j);
          }
        if (rhs == nullptr)
          continue;
        finite_values(on_material(*rhs, cell.material_id()),
                      "function",
                      space.absolute_points,
                      values,
                      layout.system_component(c));
        std::transform(values.begin(),
                       values.end(),
                       space.rule.weights.begin(),
                       values.begin(),
                       std::multiplies<>());
        moments.assign(space.n_dofs, 0.);
        space.add_load(values, moments.data());
        for (unsigned int i = 0; i < space.n_dofs; ++i)
          load[range[layout.dof(i, c)]] += moments[i];
      }
  }

  template <int dim>
  void
  compute_standard_form(const PolygonalDoFHandler<dim> &dof_handler,
                        const StandardForm              form,
                        const FunctionPointer<dim>      coefficient,
                        const FunctionPointer<dim>      rhs,
                        const CellSystemSink           &sink)
  {
    for_each_cell_system(dof_handler, FormKernel<dim>(dof_handler, form, coefficient, rhs), sink);
  }

  void
  require_square_size(const MPI_Comm      comm,
                      const std::uint64_t n_rows,
                      const std::uint64_t n_columns,
                      const std::uint64_t n_dofs)
  {
    require_on_all_ranks(comm,
                         n_rows == n_dofs && n_columns == n_dofs,
                         "The matrix has ",
                         n_rows,
                         " rows and ",
                         n_columns,
                         " columns, but there are ",
                         n_dofs,
                         " DoFs. Set it up after distribute_dofs().");
  }

  template class FormKernel<2>;
  template void
  compute_standard_form(const PolygonalDoFHandler<2> &,
                        StandardForm,
                        FunctionPointer<2>,
                        FunctionPointer<2>,
                        const CellSystemSink &);
  template class FormKernel<3>;
  template void
  compute_standard_form(const PolygonalDoFHandler<3> &,
                        StandardForm,
                        FunctionPointer<3>,
                        FunctionPointer<3>,
                        const CellSystemSink &);
} // namespace dealvem::internal
