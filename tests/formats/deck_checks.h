#ifndef dealvem_tests_formats_deck_checks_h
#define dealvem_tests_formats_deck_checks_h

#include <filesystem>
#include <fstream>

#include "grid/text_variants.h"
#include "solid_problems.h"

/// Volumes of materials, or areas of boundaries, by their names.
using MeasuresByName = std::map<std::string, double>;

inline void
write_deck(const std::filesystem::path &path, const std::string &text)
{
  std::filesystem::create_directories(std::filesystem::absolute(path).parent_path());
  std::ofstream(path, std::ios::binary) << text;
}

template <int dim>
MeshRepairs
read_deck(PolygonalTriangulation<dim> &mesh, const std::string &path, const std::string &text)
{
  write_deck(path, text);
  MeshRepairOptions options;
  options.print_warnings = false;
  return PolygonalGridIn::read(mesh, path, options);
}

/// The mesh has exactly these names, with these measures.
template <int dim>
void
check_measures(const PolygonalTriangulation<dim> &mesh,
               const MeasuresByName              &materials,
               const MeasuresByName              &boundaries)
{
  std::map<unsigned int, double> volumes, areas;
  for (const auto &cell : mesh.active_cell_iterators())
    {
      volumes[cell->material_id()] += cell->measure();
      for (const auto &face : cell->face_iterators())
        if (face->at_boundary())
          areas[face->boundary_id()] += face->measure();
    }
  const MeshIdNames &names = mesh.get_id_names();
  for (const auto &[name, id] : names.materials)
    check(materials.count(name) > 0, "the material " + name + " is expected");
  for (const auto &[name, id] : names.boundaries)
    check(boundaries.count(name) > 0, "the boundary " + name + " is expected");
  for (const auto &[name, volume] : materials)
    check_below(
      std::abs(volumes[mesh.get_material_id(name)] - volume), 1e-12, "the volume of " + name);
  for (const auto &[name, area] : boundaries)
    check_below(std::abs(areas[mesh.get_boundary_id(name)] - area), 1e-12, "the area of " + name);
}

inline void
show_deck(const Solid &mesh, const MeshRepairs &repairs, const std::string &what)
{
  SolidHandler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<3>(2));
  check_below(patch_test_error(dofs, 2), 1e-9, "the patch test on " + what);
  print(what, ": ", describe(mesh));
  for (const std::string &warning : repairs.warnings)
    print("  ", warning);
}

inline void
show_deck_refusal(const std::string &path, const std::string &text, const std::string &phrase)
{
  Solid mesh;
  show_refusal([&] { read_deck(mesh, path, text); }, phrase);
}

#endif
