#include "base/errors.h"
#include "grid/formats/vtk/convex_hull.h"
#include "grid/formats/vtk/own_arrays.h"
#include "grid/formats/vtk/vtk_cells.h"
#include "grid/formats/vtk/vtk_piece.h"
#include "grid/repair/common/coordinate_precision.h"
#include "grid/repair/common/mesh_checks.h"

namespace dealvem::internal
{
  namespace
  {
    /// Adds the cells of a piece to a mesh, which is about to get the piece's points.
    class PieceCells
    {
    public:
      PieceCells(const VTKPiece &piece, FileMesh &mesh)
        : piece(piece)
        , mesh(mesh)
        , first_vertex(static_cast<double>(mesh.n_vertices()))
        , n_points(piece.points.size() / 3)
      {
        double start = 0;
        for (const double end : piece.stream_ends)
          stream_starts.push_back(end > 0 ? std::exchange(start, end) : start);
        for (std::size_t row = 0; row + own_arrays::face_ids_width <= piece.face_id_rows.size();
             row += own_arrays::face_ids_width)
          if (piece.face_id_rows[row] >= 0)
            face_ids.emplace(piece.face_id_rows[row], &piece.face_id_rows[row]);
      }

      /// The index in the whole file of a cell's point @p k.
      double
      vertex(const std::size_t cell, const std::size_t k) const
      {
        return vertex_of(cell, piece.connectivity[piece.offsets[cell] + k]);
      }

      void
      add_solid(const std::size_t cell, const double material_id)
      {
        mesh.add_solid(0, material_id);
        if (piece.types[cell] == vtk_polyhedron)
          return add_polyhedron(cell);
        nodes.resize(piece.offsets[cell + 1] - piece.offsets[cell]);
        for (std::size_t k = 0; k < nodes.size(); ++k)
          nodes[k] = vertex(cell, k);
        constexpr double hexahedron = 12;
        if (piece.types[cell] == vtk_convex_point_set)
          add_hull(cell);
        // Our own files have their wedges in this form.
        else if (piece.types[cell] == hexahedron && nodes.size() == 8 && nodes[2] == nodes[3] &&
                 nodes[6] == nodes[7] && std::set(nodes.begin(), nodes.end()).size() == 6)
          mesh.add_faces(standard_faces(6),
                         {nodes[0], nodes[1], nodes[2], nodes[4], nodes[5], nodes[6]});
        else
          mesh.add_faces(*vtk_solid_faces(piece.types[cell]), nodes);
      }

      VTKElement
      element_of(const std::size_t cell) const
      {
        VTKElement element = {cell, piece.types[cell], {}};
        for (std::size_t k = 0; k < piece.offsets[cell + 1] - piece.offsets[cell]; ++k)
          {
            element.nodes.push_back(vertex(cell, k));
            if (piece.rational_weights.size() == n_points)
              element.weights.push_back(
                piece.rational_weights[static_cast<std::size_t>(vertex(cell, k) - first_vertex)]);
          }
        if (piece.degrees.size() == 3 * piece.types.size())
          element.degrees = {
            {piece.degrees[3 * cell], piece.degrees[3 * cell + 1], piece.degrees[3 * cell + 2]}};
        return element;
      }

