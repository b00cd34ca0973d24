#ifndef dealvem_numerics_solve_holds_h
#define dealvem_numerics_solve_holds_h

#include "lac/worker_term.h"
#include "numerics/solve/assembly_rule.h"

namespace dealvem::internal
{
  /// What holds the constant of one component, as sums over a cell or over a part of the mesh.
  struct Hold
  {
    void
    operator+=(const Hold &other);

    double
    strength() const
    {
      return gain + loss;
    }

    /// By which fraction of itself round-off in the matrix may move the solution.
    double
    round_off() const
    {
      const double all = strength() + held_by_workers;
      return all == 0 ? std::numeric_limits<double>::infinity() :
                        std::numeric_limits<double>::epsilon() * (trace + trace_of_workers) / all;
    }

    /// The negative and the positive part of ∫ c + ∮ a, both as positive numbers.
    double gain = 0, loss = 0;
    /// Σ k h^(dim - 2), and roughly the trace of the diffusion's matrix.
    double diffusion = 0, trace = 0, n_cells = 0;
    /// Of the workers' matrices K: Σ |K 1| where that is more than round-off, Σ |K| 1, and how many
    /// are not symmetric.
    double held_by_workers = 0, trace_of_workers = 0, n_nonsymmetric = 0;
    /// The workers' load on the constant 1, and the sum of the cells' magnitudes of it.
    double source = 0, source_magnitude = 0;
  };

  /// How closely a HoldWorker looks.
  enum class Sampling
  {
    /// At one point of each patch.
    rough,
    /// At the points of the assembly.
    as_assembled,
    /// And also at the cell systems of a scalar form's workers.
    with_workers
  };

  template <int dim>
  class HoldWorker
  {
  public:
    HoldWorker(const CheckedForm<dim> &form, unsigned int component, Sampling sampling);

    Hold
    compute(const DoFCell<dim> &cell);

  private:
    void
    add(const CoefficientSum<dim> &coefficient,
        const DoFCell<dim>        &cell,
        const Points<dim>         &points,
        const std::vector<double> &weights,
        double                     share);

    void
    add_workers(const DoFCell<dim> &cell);

    const ScalarTerms<dim>      &terms;
    Sampling                     sampling;
    CoefficientSum<dim>          reaction;
    AssemblyRule<dim>            rule;
    std::vector<WorkerTerm<dim>> workers;
    Hold                         hold;
    LocalSpace<dim>              space;
    FaceRule<dim>                face_rule;
    DiffusionValues<dim>         diffusion;
    CoefficientCache<dim>        cache;
    std::vector<double>          values;
    Dense                        matrix;
  };

  /// The sums over all ranks for each of the @p labels of owned cells, apart from those @p
  /// left_out.
  template <int dim>
  std::map<std::uint64_t, Hold>
  sum_holds(const PolygonalDoFHandler<dim>   &dof_handler,
            const HoldWorker<dim>            &worker,
            const std::vector<std::uint64_t> &labels,
            const std::set<std::uint64_t>    &left_out);

  /// The @p labels that have a face with one of the @p ids, on any rank.
  template <int dim>
  std::set<std::uint64_t>
  parts_with_faces(const PolygonalDoFHandler<dim>             &dof_handler,
                   const std::set<dealii::types::boundary_id> &ids,
                   const std::vector<std::uint64_t>           &labels);
} // namespace dealvem::internal

#endif
