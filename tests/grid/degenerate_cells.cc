// Twisted faces, cells without volume, solids that are stored as hexahedra, and materials that are
// left out.

#include "grid/mapped_blocks.h"

using Lists = PolygonalMeshData<3>;

// A hexahedron with fans as faces has the trilinear volume.
void
check_twisted_hexahedra()
{
  Solid mesh(MPI_COMM_WORLD);
  PolygonalGridIn::read(mesh, TEST_DATA "/cases/twisted_face.vtk");
  check_close(PolygonalGridTools::statistics(mesh).volume, 113. / 3, 1e-12, "the volume");
  check_quadratic(mesh);

  std::mt19937 random(1);
  unsigned int n_valid = 0;
  for (unsigned int trial = 0; trial < 1500; ++trial)
    {
      Lists data;
      add_block<3>(data, {{1, 1, 1}}, [&](Point<3> x) {
        for (unsigned int d = 0; d < 3; ++d)
          x[d] += 1.3e-3 * (random() % 1001) - 0.65;
        return x;
      });
      const Point<3> center =
        std::accumulate(data.vertices.begin(), data.vertices.end(), Point<3>()) / 8;
      double volume = 0, least = 1;
      for (unsigned int first = 0; first < 24; first += 4)
        {
          const auto corner = [&](const unsigned int k) {
            return data.vertices[data.face_vertices[first + k % 4]] - center;
          };
          for (unsigned int k = 0; k < 4; ++k)
            {
              const double part = cross_product_3d(corner(k), corner(k + 1)) *
                                  (corner(0) + corner(1) + corner(2) + corner(3)) / 24;
              volume += part;
              least = std::min(least, part);
            }
        }
      if (least < 1e-3)
        continue;
      ++n_valid;
      create_quietly(mesh, data);
      check_close(PolygonalGridTools::statistics(mesh).volume / volume,
                  1,
                  0.35,
                  "the volume of a twisted cell");
    }
  print(n_valid, " random hexahedra that are star-shaped with fans are accepted");
}

template <int dim>
void
check_cohesive_layer(const types::boundary_id outer_id)
{
  PolygonalMeshData<dim> data;
  const auto             layer = [](const double low, const double high) {
    return [=](Point<dim> x) {
      const double t = low + (high - low) * x[0];
      x[0]           = t + 0.3 * t * (1 - t) * x[1] * x[dim - 1];
      return x;
    };
  };
  add_block<dim>(data, {{1, 2, 2}}, layer(0, 0.5), 1);
  add_block<dim>(data, {{1, 2, 2}}, layer(0.5, 0.5), 7);
  add_block<dim>(data, {{1, 2, 2}}, layer(0.5, 1), 1);
  data.names.materials = {{"glue", 7}};
  if constexpr (dim == 2)
    data.boundary_edges = {{0, 2, outer_id}};
  else
    data.boundary_faces = {{{0, 2, 8, 6}, outer_id}};
  data.cell_arrays = {{"number"}};
  for (unsigned int cell = 0; cell < data.material_ids.size(); ++cell)
    data.cell_arrays[0].values.push_back(cell);

  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  const MeshRepairs           repairs    = create_quietly(mesh, data);
  const MeshStatistics        statistics = PolygonalGridTools::statistics(mesh);
  check_close(statistics.volume, 1, 1e-12, "the volume");
  check_close(area_of_id(mesh, 0) + area_of_id(mesh, outer_id), 2 * dim, 1e-12, "the surface");
  const types::boundary_id glue = mesh.get_boundary_id("glue");
  check(glue != outer_id && mesh.get_interface_ids() == std::vector{glue},
        "the interface has an id of its own");
  check_close(area_of_id(mesh, glue), 1, 0.01, "the area of the interface");
  if (const auto lists = mesh.gather_mesh_data(); !lists.material_ids.empty())
    check(lists.cell_arrays[0].values.back() + 1 == data.material_ids.size(),
          "the last cell keeps its value");
  print("dim ", dim, ": the glue has the id ", glue, "; ", repairs.descriptions()[0]);
}

// Two pyramids split their common square along different diagonals, with a flat tetrahedron
// between.
void
check_sliver()
{
  Lists data;
  data.vertices = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0.5, 0.5, 1}, {0.5, 0.5, -1}};
  const auto add =
    [&](const unsigned int a, const unsigned int b, const unsigned int c, const unsigned int d) {
      data.add_cell({{a, b, c}, {a, b, d}, {b, c, d}, {a, c, d}});
    };
  add(0, 1, 2, 3);
  add(0, 1, 2, 4);
  add(0, 2, 3, 4);
  Solid mesh(MPI_COMM_WORLD);
  data.boundary_faces = {{{0, 1, 3}, 5}, {{1, 2, 3}, 5}};
  check(create_quietly(mesh, data).warnings.empty(), "no warning");
  check_close(area_of_id(mesh, 5), 1, 1e-14, "the area that takes over the sliver's id");
  data.boundary_faces = {};
  add(0, 1, 3, 5);
  add(1, 2, 3, 5);
  check(create_quietly(mesh, data).flat_cells == 1, "one cell goes");
  check_filling(mesh, 2. / 3, 4 * std::sqrt(1.25));
  check_quadratic(mesh);

  data = {};
  add_block<3>(data, {{1, 1, 1}}, [](const Point<3> &x) { return x; });
  data.add_cell(hexahedron_faces({{0, 1, 2, 3, 4, 5, 6, 7}}));
  show_refusal([&] { create_quietly(mesh, data); }, "cell 1");
}

