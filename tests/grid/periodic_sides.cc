// Periodic sides that match to six digits, by a rotation, or with different faces.

#include <dealvem/numerics/solve.h>

#include "grid/mapped_blocks.h"

template <int dim>
using Scalar = ScalarFunctionFromFunctionObject<dim>;

template <int dim>
double
error_of(const PolygonalTriangulation<dim> &mesh,
         const FE_VEM<dim>                 &fe,
         const VEMForm<dim>                &form,
         const Function<dim>               &exact)
{
  PolygonalDoFHandler<dim> dofs(mesh);
  dofs.distribute_dofs(fe);
  Solution         solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  VEMSolverOptions options;
  options.tolerance            = 1e-12;
  const VEMSolverReport report = solve(dofs, form, solution, options);
  check(report.history.status == SolveStatus::converged, "the solve");
  check_below(report.history.n_iterations, 90, "the iterations");
  return l2_error(dofs, solution, exact);
}

/// A quarter of a ring or a disk, with the ids 1 and 2  on its cuts. With @p differ, the cuts have
/// different faces.
template <int dim>
void
make_sector(PolygonalTriangulation<dim> &mesh, const double inner, const bool differ)
{
  PolygonalMeshData<dim> data;
  add_block<dim>(data, {{3, 3, 2}}, [=](Point<dim> x) {
    const double r   = inner + (1 - inner) * (x[0] + (differ ? 0.4 * x[1] * x[0] * (1 - x[0]) : 0)),
                 phi = numbers::PI_2 * x[1];
    if (dim == 3 && differ)
      x[dim - 1] += 0.3 * x[0] * x[1] * x[dim - 1] * (1 - x[dim - 1]);
    x[0] = r * std::cos(phi);
    x[1] = r * std::sin(phi);
    return x;
  });
  create_quietly(mesh, data);
  PolygonalGridTools::set_boundary_ids(mesh, Scalar<dim>([](const Point<dim> &x) {
                                         return x[1] < 1e-9 ? 1 : x[0] < 1e-9 ? 2 : 0;
                                       }));
  PolygonalGridTools::make_periodic(mesh, {1, 2});
}

// Im (x + i y)^4 has a flux through the cuts, so only the right coupling reproduces it.
template <int dim>
void
check_sector(const double inner, const bool differ)
{
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  make_sector(mesh, inner, differ);
  const Scalar<dim> exact([](const Point<dim> &x) {
    return 4 * x[0] * x[1] * (x[0] * x[0] - x[1] * x[1]) +
           (dim == 3 ? x[2 % dim] * (x[0] * x[0] + x[1] * x[1]) : 0);
  });
  VEMForm<dim>      form;
  form.add_diffusion(1.);
  form.add_load([](const Point<dim> &x) { return dim == 3 ? -4 * x[2 % dim] : 0; });
  form.add_dirichlet(0, exact);
  form.add_periodicity({1, 2});
  check_below(
    error_of(mesh, FE_VEM<dim>(4), form, exact), 1e-8, "the error of a quartic in a sector");

  // The displacement (x³ - y³, x³ + y³, x² + y²) turns with the sector.

  std::vector<std::function<double(const Point<dim> &)>> parts = {
    [](const Point<dim> &x) { return std::pow(x[0], 3) - std::pow(x[1], 3); },
    [](const Point<dim> &x) { return std::pow(x[0], 3) + std::pow(x[1], 3); },
    [](const Point<dim> &x) { return x[0] * x[0] + x[1] * x[1]; }};
  parts.resize(dim);
  const FunctionFromFunctionObjects<dim> displacement(parts);
  VEMForm<dim>                           elastic;
  elastic.add_elasticity(1., 1.);
  elastic.add_load([](const Point<dim> &x) {
    Tensor<1, dim> f;
    f[dim - 1] = -4;
    f[0]       = -18 * x[0] + 6 * x[1];
    f[1]       = -6 * x[0] - 18 * x[1];
    return f;
  });
  elastic.add_periodicity({1, 2});
  check_refused([&] { error_of(mesh, FE_VEM<dim>(3, dim), elastic, displacement); },
                dim == 2 ? "Nothing holds the rotation about" :
                           "Nothing holds the translation along z");
  elastic.add_dirichlet(0, displacement);
  check_below(error_of(mesh, FE_VEM<dim>(3, dim), elastic, displacement),
              1e-8,
              "the error of a cubic displacement in a sector");
  print("dim ", dim, ", inner radius ", inner, differ ? ", different faces" : "", ": exact");
}

