// A solution's file fills the domain, has its surface, and holds the right values: for mixed
// degrees, for cells that are not star-shaped, and for fields that jump. A mesh's file keeps its
// arrays.

#include <dealvem/fe/vem_system.h>
#include <dealvem/numerics/data_out.h>

#include "solid_meshes.h"
#include "solid_problems.h"

const MeshArray &
array_named(const std::vector<MeshArray> &arrays, const std::string &name)
{
  const auto found = std::find_if(
    arrays.begin(), arrays.end(), [&](const MeshArray &array) { return array.name == name; });
  check(found != arrays.end(), "the array " + name);
  return *found;
}

/// Write a function, and read its small cells back. Only shared points join them.
PolygonalMeshData<3>
draw(const PolygonalDoFHandler<3> &dofs,
     const Function<3>            &u,
     const std::string            &name,
     Solid                        &drawing)
{
  LinearAlgebra::distributed::Vector<double> vector(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  VEMVectorTools::interpolate(dofs, u, vector);
  VEMDataOut<3> data_out;
  data_out.add_data_vector(dofs, vector, "u");
  MeshRepairOptions options;
  // Pieces repeat the points between them. The parts of a polycube do not match, and stay apart.
  options.weld_vertices =
    Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) > 1 && name != "jumps" && name != "polycubes";
  options.print_warnings = false;
  const MeshRepairs repairs =
    PolygonalGridIn::read(drawing, data_out.write(name + ".vtu"), options);
  check(repairs.reversed_faces == 0, "all small cells have a positive volume");
  check(name == "polycubes" || repairs.hanging_faces + repairs.hanging_vertices == 0, "they match");
  return drawing.gather_mesh_data();
}

void
check_mixed_degrees(const Solid &mesh, const std::string &name)
{
  VEMCollection<3> elements;
  for (unsigned int degree = 2; degree <= 4; ++degree)
    elements.push_back(FE_VEM<3>(degree));
  PolygonalDoFHandler<3> dofs(mesh);
  for (const auto &cell : dofs.active_cell_iterators())
    if (cell->is_locally_owned())
      cell->set_active_fe_index(cell->global_active_cell_index() % 3);
  dofs.distribute_dofs(elements);
  const SolidPolynomial      u(2);
  Solid                      drawing(MPI_COMM_WORLD);
  const PolygonalMeshData<3> data = draw(dofs, u, name, drawing);
  if (name == "polycubes")
    check_close(PolygonalGridTools::statistics(drawing).volume, 1, 1e-11, "the volume");
  else
    check_filling(drawing, 1, 6);
  for (unsigned int v = 0; v < data.vertices.size(); ++v)
    check_close(
      array_named(data.point_arrays, "u").values[v], u.value(data.vertices[v]), 1e-9, "u");
  print(name, ": the drawing fills the cube, and shows a quadratic");
}

/// The wall ends inside the cube, where its two sides share their points.
void
check_vector_at_wall()
{
  Solid mesh(MPI_COMM_WORLD), drawing(MPI_COMM_WORLD);
  PolygonalGridGenerator::cubes(mesh, 8);
  for (const auto &cell : mesh.active_cell_iterators())
    for (unsigned int f = 0; f < cell->n_faces(); ++f)
      if (cell->face(f)->center().distance(Point<3>(0.5, 0.25, 0.25)) < 1e-9)
        cell->face(f)->set_interface_id(1);
  PolygonalGridTools::open_walls(mesh, {1});
  PolygonalDoFHandler<3> dofs(mesh);
  dofs.distribute_dofs(FE_VEM<3>(3, 3));
  const FunctionFromFunctionObjects<3> identity(
    std::vector<std::function<double(const Point<3> &)>>{[](const Point<3> &x) { return x[0]; },
                                                         [](const Point<3> &x) { return x[1]; },
                                                         [](const Point<3> &x) { return x[2]; }});
  const PolygonalMeshData<3> data = draw(dofs, identity, "wall", drawing);
  if (Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) == 1)
    check_filling(drawing, 1, 6.5);
  for (unsigned int k = 0; k < 3 * data.vertices.size(); ++k)
    check_close(array_named(data.point_arrays, "u").values[k],
                data.vertices[k / 3][k % 3],
                1e-12,
                "a component");
  print("a vector field is shown on both sides of a wall");
}

