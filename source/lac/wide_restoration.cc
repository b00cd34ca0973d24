#include "kernels/dense_matrix.h"
#include "lac/sparse/pivoted_elimination.h"
#include "lac/wide_restoration.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  namespace
  {
    /// A few sparse columns, one for each line.
    using Columns = std::map<DoFIndex, std::vector<double>>;

    std::vector<double> &
    row_of(Columns &columns, const DoFIndex row, const std::size_t n)
    {
      return columns.try_emplace(row, n).first->second;
    }

    /// A z with Wᵀz = 1, by elimination with the first good pivots after the master number @p
    /// start.
    std::optional<Columns>
    make_probe(const Columns &weights, const unsigned int n, const std::size_t start)
    {
      std::vector<DoFIndex> masters;
      Dense                 work;
      work.set_zero(n, weights.size() + n);
      for (const auto &[master, row] : weights)
        {
          for (unsigned int s = 0; s < n; ++s)
            work(s, masters.size()) = row[s];
          masters.push_back(master);
        }
      const std::size_t size       = masters.size();
      const auto        largest_of = [&](const unsigned int s) {
        return std::abs(
          *std::max_element(work.row(s), work.row(s) + size, [](const double a, const double b) {
            return std::abs(a) < std::abs(b);
          }));
      };
      std::vector<double> scales;
      scales.reserve(n);
      for (unsigned int s = 0; s < n; ++s)
        scales.push_back(largest_of(s));

      std::vector<std::size_t> pivots;
      for (unsigned int s = 0; s < n; ++s)
        {
          const double largest = largest_of(s);
          if (!(largest > 1e-6 * scales[s]))
            return std::nullopt;
          std::size_t &pivot = pivots.emplace_back(start);
          while (std::abs(work(s, pivot)) < 0.05 * largest)
            pivot = (pivot + 1) % size;
          exchange_step(work, s, pivot);
          for (unsigned int t = 0; t < n; ++t)
            work(t, size + s) = std::exchange(work(t, pivot), 0.);
        }
      Columns probe;
      for (unsigned int s = 0; s < n; ++s)
        probe[masters[pivots[s]]].assign(work.row(s) + size, work.row(s) + size + n);
      return probe;
    }

    /// The value that most of the @p votes have to within a @p tolerance, if three do.
    std::optional<double>
    commonest(std::vector<double> votes, const double tolerance)
    {
      std::sort(votes.begin(), votes.end());
      std::optional<double> best;
      std::ptrdiff_t        most = 2;
      for (auto vote = votes.begin(); vote != votes.end(); ++vote)
        if (const auto count = std::upper_bound(vote, votes.end(), *vote + tolerance) - vote;
            count > most)
          std::tie(most, best) = std::pair(count, vote[count / 2]);
      return best;
    }

    /// The same for each entry. One that a vote lacks is zero.
    std::optional<Columns>
    commonest(const std::vector<Columns> &votes, const unsigned int n)
    {
      Columns             result;
      std::vector<double> scales(n), values;
      for (const Columns &vote : votes)
        for (const auto &[row, entries] : vote)
          {
            row_of(result, row, n);
            for (unsigned int s = 0; s < n; ++s)
              scales[s] = std::max(scales[s], std::abs(entries[s]));
          }
      for (auto &[row, entries] : result)
        for (unsigned int s = 0; s < n; ++s)
          {
            values.clear();
            for (const Columns &vote : votes)
              values.push_back(vote.count(row) > 0 ? vote.at(row)[s] : 0);
            const std::optional<double> value = commonest(values, 1e-12 * scales[s]);
            if (!value)
              return std::nullopt;
            entries[s] = *value;
          }
      return result;
    }

    /// a - b, or zero if they agree to round-off.
    double
    difference(const double a, const double b, const double magnitude)
    {
      return std::abs(a - b) <= 1e-11 * magnitude ? 0 : a - b;
    }

    class Restorer
    {
    public:
      Restorer(const MatrixRows &rows, const std::vector<WideLine> &lines)
        : rows(rows)
        , lines(lines)
        , n(lines.size())
      {
        for (unsigned int s = 0; s < n; ++s)
          for (const auto &[master, weight] : lines[s].entries)
            row_of(weights, master, n)[s] = weight;
      }

      /// All ranks arrive at the same.
      bool
      find_low_rank_terms()
      {
        constexpr unsigned int n_probes = 15;
        std::vector<Columns>   probes;
        for (unsigned int t = 0; t < n_probes; ++t)
          if (std::optional<Columns> probe = make_probe(weights, n, weights.size() * t / n_probes);
              probe && std::count(probes.begin(), probes.end(), *probe) == 0)
            probes.push_back(std::move(*probe));

        std::vector<Columns> products(probes.size()), transposed(probes.size()),
          corners(probes.size());
        for (const Entry &entry : entries_at(probes))
          for (unsigned int t = 0; t < probes.size(); ++t)
            {
              if (const auto z = probes[t].find(entry.column); z != probes[t].end())
                add_multiple(
                  row_of(products[t], entry.row, n).data(), entry.value, z->second.data(), n);
              if (const auto z = probes[t].find(entry.row); z != probes[t].end())
                add_multiple(
                  row_of(transposed[t], entry.column, n).data(), entry.value, z->second.data(), n);
            }
        const std::optional<Columns> left  = commonest(products, n),
                                     right = commonest(transposed, n);
        if (probes.empty() || !left || !right)
          return false;
        a = *left;
        b = *right;
        for (unsigned int t = 0; t < probes.size(); ++t)
          for (const auto &[master, z] : probes[t])
            for (unsigned int s = 0; s < n; ++s)
              add_multiple(row_of(corners[t], s, n).data(), z[s], row_of(a, master, n).data(), n);
        const std::optional<Columns> corner = commonest(corners, n);
        if (!corner)
          return false;
        c = *corner;

        a_with_corner = a;
        for (const auto &[master, w] : weights)
          for (unsigned int s = 0; s < n; ++s)
            {
              double in_a = 0, in_b = 0, magnitude = 0;
              for (unsigned int t = 0; t < n; ++t)
                {
                  in_a += w[t] * c[t][s];
                  in_b += w[t] * c[s][t];
                  magnitude += std::abs(w[t]) * (std::abs(c[t][s]) + std::abs(c[s][t]));
                }
              row_of(a, master, n)[s] = difference(row_of(a, master, n)[s], in_a, magnitude);
              row_of(b, master, n)[s] = difference(row_of(b, master, n)[s], in_b, magnitude);
            }
        return true;
      }

      DistributedMatrix
      restore() const
      {
        GlobalRows result;
        for (unsigned int i = 0; i < rows.layout->locally_owned_size(); ++i)
          {
            const DoFIndex     dof = rows.layout->local_to_global(i);
            const unsigned int s =
              std::find_if(lines.begin(),
                           lines.end(),
                           [dof](const WideLine &line) { return line.slave == dof; }) -
              lines.begin();
            if (s == n)
              add_free_row(i, result);
            for (const auto &[column, entries] : s < n ? b : none)
              if (entries[s] != 0)
                result.add(column, entries[s]);
            const double *to_slaves = s < n ? c.at(s).data() : find(a, dof);
            for (unsigned int t = 0; t < n && to_slaves != nullptr; ++t)
              if (to_slaves[t] != 0)
                result.add(lines[t].slave, to_slaves[t]);
            result.close_row();
          }
        return {result, *rows.layout};
      }

    private:
      struct Entry
      {
        DoFIndex row, column;
        double   value;
      };

      static const double *
      find(const Columns &columns, const DoFIndex row)
      {
        const auto found = columns.find(row);
        return found != columns.end() ? found->second.data() : nullptr;
      }

      /// The rows and columns of the probes' masters, from all ranks.
      std::vector<Entry>
      entries_at(const std::vector<Columns> &probes) const
      {
        std::set<DoFIndex> masters;
        for (const Columns &probe : probes)
          for (const auto &entry : probe)
            masters.insert(entry.first);
        std::vector<bool> is_probed(rows.column_dofs.size());
        for (std::size_t j = 0; j < is_probed.size(); ++j)
          is_probed[j] = masters.count(rows.column_dofs[j]) > 0;
        std::vector<Entry> entries;
        for (unsigned int i = 0; i < rows.layout->locally_owned_size(); ++i)
          {
            const DoFIndex        dof       = rows.layout->local_to_global(i);
            const bool            is_master = masters.count(dof) > 0;
            const MatrixRows::Row row       = rows[i];
            for (unsigned int k = 0; k < row.size; ++k)
              if (is_master || is_probed[row.columns[k]])
                entries.push_back({dof, rows.column_dofs[row.columns[k]], row.values[k]});
          }
        return join_all_ranks(rows.layout->get_mpi_communicator(), entries);
      }

      void
      add_free_row(const unsigned int i, GlobalRows &result) const
      {
        const DoFIndex dof = rows.layout->local_to_global(i);
        const std::array<std::pair<const double *, const Columns *>, 2> factors = {
          {{find(a_with_corner, dof), &weights}, {find(weights, dof), &b}}};
        const MatrixRows::Row row = rows[i];
        for (unsigned int k = 0; k < row.size; ++k)
          {
            const DoFIndex column   = rows.column_dofs[row.columns[k]];
            double         low_rank = 0, magnitude = 0;
            for (const auto &[left, others] : factors)
              if (const double *right = left != nullptr ? find(*others, column) : nullptr)
                for (unsigned int s = 0; s < n; ++s)
                  {
                    low_rank += left[s] * right[s];
                    magnitude += std::abs(left[s] * right[s]);
                  }
            if (const double value = difference(row.values[k], low_rank, magnitude); value != 0)
              result.add(column, value);
          }
      }

      const MatrixRows            &rows;
      const std::vector<WideLine> &lines;
      unsigned int                 n;
      Columns                      weights, a, a_with_corner, b, c, none;
    };
  } // namespace

  std::optional<DistributedMatrix>
  restore_wide_rows(const MatrixRows &rows, const std::vector<WideLine> &lines)
  {
    Restorer restorer(rows, lines);
    if (!restorer.find_low_rank_terms())
      return std::nullopt;
    return restorer.restore();
  }
} // namespace dealvem::internal
