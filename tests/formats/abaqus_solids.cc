// Abaqus: each side of each solid, instances, sets, included files, and what is refused.

#include "formats/deck_checks.h"

const std::string box_nodes   = "*Node, nset=all\n1,0,0,0\n2,2,0,0\n3,2,3,0\n4,0,3,0\n"
                                "5,0,0,5\n6,2,0,5\n7,2,3,5\n8,0,3,5\n",
                  box_element = "*Element, type=C3D8R, elset=box\n1, 1,2,3,4,\n5,6,7,8\n";

/// The centers are those of the faces S1, S2, ... in Abaqus's manual.
void
check_sides(const std::string &type, const std::string &nodes, const std::vector<Point<3>> &centers)
{
  std::string text = box_nodes + "*Element, type=" + type + "\n1," + nodes + '\n';
  for (unsigned int k = 1; k <= centers.size(); ++k)
    text += concat("*Surface, name=side", k, "\n1, S", k, '\n');
  Solid mesh;
  read_deck(mesh, "a.inp", text);
  for (const auto &face : mesh.cell(0)->face_iterators())
    check_below(
      face->center().distance(centers.at(face->boundary_id() - 1)), 1e-14, "a side of " + type);
}

void
sides()
{
  for (const char *type : {"C3D8", "DC3D8", "COH3D8", "GK3D8", "SC8R"})
    check_sides(type,
                "1,2,3,4,5,6,7,8",
                {{1, 1.5, 0}, {1, 1.5, 5}, {1, 0, 2.5}, {2, 1.5, 2.5}, {1, 3, 2.5}, {0, 1.5, 2.5}});
  check_sides("C3D6",
              "1,2,4,5,6,8",
              {{2. / 3, 1, 0}, {2. / 3, 1, 5}, {1, 0, 2.5}, {1, 1.5, 2.5}, {0, 1.5, 2.5}});
  check_sides(
    "C3D4", "1,2,4,5", {{2. / 3, 1, 0}, {2. / 3, 0, 5. / 3}, {2. / 3, 1, 5. / 3}, {0, 1, 5. / 3}});
}

// The second box is shifted, and then turned onto the first one's side x = 0.
void
instances()
{
  const std::string text =
    "*Heading\nGrid 1, two boxes\n*Part, name=Box\n" + box_nodes + box_element +
    "*Solid Section, elset=box, material=Steel\n,\n*End Part\n*Assembly, name=A\n"
    "*Instance, name=First, part=Box\n*End Instance\n"
    "*Instance, name=\"Second one\", part=Box\n0., 3., 0.\n0.,3.,0., 0.,3.,1., 180.\n*End "
    "Instance\n"
    "*Nset, nset=floor, instance=First, generate\n1, 4, 1\n*Nset, nset=floor\n"
    "\"Second one\".1, \"Second one\".2, \"Second one\".3, \"Second one\".4\n"
    "*Nset, nset=_Picked, internal, instance=First\n5,6,7,8\n"
    "*Nset, nset=_Other, internal, instance=First\n1,2,5,6\n"
    "*Nset, nset=tip, instance=First\n7\n*Nset, nset=body\nFirst.all\n"
    "*Elset, elset=_far, internal, instance=\"Second one\", generate\n1, 999999999\n"
    "*Surface, type=ELEMENT, name=far\n_far, S4\n*End Assembly\n*Boundary\n_Picked, 1, 3\n";
  Solid             mesh;
  const MeshRepairs repairs = read_deck(mesh, "a.inp", text);
  check_filling(mesh, 60, 94);
  check_measures(mesh, {{"Steel", 60}}, {{"floor", 12}, {"_Picked", 6}, {"far", 15}});
  for (const auto &face : mesh.cell(1)->face_iterators())
    check((face->boundary_id() == mesh.get_boundary_id("far")) == (face->center()[0] == -2),
          "the far side is turned");
  show_deck(mesh, repairs, "instances");
  for (const std::string &variant : text_variants(text))
    {
      read_deck(mesh, "a.inp", variant);
      check_filling(mesh, 60, 94);
    }
  for (std::size_t size = 1; size < text.find("*End Assembly"); ++size)
    if (size < text.find("*End Part") + 9 || size > text.find("*Assembly") + 8)
      check_refused([&] { read_deck(mesh, "a.inp", text.substr(0, size)); }, "a.inp: ");
}

