#ifndef dealvem_numerics_forms_field_on_cell_h
#define dealvem_numerics_forms_field_on_cell_h

#include "fe/repeated_shapes.h"
#include "numerics/forms/checked_form.h"

namespace dealvem::internal
{
  /// One field of the element on the cell that is being assembled. Its space and its quadrature are
  /// made only once a term needs them.
  template <int dim>
  class FieldOnCell
  {
  public:
    FieldOnCell(const CheckedForm<dim> &form, const unsigned int field)
      : form(&form)
      , field(field)
    {}

    void
    move_to(const PolygonalDoFCellAccessor<dim> &new_cell)
    {
      cell      = DoFCell<dim>(new_cell);
      mesh_cell = cell;
      has_space = has_rule = false;
    }

    LocalSpace<dim> &
    space()
    {
      if (!has_space)
        {
          spaces.move_to(*cell, field);
          has_space = true;
        }
      return spaces.space();
    }

    /// LocalSpace::set_coefficient(), after which the points may be others.
    void
    set_coefficient(const Matrix<dim> &k)
    {
      const Matrix<dim> before = space().anisotropy.coefficient;
      spaces.set_coefficient(k);
      has_rule = has_rule && space().anisotropy.coefficient == before;
    }

    /// Those of the rule for the data.
    const Points<dim> &
    points()
    {
      if (!std::exchange(has_rule, true))
        spaces.use_rule(form->n_points(space().degree));
      return spaces.space().absolute_points;
    }

    void
    evaluate(const CoefficientSum<dim> &coefficient, std::vector<double> &values)
    {
      coefficient.value_list(mesh_cell, points(), values, cache);
    }

    std::optional<double>
    constant(const CoefficientSum<dim> &coefficient) const
    {
      return coefficient.constant(&mesh_cell);
    }

    /// Set #gram to the integrals of k q_a q_b for a, b < @p n, from the @p values of k at the
    /// points. Returns the mean of k.
    double
    compute_gram(const std::vector<double> &values, const unsigned int n)
    {
      LocalSpace<dim> &own   = space();
      const Dense     &basis = own.basis_at_rule();
      weighted.resize(values.size(), n);
      for (unsigned int q = 0; q < values.size(); ++q)
        for (unsigned int b = 0; b < n; ++b)
          weighted(q, b) = own.rule.weights[q] * values[q] * basis(b, q);
      gram.set_product(n, values.size(), basis.plain(), weighted);
      return gram(0, 0) / own.measure;
    }

    /// The same for a constant k. The basis is orthonormal.
    double
    compute_gram(const double constant, const unsigned int n)
    {
      gram.set_zero(n, n);
      for (unsigned int a = 0; a < n; ++a)
        gram(a, a) = constant * space().measure;
      return constant;
    }

    /// Add #gram times direction @p from of the projected gradient to direction @p to of @p flux.
    void
    add_gram_times_gradient(const unsigned int from, const unsigned int to, Dense &flux)
    {
      const unsigned int n = gram.m();
      kernels().multiply(Product::add,
                         n,
                         flux.n(),
                         n,
                         1,
                         gram.plain(),
                         space().gradient_projector.rows(from * n),
                         flux.rows(to * n));
    }

    /// The integrals of q_a k Π⁰∇φ_i for the k of #gram, in the rows of the gradient's projector.
    void
    get_flux(Dense &flux)
    {
      flux.set_zero(dim * gram.m(), space().n_dofs);
      for (unsigned int d = 0; d < dim; ++d)
        add_gram_times_gradient(d, d, flux);
    }

    const CheckedForm<dim> *form;
    unsigned int            field;
    DoFCell<dim>            cell;
    MeshCell<dim>           mesh_cell;
    RepeatedShapes<dim>     spaces;
    CoefficientCache<dim>   cache;
    Dense                   gram;

  private:
    bool  has_space = false, has_rule = false;
    Dense weighted;
  };
} // namespace dealvem::internal

#endif