void
check_collapsed_hexahedra()
{
  const std::vector<Point<3>> tetrahedron = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                              wedge       = {
                                      {0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}};
  const auto check_pattern = [](const std::vector<Point<3>>       &corners,
                                const std::array<unsigned int, 8> &pattern) {
    Lists data;
    data.vertices = corners;
    data.add_cell(hexahedron_faces(pattern));
    Solid mesh(MPI_COMM_WORLD);
    create_quietly(mesh, data);
    if (corners.size() == 4)
      check_filling(mesh, 1. / 6, 1.5 + std::sqrt(0.75));
    else
      check_filling(mesh, 0.5, 3 + std::sqrt(2.));
  };
  // Each way to repeat corners that keeps their order.
  unsigned int n_patterns = 0;
  for (const std::vector<Point<3>> *corners : {&tetrahedron, &wedge})
    for (unsigned int steps = 0; steps < 128; ++steps)
      {
        std::array<unsigned int, 8> pattern = {};
        for (unsigned int k = 1; k < 8; ++k)
          pattern[k] = pattern[k - 1] + (steps >> (k - 1)) % 2;
        // Two opposite faces that are the same make a cell without volume.
        const auto faces    = hexahedron_faces(pattern);
        const auto are_same = [&](const unsigned int f, const unsigned int g) {
          return std::set(faces[f].begin(), faces[f].end()) ==
                 std::set(faces[g].begin(), faces[g].end());
        };
        if (pattern[7] + 1 == corners->size() && !are_same(2, 4) && !are_same(3, 5))
          {
            check_pattern(*corners, pattern);
            ++n_patterns;
          }
      }
  check_pattern(wedge, {{0, 1, 2, 0, 3, 4, 5, 3}});
  check_pattern(wedge, {{0, 1, 4, 3, 2, 2, 5, 5}});
  check_pattern(tetrahedron, {{0, 1, 2, 0, 3, 3, 3, 3}});

  // A layer that pinches out along one side is far thinner than its top is warped. It is no other
  // wedge with the same corners.
  Lists data;
  data.vertices = {
    {0, 0, 0}, {100, 0, 0}, {100, 100, 5}, {0, 100, -4}, {100, 100, 5.01}, {0, 100, -3.99}};
  data.add_cell(hexahedron_faces({{0, 1, 2, 3, 0, 1, 4, 5}}));
  Solid mesh(MPI_COMM_WORLD);
  create_quietly(mesh, data);
  check_close(PolygonalGridTools::statistics(mesh).volume, 50, 1e-8, "the volume of a thin wedge");
  print(n_patterns + 3, " patterns give the tetrahedron or the wedge");
}

void
check_omitted_materials()
{
  Lists data;
  add_block<3>(
    data, {{3, 3, 3}}, [](const Point<3> &x) { return 3 * x; }, 1);
  data.material_ids[13] = data.material_ids[0] = 2;
  data.names.materials                         = {{"pore", 2}};
  data.boundary_faces                          = {{{0, 1, 5, 4}, 2}, {{1, 2, 6, 5}, 2}};
  Solid             mesh(MPI_COMM_WORLD);
  MeshRepairOptions options;
  options.omitted_materials = {"pore"};
  const MeshRepairs repairs = create_quietly(mesh, data, options);
  check_filling(mesh, 25, 60);
  check(repairs.warnings.empty() && repairs.descriptions().size() == 1,
        "only the omission is reported");
  check_close(area_of_id(mesh, mesh.get_boundary_id("pore")), 9, 1e-13, "the area of the pores");
  check_close(area_of_id(mesh, 2), 1, 1e-13, "the area of the listed faces");
  options.omitted_materials = {"3"};
  show_refusal([&] { create_quietly(mesh, data, options); }, "no cell has the material '3'");
}

void
test()
{
  check_twisted_hexahedra();
  for (const types::boundary_id outer_id : {3, 7})
    {
      check_cohesive_layer<2>(outer_id);
      check_cohesive_layer<3>(outer_id);
    }
  check_sliver();
  check_collapsed_hexahedra();
  check_omitted_materials();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
