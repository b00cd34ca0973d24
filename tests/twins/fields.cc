// Values, loops over faces and the tools for vectors mean what they mean in deal.II. The fields are
// linear on each cell, so both elements hold them exactly.

#include <deal.II/fe/fe_interface_values.h>
#include <deal.II/meshworker/mesh_loop.h>
#include <deal.II/numerics/error_estimator.h>
#include <deal.II/numerics/vector_tools.h>

#include <dealvem/fe/vem_interface_values.h>
#include <dealvem/numerics/kelly_error_estimator.h>
#include <dealvem/numerics/mesh_loop.h>

#include "twins/twins.h"

/// It has a kink at x = 1/2, and is periodic in x.
template <int dim>
const ScalarFunctionFromFunctionObject<dim> roof([](const Point<dim> &x) {
  return 1 + std::abs(x[0] - 0.5) + 3 * x[dim - 1];
});

template <typename Side>
typename Side::Vector
roof_on(const Side &side)
{
  typename Side::Vector u = side.new_vector();
  TWIN(VectorTools, VEMVectorTools, interpolate)(side.dofs, roof<Side::dim>, u);
  if constexpr (Side::is_ours)
    u.update_ghost_values();
  return u;
}

/// Values of our kind or of theirs, which need a rule of this dimension.
template <typename Theirs, typename Ours, int rule_dim, typename Side>
auto
new_values(const Side &side, const UpdateFlags flags)
{
  if constexpr (Side::is_ours)
    return std::make_unique<Ours>(side.fe, flags);
  else
    return std::make_unique<Theirs>(side.fe, QGauss<rule_dim>(2), flags);
}

constexpr UpdateFlags all_flags = static_cast<UpdateFlags>(
  0U + update_values + update_gradients + update_quadrature_points + update_JxW_values);

template <typename Values, typename VectorType, typename... Key>
void
record_integrals(const Values &values, const VectorType &u, Record &record, const Key &...key)
{
  using Gradient = std::decay_t<decltype(values.shape_grad(0, 0))>;
  std::vector<double>   numbers(values.n_quadrature_points);
  std::vector<Gradient> gradients(values.n_quadrature_points);
  values.get_function_values(u, numbers);
  values[FEValuesExtractors::Scalar(0)].get_function_gradients(u, gradients);
  std::array<double, 3> sums = {};
  for (const unsigned int q : values.quadrature_point_indices())
    {
      sums[0] += numbers[q] * values.quadrature_point(q)[0] * values.JxW(q);
      sums[1] += gradients[q] * values.quadrature_point(q) * values.JxW(q);
      for (const unsigned int i : values.dof_indices())
        sums[2] += values.shape_value(i, q) * values.JxW(q);
    }
  for (unsigned int k = 0; k < sums.size(); ++k)
    record.add(sums[k], key..., k);
}

template <typename Side>
void
cell_and_face_values(Side &side, Record &record)
{
  constexpr int dim     = Side::dim;
  const auto    u       = roof_on(side);
  const auto    on_cell = new_values<FEValues<dim>, VEMValues<dim>, dim>(side, all_flags);
  const auto    on_face = new_values<FEFaceValues<dim>, VEMFaceValues<dim>, dim - 1>(
    side, all_flags | update_normal_vectors);
  for (const auto &cell : side.dofs.active_cell_iterators() | IteratorFilters::LocallyOwnedCell())
    {
      on_cell->reinit(cell);
      record_integrals(*on_cell, u, record, "cell", cell->center());
      for (const unsigned int f : cell->face_indices())
        {
          on_face->reinit(cell, f);
          record_integrals(*on_face, u, record, "face", cell->center(), cell->face(f)->center());
          record.add(on_face->normal_vector(0) * (cell->face(f)->center() - cell->center()),
                     "normal",
                     cell->center(),
                     cell->face(f)->center());
        }
    }
}

template <typename Side>
void
loop_over_faces(Side &side, Record &record)
{
  constexpr int dim      = Side::dim;
  using Cell             = typename std::decay_t<decltype(side.dofs)>::active_cell_iterator;
  using Found            = std::vector<std::tuple<std::string, Point<dim>, double>>;
  const auto u           = roof_on(side);
  const auto on_boundary = [&](const Cell &cell, const unsigned int f, int &, Found &found) {
    const auto values =
      new_values<FEInterfaceValues<dim>, VEMInterfaceValues<dim>, dim - 1>(side, all_flags);
    values->reinit(cell, f);
    std::vector<types::global_dof_index> indices(1 << dim);
    cell->get_dof_indices(indices);
    found.emplace_back("the cell's order",
                       cell->face(f)->center(),
                       values->get_interface_dof_indices() == indices &&
                           values->interface_dof_to_dof_indices(2)[0] == 2 ?
                         1 :
                         0);
  };
  const auto on_face = [&](const Cell        &cell,
                           const unsigned int f,
                           const unsigned int subface,
                           const Cell        &other,
                           const unsigned int other_f,
                           const unsigned int other_subface,
                           int &,
                           Found &found) {
    const auto values = new_values<FEInterfaceValues<dim>, VEMInterfaceValues<dim>, dim - 1>(
      side, all_flags | update_normal_vectors);
    values->reinit(cell, f, subface, other, other_f, other_subface);
    const std::vector<types::global_dof_index> indices = values->get_interface_dof_indices();
    double                                     sum     = 0;
    for (unsigned int q = 0; q < values->n_quadrature_points; ++q)
      for (unsigned int i = 0; i < indices.size(); ++i)
        sum += u(indices[i]) * values->JxW(q) *
               (values->jump_in_shape_gradients(i, q) * values->get_normal_vectors()[q] +
                values->average_of_shape_values(i, q));
    // This place is the same from both sides.
    found.emplace_back("jump and average",
                       (cell->face(f)->center() + 3.1 * cell->center() +
                        other->face(other_f)->center() + 3.1 * other->center()),
                       sum);
  };
  for (const auto inner :
       {MeshWorker::assemble_own_interior_faces_once | MeshWorker::assemble_ghost_faces_once,
        MeshWorker::assemble_own_interior_faces_both | MeshWorker::assemble_ghost_faces_both})
    {
      double n_visits = 0;
      TWIN(MeshWorker, VEMMeshWorker, mesh_loop)
      (
        side.dofs.begin_active(),
        side.dofs.end(),
        nullptr,
        [&](const Found &found) {
          n_visits += static_cast<double>(found.size());
          for (const auto &[name, place, value] : found)
            record.add(value, name, place);
        },
        0,
        Found(),
        inner | MeshWorker::assemble_boundary_faces,
        on_boundary,
        on_face);
      record.add(Utilities::MPI::sum(n_visits, side.comm), "visits", static_cast<int>(inner));
    }
}

