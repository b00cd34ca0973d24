// A write that fails leaves the old file, and one that succeeds keeps its permissions.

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

  namespace fs = std::filesystem;
  fs::create_symlink("kept.txt", "link.txt");
  for (const fs::perms mode : {fs::perms(0600), fs::perms(0664), fs::perms(0750)})
    for (const char *name : {"kept.txt", "link.txt"})
      {
        fs::permissions("kept.txt", mode);
        vem::write_file(name, [&](std::ostream &out) {
          for (const fs::directory_entry &entry : fs::directory_iterator("."))
            if (entry.path().filename().string()[0] == '.')
              check(entry.status().permissions() == fs::perms(0600),
                    "an unfinished file is private");
          out << name;
        });
        check(concat(std::ifstream("kept.txt").rdbuf()) == name && fs::is_symlink("link.txt"),
              "the file is replaced");
        check(fs::status("kept.txt").permissions() == mode, "the mode stays");
      }
  std::ofstream("plain.txt").close();
  vem::write_file("new.txt", [](std::ostream &) {});
  check(fs::status("new.txt").permissions() == fs::status("plain.txt").permissions(),
        "a new file has the usual mode");
  for (const fs::directory_entry &entry : fs::directory_iterator("."))
    check(entry.path().filename().string()[0] != '.', "no temporary file is left");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, files_are_whole);
}
