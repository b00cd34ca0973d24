// The program of all diff tests of one flavour: tests.FLAVOUR FOLDER/NAME [ARGUMENTS]

#include <iostream>
#include <map>
#include <string>

#include "registry.h"

namespace
{
  std::map<std::string, int (*)(int, char **)> &
  registered_tests()
  {
    static std::map<std::string, int (*)(int, char **)> tests;
    return tests;
  }
} // namespace

RegisteredTest::RegisteredTest(const char *name, int (*main)(int, char **))
{
  registered_tests()[name] = main;
}

int
main(int argc, char **argv)
{
  if (argc > 1 && registered_tests().count(argv[1]) > 0)
    return registered_tests().at(argv[1])(argc - 1, argv + 1);
  std::cerr << "Name one of these tests:\n";
  for (const auto &test : registered_tests())
    std::cerr << test.first << '\n';
  return 1;
}
