#include <dealvem/grid/grid_in.h>
#include <dealvem/numerics/diffusion_solver.h>

#include "measurements.h"

using namespace dealii;
using namespace dealvem;

template <int dim>
Figures
written_equation(const Case &problem, const Writing writing, const Data data)
{
  PolygonalTriangulation<dim> mesh;
  PolygonalGridIn::read(mesh, problem.mesh_file);
  PolygonalDoFHandler<dim> dof_handler(mesh);
  dof_handler.distribute_dofs(FE_VEM<dim>(problem.degree));

  const auto varying = [](const Point<dim> &x) { return 1 + x[0] * x[1]; };
  const ScalarFunctionFromFunctionObject<dim> function(varying);
  const Functions::ConstantFunction<dim>      one(1.), zero(0.);
  VEMForm<dim>                                form;
  if (writing == Writing::built_in)
    {
      DiffusionEquation<dim> equation;
      equation.rhs = equation.diffusion =
        data == Data::constant ? static_cast<const Function<dim> *>(&one) : &function;
      equation.dirichlet[0] = &zero;
      form                  = equation;
    }
  else
    {
      const VEMCoefficient<dim> k = data == Data::constant ? VEMCoefficient<dim>(1.) : varying;
      form.add_diffusion(k);
      form.add_load(k);
      form.add_dirichlet(0, 0.);
    }

  LinearAlgebra::distributed::Vector<double> solution(dof_handler.n_dofs());
  VEMSolverOptions                           options;
  options.tolerance            = tolerance;
  const VEMSolverReport report = solve(dof_handler, form, solution, options);
  return {{"n_dofs", dof_handler.n_dofs()},
          {"iterations", report.history.n_iterations},
          {"assembly", report.assembly_seconds},
          {"setup", report.setup_seconds},
          {"solve", report.solve_seconds}};
}

template Figures
written_equation<2>(const Case &, Writing, Data);
template Figures
written_equation<3>(const Case &, Writing, Data);
