#include "lac/sparse/row_building.h"
#include "multigrid/amg/aggregation.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// On a lattice, couplings are equal, or in simple ratios. With this margin in each comparison,
    /// round-off does not choose among them.
    constexpr double clearly = 1 + 1e-6;

    /// A matrix for the owned nodes, in which a negative entry joins two of them.
    SparseRows<unsigned int>
    node_couplings(const DistributedMatrix &matrix, const Modes &modes)
    {
      const unsigned int       size = modes.node_size, n = matrix.n_rows() / size;
      SparseRows<unsigned int> graph;
      fill_rows(graph, n, n, [&](const unsigned int node, RowSums &row) {
        for (unsigned int i = node * size; i < (node + 1) * size; ++i)
          for (std::size_t k = matrix.starts[i]; k < matrix.starts[i + 1] && matrix.is_coupled(i);
               ++k)
            if (const unsigned int other = matrix.columns[k] / size;
                other < n && modes.n_modes == 1)
              row.add(other, modes.entries[node] * matrix.values[k] * modes.entries[other]);
            else if (other < n)
              row.add(other, std::copysign(matrix.values[k], other == node ? 1 : -1));
      });
      return graph;
    }

    /// The aggregate of each node, or `invalid_index`.
    struct Aggregates
    {
      std::vector<unsigned int> labels;
      unsigned int              n = 0;
    };

    /// The root of each node's strongest coupling, or zero if the smoother alone can cope with the
    /// node.
    std::vector<double>
    coupling_scales(const SparseRows<unsigned int> &graph)
    {
      std::vector<double> scales(graph.n_rows());
      parallel_loop(scales.size(), 0, [&](const unsigned int i, int) {
        double strongest = 0, sum = 0, diagonal = 0;
        for (std::size_t k = graph.starts[i]; k < graph.starts[i + 1]; ++k)
          {
            strongest = std::max(strongest, -graph.values[k]);
            sum += std::abs(graph.values[k]);
            diagonal += graph.columns[k] == i ? graph.values[k] : 0;
          }
        scales[i] = sum > clearly * 1.1 * diagonal ? std::sqrt(strongest) : 0;
      });
      return scales;
    }

    /**
     * A node whose strong neighbors are all free founds an aggregate with them. A coupling is
     * strong if it is near the strongest of both nodes, so no aggregate reaches across a jump. The
     * threads take pieces of a fixed length, and leave the nodes that reach out of theirs until the
     * end.
     */
    std::vector<unsigned int>
    find_founders(const SparseRows<unsigned int> &graph,
                  const std::vector<double>      &scales,
                  const double                    threshold)
    {
      const unsigned int        n = graph.n_rows(), length = 32768;
      std::vector<unsigned int> founders(n, invalid_index);
      // False if the node needs one outside of [begin, end).
      const auto try_node = [&](const unsigned int         i,
                                const unsigned int         begin,
                                const unsigned int         end,
                                std::vector<unsigned int> &members) {
        if (founders[i] != invalid_index || !(scales[i] > 0))
          return true;
        members.clear();
        for (std::size_t k = graph.starts[i]; k < graph.starts[i + 1]; ++k)
          if (const unsigned int j = graph.columns[k];
              j < n && -graph.values[k] > clearly * threshold * scales[i] * scales[j] &&
              scales[j] > 0)
            {
              if (j < begin || j >= end)
                return false;
              if (founders[members.emplace_back(j)] != invalid_index)
                return true;
            }
        for (const unsigned int j : members)
          founders[j] = founders[i] = i;
        return true;
      };
      std::vector<std::vector<unsigned int>> put_off((n + length - 1) / length);
      parallel_ranges(put_off.size(), 1, [&](const std::size_t first, const std::size_t last) {
        std::vector<unsigned int> members;
        for (unsigned int p = first; p < last; ++p)
          for (unsigned int i = p * length, end = std::min(n, i + length); i < end; ++i)
            if (!try_node(i, p * length, end, members))
              put_off[p].push_back(i);
      });
      std::vector<unsigned int> members;
      for (const std::vector<unsigned int> &nodes : put_off)
        for (const unsigned int i : nodes)
          try_node(i, 0, n, members);
      return founders;
    }

    /// The other nodes join their strongest neighbor's aggregate, or else stay alone.
    Aggregates
    find_aggregates(const SparseRows<unsigned int> &graph, const double threshold)
    {
      const std::vector<double>       scales     = coupling_scales(graph);
      const unsigned int              n          = graph.n_rows();
      Aggregates                      aggregates = {std::vector<unsigned int>(n, invalid_index)};
      const std::vector<unsigned int> founded    = find_founders(graph, scales, threshold);
      parallel_loop(n, 0, [&](const unsigned int i, int) {
        aggregates.labels[i] = founded[i] == invalid_index && scales[i] > 0 ? i : founded[i];
        double strongest     = threshold * threshold * scales[i] * scales[i];
        for (std::size_t k = graph.starts[i];
             k < graph.starts[i + 1] && founded[i] == invalid_index && scales[i] > 0;
             ++k)
          if (const unsigned int j = graph.columns[k];
              j < n && -graph.values[k] > clearly * strongest && founded[j] != invalid_index)
            std::tie(strongest, aggregates.labels[i]) = std::pair(-graph.values[k], founded[j]);
      });
      std::vector<unsigned int> numbers(n);
      for (unsigned int i = 0; i < n; ++i)
        {
          numbers[i] = aggregates.n;
          aggregates.n += aggregates.labels[i] == i ? 1 : 0;
        }
      parallel_loop(n, 0, [&](const unsigned int i, int) {
        if (unsigned int &label = aggregates.labels[i]; label != invalid_index)
          label = numbers[label];
      });
      return aggregates;
    }

    /// Gram-Schmidt on the @p rows of the modes. The triangular @p factor gets the coarse modes. A
    /// mode that depends on the others becomes zero.
    void
    orthonormalize_modes(Modes &modes, const std::vector<unsigned int> &rows, double *factor)
    {
      const std::size_t n       = modes.n_modes;
      double           *entries = modes.entries.data();
      const auto        product = [&](const std::size_t a, const std::size_t b) {
        return std::accumulate(
          rows.begin(), rows.end(), 0., [&](const double sum, const unsigned int i) {
            return sum + entries[i * n + a] * entries[i * n + b];
          });
      };
      for (std::size_t b = 0; b < n; ++b)
        {
          const double before = product(b, b);
          for (std::size_t a = 0; a < b; ++a)
            {
              factor[a * n + b] = product(a, b);
              for (const unsigned int i : rows)
                entries[i * n + b] -= factor[a * n + b] * entries[i * n + a];
            }
          const double after = product(b, b), norm = after > 1e-24 * before ? std::sqrt(after) : 0;
          factor[b * n + b] = norm;
          for (const unsigned int i : rows)
            entries[i * n + b] *= norm > 0 ? 1 / norm : 0;
        }
    }

    /// Make the modes orthonormal on each aggregate, and return those of the coarse level.
    std::vector<double>
    split_modes(Modes &modes, const Aggregates &aggregates)
    {
      std::vector<std::vector<unsigned int>> rows(aggregates.n);
      for (unsigned int i = 0; i < aggregates.labels.size() * modes.node_size; ++i)
        if (const unsigned int label = aggregates.labels[i / modes.node_size];
            label != invalid_index)
          rows[label].push_back(i);
      const std::size_t   block = std::size_t(modes.n_modes) * modes.n_modes;
      std::vector<double> coarse(aggregates.n * block);
      parallel_loop(aggregates.n, 0, [&](const unsigned int a, int) {
        orthonormalize_modes(modes, rows[a], &coarse[a * block]);
      });
      return coarse;
    }

    /// The rank that takes this one's @p n coarse rows, so that none has fewer than some thousands.
    unsigned int
    coarse_host(const MPI_Comm comm, const unsigned int n)
    {
      const std::uint64_t n_hosts = std::clamp<std::uint64_t>(
                            Utilities::MPI::sum<std::uint64_t>(n, comm) / 2000,
                            1,
                            number_of_ranks(comm)),
                          stride = (number_of_ranks(comm) + n_hosts - 1) / n_hosts;
      return this_rank(comm) / stride * stride;
    }
  } // namespace

  DistributedMatrix
  tentative_prolongation(const DistributedMatrix &matrix, const double threshold, Modes &modes)
  {
    const MPI_Comm    comm = matrix.communicator();
    const std::size_t n    = modes.n_modes;
    // Several modes on single unknowns start with the constant.
    const bool is_plain =
      (n > 1 && modes.node_size == 1) ||
      (n == 1 && std::all_of(modes.entries.begin(), modes.entries.end(), [](const double entry) {
         return entry == 1;
       }));
    const Aggregates aggregates = is_plain ?
                                    find_aggregates(matrix, threshold) :
                                    find_aggregates(node_couplings(matrix, modes), threshold);
    for (unsigned int i = 0; i < matrix.n_rows() && n > 1; ++i)
      if (!matrix.is_coupled(i))
        std::fill_n(modes.entries.begin() + i * n, n, 0.);
    Modes coarse = {modes.n_modes, modes.n_modes};
    for (const auto &message : send_to_ranks<double>(
           comm,
           {{coarse_host(comm, aggregates.n * n),
             n == 1 ? std::vector<double>(aggregates.n, 1.) : split_modes(modes, aggregates)}}))
      coarse.entries.insert(coarse.entries.end(), message.second.begin(), message.second.end());

    GrowingColumns            columns(consecutive_layout(comm, coarse.entries.size() / n));
    std::vector<unsigned int> places(aggregates.n * n);
    const DoFIndex            first = sum_below(comm, places.size());
    for (unsigned int k = 0; k < places.size(); ++k)
      places[k] = columns.local(first + k);
    DistributedMatrix prolongation;
    fill_rows(
      prolongation, matrix.n_rows(), columns.size(), [&](const unsigned int i, RowSums &row) {
        const unsigned int label = aggregates.labels[i / modes.node_size];
        for (std::size_t mode = 0; mode < n && label != invalid_index; ++mode)
          if (modes.entries[i * n + mode] != 0)
            row.add(places[label * n + mode], modes.entries[i * n + mode]);
      });
    columns.lay_out(prolongation);
    modes = std::move(coarse);
    return prolongation;
  }

  DistributedMatrix
  smoothed_prolongation(const DistributedMatrix   &matrix,
                        const std::vector<double> &weights,
                        const DistributedMatrix   &tentative,
                        const double               cutoff)
  {
    return multiply(matrix, tentative, [&](const unsigned int i, RowSums &row) {
      for (const unsigned int j : row)
        row[j] *= -weights[i];
      row.add_row(tentative, i, 1);
      double sum = 0, largest = 0, kept = 0;
      for (const unsigned int j : row)
        {
          sum += row[j];
          largest = std::max(largest, std::abs(row[j]));
        }
      row.drop_up_to(clearly * cutoff * largest);
      if (cutoff == 0)
        return;
      for (const unsigned int j : row)
        {
          sum -= row[j];
          kept += std::abs(row[j]);
        }
      for (const unsigned int j : row)
        row[j] += sum / kept * std::abs(row[j]);
    });
  }
} // namespace dealvem::internal
