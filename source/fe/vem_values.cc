#include <dealvem/fe/vem_values.h>

#include "base/errors.h"
#include "fe/component_masks.h"
#include "fe/local_space.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  template <int dim>
  struct internal::ValuesWorkspace
  {
    LocalSpace<dim> space;
    /// A row per point, and a column per DoF.
    Dense                                 values, lower_triangle, widened;
    std::array<Dense, dim>                gradients;
    std::array<Dense, dim *(dim + 1) / 2> hessians;
    Dense                                 hessian_projector;
    Vector<double>                        product;
    FullMatrix<double>                    stabilization, mass_stabilization;
    FaceRule<dim>                         face_rule;
    /// The cell's polynomials at the points of a face, and those at the present points.
    Dense        basis_on_face;
    const Dense *basis = nullptr;
  };

  namespace
  {
    /// Give each component a copy of each column.
    void
    repeat_columns(Dense &table, const DoFLayout &layout, Dense &work)
    {
      if (layout.n_components() == 1)
        return;
      work.resize(table.m(), layout.n_dofs_of_nodes(table.n()));
      for (unsigned int q = 0; q < table.m(); ++q)
        for (unsigned int i = 0; i < table.n(); ++i)
          for (unsigned int c = 0; c < layout.n_components(); ++c)
            work(q, layout.dof(i, c)) = table(q, i);
      std::swap(table, work);
    }

    template <int dim>
    const FullMatrix<double> &
    scalar_form_on_components(ValuesWorkspace<dim> &workspace,
                              void (LocalSpace<dim>::*add_form)(double, Dense &),
                              const double         coefficient,
                              const ComponentMask &mask,
                              FullMatrix<double>  &matrix)
    {
      LocalSpace<dim> &space = workspace.space;
      require(space.n_dofs > 0, "Call reinit() on a cell before asking for its stabilisation.");
      const DoFLayout &layout = layout_of(*space.cell.fe);
      require_mask(mask, layout);
      workspace.lower_triangle.set_zero(space.n_dofs, space.n_dofs);
      (space.*add_form)(coefficient, workspace.lower_triangle);
      matrix.reinit(layout.n_dofs_of_nodes(space.n_dofs), layout.n_dofs_of_nodes(space.n_dofs));
      for (unsigned int c = 0; c < layout.n_components(); ++c)
        if (mask[c])
          for (unsigned int i = 0; i < space.n_dofs; ++i)
            for (unsigned int j = 0; j <= i; ++j)
              matrix(layout.dof(i, c), layout.dof(j, c)) =
                matrix(layout.dof(j, c), layout.dof(i, c)) = workspace.lower_triangle(i, j);
      return matrix;
    }
  } // namespace

  template <int dim>
  VEMValuesBase<dim>::VEMValuesBase(const VEMCollection<dim> &elements,
                                    const UpdateFlags         flags,
                                    const VEMValuesOptions   &options)
    : elements(elements)
    , flags(flags)
    , options(options)
    , layout(layout_of(elements[0]))
    , workspace(std::make_unique<ValuesWorkspace<dim>>())
  {
    const unsigned int supported = update_values | update_gradients | update_hessians |
                                   update_quadrature_points | update_JxW_values |
                                   update_normal_vectors;
    require((static_cast<unsigned int>(flags) & ~supported) == 0,
            "Virtual elements offer values, gradients, Hessians, quadrature points, JxW values and "
            "normal "
            "vectors, and no other update flag.");
  }

  template <int dim>
  VEMValuesBase<dim>::VEMValuesBase(const VEMValuesBase &other)
    : VEMValuesBase(other.elements, other.flags, other.options)
  {}

  template <int dim>
  VEMValuesBase<dim>::~VEMValuesBase() = default;

  template <int dim>
  const FE_VEM<dim> &
  VEMValuesBase<dim>::get_fe() const
  {
    return workspace->space.cell.fe != nullptr ? *workspace->space.cell.fe : elements[0];
  }

  template <int dim>
  CellDescription<dim> &
  VEMValuesBase<dim>::description()
  {
    return workspace->space.cell;
  }

  template <int dim>
  void
  VEMValuesBase<dim>::read_mesh_cell(const PolygonalCellAccessor<dim> &cell)
  {
    description().read(cell, elements[0]);
    global_indices.clear();
  }

  template <int dim>
  void
  VEMValuesBase<dim>::compute_derivatives()
  {
    LocalSpace<dim>   &space     = workspace->space;
    const Dense       &projector = options.gradient_projection == GradientProjection::l2 ?
                                     space.gradient_projector :
                                     space.elliptic_gradient();
    const unsigned int n         = space.n_lower;
    const auto         fill      = [&](const Dense &coefficients, auto &tables, auto &pointers) {
      for (unsigned int k = 0; k < tables.size(); ++k)
        {
          tables[k].resize(points.size(), space.n_dofs);
          kernels().multiply(Product::assign,
                             points.size(),
                             space.n_dofs,
                             n,
                             1,
                             workspace->basis->transposed(),
                             coefficients.rows(k * n),
                             tables[k].rows());
          repeat_columns(tables[k], layout, workspace->widened);
          pointers[k] = tables[k].row(0);
        }
    };
    if (flags & update_gradients)
      fill(projector, workspace->gradients, gradient_tables);
    if (flags & update_hessians)
      {
        space.differentiate(projector, workspace->hessian_projector);
        fill(workspace->hessian_projector, workspace->hessians, hessian_tables);
      }
  }

  template <int dim>
  PolygonalIterator<PolygonalCellAccessor<dim>>
  VEMValuesBase<dim>::get_cell() const
  {
    require(present_cell.state() == IteratorState::valid,
            "Call reinit() on a cell before asking for it.");
    return present_cell;
  }

  template <int dim>
  void
  VEMValuesBase<dim>::publish_tables(const unsigned int n_scalar_dofs)
  {
    require(get_fe().n_components() == layout.n_components(),
            "The cell's element is ",
            get_fe().get_name(),
            ", but the values were made for ",
            elements[0].get_name(),
            '.');
    if (flags & update_values)
      repeat_columns(workspace->values, layout, workspace->widened);
    if (flags & (update_gradients | update_hessians))
      compute_derivatives();
    value_table         = workspace->values.row(0);
    dofs_per_cell       = layout.n_dofs_of_nodes(n_scalar_dofs);
    n_quadrature_points = points.size();
    stride              = padded(dofs_per_cell);
  }

  template <int dim>
  VEMValuesViews::Scalar<dim>
  VEMValuesBase<dim>::scalar_view() const
  {
    require(
      layout.n_components() == 1,
      "The element has several components. Select some with an extractor: values[extractor].");
    return {*this, 0};
  }

  template <int dim>
  void
  VEMValuesBase<dim>::require_dof_indices() const
  {
    require(!global_indices.empty(),
            "To evaluate a function, call reinit() with a cell of its DoF handler.");
  }

  template <int dim>
  void
  VEMValuesBase<dim>::missing_flag(const UpdateFlags flag)
  {
    fail("Add ",
         flag == update_values    ? "update_values" :
         flag == update_gradients ? "update_gradients" :
                                    "update_hessians",
         " to the flags of the VEMValues or VEMFaceValues.");
  }

  template <int dim>
  void
  VEMValues<dim>::compute()
  {
    LocalSpace<dim> &space = this->workspace->space;
    space.reinit();
    const unsigned int extra = this->options.extra_quadrature_degree;
    space.use_rule(space.degree + 1 + (extra + 1) / 2);
    // At a low degree a few more points cost little, and integrate data as well as the full rule.
    if constexpr (dim == 3)
      if (this->options.compress_quadrature)
        space.compress_rule(std::max(2 * space.degree, space.degree + 4) + extra);
    this->points  = space.absolute_points;
    this->weights = space.rule.weights;
    if (this->flags & (update_gradients | update_hessians))
      this->workspace->basis = &space.basis_at_rule();
    if (this->flags & update_values)
      {
        const ValueProjection projection = this->options.value_projection;
        const Dense          &projector  = projection == ValueProjection::elliptic ?
                                             space.elliptic_projector :
                                             space.value_projector();
        this->workspace->values.set_product(
          this->points.size(),
          projection == ValueProjection::auxiliary ? space.n_moments : projector.m(),
          space.basis_at_rule().transposed(),
          projector);
      }
    this->publish_tables(space.n_dofs);
  }

  template <int dim>
  const FullMatrix<double> &
  VEMValues<dim>::stabilization(const double coefficient, const ComponentMask &mask)
  {
    return scalar_form_on_components(*this->workspace,
                                     &LocalSpace<dim>::add_stabilization,
                                     coefficient,
                                     mask,
                                     this->workspace->stabilization);
  }

  template <int dim>
  const FullMatrix<double> &
  VEMValues<dim>::mass_stabilization(const double coefficient, const ComponentMask &mask)
  {
    return scalar_form_on_components(*this->workspace,
                                     &LocalSpace<dim>::add_mass_stabilization,
                                     coefficient,
                                     mask,
                                     this->workspace->mass_stabilization);
  }

  template <int dim>
  const Vector<double> &
  VEMValues<dim>::multiply(const FullMatrix<double> &form, const Vector<double> &dofs)
  {
    this->workspace->product.reinit(dofs.size(), true);
    form.vmult(this->workspace->product, dofs);
    return this->workspace->product;
  }

  template <int dim>
  void
  VEMValues<dim>::add_linearization(const double          coefficient,
                                    const Vector<double> *derivatives,
                                    const Vector<double> &dofs,
                                    FullMatrix<double>   &matrix,
                                    Vector<double>       &rhs,
                                    const ComponentMask  &mask)
  {
    const unsigned int n = this->dofs_per_cell;
    require(matrix.m() == n && matrix.n() == n && rhs.size() == n &&
              (derivatives == nullptr || derivatives->size() == n),
            "The cell has ",
            n,
            " DoFs. Give its matrix and its vectors that size before add_stabilization().");
    const FullMatrix<double> &form    = stabilization(1, mask);
    const Vector<double>     &product = multiply(form, dofs);
    matrix.add(coefficient, form);
    rhs.add(-coefficient, product);
    for (unsigned int i = 0; i < n && derivatives != nullptr; ++i)
      add_multiple(&matrix(i, 0), product[i], derivatives->begin(), n);
  }

  template <int dim>
  void
  VEMFaceValues<dim>::compute(const unsigned int face)
  {
    face_number                      = face;
    ValuesWorkspace<dim>       &work = *this->workspace;
    const CellDescription<dim> &cell = work.space.cell;
    require(face < cell.n_faces(), "The face is not one of the cell's ", cell.n_faces(), " faces.");
    FaceRule<dim> &rule = work.face_rule;
    rule.reinit_gauss(cell,
                      face,
                      cell.face_degrees[face] + 1 +
                        (this->options.extra_quadrature_degree + dim - 2) / 2);
    this->points  = rule.points;
    this->weights = rule.weights;
    normals       = rule.normals;

    const unsigned int n_dofs = cell.n_nodes();
    const Dense       &traces = rule.traces();
    work.values.set_zero(traces.m(), n_dofs);
    for (unsigned int q = 0; q < traces.m(); ++q)
      for (unsigned int k = 0; k < traces.n(); ++k)
        work.values(q, rule.nodes[k]) = traces(q, k);
    if (this->flags & (update_gradients | update_hessians))
      {
        work.space.reinit();
        work.space.evaluate_basis(this->points, work.basis_on_face);
        work.basis = &work.basis_on_face;
      }
    this->publish_tables(n_dofs);
  }

  template class VEMValuesBase<2>;
  template class VEMValues<2>;
  template class VEMFaceValues<2>;
  template class VEMValuesBase<3>;
  template class VEMValues<3>;
  template class VEMFaceValues<3>;
} // namespace dealvem
