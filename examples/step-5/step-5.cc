// Step 5: linear elasticity in plane strain on a quarter of a plate with a hole, against
// Kirsch's solution.
//
// Sample runs:
//   build/step-5
//   build/step-5 100000    (count the iterations on that many cells)

#include <deal.II/lac/solver_cg.h>

#include <dealvem/dofs/dof_tools.h>
#include <dealvem/fe/vem_values.h>
#include <dealvem/grid/grid_generator.h>
#include <dealvem/multigrid/precondition_pmg.h>
#include <dealvem/numerics/data_out.h>
#include <dealvem/numerics/vector_tools.h>

#include <cstdio>

using namespace dealii;
using namespace dealvem;

constexpr double poisson_ratio = 0.3, mu = 1,
                 lambda = 2 * mu * poisson_ratio / (1 - 2 * poisson_ratio);

// Hooke's law.
SymmetricTensor<2, 2>
stress(const SymmetricTensor<2, 2> &strain)
{
  return 2 * mu * strain + lambda * trace(strain) * unit_symmetric_tensor<2>();
}

// The displacement around a hole of radius 1 under a unit tension along x.
class Kirsch : public Function<2>
{
public:
  Kirsch()
    : Function<2>(2)
  {}

  double
  value(const Point<2> &x, const unsigned int component) const override
  {
    return displacement(x[0], x[1], component);
  }

  // A step along the imaginary axis gives a derivative with no cancellation.
  Tensor<1, 2>
  gradient(const Point<2> &x, const unsigned int component) const override
  {
    using Complex         = std::complex<double>;
    constexpr double step = 1e-30;
    return Point<2>(displacement(Complex(x[0], step), Complex(x[1]), component).imag(),
                    displacement(Complex(x[0]), Complex(x[1], step), component).imag()) /
           step;
  }

private:
  template <typename Number>
  static Number
  displacement(const Number x, const Number y, const unsigned int component)
  {
    constexpr double kappa = 3 - 4 * poisson_ratio;
    const Number     s     = 1. / (x * x + y * y);
    return (component == 0 ?
              (kappa + 1) * x * (1. + 2. * s) + 2. * x * (x * x - 3. * y * y) * s * s * (1. - s) :
              (kappa - 3) * y + 2 * (1 - kappa) * y * s +
                2. * y * (3. * x * x - y * y) * s * s * (1. - s)) /
           (8 * mu);
  }
};

class Step5
{
public:
  Step5(unsigned int degree, unsigned int n_cells);

  void
  run();

  double
  error(const VectorTools::NormType norm) const
  {
    return VEMVectorTools::compute_error(dof_handler, solution, Kirsch(), norm);
  }

  void
  output_results() const;

  unsigned int n_iterations = 0;

private:
  void
  assemble_system();

  const FEValuesExtractors::Vector displacement{0};
  PolygonalTriangulation<2>        mesh;
  FE_VEM<2>                        fe;
  PolygonalDoFHandler<2>           dof_handler{mesh};
  AffineConstraints<double>        constraints;
  // In place of a sparse matrix and a right-hand side.
  CondensedSystem<2> system;
  Vector<double>     solution;
};

// The element has two components, one for each direction.
Step5::Step5(const unsigned int degree, const unsigned int n_cells)
  : fe(degree, 2)
{
  // The outline: four straight sides and a quarter circle. The lines of symmetry x = 0 and y = 0
  // get
  // the ids 1 and 2, the hole 3, and the outer sides keep the id 0.
  using Curve = BoundaryCurve<2>;
  const CurvedDomain<2> plate({Curve::segment({1, 0}, {4, 0}).with_id(2),
                               Curve::segment({4, 0}, {4, 4}),
                               Curve::segment({4, 4}, {0, 4}),
                               Curve::segment({0, 4}, {0, 1}).with_id(1),
                               Curve::arc({0, 0}, 1, numbers::PI / 2, 0).with_id(3)});

  // Cells per area. They grow in proportion to their distance from the centre.
  const ScalarFunctionFromFunctionObject<2> density(
    [](const Point<2> &x) { return 1 / x.square(); });
  VoronoiOptions<2> options;
  options.density = &density;
  PolygonalGridGenerator::voronoi(mesh, plate, n_cells, options);
}

