#include <dealvem/grid/polygonal_accessors.h>

#include "base/errors.h"
#include "grid/cells/cell_measures.h"
#include "grid/face_shapes.h"

namespace dealvem
{
  using namespace dealii;

  namespace
  {
    /// The least and the largest.
    template <typename Accessor>
    std::pair<double, double>
    vertex_distances(const Accessor &object)
    {
      double least = std::numeric_limits<double>::max(), largest = 0;
      for (const unsigned int v : object.vertex_indices())
        for (unsigned int w = 0; w < v; ++w)
          {
            const double distance = object.vertex(v).distance(object.vertex(w));
            least                 = std::min(least, distance);
            largest               = std::max(largest, distance);
          }
      return {least, largest};
    }
  } // namespace

  template <int dim>
  double
  PolygonalFaceAccessor<dim>::diameter() const
  {
    return vertex_distances(*this).second;
  }

  template <int dim>
  double
  PolygonalFaceAccessor<dim>::minimum_vertex_distance() const
  {
    return vertex_distances(*this).first;
  }

  template <int dim>
  Point<dim>
  PolygonalFaceAccessor<dim>::center() const
  {
    return face_measure_and_center(*mesh, position).second;
  }

  template <int dim>
  double
  PolygonalFaceAccessor<dim>::measure() const
  {
    return face_measure_and_center(*mesh, position).first;
  }

  template <int dim>
  void
  PolygonalFaceAccessor<dim>::set_manifold_id(const types::manifold_id id) const
  {
    internal::set_manifold_id(*mesh, position, id);
  }

  template <int dim>
  void
  PolygonalCellAccessor<dim>::set_all_manifold_ids(const types::manifold_id id) const
  {
    for (const unsigned int f : face_indices())
      face(f)->set_manifold_id(id);
  }

  template <int dim>
  void
  PolygonalFaceAccessor<dim>::set_boundary_id(const types::boundary_id id) const
  {
    internal::require(at_boundary(),
                      "The face at ",
                      center(),
                      " is not on the boundary, so it takes no boundary id.");
    internal::require(id != numbers::internal_face_boundary_id,
                      "The boundary id ",
                      id,
                      " is reserved for inner faces.");
    mesh->face_ids[index()] = id;
  }

  template <int dim>
  void
  PolygonalFaceAccessor<dim>::set_interface_id(const types::boundary_id id) const
  {
    internal::require(!at_boundary(),
                      "The face at ",
                      center(),
                      " is on the boundary, so it takes no interface id.");
    internal::require(
      id != numbers::internal_face_boundary_id, "The id ", id, " is reserved. Give 0 for none.");
    mesh->face_ids[index()] = id;
  }

  template <int dim>
  auto
  PolygonalCellAccessor<dim>::face_iterators() const -> std::vector<face_iterator>
  {
    std::vector<face_iterator> faces(n_faces());
    for (const unsigned int f : face_indices())
      faces[f] = face(f);
    return faces;
  }

  template <int dim>
  bool
  PolygonalCellAccessor<dim>::at_boundary() const
  {
    const index_range faces = face_indices();
    return std::any_of(
      faces.begin(), faces.end(), [this](const unsigned int f) { return at_boundary(f); });
  }

  template <int dim>
  PolygonalIterator<PolygonalCellAccessor<dim>>
  PolygonalCellAccessor<dim>::neighbor(const unsigned int f) const
  {
    const unsigned int other = mesh->neighbor(position, side(f));
    internal::require(other != internal::invalid_index,
                      "Cell ",
                      mesh->ids[position],
                      " has no neighbor behind face ",
                      f,
                      " on this rank. Check at_boundary(f) and is_locally_owned() first.");
    return PolygonalIterator<PolygonalCellAccessor>(
      PolygonalCellAccessor(triangulation, mesh, other));
  }

  template <int dim>
  unsigned int
  PolygonalCellAccessor<dim>::neighbor_of_neighbor(const unsigned int f) const
  {
    return neighbor(f)->face_iterator_to_index(face(f));
  }

  template <int dim>
  unsigned int
  PolygonalCellAccessor<dim>::periodic_neighbor_face_no(const unsigned int f) const
  {
    const auto found = mesh->periodic_neighbors.find(side(f));
    if (found == mesh->periodic_neighbors.end() || found->second.first == internal::invalid_index)
      internal::fail("The face at ",
                     face(f)->center(),
                     " has no periodic neighbor on this rank. Check has_periodic_neighbor(f) and "
                     "is_locally_owned() first, and call PolygonalGridTools::make_periodic() after "
                     "each refinement.");
    return found->second.second;
  }

  template <int dim>
  PolygonalIterator<PolygonalCellAccessor<dim>>
  PolygonalCellAccessor<dim>::periodic_neighbor(const unsigned int f) const
  {
    periodic_neighbor_face_no(f);
    return PolygonalIterator<PolygonalCellAccessor>(
      PolygonalCellAccessor(triangulation, mesh, mesh->periodic_neighbors.at(side(f)).first));
  }

  template <int dim>
  unsigned int
  PolygonalCellAccessor<dim>::face_iterator_to_index(const face_iterator &face) const
  {
    for (const unsigned int f : face_indices())
      if (mesh->face_index(side(f)) == face->index())
        return f;
    internal::fail(
      "The face at ", face->center(), " is not one of cell ", mesh->ids[position], '.');
  }

  template <int dim>
  CellId
  PolygonalCellAccessor<dim>::id() const
  {
    internal::Ancestry ancestry;
    internal::read_ancestry(*mesh, position, ancestry);
    // to_binary() keeps two bits of each index in the plane, so a child is written in base 4.
    std::vector<std::uint8_t> children;
    for (const internal::Generation &generation : ancestry.generations)
      for (const unsigned int place : {64, 16, 4, 1})
        if (place < generation.n_children)
          children.push_back(generation.child / place % 4);
    if (children.size() >= 30)
      internal::fail(
        "The cell at ",
        center(),
        " is on level ",
        level(),
        ", but deal.II's CellId ends at 29 cuts into four. Use global_active_cell_index().");
    return {static_cast<types::coarse_cell_id>(ancestry.root), children};
  }

  template <int dim>
  double
  PolygonalCellAccessor<dim>::minimum_vertex_distance() const
  {
    return vertex_distances(*this).first;
  }

  template <int dim>
  BoundingBox<dim>
  PolygonalCellAccessor<dim>::bounding_box() const
  {
    return BoundingBox<dim>(cell_bounding_box(*mesh, position));
  }

  template <int dim>
  double
  PolygonalCellAccessor<dim>::measure() const
  {
    return measure_and_centroid(*mesh, position).first;
  }

  template <int dim>
  double
  PolygonalCellAccessor<dim>::diameter() const
  {
    return cell_diameter(*mesh, position);
  }

  template <int dim>
  Point<dim>
  PolygonalCellAccessor<dim>::center() const
  {
    return measure_and_centroid(*mesh, position).second;
  }

  template <int dim>
  bool
  PolygonalCellAccessor<dim>::point_inside(const Point<dim> &point) const
  {
    return cell_contains(*mesh, position, point);
  }

  template class PolygonalFaceAccessor<2>;
  template class PolygonalFaceAccessor<3>;
  template class PolygonalCellAccessor<2>;
  template class PolygonalCellAccessor<3>;
} // namespace dealvem
