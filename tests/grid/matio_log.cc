// Reading a MATLAB file leaves the program's own handler of matio's log in place.

#include <matio.h>

#include "tests.h"

void
the_log_of_matio_stays_with_the_program()
{
  static std::string heard;
  Mat_LogInitFunc("host", [](int, auto *text) { heard = text; });
  Mesh mesh;
  PolygonalGridIn::read(mesh, TEST_DATA "/matlab/columns.mat");
  Mat_Warning("still here");
  check(heard == "still here", "the program's handler is called");
  print("the handler has heard: ", heard);
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, the_log_of_matio_stays_with_the_program);
}
