// Point values, transfers and files on curved cells. The face values are those of MappingQ.

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_q.h>

#include <dealvem/numerics/fe_transfer.h>
#include <dealvem/numerics/solution_transfer.h>

#include "curved_meshes.h"

void
beside_mapping_q()
{
  Triangulation<2> triangulation;
  GridGenerator::hyper_shell(triangulation, Point<2>(), 0.5, 1, 8);
  triangulation.refine_global(1);
  Mesh mesh;
  PolygonalGridAdaptor::adapt(triangulation, mesh);
  for (unsigned int degree = 1; degree <= 6; ++degree)
    {
      const MappingQ<2> mapping(degree);
      const FE_Q<2>     linear(1);
      FEFaceValues<2>   theirs(mapping,
                             linear,
                             QGauss<1>(20),
                             update_quadrature_points | update_JxW_values | update_normal_vectors);
      VEMFaceValues<2>  ours(FE_VEM<2>(degree), update_normal_vectors);
      const auto        integral = [](auto &values, const auto &cell) {
        double sum = 0;
        for (const unsigned int f : cell->face_indices())
          {
            values.reinit(cell, f);
            for (const unsigned int q : values.quadrature_point_indices())
              sum += (1 + values.quadrature_point(q) * values.normal_vector(q)) * values.JxW(q);
          }
        return sum;
      };
      for (const auto &cell : triangulation.active_cell_iterators())
        check_close(integral(ours, mesh.cell(cell->active_cell_index())),
                    integral(theirs, Triangulation<2>::cell_iterator(cell)),
                    1e-12,
                    "perimeter + 2 area");
    }

  std::vector<unsigned int> labels;
  for (const auto &cell : triangulation.active_cell_iterators())
    labels.push_back(cell->parent()->index());
  const OriginalCells<2> originals = PolygonalGridAdaptor::agglomerate(triangulation, labels, mesh);
  const MappingQ<2>      mapping(3);
  DoFHandler<2>          fe_dofs(triangulation);
  fe_dofs.distribute_dofs(FE_Q<2>(3));
  Handler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<2>(3));
  const PolynomialSolution linear(1);
  Vector<double>           start(dofs.n_dofs()), there(fe_dofs.n_dofs()), back(dofs.n_dofs());
  VEMVectorTools::interpolate(dofs, linear, start);
  VEMVectorTools::interpolate_to_fe(mapping, originals, dofs, start, fe_dofs, there);
  VEMVectorTools::interpolate_from_fe(mapping, originals, fe_dofs, there, dofs, back);
  check_below(VEMVectorTools::compute_error(dofs, back, linear, VectorTools::H1_norm),
              1e-9,
              "the error after a trip through FE_Q");
}

void
points_and_transfer()
{
  Mesh mesh;
  PolygonalGridGenerator::voronoi(mesh, annulus(), 12);
  Handler dofs(mesh);
  distribute_random_degrees(dofs, 1, 4);
  const PolynomialSolution linear(1);
  Vector<double>           vector(dofs.n_dofs());
  VEMVectorTools::interpolate(dofs, linear, vector);
  const VEMSolutionTransfer<2> transfer(dofs, vector);
  mesh.refine_global();
  dofs.distribute_dofs(dofs.get_fe_collection());
  vector.reinit(dofs.n_dofs());
  transfer.interpolate(vector);
  check_below(VEMVectorTools::compute_error(dofs, vector, linear, VectorTools::H1_norm),
              1e-10,
              "the error after refinement");

  for (unsigned int k = 0; k < 50; ++k)
    {
      const Point<2> direction(std::cos(k), std::sin(k));
      for (const double radius : {0.5, 0.5 + 1e-8, 1 - 1e-8, 1.})
        check_close(VEMVectorTools::point_value(dofs, vector, radius * direction),
                    linear.value(radius * direction),
                    1e-10,
                    "a value at a circle");
      for (const double radius : {0.5 - 1e-8, 1 + 1e-8})
        check_refused([&] { VEMVectorTools::point_value(dofs, vector, radius * direction); },
                      "outside the mesh");
    }

  Point<2> moment;
  PolygonalGridGenerator::voronoi(
    mesh, CurvedDomain<2>{{Boundary::arc({}, 1, 0, pi), Boundary::segment({-1, 0}, {1, 0})}}, 3);
  for (const auto &cell : mesh.active_cell_iterators())
    moment += cell->measure() * cell->center();
  check_below(moment.distance({0, 2. / 3}), 1e-14, "the error in the first moment of a half disk");
  print("the first moment of a half disk: ", decimals(moment[1], 6));
}

/// Through a file and through lists, each face keeps its curve and its ids.
void
round_trips()
{
  Mesh mesh, copy;
  for (const std::string name : {"flower", "layers"})
    {
      if (name == "layers")
        thin_layers(mesh, 2, 3, 0.1);
      else
        PolygonalGridGenerator::voronoi(
          mesh, CurvedDomain<2>{{flower(5, 0.3)}, {{Boundary::circle({}, 0.2)}}}, 20);
      for (const bool through_file : {true, false})
        {
          PolygonalGridOut::write(mesh, "curved.vtu");
          const MeshRepairs repairs = through_file ?
                                        PolygonalGridIn::read(copy, "curved.vtu") :
                                        copy.create_triangulation(mesh.gather_mesh_data());
          check(repairs.descriptions().empty() && repairs.warnings.empty(), "nothing needs repair");
          for (const auto &cell : mesh.active_cell_iterators())
            for (const unsigned int f : cell->face_indices())
              {
                const auto face = cell->face(f), same = copy.cell(cell->index())->face(f);
                check(face->boundary_id() == same->boundary_id() &&
                        face->manifold_id() == same->manifold_id() &&
                        face->is_curved() == same->is_curved(),
                      "the ids of a face");
                check_below(face->center().distance(same->center()) +
                              std::abs(face->measure() - same->measure()),
                            1e-13,
                            "the change of a face");
              }
          copy.refine_global();
          check_close(area_of(copy), area_of(mesh), 1e-13, "the area of the refined copy");
        }
      print(name, ": ", n_curved_edges(mesh), " curved edges come back");
    }
}

void
test()
{
  beside_mapping_q();
  points_and_transfer();
  round_trips();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
