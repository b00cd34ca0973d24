#include "lac/null_space.h"
#include "lac/sparse/sparse_assembly.h"
#include "multigrid/factorized_block.h"
#include "multigrid/plan/tuning.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  FactorizedBlock::FactorizedBlock(const SkeletonSystem    &system,
                                   const DistributedVector &marks,
                                   const double             max_entries)
  {
    const MeshCore       &mesh = *system.field().mesh;
    std::vector<DoFIndex> owned_rows, rows;
    for (unsigned int i = 0; i < system.n_local(); ++i)
      if (contains.emplace_back(marks.begin()[i] > 0 ? 1 : 0) != 0)
        (i < system.n_owned() ? owned_rows : rows)
          .push_back(system.partitioner->local_to_global(i));
    if (dealii::Utilities::MPI::sum<DoFIndex>(owned_rows.size(), mesh.communicator) <=
        tuning::max_gathered_unknowns)
      {
        rows = join_all_ranks(mesh.communicator, owned_rows);
        rows.resize(mesh.rank == 0 ? rows.size() : 0);
      }
    else
      rows.insert(rows.end(), owned_rows.begin(), owned_rows.end());
    std::sort(rows.begin(), rows.end());

    // The block is singular if it holds all of a floating body. For the many modes of one in 3D, a
    // smoother can do with a shift.
    constexpr double  shift  = 1e-11;
    DistributedMatrix matrix = skeleton_matrix(system, &contains);
    if (mesh.dim == 2)
      pin_constant_modes(matrix, system.field().layout);
    else
      for (unsigned int i = 0; i < matrix.n_rows(); ++i)
        for (std::size_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k)
          matrix.values[k] *= matrix.columns[k] == i ? 1 + shift : 1;
    if (!factor.emplace(matrix, mesh.dim, rows, max_entries).is_factorized())
      factor.reset();
  }
} // namespace dealvem::internal
