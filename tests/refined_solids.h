#ifndef dealvem_tests_refined_solids_h
#define dealvem_tests_refined_solids_h

#include <deal.II/grid/grid_generator.h>

#include "curved_solids.h"

/// A number in [0, 1) for a cell, which is the same on any number of ranks.
inline double
chance_of(const Point<3> &center, const unsigned int seed)
{
  const double wave = 1e3 * std::sin(center * Point<3>(12.9, 78.2, 37.7) + seed);
  return wave - std::floor(wave);
}

/// Refine this @p share of the cells, and flag the @p share_to_coarsen at the other end.
inline void
adapt_at_random(Solid             &mesh,
                const unsigned int seed,
                const double       share,
                const double       share_to_coarsen = 0)
{
  for (const auto &cell : mesh.active_cell_iterators())
    if (cell->is_locally_owned() && chance_of(cell->center(), seed) < share)
      cell->set_refine_flag();
    else if (cell->is_locally_owned() && chance_of(cell->center(), seed) >= 1 - share_to_coarsen)
      cell->set_coarsen_flag();
  mesh.execute_coarsening_and_refinement();
}

/// The unit cube in @p n³ cubes, which are joined into the cells that @p label_of their centers
/// says.
inline void
make_labelled_cubes(Solid                                               &mesh,
                    const unsigned int                                   n,
                    const std::function<unsigned int(const Point<3> &)> &label_of)
{
  Triangulation<3> cubes;
  GridGenerator::subdivided_hyper_cube(cubes, n);
  std::vector<unsigned int> labels;
  for (const auto &cell : cubes.active_cell_iterators())
    labels.push_back(label_of(cell->center()));
  PolygonalGridAdaptor::agglomerate(cubes, labels, mesh);
}

/// Layers of prisms over the cells of a @p plane mesh that is whole on each rank, between these @p
/// heights.
inline void
make_layers(Solid &mesh, const Mesh &plane, const std::vector<double> &heights)
{
  const PolygonalMeshData<2> base = plane.gather_mesh_data();
  PolygonalMeshData<3>       data;
  for (const double z : heights)
    for (const Point<2> &x : base.vertices)
      data.vertices.emplace_back(x[0], x[1], z);
  const unsigned int n = base.vertices.size();
  for (unsigned int layer = 0; layer + 1 < heights.size(); ++layer)
    for (unsigned int cell = 0; cell + 1 < base.cell_offsets.size(); ++cell)
      {
        std::vector<std::vector<unsigned int>> faces(2);
        const unsigned int first = base.cell_offsets[cell], last = base.cell_offsets[cell + 1];
        for (unsigned int k = first; k < last; ++k)
          {
            const unsigned int a = layer * n + base.cell_vertices[k],
                               b = layer * n + base.cell_vertices[k + 1 < last ? k + 1 : first];
            faces[0].insert(faces[0].begin(), a);
            faces[1].push_back(a + n);
            faces.push_back({a, b, b + n, a + n});
          }
        data.add_cell(faces);
      }
  mesh.create_triangulation(data);
}

struct NamedSolid
{
  std::string                  name;
  std::function<void(Solid &)> make;
  bool                         is_curved = false;
};

/// Small meshes with all kinds of cells.
inline std::vector<NamedSolid>
solids_to_refine()
{
  const auto distance = [](const Point<3> &x, const unsigned int n_directions) {
    double largest = 0;
    for (unsigned int d = 0; d < n_directions; ++d)
      largest = std::max(largest, std::abs(x[d] - 0.5));
    return largest;
  };
  return {
    {"cubes", [](Solid &mesh) { PolygonalGridGenerator::cubes(mesh, 8); }},
    {"tetrahedra",
     [](Solid &mesh) {
       Triangulation<3> simplices;
       GridGenerator::subdivided_hyper_cube_with_simplices(simplices, 2);
       PolygonalGridAdaptor::adapt(simplices, mesh);
     }},
    {"Voronoi cells", [](Solid &mesh) { PolygonalGridGenerator::voronoi(mesh, 12); }},
    {"polycubes", [](Solid &mesh) { make_polycubes(mesh, 4, 1); }},
    {"a long tube",
     [=](Solid &mesh) {
       make_labelled_cubes(
         mesh, 3, [=](const Point<3> &x) { return distance(x, 2) < 0.2 ? 1 : 0; });
       PolygonalGridTools::transform(
         [](const Point<3> &x) { return Point<3>(x[0], x[1], 4 * x[2]); }, mesh);
     }},
    {"a comb",
     [](Solid &mesh) {
       make_prism(mesh,
                  {{0, 0},
                   {5, 0},
                   {5, 9},
                   {4, 9},
                   {4, 1},
                   {3, 1},
                   {3, 8},
                   {2, 8},
                   {2, 1},
                   {1, 1},
                   {1, 9},
                   {0, 9}});
     }},
    {"thin Voronoi prisms",
     [](Solid &mesh) {
       Mesh plane(MPI_COMM_SELF);
       PolygonalGridGenerator::voronoi(plane, 5);
       make_layers(mesh, plane, {0, 0.001, 0.003, 0.004});
     }},
    {"twisted cubes",
     [](Solid &mesh) {
       Triangulation<3> cubes;
       GridGenerator::subdivided_hyper_cube(cubes, 2);
       cubes.begin_active()->vertex(7) += Point<3>(0.11, -0.07, 0.13);
       // Each rank would warn of the split faces.
       std::streambuf *const messages = std::cerr.rdbuf(nullptr);
       PolygonalGridAdaptor::adapt(cubes, mesh, CurvedEdges::straighten);
       std::cerr.rdbuf(messages);
     }},
    {"a ball", [](Solid &mesh) { PolygonalGridGenerator::ball(mesh, 7); }, true},
    {"a shell of prisms", [](Solid &mesh) { make_shell(mesh, ShellCells::prisms, 2, 1); }, true},
    {"a thin shell of wedges",
     [](Solid &mesh) { make_shell(mesh, ShellCells::wedges, 2, 2, 0.99); },
     true},
    {"a thin shell of prisms",
     [](Solid &mesh) { make_shell(mesh, ShellCells::prisms, 2, 2, 0.99); },
     true}};
}

#endif
