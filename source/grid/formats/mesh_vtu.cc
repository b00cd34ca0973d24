#include <numeric>

#include "base/errors.h"
#include "grid/cells/standard_corners.h"
#include "grid/formats/common/curved_face_rows.h"
#include "grid/formats/marked_faces.h"
#include "grid/formats/mesh_vtu.h"
#include "grid/formats/vtk/own_arrays.h"
#include "grid/id_names.h"
#include "grid/mesh_arrays.h"
#include "grid/mesh_data.h"

namespace dealvem::internal
{
  namespace
  {
    constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

    std::vector<unsigned int>
    all_cells_of(const CellTopology &cells)
    {
      std::vector<unsigned int> order(cells.n_cells());
      std::iota(order.begin(), order.end(), 0);
      return order;
    }

    template <int dim>
    VTUFile
    file_with_vertices(const CellComplex<dim> &cells)
    {
      VTUFile file;
      for (const dealii::Point<dim> &vertex : cells.vertices)
        for (unsigned int d = 0; d < 3; ++d)
          file.points.push_back(d < dim ? vertex[d] : 0);
      return file;
    }

    template <int dim>
    void
    add_polygon_cell(const CellComplex<dim> &cells, const Indices &vertices, VTUFile &file)
    {
      // A quadrilateral is convex if each diagonal has the other two corners on opposite sides.
      const auto is_diagonal = [&](const unsigned int k) {
        const auto along = cells.vertices[vertices[k + 2]] - cells.vertices[vertices[k]],
                   left  = cells.vertices[vertices[k + 1]] - cells.vertices[vertices[k]],
                   right = cells.vertices[vertices[(k + 3) % 4]] - cells.vertices[vertices[k]];
        return (left * right) * (along * along) < (left * along) * (right * along);
      };
      file.connectivity.insert(file.connectivity.end(), vertices.begin(), vertices.end());
      file.close_cell(vertices.size() == 3 ? VTKCell::triangle :
                      vertices.size() == 4 && is_diagonal(0) && is_diagonal(1) ?
                                             VTKCell::quadrilateral :
                                             VTKCell::polygon);
    }

    /// A curve is one of Lagrange, since meshio fails on those of Bézier.
    void
    add_line_cell(const CellComplex<2> &cells,
                  const MarkedFace     &face,
                  VTUFile              &file,
                  std::vector<double>  &control_points)
    {
      file.connectivity.insert(file.connectivity.end(), {face.from, face.to});
      if (face.shape.curve == nullptr)
        return file.close_cell(VTKCell::line);
      const Curve              &curve    = *face.shape.curve;
      const std::vector<Point2> controls = curve.inner_control_points();
      control_points.resize(file.points.size() / 3 * 2, no_value);
      for (unsigned int step = 1; step < curve.degree(); ++step)
        {
          const unsigned int k =
            curve.start == cells.vertices[face.from] ? step : curve.degree() - step;
          const Point2 node = curve.at(1. * k / curve.degree());
          file.connectivity.push_back(static_cast<std::int64_t>(file.points.size() / 3));
          file.points.insert(file.points.end(), {node[0], node[1], 0.});
          control_points.insert(control_points.end(), {controls[k - 1][0], controls[k - 1][1]});
        }
      file.close_cell(VTKCell::lagrange_curve);
    }

    /// A name is an array that holds its id and its dimension, as in meshio.
    void
    add_names(const MeshIdNames &names, const double dim, VTUFile &file)
    {
      for (const auto &[name, id] : names.boundaries)
        file.field_data.push_back({name, 1, {1. * id, dim - 1}});
      for (const auto &[name, id] : names.materials)
        file.field_data.push_back({name, 1, {1. * id, dim}});
      for (const PeriodicBoundaries &pair : names.periodic_boundaries)
        {
          std::vector<double> values = {1. * pair.first, 1. * pair.second};
          for (unsigned int d = 0; d < 3 && pair.map; ++d)
            values.insert(values.end(),
                          {pair.map->rotation[d][0],
                           pair.map->rotation[d][1],
                           pair.map->rotation[d][2],
                           pair.map->shift[d]});
          file.field_data.push_back({concat(own_arrays::periodic_pair, pair.first), 1, values});
        }
      for (const unsigned int id : names.symmetry_planes)
        file.field_data.push_back({concat("symmetry plane ", id), 1, {1. * id, 0.}});
    }

