// deal.II's names for meshes, cells and faces mean the same here, and its FilteredIterator takes
// our iterators.

#include "tests.h"

template <int dim>
void
check_names()
{
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD), copy(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 40);
  check(mesh.n_cells() == mesh.n_active_cells() &&
          mesh.n_vertices() == mesh.get_vertices().size() && mesh.n_levels() == 1,
        "the counts");
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(FE_VEM<dim>(3, 2));

  unsigned int                         n_cells = 0;
  IndexSet                             on_boundary(dofs.n_dofs());
  std::vector<types::global_dof_index> own, other;
  for (const auto &cell : dofs.active_cell_iterators() | IteratorFilters::LocallyOwnedCell())
    {
      ++n_cells;
      check(&cell->get_triangulation() == &mesh &&
              cell->id() == CellId(cell->global_active_cell_index(), {}),
            "the cell knows its mesh");
      check(cell->bounding_box().point_inside(cell->center()), "the box");
      cell->set_user_index(cell->global_active_cell_index() + 1);
      cell->set_user_pointer(&mesh);
      for (const unsigned int f : cell->face_indices())
        {
          const auto face = cell->face(f);
          check(face->minimum_vertex_distance() >= cell->minimum_vertex_distance() &&
                  face->diameter() <= cell->diameter(),
                "the sizes of a face");
          face->get_dof_indices(own);
          check(own.size() == 2 * (dim == 2 ? 4 : 3 * face->n_vertices() + 3) &&
                  own[3] == cell->vertex_dof_index(0, 1) - cell->vertex_dof_index(0) + own[2],
                "the DoFs of a face");
          if (face->at_boundary())
            {
              face->set_user_flag();
              for (const auto dof : own)
                on_boundary.add_index(dof);
              continue;
            }
          const auto twin = cell->neighbor(f)->face(cell->neighbor_of_neighbor(f));
          twin->get_dof_indices(other);
          check(twin == face && std::is_permutation(own.begin(), own.end(), other.begin()),
                "both sides see one face");
        }
    }
  check(n_cells == mesh.n_locally_owned_active_cells(), "the filter");
  check((on_boundary & PolygonalDoFTools::extract_boundary_dofs(dofs)) == on_boundary,
        "the DoFs of boundary faces");
  show_refusal([&] { mesh.begin()->face(0)->get_dof_indices(own); }, "DoF handler");

  PolygonalGridTools::transform([](const Point<dim> &x) { return 2 * x; }, mesh);
  copy.copy_triangulation(mesh);
  mesh.clear();
  check(mesh.n_global_active_cells() == 0 && copy.n_global_active_cells() == 40,
        "a copy is its own");
  for (const auto &cell : filter_iterators(copy.active_cell_iterators(),
                                           IteratorFilters::LocallyOwnedCell(),
                                           IteratorFilters::AtBoundary()))
    check(&cell->get_triangulation() == &copy && cell->user_pointer() == &mesh &&
            cell->user_index() == cell->global_active_cell_index() + 1,
          "a copy has the user data");

  if (dim == 2)
    copy.begin()->set_refine_flag();
  copy.execute_coarsening_and_refinement();
  for (const auto &cell : copy.active_cell_iterators_on_level(0))
    if (cell->is_locally_owned())
      {
        check(cell->user_index() == cell->id().get_coarse_cell_id() + 1,
              "a cell that stays keeps its index");
        for (const auto &face : cell->face_iterators())
          check(face->user_flag_set() == face->at_boundary(), "and its faces their flags");
      }
  for (const auto &cell : copy.active_cell_iterators_on_level(1))
    check(cell->user_index() == 0, "a child has none");
  copy.clear_user_flags();
  copy.clear_user_data();
  for (const auto &cell : copy.active_cell_iterators())
    check(cell->user_index() == 0 && !cell->face(0)->user_flag_set(), "all is cleared");
}

void
test()
{
  check_names<2>();
  check_names<3>();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
