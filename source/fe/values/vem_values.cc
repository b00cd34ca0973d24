#include <dealvem/fe/vem_values.h>

#include "base/errors.h"
#include "fe/values/values_workspace.h"
#include "grid/cells/cell_measures.h"
#include "grid/mesh_access.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// Give each component of a field a copy of each column of its @p scalar table, which may be
    /// spoiled.
    template <int dim>
    void
    spread_columns(const ValuesWorkspace<dim> &workspace,
                   const unsigned int          field,
                   Dense                      &scalar,
                   const unsigned int          n_dofs,
                   Dense                      &table)
    {
      const DoFLayout &layout = workspace.fields[field].layout;
      if (layout.n_system_components() == 1)
        return std::swap(table, scalar);
      table.resize(scalar.m(), n_dofs);
      const FieldRange range = workspace.ranges[field];
      for (unsigned int i = 0; i < scalar.n(); ++i)
        for (unsigned int c = 0; c < layout.n_components(); ++c)
          for (unsigned int q = 0, column = range[layout.dof(i, c)]; q < scalar.m(); ++q)
            table(q, column) = scalar(q, i);
    }

    /// Set up the polynomials of a field at some @p points. A discontinuous one takes those of the
    /// @p lead where they are the same.
    template <int dim>
    void
    set_up_polynomials(FieldValues<dim>       &field,
                       const FieldValues<dim> &lead,
                       const Points<dim>      &points,
                       const VEMValuesOptions &options)
    {
      const FE_VEM<dim> &fe     = *field.space.cell.fe;
      const bool         shares = fe.is_discontinuous() && !field.space.cell.is_curved() &&
                          &field != &lead && lead.basis != nullptr &&
                          fe.degree <= lead.space.degree;
      if (shares)
        {
          field.source = &lead.space;
          lead.space.get_polynomials(
            field.space.cell.n_nodes(), field.borrowed_values, field.borrowed_gradients);
          field.basis    = lead.basis;
          field.gradient = &field.borrowed_gradients;
          field.values.set_product(points.size(),
                                   field.borrowed_values.n(),
                                   field.basis->transposed(),
                                   field.borrowed_values);
          return;
        }
      if (field.basis == nullptr)
        {
          field.space.reinit();
          field.space.evaluate_basis(points, field.own_basis);
          field.basis = &field.own_basis;
        }
      field.gradient = options.gradient_projection == GradientProjection::l2 ?
                         &field.space.gradient_projector :
                         &field.space.elliptic_gradient();
    }

    /// At the points of the cell's rule.
    template <int dim>
    void
    compute_values(FieldValues<dim> &field, const ValueProjection projection)
    {
      LocalSpace<dim> &space = field.space;
      if (projection == ValueProjection::l2 && space.element().has_own_load_values(space))
        return space.element().get_load_values(space, field.values);
      const Dense &projector = projection == ValueProjection::elliptic ? space.elliptic_projector :
                                                                         space.value_projector();
      field.values.set_product(field.basis->n(),
                               projection == ValueProjection::auxiliary ? space.n_moments :
                                                                          projector.m(),
                               field.basis->transposed(),
                               projector);
    }

    /// The field of the highest @p degree, and of those the first that is continuous.
    template <int dim, typename Degree>
    FieldValues<dim> &
    lead_field(ValuesWorkspace<dim> &workspace, const Degree &degree)
    {
      for (FieldValues<dim> &field : workspace.fields)
        {
          field.basis  = nullptr;
          field.source = &field.space;
        }
      return *std::max_element(
        workspace.fields.begin(), workspace.fields.end(), [&](const auto &a, const auto &b) {
          return std::pair(degree(a), !a.layout.is_discontinuous()) <
                 std::pair(degree(b), !b.layout.is_discontinuous());
        });
    }
  } // namespace

  template <int dim>
  VEMValuesBase<dim>::VEMValuesBase(const VEMCollection<dim> &elements,
                                    const UpdateFlags         flags,
                                    const VEMValuesOptions   &options)
    : elements(elements)
    , flags(flags)
    , options(options)
    , n_components(elements[0].n_components())
    , workspace(std::make_unique<ValuesWorkspace<dim>>())
  {
    for (const DoFLayout &of_field : field_layouts(elements[0]))
      workspace->fields.emplace_back().layout = of_field;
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
    return present_fe != nullptr ? *present_fe : elements[0];
  }

  template <int dim>
  CellDescription<dim> &
  VEMValuesBase<dim>::description(const unsigned int field)
  {
    const FE_VEM<dim> &fe = get_fe();
    if (fe.n_fields() != workspace->fields.size() ||
        fe.get_field(field).n_components() != workspace->fields[field].layout.n_components() ||
        &element_of(fe.get_field(field)) != &element_of(elements[0].get_field(field)))
      fail("The cell's element is ",
           fe.get_name(),
           ", but the values were made for ",
           elements[0].get_name(),
           '.');
    return workspace->fields[field].space.cell;
  }

  template <int dim>
  void
  VEMValuesBase<dim>::read_mesh_cell(const PolygonalCellAccessor<dim> &cell)
  {
    present_fe = &elements[0];
    for (unsigned int field = 0; field < present_fe->n_fields(); ++field)
      description(field).read(cell, present_fe->get_field(field));
    global_indices.clear();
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
  VEMValuesBase<dim>::publish_tables()
  {
    ValuesWorkspace<dim> &work = *workspace;
    work.ranges.clear();
    for (const FieldValues<dim> &field : work.fields)
      {
        const CellDescription<dim> &cell    = field.space.cell;
        const DoFLayout            &own     = field.layout;
        const unsigned int          n_inner = own.n_inner_nodes(cell.fe->degree),
                           n_outer          = cell.n_nodes() - n_inner;
        work.ranges.push_back({own.n_dofs_of_nodes(n_outer), own.n_dofs_of_nodes(n_inner)});
      }
    dofs_per_cell       = place_fields(work.ranges);
    n_quadrature_points = points.size();
    stride              = padded(dofs_per_cell);
    places.resize(dofs_per_cell);

    for (unsigned int k = 0; k < work.fields.size(); ++k)
      {
        FieldValues<dim> &field = work.fields[k];
        for (unsigned int node = 0; node < field.layout.node_of(work.ranges[k].size()); ++node)
          for (unsigned int c = 0; c < field.layout.n_components(); ++c)
            places[work.ranges[k][field.layout.dof(node, c)]] = {field.layout.system_component(c),
                                                                 node};
        const auto fill = [&](const Dense &coefficients, auto &tables) {
          for (unsigned int d = 0, n = field.source->n_lower; d < tables.size(); ++d)
            {
              work.scalar.resize(points.size(), coefficients.n());
              kernels().multiply(Product::assign,
                                 points.size(),
                                 coefficients.n(),
                                 n,
                                 1,
                                 field.basis->transposed(),
                                 coefficients.rows(d * n),
                                 work.scalar.rows());
              spread_columns(work, k, work.scalar, dofs_per_cell, tables[d]);
            }
        };
        if (flags & update_values)
          spread_columns(work, k, field.values, dofs_per_cell, work.values);
        if (flags & update_gradients)
          fill(*field.gradient, work.gradients);
        if (flags & update_hessians)
          {
            field.source->differentiate(*field.gradient, work.hessian_projector);
            fill(work.hessian_projector, work.hessians);
          }
      }
    const auto start_of = [](const Dense &table) { return table.row(0); };
    value_table         = start_of(work.values);
    std::transform(work.gradients.begin(), work.gradients.end(), gradient_tables.begin(), start_of);
    std::transform(work.hessians.begin(), work.hessians.end(), hessian_tables.begin(), start_of);
  }

  template <int dim>
  VEMValuesViews::Scalar<dim>
  VEMValuesBase<dim>::scalar_view() const
  {
    require(
      n_components == 1,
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
  VEMValues<dim>::compute(const Tensor<2, dim> *coefficient)
  {
    FieldValues<dim> &lead =
      lead_field(*this->workspace, [](const auto &field) { return field.space.cell.fe->degree; });
    LocalSpace<dim> &space = lead.space;
    space.reinit();
    if (coefficient != nullptr)
      space.set_coefficient(checked_directions(*coefficient));
    const unsigned int extra = this->options.extra_quadrature_degree;
    // On a thin cell the points for the products are too few for the load.
    const unsigned int n_for_load =
      space.anisotropy.n_extra_points() > 0 ? n_data_points<dim>(space.degree) : 0;
    space.use_data_rule(std::max(space.degree + 1 + (extra + 1) / 2, n_for_load));
    // At a low degree a few more points cost little, and integrate data as well as the full rule.
    if constexpr (dim == 3)
      if (this->options.compress_quadrature)
        space.compress_rule(std::max(2 * space.degree, space.degree + 4) + extra +
                            2 * space.anisotropy.n_extra_points());
    this->points  = space.absolute_points;
    this->weights = space.rule.weights;
    const bool needs_basis =
      (this->flags & (update_values | update_gradients | update_hessians)) != 0;
    lead.basis = needs_basis ? &space.basis_at_rule() : nullptr;
    for (FieldValues<dim> &field : this->workspace->fields)
      {
        if (needs_basis || &field != &lead)
          set_up_polynomials(field, lead, this->points, this->options);
        if (field.is_borrowing())
          continue;
        if (&field != &lead)
          {
            field.space.set_coefficient(space.anisotropy.coefficient);
            field.space.use_data_rule_of(space);
          }
        if (this->flags & update_values)
          compute_values(field, this->options.value_projection);
      }
    this->publish_tables();
  }

  template <int dim>
  Vector<double>
  VEMValues<dim>::multiply(const FullMatrix<double> &form, const Vector<double> &dofs)
  {
    Vector<double> product(dofs.size());
    form.vmult(product, dofs);
    return product;
  }

  template <int dim>
  void
  VEMValues<dim>::add_linearization(const FullMatrix<double> &form,
                                    const double              coefficient,
                                    const Vector<double>     *derivatives,
                                    const Vector<double>     &dofs,
                                    FullMatrix<double>       &matrix,
                                    Vector<double>           &rhs) const
  {
    const unsigned int n = this->dofs_per_cell;
    require(matrix.m() == n && matrix.n() == n && rhs.size() == n &&
              (derivatives == nullptr || derivatives->size() == n),
            "The cell has ",
            n,
            " DoFs. Give its matrix and its vectors that size before add_stabilization().");
    const Vector<double> product = multiply(form, dofs);
    matrix.add(coefficient, form);
    rhs.add(-coefficient, product);
    for (unsigned int i = 0; i < n && derivatives != nullptr; ++i)
      add_multiple(&matrix(i, 0), product[i], derivatives->begin(), n);
  }

  template <int dim>
  void
  VEMFaceValues<dim>::compute(const unsigned int face, const unsigned int degree)
  {
    const unsigned int n_faces = this->get_cell()->n_faces();
    require(face < n_faces, "The face is not one of the cell's ", n_faces, " faces.");
    face_number = face;

    // Both cells of the face choose the same field's curve.
    FieldValues<dim> &lead = lead_field(*this->workspace, [face](const auto &field) {
      return field.layout.is_discontinuous() ? 0 : field.space.cell.face_degrees[face];
    });
    unsigned int      n =
      std::max(degree, 1U) + 1 + (this->options.extra_quadrature_degree + dim - 2) / 2;
    // Fluxes through the top and the bottom of a plate must cancel. Its aspect ratio is about five
    // times its elongation.
    if (const auto cell = this->get_cell(); dim == 3 && cell->at_boundary(face))
      if (const double elongation = cell_elongation(MeshAccess::storage(*cell), cell->index());
          elongation > CellBasis<3>::max_round_elongation)
        n += n_extra_points_for(25 * elongation * elongation);
    FaceRule<dim> &rule = this->workspace->face_rule;
    rule.reinit_gauss(lead.space.cell, face, n);
    this->points  = rule.points;
    this->weights = rule.weights;
    normals       = rule.normals;

    for (FieldValues<dim> &field : this->workspace->fields)
      {
        if (field.layout.continuity() != Continuity::full ||
            (this->flags & (update_gradients | update_hessians)) != 0)
          set_up_polynomials(field, lead, this->points, this->options);
        if (field.is_borrowing() || (this->flags & update_values) == 0)
          continue;
        FaceTraces &traces = this->workspace->traces;
        field.space.element().get_traces(field.space, rule, traces);
        field.values.set_zero(rule.points.size(), field.space.cell.n_nodes());
        for (unsigned int q = 0; q < rule.points.size(); ++q)
          for (unsigned int k = 0; k < traces.nodes.size(); ++k)
            field.values(q, traces.nodes[k]) = traces.values(q, k);
      }
    if constexpr (dim == 3)
      if (lead.layout.continuity() == Continuity::full)
        move_to_isoparametric_face(lead.space.cell, rule, this->points);
    this->publish_tables();
  }

  template class VEMValuesBase<2>;
  template class VEMValues<2>;
  template class VEMFaceValues<2>;
  template class VEMValuesBase<3>;
  template class VEMValues<3>;
  template class VEMFaceValues<3>;
} // namespace dealvem
