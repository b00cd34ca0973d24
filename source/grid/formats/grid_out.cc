#include <dealvem/grid/grid_out.h>

#include <set>

#include "base/errors.h"
#include "base/instantiation.h"
#include "grid/distribution.h"
#include "grid/formats/marked_faces.h"
#include "grid/formats/svg_writer.h"
#include "grid/id_names.h"
#include "grid/mesh_access.h"
#include "grid/walls.h"
#include "io/output_file.h"
#include "io/text_encoding.h"
#include "io/vtu_writer.h"
#include "parallel/collective.h"

namespace dealvem::PolygonalGridOut
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    void
    write_off(std::ostream &out, const CellComplex<2> &cells)
    {
      out << "OFF\n" << cells.vertices.size() << ' ' << cells.n_cells() << " 0\n";
      for (const Point2 &vertex : cells.vertices)
        out << exact_decimal(vertex[0]) << ' ' << exact_decimal(vertex[1]) << " 0\n";
      for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
        {
          out << cells.n_vertices_of_cell(cell);
          for (const unsigned int v : cells.vertices_of(2, cell))
            out << ' ' << v;
          out << '\n';
        }
    }

    /// Control points keep a curve of a high degree to round-off, which points at equal steps do
    /// not.
    void
    add_line(const CellComplex<2> &cells, const MarkedFace &face, VTUFile &file)
    {
      file.connectivity.insert(file.connectivity.end(), {face.from, face.to});
      if (face.shape.curve == nullptr)
        return file.close_cell(VTKCell::line);
      std::vector<Point2> points = face.shape.curve->inner_control_points();
      if (face.shape.curve->start != cells.vertices[face.from])
        std::reverse(points.begin(), points.end());
      for (const Point2 &point : points)
        {
          file.connectivity.push_back(static_cast<std::int64_t>(file.points.size() / 3));
          file.points.insert(file.points.end(), {point[0], point[1], 0.});
        }
      file.close_cell(VTKCell::bezier_curve);
    }

    /// A name is an array that holds its id and its dimension, as in meshio.
    void
    add_names(const MeshIdNames &names, const double dim, VTUFile &file)
    {
      for (const auto &[name, id] : names.boundaries)
        file.field_data.push_back({name, 1, {1. * id, dim - 1}});
      for (const auto &[name, id] : names.materials)
        file.field_data.push_back({name, 1, {1. * id, dim}});
      for (const unsigned int id : names.symmetry_planes)
        file.field_data.push_back({concat("symmetry plane ", id), 1, {1. * id, 0.}});
    }

    VTUFile
    make_vtu(const CellComplex<2> &cells, const MeshIdNames &names)
    {
      VTUFile file;
      for (const Point2 &vertex : cells.vertices)
        file.points.insert(file.points.end(), {vertex[0], vertex[1], 0.});
      file.connectivity.assign(cells.cell_vertices.begin(), cells.cell_vertices.end());
      file.offsets.assign(cells.offsets.begin() + 1, cells.offsets.end());
      file.types.assign(file.offsets.size(), VTKCell::polygon);
      std::vector<std::int64_t> material_ids(cells.material_ids.begin(), cells.material_ids.end()),
        boundary_ids(material_ids.size(), -1), manifold_ids = boundary_ids;
      // A face is listed for each of its groups. Of such lines the last counts.
      for (const MarkedFace &face : marked_faces(cells))
        for (std::vector<unsigned int> ids = groups_of(names.combined_boundaries, face.id);
             !ids.empty();
             ids.pop_back())
          {
            add_line(cells, face, file);
            material_ids.push_back(-1);
            boundary_ids.push_back(ids.back());
            manifold_ids.push_back(face.shape.manifold_id != numbers::flat_manifold_id ?
                                     std::int64_t(face.shape.manifold_id) :
                                     -1);
          }
      file.cell_labels = {{"material_id", 1, material_ids}, {"boundary_id", 1, boundary_ids}};
      if (*std::max_element(manifold_ids.begin(), manifold_ids.end()) >= 0)
        file.cell_labels.push_back({"manifold_id", 1, manifold_ids});
      add_names(names, 2, file);
      return file;
    }

    void
    add_polyhedron(const CellComplex<3> &cells, const unsigned int cell, VTUFile &file)
    {
      std::set<std::int64_t> points;
      file.faces.push_back(cells.offsets[cell + 1] - cells.offsets[cell]);
      for (unsigned int side = cells.offsets[cell]; side < cells.offsets[cell + 1]; ++side)
        {
          const auto first =
                       cells.face_vertices.begin() + cells.face_offsets[cells.face_index(side)],
                     last =
                       cells.face_vertices.begin() + cells.face_offsets[cells.face_index(side) + 1];
          file.faces.push_back(last - first);
          const auto loop = file.faces.insert(file.faces.end(), first, last);
          if (cells.is_inward(side))
            std::reverse(loop, file.faces.end());
          points.insert(first, last);
        }
      file.connectivity.insert(file.connectivity.end(), points.begin(), points.end());
      file.face_offsets.push_back(static_cast<std::int64_t>(file.faces.size()));
      file.close_cell(VTKCell::polyhedron);
    }

    VTUFile
    make_vtu(const CellComplex<3> &cells, const MeshIdNames &names)
    {
      VTUFile file;
      for (const Point3 &vertex : cells.vertices)
        file.points.insert(file.points.end(), {vertex[0], vertex[1], vertex[2]});
      for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
        add_polyhedron(cells, cell, file);
      std::vector<std::int64_t> material_ids(cells.material_ids.begin(), cells.material_ids.end()),
        boundary_ids(material_ids.size(), -1);
      for (unsigned int face = 0; face < cells.n_faces(); ++face)
        for (const unsigned int id : groups_of(names.combined_boundaries, cells.face_ids[face]))
          if (id != 0)
            {
              file.connectivity.insert(file.connectivity.end(),
                                       cells.face_vertices.begin() + cells.face_offsets[face],
                                       cells.face_vertices.begin() + cells.face_offsets[face + 1]);
              file.close_cell(VTKCell::polygon);
              file.face_offsets.push_back(-1);
              material_ids.push_back(-1);
              boundary_ids.push_back(id);
            }
      file.cell_labels = {{"material_id", 1, material_ids}, {"boundary_id", 1, boundary_ids}};
      add_names(names, 3, file);
      return file;
    }

    template <int dim, typename Writer>
    void
    write_on_root(const PolygonalTriangulation<dim> &mesh, const Writer &write)
    {
      require(mesh.n_global_active_cells() > 0, "The mesh is empty, so there is nothing to write.");
      const auto cells = gather_on_root(MeshAccess::storage(mesh));
      collectively(mesh.get_communicator(), [&] {
        if (cells.n_cells() > 0)
          write(cells);
      });
    }
  } // namespace

  template <int dim>
  void
  write(const PolygonalTriangulation<dim> &mesh, const std::string &path)
  {
    const std::string extension = extension_of(path);
    require(extension == ".vtu" || extension == ".off" || extension == ".svg",
            "Cannot write ",
            path,
            ": a mesh file ends in .vtu, .off or .svg.");
    require(
      dim == 2 || extension == ".vtu", "Cannot write ", path, ": polyhedra go to a .vtu file.");
    // A reader would weld a wall that has no id.
    const auto                  &storage = MeshAccess::storage(mesh);
    const std::set<unsigned int> walls   = sides_on_walls(storage);
    const bool                   has_slits =
      on_any_rank(mesh.get_communicator(),
                  std::any_of(walls.begin(), walls.end(), [&](const unsigned int side) {
                    return storage.boundary_id(side) == 0;
                  }));
    write_on_root(mesh, [&](const auto &cells) {
      if (extension == ".vtu")
        {
          VTUFile file = make_vtu(cells, mesh.get_id_names());
          if (has_slits)
            file.field_data.push_back({"slits are open", 1, {0., 0.}});
          return file.write(path);
        }
      if constexpr (dim == 2)
        {
          if (extension == ".off")
            write_file(path, [&](std::ostream &out) { write_off(out, cells); });
          else
            write_file(path, [&](std::ostream &out) {
              draw_svg(
                out, cells, {cells.material_ids.begin(), cells.material_ids.end()}, "material id");
            });
        }
    });
  }

  template <int dim>
  void
  write_svg(const PolygonalTriangulation<dim> &mesh,
            const std::string                 &path,
            const Vector<double>              &cell_values,
            const std::string                 &legend)
  {
    if constexpr (dim == 3)
      fail("Cannot write ",
           path,
           ": SVG shows plane meshes. For polyhedra use VEMDataOut::add_cell_data().");
    else
      {
        require(!on_any_rank(mesh.get_communicator(),
                             cell_values.size() != mesh.n_active_cells() ||
                               !std::isfinite(cell_values.size() > 0 ? cell_values.l1_norm() : 0)),
                "To colour a mesh, give one finite value for each of its n_active_cells() cells.");
        std::vector<std::pair<std::uint64_t, double>> owned;
        for (unsigned int cell = 0; cell < mesh.n_locally_owned_active_cells(); ++cell)
          owned.emplace_back(mesh.cell(cell)->global_active_cell_index(), cell_values[cell]);
        std::vector<double> values(mesh.n_global_active_cells());
        for (const auto &[id, value] : join_all_ranks(mesh.get_communicator(), owned))
          values[id] = value;
        write_on_root(mesh, [&](const CellComplex<2> &cells) {
          write_file(path, [&](std::ostream &out) { draw_svg(out, cells, values, legend); });
        });
      }
  }

  DEALVEM_INSTANTIATE(write);
  DEALVEM_INSTANTIATE(write_svg);
} // namespace dealvem::PolygonalGridOut
