#ifndef dealvem_tests_grid_mapped_blocks_h
#define dealvem_tests_grid_mapped_blocks_h

#include "both_dimensions.h"

/// The faces of a hexahedron whose corners run round its base and then round its top.
inline std::vector<std::vector<unsigned int>>
hexahedron_faces(const std::array<unsigned int, 8> &c)
{
  return {{c[0], c[3], c[2], c[1]},
          {c[4], c[5], c[6], c[7]},
          {c[0], c[1], c[5], c[4]},
          {c[1], c[2], c[6], c[5]},
          {c[2], c[3], c[7], c[6]},
          {c[3], c[0], c[4], c[7]}};
}

/// Add the image of a lattice on the unit square or cube, with vertices of its own.
template <int dim>
void
add_block(PolygonalMeshData<dim>                              &data,
          const std::array<unsigned int, 3>                   &counts,
          const std::function<Point<dim>(const Point<dim> &)> &map,
          const types::material_id                             material = 0)
{
  const unsigned int first = data.vertices.size(), row = counts[0] + 1,
                     layer = row * (counts[1] + 1);
  for (unsigned int v = 0; v < layer * (dim == 3 ? counts[2] + 1 : 1); ++v)
    {
      const std::array place = {v % row, v % layer / row, v / layer};
      Point<dim>       unit;
      for (unsigned int d = 0; d < dim; ++d)
        unit[d] = 1. * place[d] / counts[d];
      data.vertices.push_back(map(unit));
    }
  for (unsigned int v = 0; v < layer * (dim == 3 ? counts[2] : 1); ++v)
    if (const unsigned int a = first + v, b = a + layer;
        v % row < counts[0] && v % layer / row < counts[1])
      {
        if constexpr (dim == 2)
          data.add_cell({a, a + 1, a + row + 1, a + row}, material);
        else
          data.add_cell(
            hexahedron_faces({{a, a + 1, a + row + 1, a + row, b, b + 1, b + row + 1, b + row}}),
            material);
      }
}

template <int dim>
MeshRepairs
create_quietly(PolygonalTriangulation<dim>  &mesh,
               const PolygonalMeshData<dim> &data,
               MeshRepairOptions             options = {})
{
  options.print_warnings = false;
  return mesh.create_triangulation(data, options);
}

/// The area of the faces with this boundary or interface id.
template <int dim>
double
area_of_id(const PolygonalTriangulation<dim> &mesh, const types::boundary_id id)
{
  double area = 0;
  for (const auto &cell : mesh.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      if (cell->is_locally_owned())
        area += face->boundary_id() == id             ? face->measure() :
                id != 0 && face->interface_id() == id ? face->measure() / 2 :
                                                        0;
  return Utilities::MPI::sum(area, mesh.get_communicator());
}

inline void
check_quadratic(const Solid &mesh, const double tolerance = 1e-9)
{
  SolidHandler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<3>(2));
  check_below(patch_test_error(dofs, 2), tolerance, "the error for a quadratic");
}

#endif
