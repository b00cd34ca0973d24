// The members of VEMValues that return a whole form.

#include <deal.II/lac/lapack_full_matrix.h>
#include <deal.II/physics/notation.h>

#include "base/errors.h"
#include "base/instantiation.h"
#include "fe/component_masks.h"
#include "fe/values/values_workspace.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    template <int dim>
    unsigned int
    n_dofs_of(const ValuesWorkspace<dim> &workspace)
    {
      require(!workspace.ranges.empty(),
              "Call reinit() on a cell before asking for its stabilisation or its mass.");
      return workspace.ranges.back().first_inner + workspace.ranges.back().n_inner;
    }

    /// `compute(space, n_components, form)` fills the lower triangle of a field's form. That is
    /// either one for each component, or one for all, with the components one after the other.
    template <int dim, typename Compute>
    FullMatrix<double>
    form_on_components(ValuesWorkspace<dim> &workspace,
                       const ComponentMask  &mask,
                       const Compute        &compute)
    {
      FullMatrix<double> matrix(n_dofs_of(workspace));
      for (unsigned int k = 0; k < workspace.ranges.size(); ++k)
        {
          LocalSpace<dim>                &space      = workspace.fields[k].space;
          const DoFLayout                &layout     = workspace.fields[k].layout;
          const std::vector<unsigned int> components = selected_components(mask, layout);
          if (components.empty() || workspace.fields[k].is_borrowing())
            continue;
          Dense &form = workspace.scalar;
          form.set_zero(space.n_dofs, space.n_dofs);
          compute(space, components.size(), form);
          std::vector<unsigned int> places;
          for (const unsigned int c : components)
            for (unsigned int i = 0; i < space.n_dofs; ++i)
              places.push_back(workspace.ranges[k][layout.dof(i, c)]);
          for (unsigned int first = 0; first < places.size(); first += form.m())
            for (unsigned int i = 0; i < form.m(); ++i)
              for (unsigned int j = 0; j <= i; ++j)
                matrix(places[first + i], places[first + j]) =
                  matrix(places[first + j], places[first + i]) = form(i, j);
        }
      return matrix;
    }

    /// It leaves out the bulk modulus, which would lock rubber, and a stiff fibre or a soft plastic
    /// direction as well.
    template <int dim>
    double
    median_eigenvalue(const SymmetricTensor<4, dim> &elasticity)
    {
      constexpr unsigned int   n      = SymmetricTensor<2, dim>::n_independent_components;
      const FullMatrix<double> kelvin = Physics::Notation::Kelvin::to_matrix(elasticity);
      LAPACKFullMatrix<double> matrix(n);
      for (unsigned int i = 0; i < n; ++i)
        for (unsigned int j = 0; j < n; ++j)
          require(std::isfinite(matrix(i, j) = (kelvin(i, j) + kelvin(j, i)) / 2),
                  "The elasticity tensor is NaN or infinite.");
      matrix.compute_eigenvalues();
      std::array<double, n> eigenvalues = {};
      for (unsigned int i = 0; i < n; ++i)
        eigenvalues[i] = matrix.eigenvalue(i).real();
      std::sort(eigenvalues.begin(), eigenvalues.end());
      return eigenvalues[n / 2];
    }
  } // namespace

  template <int dim>
  FullMatrix<double>
  VEMValues<dim>::stabilization(const double coefficient, const ComponentMask &mask)
  {
    return form_on_components(
      *this->workspace, mask, [&](LocalSpace<dim> &space, std::size_t, Dense &form) {
        space.with_coefficient(identity<dim>(),
                               [&] { space.add_stabilization(coefficient, form); });
      });
  }

  template <int dim>
  FullMatrix<double>
  VEMValues<dim>::stabilization(const Tensor<2, dim> &coefficient, const ComponentMask &mask)
  {
    const Matrix<dim> directions = checked_directions(coefficient);
    return form_on_components(
      *this->workspace, mask, [&](LocalSpace<dim> &space, std::size_t, Dense &form) {
        space.with_coefficient(directions,
                               [&] { space.add_stabilization(trace(coefficient / dim), form); });
      });
  }

  template <int dim>
  FullMatrix<double>
  VEMValues<dim>::stabilization(const SymmetricTensor<4, dim> &coefficient,
                                const ComponentMask           &mask)
  {
    const double weight = median_eigenvalue(coefficient);
    return form_on_components(
      *this->workspace,
      mask,
      [&](LocalSpace<dim> &space, const std::size_t n_components, Dense &form) {
        space.with_coefficient(identity<dim>(), [&] {
          if (n_components != dim ||
              !space.element().get_elastic_stabilization(space, weight, form))
            space.add_stabilization(weight, form);
        });
      });
  }

  template <int dim>
  FullMatrix<double>
  VEMValues<dim>::streamline_stabilization(const double          tau,
                                           const Tensor<1, dim> &velocity,
                                           const ComponentMask  &mask)
  {
    return form_on_components(
      *this->workspace, mask, [&](LocalSpace<dim> &space, std::size_t, Dense &form) {
        space.add_streamline_stabilization(tau * outer_product(velocity, velocity), form);
      });
  }

  template <int dim>
  FullMatrix<double>
  VEMValues<dim>::mass_stabilization(const double coefficient, const ComponentMask &mask)
  {
    return form_on_components(
      *this->workspace, mask, [&](LocalSpace<dim> &space, std::size_t, Dense &form) {
        space.element().add_mass_stabilization(space, coefficient, form);
      });
  }

  // m_i = M_ii |E| / Σ_j M_jj dof_j(1)². Row sums would not be positive from degree 2 on.
  template <int dim>
  Vector<double>
  VEMValues<dim>::lumped_mass(const double density, const ComponentMask &mask)
  {
    ValuesWorkspace<dim> &workspace = *this->workspace;
    Vector<double>        masses(n_dofs_of(workspace));
    for (unsigned int k = 0; k < workspace.ranges.size(); ++k)
      {
        LocalSpace<dim> &space  = workspace.fields[k].space;
        const DoFLayout &layout = workspace.fields[k].layout;
        // The polynomials of a discontinuous field are orthonormal in the mean.
        std::vector<double> diagonal(layout.node_of(workspace.ranges[k].size()), 1.);
        double              total = 1;
        if (!workspace.fields[k].is_borrowing())
          {
            Dense &mass = workspace.scalar;
            mass.set_zero(space.n_dofs, space.n_dofs);
            mass.add_symmetric_product(
              space.measure, space.value_projector(), space.value_projector());
            space.element().add_mass_stabilization(space, 1, mass);
            total = 0;
            for (unsigned int i = 0; i < space.n_dofs; ++i)
              total += (diagonal[i] = mass(i, i)) * std::pow(space.dofs_of_basis(i, 0), 2);
          }
        const double scale = density * workspace.fields[k].source->measure / total;
        for (const unsigned int c : selected_components(mask, layout))
          for (unsigned int i = 0; i < diagonal.size(); ++i)
            masses[workspace.ranges[k][layout.dof(i, c)]] = scale * diagonal[i];
      }
    return masses;
  }

  template FullMatrix<double>
  VEMValues<2>::stabilization(double, const ComponentMask &);
  template FullMatrix<double>
  VEMValues<2>::stabilization(const Tensor<2, 2> &, const ComponentMask &);
  template FullMatrix<double>
  VEMValues<2>::stabilization(const SymmetricTensor<4, 2> &, const ComponentMask &);
  DEALVEM_INSTANTIATE_MEMBER(VEMValues, streamline_stabilization);
  DEALVEM_INSTANTIATE_MEMBER(VEMValues, mass_stabilization);
  DEALVEM_INSTANTIATE_MEMBER(VEMValues, lumped_mass);
  template FullMatrix<double>
  VEMValues<3>::stabilization(double, const ComponentMask &);
  template FullMatrix<double>
  VEMValues<3>::stabilization(const Tensor<2, 3> &, const ComponentMask &);
  template FullMatrix<double>
  VEMValues<3>::stabilization(const SymmetricTensor<4, 3> &, const ComponentMask &);
} // namespace dealvem
