#ifndef dealvem_grid_mesh_topology_h
#define dealvem_grid_mesh_topology_h

#include <deal.II/base/array_view.h>

#include <dealvem/grid/internal/solid_mesh.h>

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

    explicit MeshTopology(const MeshCore &mesh)
      : mesh(mesh)
      , plane(mesh.dim == 2 ? static_cast<const MeshStorage *>(&mesh) : nullptr)
      , solid(mesh.dim == 2 ? nullptr : static_cast<const SolidMesh *>(&mesh))
    {}

    unsigned int
    dim() const
    {
      return mesh.dim;
    }

    unsigned int
    n_entities(const unsigned int d) const
    {
      if (d == dim())
        return mesh.n_cells();
      if (dim() == 2)
        return d == 0 ? plane->vertices.size() : plane->edges.size();
      return d == 0 ? solid->vertices.size() : d == 1 ? solid->edges.size() : solid->n_faces();
    }

    const CellLabels &
    labels() const
    {
      return dim() == 2 ? static_cast<const CellLabels &>(*plane) : *solid;
    }

    /// With z = 0 in the plane.
    dealii::Point<3>
    vertex(const unsigned int v) const
    {
      return dim() == 2 ? dealii::Point<3>(plane->vertices[v][0], plane->vertices[v][1], 0) :
                          solid->vertices[v];
    }

    /**
     * Call `visit(entity, reversed)` for the entities of dimension @p d of @p cell, in the cell's
     * order. A polygon's edge is reversed if the cell runs through it from its second vertex to its
     * first. A polyhedron takes all as they are.
     */
    template <typename Visitor>
    void
    for_each_entity(const unsigned int cell, const unsigned int d, const Visitor &visit) const
    {
      if (d == dim())
        visit(cell, false);
      else if (dim() == 2)
        for (unsigned int k = plane->offsets[cell]; k < plane->offsets[cell + 1]; ++k)
          visit(d == 0 ? plane->corner_vertices[k] : plane->corner_edges[k],
                d == 1 && plane->is_reversed(k));
      else
        {
          const std::vector<unsigned int> &offsets = d == 0 ? solid->vertex_offsets :
                                                     d == 1 ? solid->edge_offsets :
                                                              solid->offsets;
          for (unsigned int k = offsets[cell]; k < offsets[cell + 1]; ++k)
            visit(d == 0 ? solid->cell_vertices[k] :
                  d == 1 ? solid->cell_edges[k] :
                           solid->face_index(k),
                  false);
        }
    }

    /// The vertices of an @p entity with 0 < @p d, in an order on which all ranks agree.
    Entities
    vertices_of(const unsigned int d, const unsigned int entity) const
    {
      if (d == 1)
        return {dim() == 2 ? plane->edges[entity].vertices.data() : solid->edges[entity].data(), 2};
      if (dim() == 2)
        return {&plane->corner_vertices[plane->offsets[entity]], plane->n_corners(entity)};
      if (d == 2)
        return {&solid->face_vertices[solid->face_offsets[entity]],
                solid->face_offsets[entity + 1] - solid->face_offsets[entity]};
      return {&solid->cell_vertices[solid->vertex_offsets[entity]],
              solid->n_vertices_of_cell(entity)};
    }

    /// The second is `invalid_index` if this rank has none.
    const std::array<unsigned int, 2> &
    cells_of_face(const unsigned int face) const
    {
      return dim() == 2 ? plane->edges[face].cells : solid->face_cells[face];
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

    const MeshCore    &mesh;
    const MeshStorage *plane;
    const SolidMesh   *solid;
  };
} // namespace dealvem::internal

#endif
