// The plan as a function of made-up measures: no mesh and no matrix take part.

#include "multigrid/plan/cycle_plan.h"
#include "tests.h"

namespace vem = dealvem::internal;

/// Round cells, and some that are all equally difficult.
struct TwoKinds : vem::SystemMeasures
{
  TwoKinds(const unsigned int         dimension,
           const double               n_cells,
           const double               n_bad,
           const vem::CellDifficulty &bad)
    : n_bad(n_bad)
    , bad(bad)
    , list_length(dimension == 2 ? 24 : 60)
  {
    dim               = dimension;
    n_listed          = n_cells * list_length;
    n_entries         = n_listed * list_length;
    n_unknowns        = std::llround(n_listed / 2);
    n_vertex_unknowns = n_unknowns / 5;
    largest_block     = 3;
  }

  double
  stretch() const
  {
    return dim == 2 ? std::max(4 * bad.elongation, std::sqrt(bad.contrast)) :
                      std::pow(bad.elongation, 2);
  }

  bool
  takes_bad(const vem::CellSelection &cells) const
  {
    return stretch() > cells.spared_stretch &&
           (bad.elongation > cells.limits.elongation || bad.contrast > cells.limits.contrast ||
            bad.convection > cells.limits.convection);
  }

  vem::SelectionSize
  size_of(const vem::CellSelection &cells) const override
  {
    if (takes_bad(cells))
      return {n_bad, n_bad * list_length * list_length, {1, 1, 0}};
    return {0, 0, bad};
  }

  std::uint64_t
  count_unknowns(const vem::CellSelection &cells) const override
  {
    return std::llround(size_of(cells).n_cells * list_length / 2);
  }

  double
  remaining_stretch(const vem::CellSelection &cells) const override
  {
    return takes_bad(cells) ? 1 : stretch();
  }

  /// As for nested dissection.
  vem::FactorSize
  predict_factor(const vem::CellSelection &cells) const override
  {
    const auto n = static_cast<double>(count_unknowns(cells));
    return {12 * n * std::log2(n + 1), 150 * std::pow(n, 1.5)};
  }

  double              n_bad;
  vem::CellDifficulty bad;
  double              list_length;
};

void
show(const std::string &name, const TwoKinds &system)
{
  print(name, '\n', vem::plan_cycle(system, {}).explanation);
}

void
check_properties(const TwoKinds &system, const PMGOptions &options)
{
  const vem::CyclePlan plan          = vem::plan_cycle(system, options);
  const bool           is_factorized = plan.factorized.n_unknowns > 0,
             is_difficult =
               system.bad.elongation > options.max_elongation || system.bad.contrast > 50;
  check(is_difficult || !is_factorized, "good cells are not factorised");
  check(is_factorized || !is_difficult || plan.smoother.degree > 1,
        "a difficult cell is factorised or smoothed more");
  check(!is_factorized || plan.smoother.needs_all_digits, "a factor goes with all digits");
  check(plan.smoother.range > 1 && plan.smoother.eigenvalue_margin > 1,
        "the interval is not empty");
  if (system.dim == 3)
    check_below(system.size_of(plan.factorized.selection).n_entries,
                5 * options.max_factor_entries + 1,
                "the factorised cells' entries");
  if (system.n_vertex_unknowns <= options.max_direct_coarse_size)
    check(plan.degree_one.method == vem::DegreeOnePlan::Method::factor,
          "a small level is factorised");
  check(system.is_symmetric || plan.degree_one.method != vem::DegreeOnePlan::Method::trilinos_ml,
        "ML gets symmetric matrices only");

  PMGOptions more = options;
  more.max_factor_entries *= 100;
  check(vem::plan_cycle(system, more).smoother.degree <= plan.smoother.degree,
        "a larger budget needs no more smoothing");
  more.smoother_degree = 7;
  check(vem::plan_cycle(system, more).smoother.degree == 7, "the option holds");
  TwoKinds other = system;
  other.n_ranks  = 3;
  if (system.n_vertex_unknowns <= 300000)
    check(concat(vem::plan_cycle(other, options).explanation) == concat(plan.explanation),
          "the ranks change nothing");
  other.has_factor_overflowed = true;
  check(system.dim == 2 || vem::plan_cycle(other, options).factorized.n_unknowns == 0,
        "nothing is factorised after an overflow");
}

void
test()
{
  show("Good polygons", {2, 1e5, 0, {1, 1, 0}});
  show("A few slivers", {2, 1e5, 40, {30, 1, 0}});
  show("Anisotropy throughout", {2, 1e5, 1e5, {1, 1e3, 0}});
  show("Flat polyhedra throughout", {3, 1e5, 1e5, {3, 1, 0}});
  TwoKinds velocity(2, 1e4, 100, {1, 1, 0.9});
  velocity.is_velocity  = true;
  velocity.is_symmetric = false;
  show("A convected velocity", velocity);

  std::mt19937 random(31);
  const auto   power_of_ten = [&](const double most) {
    return std::pow(10, most * static_cast<double>(random() % 1000) / 1000);
  };
  for (unsigned int trial = 0; trial < 2000; ++trial)
    {
      const double n_cells = std::round(10 * power_of_ten(5)),
                   n_bad = std::ceil(n_cells / power_of_ten(3)), elongation = power_of_ten(2),
                   contrast = trial % 3 == 0 ? power_of_ten(6) : 1;
      TwoKinds system(2 + trial % 2, n_cells, n_bad, {elongation, contrast, 0});
      system.is_symmetric = trial % 5 != 0;
      system.n_components = trial % 7 == 0 ? system.dim : 1;
      PMGOptions options;
      options.max_factor_entries = 1e4 * power_of_ten(5);
      options.coarse_solver = trial % 4 < 2 ? CoarseSolver::trilinos_ml : CoarseSolver::aggregation;
      check_properties(system, options);
    }
  print("2000 random systems have sound plans");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
