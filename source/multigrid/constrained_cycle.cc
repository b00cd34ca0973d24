#include "base/errors.h"
#include "multigrid/constrained_cycle.h"

namespace dealvem::internal
{
  SolverPlan
  ConstrainedCycle::get_plan() const
  {
    SolverPlan plan = multigrid->get_plan();
    if (wide.size() > 0)
      plan.decisions.insert(plan.decisions.begin(),
                            {"constraints",
                             concat("a projection onto ", wide.size(), " of them after each cycle"),
                             "they have too many entries for the cells"});
    return plan;
  }

  void
  ConstrainedCycle::update()
  {
    multigrid->update();
    projections.clear();
  }

  void
  ConstrainedCycle::prepare(Projection &projection, const Orientation orientation)
  {
    const DistributedVector residual = input();
    projection.inverse.resize(wide.size(), wide.size());
    for (unsigned int line = 0; line < wide.size(); ++line)
      {
        wide.add_row(line, 1, (input() = 0.).begin());
        const std::vector<double> column =
          wide.defects(projection.responses.emplace_back(multigrid->cycle(orientation)).begin());
        for (unsigned int k = 0; k < wide.size(); ++k)
          projection.inverse(k, line) = column[k];
      }
    require(invert(projection.inverse),
            "The matrix is singular under its constraints with many entries.");
    input() = residual;
  }

  DistributedVector &
  ConstrainedCycle::cycle(const Orientation orientation)
  {
    if (wide.size() == 0)
      return multigrid->cycle(orientation);
    Projection &projection = projections[orientation];
    if (projection.responses.empty())
      prepare(projection, orientation);
    DistributedVector        &x       = multigrid->cycle(orientation);
    const std::vector<double> defects = wide.defects(x.begin());
    for (unsigned int line = 0; line < wide.size(); ++line)
      x.add(-dot_product(projection.inverse.row(line), defects.data(), defects.size()),
            projection.responses[line]);
    return x;
  }
} // namespace dealvem::internal
