#include <dealvem/grid/polygonal_accessors.h>

#include "base/errors.h"
#include "grid/cell_measures.h"
#include "grid/face_shapes.h"

namespace dealvem
{
  using namespace dealii;

  template <int dim>
  Point<dim>
  PolygonalFaceAccessor<dim>::center() const
  {
    return face_measure_and_center(*mesh, cell, position).second;
  }

  template <int dim>
  double
  PolygonalFaceAccessor<dim>::measure() const
  {
    return face_measure_and_center(*mesh, cell, position).first;
  }

  template <int dim>
  void
  PolygonalFaceAccessor<dim>::set_manifold_id(const types::manifold_id id) const
  {
    if constexpr (dim == 2)
      internal::set_manifold_id(*mesh, position, id);
    else if (id != numbers::flat_manifold_id)
      internal::refuse_curved_faces();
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
    if constexpr (dim == 2)
      mesh->corner_boundary_ids[position] = id;
    else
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
    if constexpr (dim == 3)
      mesh->face_ids[index()] = id;
    else
      for (const unsigned int side : mesh->edges[index()].cells)
        if (side != internal::invalid_index)
          for (unsigned int k = mesh->offsets[side]; k < mesh->offsets[side + 1]; ++k)
            if (mesh->corner_edges[k] == index())
              mesh->set_interface_id(k, id);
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
    return PolygonalIterator<PolygonalCellAccessor>(PolygonalCellAccessor(mesh, other));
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
