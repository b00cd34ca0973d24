// Each error of CHOLMOD is told with its own cause.

#include <cholmod.h>

#include "lac/sparse/local_factor.h"
#include "tests.h"

void
each_error_of_cholmod_has_its_cause()
{
  using dealvem::internal::check_cholmod_status;
  check_cholmod_status(CHOLMOD_OK, 5);
  show_refusal([] { check_cholmod_status(CHOLMOD_OUT_OF_MEMORY, 5); }, "not enough memory");
  show_refusal([] { check_cholmod_status(CHOLMOD_TOO_LARGE, 5); }, "too large for its integers");
  show_refusal([] { check_cholmod_status(CHOLMOD_INVALID, 5); }, "invalid");
  show_refusal([] { check_cholmod_status(CHOLMOD_NOT_POSDEF, 5); }, "not positive definite");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, each_error_of_cholmod_has_its_cause);
}
