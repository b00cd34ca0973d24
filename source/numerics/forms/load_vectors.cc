#include <deal.II/lac/precondition.h>
#include <deal.II/lac/solver_cg.h>

#include <dealvem/fe/vem_values.h>
#include <dealvem/numerics/matrix_tools.h>
#include <dealvem/numerics/vector_tools.h>

#include "base/function_values.h"
#include "base/instantiation.h"
#include "dofs/entity_dofs.h"
#include "dofs/public_numbering.h"
#include "lac/condensed_storage.h"
#include "parallel/collective.h"
#include "parallel/index_sets.h"

namespace dealvem::VEMVectorTools
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    void
    add_cell_load(const DoFStorage     &dofs,
                  const unsigned int    cell,
                  const Vector<double> &load,
                  DistributedVector    &sums)
    {
      thread_local std::vector<DoFIndex> indices;
      get_dofs_of_cell(dofs, cell, indices);
      for (unsigned int i = 0; i < indices.size(); ++i)
        sums(indices[i]) += load[i];
    }

    /// Hand the entries of constrained DoFs to their masters, on whichever rank those are.
    void
    hand_to_masters(const DoFStorage                &dofs,
                    const AffineConstraints<double> &constraints,
                    DistributedVector               &sums)
    {
      std::vector<DoFIndex> masters;
      std::vector<double>   shares;
      for (unsigned int i = 0; i < dofs.own().n && constraints.n_constraints() > 0; ++i)
        if (const DoFIndex dof = dofs.public_index(dofs.own().first + i);
            constraints.is_constrained(dof))
          for_each_master(constraints,
                          dof,
                          [&, value = std::exchange(sums.local_element(i), 0.)](
                            const DoFIndex master, const double weight) {
                            masters.push_back(master);
                            shares.push_back(weight * value);
                          });
      make_native(dofs, masters);
      DistributedVector added(
        dofs.owned, with_indices(dofs.owned, masters), dofs.mesh->communicator);
      for (std::size_t k = 0; k < masters.size(); ++k)
        added(masters[k]) += shares[k];
      added.compress(VectorOperation::add);
      add_multiple(sums.begin(), 1, added.begin(), dofs.own().n);
    }
  } // namespace

  template <int dim>
  void
  create_right_hand_side(const PolygonalDoFHandler<dim>  &dof_handler,
                         const Function<dim>             &rhs,
                         const VectorView                &vector,
                         const AffineConstraints<double> &constraints)
  {
    const DoFStorage &dofs = DoFAccess::storage(dof_handler);
    DistributedVector sums(dofs.partitioner);
    unsigned int      cell = 0;
    compute_cell_systems(
      dof_handler,
      standard_form(dof_handler, StandardMatrix::none, nullptr, &rhs),
      [&](const FullMatrix<double> &, const Vector<double> &load, const std::vector<DoFIndex> &) {
        add_cell_load(dofs, cell++, load, sums);
      });
    sums.compress(VectorOperation::add);
    hand_to_masters(dofs, constraints, sums);
    write_entries(sums.begin(), vector_layout(dofs), vector);
  }

  template <int dim>
  void
  create_boundary_right_hand_side(const PolygonalDoFHandler<dim>     &dof_handler,
                                  const Function<dim>                &rhs,
                                  const VectorView                   &vector,
                                  const std::set<types::boundary_id> &ids)
  {
    const DoFStorage &dofs = DoFAccess::storage(dof_handler);
    require_components(rhs, "function", dofs.n_components());
    DistributedVector   sums(dofs.partitioner);
    VEMFaceValues<dim>  face_values(dof_handler.get_fe_collection(), update_values, {2});
    std::vector<double> values;
    Vector<double>      load;
    collectively(dofs.mesh->communicator, [&] {
      for (const auto &cell : dof_handler.active_cell_iterators())
        for (const unsigned int f : cell->face_indices())
          if (cell->is_locally_owned() && cell->at_boundary(f) &&
              (ids.empty() || ids.count(cell->face(f)->boundary_id()) > 0))
            {
              face_values.reinit(cell, f);
              load.reinit(face_values.dofs_per_cell);
              for (unsigned int c = 0; c < rhs.n_components; ++c)
                {
                  finite_values(*on_cell(rhs, *cell),
                                "function",
                                face_values.get_quadrature_points(),
                                values,
                                c);
                  for (const unsigned int q : face_values.quadrature_point_indices())
                    for (const unsigned int i : face_values.dof_indices())
                      load[i] +=
                        values[q] * face_values.shape_value_component(i, q, c) * face_values.JxW(q);
                }
              add_cell_load(dofs, cell->index(), load, sums);
            }
    });
    sums.compress(VectorOperation::add);
    write_entries(sums.begin(), vector_layout(dofs), vector);
  }

  // Scaled by its diagonal, the mass matrix has a condition number that does not grow with the
  // mesh. So this needs neither multigrid nor MPI.
  template <int dim>
  void
  project(const PolygonalDoFHandler<dim>  &dof_handler,
          const AffineConstraints<double> &constraints,
          const Function<dim>             &function,
          const VectorView                &vector)
  {
    require_fit(vector, vector_layout(dof_handler));
    CondensedSystem<dim> system;
    system.reinit(dof_handler, constraints);
    VEMMatrixTools::assemble(standard_form(dof_handler, StandardMatrix::mass, nullptr, &function),
                             system);

    // A row then weighs as the root of its cells' measure, so the reduction lies beyond round-off
    // to reach the smallest cells of a graded mesh.
    struct Scaled
    {
      void
      vmult(DistributedVector &dst, const DistributedVector &src) const
      {
        (work = src).scale(scales);
        system.vmult(dst, work);
        dst.scale(scales);
      }

      const CondensedSystem<dim> &system;
      DistributedVector           scales;
      mutable DistributedVector   work;
    } scaled = {system, system.get_rhs(), {}};

    const std::vector<double> diagonal = CondensedStorage::of(system).skeleton.diagonal();
    std::transform(diagonal.begin(), diagonal.end(), scaled.scales.begin(), [](const double entry) {
      return entry > 0 ? 1 / std::sqrt(entry) : 1;
    });

    DistributedVector x, rhs = system.get_rhs();
    system.initialize_vector(x);
    rhs.scale(scaled.scales);
    if (const double size = rhs.linfty_norm(); size > 0)
      {
        ReductionControl control(100000, 0, 1e-18, false, false);
        SolverCG<DistributedVector>(control).solve(scaled, x, rhs /= size, PreconditionIdentity());
        x.scale(scaled.scales);
        x *= size;
      }
    system.recover_solution(x, vector);
  }

  DEALVEM_INSTANTIATE(create_right_hand_side);
  DEALVEM_INSTANTIATE(create_boundary_right_hand_side);
  DEALVEM_INSTANTIATE(project);
} // namespace dealvem::VEMVectorTools
