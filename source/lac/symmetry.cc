#include "base/hash.h"
#include "lac/symmetry.h"
#include "parallel/collective.h"
#include "parallel/index_sets.h"

namespace dealvem::internal
{
  // One pass forms (A - Aᵀ) x for a random x. Each row is held against its own entries, so neither
  // units nor a few large rows hide a defect.
  std::optional<DoFIndex>
  find_asymmetry(const MatrixRows &rows, const std::vector<bool> &ignored)
  {
    const Partitioner      &layout = *rows.layout;
    const dealii::IndexSet &owned  = layout.locally_owned_range();
    DistributedVector       defect(
      owned, with_indices(owned, rows.column_dofs), layout.get_mpi_communicator());
    const auto probe = [](const DoFIndex dof) { return 1 + random_number(0, dof); };
    std::vector<std::pair<double, unsigned int>> columns;
    columns.reserve(rows.column_dofs.size());
    for (const DoFIndex dof : rows.column_dofs)
      columns.emplace_back(probe(dof), defect.get_partitioner()->global_to_local(dof));

    std::vector<double> magnitudes(layout.locally_owned_size());
    double             *entries = defect.begin();
    for (unsigned int i = 0; i < magnitudes.size(); ++i)
      {
        const MatrixRows::Row row = rows[i];
        const double          x_i = probe(layout.local_to_global(i));
        double                sum = 0, magnitude = 0;
        for (unsigned int k = 0; k < row.size; ++k)
          {
            magnitude += std::abs(row.values[k]);
            if (!ignored.empty() && ignored[row.columns[k]])
              continue;
            const auto [x_j, j] = columns[row.columns[k]];
            sum += row.values[k] * x_j;
            entries[j] -= row.values[k] * x_i;
          }
        entries[i] += sum;
        magnitudes[i] = magnitude;
      }
    defect.compress(dealii::VectorOperation::add);

    collectively(layout.get_mpi_communicator(), [&] {
      for (unsigned int i = 0; i < magnitudes.size(); ++i)
        require(std::isfinite(magnitudes[i]),
                "Row ",
                layout.local_to_global(i),
                " of the matrix has an entry that is NaN or infinite.");
    });
    for (unsigned int i = 0; i < magnitudes.size(); ++i)
      if (std::abs(entries[i]) > 1e-8 * magnitudes[i])
        return layout.local_to_global(i);
    return std::nullopt;
  }

  void
  require_symmetry(const MatrixRows &rows, const char *user)
  {
    const std::optional<DoFIndex> row = find_asymmetry(rows);
    require_on_all_ranks(rows.layout->get_mpi_communicator(),
                         !row,
                         "The matrix is not symmetric, which ",
                         user,
                         " needs: row and column ",
                         row.value_or(0),
                         " differ. For such a matrix, use PreconditionPMG with GMRES.");
  }
} // namespace dealvem::internal
