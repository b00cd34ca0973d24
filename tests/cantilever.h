#ifndef dealvem_tests_cantilever_h
#define dealvem_tests_cantilever_h

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_direct.h>

#include "thin_problems.h"

/// A plate of length 1 that is clamped at x = 0 and bends under its weight, with one cell through
/// its thickness. Each function returns the mean deflection.
template <int dim>
struct Cantilever
{
  SymmetricTensor<4, dim>
  elasticity() const
  {
    return 2 * poisson_ratio / (1 - 2 * poisson_ratio) *
             outer_product(unit_symmetric_tensor<dim>(), unit_symmetric_tensor<dim>()) +
           2 * identity_tensor<dim>();
  }

  /// With the boundary id 0 at the clamped end.
  void
  make_boxes(Triangulation<dim> &triangulation,
             const unsigned int  n_along,
             const unsigned int  n_across) const
  {
    if constexpr (dim == 2)
      GridGenerator::subdivided_hyper_rectangle(
        triangulation, {n_along, 1}, {0, 0}, {1, thickness}, true);
    else
      GridGenerator::subdivided_hyper_rectangle(
        triangulation, {n_along, n_across, 1}, {0, 0, 0}, {1, width, thickness}, true);
  }

  /// The loop that both libraries share. `start(matrix)` gives the cell's matrix its first value.
  template <typename Dofs, typename Values, typename Start>
  double
  solve(const Dofs                      &dofs,
        Values                          &values,
        const AffineConstraints<double> &clamped,
        const Start                     &start) const
  {
    const auto indices_of = [](const auto &cell, const unsigned int n) {
      std::vector<types::global_dof_index> indices(n);
      cell->get_dof_indices(indices);
      return indices;
    };
    DynamicSparsityPattern couplings(dofs.n_dofs());
    for (const auto &cell : dofs.active_cell_iterators())
      {
        values.reinit(cell);
        clamped.add_entries_local_to_global(
          indices_of(cell, values.dofs_per_cell), couplings, false);
      }
    SparsityPattern pattern;
    pattern.copy_from(couplings);
    SparseMatrix<double>          system(pattern);
    Vector<double>                load(dofs.n_dofs());
    const SymmetricTensor<4, dim> law    = elasticity();
    double                        volume = 0;
    for (const auto &cell : dofs.active_cell_iterators())
      {
        values.reinit(cell);
        const unsigned int n        = values.dofs_per_cell;
        FullMatrix<double> matrix   = start(), strains(n, values.n_quadrature_points * dim * dim),
                           stresses = strains;
        Vector<double> rhs(n);
        for (const unsigned int q : values.quadrature_point_indices())
          {
            volume += values.JxW(q);
            for (unsigned int i = 0; i < n; ++i)
              {
                const auto                   &field  = values[FEValuesExtractors::Vector(0)];
                const SymmetricTensor<2, dim> strain = field.symmetric_gradient(i, q),
                                              stress = law * strain;
                for (unsigned int k = 0; k < dim * dim; ++k)
                  {
                    strains(i, q * dim * dim + k)  = strain[k / dim][k % dim] * values.JxW(q);
                    stresses(i, q * dim * dim + k) = stress[k / dim][k % dim];
                  }
                rhs[i] += field.value(i, q)[dim - 1] * values.JxW(q);
              }
          }
        strains.mTmult(matrix, stresses, true);
        clamped.distribute_local_to_global(matrix, rhs, indices_of(cell, n), system, load);
      }
    Vector<double> solution = load;
    SparseDirectUMFPACK().solve(system, solution);
    return solution * load / volume;
  }

  double
  by_finite_elements(const Triangulation<dim> &triangulation, const unsigned int degree) const
  {
    const FESystem<dim> fe(FE_Q<dim>(degree), dim);
    DoFHandler<dim>     dofs(triangulation);
    dofs.distribute_dofs(fe);
    AffineConstraints<double> clamped;
    DoFTools::make_zero_boundary_constraints(dofs, 0, clamped);
    clamped.close();
    FEValues<dim> values(
      fe, QGauss<dim>(degree + 1), update_values | update_gradients | update_JxW_values);
    return solve(dofs, values, clamped, [&] { return FullMatrix<double>(fe.n_dofs_per_cell()); });
  }

  /// The @p coefficient goes to VEMValues::stabilization().
  template <typename Coefficient>
  double
  by_virtual_elements(const PolygonalTriangulation<dim> &mesh,
                      const FE_VEM<dim>                 &fe,
                      const Coefficient                 &coefficient) const
  {
    PolygonalDoFHandler<dim> dofs(mesh);
    dofs.distribute_dofs(fe);
    AffineConstraints<double> clamped;
    VEMVectorTools::interpolate_boundary_values(
      dofs, 0, Functions::ZeroFunction<dim>(dim), clamped);
    clamped.close();
    VEMValues<dim> values(fe, update_values | update_gradients);
    return solve(dofs, values, clamped, [&] { return values.stabilization(coefficient); });
  }

  /// Degree 4 on boxes that shrink towards the clamp and the free edges.
  double
  reference() const
  {
    Triangulation<dim> triangulation;
    make_boxes(triangulation, 7, 6);
    std::set<Point<dim> *> vertices;
    for (const auto &cell : triangulation.active_cell_iterators())
      for (const unsigned int v : cell->vertex_indices())
        vertices.insert(&cell->vertex(v));
    for (Point<dim> *x : vertices)
      {
        (*x)[0] = std::pow((*x)[0], 3);
        if (const double y = 2 * (*x)[1] / width - 1; dim == 3)
          (*x)[1] = width / 2 * (1 + std::copysign(1 - std::pow(1 - std::abs(y), 2.5), y));
      }
    return by_finite_elements(triangulation, 4);
  }

  double width = 0.5, thickness = 0.01, poisson_ratio = 0.3;
};

#endif