template <typename Side>
void
vector_tools(Side &side, Record &record)
{
  constexpr int dim = Side::dim;
  const auto    u   = roof_on(side);
  // deal.II's functions take a rule after the first so many arguments.
  const QGauss<dim>                                         rule(3);
  const QGauss<dim - 1>                                     face_rule(3);
  const Functions::ConstantFunction<dim>                    one(1);
  const std::map<types::boundary_id, const Function<dim> *> neumann = {{2 * dim - 1, &one},
                                                                       {0, &one}};
  AffineConstraints<double>                                 none;
  none.close();
  auto           load = side.new_vector(), boundary_load = load, projection = load;
  Vector<double> errors(side.mesh.n_active_cells());
  Vector<float>  indicators(side.mesh.n_active_cells());
  if constexpr (Side::is_ours)
    {
      record.add(VEMVectorTools::compute_mean_value(side.dofs, u, 0), "compute_mean_value");
      VEMVectorTools::create_right_hand_side(side.dofs, one, load);
      VEMVectorTools::create_boundary_right_hand_side(side.dofs, one, boundary_load, {1, 2});
      VEMVectorTools::project(side.dofs, none, roof<dim>, projection);
      VEMKellyErrorEstimator<dim>::estimate(side.dofs, neumann, u, indicators);
    }
  else
    {
      record.add(VectorTools::compute_mean_value(side.dofs, rule, u, 0), "compute_mean_value");
      VectorTools::create_right_hand_side(side.dofs, rule, one, load);
      VectorTools::create_boundary_right_hand_side(
        side.dofs, face_rule, one, boundary_load, {1, 2});
      VectorTools::project(side.dofs, none, rule, roof<dim>, projection);
      KellyErrorEstimator<dim>::estimate(side.dofs, face_rule, neumann, u, indicators);
    }
  for (const auto &[i, place] : side.support_points())
    if (side.dofs.locally_owned_dofs().is_element(i))
      {
        record.add(load(i), "create_right_hand_side", place);
        record.add(boundary_load(i), "create_boundary_right_hand_side", place);
        record.add(1e-2 * projection(i), "project", place);
      }
  for (const auto &cell : side.dofs.active_cell_iterators() | IteratorFilters::LocallyOwnedCell())
    record.add(1e-2 * indicators[cell->active_cell_index()], "Kelly's estimate", cell->center());

  for (const auto norm :
       {VectorTools::L1_norm, VectorTools::L2_norm, VectorTools::H1_seminorm, VectorTools::H1_norm})
    {
      const Functions::ConstantFunction<dim> weight(2), exact(-1);
      if constexpr (Side::is_ours)
        VEMVectorTools::integrate_difference(side.dofs, u, exact, errors, norm, &weight);
      else
        VectorTools::integrate_difference(side.dofs, u, exact, errors, rule, norm, &weight);
      record.add(TWIN(VectorTools, VEMVectorTools, compute_global_error)(side.mesh, errors, norm),
                 "norm",
                 static_cast<int>(norm));
    }
  const Point<dim> point = 0.3 * Point<dim>::unit_vector(0) + 0.1 * Point<dim>::unit_vector(1) +
                           0.07 * Point<dim>::unit_vector(dim - 1);
  record.add(TWIN(VectorTools, VEMVectorTools, point_value)(side.dofs, u, point), "point_value");
  record.add(TWIN(VectorTools, VEMVectorTools, point_gradient)(side.dofs, u, point) * point,
             "point_gradient");
}

void
test()
{
  COMPARE_TWINS(cell_and_face_values, Sides::apart, 1);
  COMPARE_TWINS(loop_over_faces, Sides::apart, 1);
  COMPARE_TWINS(loop_over_faces, Sides::periodic, 1);
  COMPARE_TWINS(vector_tools, Sides::apart, 1);
  COMPARE_TWINS(vector_tools, Sides::periodic, 1);
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
