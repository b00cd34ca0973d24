#include <dealvem/fe/vem_values.h>

#include "base/errors.h"
#include "fe/local_space.h"
#include "polynomials/gauss_rules.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  struct internal::ValuesWorkspace
  {
    LocalSpace space;
    /// A row per point, and a column per DoF.
    Dense                     values, lower_triangle, widened;
    std::array<Dense, 2>      gradients;
    FullMatrix<double>        stabilization, mass_stabilization;
    std::vector<unsigned int> face_dofs;
  };

  namespace
  {
    /// Give each component a copy of each column.
    void
    repeat_columns(Dense &table, const unsigned int n_components, Dense &work)
    {
      if (n_components == 1)
        return;
      work.resize(table.m(), table.n() * n_components);
      for (unsigned int q = 0; q < table.m(); ++q)
        for (unsigned int i = 0; i < table.n(); ++i)
          std::fill_n(work.row(q) + std::size_t(i) * n_components, n_components, table(q, i));
      std::swap(table, work);
    }

    const FullMatrix<double> &
    scalar_form_on_components(ValuesWorkspace &workspace,
                              void (LocalSpace::*add_form)(double, Dense &),
                              const double         coefficient,
                              const ComponentMask &mask,
                              FullMatrix<double>  &matrix)
    {
      LocalSpace &space = workspace.space;
      require(space.n_dofs > 0, "Call reinit() on a cell before asking for its stabilisation.");
      const unsigned int n_components = space.cell.fe->n_components();
      require(mask.represents_n_components(n_components),
              "The mask has ",
              mask.size(),
              " components, but the element has ",
              n_components,
              '.');
      workspace.lower_triangle.set_zero(space.n_dofs, space.n_dofs);
      (space.*add_form)(coefficient, workspace.lower_triangle);
      matrix.reinit(space.n_dofs * n_components, space.n_dofs * n_components);
      for (unsigned int c = 0; c < n_components; ++c)
        if (mask[c])
          for (unsigned int i = 0; i < space.n_dofs; ++i)
            for (unsigned int j = 0; j <= i; ++j)
              matrix(i * n_components + c, j * n_components + c) =
                matrix(j * n_components + c, i * n_components + c) = workspace.lower_triangle(i, j);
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
    , n_components(elements[0].n_components())
    , workspace(std::make_unique<ValuesWorkspace>())
  {
    const unsigned int supported = update_values | update_gradients | update_quadrature_points |
                                   update_JxW_values | update_normal_vectors;
    require((static_cast<unsigned int>(flags) & ~supported) == 0,
            "Virtual elements offer values, gradients, quadrature points, JxW values and normal "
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
  CellDescription &
  VEMValuesBase<dim>::description()
  {
    return workspace->space.cell;
  }

  template <int dim>
  void
  VEMValuesBase<dim>::read_mesh_cell(const PolygonalCellAccessor<dim> &cell)
  {
    description().fe = &elements[0];
    description().vertices.clear();
    for (const unsigned int v : cell.vertex_indices())
      description().vertices.push_back(cell.vertex(v));
    description().face_degrees.assign(cell.n_faces(), elements[0].degree);
    global_indices.clear();
  }

  template <int dim>
  void
  VEMValuesBase<dim>::compute_gradients()
  {
    LocalSpace        &space     = workspace->space;
    const Dense       &projector = options.gradient_projection == GradientProjection::l2 ?
                                     space.projected_gradient() :
                                     space.elliptic_gradient();
    const unsigned int n         = projector.m() / 2;
    for (unsigned int d = 0; d < dim; ++d)
      {
        workspace->gradients[d].resize(points.size(), space.n_dofs);
        kernels().multiply(Product::assign,
                           points.size(),
                           space.n_dofs,
                           n,
                           1,
                           space.basis_at_rule.transposed(),
                           projector.rows(d * n),
                           workspace->gradients[d].rows());
        repeat_columns(workspace->gradients[d], n_components, workspace->widened);
        gradient_tables[d] = workspace->gradients[d].row(0);
      }
  }

  template <int dim>
  void
  VEMValuesBase<dim>::publish_tables(const unsigned int n_scalar_dofs)
  {
    require(get_fe().n_components() == n_components,
            "The cell's element is ",
            get_fe().get_name(),
            ", but the values were made for ",
            elements[0].get_name(),
            '.');
    if (flags & update_values)
      repeat_columns(workspace->values, n_components, workspace->widened);
    if (flags & update_gradients)
      compute_gradients();
    value_table         = workspace->values.row(0);
    dofs_per_cell       = n_scalar_dofs * n_components;
    n_quadrature_points = points.size();
    stride              = padded(dofs_per_cell);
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
         flag == update_values ? "update_values" : "update_gradients",
         " to the flags of the VEMValues or VEMFaceValues.");
  }

  template <int dim>
  void
  VEMValues<dim>::compute()
  {
    LocalSpace &space = this->workspace->space;
    space.reinit();
    space.use_rule(space.degree + 1 + (this->options.extra_quadrature_degree + 1) / 2);
    this->points  = space.absolute_points;
    this->weights = space.rule.weights;
    if (this->flags & update_values)
      {
        const ValueProjection projection = this->options.value_projection;
        const Dense          &projector  = projection == ValueProjection::elliptic ?
                                             space.elliptic_projector :
                                             space.value_projector();
        this->workspace->values.set_product(
          this->points.size(),
          projection == ValueProjection::auxiliary ? space.n_moments : projector.m(),
          space.basis_at_rule.transposed(),
          projector);
      }
    this->publish_tables(space.n_dofs);
  }

  template <int dim>
  const FullMatrix<double> &
  VEMValues<dim>::stabilization(const double coefficient, const ComponentMask &mask)
  {
    return scalar_form_on_components(*this->workspace,
                                     &LocalSpace::add_stabilization,
                                     coefficient,
                                     mask,
                                     this->workspace->stabilization);
  }

  template <int dim>
  const FullMatrix<double> &
  VEMValues<dim>::mass_stabilization(const double coefficient, const ComponentMask &mask)
  {
    return scalar_form_on_components(*this->workspace,
                                     &LocalSpace::add_mass_stabilization,
                                     coefficient,
                                     mask,
                                     this->workspace->mass_stabilization);
  }

  template <int dim>
  void
  VEMFaceValues<dim>::compute(const unsigned int face)
  {
    ValuesWorkspace       &work = *this->workspace;
    const CellDescription &cell = work.space.cell;
    require(face < cell.vertices.size(),
            "The face is not one of the cell's ",
            cell.vertices.size(),
            " faces.");
    const Point2 &a = cell.vertices[face], &b = cell.vertices[next_of(face, cell.vertices.size())];
    const unsigned int degree = cell.face_degrees[face];
    const unsigned int n_dofs =
      std::accumulate(cell.face_degrees.begin(),
                      cell.face_degrees.end(),
                      n_polynomials(static_cast<int>(cell.fe->degree) - 2));
    const LineRule &rule = gauss_rule(degree + 1 + this->options.extra_quadrature_degree / 2);
    normal               = scaled_normal(a, b) / a.distance(b);

    cell.get_face_dofs(face, work.face_dofs);
    work.values.set_zero(rule.points.size(), n_dofs);
    this->points.clear();
    this->weights.clear();
    // The points follow the edge and not the cell, so both cells get the same bits in the same
    // order.
    const bool    reversed = lexicographically_less(b, a);
    const Point2 &start = reversed ? b : a, &end = reversed ? a : b;
    if (reversed)
      std::reverse(work.face_dofs.begin(), work.face_dofs.end());
    for (unsigned int q = 0; q < rule.points.size(); ++q)
      {
        this->points.push_back(start + rule.points[q] * (end - start));
        this->weights.push_back(rule.weights[q] * a.distance(b));
        for (unsigned int k = 0; k <= degree; ++k)
          work.values(q, work.face_dofs[k]) = lagrange_value(degree, k, rule.points[q]);
      }
    if (this->flags & update_gradients)
      {
        work.space.reinit();
        work.space.evaluate_basis(this->points, work.space.basis_at_rule);
      }
    this->publish_tables(n_dofs);
  }

  template class VEMValuesBase<2>;
  template class VEMValues<2>;
  template class VEMFaceValues<2>;
} // namespace dealvem
