// Nastran: the kinds of fields, coordinate systems, groups and their names, and what is refused.

#include "formats/deck_checks.h"

// A box of 2 x 3 x 5 under a pyramid of height 1.
const std::string nastran_grids =
                    "GRID           1              0.      0.      0.\n"
                    "GRID    2       0       2.0000000.0000000.000000\n"
                    "GRID*                  3                           20.-1            .3+1\n"
                    "*                     0.\n"
                    "grid,4,,,3.D0\n"
                    "GRID\t5\t\t0.\t0.\t5.\n"
                    "GRID*,6,,2.,0.,+G6\n*G6,5.\n"
                    "GRID, 7, , 2., 3., 5. $ a comment, with a comma\n"
                    "GRID,8,,0.,3.,5.\nGRID,8,,0.,3.,5.\nGRID,9,,1.,1.5,6.\n",
                  nastran_solids =
                    "CHEXA          1       7       1       2       3       4       5       6+A\n"
                    "$ within the card\n+A             7       8\nCPYRAM,2,8,5,6,7,8,9\n";

void
groups()
{
  const std::string text =
    "SOL 101\nINCLUDE 'solver.alter'\nCEND\nSPC = 1\nSET 1 = 1,2,\n3\nBEGIN BULK\n"
    "$ Femap Property 7 : Steel\nPSOLID,7,1\n$ Elements and Element Properties for region : "
    "Roof\nPSOLID,8,1\n"
    "$HMNAME PROP                   3\"floor\" "
    "4\nCQUAD4,3,3,1,2,3,4\nCBAR,4,9,1,7\nRBE2,5,9,123,1\n"
    "PLOAD4,20,1,1.,,,,2,7\nPLOAD4,21,2,1.,,,,5,6\n$*  Region: back\nBSURFS,30,,,,1,3,4,8\n"
    "SPC1,40,123,1,4,5,8\nSPC1,40,456,1,THRU,99999999\nSET3,50,GRID,1,2,5,THRU,6\n" +
    nastran_solids + "INCLUDE 'parts/\n  grids.blk'\nENDDATA\nCTETRA,9,9,1,2,3,99\n";
  write_deck("parts/grids.blk", nastran_grids);
  Solid mesh;
  for (const char *name : {"a.bdf", "a.dat"})
    {
      const MeshRepairs repairs = read_deck(mesh, name, text);
      check_measures(mesh,
                     {{"Steel", 30}, {"Roof", 2}},
                     {{"floor", 6},
                      {"PLOAD4_20", 15},
                      {"PLOAD4_21", std::sqrt(3.25)},
                      {"back", 10},
                      {"SPC_40", 15},
                      {"SET_50", 10}});
      check(mesh.get_material_id("Steel") == 7 && mesh.get_boundary_id("back") == 30,
            "the ids are the file's");
      show_deck(mesh, repairs, name);
    }

  read_deck(
    mesh,
    "a.fem",
    nastran_grids +
      "$HMCOMP ID 4\nCHEXA,1,,1,2,3,4,5,6,7,8\nCPYRA,2,,5,6,7,8,9\n"
      "$HMMOVE        5\n$              2\n$\n$HMNAME COMP 4\"box\"\n$HMNAME COMP 5\"roof\"\n");
  check_measures(mesh, {{"box", 30}, {"roof", 2}}, {});

  // The face of a tetrahedron is given by the corner off it.
  read_deck(mesh, "a.nas", nastran_grids + "CTETRA,1,1,1,2,4,5\nPLOAD4,2,1,1.,,,,1,4\n");
  check_measures(mesh, {{"property_1", 5}}, {{"PLOAD4_2", 5}});
}

