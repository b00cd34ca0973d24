// The keywords of Eclipse decks: arrays and their operations, inactive cells, faults, included
// files, and what is refused.

#include "solid_meshes.h"

/// Unit cubes, 3 x 1 x 2.
const std::string six_cubes = "SPECGRID\n3 1 2 1 F /\nCOORD\n"
                              "0 0 0 0 0 2  1 0 0 1 0 2  2 0 0 2 0 2  3 0 0 3 0 2\n"
                              "0 1 0 0 1 2  1 1 0 1 1 2  2 1 0 2 1 2  3 1 0 3 1 2 /\n"
                              "ZCORN -- Generated\n12*0 24*1 12*2/ the rest is a comment\n";

MeshRepairs
read_deck(Solid &mesh, const std::string &text, const std::string &material_array = "")
{
  std::ofstream("MODEL.DATA") << text;
  MeshRepairOptions options;
  options.print_warnings = false;
  options.material_array = material_array;
  return PolygonalGridIn::read(mesh, "MODEL.DATA", options);
}

/// The values of an array show as material ids.
void
check_array(const std::string               &keywords,
            const std::string               &name,
            const std::vector<unsigned int> &expected)
{
  Solid                     mesh;
  const MeshRepairs         repairs = read_deck(mesh, six_cubes + keywords, name);
  std::vector<unsigned int> values(mesh.n_active_cells());
  for (const auto &cell : mesh.active_cell_iterators())
    values[cell->global_active_cell_index()] = cell->material_id();
  check(values == expected, "the values after " + keywords);
  check(repairs.inactive_cells == 6 - expected.size(), "the inactive cells are counted");
  for (const std::string &warning : repairs.warnings)
    print(warning);
}

void
test_arrays()
{
  const std::string perm = "PERMX\n1 2 3 4 5 6 /\n";
  check_array("", "", {0, 0, 0, 0, 0, 0});
  check_array("", "index_k", {1, 1, 1, 2, 2, 2});
  check_array("SATNUM\n2*3 2* 2*2 /\n", "", {3, 3, 1, 1, 2, 2});
  check_array("Facies_of_mine 6*4 /\n", "facies_of_mine", {4, 4, 4, 4, 4, 4});
  check_array(perm + "ACTNUM\n1 0 4*1 /\n", "PERMX", {1, 3, 4, 5, 6});
  check_array(perm + "EQUALS\nACTNUM 0 3 3 /\n/\n", "PERMX", {1, 2, 4, 5});
  check_array(perm +
                "COPY\nPERMX 'PERMZ' /\n/\nMULTIPLY\nPERMZ 10 4* 2 2 /\n/\nADD\nPERMZ 1 /\n/\n",
              "PERMZ",
              {2, 3, 4, 41, 51, 61});
  check_array(perm + "BOX\n2 3 1 1 1 1 /\nPERMX\n8 9 /\nADD\nPERMX 10 /\n/\nENDBOX\n"
                     "MINVALUE\nPERMX 2 /\n/\nMAXVALUE\nPERMX 18 /\n/\n",
              "PERMX",
              {2, 18, 18, 4, 5, 6});
  check_array(perm + "EQUALS\nPORO 0.5 1 1 /\nPERMX 7 /\n/\n", "PERMX", {7, 2, 3, 7, 5, 6});
  check_array(
    perm + "FLUXNUM\n3*1 3*2 /\nMULTIREG\nPERMX 2 2 F /\n/\n", "PERMX", {1, 2, 3, 8, 10, 12});
  check_array(perm + "CARFIN\nFINE 1 1 1 1 1 1 3 1 2 /\nPERMX\n6*9 /\nENDFIN\nSKIP\nPERMX\n6*9 /\n"
                     "ENDSKIP\nRPTGRID\nPERMX\n/\nMINPV\n5 /\nSCHEDULE\nPERMX\n6*9 /\n",
              "PERMX",
              {1, 2, 3, 4, 5, 6});
  check_array(perm + "OPERATE\nPERMX 6* MULTX PERMX 2 /\n/\nCOPY\nPERMX PERMY /\n/\n",
              "",
              {0, 0, 0, 0, 0, 0});

  std::filesystem::create_directory("parts");
  std::ofstream("parts/outer.inc") << "INCLUDE\ninner.inc /\nINCLUDE\n'parts\\twice.inc' /\n";
  std::ofstream("parts/inner.inc") << perm;
  std::ofstream("parts/twice.inc") << "MULTIPLY\nPERMX 2 /\n/\n";
  check_array(
    "PATHS\n'P' 'parts' /\n/\nINCLUDE\n'$P/outer.inc' /\n", "PERMX", {2, 4, 6, 8, 10, 12});
}

