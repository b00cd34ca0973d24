// A write that fails leaves the old file.

#include "io/output_file.h"
#include "tests.h"

namespace vem = dealvem::internal;

void
files_are_whole()
{
  vem::write_file("kept.txt", [](std::ostream &out) { out << "old"; });
  check_refused(
    [] {
      vem::write_file(
        "kept.txt", [](std::ostream &out) { vem::fail("stopped after ", (out << "new").tellp()); });
    },
    "stopped");
  check(concat(std::ifstream("kept.txt").rdbuf()) == "old", "a failed write keeps the old file");
  print("after a failed write the file holds: ", std::ifstream("kept.txt").rdbuf());
  show_refusal([] { vem::check_writable("no/such/folder.txt"); },
               "Cannot write no/such/folder.txt");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, files_are_whole);
}
