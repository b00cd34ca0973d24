#ifndef dealvem_grid_repair_common_listed_curves_h
#define dealvem_grid_repair_common_listed_curves_h

#include "grid/repair/common/cells_in_repair.h"

namespace dealvem::internal
{
  /// The curves of PolygonalMeshData::curved_edges, between the vertices that welding has left.
  template <int dim>
  struct ListedCurves
  {
    using Ends = std::pair<std::uint64_t, std::uint64_t>;

    /// Of two different curves for one edge, the first counts, with a warning. The @p places are
    /// those of the vertices.
    ListedCurves(const CellsInRepair<dim> &listed, const std::vector<dealii::Point<dim>> &places);

    /// By the indices of their ends, the lower first. A curve may be null.
    std::map<Ends, typename CurveIn<dim>::Pointer> curves;
  };
} // namespace dealvem::internal

#endif
