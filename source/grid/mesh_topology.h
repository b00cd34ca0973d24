#ifndef dealvem_grid_mesh_topology_h
#define dealvem_grid_mesh_topology_h

#include <deal.II/base/array_view.h>

#include <dealvem/grid/internal/mesh_storage.h>

namespace dealvem::internal
{
  /**
   * Which entities make up which on one rank's part of a mesh. An entity is named by its dimension
   * d and its index: vertices have d = 0, edges 1, and cells dim(). Code that asks this class, and
   * loops over d, holds for any kind of cell. It is a view, and costs nothing to make.
   */
  class MeshTopology
  {
  public:
    using Entities = dealii::ArrayView<const unsigned int>;

    explicit MeshTopology(const MeshStorage &mesh)
      : mesh(mesh)
    {}

    unsigned int
    dim() const
    {
      return 2;
    }

    unsigned int
    n_entities(const unsigned int d) const
    {
      return d == 0 ? mesh.vertices.size() : d == 1 ? mesh.edges.size() : mesh.n_cells();
    }

    /**
     * Call `visit(entity, reversed)` for the entities of dimension @p d of @p cell, in the cell's
     * order. An edge is reversed if the cell runs through it from its second vertex to its first.
     */
    template <typename Visitor>
    void
    for_each_entity(const unsigned int cell, const unsigned int d, const Visitor &visit) const
    {
      if (d == dim())
        return visit(cell, false);
      for (unsigned int k = mesh.offsets[cell]; k < mesh.offsets[cell + 1]; ++k)
        if (d == 0)
          visit(mesh.corner_vertices[k], false);
        else
          visit(mesh.corner_edges[k], mesh.is_reversed(k));
    }

    /// The vertices of an @p entity with 0 < @p d, in an order on which all ranks agree.
    Entities
    vertices_of(const unsigned int d, const unsigned int entity) const
    {
      if (d == 1)
        return {mesh.edges[entity].vertices.data(), 2};
      return {&mesh.corner_vertices[mesh.offsets[entity]], mesh.n_corners(entity)};
    }

    /// The lowest rank among the cells of each entity. Right for the entities of owned cells.
    std::vector<unsigned int>
    owners(const unsigned int d) const
    {
      return least_over_cells(d, [this](const unsigned int cell) { return mesh.owner(cell); });
    }

    /// The first cell of each entity, which is an owned one if any is.
    std::vector<unsigned int>
    first_cells(const unsigned int d) const
    {
      return least_over_cells(d, [](const unsigned int cell) { return cell; });
    }

  private:
    template <typename Value>
    std::vector<unsigned int>
    least_over_cells(const unsigned int d, const Value &value_of) const
    {
      std::vector<unsigned int> least(n_entities(d), invalid_index);
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        for_each_entity(cell, d, [&, value = value_of(cell)](const unsigned int entity, bool) {
          least[entity] = std::min(least[entity], value);
        });
      return least;
    }

    const MeshStorage &mesh;
  };
} // namespace dealvem::internal

#endif
