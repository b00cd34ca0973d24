#include <deal.II/base/mpi.h>

#include <iomanip>
#include <iostream>

#include "checks.h"
#include "parallel/collective.h"

int
run_test(int argc, char **argv, void (*test)())
{
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv);
  try
    {
      test();
    }
  catch (const std::exception &error)
    {
      std::cerr << error.what() << std::endl;
      MPI_Abort(MPI_COMM_WORLD, 1);
    }
  return 0;
}

void
check(const bool condition, const std::string &what)
{
  if (!condition)
    throw std::runtime_error("failed: " + what);
}

void
check_below(const double value, const double bound, const std::string &what)
{
  check(value <= bound, concat(what, " is ", value, ", above ", bound));
}

void
check_close(const double       value,
            const double       expected,
            const double       tolerance,
            const std::string &what)
{
  check(std::abs(value - expected) <= tolerance, concat(what, " is ", value, ", not ", expected));
}

namespace
{
  std::string
  refusal_of(const std::function<void()> &work, const std::string &phrase)
  {
    std::string message = "no exception";
    try
      {
        work();
      }
    catch (const dealvem::ExcVEM &error)
      {
        message = error.what();
      }
    check(message.find(phrase) != std::string::npos,
          concat("expected '", phrase, "', got: ", message));
    return message;
  }
} // namespace

void
check_refused(const std::function<void()> &work, const std::string &phrase)
{
  refusal_of(work, phrase);
}

void
show_refusal(const std::function<void()> &work, const std::string &phrase)
{
  print("refused: ", refusal_of(work, phrase));
}

void
show_count(const unsigned int count, const unsigned int bound, const std::string &what)
{
  check_below(count, bound, what);
  print(what, ": ", count);
}

void
print_line(const std::string &line)
{
  if (dealvem::internal::this_rank(MPI_COMM_WORLD) == 0)
    std::cout << line << std::endl;
}

std::string
decimals(const double value, const int n_decimals)
{
  return concat(std::fixed, std::setprecision(n_decimals), value);
}

std::string
log10_of(const double error)
{
  return error < 1e-8 ? "below -8" : decimals(std::log10(error), 2);
}
