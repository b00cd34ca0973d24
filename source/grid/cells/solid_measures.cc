// The functions of cell_measures.h for polyhedra, and those for either kind of cell.

#include "geometry/curved/curved_polyhedron.h"
#include "geometry/hilbert_curve.h"
#include "grid/cells/cell_measures.h"

namespace dealvem::internal
{
  namespace
  {
    /// Valid until this thread's next call.
    template <int dim>
    const std::vector<dealii::Point<dim>> &
    corners_of(const CellComplex<dim> &mesh, const unsigned int cell)
    {
      thread_local std::vector<dealii::Point<dim>> points;
      points.clear();
      for (const unsigned int v : mesh.vertices_of(dim, cell))
        points.push_back(mesh.vertices[v]);
      return points;
    }

    /// Null for a cell with flat faces. Valid until this thread's next call.
    const CurvedPolyhedron *
    curved_cell(const CellComplex<3> &mesh, const unsigned int cell)
    {
      thread_local Polyhedron       polyhedron;
      thread_local CurvedPolyhedron curved;
      if (!mesh.has_shapes(cell))
        return nullptr;
      get_polyhedron(mesh, cell, polyhedron);
      if (!polyhedron.is_curved())
        return nullptr;
      curved.reinit(polyhedron);
      return &curved;
    }

    /// Without the cost of the whole shape.
    std::pair<double, double>
    surface_and_volume(const MeshCore &mesh, const unsigned int cell)
    {
      thread_local Loop loop;
      const Point3      origin  = vertex_in_3d(mesh, mesh.vertex_of_cell(cell, 0));
      double            surface = 0, volume = 0;
      for (unsigned int side = mesh.offsets[cell]; side < mesh.offsets[cell + 1]; ++side)
        if (const CurvedFace *curved = mesh.shape(side).surface.get())
          {
            surface += curved->integrals.area;
            volume += (mesh.is_inward(side) ? -1 : 1) * curved->cone_volume(origin);
          }
        else
          {
            get_loop(mesh, mesh.face_index(side), loop);
            const Vector3 area = area_vector(loop);
            surface += area.norm();
            volume += (loop[0] - origin) * area / (mesh.is_inward(side) ? -3 : 3);
          }
      return {surface, volume};
    }
  } // namespace

  const PolyhedronShape &
  shape_of(const CellComplex<3> &mesh, const unsigned int cell)
  {
    thread_local Polyhedron      polyhedron;
    thread_local PolyhedronShape shape;
    get_polyhedron(mesh, cell, polyhedron);
    if (thread_local CurvedPolyhedron curved; polyhedron.is_curved())
      curved.reinit(polyhedron, shape);
    else
      shape.reinit(polyhedron);
    return shape;
  }

  std::pair<double, Point3>
  measure_and_centroid(const CellComplex<3> &mesh, const unsigned int cell)
  {
    const PolyhedronShape &shape = shape_of(mesh, cell);
    return {shape.volume, mesh.vertices[mesh.vertex_of_cell(cell, 0)] + shape.centroid};
  }

  std::pair<double, Point3>
  face_measure_and_center(const CellComplex<3> &mesh, const unsigned int side)
  {
    if (const CurvedFacePointer &surface = mesh.shape(side).surface)
      {
        thread_local SurfaceRule rule;
        surface->get_rule(surface->n_points_for_degree(5, surface->diameter), rule);
        double  area = 0;
        Vector3 moment;
        for (unsigned int q = 0; q < rule.points.size(); ++q)
          {
            area += rule.normals[q].norm();
            moment += rule.normals[q].norm() * rule.points[q];
          }
        return {area,
                surface->corners[0] +
                  surface->at(surface->place_under(Point3(moment / area))).point};
      }
    thread_local Loop    loop;
    thread_local Polygon polygon;
    get_loop(mesh, mesh.face_index(side), loop);
    FaceFrame frame;
    frame.reinit(loop, polygon);
    return {frame.area, frame.origin + frame.lifted(frame.centroid)};
  }

  double
  cell_diameter(const MeshCore &mesh, const unsigned int cell)
  {
    return with_coordinates(
      mesh, [cell](const auto &cells) { return diameter(corners_of(cells, cell)); });
  }

  std::pair<Point3, Point3>
  cell_bounding_box(const CellComplex<3> &mesh, const unsigned int cell)
  {
    double sag = 0;
    if (mesh.has_shapes(cell))
      for (const unsigned int side : mesh.sides_of(cell))
        if (const CurvedFacePointer &surface = mesh.shape(side).surface)
          sag = std::max(sag, surface->sag);
    const auto [lower, upper] = bounding_corners(corners_of(mesh, cell));
    return {lower - 2 * sag * Vector3({1, 1, 1}), upper + 2 * sag * Vector3({1, 1, 1})};
  }

  bool
  cell_contains(const CellComplex<3> &mesh, const unsigned int cell, const Point3 &point)
  {
    const Point3 relative(point - mesh.vertices[mesh.vertex_of_cell(cell, 0)]);
    if (const CurvedPolyhedron *curved = curved_cell(mesh, cell))
      return curved->distance_to(relative,
                                 2e-11 * cell_diameter(mesh, cell) + 1e-14 * point.norm()) == 0;
    const PolyhedronShape &shape     = shape_of(mesh, cell);
    const double           tolerance = 1e-11 * std::sqrt(shape.surface) + 1e-15 * point.norm();
    return std::any_of(shape.faces().begin(),
                       shape.faces().end(),
                       [&](const PolyhedronShape::Face &face) {
                         return PolyhedronShape::touches(face, relative, tolerance);
                       }) ||
           shape.contains(relative);
  }

  std::string
  place_of_cell(const MeshCore &mesh, const unsigned int cell)
  {
    return with_coordinates(
      mesh, [cell](const auto &cells) { return concat(measure_and_centroid(cells, cell).second); });
  }

  double
  cell_elongation(const MeshCore &mesh, const unsigned int cell)
  {
    if (mesh.dim == 2)
      return elongation(outline_of(static_cast<const CellComplex<2> &>(mesh), cell));
    const auto [surface, volume] = surface_and_volume(mesh, cell);
    return elongation(surface, volume);
  }

  std::pair<double, double>
  elongation_and_stretch(const MeshCore &mesh, const unsigned int cell)
  {
    const auto [surface, volume] = surface_and_volume(mesh, cell);
    return {elongation(surface, volume),
            cell_diameter(mesh, cell) * surface / (6 * std::sqrt(3.) * volume)};
  }

  std::vector<unsigned int>
  cells_along_curve(const MeshCore &mesh)
  {
    return with_coordinates(mesh, [](const auto &cells) {
      decltype(cells.vertices) places(cells.n_owned_cells);
      for (unsigned int cell = 0; cell < places.size(); ++cell)
        places[cell] = cells.vertices[cells.vertex_of_cell(cell, 0)];
      return hilbert_order(places);
    });
  }

  double
  cell_measure(const MeshCore &mesh, const unsigned int cell)
  {
    return with_coordinates(
      mesh, [cell](const auto &cells) { return measure_and_centroid(cells, cell).first; });
  }
} // namespace dealvem::internal
