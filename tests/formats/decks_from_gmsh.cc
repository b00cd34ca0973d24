// The decks that Gmsh writes for blocks.geo have the cells and groups of its own format.

#include "formats/deck_checks.h"

/// The number of cells, and the volume or area of each id.
MeasuresByName
measure_ids(const Solid &mesh, const bool by_name)
{
  MeasuresByName result = {{"cells", mesh.n_active_cells()}};
  const auto     add =
    [&](const std::string &kind, const auto &names, const unsigned int id, const double measure) {
      for (const auto &[name, named_id] : names)
        if (by_name && named_id == id)
          result[kind + name] += measure;
      if (!by_name)
        result[concat(kind, id)] += measure;
    };
  for (const auto &cell : mesh.active_cell_iterators())
    {
      add("material ", mesh.get_id_names().materials, cell->material_id(), cell->measure());
      for (const auto &face : cell->face_iterators())
        if (face->at_boundary())
          add("boundary ", mesh.get_id_names().boundaries, face->boundary_id(), face->measure());
    }
  return result;
}

void
test()
{
  Solid reference, mesh;
  PolygonalGridIn::read(reference, TEST_DATA "/decks/blocks.msh");
  for (const std::string name : {"blocks_order2.inp", "blocks_order2.unv", "blocks.bdf"})
    {
      const MeshRepairs repairs =
        read_deck(mesh, name, concat(std::ifstream(TEST_DATA "/decks/" + name).rdbuf()));
      const bool           by_name  = name != "blocks.bdf";
      const MeasuresByName found    = measure_ids(mesh, by_name),
                           expected = measure_ids(reference, by_name);
      check(found.size() == expected.size() && found.size() > 2, name + " has the groups");
      for (const auto &[what, measure] : expected)
        check_close(found.at(what), measure, 1e-9, concat(what, " of ", name));
      show_deck(mesh, repairs, name);
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
