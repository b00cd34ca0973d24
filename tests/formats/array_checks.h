#ifndef dealvem_tests_formats_array_checks_h
#define dealvem_tests_formats_array_checks_h

#include "formats/deck_checks.h"
#include "grid/mesh_access.h"
#include "grid/mesh_arrays.h"

using ArraysByName = std::map<std::string, std::vector<double>>;

/// The mesh has exactly these arrays. A point array's values may come in any order.
template <int dim>
void
check_file_arrays(const PolygonalTriangulation<dim> &mesh,
                  const ArraysByName                &on_cells,
                  const ArraysByName                &on_points)
{
  const auto  &cells = dealvem::internal::MeshAccess::storage(mesh);
  ArraysByName found;
  for (const MeshArray &array : dealvem::internal::cell_arrays_of(cells, cells.array_names))
    found[array.name] = array.values;
  check(found == on_cells, "the cell arrays are the file's");
  found.clear();
  for (const MeshArray &array : dealvem::internal::point_arrays_of(cells, cells.array_names))
    found[array.name] = array.values;
  check(found.size() == on_points.size(), "the point arrays are the file's");
  for (const auto &[name, values] : on_points)
    check(std::is_permutation(values.begin(), values.end(), found[name].begin(), found[name].end()),
          "the point array " + name + " has the file's values");
}

/// The point array of this @p name, with one component, is x + 2 y.
template <int dim>
void
check_linear_array(const PolygonalTriangulation<dim> &mesh, const std::string &name)
{
  const auto  &cells     = dealvem::internal::MeshAccess::storage(mesh);
  unsigned int n_checked = 0;
  for (const MeshArray &array : dealvem::internal::point_arrays_of(cells, cells.array_names))
    for (unsigned int v = 0; v < array.values.size() && array.name == name; ++v, ++n_checked)
      check_below(std::abs(array.values[v] - cells.vertices[v][0] - 2 * cells.vertices[v][1]),
                  1e-14,
                  name + " at a vertex");
  check(n_checked == mesh.n_global_vertices(), name + " is on all vertices");
}

#endif
