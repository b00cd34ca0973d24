#include <dealvem/grid/grid_out.h>

#include <set>

#include "base/errors.h"
#include "base/instantiation.h"
#include "grid/distribution.h"
#include "grid/face_shapes.h"
#include "grid/formats/mesh_vtu.h"
#include "grid/formats/svg_writer.h"
#include "grid/mesh_access.h"
#include "grid/walls.h"
#include "io/output_file.h"
#include "io/text_encoding.h"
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

    template <int dim, typename Writer>
    void
    write_on_root(const PolygonalTriangulation<dim> &mesh, const Writer &write)
    {
      require(mesh.n_global_active_cells() > 0, "The mesh is empty, so there is nothing to write.");
      update_shapes(MeshAccess::storage(mesh));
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
          VTUFile file = make_vtu(cells, mesh.get_id_names(), storage.array_names);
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
