#include "base/errors.h"
#include "grid/formats/vtk/vtk_cells.h"
#include "grid/formats/vtk/vtk_piece.h"

namespace dealvem::internal
{
  bool
  VTKPiece::is_used_on_points(const std::string &name) const
  {
    const std::string key = IdArrays::normalized(name);
    return (cell_arrays.is_used(name) && !starts_with(key, "vtkghost")) || key == "subdomain" ||
           key == "procwriting";
  }

  void
  VTKPiece::add_point_array(const std::string         &name,
                            const std::vector<double> &values,
                            FileMesh                  &mesh)
  {
    if (cell_arrays.find(IdArrays::normalized(name).c_str()) != nullptr)
      return;
    std::vector<double> on_cells(offsets.size() - 1);
    for (std::size_t cell = 0; cell < on_cells.size(); ++cell)
      for (std::size_t k = offsets[cell]; k < offsets[cell + 1]; ++k)
        if (const double index = connectivity[k];
            index >= 0 && index < static_cast<double>(values.size()))
          {
            const double value = values[static_cast<std::size_t>(index)];
            if (k > offsets[cell] && value != on_cells[cell])
              {
                if (cell_arrays.is_used(name))
                  mesh.warn("The array '",
                            name,
                            "' is not used: it belongs to the points, and varies within cells.");
                return;
              }
            on_cells[cell] = value;
          }
    cell_arrays.add(name, std::move(on_cells));
  }

  void
  VTKPiece::add_field_array(const std::string         &name,
                            const std::vector<double> &values,
                            FileMesh                  &mesh)
  {
    if (values.size() == 2 && values[1] == 0 && values[0] > 0 && values[0] < invalid_index &&
        starts_with(name, "symmetry plane"))
      mesh.data.names.symmetry_planes.insert(static_cast<unsigned int>(values[0]));
    else if (name == "slits are open")
      mesh.source.has_open_slits = true;
    else if (values.size() == 2)
      mesh.add_name(values[1], values[0], name);
  }

  bool
  VTKPiece::is_ghost(const std::size_t cell) const
  {
    const auto value_of = [&](const char *name) -> std::optional<double> {
      const std::vector<double> *array = cell_arrays.find(name);
      return array != nullptr && cell < array->size() ? std::optional((*array)[cell]) :
                                                        std::nullopt;
    };
    constexpr unsigned int duplicate = 1, refined = 8, hidden = 32;
    if (const auto bits = value_of("vtkghosttype"))
      return *bits > 0 && *bits < 256 &&
             (static_cast<unsigned int>(*bits) & (duplicate | refined | hidden)) != 0;
    // GridOut::write_mesh_per_processor_as_vtu() gives parents and artificial cells a negative
    // subdomain.
    if (const auto writer = value_of("procwriting"), owner = value_of("subdomain"); writer && owner)
      return *owner < 0 || (is_one_of_several && *owner != *writer);
    return value_of("vtkghostlevels") > 0;
  }

  void
  VTKPiece::add_cells(const std::vector<double> &ends, const std::vector<double> &indices)
  {
    const std::size_t start = connectivity.size();
    for (const double end : ends)
      {
        require(end >= static_cast<double>(offsets.back() - start) &&
                  end <= static_cast<double>(indices.size()),
                "cell ",
                offsets.size() - 1,
                " has the offset ",
                end,
                ", which is out of range.");
        offsets.push_back(start + static_cast<std::size_t>(end));
      }
    require(offsets.back() == start + indices.size(),
            "the cells' offsets end at ",
            offsets.back() - start,
            ", but there are ",
            indices.size(),
            " vertex indices.");
    connectivity.insert(connectivity.end(), indices.begin(), indices.end());
  }

  void
  VTKPiece::take_streams_from_cells()
  {
    if (types.size() + 1 != offsets.size() ||
        std::count(types.begin(), types.end(), vtk_polyhedron) == 0)
      return;
    const std::vector<double> entries = std::exchange(connectivity, {});
    for (std::size_t cell = 0, k = 0; cell < types.size(); ++cell)
      {
        const std::size_t end       = offsets[cell + 1];
        const bool        is_stream = types[cell] == vtk_polyhedron && k < end;
        if (is_stream)
          face_streams.insert(face_streams.end(), entries.data() + k, entries.data() + end);
        stream_ends.push_back(is_stream ? static_cast<double>(face_streams.size()) : -1);
        // The cell keeps the points of its faces, without the counts.
        double n_left = 0;
        for (k += is_stream ? 1 : 0; k < end; ++k)
          if (is_stream && n_left-- <= 0)
            n_left = entries[k];
          else
            connectivity.push_back(entries[k]);
        offsets[cell + 1] = connectivity.size();
      }
  }

  double
  VTKPiece::vertex_of(const std::size_t cell, const double index, const double first_vertex) const
  {
    const std::size_t n_points = points.size() / 3;
    require(index >= 0 && index < static_cast<double>(n_points),
            "cell ",
            cell,
            " has the vertex index ",
            index,
            ", which is out of range: there are ",
            n_points,
            " points.");
    return first_vertex + index;
  }