void
check_jumps()
{
  Solid mesh(MPI_COMM_WORLD), drawing(MPI_COMM_WORLD);
  PolygonalGridGenerator::cubes(mesh, 8);
  PolygonalDoFHandler<3> dofs(mesh);
  dofs.distribute_dofs(FE_PolygonalDGP<3>(1));
  const ScalarFunctionFromFunctionObject<3> step(
    [](const Point<3> &x) { return x[0] > 0.5 ? 1 : 0; });
  const PolygonalMeshData<3> data = draw(dofs, step, "jumps", drawing);
  for (unsigned int cell = 0; cell < data.material_ids.size(); ++cell)
    {
      const Point<3> *corners = data.vertices.data();
      const auto first = data.face_vertices.begin() + data.face_offsets[data.cell_offsets[cell]],
                 last = data.face_vertices.begin() + data.face_offsets[data.cell_offsets[cell + 1]];
      const bool is_right =
        std::any_of(first, last, [&](const unsigned int v) { return corners[v][0] > 0.6; });
      for (auto v = first; v != last; ++v)
        check_close(array_named(data.point_arrays, "u").values[*v],
                    is_right ? 1 : 0,
                    1e-12,
                    "a side of the jump");
    }
  print("a jump stays sharp in ", drawing.n_global_active_cells(), " cells");
}

template <int dim>
void
check_arrays()
{
  PolygonalTriangulation<dim> plain(MPI_COMM_SELF), mesh(MPI_COMM_WORLD), copy(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(plain, 12);
  PolygonalMeshData<dim> data = plain.gather_mesh_data();
  data.cell_arrays            = {{"k <1>", 2}, {"material_id", 1}};
  data.point_arrays           = {{"x", 1}};
  for (const auto &cell : plain.active_cell_iterators())
    {
      data.cell_arrays[0].values.insert(data.cell_arrays[0].values.end(),
                                        {cell->center()[0], cell->measure()});
      data.cell_arrays[1].values.push_back(0.5);
    }
  for (const Point<dim> &vertex : data.vertices)
    data.point_arrays[0].values.push_back(vertex[0]);
  mesh.create_triangulation(data);
  PolygonalGridOut::write(mesh, "mesh.vtu");
  check(PolygonalGridIn::read(copy, "mesh.vtu").warnings.empty(), "no warnings");
  if (const PolygonalMeshData<dim> read = copy.gather_mesh_data(); !read.vertices.empty())
    {
      check(read.cell_arrays.size() == 2 && read.point_arrays.size() == 1, "no further arrays");
      check(array_named(read.cell_arrays, "k <1>").values == data.cell_arrays[0].values &&
              array_named(read.cell_arrays, "array material_id").values ==
                data.cell_arrays[1].values,
            "the cell arrays");
      for (unsigned int v = 0; v < read.vertices.size(); ++v)
        check(read.point_arrays[0].values[v] == read.vertices[v][0], "the point array");
    }
  print("arrays survive in ", dim, "D");
}

void
test()
{
  Solid cubes(MPI_COMM_WORLD), voronoi(MPI_COMM_WORLD), hanging(MPI_COMM_WORLD),
    polycubes(MPI_COMM_WORLD);
  PolygonalGridGenerator::cubes(cubes, 8);
  check_mixed_degrees(cubes, "cubes");
  PolygonalGridGenerator::voronoi(voronoi, 8);
  check_mixed_degrees(voronoi, "voronoi");
  Triangulation<3> graded;
  make_graded_cube(graded);
  PolygonalGridAdaptor::adapt(graded, hanging);
  check_mixed_degrees(hanging, "hanging");
  make_polycubes(polycubes, 3, 1);
  check_mixed_degrees(polycubes, "polycubes");
  check_vector_at_wall();
  check_jumps();
  check_arrays<2>();
  check_arrays<3>();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
