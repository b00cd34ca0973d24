// UNV: solids in the new and the old data sets, groups of nodes, and results as arrays.

#include "formats/array_checks.h"

std::string
data_set(const unsigned int number, const std::string &records)
{
  return concat("    -1\n  ", number, '\n', records, "    -1\n");
}

void
test()
{
  const std::string nodes  = "10 0 0 11 0 0 0\n20 0 0 11 1 0 0\n30 0 0 11 0 1 0\n40 0 0 11 0 0 3\n"
                             "50 0 0 11 0.00000E+00 0.00000E+00-6.00000E+00\n",
                    titles = "NONE\n\nNONE\nNONE\n", header = "NONE\n" + titles,
                    steps = "1 0 0 0 0 0 0 0\n0 0\n0 0 0 0 0 0\n0 0 0 0 0 0\n";
  const std::string text =
    data_set(2411, nodes) +
    data_set(2412,
             "7 91 1 1 7 3\n10 20 40\n8 111 1 1 7 4\n10 20 30 40\n9 111 2 1 7 4\n10 30 20 50\n") +
    data_set(
      2467,
      "1 0 0 0 0 0 0 1\nfront\n8 7 0 0\n2 0 0 0 0 0 0 3\nleft\n7 10 0 0 7 30 0 0\n7 50 0 0\n") +
    data_set(2414,
             "1\nHeat\n1\n" + header + "2 1 1 5 2 1\n" + steps +
               "50\n0\n40\n0\n30\n2\n20\n1\n10\n0\n") +
    data_set(2414,
             "2\nFlux\n2\n" + header + "2 1 2 6 2 3\n" + steps +
               "9 3\n4 5 6\n7 3\n0 0 0\n8 3\n1.0E+00-2.0E+00 3\n") +
    data_set(2414, "3\nStress\n3\n" + header + "2 1 1 2 2 1\n" + steps + "8 2 4 1\n1\n") +
    data_set(55, "Heat\n" + titles + "2 1 1 5 2 1\n1 1 1\n0\n10\n5\n20\n6\n30\n7\n40\n8\n50\n9\n") +
    data_set(56, header + "2 1 1 5 5 1\n1 1 1\n0\n8 1\n1 2\n9 1\n3 4\n");
  Solid             mesh;
  const MeshRepairs repairs = read_deck(mesh, "a.unv", text);
  check_measures(mesh, {{"property_1", 0.5}, {"property_2", 1}}, {{"front", 1.5}, {"left", 3}});
  check_file_arrays(mesh,
                    {{"Flux", {1, -2, 3, 4, 5, 6}}, {"result", {1, 2, 3, 4}}},
                    {{"Heat", {0, 1, 2, 0, 0}}, {"Heat_2", {5, 6, 7, 8, 9}}});
  check_linear_array(mesh, "Heat");
  show_deck(mesh, repairs, "results");

  for (const std::string &elements :
       {data_set(71, "1 1 21 1 1 7 2\n10 50\n8 14 111 1 1 7 4\n10 20 30 40\n"),
        data_set(780, "1 21 1 1 1 1 7 2\n0 1 1 1 1\n10 50\n8 111 1 1 1 1 7 4\n10 20 30 40\n")})
    {
      read_deck(
        mesh, "a.unv", data_set(15, nodes) + elements + data_set(752, "1 0 0 0 0 1\nrock\n8 8\n"));
      check_measures(mesh, {{"rock", 0.5}}, {});
    }

  for (std::size_t size = 1; size + 1 < text.size(); ++size)
    if (const std::string cut = text.substr(0, size);
        !boost::algorithm::ends_with(boost::algorithm::trim_copy(cut), "-1"))
      check_refused([&] { read_deck(mesh, "a.unv", cut); }, "a.unv: ");
  show_deck_refusal(
    "a.unv", data_set(2411, nodes) + data_set(2412, "1 111 1 1 7 3\n10 20 30\n"), "cannot be read");
  show_deck_refusal("a.unv", data_set(2412, "1 111 1 1 7 4000000000\n"), "cut off");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
