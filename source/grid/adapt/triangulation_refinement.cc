// The members of PolygonalTriangulation that refine and coarsen it.

#include <dealvem/grid/polygonal_triangulation.h>

#include "base/instantiation.h"
#include "grid/adapt/refinement.h"
#include "parallel/collective.h"

namespace dealvem
{
  template <int dim>
  bool
  PolygonalTriangulation<dim>::prepare_coarsening_and_refinement()
  {
    const auto owned_flags = [this] {
      std::vector<std::uint8_t> flags(storage.n_owned_cells);
      for (unsigned int cell = 0; cell < flags.size(); ++cell)
        flags[cell] = 2 * storage.refine_flags[cell] + storage.coarsen_flags[cell];
      return flags;
    };
    const std::vector<std::uint8_t> before = owned_flags();
    internal::settle_flags(storage);
    return internal::on_any_rank(get_communicator(), owned_flags() != before);
  }

  template <int dim>
  void
  PolygonalTriangulation<dim>::execute_refinement()
  {
    execute_coarsening_and_refinement();
  }

  template <int dim>
  void
  PolygonalTriangulation<dim>::execute_coarsening_and_refinement()
  {
    internal::refine_flagged_cells(storage, internal::RefinementRule::in_four);
    post_refinement();
  }

  template <int dim>
  void
  PolygonalTriangulation<dim>::refine_global(const unsigned int times)
  {
    for (unsigned int i = 0; i < times; ++i)
      {
        storage.refine_flags.assign(storage.n_cells(), 1);
        internal::refine_flagged_cells(storage, internal::RefinementRule::half_diameter);
        post_refinement();
      }
  }

  DEALVEM_INSTANTIATE_MEMBER(PolygonalTriangulation, prepare_coarsening_and_refinement);
  DEALVEM_INSTANTIATE_MEMBER(PolygonalTriangulation, execute_refinement);
  DEALVEM_INSTANTIATE_MEMBER(PolygonalTriangulation, execute_coarsening_and_refinement);
  DEALVEM_INSTANTIATE_MEMBER(PolygonalTriangulation, refine_global);
} // namespace dealvem
