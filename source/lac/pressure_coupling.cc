#include "dofs/entity_dofs.h"
#include "grid/cells/cell_measures.h"
#include "lac/pressure_coupling.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// Whether a @p dof on the skeleton is a cell's mean.
    bool
    is_mean(const DoFStorage &dofs, const DoFIndex dof)
    {
      return dofs.fields[dofs.field_on_skeleton(dof)].layout.keeps_means();
    }
  } // namespace

  PressureCoupling::PressureCoupling(const SkeletonSystem        &system,
                                     const std::vector<WideLine> &wide)
  {
    const DoFStorage &dofs = system.dofs();
    std::vector<bool> is_pressure(system.n_local());
    for (unsigned int i = 0; i < is_pressure.size(); ++i)
      is_pressure[i] = is_mean(dofs, system.dof_of(i));
    extract_blocks(system, is_pressure);

    // On a stretched cell, the eliminated pressures raise the diagonal far more than the energy of
    // smooth fields.
    const std::vector<double> owned_diagonal = system.diagonal();
    original_diagonal                        = system.original_diagonal();
    const double *diagonal                   = divergence.with_ghosts(original_diagonal.data());
    for (const unsigned int i : system.constrained)
      is_pressure[i] = false;
    bool is_first = true;
    for (const FieldDoFs &field : dofs.fields)
      {
        const DoFLayout &layout = field.layout;
        for (unsigned int own = 0; own < field.own().n_on_skeleton; ++own)
          if (const unsigned int i = field.own().first - dofs.own().first + own; is_pressure[i])
            {
              double schur = 0, square = 0;
              for (std::size_t e = divergence.starts[i]; e < divergence.starts[i + 1]; ++e)
                if (const double entry = diagonal[divergence.columns[e]]; entry != 0)
                  {
                    schur += divergence.values[e] / entry * gradient_rows.values[e];
                    square += std::abs(divergence.values[e] * gradient_rows.values[e]);
                  }
              const double scale = std::sqrt(square / std::abs(schur)) /
                                   std::sqrt(std::abs(schur) + std::abs(owned_diagonal[i]));
              pressures.push_back({i,
                                   layout.node_of(own),
                                   is_first && layout.component_of(own) == 0 ?
                                     cell_measure(*dofs.mesh, layout.node_of(own)) :
                                     0,
                                   owned_diagonal[i],
                                   schur,
                                   std::isnormal(scale) ? scale : 1});
              total_measure += pressures.back().measure;
            }
        is_first = is_first && !layout.is_discontinuous();
      }
    total_measure = Utilities::MPI::sum(total_measure, dofs.mesh->communicator);
    examine_constant(system, wide);
  }

  // Each pressure of each cell matrix first gets a row of its own, since it may belong to another
  // rank.
  void
  PressureCoupling::extract_blocks(const SkeletonSystem    &system,
                                   const std::vector<bool> &is_pressure)
  {
    const Partitioner &layout = *system.partitioner;
    GlobalRows         places, rows, columns;
    for (const CellMatrices *matrices : {&system.cells, &system.rest})
      for (unsigned int cell = 0; cell < matrices->indices().n_lists(); ++cell)
        {
          const unsigned int *list = matrices->indices().begin(cell),
                             n     = matrices->indices().size(cell);
          for (unsigned int i = 0; i < n; ++i)
            if (is_pressure[list[i]])
              {
                places.add(layout.local_to_global(list[i]), 1);
                for (unsigned int j = 0; j < n; ++j)
                  if (!is_pressure[list[j]])
                    {
                      rows.add(layout.local_to_global(list[j]), matrices->entry(cell, i, j));
                      columns.add(rows.columns.back(), matrices->entry(cell, j, i));
                    }
                for (GlobalRows *own : {&places, &rows, &columns})
                  own->close_row();
              }
        }
    const DistributedMatrix sum =
      transpose(DistributedMatrix(places, layout),
                *consecutive_layout(layout.get_mpi_communicator(), places.n_rows()));
    divergence    = multiply(sum, DistributedMatrix(rows, layout));
    gradient_rows = multiply(sum, DistributedMatrix(columns, layout));
    gradient      = transpose(gradient_rows, layout);
  }

  void
  PressureCoupling::examine_constant(const SkeletonSystem        &system,
                                     const std::vector<WideLine> &wide)
  {
    std::vector<double> constant(system.n_owned()), sizes = constant, force = constant;
    bool                is_compressible = false;
    for (const Pressure &pressure : pressures)
      if (pressure.measure > 0)
        {
          constant[pressure.index] = 1;
          for (std::size_t e = gradient_rows.starts[pressure.index];
               e < gradient_rows.starts[pressure.index + 1];
               ++e)
            sizes[pressure.index] += std::abs(gradient_rows.values[e]);
          is_coupled = is_coupled || pressure.schur != 0;
          // The pressure of a cell whose velocities are all given has only round-off to compare
          // with.
          is_compressible =
            is_compressible ||
            (pressure.schur != 0 ? std::abs(pressure.diagonal) > 1e-13 * std::abs(pressure.schur) :
                                   original_diagonal[pressure.index] != 0);
        }
    gradient.vmult(force.data(), constant.data());
    const double *all_sizes = gradient.with_ghosts(sizes.data());
    bool          pushes    = false;
    for (unsigned int i = 0; i < gradient.n_rows(); ++i)
      {
        double size = 0;
        for (std::size_t e = gradient.starts[i]; e < gradient.starts[i + 1]; ++e)
          size += all_sizes[gradient.columns[e]];
        pushes = pushes || std::abs(force[i]) > 1e-8 * size;
      }
    const MPI_Comm comm = gradient.communicator();
    is_coupled          = on_any_rank(comm, is_coupled);
    is_compressible     = on_any_rank(comm, is_compressible);
    is_enclosed =
      (is_coupled || (!is_compressible && total_measure > 0)) && !on_any_rank(comm, pushes);
    is_floating = is_enclosed && !is_compressible &&
                  std::none_of(wide.begin(), wide.end(), [&](const WideLine &line) {
                    return is_mean(system.dofs(), line.slave);
                  });
  }

  double
  PressureCoupling::driven_flow(const double *rhs) const
  {
    std::vector<double> speeds(original_diagonal.size());
    for (std::size_t i = 0; i < speeds.size(); ++i)
      speeds[i] = original_diagonal[i] != 0 ? rhs[i] / original_diagonal[i] : 0;
    const double *all_speeds = divergence.with_ghosts(speeds.data());
    double        sum        = 0;
    for (const Pressure &pressure : pressures)
      {
        sum += std::abs(rhs[pressure.index]);
        for (std::size_t e = divergence.starts[pressure.index];
             e < divergence.starts[pressure.index + 1];
             ++e)
          sum += std::abs(divergence.values[e] * all_speeds[divergence.columns[e]]);
      }
    return Utilities::MPI::sum(sum, divergence.communicator());
  }

  double
  PressureCoupling::imposed_flow(const SkeletonSystem &system, const double *rhs) const
  {
    double                sum = 0;
    std::vector<DoFIndex> indices;
    for (const Pressure &pressure : pressures)
      {
        get_dofs_of_cell(system.dofs(), pressure.cell, indices);
        double speed = 0;
        for (const DoFIndex i : indices)
          speed = std::max(speed, std::abs(system.constraints->get_inhomogeneity(i)));
        sum += std::abs(rhs[pressure.index]);
        if (!is_coupled)
          sum += speed * std::pow(pressure.measure, 1 - 1. / system.dofs().mesh->dim);
        for (std::size_t e = divergence.starts[pressure.index];
             e < divergence.starts[pressure.index + 1];
             ++e)
          sum += std::abs(divergence.values[e]) * speed;
      }
    return Utilities::MPI::sum(sum, divergence.communicator());
  }

  double
  PressureCoupling::remove_constant(double *x, const Orientation orientation) const
  {
    const auto weight_of = [](const Pressure &pressure, const bool by_measure) {
      return by_measure || pressure.measure == 0 ? pressure.measure : 1;
    };
    double sum = 0;
    for (const Pressure &pressure : pressures)
      sum += weight_of(pressure, orientation == Orientation::plain) * x[pressure.index];
    sum = Utilities::MPI::sum(sum, gradient.communicator());
    // In this order, a single cell is left with exactly zero.
    for (const Pressure &pressure : pressures)
      x[pressure.index] -=
        weight_of(pressure, orientation == Orientation::transposed) / total_measure * sum;
    return sum / total_measure;
  }
} // namespace dealvem::internal