void
glue()
{
  const std::string text =
    "GRID,1\nGRID,2,,1.\nGRID,3,,,1.\nGRID,4,,,,1.\nGRID,5\nGRID,6,,1.\nGRID,7,,,1.\nGRID,8,,,,-1."
    "\n"
    "CTETRA,1,1,1,2,3,4\nCTETRA,2,1,5,7,6,8\nBSURFS,1,,,,1,1,2,3\nBSURFS,2,,,,2,5,6,7\n";
  Solid mesh;
  check(read_deck(mesh, "a.bdf", text).wall_faces == 1, "two contact surfaces stay apart");
  check(read_deck(mesh, "a.bdf", text + "BGSET,9,1,2\n").wall_faces == 0, "glued ones are joined");
}

// System 1 has its z axis along the basic x, and the others rest on it.
void
systems()
{
  Solid mesh;
  read_deck(mesh,
            "a.bdf",
            "GRDSET,,2\nGRID,1,1,0.,0.,0.\nGRID,2,,2.,90.,0.\nGRID,3,3,3.,90.,0.\nGRID,4,4,0.,0.,4."
            "\nGRID,5,0,9.,0.,0.\n"
            "CORD2R,1,,7.,0.,0.,8.,0.,0.\n,7.,1.,0.\nCORD2C,2,1,0.,0.,0.,0.,0.,1.\n,1.,0.,0.\n"
            "CORD2S,3,2,0.,0.,0.,0.,0.,1.\n,1.,0.,0.\nCORD1R,4,1,5,3\nCTETRA,1,1,1,2,3,4\n");
  check_measures(mesh, {{"property_1", 4}}, {});
  check_below(mesh.cell(0)->barycenter().distance({8, 0.75, 0.5}), 1e-14, "the grids' places");
}

// The parabola on the lower edge adds 2/3 of its chord times its height.
void
plane()
{
  Mesh mesh;
  read_deck(mesh,
            "a.bdf",
            "GRID,1\nGRID,2,,2.\nGRID,3,,2.,1.\nGRID,4,,0.,1.\nGRID,5,,1.,-.3\nGRID,6,,3.\n"
            "CQUAD8,1,1,1,2,3,4,5\nCTRIA3,2,2,2,6,3\nCROD,3,5,3,4\nSPC,6,1,1,0.,4,1,0.\n");
  check_measures(
    mesh, {{"property_1", 2.4}, {"property_2", 0.5}}, {{"property_5", 2}, {"SPC_6", 1}});
}

void
test()
{
  groups();
  glue();
  systems();
  plane();

  const std::string text = "BEGIN BULK\n" + nastran_grids + nastran_solids + "ENDDATA\n";
  Solid             mesh;
  for (std::size_t size = 1; size < text.find("ENDDATA") - 1; ++size)
    check_refused([&] { read_deck(mesh, "a.bdf", text.substr(0, size)); }, "a.bdf: ");
  show_deck_refusal("a.bdf", text.substr(0, text.find("CPYRAM")), "cut off");
  show_deck_refusal("a.bdf", nastran_grids + "CTETRA,1,1,1,2,3\n", "too few");
  show_deck_refusal("a.bdf", nastran_grids + "GRID,1,,1.\n", "twice");
  show_deck_refusal("a.bdf", "GRID 1 0 0. 0. 0.\n", "columns");
  show_deck_refusal("a.bdf", "GRID,1\n=,*1,,*1.\n", "replicated");
  show_deck_refusal("a.bdf", "GRID,1,5\n", "not defined");
  show_deck_refusal("a.bdf", "GRID,1,5\nCORD1R,5,1,1,1\n", "rests on itself");
  show_deck_refusal("a.bdf", "CIHEX2,1,1\n", "cannot be read");
  show_deck_refusal("a.bdf", "BEGIN BULK\nBEGIN SUPER=1\n", "superelements");
  show_deck_refusal("a.bdf", "BEGIN BULK\nINCLUDE 'none.bdf'\n", "missing");
  check_refused([&] { read_deck(mesh, "a.bdf", "INCLUDE 'a.bdf'\n"); }, "limit of 16");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
