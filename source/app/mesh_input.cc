#include <deal.II/base/utilities.h>

#include <dealvem/grid/grid_generator.h>
#include <dealvem/grid/grid_in.h>
#include <dealvem/grid/grid_tools.h>

#include <boost/algorithm/string/join.hpp>

#include <filesystem>

#include "app/expression.h"
#include "app/mesh_input.h"
#include "base/collective.h"
#include "base/output_file.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    void
    generate(const Settings                 &settings,
             const std::vector<std::string> &words,
             PolygonalTriangulation<2>      &mesh)
    {
      using namespace PolygonalGridGenerator;
      const std::string &kind = words[0];
      const auto number = [&](const unsigned int i, const char *what, const std::uint64_t low) {
        return Settings::to_integer(
          i < words.size() ? words[i] : "",
          concat("The ", what, " in the mesh '", settings.text("mesh"), '\''),
          low,
          4'000'000'000);
      };
      const std::map<std::string, DistortedFamily> families = {
        {"jenga", DistortedFamily::jenga},
        {"slices", DistortedFamily::slices},
        {"ulike", DistortedFamily::u_like},
        {"kershaw", DistortedFamily::kershaw}};
      if (const auto family = families.find(kind); family != families.end() && words.size() <= 3)
        return distorted(
          mesh, family->second, number(1, "number of blocks", 1), number(2, "level", 0));

      require(words.size() <= 2 &&
                (kind == "squares" || kind == "hexagons" || kind == "l-shape" || kind == "voronoi"),
              "The mesh '",
              settings.text("mesh"),
              "' is neither a file nor one of squares:N, hexagons:N, voronoi:N, l-shape:N, or "
              "jenga, slices, ulike, kershaw with :BLOCKS:LEVEL.");
      const std::uint64_t n_cells = number(1, "number of cells", 1);
      const auto          density =
        settings.has("density") ? parse_expression(settings.text("density"), "density") : nullptr;
      if (kind == "squares")
        squares(mesh, n_cells);
      else if (kind == "hexagons")
        hexagons(mesh, n_cells);
      else if (kind == "l-shape")
        l_shape(mesh, n_cells);
      else
        voronoi(mesh,
                n_cells,
                {settings.integer("seed", 0),
                 static_cast<unsigned int>(settings.integer("lloyd-iterations", 0, 10000)),
                 density.get()});
    }
  } // namespace

  MeshRepairs
  load_mesh(const Settings &settings, PolygonalTriangulation<2> &mesh)
  {
    const std::string name = settings.text("mesh");
    require(!name.empty(),
            "No mesh is given. Name a file or a generator, as in --mesh voronoi:1000.");
    const auto boundary_ids = settings.has("boundary-ids") ?
                                parse_expression(settings.text("boundary-ids"), "boundary-ids") :
                                nullptr;

    MeshRepairs     repairs;
    std::error_code ignored;
    if (name.find(':') < name.find('/') &&
        !on_any_rank(mesh.get_communicator(), std::filesystem::exists(name, ignored)))
      generate(settings, Utilities::split_string_list(name, ':'), mesh);
    else
      repairs = PolygonalGridIn::read(mesh, name, {!settings.is_on("no-weld")});
    if (boundary_ids)
      PolygonalGridTools::set_boundary_ids(mesh, *boundary_ids);
    return repairs;
  }

  void
  check_output(const Settings &settings, const std::vector<std::string> &extensions)
  {
    if (!settings.has("output"))
      return;
    const std::string path = settings.text("output");
    require(std::count(extensions.begin(), extensions.end(), extension_of(path)) > 0,
            "Cannot write ",
            path,
            ": the name must end in ",
            boost::algorithm::join(extensions, " or "),
            '.');
    collectively(MPI_COMM_WORLD, [&] {
      if (Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
        check_writable(path);
    });
  }
} // namespace dealvem::app
