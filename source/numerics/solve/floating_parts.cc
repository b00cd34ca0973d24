#include <dealvem/numerics/floating_parts.h>

#include "base/instantiation.h"
#include "grid/connected_parts.h"
#include "grid/mesh_access.h"
#include "numerics/solve/holds.h"
#include "parallel/collective.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  template <int dim>
  RemovedParts
  remove_floating_parts(PolygonalTriangulation<dim> &mesh,
                        const FE_VEM<dim>           &fe,
                        const FormArgument<dim>     &form)
  {
    PolygonalDoFHandler<dim> dof_handler(mesh);
    dof_handler.distribute_dofs(fe);
    const CheckedForm<dim> checked(dof_handler, form);
    require(checked.constraint_makers.empty() && (checked.is_scalar || checked.workers.empty()),
            "remove_floating_parts() cannot tell what your own constraints hold, or your own terms "
            "on several components. Pass a form without them.");
    CellComplex<dim>                &storage = MeshAccess::storage(mesh);
    const std::vector<std::uint64_t> labels  = label_connected_parts(storage, checked.periodic);

    // The number of cells of each part that floats.
    std::map<std::uint64_t, std::uint64_t> own_sizes, floating;
    for (unsigned int cell = 0; cell < storage.n_owned_cells; ++cell)
      ++own_sizes[labels[cell]];
    for (const auto &[label, size] :
         join_all_ranks(mesh.get_communicator(),
                        std::vector<std::pair<std::uint64_t, std::uint64_t>>(own_sizes.begin(),
                                                                             own_sizes.end())))
      floating[label] += size;
    const std::size_t n_parts = floating.size();
    for (unsigned int c = 0; c < checked.components.size(); ++c)
      if (const ScalarTerms<dim> &terms = checked.components[c];
          !fe.get_field(terms.field).is_discontinuous())
        {
          std::set<types::boundary_id> ids = terms.dirichlet_ids;
          for (const WallCondition &wall : checked.walls)
            ids.insert(wall.id);
          const std::set<std::uint64_t> held = parts_with_faces(dof_handler, ids, labels);
          for (const std::uint64_t label : held)
            floating.erase(label);
          for (const auto &[label, hold] : sum_holds(
                 dof_handler,
                 HoldWorker<dim>(
                   checked, c, checked.is_scalar ? Sampling::with_workers : Sampling::as_assembled),
                 labels,
                 held))
            if (hold.round_off() < 1e-6)
              floating.erase(label);
        }
    if (floating.size() == n_parts && n_parts > 0)
      floating.erase(
        std::max_element(floating.begin(), floating.end(), [](const auto &a, const auto &b) {
          return a.second < b.second;
        }));

    RemovedParts            removed = {floating.size()};
    std::set<std::uint64_t> parts;
    for (const auto &[label, size] : floating)
      {
        parts.insert(label);
        removed.n_cells += size;
      }
    if (!parts.empty())
      remove_parts(storage, labels, parts);
    return removed;
  }

  DEALVEM_INSTANTIATE(remove_floating_parts);
} // namespace dealvem
