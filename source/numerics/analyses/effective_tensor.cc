#include <dealvem/numerics/effective_tensor.h>

#include "base/instantiation.h"
#include "grid/periodic/periodic_sides.h"
#include "numerics/forms/form_operator.h"
#include "numerics/results/cell_solution.h"
#include "numerics/solve/free_motions.h"
#include "numerics/solve/linear_solve.h"
#include "numerics/solve/native_problem.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// That of the lattice which the periodic shifts span. A hexagon has a third shift, which the
    /// others give.
    template <int dim>
    double
    volume_of_period(const MeshCore &mesh, const std::vector<PeriodicBoundaries> &pairs)
    {
      std::vector<Vector3> axes;
      double               volume = 1;
      for (const PeriodicBoundaries &pair : pairs)
        {
          const PeriodicMap map = PeriodicSides(mesh, pair).find_map();
          require(!is_rotation(map),
                  "An effective tensor needs periodic sides that differ by shifts, but ",
                  pair.first,
                  " and ",
                  pair.second,
                  " differ by a rotation.");
          Vector3 height = map.shift;
          for (const Vector3 &axis : axes)
            height -= (height * axis) * axis;
          if (axes.size() < dim && height.norm() > 1e-3 * map.shift.norm())
            {
              volume *= height.norm();
              axes.push_back(height / height.norm());
            }
        }
      require(axes.size() == dim,
              "An effective tensor needs periodic sides in ",
              dim,
              " directions, but there are ",
              axes.size(),
              '.');
      return volume;
    }

    /// An affine function, or its first component for a scalar.
    template <int dim>
    struct Affine
    {
      Tensor<2, dim> gradient;
      Tensor<1, dim> value = {};
    };

    /// The unit gradients or strains, in the order of the tensor's columns.
    template <int dim>
    std::vector<Affine<dim>>
    unit_gradients(const bool is_scalar)
    {
      std::vector<Affine<dim>> gradients(dim);
      for (unsigned int d = 0; d < dim; ++d)
        gradients[d].gradient[is_scalar ? 0 : d][d] = 1;
      for (unsigned int d = dim == 2 ? 2 : 0; d < 3 && !is_scalar; ++d)
        {
          Tensor<2, dim> &shear = gradients.emplace_back().gradient;
          shear[(d + 1) % 3 % dim][(d + 2) % 3 % dim] =
            shear[(d + 2) % 3 % dim][(d + 1) % 3 % dim] = 0.5;
        }
      return gradients;
    }

    /// The constants and the rigid motions.
    template <int dim>
    std::vector<Affine<dim>>
    without_energy(const CheckedForm<dim> &form)
    {
      std::vector<Affine<dim>> functions;
      for (unsigned int d = 0; d < (form.is_scalar ? 1 : dim); ++d)
        {
          functions.emplace_back().value[d] = 1;
          for (unsigned int e = 0; e < d && form.components[0].diffusion.empty(); ++e)
            {
              Tensor<2, dim> &turn = functions.emplace_back().gradient;
              turn[d][e]           = 1;
              turn[e][d]           = -1;
            }
        }
      return functions;
    }

    /// The DoFs of @p affine functions that have their values at one vertex, with the pressure 0.
    /// They are ghosted.
    template <int dim>
    std::vector<DistributedVector>
    linear_functions(const PolygonalDoFHandler<dim> &dof_handler,
                     const std::vector<Affine<dim>> &affine)
    {
      const std::vector<Point<dim>> &vertices = dof_handler.get_triangulation().get_vertices();
      const Point<dim>               origin   = join_all_ranks(
        dof_handler.get_communicator(),
        std::vector(vertices.begin(), vertices.begin() + (vertices.empty() ? 0 : 1)))[0];
      std::vector<DistributedVector> functions(
        affine.size(), DistributedVector(DoFAccess::storage(dof_handler).partitioner));
      for (unsigned int k = 0; k < affine.size(); ++k)
        {
          interpolate_cells(
            dof_handler,
            [&](unsigned int, unsigned int, LocalSpace<dim> &) -> PointEvaluator<dim> {
              return [&](const Points<dim>   &points,
                         const unsigned int   component,
                         std::vector<double> &values) {
                values.assign(points.size(), 0.);
                for (unsigned int q = 0; q < points.size() && component < dim; ++q)
                  values[q] = affine[k].value[component] +
                              affine[k].gradient[component] * (points[q] - origin);
              };
            },
            functions[k]);
          functions[k].update_ghost_values();
        }
      return functions;
    }

    /// Subtract from the @p entries their projection onto each of the orthogonal @p directions.
    void
    remove_parts_along(const std::vector<std::vector<double>> &directions,
                       std::vector<double>                    &entries)
    {
      for (const std::vector<double> &direction : directions)
        add_multiple(entries.data(),
                     -dot_product(direction.data(), entries.data(), entries.size()) /
                       dot_product(direction.data(), direction.data(), entries.size()),
                     direction.data(),
                     entries.size());
    }

    /// The products of the @p form's matrix with the ghosted @p vectors, and then its diagonal. A
    /// stiff cell moves almost rigidly, and the rounding of its matrix would give that an energy.
    /// So each cell leaves out its part along the @p kernel.
    template <int dim>
    std::vector<DistributedVector>
    products_and_diagonal(const PolygonalDoFHandler<dim>       &dof_handler,
                          const CheckedForm<dim>               &form,
                          const std::vector<DistributedVector> &kernel,
                          const std::vector<DistributedVector> &vectors)
    {
      return sum_over_cells<dim>(
        dof_handler,
        owned_cells(dof_handler),
        vectors.size() + 1,
        [&,
         integrator = CellIntegrator<dim>(form),
         matrix     = Dense(),
         entries    = std::vector<double>()](const DoFCell<dim>  &cell,
                                          std::vector<double> &parts) mutable {
          const CellTraits                 traits = integrator(cell, matrix, entries);
          std::vector<std::vector<double>> rigid;
          for (const DistributedVector &motion : kernel)
            {
              get_cell_entries(cell, motion, entries);
              remove_parts_along(rigid, entries);
              rigid.push_back(entries);
            }
          parts.assign(vectors.size() * entries.size(), 0.);
          for (unsigned int k = 0; k < vectors.size(); ++k)
            {
              get_cell_entries(cell, vectors[k], entries);
              remove_parts_along(rigid, entries);
              add_cell_product(matrix, traits, entries.data(), &parts[k * entries.size()]);
            }
          for (unsigned int i = 0; i < matrix.m(); ++i)
            parts.push_back(matrix(i, i));
        });
    }
  } // namespace

  // Solution j is u_j = l_j + w_j with a linear l_j and a periodic w_j, and entry (i, j) is a(u_i,
  // u_j) over the volume. That has only the square of the solver's error.
  template <int dim>
  VEMSolverReport
  homogenize_form(const PolygonalDoFHandler<dim> &dof_handler,
                  const VEMForm<dim>             &form,
                  FullMatrix<double>             &tensor,
                  const std::vector<VectorView>  &solutions,
                  const VEMSolverOptions         &options,
                  const std::optional<double>     given_volume)
  {
    require_mpi("compute_effective_tensor()");
    const NativeProblem<dim>        problem(dof_handler, form, options);
    const PolygonalDoFHandler<dim> &dofs     = problem.dof_handler();
    const CheckedForm<dim>          unloaded = problem.form.without_loads();
    require_scalar_or_vector(dofs.get_fe(), unloaded, "compute_effective_tensor()");
    require(unloaded.dirichlet.empty() && unloaded.walls.empty() && !unloaded.has_own_code() &&
              !unloaded.has_advection() &&
              std::all_of(unloaded.components.begin(),
                          unloaded.components.end(),
                          [](const ScalarTerms<dim> &terms) {
                            return terms.whole_reaction().constant() == 0. &&
                                   !terms.has_flux_reaction();
                          }),
            "For an effective tensor, the form may have only a diffusion or an elasticity, and "
            "periodic sides.");
    const double volume =
      given_volume ? *given_volume :
                     volume_of_period<dim>(*DoFAccess::storage(dofs).mesh, unloaded.periodic);
    require(volume > 0, "The volume of the box must be positive, but is ", volume, '.');
    require(unloaded.pressures.empty() || unloaded.pressures[0].kappa.constant() != 0. ||
              dofs.get_triangulation().get_boundary_ids().size() > 2 * unloaded.periodic.size(),
            "An incompressible body without pores has no finite stiffness. Give it a Poisson's "
            "ratio below 0.5.");
    const std::vector<Affine<dim>> gradients = unit_gradients<dim>(unloaded.is_scalar);
    const unsigned int             n         = gradients.size();
    require(solutions.empty() || solutions.size() == n,
            "The effective tensor has ",
            n,
            " columns, but there are ",
            counted(solutions.size(), "vector"),
            " for their solutions.");
    for (const VectorView &solution : solutions)
      require_fit(solution, vector_layout(dof_handler));

    const std::vector<DistributedVector> kernel = linear_functions(dofs, without_energy(unloaded));
    std::vector<DistributedVector>       functions = linear_functions(dofs, gradients),
                                   products =
                                     products_and_diagonal(dofs, unloaded, kernel, functions);
    const FreeMotions<dim> motions(dofs, unloaded);
    LinearSolve<dim>       linear(dofs, problem.options);
    linear.prepare({unloaded, motions.constraint_maker(&products.back())});
    // The solver's error is relative to the energy at its start. If that has nearly all gone, as
    // from stiff grains, it starts again from there.
    constexpr unsigned int max_passes = 5;
    std::vector<double>    first_energies(n), energies(n);
    for (unsigned int j = 0; j < n; ++j)
      first_energies[j] = energies[j] = products[j] * functions[j];
    std::vector<bool> is_open(n, true);
    DistributedVector periodic_part(products[0].get_partitioner());
    for (unsigned int pass = 0;
         pass < max_passes && std::count(is_open.begin(), is_open.end(), true) > 0;
         ++pass)
      {
        for (unsigned int j = 0; j < n; ++j)
          if (is_open[j])
            {
              linear.solve_again(products[j], periodic_part);
              motions.remove_from(periodic_part);
              functions[j].zero_out_ghost_values();
              functions[j] -= periodic_part;
              functions[j].update_ghost_values();
            }
        products = products_and_diagonal(dofs, unloaded, kernel, functions);
        for (unsigned int j = 0; j < n; ++j)
          {
            const double before = std::exchange(energies[j], products[j] * functions[j]);
            is_open[j]          = std::abs(before - energies[j]) >
                         (pass == 0 ? 1e4 : 1e-6) * energies[j] + 1e-26 * first_energies[j];
          }
      }
    if (std::count(is_open.begin(), is_open.end(), true) > 0 &&
        linear.report.history.status == SolveStatus::converged)
      {
        linear.report.history.status = SolveStatus::ill_posed;
        linear.report.failure =
          "The contrast of the coefficients is too high for double precision.";
      }

    for (unsigned int j = 0; j < solutions.size(); ++j)
      write_entries(functions[j].begin(), vector_layout(dof_handler), solutions[j]);
    tensor.reinit(n, n);
    for (unsigned int k = 0; k < n * n; ++k)
      tensor(k / n, k % n) = products[k / n] * functions[k % n] / volume;
    tensor.symmetrize();
    return linear.report;
  }

  DEALVEM_INSTANTIATE(homogenize_form);
} // namespace dealvem::internal
