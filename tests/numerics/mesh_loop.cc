// mesh_loop visits what its flags ask for. Jumps by interface values are Kelly's, and his estimator
// is deal.II's on linear simplices.

#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/mapping_fe.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/meshworker/copy_data.h>
#include <deal.II/numerics/error_estimator.h>

#include <dealvem/fe/vem_interface_values.h>
#include <dealvem/grid/cell_data_storage.h>
#include <dealvem/numerics/fe_transfer.h>
#include <dealvem/numerics/kelly_error_estimator.h>
#include <dealvem/numerics/mesh_loop.h>

#include "both_dimensions.h"

template <int dim>
struct JumpSum
{
  using Cell = typename PolygonalDoFHandler<dim>::active_cell_iterator;
  /// Volume, surface, inner faces, and Σ h/24 ‖jump‖².
  using Sums = std::array<double, 4>;

  void
  on_cell(const Cell &cell, VEMInterfaceValues<dim> &, Sums &sums)
  {
    sums[0] += cell->measure();
  }

  void
  on_boundary(const Cell &cell, const unsigned int f, VEMInterfaceValues<dim> &values, Sums &sums)
  {
    values.reinit(cell, f);
    sums[1] += std::accumulate(values.get_JxW_values().begin(), values.get_JxW_values().end(), 0.);
  }

  void
  on_face(const Cell              &cell,
          const unsigned int       f,
          const unsigned int       sf,
          const Cell              &neighbor,
          const unsigned int       nf,
          const unsigned int       nsf,
          VEMInterfaceValues<dim> &values,
          Sums                    &sums)
  {
    values.reinit(cell, f, sf, neighbor, nf, nsf);
    std::vector<Tensor<1, dim>> jumps;
    std::vector<double>         averages, own;
    values.get_jump_in_function_gradients(u, jumps);
    values.get_average_of_function_values(u, averages);
    values.get_fe_face_values(1).get_function_values(u, own);
    const auto &indices = values.get_interface_dof_indices();
    check(couplings.exists(indices.front(), indices.back()),
          "the flux sparsity has the interface's DoFs");
    for (const unsigned int q : values.quadrature_point_indices())
      {
        Tensor<1, dim> jump;
        for (const unsigned int i : values.dof_indices())
          {
            jump += u(indices[i]) * values.jump_in_shape_gradients(i, q);
            check_below(
              std::abs(values.jump_in_shape_values(i, q)), 1e-12, "the functions are continuous");
          }
        check_below((jump - jumps[q]).norm() + std::abs(averages[q] - own[q]),
                    1e-11,
                    "shape functions and functions agree");
        sums[3] += cell->diameter() / 24 * std::pow(jump * values.normal(q), 2) * values.JxW(q);
      }
    ++sums[2];
  }

  void
  copy(const Sums &sums)
  {
    for (unsigned int k = 0; k < sums.size(); ++k)
      total[k] += sums[k];
  }

  double
  take(const unsigned int k)
  {
    return Utilities::MPI::sum(std::exchange(total[k], 0.), MPI_COMM_WORLD);
  }

  const Solution               &u;
  const DynamicSparsityPattern &couplings;
  Sums                          total = {};
};