    private:
      double
      vertex_of(const std::size_t cell, const double index) const
      {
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

      Point3
      position(const double vertex) const
      {
        const double *x = &piece.points[3 * static_cast<std::size_t>(vertex - first_vertex)];
        return {x[0], x[1], x[2]};
      }

      void
      add_hull(const std::size_t cell)
      {
        require(nodes.size() <= 1000,
                "cell ",
                cell,
                " is a convex point set with more points than the limit of 1000.");
        if (!precision)
          {
            std::vector<Point3> all(n_points);
            for (std::size_t v = 0; v < n_points; ++v)
              all[v] = position(first_vertex + static_cast<double>(v));
            precision.emplace(all, [](std::size_t) { return true; });
          }
        std::vector<Point3> points;
        double              size = 0;
        for (const double node : nodes)
          size = std::max(size, points.emplace_back(position(node)).norm());
        const SolidFaces faces = convex_hull_faces(points, precision->last_place(size).largest());
        require(!faces.empty(),
                "cell ",
                cell,
                " is a convex point set whose points enclose no volume, or no clear hull.");
        for (const std::vector<unsigned int> &face : faces)
          {
            std::vector<double> loop(face.size());
            for (std::size_t k = 0; k < face.size(); ++k)
              loop[k] = nodes[face[k]];
            mesh.add_face(loop);
          }
      }

      void
      add_polyhedron(const std::size_t cell)
      {
        const std::vector<double> &streams = piece.face_streams;
        require(cell < stream_starts.size() && piece.stream_ends[cell] > stream_starts[cell] &&
                  piece.stream_ends[cell] <= static_cast<double>(streams.size()),
                "cell ",
                cell,
                " is a polyhedron, but has no faces.");
        auto       place      = static_cast<std::size_t>(stream_starts[cell]);
        const auto end        = static_cast<std::size_t>(piece.stream_ends[cell]);
        const auto next_count = [&] {
          const double count = place < end ? streams[place++] : -1;
          require(count >= 0 && count <= static_cast<double>(end - place),
                  "the faces of cell ",
                  cell,
                  " do not fit between their offsets.");
          return static_cast<std::size_t>(count);
        };
        loops.resize(next_count());
        for (std::vector<double> &loop : loops)
          {
            loop.resize(next_count());
            for (double &corner : loop)
              corner = vertex_of(cell, streams[place++]);
            mesh.add_face(loop);
          }
        require(place == end, "the faces of cell ", cell, " end before their offset.");
        if (const VTKArray *indices =
              face_ids.empty() ? nullptr : find_vtk_array(piece.cell_data, own_arrays::cell_index);
            indices != nullptr && cell < indices->values.size() && indices->values[cell] >= 0)
          add_face_ids(indices->values[cell]);
      }

      /// Of the polyhedron with these #loops, from own_arrays::face_ids.
      void
      add_face_ids(const double cell_index)
      {
        const auto [first, last] = face_ids.equal_range(cell_index);
        if (first == last || loops.empty() || loops.size() > max_vertices_per_cell)
          return;
        std::vector<Point3> means(loops.size());
        double              size = 0;
        for (std::size_t f = 0; f < loops.size(); ++f)
          {
            for (const double corner : loops[f])
              means[f] += position(corner) / static_cast<double>(loops[f].size());
            size = std::max(size, means[f].distance(means[0]));
          }
        for (auto row = first; row != last; ++row)
          {
            const Point3 mean(row->second[2], row->second[3], row->second[4]);
            const auto   nearest =
              std::min_element(means.begin(), means.end(), [&](const Point3 &a, const Point3 &b) {
                return a.distance_square(mean) < b.distance_square(mean);
              });
            if (nearest->distance(mean) <= 1e-4 * size)
              mesh.add_boundary_face(loops[nearest - means.begin()], row->second[1]);
            else
              mesh.warn("Some ids in the field array '",
                        own_arrays::face_ids,
                        "' are not used: another program has moved or cut their faces.");
          }
        face_ids.erase(first, last);
      }

      const VTKPiece                       &piece;
      FileMesh                             &mesh;
      double                                first_vertex;
      std::size_t                           n_points;
      std::vector<double>                   stream_starts, nodes;
      std::vector<std::vector<double>>      loops;
      std::multimap<double, const double *> face_ids;
      std::optional<CoordinatePrecision<3>> precision;
    };
  } // namespace

