#include "lac/local_factor.h"
#include "multigrid/plane_costs.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// From the factor of the graph of the cells, in which a cell stands for a third of its DoFs:
    /// those that a separator through it takes.
    FactorSize
    predict_factor(const SkeletonSystem &system, const std::vector<std::uint8_t> &is_solved)
    {
      const auto               &mesh = static_cast<const MeshStorage &>(*system.dofs().mesh);
      std::vector<unsigned int> numbers(mesh.n_owned_cells);
      LocalFactor::Rows         graph;
      double                    n_listed = 0, n_entries = 0;
      for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
        if (is_solved[cell] != 0)
          {
            numbers[cell] = graph.n_rows();
            for (unsigned int corner = mesh.offsets[cell]; corner < mesh.offsets[cell + 1];
                 ++corner)
              if (const unsigned int other = mesh.neighbor(cell, corner);
                  other < cell && is_solved[other] != 0)
                graph.columns.push_back(numbers[other]);
            const auto first = graph.columns.begin() + graph.starts.back();
            std::sort(first, graph.columns.end());
            graph.columns.erase(std::unique(first, graph.columns.end()), graph.columns.end());
            graph.close_row();
            n_listed += system.cells.indices().size(cell);
            n_entries += std::pow(system.cells.indices().size(cell), 2) / 2;
          }
      graph.values.assign(graph.columns.size(), 1.);
      FactorSize size = {};
      collectively(mesh.communicator, [&] { size = predict_cholesky_factor(graph, 2); });
      const double weight = n_listed / (3. * std::max(graph.n_rows(), 1U));
      return {
        Utilities::MPI::sum(n_entries + std::pow(weight, 2) * size.n_entries, mesh.communicator),
        Utilities::MPI::sum(std::pow(weight, 3) * size.n_operations, mesh.communicator)};
    }

    /// In units of the time that a product takes for one entry of a cell matrix, of which there are
    /// @p n_entries.
    /// The constants were fitted on Voronoi and Kershaw meshes at a million DoFs.
    double
    predict_time(const FactorSize &factor, const double stretch, const double n_entries)
    {
      const double n_products = std::max(11 * stretch, 50.);
      return n_products * (n_entries + 4 * factor.n_entries) + 100 * factor.n_entries +
             factor.n_operations / 8;
    }
  } // namespace

  double
  plane_stretch(const double elongation, const double contrast)
  {
    const double excess = std::max(elongation - 1, 0.);
    return std::max(1 + 2 * excess + 2 * std::sqrt(excess * (1 + excess)), std::sqrt(contrast));
  }

  double
  smooth_where_cheaper(const SkeletonSystem      &system,
                       const std::vector<double> &stretches,
                       const double               max_factor_entries,
                       std::vector<std::uint8_t> &is_solved)
  {
    const MPI_Comm      comm = system.partitioner->get_mpi_communicator();
    std::vector<double> n_entries(2);
    for (unsigned int cell = 0; cell < is_solved.size(); ++cell)
      {
        // Gathering and scattering a DoF takes as long as eight entries.
        const double n = system.cells.indices().size(cell);
        n_entries[0] += n * (n / 2 + 8);
        n_entries[1] += is_solved[cell] * n * n / 2;
      }
    Utilities::MPI::sum(n_entries, comm, n_entries);
    if (!(30 * n_entries[1] > max_factor_entries))
      return 1;
    const FactorSize whole = predict_factor(system, is_solved);

    if (whole.n_entries <= max_factor_entries)
      return 1;

    double                    least_time = predict_time(whole, 1, n_entries[0]), chosen = 1;
    std::vector<std::uint8_t> rest = is_solved;
    for (double limit = 16, last = 1; limit < 5000; limit *= 2)
      {
        double stretch = last;
        for (unsigned int cell = 0; cell < rest.size(); ++cell)
          if (rest[cell] != 0 && stretches[cell] <= limit)
            {
              rest[cell] = 0;
              stretch    = std::max(stretch, stretches[cell]);
            }
        stretch = Utilities::MPI::max(stretch, comm);
        if (std::exchange(last, stretch) == stretch ||
            predict_time({}, stretch, n_entries[0]) > least_time)
          continue;
        if (const double time = predict_time(predict_factor(system, rest), stretch, n_entries[0]);
            time < least_time)
          {
            std::tie(least_time, chosen, is_solved) = std::tie(time, stretch, rest);
          }
      }
    return chosen;
  }
} // namespace dealvem::internal
