#include "base/hash.h"
#include "multigrid/system_cycle.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  SystemCycle::SystemCycle(const SkeletonSystem        &system,
                           const std::vector<WideLine> &wide,
                           const PMGOptions            &options)
    : system(system)
    , wide(wide)
    , residual(system.partitioner)
    , work(residual)
    , result(residual)
  {
    const DoFStorage &dofs = system.dofs();
    collectively(dofs.mesh->communicator, [&] {
      for (const auto &line : system.constraints->get_lines())
        for (const auto &entry : line.entries)
          require(dofs.field_on_skeleton(entry.first) == dofs.field_on_skeleton(line.index),
                  "A constraint ties two fields of the system together, which the "
                  "preconditioner cannot take.");
    });
    for (unsigned int k = 0; k < dofs.fields.size(); ++k)
      if (const DoFLayout &layout = dofs.fields[k].layout; !layout.keeps_means())
        {
          PMGOptions own = options;
          if (layout.n_components() != dofs.mesh->dim)
            own.near_null_space = NearNullSpace::constants;
          cycles.emplace_back(system, k, own);
        }
  }

  void
  SystemCycle::apply_schur(const std::vector<double> &pressure)
  {
    coupling->gradient.vmult(work.begin(), pressure.data());
    for (FieldCycle &field : cycles)
      field.apply(result.begin(), work.begin(), Orientation::plain);
    coupling->divergence.vmult(work.begin(), result.begin());
  }

  // B D⁻¹ G follows the viscosity and the cells' sizes, whatever the units. It misses a factor that
  // depends on the degree and the shapes.
  double
  SystemCycle::measure_schur_factor()
  {
    std::vector<double> probe(system.n_owned()), sums(2);
    for (const PressureCoupling::Pressure &pressure : coupling->pressures)
      if (pressure.schur != 0)
        {
          const bool is_negative =
            random_number(0, system.partitioner->local_to_global(pressure.index)) < 0.5;
          probe[pressure.index] = (is_negative ? -1 : 1) / std::sqrt(std::abs(pressure.schur));
        }
    apply_schur(probe);
    for (const PressureCoupling::Pressure &pressure : coupling->pressures)
      {
        sums[0] += probe[pressure.index] * work.local_element(pressure.index) *
                   (pressure.schur < 0 ? -1 : 1);
        sums[1] += pressure.schur != 0 ? 1 : 0;
      }
    Utilities::MPI::sum(sums, work.get_mpi_communicator(), sums);
    // Less than this is the round-off of a pressure that pushes on nothing.
    constexpr double least_factor = 1e-3;
    return sums[0] > least_factor * sums[1] ? sums[0] / sums[1] : 1;
  }

  void
  SystemCycle::update()
  {
    for (FieldCycle &field : cycles)
      field.update();
    if (!system.has_multipliers)
      return;
    coupling.emplace(system, wide);
    long_waves.reset();
    result              = 0.;
    const double factor = measure_schur_factor();
    inverse_schur.clear();
    double on_constant = 0;
    for (const PressureCoupling::Pressure &pressure : coupling->pressures)
      {
        const double entry = pressure.diagonal - factor * pressure.schur;
        inverse_schur.push_back(entry != 0 ? 1 / entry : 0);
        on_constant += pressure.measure > 0 ? pressure.diagonal : 0;
      }
    on_constant = Utilities::MPI::sum(on_constant, work.get_mpi_communicator());
    inverse_on_constant =
      coupling->is_enclosed && !coupling->is_floating && wide.empty() && on_constant != 0 ?
        1 / on_constant :
        0;
    if (coupling->is_coupled)
      set_up_long_waves();
  }

  SolverPlan
  SystemCycle::get_plan() const
  {
    SolverPlan plan;
    if (coupling)
      plan.decisions.push_back(
        {"pressure",
         concat("a diagonal",
                long_waves ? " and a Laplacian for its long waves" : "",
                coupling->is_floating ? ", with the mean zero" : ""),
         concat(long_waves ?
                  "the velocity is convected, or a trial has shown that the diagonal misses those" :
                  "that alone is close to its Schur complement",
                coupling->is_floating ? ", and the flow is enclosed" : "")});
    for (const FieldCycle &cycle : cycles)
      for (SolverPlan::Decision decision : cycle.get_plan().decisions)
        {
          if (cycles.size() > 1)
            decision.subject += concat(" of field ", cycle.get_field());
          plan.decisions.push_back(std::move(decision));
        }
    return plan;
  }

  void
  SystemCycle::set_up_long_waves()
  {
    long_waves.emplace(
      system, *coupling, std::any_of(cycles.begin(), cycles.end(), [](const FieldCycle &field) {
        return !field.is_symmetric();
      }));
    const std::vector<double> probe = long_waves->smooth_pressure();
    std::vector<double>       estimate(probe.size());
    apply_schur(probe);
    for (std::size_t k = 0; k < inverse_schur.size(); ++k)
      {
        const unsigned int i  = coupling->pressures[k].index;
        work.local_element(i) = coupling->pressures[k].diagonal * probe[i] - work.local_element(i);
        estimate[i]           = inverse_schur[k] * work.local_element(i);
      }
    if (!long_waves->calibrate(probe.data(), work.begin(), estimate.data()))
      long_waves.reset();
  }

  void
  SystemCycle::solve_pressures(double *r, const Orientation orientation)
  {
    const auto &pressures = coupling->pressures;
    if (coupling->is_floating)
      coupling->remove_constant(r, Orientation::transposed);
    double level = 0;
    if (inverse_on_constant != 0)
      {
        for (const PressureCoupling::Pressure &pressure : pressures)
          level += pressure.measure > 0 ? r[pressure.index] : 0;
        level = inverse_on_constant * Utilities::MPI::sum(level, work.get_mpi_communicator());
      }
    for (std::size_t k = 0; k < pressures.size(); ++k)
      result.local_element(pressures[k].index) =
        inverse_schur[k] * r[pressures[k].index] + (pressures[k].measure > 0 ? level : 0);
    if (long_waves)
      long_waves->vmult_add(result.begin(), r, orientation);
    if (coupling->is_floating)
      coupling->remove_constant(result.begin(), Orientation::plain);
  }

  DistributedVector &
  SystemCycle::cycle(const Orientation orientation)
  {
    const auto subtract_product = [&](const DistributedMatrix &matrix) {
      matrix.vmult(work.begin(), result.begin());
      work.sadd(-1., residual);
    };
    const bool pressure_first = coupling && orientation == Orientation::plain;
    if (pressure_first)
      {
        solve_pressures((work = residual).begin(), orientation);
        subtract_product(coupling->gradient);
      }
    for (FieldCycle &field : cycles)
      field.apply(result.begin(), (pressure_first ? work : residual).begin(), orientation);
    if (coupling && !pressure_first)
      {
        subtract_product(coupling->gradient_rows);
        solve_pressures(work.begin(), orientation);
      }
    return result;
  }
} // namespace dealvem::internal
