#include "base/hash.h"
#include "grid/cells/cell_measures.h"
#include "multigrid/long_wave_schur.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// Each cell shares its measure equally among its DoFs.
    DistributedVector
    lumped_mass(const SkeletonSystem &system)
    {
      DistributedVector mass(system.partitioner);
      const IndexLists &lists = system.cells.indices();
      for (unsigned int cell = 0; cell < lists.n_lists(); ++cell)
        {
          const double share =
            cell_measure(*system.dofs().mesh, cell) / std::max(lists.size(cell), 1U);
          for (unsigned int i = 0; i < lists.size(cell); ++i)
            mass.local_element(lists.begin(cell)[i]) += share;
        }
      mass.compress(VectorOperation::add);
      return mass;
    }
  } // namespace

  LongWaveSchur::LongWaveSchur(const SkeletonSystem   &system,
                               const PressureCoupling &coupling,
                               const bool              has_convection)
    : system(system)
    , has_convection(has_convection)
    , is_enclosed(coupling.is_enclosed)
  {
    const DistributedMatrix    &all_rows = coupling.gradient_rows;
    const std::vector<DoFIndex> columns  = all_rows.global_columns();
    GlobalRows                  rows;
    for (const PressureCoupling::Pressure &pressure : coupling.pressures)
      if (pressure.measure > 0 && pressure.schur != 0)
        {
          const std::size_t first = all_rows.starts[pressure.index],
                            n     = all_rows.starts[pressure.index + 1] - first;
          const double *row       = &all_rows.values[first];
          indices.push_back(pressure.index);
          measures.push_back(pressure.measure);
          row_factors.push_back(dot_product(row, row, n) /
                                dot_product(row, &coupling.divergence.values[first], n));
          copy_row(all_rows, pressure.index, columns, rows);
          rows.close_row();
        }
    const auto layout = consecutive_layout(all_rows.communicator(), indices.size());
    source.reinit(layout);
    potential.reinit(layout);

    const DistributedMatrix transposed_gradient(rows, *system.partitioner);
    const DistributedVector mass = lumped_mass(system);
    to_velocity                  = transpose(transposed_gradient, *layout);
    for (unsigned int i = 0; i < to_velocity.n_rows(); ++i)
      for (std::size_t k = to_velocity.starts[i]; k < to_velocity.starts[i + 1]; ++k)
        to_velocity.values[k] /= mass.local_element(i);
    if (has_convection)
      {
        from_velocity = transpose(to_velocity, *system.partitioner);
        velocity.reinit(system.partitioner);
        force.reinit(system.partitioner);
      }

    DistributedMatrix matrix = multiply(transposed_gradient, to_velocity);
    matrix.is_symmetric      = true;
    // Each enclosed part of the mesh makes L singular. This shift is far below its other
    // eigenvalues.
    const double shift = 1e-5 / std::pow(layout->size(), 2. / system.dofs().mesh->dim);
    for (unsigned int i = 0; i < matrix.n_rows(); ++i)
      for (std::size_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k)
        matrix.values[k] *= matrix.columns[k] == i ? 1 + shift : 1;
    laplacian.emplace(std::move(matrix),
                      Modes{1, 1, std::vector<double>(indices.size(), 1.)},
                      SmoothedAggregation::Settings{system.dofs().mesh->dim, 2});
  }

  void
  LongWaveSchur::solve_laplacian()
  {
    if (is_enclosed)
      source.add(-source.mean_value());
    laplacian->vmult(potential, source);
    if (is_enclosed)
      potential.add(-potential.mean_value());
  }

  // Without a net source, a single fixed pressure leaves no mark.
  std::vector<double>
  LongWaveSchur::smooth_pressure()
  {
    for (unsigned int k = 0; k < indices.size(); ++k)
      potential.local_element(k) =
        random_number(1, potential.get_partitioner()->local_to_global(k)) - 0.5;
    for (unsigned int pass = 0; pass < 2; ++pass)
      {
        std::transform(
          measures.begin(), measures.end(), potential.begin(), source.begin(), std::multiplies<>());
        source.add(-source.mean_value());
        solve_laplacian();
        if (const double size = potential.linfty_norm(); size > 0)
          potential /= size;
      }
    std::vector<double> pressure(system.n_owned());
    for (unsigned int k = 0; k < indices.size(); ++k)
      pressure[indices[k]] = potential.local_element(k);
    return pressure;
  }

  // Tested with the product itself, the convection drops out.
  bool
  LongWaveSchur::calibrate(const double *pressure, const double *product, const double *estimate)
  {
    std::vector<double> sums(2);
    for (unsigned int k = 0; k < indices.size(); ++k)
      {
        source.local_element(k) = row_factors[k] * product[indices[k]];
        sums[0] -= source.local_element(k) * pressure[indices[k]];
        sums[1] -= source.local_element(k) * estimate[indices[k]];
      }
    Utilities::MPI::sum(sums, source.get_mpi_communicator(), sums);
    solve_laplacian();
    beta = (sums[0] - sums[1]) / (source * potential);
    // Unless the diagonal misses by this factor, the Laplacian costs more than it gains.
    constexpr double least_miss = 1.3;
    if (!(beta > 0 && sums[1] > 0 && sums[0] > least_miss * sums[1]))
      beta = 0;
    return beta > 0 || has_convection;
  }

  void
  LongWaveSchur::vmult_add(double *x, const double *residual, const Orientation orientation)
  {
    const bool is_plain      = orientation == Orientation::plain;
    const auto add_potential = [&](const double factor) {
      for (unsigned int k = 0; k < indices.size(); ++k)
        x[indices[k]] -= factor * (is_plain ? 1 : row_factors[k]) * potential.local_element(k);
    };
    for (unsigned int k = 0; k < indices.size(); ++k)
      source.local_element(k) = (is_plain ? row_factors[k] : 1) * residual[indices[k]];
    solve_laplacian();
    add_potential(beta);
    if (!has_convection)
      return;
    to_velocity.vmult(velocity.begin(), potential.begin());
    system.vmult_skew_part(force, velocity, orientation);
    from_velocity.vmult(source.begin(), force.begin());
    solve_laplacian();
    add_potential(1);
  }
} // namespace dealvem::internal
