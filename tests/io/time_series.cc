// A .pvd file keeps close times apart, and a user's file name stays text.

#include <dealvem/numerics/data_out.h>

#include "tests.h"

void
test()
{
  Mesh mesh;
  PolygonalGridGenerator::squares(mesh, 1);
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(1));
  VEMDataOut<2> data_out;
  data_out.attach_dof_handler(dofs);
  VEMTimeSeries             series("a&\"b.pvd");
  const std::vector<double> times = {0.1, 1.8e9, 1.8e9 + 1e-5};
  for (const double time : times)
    series.write_step(data_out, time);

  std::ifstream       file("a&\"b.pvd");
  std::vector<double> found;
  for (std::string word; file >> word;)
    if (word.rfind("timestep=", 0) == 0)
      found.push_back(std::stod(word.substr(10)));
    else if (word.rfind("file=", 0) == 0)
      print(word);
  check(found == times, "the times are exact");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
