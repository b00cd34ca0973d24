#include "lac/cell_matrices.h"
#include "multigrid/coarse/aggregation.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// Between the owned nodes, with the square of each coupling over those of the two diagonal
    /// blocks.
    SparseRows<unsigned int>
    strong_couplings(const DistributedMatrix &matrix,
                     const unsigned int       node_size,
                     const double             threshold)
    {
      const unsigned int  n      = matrix.n_rows() / node_size;
      std::vector<double> scales = matrix.diagonal(), squares(n);
      for (double &scale : scales)
        scale = scale > 0 ? 1 / std::sqrt(scale) : 0;
      SparseRows<unsigned int>  graph;
      std::vector<unsigned int> neighbors;
      for (unsigned int node = 0; node < n; ++node)
        {
          neighbors.clear();
          for (unsigned int i = node * node_size; i < (node + 1) * node_size; ++i)
            for (std::size_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k)
              if (const unsigned int j = matrix.columns[k], other = j / node_size;
                  other < n && other != node)
                {
                  if (squares[other] == 0)
                    neighbors.push_back(other);
                  squares[other] +=
                    std::pow(matrix.values[k] * scales[i] * scales[j], 2) / node_size;
                }
          for (const unsigned int other : neighbors)
            if (const double square = std::exchange(squares[other], 0.);
                square > threshold * threshold)
              graph.add(other, square);
          graph.close_row();
        }
      return graph;
    }

    /// A node whose neighbors are all free founds an aggregate with them, and the others join their
    /// strongest neighbor's. One without neighbors is left to the smoother.
    IndexLists
    find_aggregates(const SparseRows<unsigned int> &graph)
    {
      std::vector<unsigned int> labels(graph.n_rows(), invalid_index);
      unsigned int              n = 0;
      for (unsigned int node = 0; node < labels.size(); ++node)
        {
          const unsigned int *begin = graph.columns.data() + graph.starts[node],
                             *end   = graph.columns.data() + graph.starts[node + 1];
          if (labels[node] != invalid_index || begin == end ||
              std::any_of(begin, end, [&](const unsigned int other) {
                return labels[other] != invalid_index;
              }))
            continue;
          std::for_each(begin, end, [&](const unsigned int other) { labels[other] = n; });
          labels[node] = n++;
        }
      const std::vector<unsigned int> founded = labels;
      for (unsigned int node = 0; node < labels.size(); ++node)
        {
          double strongest = 0;
          for (std::size_t k = graph.starts[node];
               k < graph.starts[node + 1] && founded[node] == invalid_index;
               ++k)
            if (founded[graph.columns[k]] != invalid_index && graph.values[k] > strongest)
              std::tie(strongest, labels[node]) =
                std::pair(graph.values[k], founded[graph.columns[k]]);
        }

      IndexLists aggregates;
      aggregates.offsets.assign(n + 1, 0);
      for (const unsigned int label : labels)
        if (label != invalid_index)
          ++aggregates.offsets[label];
      std::partial_sum(
        aggregates.offsets.begin(), aggregates.offsets.end(), aggregates.offsets.begin());
      aggregates.indices.resize(aggregates.offsets.back());
      for (unsigned int node = labels.size(); node-- > 0;)
        if (labels[node] != invalid_index)
          aggregates.indices[--aggregates.offsets[labels[node]]] = node;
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
    const MPI_Comm   comm = matrix.communicator();
    const IndexLists aggregates =
      find_aggregates(strong_couplings(matrix, modes.node_size, threshold));
    const std::size_t n     = modes.n_modes;
    const DoFIndex    first = sum_below(comm, aggregates.n_lists() * n);

    std::vector<double>       coarse_modes(aggregates.n_lists() * n * n);
    std::vector<unsigned int> labels(matrix.n_rows(), invalid_index), rows;
    for (unsigned int a = 0; a < aggregates.n_lists(); ++a)
      {
        rows.clear();
        for (unsigned int k = 0; k < aggregates.size(a) * modes.node_size; ++k)
          labels[rows.emplace_back(aggregates.begin(a)[k / modes.node_size] * modes.node_size +
                                   k % modes.node_size)] = a;
        orthonormalize_modes(modes, rows, &coarse_modes[a * n * n]);
      }
    GlobalRows prolongation;
    for (unsigned int i = 0; i < labels.size(); ++i)
      {
        for (std::size_t mode = 0; mode < n && labels[i] != invalid_index; ++mode)
          if (modes.entries[i * n + mode] != 0)
            prolongation.add(first + labels[i] * n + mode, modes.entries[i * n + mode]);
        prolongation.close_row();
      }

    modes.node_size = n;
    modes.entries.clear();
    for (const auto &message :
         send_to_ranks<double>(comm, {{coarse_host(comm, aggregates.n_lists() * n), coarse_modes}}))
      modes.entries.insert(modes.entries.end(), message.second.begin(), message.second.end());
    return {prolongation, *consecutive_layout(comm, modes.entries.size() / n)};
  }
} // namespace dealvem::internal
