// A cell that takes over the space of a translate gets the same system as one that is computed
// afresh, to the last bit.

#include <dealvem/base/material_function.h>

#include "numerics/forms/cell_integrator.h"
#include "tests.h"

void
test()
{
  namespace vem = dealvem::internal;
  const WaveSolution                   wave;
  const Functions::ConstantFunction<2> one(1), three(3);
  const ScalarFunction                 varying([](const Point<2> &x) { return 2 + x[0]; });
  const MaterialFunction<2>            diffusion({{0, &one}, {1, &three}, {2, &varying}});
  for (const bool has_squares : {true, false})
    {
      Mesh mesh;
      (has_squares ? PolygonalGridGenerator::squares<2> : PolygonalGridGenerator::hexagons<2>)(mesh,
                                                                                               196);
      for (const auto &cell : mesh.active_cell_iterators())
        cell->set_material_id(cell->index() / 7 % 3);
      Handler dofs(mesh);
      distribute_random_degrees(dofs, 2, has_squares ? 3 : 2);
      DiffusionEquation<2> equation;
      equation.rhs       = &wave.rhs;
      equation.diffusion = &diffusion;
      equation.reaction  = &varying;
      equation.robin[0]  = {&three, &wave};

      const VEMForm<2>          form = equation;
      const vem::CheckedForm<2> checked(dofs, form);
      vem::CellIntegrator<2>    used(checked);
      const auto                unused = used;
      FullMatrix<double>        matrix, expected;
      Vector<double>            load, expected_load;
      for (const auto &cell : dofs.active_cell_iterators())
        {
          auto fresh = unused;
          fresh(cell, expected, expected_load);
          used(cell, matrix, load);
          check(matrix == expected && load == expected_load,
                concat("the same system on cell ", cell->index()));
        }
      print(describe(mesh), ": all systems agree");
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