  void
  VTKPiece::add_solid(const std::size_t cell,
                      const double      stream_start,
                      const double      first_vertex,
                      FileMesh         &mesh) const
  {
    std::vector<double> loop;
    if (const SolidFaces *faces = vtk_solid_faces(types[cell]))
      {
        for (std::size_t k = offsets[cell]; k < offsets[cell + 1]; ++k)
          loop.push_back(vertex_of(cell, connectivity[k], first_vertex));
        mesh.add_faces(*faces, loop);
        return;
      }

    require(cell < stream_ends.size() && stream_ends[cell] > stream_start &&
              stream_ends[cell] <= static_cast<double>(face_streams.size()),
            "cell ",
            cell,
            " is a polyhedron, but has no faces.");
    auto       place      = static_cast<std::size_t>(stream_start);
    const auto end        = static_cast<std::size_t>(stream_ends[cell]);
    const auto next_count = [&] {
      const double count = place < end ? face_streams[place++] : -1;
      require(count >= 0 && count <= static_cast<double>(end - place),
              "the faces of cell ",
              cell,
              " do not fit between their offsets.");
      return static_cast<std::size_t>(count);
    };
    for (std::size_t n_faces = next_count(); n_faces > 0; --n_faces)
      {
        loop.resize(next_count());
        for (double &vertex : loop)
          vertex = vertex_of(cell, face_streams[place++], first_vertex);
        mesh.add_face(loop);
      }
    require(place == end, "the faces of cell ", cell, " end before their offset.");
  }

  void
  VTKPiece::add_to(FileMesh &mesh) const
  {
    require(types.size() + 1 == offsets.size(),
            "there are ",
            offsets.size() - 1,
            " cells but ",
            types.size(),
            " cell types. The file may be cut off.");
    mesh.minus_one_on_faces        = FileIds::MinusOne::no_id;
    const auto        first_vertex = static_cast<double>(mesh.n_vertices());
    const std::size_t n_points     = points.size() / 3;
    for (std::size_t v = 0; v < n_points; ++v)
      mesh.add_vertex(points[3 * v], points[3 * v + 1], points[3 * v + 2]);
    const auto is_line = [](const double type) {
      return type == lines || n_corners_of(type, 0) == 2;
    };
    // Beside solids, it is the polygons that mark boundaries.
    const bool has_solids = std::any_of(types.begin(), types.end(), is_solid);
    const auto is_face    = [&](const double type) {
      return has_solids ? !is_solid(type) : is_line(type);
    };
    const IdArrays::Ids ids =
      cell_arrays.choose(types.size(), std::any_of(types.begin(), types.end(), is_face), mesh);
    const std::vector<double> &boundary_ids = ids.of_faces,
                              &material_ids = has_solids ? ids.of_faces : ids.of_cells;
    // VEMDataOut draws each polygon's outline, which marks no boundary.
    const bool has_outlines = cell_arrays.find("cell") != nullptr &&
                              cell_arrays.find("degree") != nullptr &&
                              cell_arrays.find("rank") != nullptr;
    mesh.source.repeats_vertices = has_outlines || first_vertex > 0;
    const bool has_ghosts        = cell_arrays.find("vtkghosttype") != nullptr ||
                            cell_arrays.find("vtkghostlevels") != nullptr ||
                            cell_arrays.find("procwriting") != nullptr;

    const std::vector<double> *manifold_ids = cell_arrays.find("manifoldid");

    double stream_end = 0;
    for (std::size_t cell = 0; cell < types.size(); ++cell)
      {
        const double type = types[cell], stream_start = stream_end;
        if (cell < stream_ends.size() && stream_ends[cell] > 0)
          stream_end = stream_ends[cell];
        const std::size_t n_listed = offsets[cell + 1] - offsets[cell],
                          n        = n_corners_of(type, n_listed);
        if ((type == 1 || type == vertices) && boundary_ids[cell] > 0)
          mesh.warn("The ids of single points are not used: conditions are given on edges.");
        if (type == 0 || type == 1 || type == vertices || (type == lines && has_outlines))
          continue;
        if (has_ghosts && is_ghost(cell))
          {
            mesh.source.repairs.ghost_cells += is_face(type) ? 0 : 1;
            continue;
          }
        if (is_solid(type))
          {
            mesh.add_solid(0, ids.of_cells[cell]);
            add_solid(cell, stream_start, first_vertex, mesh);
            continue;
          }
        require(n_corners_of(type, 2) > 0,
                "cell ",
                cell,
                " has the VTK type ",
                type,
                ", which is not known.");
        require(n <= n_listed, "cell ", cell, " has too few points for its VTK type ", type, '.');
        const auto vertex = [&](const std::size_t k) {
          return vertex_of(cell, connectivity[offsets[cell] + k], first_vertex);
        };

        if (is_of_higher_order(type) && keeps_curves)
          {
            VTKElement element = {cell, type, {}};
            for (std::size_t k = 0; k < n_listed; ++k)
              {
                element.nodes.push_back(vertex(k));
                if (rational_weights.size() == n_points)
                  element.weights.push_back(
                    rational_weights[static_cast<std::size_t>(vertex(k) - first_vertex)]);
              }
            if (degrees.size() == 3 * types.size())
              element.degrees = {{degrees[3 * cell], degrees[3 * cell + 1]}};
            add_curves(element, mesh);
          }
        if (is_line(type))
          for (std::size_t k = 1; k < n; ++k)
            {
              mesh.add_boundary_edge(vertex(k - 1), vertex(k), boundary_ids[cell]);
              if (manifold_ids != nullptr && cell < manifold_ids->size())
                mesh.add_manifold_id(vertex(k - 1), vertex(k), (*manifold_ids)[cell]);
            }
        else if (type == strips)
          for (std::size_t k = 2; k < n; ++k)
            {
              mesh.add_cell(0, material_ids[cell]);
              for (const std::size_t corner : {k - 2 + k % 2, k - 1 - k % 2, k})
                mesh.add_corner(vertex(corner));
            }
        else
          {
            // A pixel lists its corners row by row.
            mesh.add_cell(0, material_ids[cell]);
            for (std::size_t k = 0; k < n; ++k)
              mesh.add_corner(vertex(type == 8 && k >= 2 ? 5 - k : k));
          }
      }
  }
} // namespace dealvem::internal
