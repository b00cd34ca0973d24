#ifndef dealvem_tests_checks_h
#define dealvem_tests_checks_h

// A test asserts against something independent with check...(), and prints the numbers that matter
// for its .output file. Those must not depend on the instruction set or the threads, so they are
// rounded.

#include <functional>

#include "base/errors.h"

using dealvem::internal::concat;

/// Start MPI and run @p test. Returns the exit status.
int
run_test(int argc, char **argv, void (*test)());

void
check(bool condition, const std::string &what);
void
check_below(double value, double bound, const std::string &what);
void
check_close(double value, double expected, double tolerance, const std::string &what);
/// @p work must throw an ExcVEM whose message contains @p phrase.
void
check_refused(const std::function<void()> &work, const std::string &phrase);

/// The same, and print the message.
void
show_refusal(const std::function<void()> &work, const std::string &phrase);

/// check_below(), and print the count.
void
show_count(unsigned int count, unsigned int bound, const std::string &what);

void
print_line(const std::string &line);

/// One line, from rank 0.
template <typename... Parts>
void
print(const Parts &...parts)
{
  print_line(concat(parts...));
}

std::string
decimals(double value, int n_decimals);

/// With two decimals; "below -8" where the solver's tolerance and round-off would show.
std::string
log10_of(double error);

#endif