// No two sides of a Voronoi mesh match.
void
check_voronoi_box()
{
  const Scalar<3> exact(
    [](const Point<3> &x) { return std::sin(2 * numbers::PI * (x[0] + x[1] - x[2]) + 1); });
  VEMForm<3> form;
  form.add_diffusion(1.);
  form.add_reaction(1.);
  form.add_load(
    [&](const Point<3> &x) { return (12 * numbers::PI * numbers::PI + 1) * exact.value(x); });
  Solid mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 60);
  colorize(mesh);
  VEMForm<3> held = form;
  for (unsigned int id = 0; id < 6; ++id)
    held.add_dirichlet(id, exact);
  for (unsigned int d = 0; d < 3; ++d)
    {
      PolygonalGridTools::make_periodic(mesh, {2 * d, 2 * d + 1, d});
      form.add_periodicity({2 * d, 2 * d + 1, d});
    }
  check_filling(mesh, 1, 6);
  const double coarse = error_of(mesh, FE_VEM<3>(2), form, exact),
               fine   = error_of(mesh, FE_VEM<3>(4), form, exact);
  check_below(fine,
              1.3 * error_of(mesh, FE_VEM<3>(4), held, exact),
              "the error beside that with exact boundary values");
  print("a Voronoi box has ",
        describe(mesh),
        ", and the errors ",
        log10_of(coarse),
        " and ",
        log10_of(fine));
}

// Two blocks whose vertices differ by 1e-6 to 1e-2, as a mesher's smoothing leaves them. They touch
// in the middle, and again across the period.
void
check_nearly_equal_faces(const unsigned int seed)
{
  PolygonalMeshData<3> data;
  for (const unsigned int block : {0, 1})
    add_block<3>(data, {{1, 5, 5}}, [&](Point<3> x) {
      std::mt19937 random(100 * seed + std::lround(5 * x[1] + 30 * x[2]));
      const auto   draw   = [&] { return 2. * random() / std::mt19937::max() - 1; };
      const double offset = block * std::pow(10., 2 * draw() - 4);
      for (const unsigned int d : {1, 2})
        if (const double common = 0.04 * draw(), own = offset * draw(); x[d] > 0.1 && x[d] < 0.9)
          x[d] += common + own;
      x[0] = (x[0] + block) / 2;
      return x;
    });
  Solid mesh(MPI_COMM_WORLD);
  create_quietly(mesh, data);
  check_below(
    std::abs(area_of_id(mesh, 0) - 6), 1e-9, "the area of the slivers that are left open");
  PolygonalGridTools::set_boundary_ids(mesh, Scalar<3>([](const Point<3> &x) {
                                         return x[0] < 1e-9 ? 1 : x[0] > 1 - 1e-9 ? 2 : 0;
                                       }));
  PolygonalGridTools::make_periodic(mesh, {1, 2, 0});
  const Scalar<3> exact([](const Point<3> &x) { return x[1] * (1 + x[2]); });
  VEMForm<3>      form;
  form.add_diffusion(1.);
  form.add_dirichlet(0, exact);
  form.add_periodicity({1, 2, 0});
  check_below(error_of(mesh, FE_VEM<3>(2), form, exact), 1e-5, "the error on nearly equal faces");
}

