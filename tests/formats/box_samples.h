#ifndef dealvem_tests_formats_box_samples_h
#define dealvem_tests_formats_box_samples_h

// The files in data/libraries/ all hold one box, which write_samples.py there describes.

#include "formats/changed_container.h"
#include "grid/formats/common/parsers.h"
#include "solid_meshes.h"
#include "solid_problems.h"

inline std::string
box_sample(const std::string &name)
{
  return TEST_DATA "/libraries/" + name;
}

template <int dim>
MeshRepairs
read_box(PolygonalTriangulation<dim> &mesh, const std::string &path)
{
  MeshRepairOptions options;
  options.print_warnings = false;
  return PolygonalGridIn::read(mesh, path, options);
}

/// Each boundary must be the whole of the box's section with the plane that its name tells.
template <int dim>
void
check_box_groups(const PolygonalTriangulation<dim> &mesh, const std::string &name)
{
  for (const auto &[group, id] : mesh.get_id_names().boundaries)
    {
      const unsigned int axis = group[0] - 'x';
      double             area = 0;
      for (const auto &cell : mesh.active_cell_iterators())
        for (const auto &face : cell->face_iterators())
          if ((face->at_boundary() ? face->boundary_id() : face->interface_id()) == id)
            {
              check_close(face->center()[axis] + 1,
                          group[1] - '0' + 1,
                          1e-14,
                          concat(name, ": the plane of ", group));
              area += face->measure() / (face->at_boundary() ? 1 : 2);
            }
      check_close(area, axis == 0 ? 1 : 2, 1e-14, concat(name, ": the area of ", group));
    }
  const auto &materials = mesh.get_id_names().materials;
  for (const auto &cell : mesh.active_cell_iterators())
    if (materials.count("left") > 0)
      check((cell->material_id() == materials.at("left")) == (cell->center()[0] < 1),
            name + ": the materials");
}

template <int dim>
void
check_box(const std::string &name)
{
  PolygonalTriangulation<dim> mesh;
  const MeshRepairs           repairs = read_box(mesh, box_sample(name));
  double                      volume = 0, surface = 0;
  for (const auto &cell : mesh.active_cell_iterators())
    {
      volume += cell->measure();
      for (const auto &face : cell->face_iterators())
        surface += face->at_boundary() ? face->measure() : 0;
    }
  check_close(volume, 2, 1e-14, name + ": the volume");
  check_close(surface, dim == 2 ? 6 : 10, 1e-14, name + ": the surface");
  check_box_groups(mesh, name);

  const PolygonalMeshData<dim> data = mesh.gather_mesh_data();
  std::string                  contents;
  for (const auto *names : {&data.names.materials, &data.names.boundaries})
    for (const auto &[group, id] : *names)
      contents += concat(", ", group, " = ", id);
  for (const MeshArray &array : data.point_arrays)
    {
      contents += ", point array " + array.name;
      for (unsigned int v = 0; v < data.vertices.size(); ++v)
        {
          double height = 0;
          for (unsigned int d = 0; d < dim; ++d)
            height += (d + 1) * data.vertices[v][d];
          check_below(std::abs(array.values.at(v) - height), 1e-14, name + ": the point array");
        }
    }
  for (const MeshArray &array : data.cell_arrays)
    {
      contents += ", cell array " + array.name;
      for (const auto &cell : mesh.active_cell_iterators())
        check(array.values.at(cell->global_active_cell_index()) == (cell->center()[0] < 1 ? 1 : 2),
              name + ": the cell array");
    }
  if constexpr (dim == 3)
    {
      SolidHandler dofs(mesh);
      dofs.distribute_dofs(FE_VEM<3>(2));
      check_below(patch_test_error(dofs, 2), 1e-9, name + ": a quadratic");
    }
  print(name, ": ", data.material_ids.size(), " cells", contents);
  for (const std::vector<std::string> &lines : {repairs.descriptions(), repairs.warnings})
    for (const std::string &line : lines)
      print("  ", line);
}

/// The first bytes tell the format. Wherever the file is cut, it is refused or nothing is missing.
inline void
check_box_copies(const std::string &name, const std::size_t step)
{
  const std::string contents = dealvem::internal::read_whole_file(box_sample(name));
  const auto        copy     = [&](const std::string &path, const std::size_t size) {
    std::ofstream(path, std::ios::binary) << contents.substr(0, size);
    return path;
  };
  Solid whole, mesh;
  read_box(whole, copy("no_extension", contents.size()));
  for (std::size_t size = 1; size < contents.size(); size += step)
    try
      {
        read_box(mesh, copy(name, size));
        // ADF fills its last block with blanks.
        check(contents.find_first_not_of(contents.back(), size) == std::string::npos &&
                mesh.n_active_cells() == whole.n_active_cells(),
              concat(name, " cut at ", size));
      }
    catch (const ExcVEM &error)
      {
        check(std::string(error.what()).find("cut off") != std::string::npos, error.what());
      }
  show_refusal([&] { read_box(mesh, copy(name, contents.size() * 3 / 4)); }, "cut off");
}

/// One unit solid of higher order, under the map (x + 0.1 y², y + 0.15 z², z - 0.05 x²). Its
/// Jacobian is 1 - 0.006 xyz, so the volume follows from the @p measure and the @p moment ∫ xyz
/// before.
inline void
check_bent_solid(const std::string &name, const double measure, const double moment)
{
  Solid mesh;
  PolygonalGridIn::read(mesh, box_sample(name));
  check_close(PolygonalGridTools::statistics(mesh).volume,
              measure - 0.006 * moment,
              1e-12,
              "the volume of " + name);
}

/// Sets one number of the array or the attribute whose place has this @p end.
inline ChangedContainer::Change
change_of(const std::string &end, const std::size_t index, const double value)
{
  return [=](const std::string &place, std::vector<double> &values) {
    if (place.size() >= end.size() && place.substr(place.size() - end.size()) == end)
      values.at(index) = value;
  };
}

#endif
