// Elasticity in space converges at the optimal order in few iterations, also on a free body.

#include "solid_problems.h"

/// u = a sin(k · x), and the load for it.
struct PlaneWave : Function<3>
{
  explicit PlaneWave(const Tensor<1, 3> &amplitude)
    : Function<3>(3)
    , amplitude(amplitude)
  {}

  double
  value(const Point<3> &x, const unsigned int c) const override
  {
    return amplitude[c] * std::sin(k * x);
  }

  Tensor<1, 3>
  gradient(const Point<3> &x, const unsigned int c) const override
  {
    return amplitude[c] * std::cos(k * x) * k;
  }

  PlaneWave
  load() const
  {
    return PlaneWave(k.norm_square() * amplitude + 2.5 * (k * amplitude) * k);
  }

  Tensor<1, 3> amplitude, k = Point<3>(2, -1, 1.5);
};

double
clamped_error(const Solid &mesh, const unsigned int degree, const std::string &name)
{
  const PlaneWave u(Point<3>(1, 0.5, -0.7));
  SolidHandler    dofs(mesh);
  dofs.distribute_dofs(FE_VEM<3>(degree, 3));
  AffineConstraints<double> constraints;
  dealvem::internal::reinit_constraints(
    constraints, dofs.locally_owned_dofs(), dofs.locally_relevant_dofs());
  VEMVectorTools::interpolate_boundary_values(dofs, 0, u, constraints);
  constraints.close();
  Solution solution;
  show_count(solve_elasticity(dofs, constraints, u.load(), 1e-8, solution),
             35,
             concat(mesh.n_global_active_cells(), ' ', name, ", degree ", degree));
  return VEMVectorTools::compute_error(dofs, solution, u, VectorTools::H1_seminorm);
}

/// The load is x - 1/2 along x, whose force and moment vanish.
void
check_free_body(const Solid &mesh)
{
  const VectorFunctionFromScalarFunctionObject<3> load(
    [](const Point<3> &x) { return x[0] - 0.5; }, 0, 3);
  SolidHandler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<3>(2, 3));
  const AffineConstraints<double> none;
  Solution                        solution;
  show_count(solve_elasticity(dofs, none, load, 1e-8, solution),
             35,
             concat("a free body of ", mesh.n_global_active_cells(), " cells"));
}

void
test()
{
  Solid mesh(MPI_COMM_WORLD);
  for (const auto &[is_voronoi, degree, n] : {std::tuple(true, 2, 3), {false, 2, 6}, {false, 4, 2}})
    {
      std::array<double, 2> errors = {};
      for (unsigned int level = 0; level < 2; ++level)
        {
          if (is_voronoi)
            PolygonalGridGenerator::voronoi(mesh, n * n * n << 3 * level);
          else
            PolygonalGridGenerator::cubes(mesh, n * n * n << 3 * level);
          errors[level] = clamped_error(mesh, degree, is_voronoi ? "Voronoi cells" : "cubes");
          if (degree == 2 && level + (is_voronoi ? 0 : 1) == 1)
            check_free_body(mesh);
        }
      check_close(std::log2(errors[0] / errors[1]), degree, 0.25, "the order in H1");
      print("order ", decimals(std::log2(errors[0] / errors[1]), 1));
    }
  PolygonalGridGenerator::voronoi(mesh, 8);
  clamped_error(mesh, 6, "Voronoi cells");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