    /// The materials and the arrays of the @p cells, which the @p file lists first, in this @p
    /// order. Its further cells and points get -1 and NaN.
    void
    add_mesh_data(const CellTopology              &cells,
                  const std::vector<unsigned int> &order,
                  const ArrayNames                &names,
                  VTUFile                         &file)
    {
      std::vector<std::int64_t> material_ids(file.types.size(), -1);
      for (std::size_t k = 0; k < order.size(); ++k)
        material_ids[k] = cells.material_ids[order[k]];
      file.cell_labels.push_back({"material_id", 1, std::move(material_ids)});

      const auto name_of = [](const MeshArray &array) {
        return own_arrays::is_reserved(array.name) ? "array " + array.name : array.name;
      };
      for (const MeshArray &array : cell_arrays_of(cells, names))
        {
          const std::size_t   width = array.n_components;
          std::vector<double> values(file.types.size() * width, no_value);
          for (std::size_t k = 0; k < order.size(); ++k)
            std::copy_n(&array.values[order[k] * width], width, &values[k * width]);
          file.cell_data.push_back({name_of(array), array.n_components, std::move(values)});
        }
      for (MeshArray &array : point_arrays_of(cells, names))
        {
          array.values.resize(file.points.size() / 3 * array.n_components, no_value);
          file.point_data.push_back({name_of(array), array.n_components, std::move(array.values)});
        }
    }

    /// Standard solids, and then a polygon for each id of a face. Nothing if a cell is of another
    /// kind.
    std::optional<VTUFile>
    standard_solids_vtu(const CellComplex<3> &cells,
                        const MeshIdNames    &names,
                        const ArrayNames     &arrays)
    {
      VTUFile file = file_with_vertices(cells);
      for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
        {
          std::vector<unsigned int> c = standard_corners(cells, cell);
          if (c.empty())
            return std::nullopt;
          // VTK's own wedge has a negative volume either before version 9.7 or from then on.
          if (c.size() == 6)
            c = {c[0], c[1], c[2], c[2], c[3], c[4], c[5], c[5]};
          file.connectivity.insert(file.connectivity.end(), c.begin(), c.end());
          file.close_cell(c.size() == 4 ? VTKCell::tetrahedron :
                          c.size() == 5 ? VTKCell::pyramid :
                                          VTKCell::hexahedron);
        }
      std::vector<std::int64_t> boundary_ids(cells.n_cells(), -1);
      for (const std::size_t n_corners : {3, 4})
        for (unsigned int face = 0; face < cells.n_faces(); ++face)
          if (cells.face_ids[face] != 0 && cells.vertices_of(2, face).size() == n_corners)
            for (const unsigned int id : groups_of(names.combined_boundaries, cells.face_ids[face]))
              {
                add_polygon_cell(cells, cells.vertices_of(2, face), file);
                boundary_ids.push_back(id);
              }
      add_mesh_data(cells, all_cells_of(cells), arrays, file);
      file.cell_labels.push_back({"boundary_id", 1, std::move(boundary_ids)});
      return file;
    }

    void
    add_polyhedron_cell(const CellComplex<3> &cells, const unsigned int cell, VTUFile &file)
    {
      file.faces.push_back(cells.offsets[cell + 1] - cells.offsets[cell]);
      for (const unsigned int side : cells.sides_of(cell))
        {
          file.faces.push_back(cells.n_vertices_of_side(side));
          for (unsigned int k = 0; k < cells.n_vertices_of_side(side); ++k)
            file.faces.push_back(cells.vertex_of_side(side, k));
        }
      const Indices vertices = cells.vertices_of(3, cell);
      file.connectivity.insert(file.connectivity.end(), vertices.begin(), vertices.end());
      file.face_offsets.push_back(static_cast<std::int64_t>(file.faces.size()));
      file.close_cell(VTKCell::polyhedron);
    }

