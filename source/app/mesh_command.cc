#include <dealvem/grid/grid_out.h>
#include <dealvem/grid/grid_tools.h>
#include <dealvem/grid/mesh_array_function.h>

#include "app/commands.h"
#include "app/expressions/expression.h"
#include "app/input/boundary_ids.h"
#include "app/input/mesh_input.h"
#include "fe/conforming/locking.h"
#include "grid/id_names.h"
#include "io/output_file.h"

namespace dealvem::app
{
  namespace
  {
    template <int dim>
    Outcome
    describe_mesh(const Settings &settings, MeshInput &input)
    {
      PolygonalTriangulation<dim> mesh(MPI_COMM_WORLD);
      MeshRepairs                 repairs    = input.move_into(mesh);
      const MeshStatistics        statistics = PolygonalGridTools::statistics(mesh);

      Report report;
      report.add_count("dim", dim == 2 ? "" : "Dimension", dim);
      report.add_count("n_vertices", "Vertices", mesh.n_global_vertices());
      report.add_count("n_edges", "Edges", mesh.n_global_lines());
      report.add_count("n_boundary_edges", "Boundary edges", statistics.n_boundary_edges);
      report.add_count("n_curved_edges",
                       statistics.n_curved_edges > 0 ? "Curved edges" : "",
                       statistics.n_curved_edges);
      if (dim == 3)
        {
          report.add_count("n_faces", "Faces", mesh.n_global_faces());
          report.add_count("n_boundary_faces", "Boundary faces", statistics.n_boundary_faces);
          report.add_count("n_curved_faces",
                           statistics.n_curved_faces > 0 ? "Curved faces" : "",
                           statistics.n_curved_faces);
        }
      report.add_count("n_cells", "Cells", mesh.n_global_active_cells());
      report.add_count("n_nonconvex_cells", "Non-convex cells", statistics.n_nonconvex_cells);
      if (dim == 3)
        report.add_real("volume", "Volume", statistics.volume);
      report.add_real("area", dim == 2 ? "Area" : "Boundary area", statistics.area);
      report.add_count(
        "min_vertices_per_cell", "Fewest vertices a cell", statistics.min_vertices_per_cell);
      report.add_count(
        "max_vertices_per_cell", "Most vertices a cell", statistics.max_vertices_per_cell);
      report.add_real("min_diameter", "Smallest diameter", statistics.min_diameter);
      report.add_real("max_diameter", "Largest diameter", statistics.max_diameter);
      report.add_real("min_edge_ratio", "Least edge / diameter", statistics.min_edge_ratio);
      if (dim == 3)
        {
          report.add_real("min_face_ratio", "Least face / diameter^2", statistics.min_face_ratio);
          report.add_count(
            "min_faces_per_cell", "Fewest faces a cell", statistics.min_faces_per_cell);
          report.add_count(
            "max_faces_per_cell", "Most faces a cell", statistics.max_faces_per_cell);
          report.add_real("min_volume", "Smallest volume", statistics.min_measure);
          report.add_real("max_volume", "Largest volume", statistics.max_measure);
        }
      report.add_real("max_elongation", "Largest elongation", statistics.max_elongation);
      report.add_count(
        "n_locking_cells", "Thin cells that lock", internal::count_locking_cells(mesh));
      const std::set<dealii::types::boundary_id> ids        = groups_among(mesh.get_id_names(),
                                                                    mesh.get_boundary_ids()),
                                                 interfaces = groups_among(
                                                   mesh.get_id_names(), mesh.get_interface_ids());
      const std::vector<dealii::types::material_id> materials = material_ids_of(mesh);
      report.add_counts("boundary_ids", "Boundary ids", {ids.begin(), ids.end()});
      report.add_counts("interface_ids",
                        interfaces.empty() ? "" :
                        dim == 2           ? "Ids of inner lines" :
                                             "Ids of inner faces",
                        {interfaces.begin(), interfaces.end()});
      report.add_counts("material_ids", "Material ids", {materials.begin(), materials.end()});
      report.add_names("boundary_names", "Boundary names", mesh.get_id_names().boundaries);
      report.add_names("material_names", "Material names", mesh.get_id_names().materials);
      const auto add_arrays =
        [&](const char *key, const char *label, const std::vector<MeshArray> &arrays) {
          std::vector<std::string> variables;
          for (const MeshArray &array : arrays)
            for (unsigned int c = 0; c < array.n_components; ++c)
              variables.push_back(variable_name(array, c));
          report.add_texts(key, variables.empty() ? "" : label, variables);
        };
      add_arrays("cell_arrays", "Cell arrays", PolygonalGridTools::list_cell_arrays(mesh));
      add_arrays("point_arrays", "Point arrays", PolygonalGridTools::list_point_arrays(mesh));
      std::vector<std::string> periods;
      for (const PeriodicBoundaries &pair : mesh.get_id_names().periodic_boundaries)
        periods.push_back(
          internal::concat(internal::label_of(mesh.get_id_names().boundaries, pair.first),
                           " and ",
                           internal::label_of(mesh.get_id_names().boundaries, pair.second)));
      report.add_texts("periodic", periods.empty() ? "" : "Periodic sides", periods);
      report.add_texts("repairs", "Repairs", repairs.descriptions());
      if (settings.has("output"))
        {
          PolygonalGridOut::write(mesh, settings.text("output"));
          report.add_text("output", "Wrote", settings.text("output"));
          if (internal::extension_of(settings.text("output")) == ".off" &&
              (*ids.rbegin() > 0 || materials.back() > 0 || !interfaces.empty()))
            repairs.warnings.emplace_back(
              "An OFF file cannot hold the mesh's ids. A .vtu file can.");
          if (internal::extension_of(settings.text("output")) == ".off" &&
              statistics.n_curved_edges > 0)
            repairs.warnings.emplace_back(
              "An OFF file holds the chords of curved edges. A .vtu file holds the curves.");
        }
      return {report, "", repairs.warnings};
    }
  } // namespace

  Outcome
  run_mesh(const Settings &settings)
  {
    check_output(settings, {".vtu", ".off", ".svg"});
    MeshInput input(settings);
    if (input.dimension() == 2)
      return describe_mesh<2>(settings, input);
    check_output(settings, {".vtu"});
    return describe_mesh<3>(settings, input);
  }
} // namespace dealvem::app