template <int dim>
void
check_six_digits()
{
  PolygonalMeshData<dim> data;
  add_block<dim>(data, {{3, 3, 3}}, [](Point<dim> x) {
    x[0] = numbers::PI * x[0] + x[1] / 7 + x[dim - 1] / 3;
    for (unsigned int d = 0; d < dim; ++d)
      x[d] = std::stod(concat(std::setprecision(6), x[d]));
    return x;
  });
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  create_quietly(mesh, data);
  PolygonalGridTools::set_boundary_ids(mesh, Scalar<dim>([](const Point<dim> &x) {
                                         const double s = x[0] - x[1] / 7 - x[dim - 1] / 3;
                                         return s < 1e-3 ? 1 : s > 3.14 ? 2 : 0;
                                       }));
  const std::uint64_t n_vertices = mesh.n_global_vertices();
  check_refused([&] { PolygonalGridTools::make_periodic(mesh, {1, 2, 1}); }, "do not match");
  PolygonalGridTools::make_periodic(mesh, {1, 2, 0});
  check(mesh.n_global_vertices() == n_vertices, "rounding adds no vertices");
  const Scalar<dim> exact([](const Point<dim> &x) { return x[1] * (1 + x[dim - 1]); });
  VEMForm<dim>      form;
  form.add_diffusion(1.);
  form.add_load(dim == 2 ? -2. : 0.);
  form.add_dirichlet(0, exact);
  form.add_periodicity({1, 2, 0});
  check_below(error_of(mesh, FE_VEM<dim>(2), form, exact), 1e-5, "the error on rounded sides");
  print("dim ", dim, ": sides of six digits match");
}

// A channel with wavy sides, and a pipe whose ends have different rims.
void
check_curved_sides()
{
  for (const bool is_pipe : {false, true})
    for (const bool is_split : {true, false})
      {
        PolygonalMeshData<3> data;
        add_block<3>(data, {{3, 16, 2}}, [=](const Point<3> &x) {
          const double s = x[1] + 0.2 * x[0] * x[1] * (1 - x[1]), r = 0.5 + 0.5 * x[2];
          return is_pipe ? Point<3>(x[0],
                                    r * std::cos(2 * numbers::PI * s),
                                    r * std::sin(2 * numbers::PI * s)) :
                           Point<3>(x[0] + 0.05 * std::sin(5 * s), s, x[2]);
        });
        Solid             mesh(MPI_COMM_WORLD);
        MeshRepairOptions options;
        if (is_split)
          options.curved_edges = CurvedEdges::straighten;
        create_quietly(mesh, data, options);
        PolygonalGridTools::set_boundary_ids(mesh, Scalar<3>([=](const Point<3> &x) {
                                               const double s =
                                                 x[0] - (is_pipe ? 0 : 0.05 * std::sin(5 * x[1]));
                                               return s < 0.01 ? 1 : s > 0.99 ? 2 : 0;
                                             }));
        const PeriodicBoundaries pair = {1, 2, 0, PeriodicMap{Point<3>(1, 0, 0)}};
        PolygonalGridTools::make_periodic(mesh, pair);
        // Cells with bilinear faces hold only the linear functions.
        const Scalar<3> exact(
          [=](const Point<3> &x) { return x[1] + (is_split ? x[1] : 1) * x[2]; });
        VEMForm<3> form;
        form.add_diffusion(1.);
        form.add_dirichlet(0, exact);
        form.add_periodicity(pair);
        check_below(error_of(mesh, FE_VEM<3>(2), form, exact), 1e-9, "the error on curved sides");
      }
  print("curved sides with different faces match");
}

void
check_checkpoint()
{
  Solid mesh(MPI_COMM_WORLD), loaded(MPI_COMM_WORLD);
  make_sector(mesh, 0.5, true);
  mesh.save("sector");
  loaded.load("sector");
  for (const auto &cell : loaded.active_cell_iterators())
    for (const unsigned int f : cell->face_indices())
      if (cell->is_locally_owned() && cell->face(f)->boundary_id() == 1)
        {
          const Point<3> x = cell->face(f)->center();
          check_below(cell->periodic_neighbor(f)
                        ->face(cell->periodic_neighbor_face_no(f))
                        ->center()
                        .distance({-x[1], x[0], x[2]}),
                      1e-12,
                      "the distance of the periodic neighbor");
        }
}

void
test()
{
  for (const auto &[inner, differ] : {std::pair(0.5, false), {0.5, true}, {0, false}})
    {
      check_sector<2>(inner, differ);
      check_sector<3>(inner, differ);
    }
  check_voronoi_box();
  for (unsigned int seed = 0; seed < 12; ++seed)
    check_nearly_equal_faces(seed);
  check_six_digits<2>();
  check_six_digits<3>();
  check_curved_sides();
  check_checkpoint();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
