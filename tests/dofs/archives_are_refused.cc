// A Boost archive would save nothing, so it is refused.

#include <boost/archive/text_oarchive.hpp>

#include "tests.h"

void
archives_are_refused()
{
  const Mesh                    mesh;
  const Handler                 dofs(mesh);
  std::ostringstream            out;
  boost::archive::text_oarchive archive(out);
  show_refusal([&] { archive << mesh; }, "cannot be saved");
  show_refusal([&] { archive << dofs; }, "cannot be saved");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, archives_are_refused);
}
