// Numbering, constraints and sparsity patterns mean what they mean in deal.II.

#include <deal.II/fe/fe_dgp.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparsity_tools.h>
#include <deal.II/numerics/vector_tools.h>

#include "twins/twins.h"

/// The place and the component of each DoF that this rank knows.
template <typename Side>
std::map<types::global_dof_index, std::string>
names_of_dofs(const Side &side)
{
  std::map<types::global_dof_index, std::string> names;
  const auto                                     points = side.support_points();
  for (const auto &cell : side.dofs.active_cell_iterators())
    for (const unsigned int v : cell->vertex_indices())
      for (unsigned int c = 0; c < side.fe.n_components(); ++c)
        names[cell->vertex_dof_index(v, c)] = concat(points.at(cell->vertex_dof_index(v, c)), c);
  return names;
}

template <typename Side>
AffineConstraints<double>
no_constraints(const Side &side)
{
  AffineConstraints<double> constraints;
  if constexpr (Side::is_ours)
    start_constraints(side.dofs, constraints);
  return constraints;
}

template <typename Side>
void
sets_of_dofs(Side &side, Record &record)
{
  const ComponentMask second = side.fe.component_mask(FEValuesExtractors::Scalar(1));
  TWIN(DoFRenumbering, PolygonalDoFRenumbering, Cuthill_McKee)(side.dofs);
  TWIN(DoFRenumbering, PolygonalDoFRenumbering, component_wise)(side.dofs);
  const auto names = names_of_dofs(side);
  record.add(side.dofs.n_dofs(), "n_dofs");
  for (const auto i : TWIN(DoFTools, PolygonalDoFTools, extract_dofs)(side.dofs, second))
    record.add(2 * i >= side.dofs.n_dofs(), "extract_dofs", names.at(i));
  for (const std::set<types::boundary_id> &ids : {std::set<types::boundary_id>(), {1, 2}})
    for (const auto i :
         TWIN(DoFTools, PolygonalDoFTools, extract_boundary_dofs)(side.dofs, second, ids))
      record.add(1, "extract_boundary_dofs", ids.size(), names.at(i));
  std::vector<types::global_dof_index> indices(side.fe.n_components() << (Side::dim - 1));
  for (const auto &cell : side.dofs.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      {
        face->get_dof_indices(indices);
        for (const auto i : indices)
          record.add(1, "DoF of a face", face->center(), names.at(i));
      }
}

template <typename Side>
void
blocks(Side &side, Record &record)
{
  constexpr int dim = Side::dim;
  using System      = std::conditional_t<Side::is_ours, VEMSystem<dim>, FESystem<dim>>;
  const std::conditional_t<Side::is_ours, FE_VEM<dim>, FE_Q<dim>>            scalar(1);
  const std::conditional_t<Side::is_ours, FE_PolygonalDGP<dim>, FE_DGP<dim>> pressure(0);
  const auto                                                                 count =
    [&](const System &fe, const char *name, const std::vector<unsigned int> &targets) {
      side.dofs.distribute_dofs(fe);
      record.add(side.dofs.get_fe().n_blocks(), name, "n_blocks");
      unsigned int k = 0;
      for (const auto &counts :
           {TWIN(DoFTools, PolygonalDoFTools, count_dofs_per_fe_block)(side.dofs),
            TWIN(DoFTools, PolygonalDoFTools, count_dofs_per_fe_block)(side.dofs, targets),
            TWIN(DoFTools, PolygonalDoFTools, count_dofs_per_fe_component)(side.dofs)})
        for (const auto n : counts)
          record.add(n, name, "count", k++);
      for (unsigned int c = 0; c < fe.n_components(); ++c)
        record.add(fe.component_to_block_index(c), name, "block of", c);
    };
  count(System(side.fe, 1, pressure, 1), "a vector and a pressure", {1, 0});
  count(System(scalar, 2, pressure, 1), "two scalars and a pressure", {0, 0, 1});
  count(System(side.fe, 2), "two vectors", {0, 0});
  count(System(System(scalar, 1, pressure, 1), 2, scalar, 1), "a system in a system", {0, 1, 1});
}

template <typename Side>
void
boundary_values(Side &side, Record &record)
{
  constexpr int                          dim = Side::dim;
  const Functions::ConstantFunction<dim> first(std::vector<double>{3, 4}),
    second(std::vector<double>{5, 6});
  const auto names       = names_of_dofs(side);
  const auto interpolate = TWIN(VectorTools, VEMVectorTools, interpolate_boundary_values);

  // The user ties the second component to the first, where only the second gets a value.
  AffineConstraints<double> constraints = no_constraints(side);
  for (const auto &cell : side.dofs.active_cell_iterators())
    for (const unsigned int v : cell->vertex_indices())
      if (const auto i = cell->vertex_dof_index(v, 1);
          cell->vertex(v)[1] == 0.25 && !constraints.is_constrained(i))
        {
          constraints.add_line(i);
          constraints.add_entry(i, cell->vertex_dof_index(v, 0), 1);
        }
  interpolate(
    side.dofs, 0, first, constraints, side.fe.component_mask(FEValuesExtractors::Scalar(1)));
  interpolate(side.dofs, 2, second, constraints);
  TWIN(DoFTools, PolygonalDoFTools, make_zero_boundary_constraints)
  (side.dofs, types::boundary_id(1), constraints);
  TWIN(DoFTools, PolygonalDoFTools, make_hanging_node_constraints)(side.dofs, constraints);
  constraints.close();
  for (const auto &line : constraints.get_lines())
    if (side.dofs.locally_owned_dofs().is_element(line.index))
      record.add(line.inhomogeneity, "constraint", names.at(line.index), line.entries.size());

  std::map<types::global_dof_index, double> values;
  interpolate(side.dofs, 0, first, values);
  interpolate(side.dofs, 2, second, values);
  for (const auto &[i, value] : values)
    if (side.dofs.locally_owned_dofs().is_element(i))
      record.add(value, "value in a map", names.at(i));
}

template <typename Side>
void
patterns(Side &side, Record &record)
{
  const auto                names       = names_of_dofs(side);
  AffineConstraints<double> constraints = no_constraints(side);
  TWIN(DoFTools, PolygonalDoFTools, make_zero_boundary_constraints)
  (side.dofs, types::boundary_id(0), constraints);
  constraints.close();
  Table<2, DoFTools::Coupling> couplings(2, 2);
  couplings.fill(DoFTools::always);
  couplings(0, 1) = DoFTools::none;
  for (const std::string kind : {"plain", "without constrained DoFs", "by components", "flux"})
    {
      DynamicSparsityPattern pattern(side.dofs.n_dofs());
      if (kind == "flux")
        TWIN(DoFTools, PolygonalDoFTools, make_flux_sparsity_pattern)(side.dofs, pattern);
      else if (kind == "by components")
        TWIN(DoFTools, PolygonalDoFTools, make_sparsity_pattern)(side.dofs, couplings, pattern);
      else
        TWIN(DoFTools, PolygonalDoFTools, make_sparsity_pattern)
      (side.dofs, pattern, constraints, kind == "plain");
      // The rows along one edge of the box tell as much as all.
      for (const auto &entry : pattern)
        if (const std::string &row = names.at(entry.row()); row.find(", 0)") != std::string::npos)
          record.add(1, kind, row, names.at(entry.column()));
    }
}

template <typename Side>
void
periodicity(Side &side, Record &record)
{
  AffineConstraints<double> constraints = no_constraints(side);
  if constexpr (Side::is_ours)
    PolygonalDoFTools::make_periodicity_constraints(side.dofs, {{0, 1, 0}, {2, 3, 1}}, constraints);
  else
    for (const unsigned int d : {0, 1})
      DoFTools::make_periodicity_constraints(side.dofs, 2 * d, 2 * d + 1, d, constraints);
  constraints.close();
  const IndexSet relevant =
    TWIN(DoFTools, PolygonalDoFTools, extract_locally_relevant_dofs)(side.dofs);
  DynamicSparsityPattern pattern(relevant);
  TWIN(DoFTools, PolygonalDoFTools, make_sparsity_pattern)(side.dofs, pattern, constraints, false);
  if constexpr (Side::is_ours)
    SparsityTools::distribute_sparsity_pattern(
      pattern, side.dofs.locally_owned_dofs(), side.comm, relevant);
  double n_free = 0, n_couplings = 0;
  for (const auto i : side.dofs.locally_owned_dofs())
    if (!constraints.is_constrained(i))
      {
        ++n_free;
        n_couplings += pattern.row_length(i);
      }
  record.add(Utilities::MPI::sum(n_free, side.comm), "free DoFs");
  record.add(Utilities::MPI::sum(n_couplings, side.comm), "couplings in the relevant rows");
}

void
test()
{
  COMPARE_TWINS(sets_of_dofs, Sides::apart, 2);
  COMPARE_TWINS(blocks, Sides::apart, 2);
  COMPARE_TWINS(boundary_values, Sides::apart, 2);
  COMPARE_TWINS(patterns, Sides::periodic, 2);
  COMPARE_TWINS(periodicity, Sides::periodic, 1);
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
