// One measurement in a process of its own, so that its peak memory is its own:
// benchmark NAME DEGREE CELLS MESH_FILE. benchmark.py runs these, and the dealvem program.

#include <deal.II/base/mpi.h>
#include <deal.II/base/utilities.h>

#include <iostream>

#include "measurements.h"

int
main(int argc, char **argv)
{
  std::map<std::string, std::function<Figures(const Case &)>> measurements = {
    {"work-unit", work_unit<2>},
    {"operator", operator_rate},
    {"pmg-matrix", pmg_on_full_matrix<2>},
    {"ml-full", ml_on_full_matrix<2>},
    {"boomeramg", boomer_amg_on_condensed_matrix<2>},
    {"work-unit-3d", work_unit<3>},
    {"boomeramg-3d", boomer_amg_on_condensed_matrix<3>},
    {"low-rank", low_rank_storage},
    {"stokes", stokes_by_multigrid<2>},
    {"stokes-3d", stokes_by_multigrid<3>},
    {"stokes-mumps", stokes_by_mumps},
    {"steel", [](const Case &problem) { return cantilever(problem, 0.3); }},
    {"rubber", [](const Case &problem) { return cantilever(problem, 0.49999); }},
    {"fe-q", matrix_free_finite_elements},
    {"fe-vem", virtual_elements_on_squares},
    {"loops", assembly_loops},
    {"own-code", own_code}};
  for (const auto &writing :
       {std::pair("built-in", Writing::built_in), {"form", Writing::own_form}})
    for (const auto &data : {std::pair("-constant", Data::constant), {"-varying", Data::varying}})
      for (const auto &in : {std::pair("", &written_equation<2>), {"-3d", &written_equation<3>}})
        measurements[std::string(writing.first) + data.first + in.first] =
          [=](const Case &problem) { return in.second(problem, writing.second, data.second); };
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  if (arguments.size() < 4 || measurements.count(arguments[0]) == 0)
    {
      std::cerr << "Run examples/benchmark/run, which calls this program.\n";
      return 1;
    }
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const Figures                                  figures =
    measurements.at(arguments[0])({static_cast<unsigned int>(std::stoul(arguments[1])),
                                   static_cast<unsigned int>(std::stoul(arguments[2])),
                                   arguments[3]});

  dealii::Utilities::System::MemoryStats memory = {};
  dealii::Utilities::System::get_memory_stats(memory);
  std::cout.precision(10);
  std::cout << "{\"peak_memory_mb\": " << memory.VmHWM / 1024;
  for (const auto &[name, value] : figures)
    std::cout << ", \"" << name << "\": " << value;
  std::cout << "}\n";
}
