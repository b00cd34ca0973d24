#ifndef dealvem_tests_registry_h
#define dealvem_tests_registry_h

/// Makes a test's main() known to the program into which all tests are linked.
struct RegisteredTest
{
  RegisteredTest(const char *name, int (*main)(int, char **));
};

#endif
