#include <deal.II/lac/trilinos_index_access.h>

#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>

#include "lac/epetra_matrix.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  std::unique_ptr<Epetra_CrsMatrix>
  to_epetra(const DistributedMatrix &matrix)
  {
    require_mpi("A sparse matrix");
    require_on_all_ranks(
      matrix.communicator(),
      matrix.values.size() <= std::numeric_limits<int>::max(),
      "The sparse matrix has more than 2^31 entries on one rank. Use more ranks.");
    using TrilinosIndex                     = dealii::TrilinosWrappers::types::int_type;
    const std::vector<DoFIndex>      global = matrix.global_columns();
    const std::vector<TrilinosIndex> columns(global.begin(), global.end());
    const Epetra_MpiComm             comm(matrix.communicator());
    const Epetra_Map                 row_map(static_cast<TrilinosIndex>(matrix.layout->size()),
                             static_cast<int>(matrix.n_rows()),
                             0,
                             comm);
    const Epetra_Map                 column_map(
      TrilinosIndex(-1), static_cast<int>(columns.size()), columns.data(), 0, comm);
    auto result = std::make_unique<Epetra_CrsMatrix>(Copy, row_map, column_map, 0);

    // The compressed rows are written in place, which is several times faster than inserting them.
    const auto fill = [](Epetra_IntSerialDenseVector &to, const auto &from) {
      to.Size(static_cast<int>(from.size()));
      std::copy(from.begin(), from.end(), to.Values());
    };
    fill(result->ExpertExtractIndexOffset(), matrix.starts);
    fill(result->ExpertExtractIndices(), matrix.columns);
    double *&values = result->ExpertExtractValues();
    delete[] values;
    values = new double[matrix.values.size()];
    std::copy(matrix.values.begin(), matrix.values.end(), values);
    result->ExpertStaticFillComplete(row_map, row_map);
    return result;
  }
} // namespace dealvem::internal