    /// See own_arrays::face_ids.
    std::vector<double>
    face_id_rows(const CellComplex<3> &cells, const MeshIdNames &names)
    {
      std::vector<double> rows;
      std::vector<bool>   is_listed(cells.n_faces());
      for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
        for (const unsigned int side : cells.sides_of(cell))
          if (const unsigned int face = cells.face_index(side);
              cells.face_ids[face] != 0 && !is_listed[face])
            {
              is_listed[face] = true;
              dealii::Point<3> mean;
              for (const unsigned int v : cells.vertices_of(2, face))
                mean += cells.vertices[v] / cells.n_vertices_of_side(side);
              for (const unsigned int id :
                   groups_of(names.combined_boundaries, cells.face_ids[face]))
                rows.insert(rows.end(), {1. * cell, 1. * id, mean[0], mean[1], mean[2]});
            }
      return rows;
    }

    /// meshio refuses polyhedra beside other cells, and pairs them with their data only if they
    /// come in the order of their numbers of vertices.
    VTUFile
    polyhedra_vtu(const CellComplex<3> &cells, const MeshIdNames &names, const ArrayNames &arrays)
    {
      std::vector<unsigned int> order = all_cells_of(cells);
      std::stable_sort(order.begin(), order.end(), [&](const unsigned int a, const unsigned int b) {
        return cells.n_vertices_of_cell(a) < cells.n_vertices_of_cell(b);
      });
      VTUFile file = file_with_vertices(cells);
      for (const unsigned int cell : order)
        add_polyhedron_cell(cells, cell, file);
      add_mesh_data(cells, order, arrays, file);
      file.cell_labels.push_back({own_arrays::cell_index, 1, {order.begin(), order.end()}});
      if (std::vector<double> rows = face_id_rows(cells, names); !rows.empty())
        file.field_data.push_back(
          {own_arrays::face_ids, own_arrays::face_ids_width, std::move(rows)});
      return file;
    }
  } // namespace

  VTUFile
  make_vtu(const CellComplex<2> &cells, const MeshIdNames &names, const ArrayNames &arrays)
  {
    VTUFile file = file_with_vertices(cells);
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      add_polygon_cell(cells, cells.vertices_of(2, cell), file);
    std::vector<std::int64_t> boundary_ids(cells.n_cells(), -1), manifold_ids = boundary_ids;
    std::vector<double>       control_points;
    // A face is listed for each of its groups. Of such lines the last counts.
    for (const MarkedFace &face : marked_faces(cells))
      for (std::vector<unsigned int> ids = groups_of(names.combined_boundaries, face.id);
           !ids.empty();
           ids.pop_back())
        {
          add_line_cell(cells, face, file, control_points);
          boundary_ids.push_back(ids.back());
          manifold_ids.push_back(face.shape.manifold_id != dealii::numbers::flat_manifold_id ?
                                   std::int64_t(face.shape.manifold_id) :
                                   -1);
        }
    add_mesh_data(cells, all_cells_of(cells), arrays, file);
    file.cell_labels.push_back({"boundary_id", 1, boundary_ids});
    if (*std::max_element(manifold_ids.begin(), manifold_ids.end()) >= 0)
      file.cell_labels.push_back({"manifold_id", 1, manifold_ids});
    if (!control_points.empty())
      file.point_data.push_back({own_arrays::control_points, 2, control_points});
    add_names(names, 2, file);
    return file;
  }

  VTUFile
  make_vtu(const CellComplex<3> &cells, const MeshIdNames &names, const ArrayNames &arrays)
  {
    std::optional<VTUFile> file = standard_solids_vtu(cells, names, arrays);
    if (!file)
      file = polyhedra_vtu(cells, names, arrays);
    add_names(names, 3, *file);
    if (!cells.face_shapes.empty())
      {
        PolygonalMeshData<3> curved;
        curved.vertices = cells.vertices;
        add_curved_faces(cells, curved);
        file->field_data.push_back({own_arrays::curved_faces, 3, curved_face_rows(curved)});
      }
    return std::move(*file);
  }
} // namespace dealvem::internal
