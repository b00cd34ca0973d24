#include "grid/cells/cell_measures.h"
#include "multigrid/skeleton_measures.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// About the stretch of a square plate.
    double
    stretch_of_plate(const double aspect_ratio)
    {
      return 0.27 * (aspect_ratio + 2.7);
    }
  } // namespace

  SkeletonMeasures::SkeletonMeasures(const SkeletonSystem      &system,
                                     const std::vector<double> *convection)
    : system(system)
    , mesh(*system.field().mesh)
    , convection(convection)
    , elongations(mesh.n_owned_cells)
    , stretches(mesh.dim == 3 ? mesh.n_owned_cells : 0)
  {
    const FieldDoFs &field = system.field();
    dim                    = mesh.dim;
    n_components           = field.layout.n_components();
    n_ranks                = field.ranks.size();
    n_unknowns             = system.partitioner->size();
    is_symmetric           = system.is_symmetric;
    is_velocity            = convection != nullptr;
    for (const FieldDoFs::OnRank &rank : field.ranks)
      n_vertex_unknowns += rank.n_on_vertices;

    largest_block = n_components;
    for (unsigned int d = 1; d < dim; ++d)
      if (const std::vector<std::uint8_t> &degrees = field.entities[d].degrees; !degrees.empty())
        largest_block = std::max(largest_block,
                                 field.layout.n_dofs_of_nodes(field.layout.n_outer_nodes(
                                   d, *std::max_element(degrees.begin(), degrees.end()))));
    largest_block = Utilities::MPI::max(largest_block, mesh.communicator);

    parallel_loop(mesh.n_owned_cells, 0, [&](const unsigned int cell, int) {
      if (dim == 2)
        elongations[cell] = cell_elongation(mesh, cell);
      else
        std::tie(elongations[cell], stretches[cell]) = elongation_and_stretch(mesh, cell);
    });
    for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
      {
        const double n = system.cells.indices().size(cell);
        n_listed += n;
        n_entries += n * n;
      }
    n_listed  = Utilities::MPI::sum(n_listed, mesh.communicator);
    n_entries = Utilities::MPI::sum(n_entries, mesh.communicator);
  }

  CellDifficulty
  SkeletonMeasures::difficulty_of(const unsigned int cell) const
  {
    return {elongations[cell], system.contrasts[cell], is_velocity ? (*convection)[cell] : 0};
  }

  bool
  SkeletonMeasures::exceeds(const CellDifficulty &limits, const unsigned int cell) const
  {
    const CellDifficulty own = difficulty_of(cell);
    return own.elongation > limits.elongation || own.contrast > limits.contrast ||
           own.convection > limits.convection;
  }

  bool
  SkeletonMeasures::is_selected(const CellSelection &selection, const unsigned int cell) const
  {
    return exceeds(selection.limits, cell) &&
           (selection.spared_stretch == 0 || stretch_in_2d(cell) > selection.spared_stretch);
  }

  // The first is the aspect ratio of the rectangle with this elongation.
  double
  SkeletonMeasures::stretch_in_2d(const unsigned int cell) const
  {
    const double excess = std::max(elongations[cell] - 1, 0.);
    return std::max(1 + 2 * excess + 2 * std::sqrt(excess * (1 + excess)),
                    std::sqrt(static_cast<double>(system.contrasts[cell])));
  }

  SelectionSize
  SkeletonMeasures::size_of(const CellSelection &selection) const
  {
    std::vector<double> sums(2), rest(3);
    for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
      if (is_selected(selection, cell))
        {
          sums[0] += 1;
          sums[1] += std::pow(system.cells.indices().size(cell), 2);
        }
      else
        {
          const CellDifficulty own = difficulty_of(cell);
          rest[0]                  = std::max(rest[0], own.elongation);
          rest[1]                  = std::max(rest[1], own.contrast);
          rest[2]                  = std::max(rest[2], own.convection);
        }
    Utilities::MPI::sum(sums, mesh.communicator, sums);
    Utilities::MPI::max(rest, mesh.communicator, rest);
    return {sums[0], sums[1], {rest[0], rest[1], rest[2]}};
  }

  DistributedVector
  SkeletonMeasures::mark_unknowns(const CellSelection &selection) const
  {
    DistributedVector marks(system.partitioner);
    const IndexLists &lists = system.cells.indices();
    for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
      if (is_selected(selection, cell))
        for (unsigned int k = 0; k < lists.size(cell); ++k)
          marks.local_element(lists.begin(cell)[k]) = 1;
    marks.compress(VectorOperation::add);
    marks.update_ghost_values();
    return marks;
  }

  std::uint64_t
  SkeletonMeasures::count_unknowns(const CellSelection &selection) const
  {
    const DistributedVector marks = mark_unknowns(selection);
    return Utilities::MPI::sum<std::uint64_t>(
      system.n_owned() - std::count(marks.begin(), marks.end(), 0.), mesh.communicator);
  }

  double
  SkeletonMeasures::remaining_stretch(const CellSelection &selection) const
  {
    if (dim == 3)
      return remaining_stretch_in_3d(selection);
    double stretch = 1;
    for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
      if (exceeds(selection.limits, cell) && !is_selected(selection, cell))
        stretch = std::max(stretch, stretch_in_2d(cell));
    return Utilities::MPI::max(stretch, mesh.communicator);
  }

  // A histogram gives the same quantile on any number of ranks.
  double
  SkeletonMeasures::remaining_stretch_in_3d(const CellSelection &selection) const
  {
    constexpr unsigned int    bins_per_octave = 16, n_bins = 12 * bins_per_octave;
    constexpr double          cells_per_outlier = 50, max_outliers = 200;
    std::vector<std::uint8_t> bins(mesh.n_owned_cells);
    parallel_loop(mesh.n_owned_cells, 0, [&](const unsigned int cell, int) {
      const double aspect  = system.aspect_ratios[cell],
                   stretch = is_selected(selection, cell) ? 1 :
                             aspect == 0                  ? stretches[cell] :
                                                            stretch_of_plate(aspect);
      bins[cell]           = static_cast<std::uint8_t>(
        std::clamp(std::round(std::log2(stretch) * bins_per_octave), 0., n_bins - 1.));
    });
    std::vector<double> counts(n_bins);
    for (const std::uint8_t bin : bins)
      ++counts[bin];
    Utilities::MPI::sum(counts, mesh.communicator, counts);
    double n_outliers =
      std::min(std::accumulate(counts.begin(), counts.end(), 0.) / cells_per_outlier, max_outliers);
    unsigned int bin = n_bins - 1;
    while (bin > 0 && (n_outliers -= counts[bin]) >= 0)
      --bin;
    return std::exp2(1. * bin / bins_per_octave);
  }

  // From the factor of the graph of the cells, in which a cell stands for a third of its unknowns:
  // those that a separator through it takes.
  FactorSize
  SkeletonMeasures::predict_factor(const CellSelection &selection) const
  {
    std::vector<unsigned int> numbers(mesh.n_owned_cells, invalid_index);
    LocalFactor::Rows         graph;
    double                    n_in_lists = 0, n_in_triangles = 0;
    for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
      if (is_selected(selection, cell))
        {
          numbers[cell] = graph.n_rows();
          for (const unsigned int side : mesh.sides_of(cell))
            if (const unsigned int other = mesh.neighbor(cell, side);
                other < cell && numbers[other] != invalid_index)
              graph.columns.push_back(numbers[other]);
          const auto first = graph.columns.begin() + graph.starts.back();
          std::sort(first, graph.columns.end());
          graph.columns.erase(std::unique(first, graph.columns.end()), graph.columns.end());
          graph.close_row();
          n_in_lists += system.cells.indices().size(cell);
          n_in_triangles += std::pow(system.cells.indices().size(cell), 2) / 2;
        }
    graph.values.assign(graph.columns.size(), 1.);
    FactorSize size = {};
    collectively(mesh.communicator, [&] { size = predict_cholesky_factor(graph, 2); });
    const double weight = n_in_lists / (3. * std::max(graph.n_rows(), 1U));
    return {
      Utilities::MPI::sum(n_in_triangles + std::pow(weight, 2) * size.n_entries, mesh.communicator),
      Utilities::MPI::sum(std::pow(weight, 3) * size.n_operations, mesh.communicator)};
  }
} // namespace dealvem::internal