void
other_elements()
{
  Solid       mesh;
  MeshRepairs repairs = read_deck(
    mesh,
    "a.inp",
    "*ELEMENT, TYPE=C3D10, ELSET=tet\n1, 1,2,3,4,5,6,7\n8,9,10\n*ELEMENT, TYPE=S3, ELSET=skin\n2, "
    "1,3,2\n"
    "*ELEMENT, TYPE=S3, ELSET=fin\n3, 1,2,11\n*ELEMENT, TYPE=B31\n4, 1,11\n*ELEMENT, TYPE=U1\n5, "
    "1,2,3,4\n"
    "*SHELL SECTION, ELSET=skin, MATERIAL=paint\n"
    "*NODE\n1\n2,2\n3,0,2\n4,0,0,2\n5,1\n6,1,1\n7,0,1\n8,0,0,1\n9,1,0,1\n10,0,1,1\n11,0,-1,0\n");
  check_measures(mesh, {{"tet", 4. / 3}}, {{"skin", 2}});
  show_deck(mesh, repairs, "other elements");

  repairs =
    read_deck(mesh, "a.inp", box_nodes + "*Element, type=C3D4, elset=tet\n1, 1,2,4,5, 6,7\n");
  check_measures(mesh, {{"tet", 5}}, {});
  show_deck(mesh, repairs, "surplus nodes");

  // The local z axis is the global x axis.
  repairs = read_deck(mesh,
                      "a.inp",
                      "*SYSTEM\n7,0,0, 7,1,0\n7,0,1\n*NODE, "
                      "SYSTEM=C\n1,0,0,0\n2,1,0,0\n3,2,90,0\n*SYSTEM\n*NODE\n4,10,0,0\n"
                      "*ELEMENT, TYPE=C3D4\n1,1,2,3,4\n*SURFACE, NAME=outside\n1\n");
  check_measures(mesh, {}, {{"outside", 9}});
  check_below(mesh.cell(0)->barycenter().distance({7.75, 0.25, 0.5}), 1e-14, "the local system");
}

void
includes()
{
  write_deck("parts/nodes.txt", box_nodes.substr(box_nodes.find('\n') + 1));
  write_deck("parts/mesh.inp", "*NODE, INPUT=nodes.txt\n*INCLUDE,\nINPUT=more/box.inp\n");
  write_deck("parts/more/box.inp", box_element);
  Solid mesh;
  read_deck(
    mesh, "a.inp", "*INCLUDE, INPUT=parts\\mesh.inp\n*SURFACE, NAME=top, TYPE=NODE\n5\n6\n7\n8\n");
  check_measures(mesh, {{"box", 30}}, {{"top", 6}});

  check_refused([&] { read_deck(mesh, "a.inp", "*INCLUDE, INPUT=a.inp\n"); }, "limit of 16");
  check_refused(
    [&] { read_deck(mesh, "a.inp", "*NODE\n1,0,0,0\n*INCLUDE, INPUT=parts/mesh.inp\n"); },
    "nodes.txt': line 1: node 1 is defined twice");
  for (unsigned int level = 0; level < 10; ++level)
    {
      std::string text;
      for (unsigned int k = 0; k < 10 && level < 9; ++k)
        text += concat("*INCLUDE, INPUT=level", level + 1, ".inp\n");
      write_deck(concat("level", level, ".inp"), text + "** " + std::string(1000, 'x'));
    }
  check_refused([&] { read_deck(mesh, "a.inp", "*INCLUDE, INPUT=level0.inp\n"); },
                "included so often");
}

void
test()
{
  sides();
  instances();
  other_elements();
  includes();
  show_deck_refusal("a.inp", "*INCLUDE, INPUT=none.inp\n", "missing");
  show_deck_refusal("a.inp", box_nodes + "*Element, type=C3D8\n1,1,2,3,4,5,6\n", "cut off");
  show_deck_refusal("a.inp", box_nodes + "*Element, type=C3D4\n1,1,2,4,5", "cut off");
  show_deck_refusal("a.inp", box_nodes + "*Element, type=CCL12\n1,1,2,3,4,5,6\n", "cannot be read");
  show_deck_refusal("a.inp", box_nodes + box_element + "*Elgen\n1,2\n", "generates");
  show_deck_refusal("a.inp", box_nodes + box_element + "*Surface, name=s\n1, S7\n", "no side 7");
  show_deck_refusal("a.inp",
                    box_nodes + box_element + "*Instance, name=i, part=p\n*End Instance\n",
                    "not in the file");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