// The fastest way in: cell matrices go straight to the condensed system. Each thread gets a copy of
// the lambda, and with it its own values.
void
Step5::assemble_system()
{
  VEMValues<2>     values(fe, update_gradients | update_JxW_values);
  VEMFaceValues<2> face_values(fe, update_values | update_JxW_values | update_normal_vectors);
  std::vector<SymmetricTensor<2, 2>> strains;
  system.assemble([this, values, face_values, strains](
                    const auto &cell, FullMatrix<double> &matrix, Vector<double> &rhs) mutable {
    values.reinit(cell);

    // The weight is 2μ and not λ, which would lock as the material turns incompressible.
    matrix = values.stabilization(2 * mu);

    // The strain of a shape function is the symmetric part of its projected gradient.
    strains.resize(values.dofs_per_cell);
    for (const unsigned int q : values.quadrature_point_indices())
      {
        for (const unsigned int i : values.dof_indices())
          strains[i] = values[displacement].symmetric_gradient(i, q);
        for (const unsigned int i : values.dof_indices())
          {
            const SymmetricTensor<2, 2> weighted_stress = values.JxW(q) * stress(strains[i]);
            for (const unsigned int j : values.dof_indices())
              matrix(i, j) += weighted_stress * strains[j];
          }
      }

    // Kirsch's traction acts on the outer sides. The hole is free, and needs no term.
    // On a face the shape functions are known exactly, so no projection is involved.
    for (const auto &face : cell->face_iterators())
      if (face->boundary_id() == 0)
        {
          face_values.reinit(cell, face);
          for (const unsigned int q : face_values.quadrature_point_indices())
            {
              Tensor<2, 2> gradient;
              for (unsigned int d = 0; d < 2; ++d)
                gradient[d] = Kirsch().gradient(face_values.quadrature_point(q), d);
              const Tensor<1, 2> traction =
                stress(symmetrize(gradient)) * face_values.normal_vector(q);
              for (const unsigned int i : face_values.dof_indices())
                rhs(i) += traction * face_values[displacement].value(i, q) * face_values.JxW(q);
            }
        }
  });
}

void
Step5::run()
{
  dof_handler.distribute_dofs(fe);

  // On each line of symmetry the normal component is zero, and the other slides.
  for (unsigned int d = 0; d < 2; ++d)
    PolygonalDoFTools::make_zero_boundary_constraints(
      dof_handler, d + 1, constraints, fe.component_mask(FEValuesExtractors::Scalar(d)));
  constraints.close();
  system.reinit(dof_handler, constraints);
  assemble_system();

  // Rigid motions cost no energy. The coarsest levels must hold them, as they hold the constants
  // for diffusion.
  PreconditionPMG<2> preconditioner;
  preconditioner.initialize(system, {NearNullSpace::rigid_body_modes});

  // CG works on the vertex and edge DoFs alone.
  CondensedSystem<2>::VectorType x;
  system.initialize_vector(x);
  SolverControl control(35, 1e-8 * system.get_rhs().l2_norm());
  SolverCG<CondensedSystem<2>::VectorType>(control).solve(
    system, x, system.get_rhs(), preconditioner);
  n_iterations = control.last_step();

  // The moments and the constrained DoFs follow cell by cell.
  solution.reinit(dof_handler.n_dofs());
  system.recover_solution(x, solution);
}

void
Step5::output_results() const
{
  VEMDataOut<2> data_out;
  data_out.attach_dof_handler(dof_handler);
  data_out.add_data_vector(solution, "displacement");
  data_out.write("plate.vtu");
}

int
main(int argc, char **argv)
{
  const unsigned int                     n_cells = argc > 1 ? std::stoi(argv[1]) : 2000;
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv);
  for (unsigned int degree = 1; degree <= 4; ++degree)
    {
      // Nine times the cells are a third as wide.
      Step5 coarse(degree, 100), fine(degree, 900);
      coarse.run();
      fine.run();
      coarse.output_results();
      const auto order = [&](const VectorTools::NormType norm) {
        return std::log(coarse.error(norm) / fine.error(norm)) / std::log(3.);
      };
      std::printf("degree %u: L2 error %.1e, orders %.2f in L2 and %.2f in H1\n",
                  degree,
                  fine.error(VectorTools::L2_norm),
                  order(VectorTools::L2_norm),
                  order(VectorTools::H1_seminorm));
      AssertThrow(order(VectorTools::L2_norm) > degree + 0.7 &&
                    order(VectorTools::H1_seminorm) > degree - 0.2,
                  ExcMessage("The orders are not optimal."));
    }
  for (const unsigned int degree : {2, 4, 6})
    {
      Step5 step(degree, n_cells);
      step.run();
      std::printf("%u cells, degree %u: %u iterations\n", n_cells, degree, step.n_iterations);
    }
}
