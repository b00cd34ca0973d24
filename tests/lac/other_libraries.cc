// What dealvem tells of CHOLMOD's errors, and what it leaves of matio's log.

#include <cholmod.h>
#include <matio.h>

#include "lac/sparse_cholesky.h"
#include "tests.h"

void
each_error_of_cholmod_has_its_cause()
{
  using dealvem::internal::check_cholmod_status;
  check_cholmod_status(CHOLMOD_OK, 5);
  check_refused([] { check_cholmod_status(CHOLMOD_OUT_OF_MEMORY, 5); }, "not enough memory");
  check_refused([] { check_cholmod_status(CHOLMOD_TOO_LARGE, 5); }, "too large for its integers");
  check_refused([] { check_cholmod_status(CHOLMOD_INVALID, 5); }, "invalid");
  check_refused([] { check_cholmod_status(CHOLMOD_NOT_POSDEF, 5); }, "not positive definite");
}

void
the_log_of_matio_stays_with_the_program()
{
  static std::string heard;
  Mat_LogInitFunc("host", [](int, char *text) { heard = text; });
  Mesh mesh;
  PolygonalGridIn::read(mesh, TEST_DATA "/matlab/columns.mat");
  Mat_Warning("still here");
  check(heard == "still here", "the program's handler is called");
}

int
main(int argc, char **argv)
{
  return run_sections(
    argc,
    argv,
    {{"each error of cholmod has its cause", each_error_of_cholmod_has_its_cause},
     {"the log of matio stays with the program", the_log_of_matio_stays_with_the_program}});
}
