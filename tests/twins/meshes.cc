// Cells, faces, iterators and marking mean what they mean in deal.II.

#include <deal.II/grid/grid_refinement.h>

#include <dealvem/grid/grid_refinement.h>

#include "twins/twins.h"

template <typename Side>
void
cells_and_faces(Side &side, Record &record)
{
  record.add(side.mesh.n_global_active_cells(), "n_global_active_cells");
  for (const types::boundary_id id : side.mesh.get_boundary_ids())
    record.add(id, "get_boundary_ids", id);
  for (const auto &cell : side.mesh.active_cell_iterators() | IteratorFilters::LocallyOwnedCell())
    {
      const auto   center = cell->center();
      unsigned int k      = 0;
      for (const double value :
           std::initializer_list<double>{cell->measure(),
                                         cell->diameter(),
                                         cell->minimum_vertex_distance(),
                                         cell->barycenter().norm(),
                                         cell->bounding_box().volume(),
                                         1. * cell->n_vertices(),
                                         1. * cell->n_lines(),
                                         1. * cell->n_faces(),
                                         1. * cell->material_id(),
                                         1. * cell->at_boundary(),
                                         1. * cell->is_active(),
                                         1. * cell->has_children(),
                                         1. * cell->point_inside(cell->vertex(0)),
                                         1. * cell->point_inside(1.3 * center)})
        record.add(value, "cell property", k++, center);
      for (const unsigned int f : cell->face_indices())
        {
          const auto face = cell->face(f);
          k               = 0;
          for (const double value :
               std::initializer_list<double>{face->measure(),
                                             face->diameter(),
                                             1. * face->n_vertices(),
                                             1. * face->boundary_id(),
                                             1. * face->manifold_id(),
                                             1. * face->at_boundary(),
                                             1. * cell->has_periodic_neighbor(f),
                                             1. * (cell->face_iterator_to_index(face) == f)})
            record.add(value, "face property", k++, center, face->center());
          if (!cell->at_boundary(f))
            record.add(cell->neighbor(f)->face(cell->neighbor_of_neighbor(f)) == face,
                       "neighbor",
                       center,
                       cell->neighbor(f)->center());
          if (cell->has_periodic_neighbor(f))
            record.add(
              cell->neighbor_or_periodic_neighbor(f) == cell->periodic_neighbor(f),
              "periodic neighbor",
              center,
              cell->periodic_neighbor(f)->face(cell->periodic_neighbor_face_no(f))->center());
        }
    }
}

template <typename Side>
void
iterators(Side &side, Record &record)
{
  using Iterator       = typename std::decay_t<decltype(side.mesh)>::cell_iterator;
  const Iterator first = side.mesh.begin(), nowhere, end = side.mesh.end();
  Iterator       before = first;
  --before;
  record.add(first.state(), "state of the first");
  record.add(nowhere.state(), "state of a default iterator");
  record.add(end.state(), "state of the end");
  record.add(before == end, "before the first is the end");
  record.add(first < end, "the end comes last");
  // In debug mode deal.II refuses to compare with a default iterator.
  check(!Side::is_ours || (first != nowhere && end != nowhere && nowhere == Iterator()),
        "a default iterator equals no other");
  record.add(CellId(first->id().template to_binary<Side::dim>()) == first->id(), "to_binary");
}

template <typename Side>
void
marking(Side &side, Record &record)
{
  const std::vector<std::function<double(double)>> profiles = {
    [](double) { return 1; },
    [](double) { return 0; },
    [](const double s) { return std::exp(3 * s); },
    [](const double s) { return s < 1 ? 0 : 2; },
    [](const double s) { return std::round(s) + 1; }};
  const auto by_number =
    TWIN(GridRefinement, PolygonalGridRefinement, refine_and_coarsen_fixed_number);
  const auto by_fraction =
    TWIN(GridRefinement, PolygonalGridRefinement, refine_and_coarsen_fixed_fraction);
  for (unsigned int profile = 0; profile < profiles.size(); ++profile)
    for (const auto &[top, bottom] :
         {std::pair(0.3, 0.1), std::pair(0.55, 0.), std::pair(0., 0.4), std::pair(0.9, 0.)})
      for (const std::string rule : {"fixed_number", "fixed_fraction", "fixed_fraction in L2"})
        {
          // Whether deal.II refines cells without error depends on which cell is its first.
          if (profile == 3 && top == 0.9 && rule == "fixed_number")
            continue;
          Vector<double> criteria(side.mesh.n_active_cells());
          for (const auto &cell : side.mesh.active_cell_iterators())
            {
              const auto x = cell->center();
              criteria[cell->active_cell_index()] =
                profiles[profile](x[0] + 2.13 * x[1] + 0.317 * x[Side::dim - 1]);
              cell->clear_refine_flag();
              cell->clear_coarsen_flag();
            }
          if (rule == "fixed_number")
            by_number(side.mesh, criteria, top, bottom);
          else
            by_fraction(side.mesh,
                        criteria,
                        top,
                        bottom,
                        100000U,
                        rule == "fixed_fraction" ? VectorTools::L1_norm : VectorTools::L2_norm);
          double n_refined = 0, n_coarsened = 0;
          for (const auto &cell :
               side.mesh.active_cell_iterators() | IteratorFilters::LocallyOwnedCell())
            {
              n_refined += cell->refine_flag_set() ? 1 : 0;
              n_coarsened += cell->coarsen_flag_set() ? 1 : 0;
            }
          record.add(
            Utilities::MPI::sum(n_refined, side.comm), rule, "refines", profile, top, bottom);
          record.add(
            Utilities::MPI::sum(n_coarsened, side.comm), rule, "coarsens", profile, top, bottom);
        }
}

template <typename Side>
void
refinement(Side &side, Record &record)
{
  // Only round cells are cut as deal.II cuts them.
  const auto stretch   = [](const Point<2> &x) { return Point<2>(x[0], 2 * x[1]); };
  const auto transform = TWIN(GridTools, PolygonalGridTools, transform);
  transform(stretch, side.mesh);
  const unsigned int n_levels = side.mesh.n_global_levels();
  for (const auto &cell : side.mesh.active_cell_iterators())
    if (cell->center()[0] < 0.25)
      cell->set_refine_flag();
  side.mesh.execute_coarsening_and_refinement();
  // It must not communicate.
  if (Utilities::MPI::this_mpi_process(side.comm) == 0)
    record.add(side.mesh.n_global_levels() - n_levels, "new levels");
  for (const auto &cell : side.mesh.active_cell_iterators())
    {
      record.add(cell->material_id(), "after refinement", cell->center());
      if (cell->center()[1] < 0.25 && cell->center()[0] < 0.25)
        cell->set_coarsen_flag();
    }
  side.mesh.execute_coarsening_and_refinement();
  for (const auto &cell : side.mesh.active_cell_iterators())
    record.add(cell->level() - static_cast<int>(n_levels), "after coarsening", cell->center());
}

void
test()
{
  COMPARE_TWINS(cells_and_faces, Sides::apart, 1);
  COMPARE_TWINS(cells_and_faces, Sides::periodic, 1);
  COMPARE_TWINS(iterators, Sides::apart, 1);
  COMPARE_TWINS(marking, Sides::apart, 1);
  compare_twins_in<2>(
    "refinement", [](auto &side, Record &record) { refinement(side, record); }, Sides::apart, 1);
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
