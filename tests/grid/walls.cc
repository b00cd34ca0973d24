// Random walls part a mesh as far as they reach, and last through files, checkpoints and
// refinement.

#include "base/hash.h"
#include "both_dimensions.h"
#include "parallel/collective.h"

/// Even at degree 1, a function must be able to jump across each wall.
template <int dim>
void
check_sides_are_free(const PolygonalTriangulation<dim> &mesh)
{
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(FE_VEM<dim>(1));
  std::vector<std::uint64_t>           faces;
  std::vector<types::global_dof_index> indices;
  for (const auto &cell : dofs.active_cell_iterators() | IteratorFilters::LocallyOwnedCell())
    for (const auto &face : cell->face_iterators())
      if (face->boundary_id() == 7)
        {
          face->get_dof_indices(indices);
          faces.push_back(0);
          for (const auto i : indices)
            faces.back() += dealvem::internal::mix_bits(i + 1);
        }
  faces = dealvem::internal::join_all_ranks(mesh.get_communicator(), faces);
  check(std::set(faces.begin(), faces.end()).size() == faces.size(),
        "the two sides of a wall differ in a DoF");
}

template <int dim>
double
wall_area(const PolygonalTriangulation<dim> &mesh)
{
  double area = 0;
  for (const auto &cell : mesh.active_cell_iterators() | IteratorFilters::LocallyOwnedCell())
    for (const auto &face : cell->face_iterators())
      area += face->boundary_id() == 7 || face->interface_id() == 7 ? face->measure() : 0;
  return Utilities::MPI::sum(area, mesh.get_communicator());
}

template <int dim>
void
check_walls(PolygonalTriangulation<dim> &mesh, const double fraction, const std::string &name)
{
  // Only one of a face's ranks sets its id.
  for (const auto &cell : mesh.active_cell_iterators() | IteratorFilters::LocallyOwnedCell())
    for (const unsigned int f : cell->face_indices())
      if (!cell->at_boundary(f) &&
          cell->global_active_cell_index() < cell->neighbor(f)->global_active_cell_index() &&
          dealvem::internal::random_number(cell->global_active_cell_index(),
                                           cell->neighbor(f)->global_active_cell_index()) <
            fraction)
        cell->face(f)->set_interface_id(7);
  double expected = 0;
  for (const auto &cell : mesh.active_cell_iterators() | IteratorFilters::LocallyOwnedCell())
    for (const unsigned int f : cell->face_indices())
      if (cell->face(f)->interface_id() == 7 &&
          cell->global_active_cell_index() < cell->neighbor(f)->global_active_cell_index())
        expected += 2 * cell->face(f)->measure();
  expected = Utilities::MPI::sum(expected, MPI_COMM_WORLD);
  PolygonalGridTools::open_walls(mesh, {7});

  const auto check_mesh = [&](const PolygonalTriangulation<dim> &other, const std::string &how) {
    check(other.get_interface_ids().empty(), name + how + " has no wall left closed");
    check_close(wall_area(other), expected, 1e-10, name + how + " has both sides");
    check_sides_are_free(other);
  };
  check_mesh(mesh, "");
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(FE_VEM<dim>(2));
  const Polynomial<dim>  exact(2);
  DiffusionEquation<dim> equation;
  equation.rhs       = &exact.rhs;
  equation.dirichlet = {{0, &exact}, {7, &exact}};
  Solution u(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  solve_diffusion(dofs, equation, u);
  check_below(l2_error(dofs, u, exact), 1e-8, name + ": the patch test");

  PolygonalTriangulation<dim> copy(MPI_COMM_WORLD);
  PolygonalGridOut::write(mesh, "walls.vtu");
  PolygonalGridIn::read(copy, "walls.vtu");
  check_mesh(copy, " from a file");
  check(copy.n_global_vertices() == mesh.n_global_vertices(),
        name + " keeps its vertices in a file");
  copy.create_triangulation(mesh.gather_mesh_data());
  check_mesh(copy, " from lists");
  mesh.save("walls.checkpoint");
  copy.load("walls.checkpoint");
  check_mesh(copy, " from a checkpoint");
  if constexpr (dim == 2)
    {
      copy.refine_global();
      check_mesh(copy, " refined");
      for (const auto &cell : copy.active_cell_iterators())
        cell->set_coarsen_flag();
      copy.execute_coarsening_and_refinement();
      check_mesh(copy, " coarsened");
    }
  print(name, ": ", mesh.n_global_vertices(), " vertices, ", dofs.n_dofs(), " DoFs");
}

// A pile that reaches half way down a long layer lets the flow 1/2 pass, by conformal mapping.
void
check_sheet_pile(const char *file)
{
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridIn::read(mesh, concat(TEST_DATA "/cases/", file));
  if (!mesh.get_interface_ids().empty())
    PolygonalGridTools::open_walls(mesh, {mesh.get_boundary_id("pile")});
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(3));
  const Functions::ConstantFunction<2> one(1), zero(0);
  DiffusionEquation<2>                 equation;
  equation.dirichlet = {{mesh.get_boundary_id("up"), &one}, {mesh.get_boundary_id("down"), &zero}};
  Solution u(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  solve_diffusion(dofs, equation, u);
  const double flow =
    std::pow(VEMVectorTools::compute_error(dofs, u, zero, VectorTools::H1_seminorm), 2);
  check_close(flow, 0.5, 0.01, "the flow under the pile");
  print(file, ": a flow of ", decimals(flow, 3));
}

void
check_groups_in_a_checkpoint()
{
  MeshRepairOptions options;
  options.combine_groups = true;
  Mesh roof(MPI_COMM_WORLD), roof_again(MPI_COMM_WORLD);
  PolygonalGridIn::read(roof, TEST_DATA "/cases/roof.msh", options);
  roof.save("roof.checkpoint");
  roof_again.load("roof.checkpoint");
  check(roof_again.get_id_names().combined_boundaries ==
          decltype(MeshIdNames::combined_boundaries){{5, {3, 4}}},
        "combined ids are saved");
  Solid foam(MPI_COMM_WORLD), foam_again(MPI_COMM_WORLD);
  PolygonalGridIn::read(foam, TEST_DATA "/cases/foam_empty");
  foam.save("foam.checkpoint");
  foam_again.load("foam.checkpoint");
  check(foam_again.get_id_names().symmetry_planes == std::set<types::boundary_id>{3, 4},
        "planes of symmetry are saved");
}

void
test()
{
  for (const double fraction : {0.1, 0.5, 1.})
    {
      Mesh plane(MPI_COMM_WORLD);
      PolygonalGridGenerator::voronoi(plane, 40);
      check_walls(plane, fraction, concat("Voronoi polygons with ", fraction));
      PolygonalGridGenerator::squares(plane, 9);
      plane.refine_global();
      check_walls(plane, fraction, concat("refined squares with ", fraction));
      Solid solid(MPI_COMM_WORLD);
      PolygonalGridGenerator::cubes(solid, 64);
      check_walls(solid, fraction, concat("cubes with ", fraction));
      PolygonalGridGenerator::voronoi(solid, 20);
      check_walls(solid, fraction, concat("Voronoi polyhedra with ", fraction));
    }
  check_sheet_pile("pile_crack.msh");
  check_sheet_pile("pile_line.msh");
  check_groups_in_a_checkpoint();
  Mesh mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::squares(mesh, 4);
  show_refusal([&] { PolygonalGridTools::open_walls(mesh, {3}); }, "No inner face");
  Solid unlike(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(unlike, 20);
  colorize(unlike);
  check_refused([&] { PolygonalGridTools::make_periodic(unlike, {0, 2, 0}); }, "do not match");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