void
test_blocks_and_ids()
{
  Solid mesh;
  read_deck(mesh,
            "RUNSPEC\nTITLE\nEnd of a field\nDIMENS\n3 1 2 /\nTABDIMS\n6*1 /\nGRID\nDXV\n1 2 4 /\n"
            "DY\n6*10 /\nDZ\n3*1 3*2 /\nTOPS\n3*100 /\nACTNUM\n2*1 0 3*1 /\n"
            "FAULTS\n'F 1' 2 2 1 1 2 2 I- /\nflat 1 3 1 1 1 1 Z /\n/\nPROPS\nDENSITY\n6*1 /\n");
  check_filling(mesh, 170, 2 * 17 + 10 * 20);
  std::map<unsigned int, double> areas;
  for (const auto &cell : mesh.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      areas[face->at_boundary() ? face->boundary_id() : face->interface_id()] +=
        face->measure() / (face->at_boundary() ? 1 : 2);
  for (const auto &[name, area] : std::map<std::string, double>{{"imin", 30},
                                                                {"imax", 20},
                                                                {"jmin", 17},
                                                                {"jmax", 17},
                                                                {"top", 70},
                                                                {"bottom", 70},
                                                                {"exposed", 10},
                                                                {"F 1", 20},
                                                                {"flat", 30}})
    check_close(areas[mesh.get_boundary_id(name)], area, 1e-10, "the area of " + name);
}

void
test_refusals()
{
  const auto refuse = [](const std::string &text, const std::string &phrase) {
    Solid mesh;
    show_refusal([&] { read_deck(mesh, text); }, phrase);
  };
  refuse(six_cubes + "PORO\n3*0.1", "cut off");
  refuse(six_cubes + "PORO\n5*0.1 /\n", "has 5 values");
  refuse(six_cubes + "PORO\n6*0.1\nPERMX\n6*1 /\n", "the slash that closes PORO");
  refuse(six_cubes + "PORO\n6*0,1 /\n", "decimal comma");
  refuse(six_cubes + "PORO\n2000000000*0.1 /\n", "has 2000000000 values");
  refuse(six_cubes + "BOX\n1 4 1 1 1 1 /\n", "I runs from 1 to 4");
  refuse(six_cubes + "FAULTS\nF 1 1 1 1 1 1 /\n/\n", "a fault's face");
  refuse(six_cubes + "ACTNUM\n6*0 /\n", "no active cell");
  refuse(six_cubes + "OPERATE\nACTNUM 6* COPY PORO /\n/\n", "changes ACTNUM");
  refuse(six_cubes + "ADDZCORN\n1 /\n/\n", "not supported");
  refuse(six_cubes + "INCLUDE\nnothing.inc /\n", "nothing.inc");
  refuse(six_cubes + "COORD\n0 0 0 0 0 2  2 0 0 2 0 2  1 0 0 1 0 2  3 0 0 3 0 2\n"
                     "0 1 0 0 1 2  2 1 0 2 1 2  1 1 0 1 1 2  3 1 0 3 1 2 /\n",
         "I, J, K = 2, 1, 1 is turned inside out");
  refuse(six_cubes.substr(0, six_cubes.find("ZCORN")), "no ZCORN");
  refuse("PORO\n6*0.1 /\n", "needs SPECGRID");
  refuse("SPECGRID\n1 1 1 1 T /\n", "cylindrical");
  refuse("SPECGRID\n100000 100000 100000 /\n", "limit");
  refuse("SPECGRID\n500 500 500 /\nZCORN\n1000000000*0 /\n", "limit");
  refuse("DIMENS\n1 2 1 /\nDX\n1 2 /\n", "DX must depend on I alone");
  Solid mesh;
  check_refused([&] { read_deck(mesh, "INCLUDE\nMODEL.DATA /\n"); }, "include itself");
  show_refusal([&] { read_deck(mesh, six_cubes + "PORO\n6*0.1 /\n", "PORO"); }, "no whole number");
  show_refusal([&] { read_deck(mesh, six_cubes, "ZONE"); }, "no array 'ZONE'");
}

void
test()
{
  test_arrays();
  test_blocks_and_ids();
  test_refusals();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
