#ifndef dealvem_grid_repair_removal_cell_removal_h
#define dealvem_grid_repair_removal_cell_removal_h

#include "geometry/polygon_regions.h"
#include "grid/repair/common/listed_cells.h"
#include "grid/repair/common/mesh_checks.h"

namespace dealvem::internal
{
  /// A user's lists without the cells that are not to be part of the mesh. It copies the lists only
  /// if there are any.
  template <int dim>
  class CellRemoval
  {
  public:
    CellRemoval(const PolygonalMeshData<dim> &data, const MeshSource &source)
      : present_data(&data)
      , present_source(&source)
    {}

    /// Remove the cells of these @p materials, given by name or number. The faces that they lay
    /// bare get a boundary id with the material's name.
    void
    omit_materials(const std::vector<std::string> &materials);

    /// Remove the cells without volume, and join the vertices that coincide in them. The faces
    /// between their neighbors get an interface id for their material.
    void
    remove_flat_cells();

    const PolygonalMeshData<dim> &
    data() const
    {
      return *present_data;
    }

    const MeshSource &
    source() const
    {
      return *present_source;
    }

  private:
    /// Call it before any change.
    void
    copy_lists();

    /// The id for the faces that the cells of a @p material leave: the material's own, unless a
    /// group of faces has that.
    unsigned int
    face_id_for(unsigned int material);

    void
    join_vertices(const std::vector<IndexPair> &pairs);

    /// Remove the @p cells, which ascend, and the listed faces that only they have.
    void
    remove(const std::vector<unsigned int> &cells);

    const PolygonalMeshData<dim>        *present_data;
    const MeshSource                    *present_source;
    PolygonalMeshData<dim>               own_data;
    MeshSource                           own_source;
    std::set<unsigned int>               taken_face_ids;
    std::map<unsigned int, unsigned int> face_ids_of_materials;
  };
} // namespace dealvem::internal

#endif
