// The unit cube has 11 eigenvalues below 12.9 π², and no spurious one joins them. A lumped mass is
// positive, keeps the total, and gives the first with order 2.

#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/lapack_full_matrix.h>

#include "both_dimensions.h"

enum class Mass
{
  consistent,
  lumped
};

/// All of them over π², for zero boundary values.
template <int dim>
std::vector<double>
eigenvalues_of(const PolygonalTriangulation<dim> &mesh, const unsigned int degree, const Mass kind)
{
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(FE_VEM<dim>(degree));
  AffineConstraints<double> constraints;
  PolygonalDoFTools::make_zero_boundary_constraints(dofs, constraints);
  constraints.close();
  DynamicSparsityPattern couplings(dofs.n_dofs());
  PolygonalDoFTools::make_sparsity_pattern(dofs, couplings);
  SparsityPattern pattern;
  pattern.copy_from(couplings);
  SparseMatrix<double> stiffness(pattern), mass(pattern);
  VEMMatrixTools::create_laplace_matrix(dofs, stiffness);
  if (kind == Mass::consistent)
    VEMMatrixTools::create_mass_matrix(dofs, mass);
  else
    {
      VEMValues<dim> values(dofs.get_fe(), update_default);
      const Solution one   = interpolant<dim>(dofs, Functions::ConstantFunction<dim>(1.));
      double         total = 0;
      std::vector<types::global_dof_index> indices;
      for (const auto &cell : dofs.active_cell_iterators())
        {
          values.reinit(cell);
          cell->get_dof_indices(indices);
          const Vector<double> masses = values.lumped_mass(3);
          for (const unsigned int i : values.dof_indices())
            {
              check(masses[i] > 0, "a positive mass");
              mass.add(indices[i], indices[i], masses[i] / 3);
              total += masses[i] * std::pow(one[indices[i]], 2);
            }
          if (dim == 3 && degree == 1)
            stiffness.add(indices, values.stabilization(3));
        }
      check_close(total, 3, 1e-12, "the total mass");
    }

  std::vector<unsigned int> free;
  for (unsigned int i = 0; i < dofs.n_dofs(); ++i)
    if (!constraints.is_constrained(i))
      free.push_back(i);
  LAPACKFullMatrix<double> a(free.size()), m(free.size());
  for (unsigned int i = 0; i < free.size(); ++i)
    for (unsigned int j = 0; j < free.size(); ++j)
      {
        a(i, j) = stiffness.el(free[i], free[j]);
        m(i, j) = mass.el(free[i], free[j]);
      }
  std::vector<Vector<double>> none;
  a.compute_generalized_eigenvalues_symmetric(m, none);
  std::vector<double> values(free.size());
  for (unsigned int k = 0; k < values.size(); ++k)
    values[k] = a.eigenvalue(k).real() / std::pow(numbers::PI, 2);
  return values;
}

void
count(const Solid &mesh, const unsigned int degree, const std::string &name)
{
  const std::vector<double> values = eigenvalues_of(mesh, degree, Mass::consistent);
  const auto                below  = [&](const double limit) {
    return std::lower_bound(values.begin(), values.end(), limit) - values.begin();
  };
  print(mesh.n_cells(),
        ' ',
        name,
        ", p = ",
        degree,
        ": ",
        below(12.9),
        ", ",
        below(20),
        " and ",
        below(31.5),
        " of 11, 26 and 60");
  check(below(12.9) == 11, "the count");
}

template <int dim>
void
check_lumped_order(const unsigned int degree,
                   const unsigned int n_coarse,
                   const unsigned int n_fine)
{
  const auto error = [&](const unsigned int n) {
    PolygonalTriangulation<dim> mesh;
    if constexpr (dim == 2)
      PolygonalGridGenerator::squares(mesh, n * n);
    else
      PolygonalGridGenerator::cubes(mesh, n * n * n);
    return std::abs(eigenvalues_of(mesh, degree, Mass::lumped)[0] / dim - 1);
  };
  const double order = std::log(error(n_coarse) / error(n_fine)) / std::log(1. * n_fine / n_coarse);
  print("lumped in ", dim, "D, p = ", degree, ": order ", decimals(order, 1));
  check(order > 1.7, "order 2");
}

void
test()
{
  Solid mesh;
  for (const auto &[degree, n_cubes, n_voronoi] :
       {std::array{1U, 512U, 216U}, {2U, 64U, 64U}, {3U, 27U, 27U}, {4U, 8U, 8U}})
    {
      PolygonalGridGenerator::cubes(mesh, n_cubes);
      count(mesh, degree, "cubes");
      PolygonalGridGenerator::voronoi(mesh, n_voronoi);
      count(mesh, degree, "Voronoi cells");
    }
  check_lumped_order<2>(1, 8, 16);
  check_lumped_order<2>(2, 6, 12);
  check_lumped_order<3>(1, 5, 10);
  check_lumped_order<3>(2, 3, 5);
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
