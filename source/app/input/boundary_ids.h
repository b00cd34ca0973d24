#ifndef dealvem_app_input_boundary_ids_h
#define dealvem_app_input_boundary_ids_h

#include "app/input/settings.h"

namespace dealvem::app
{
  /// Apply --boundary-ids and --wall to the @p mesh. Collective.
  template <int dim>
  void
  set_boundaries(const Settings              &settings,
                 PolygonalTriangulation<dim> &mesh,
                 std::vector<std::string>    &warnings);

  /// The groups that these boundary or interface @p ids stand for.
  std::set<dealii::types::boundary_id>
  groups_among(const MeshIdNames &names, const std::vector<dealii::types::boundary_id> &ids);
} // namespace dealvem::app

#endif