  void
  VTKPiece::add_field_array(const std::string         &name,
                            const std::vector<double> &values,
                            FileMesh                  &mesh)
  {
    if (values.size() == 2 && values[1] == 0 && values[0] > 0 && values[0] < invalid_index &&
        starts_with(name, "symmetry plane"))
      mesh.data.names.symmetry_planes.insert(static_cast<unsigned int>(values[0]));
    else if (starts_with(name, own_arrays::periodic_pair) &&
             (values.size() == 2 || values.size() == 14) &&
             std::all_of(values.begin(), values.begin() + 2, [](const double id) {
               return id >= 0 && id < invalid_index;
             }))
      {
        PeriodicBoundaries &pair =
          mesh.data.names.periodic_boundaries.emplace_back(PeriodicBoundaries{
            static_cast<unsigned int>(values[0]), static_cast<unsigned int>(values[1])});
        PeriodicMap map;
        for (std::size_t d = 0; d < 3 && values.size() > 2; ++d)
          {
            map.rotation[d] = Point3(values[4 * d + 2], values[4 * d + 3], values[4 * d + 4]);
            map.shift[d]    = values[4 * d + 5];
            pair.map        = map;
          }
      }
    else if (name == "slits are open")
      mesh.source.has_open_slits = true;
    else if (values.size() == 2)
      mesh.add_name(values[1], values[0], name);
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

  void
  VTKPiece::add_to(FileMesh &mesh, const MeshRepairOptions &options)
  {
    require(types.size() + 1 == offsets.size(),
            "there are ",
            offsets.size() - 1,
            " cells but ",
            types.size(),
            " cell types. The file may be cut off.");
    leave_out_ghosts();
    restore_bezier_curves();
    // VEMDataOut draws edges as lines, and some faces as polygons, which mark no boundary.
    const bool has_outlines      = is_drawing();
    mesh.source.repeats_vertices = has_outlines || mesh.n_vertices() > 0;
    mesh.minus_one_on_faces      = FileIds::MinusOne::no_id;
    PieceCells cells(*this, mesh);
    for (std::size_t v = 0; v < points.size() / 3; ++v)
      mesh.add_vertex(points[3 * v], points[3 * v + 1], points[3 * v + 2]);
    const auto is_line = [](const double type) {
      return type == lines || n_corners_of(type, 0) == 2;
    };
    // Beside solids, it is the polygons that mark boundaries.
    const bool has_solids = std::any_of(types.begin(), types.end(), is_solid);
    const auto is_face    = [&](const double type) {
      return has_solids ? !is_solid(type) : is_line(type);
    };
    const IdArrays      arrays = id_arrays(options, mesh);
    const IdArrays::Ids ids    = arrays.choose(
      types.size(), !has_outlines && std::any_of(types.begin(), types.end(), is_face), mesh);
    const std::vector<double> &boundary_ids = ids.of_faces,
                              &material_ids = has_solids ? ids.of_faces : ids.of_cells;
    const std::vector<double> *manifold_ids = arrays.find("manifoldid");

    std::vector<std::size_t> sources;
    for (const std::size_t cell : cell_order())
      {
        const double      type     = types[cell];
        const std::size_t n_listed = offsets[cell + 1] - offsets[cell],
                          n        = n_corners_of(type, n_listed);
        if ((type == 1 || type == vertices) && boundary_ids[cell] > 0)
          mesh.warn("The ids of single points are not used: conditions are given on edges.");
        if (type == 0 || type == 1 || type == vertices || (has_outlines && is_face(type)))
          continue;
        if (is_left_out[cell])
          {
            mesh.source.repairs.ghost_cells += is_face(type) ? 0 : 1;
            continue;
          }
        if (is_solid(type))
          {
            cells.add_solid(cell, ids.of_cells[cell]);
            if (is_of_higher_order(type) && type != vtk_polyhedron && type != vtk_convex_point_set)
              add_solid_nodes(cells.element_of(cell), options.curved_edges, mesh);
            sources.push_back(cell);
            continue;
          }
        require(n_corners_of(type, 2) > 0,
                "cell ",
                cell,
                " has the VTK type ",
                type,
                ", which is not known.");
        require(n <= n_listed, "cell ", cell, " has too few points for its VTK type ", type, '.');
        const auto vertex = [&](const std::size_t k) { return cells.vertex(cell, k); };

        if (is_of_higher_order(type) && options.curved_edges == CurvedEdges::keep)
          add_curves(cells.element_of(cell), mesh);
        const unsigned int n_before = mesh.n_cells();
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
        if (!has_solids)
          sources.insert(sources.end(), mesh.n_cells() - n_before, cell);
      }
    keep_arrays(sources, has_solids, mesh);
  }
} // namespace dealvem::internal
