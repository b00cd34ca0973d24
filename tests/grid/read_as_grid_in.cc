// What GridIn reads gives the same mesh by either way.

#include <deal.II/grid/grid_in.h>

#include "grid/same_mesh.h"
#include "tests.h"

void
as_grid_in_reads()
{
  const std::vector<std::tuple<const char *, GridIn<2>::Format, const char *>> files = {
    {"a.inp",
     GridIn<2>::abaqus,
     "*HEADING\n*NODE\n1, 0, 0\n2, 1, 0\n3, 3, 0\n4, 0, 1\n5, 1, 1\n6, 3, 2\n*ELEMENT, TYPE=S4R, "
     "ELSET=EB4\n1, 1, 2, 5, 4\n"
     "*ELEMENT, TYPE=S4R, ELSET=EB9\n2, 2, 3, 6, 5\n*SURFACE, NAME=SS6\n1, E4\n2, E3\n"},
    {"b.inp",
     GridIn<2>::ucd,
     "4 2 0 0 0\n7 0 0 0\n8 2 0 0\n9 1 1 0\n3 0 1 0\n1 5 quad 7 8 9 3\n2 6 line 8 9\n"},
    {"a.unv",
     GridIn<2>::unv,
     "-1\n2411\n1 1 1 11\n0 0 0\n2 1 1 11\n2 0 0\n3 1 1 11\n1 1 0\n4 1 1 11\n0 1 "
     "0\n-1\n-1\n2412\n1 11 2 1 7 2\n0 1 1\n2 3\n"
     "2 44 2 1 7 4\n1 2 3 4\n-1\n-1\n2467\n1 0 0 0 0 0 0 1\n8\n8 1 0 0\n2 0 0 0 0 0 0 1\n5\n8 2 0 "
     "0\n-1\n"},
    {"a.dat",
     GridIn<2>::tecplot,
     "TITLE = \"t\"\nVARIABLES = \"X\", \"Y\"\nZONE I=3 J=2 F=POINT\n0 0\n1 0\n3 0\n0 1\n1 1\n3 "
     "2\n"}};
  for (const auto &[path, format, text] : files)
    {
      std::ofstream(path) << text;
      Triangulation<2> source;
      GridIn<2>        in(source);
      std::ifstream    file(path);
      in.read(file, format);
      check_same_mesh(source, path, Ids::all);
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, as_grid_in_reads);
}