template <int dim>
void
check_loop()
{
  using namespace MeshWorker;
  PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
  PolygonalGridGenerator::voronoi(mesh, 50 - 14 * dim);
  PolygonalDoFHandler<dim> dofs(mesh);
  distribute_random_degrees(dofs, 1, 5 - dim);
  const Solution u = interpolant(dofs, Wave<dim>());
  u.update_ghost_values();
  DynamicSparsityPattern couplings(dofs.n_dofs());
  PolygonalDoFTools::make_flux_sparsity_pattern(dofs, couplings);
  const VEMInterfaceValues<dim> sample(dofs.get_fe_collection(), update_values | update_gradients);
  using Sum        = JumpSum<dim>;
  Sum          sum = {u, couplings};
  const double n_inner =
    mesh.n_global_faces() - PolygonalGridTools::statistics(mesh).n_boundary_faces;

  VEMMeshWorker::mesh_loop(dofs.begin_active(),
                           dofs.end(),
                           sum,
                           &Sum::on_cell,
                           &Sum::copy,
                           sample,
                           typename Sum::Sums(),
                           assemble_own_cells | assemble_boundary_faces |
                             assemble_own_interior_faces_both | assemble_ghost_faces_both,
                           &Sum::on_boundary,
                           &Sum::on_face);
  check_close(sum.take(0), 1, 1e-13, "each cell once");
  check_close(sum.take(1), 2 * dim, 1e-13, "each boundary face once");
  check(sum.take(2) == 2 * n_inner, "each inner face twice");
  Vector<double> indicators;
  VEMKellyErrorEstimator<dim>::estimate(dofs, {}, u, indicators);
  check_close(VEMVectorTools::compute_global_error(mesh, indicators),
              std::sqrt(sum.take(3)),
              1e-10,
              "Kelly's estimate");

  const auto owned =
    filter_iterators(dofs.active_cell_iterators(), IteratorFilters::LocallyOwnedCell());
  const auto copier = [&](const auto &sums) { sum.copy(sums); };
  VEMMeshWorker::mesh_loop(owned,
                           nullptr,
                           copier,
                           sample,
                           typename Sum::Sums(),
                           assemble_own_interior_faces_once | assemble_ghost_faces_once,
                           nullptr,
                           [&](auto &&...arguments) { sum.on_face(arguments...); });
  check(sum.take(2) == n_inner, "each inner face once");
  show_refusal(
    [&] { VEMMeshWorker::mesh_loop(owned, nullptr, copier, sample, typename Sum::Sums()); },
    "no worker");
  check_refused(
    [&] {
      VEMMeshWorker::mesh_loop(
        owned,
        [](const auto &, auto &, auto &) { throw ExcVEM("the user's own"); },
        {},
        0,
        CopyData<1, 1, 1>(1));
    },
    "the user's own");
}

template <int dim>
void
compare_with_deal_ii()
{
  Triangulation<dim> triangulation;
  GridGenerator::subdivided_hyper_cube_with_simplices(triangulation, 5 - dim);
  DoFHandler<dim> their_dofs(triangulation);
  their_dofs.distribute_dofs(FE_SimplexP<dim>(1));
  PolygonalTriangulation<dim> mesh;
  const OriginalCells<dim>    originals = PolygonalGridAdaptor::adapt(triangulation, mesh);
  PolygonalDoFHandler<dim>    dofs(mesh);
  dofs.distribute_dofs(FE_VEM<dim>(1));
  const Solution u = interpolant(dofs, Wave<dim>());
  Vector<double> their_u(their_dofs.n_dofs());
  VEMVectorTools::interpolate_to_fe(originals, dofs, u, their_dofs, their_u);

  const Functions::ConstantFunction<dim>                    flux(0.7), a(3);
  const std::map<types::boundary_id, const Function<dim> *> neumann = {{0, &flux}};
  Vector<float> theirs(triangulation.n_active_cells()), ours;
  KellyErrorEstimator<dim>::estimate(MappingFE<dim>(FE_SimplexP<dim>(1)),
                                     their_dofs,
                                     QGaussSimplex<dim - 1>(2),
                                     neumann,
                                     their_u,
                                     theirs,
                                     ComponentMask(),
                                     &a);
  VEMKellyErrorEstimator<dim>::estimate(dofs, neumann, u, ours, {}, &a);
  check_below((ours -= theirs).linfty_norm(),
              1e-6 * theirs.linfty_norm(),
              concat("deal.II's indicators in ", dim, "D"));
}

void
check_cell_data()
{
  struct History
  {
    double value = 0;
  };

  Mesh mesh;
  PolygonalGridGenerator::voronoi(mesh, 9);
  CellDataStorage<Mesh::cell_iterator, History> storage;
  for (const auto &cell : mesh.active_cell_iterators())
    {
      storage.initialize(cell, 1);
      storage.get_data(cell)[0]->value = cell->measure();
    }
  mesh.begin()->set_refine_flag();
  mesh.execute_coarsening_and_refinement();
  for (const auto &cell : mesh.active_cell_iterators_on_level(0))
    check_close(std::as_const(storage).get_data(cell)[0]->value,
                cell->measure(),
                1e-13,
                "a cell's data stay with it");
  check(!storage.try_get_data(mesh.begin()), "a child has none");
  show_refusal([&] { storage.get_data(mesh.begin()); }, "no data");
}

void
test()
{
  check_loop<2>();
  check_loop<3>();
  compare_with_deal_ii<2>();
  compare_with_deal_ii<3>();
  check_cell_data();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
