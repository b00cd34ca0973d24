#include <deal.II/lac/dynamic_sparsity_pattern.h>

#include "lac/matrix_splitting.h"
#include "lac/sparse_lu.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  SparseLU::SparseLU(const TrilinosWrappers::SparseMatrix &matrix)
    : comm(matrix.get_mpi_communicator())
  {
    struct Entry
    {
      DoFIndex row, column;
      double   value;
    };

    const MatrixRows rows(matrix.trilinos_matrix());
    const DoFIndex   first = sum_below(comm, matrix.trilinos_matrix().NumMyRows());
    std::map<unsigned int, std::vector<Entry>> entries = {{0, {}}};
    for (int i = 0; i < matrix.trilinos_matrix().NumMyRows(); ++i)
      for (int k = 0; k < rows[i].size; ++k)
        entries[0].push_back({first + i, rows.column_dofs[rows[i].columns[k]], rows[i].values[k]});
    entries = send_to_ranks(comm, entries);

    collectively(comm, [&] {
      if (this_rank(comm) > 0)
        return;
      DynamicSparsityPattern couplings(matrix.m());
      for (const auto &message : entries)
        for (const Entry &entry : message.second)
          couplings.add(entry.row, entry.column);
      SparsityPattern pattern;
      pattern.copy_from(couplings);
      SparseMatrix<double> whole(pattern);
      for (const auto &message : std::exchange(entries, {}))
        for (const Entry &entry : message.second)
          whole.set(entry.row, entry.column, entry.value);
      try
        {
          factors.initialize(whole);
        }
      catch (const SparseDirectUMFPACK::ExcUMFPACKError &error)
        {
          fail(
            "UMFPACK cannot factorise the matrix, which is singular or too large for the memory. ",
            message_of(error).substr(0, message_of(error).find(". ") + 1));
        }
    });
  }

  void
  SparseLU::vmult(TrilinosWrappers::MPI::Vector       &dst,
                  const TrilinosWrappers::MPI::Vector &src) const
  {
    const auto parts = send_to_ranks<double>(comm, {{0, {src.begin(), src.end()}}});
    std::map<unsigned int, std::vector<double>> answers;
    collectively(comm, [&] {
      if (this_rank(comm) > 0)
        return;
      Vector<double> whole(src.size());
      double        *next = whole.begin();
      for (const auto &part : parts)
        next = std::copy(part.second.begin(), part.second.end(), next);
      factors.solve(whole);
      next = whole.begin();
      for (const auto &[rank, part] : parts)
        {
          answers[rank].assign(next, next + part.size());
          next += part.size();
        }
    });
    const std::vector<double> own = send_to_ranks(comm, answers).at(0);
    std::copy(own.begin(), own.end(), dst.begin());
  }
} // namespace dealvem::internal
