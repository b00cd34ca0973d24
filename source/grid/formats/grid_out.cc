#include <dealvem/grid/grid_out.h>

#include "base/errors.h"
#include "geometry/polygon.h"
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
    using MeshData = PolygonalMeshData<2>;

    /// The boundary edges with an id, then the inner ones.
    std::vector<MeshData::BoundaryEdge>
    marked_edges(const MeshData &data)
    {
      std::vector<MeshData::BoundaryEdge> edges = data.boundary_edges;
      edges.insert(edges.end(), data.interface_edges.begin(), data.interface_edges.end());
      return edges;
    }

    void
    write_off(std::ostream &out, const MeshData &data)
    {
      out << "OFF\n" << data.vertices.size() << ' ' << data.material_ids.size() << " 0\n";
      for (const Point2 &vertex : data.vertices)
        out << exact_decimal(vertex[0]) << ' ' << exact_decimal(vertex[1]) << " 0\n";
      for (unsigned int cell = 0; cell < data.material_ids.size(); ++cell)
        {
          out << data.cell_offsets[cell + 1] - data.cell_offsets[cell];
          for (unsigned int k = data.cell_offsets[cell]; k < data.cell_offsets[cell + 1]; ++k)
            out << ' ' << data.cell_vertices[k];
          out << '\n';
        }
    }

    VTUFile
    make_vtu(const MeshData &data)
    {
      VTUFile file;
      for (const Point2 &vertex : data.vertices)
        file.points.insert(file.points.end(), {vertex[0], vertex[1], 0.});
      file.connectivity.assign(data.cell_vertices.begin(), data.cell_vertices.end());
      file.offsets.assign(data.cell_offsets.begin() + 1, data.cell_offsets.end());
      file.types.assign(file.offsets.size(), VTKCell::polygon);
      std::vector<std::int64_t> material_ids(data.material_ids.begin(), data.material_ids.end()),
        boundary_ids(material_ids.size(), -1);
      for (const auto &edge : marked_edges(data))
        {
          file.connectivity.insert(file.connectivity.end(), {edge.first, edge.second});
          file.close_cell(VTKCell::line);
          material_ids.push_back(-1);
          boundary_ids.push_back(edge.boundary_id);
        }
      file.cell_labels = {{"material_id", 1, material_ids}, {"boundary_id", 1, boundary_ids}};
      // A name is an array that holds its id and its dimension, as in meshio.
      for (const auto &[name, id] : data.names.boundaries)
        file.field_data.push_back({name, 1, {1. * id, 1}});
      for (const auto &[name, id] : data.names.materials)
        file.field_data.push_back({name, 1, {1. * id, 2}});
      return file;
    }

    /// From light yellow to blue, for a @p value between the ends of @p range.
    std::string
    shade(const double value, const std::pair<double, double> &range)
    {
      const double t =
        range.second > range.first ? (value - range.first) / (range.second - range.first) : 0;
      return concat("rgb(",
                    std::lround(250 - 215 * t),
                    ',',
                    std::lround(245 - 150 * t * t),
                    ',',
                    std::lround(200 - 25 * t),
                    ')');
    }

    void
    draw(std::ostream              &out,
         const MeshData            &data,
         const std::vector<double> &values,
         const std::string         &legend)
    {
      const auto    corners = bounding_corners(data.vertices);
      const Vector2 extent  = corners.second - corners.first;
      const double  scale = 780 / std::max(extent[0], extent[1]), height = 20 + scale * extent[1];
      const auto    pixel = [&](const unsigned int v) {
        return concat(
          std::round(1e3 + 100 * scale * (data.vertices[v][0] - corners.first[0])) / 100,
          ',',
          std::round(1e3 + 100 * scale * (corners.second[1] - data.vertices[v][1])) / 100,
          ' ');
      };
      const std::pair range(*std::min_element(values.begin(), values.end()),
                            *std::max_element(values.begin(), values.end()));
      const bool      has_legend = range.second > range.first;

      out << "<svg xmlns='http://www.w3.org/2000/svg' width='"
          << std::max(20 + scale * extent[0], has_legend ? 520. : 0.) << "' height='"
          << height + (has_legend ? 30 : 0)
          << "' font-family='sans-serif' font-size='16'>\n<rect width='100%' height='100%' "
             "fill='white'/>\n<g stroke='#223' stroke-linejoin='round' stroke-width='"
          << std::min(1., 40 / std::sqrt(values.size())) << "'>\n";
      for (unsigned int cell = 0; cell < values.size(); ++cell)
        {
          out << "<polygon fill='" << shade(values[cell], range) << "' points='";
          for (unsigned int k = data.cell_offsets[cell]; k < data.cell_offsets[cell + 1]; ++k)
            out << pixel(data.cell_vertices[k]);
          out << "'/>\n";
        }
      out << "</g>\n";
      for (const auto &edge : marked_edges(data))
        out << "<path stroke-width='3' stroke='hsl(" << (edge.boundary_id - 1) * 137ULL % 360
            << ",80%,45%)' d='M" << pixel(edge.first) << pixel(edge.second) << "'/>\n";
      if (has_legend)
        {
          for (unsigned int k = 0; k < 10; ++k)
            out << "<rect width='16' height='16' x='" << 10 + 16 * k << "' y='" << height + 4
                << "' fill='" << shade(k, {0, 9}) << "'/>\n";
          out << "<text x='180' y='" << height + 18 << "'>" << escape_xml(legend) << ": "
              << range.first << " to " << range.second << "</text>\n";
        }
      out << "</svg>\n";
    }

    void
    write_on_root(const PolygonalTriangulation<2>             &mesh,
                  const std::function<void(const MeshData &)> &write)
    {
      require(mesh.n_global_active_cells() > 0, "The mesh is empty, so there is nothing to write.");
      const MeshData data = mesh.gather_mesh_data();
      collectively(mesh.get_communicator(), [&] {
        if (!data.vertices.empty())
          write(data);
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
    write_on_root(mesh, [&](const MeshData &data) {
      if (extension == ".vtu")
        make_vtu(data).write(path);
      else if (extension == ".off")
        write_file(path, [&](std::ostream &out) { write_off(out, data); });
      else
        write_file(path, [&](std::ostream &out) {
          draw(out, data, {data.material_ids.begin(), data.material_ids.end()}, "material id");
        });
    });
  }

  template <int dim>
  void
  write_svg(const PolygonalTriangulation<dim> &mesh,
            const std::string                 &path,
            const Vector<double>              &cell_values,
            const std::string                 &legend)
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
    write_on_root(mesh, [&](const MeshData &data) {
      write_file(path, [&](std::ostream &out) { draw(out, data, values, legend); });
    });
  }

  template void
  write(const PolygonalTriangulation<2> &, const std::string &);
  template void
  write_svg(const PolygonalTriangulation<2> &,
            const std::string &,
            const Vector<double> &,
            const std::string &);
} // namespace dealvem::PolygonalGridOut
