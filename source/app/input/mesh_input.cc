
#include <deal.II/base/utilities.h>

#include <dealvem/grid/grid_generator.h>

#include <boost/algorithm/string/join.hpp>

#include <filesystem>
#include <set>

#include "app/expressions/expression.h"
#include "app/input/boundary_ids.h"
#include "app/input/mesh_input.h"
#include "grid/formats/common/parsers.h"
#include "io/output_file.h"
#include "io/text_encoding.h"
#include "io/vtu_writer.h"
#include "parallel/collective.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// The name of a generator, with its numbers.
    class GeneratorName
    {
    public:
      explicit GeneratorName(const Settings &settings)
        : words(Utilities::split_string_list(settings.text("mesh"), ':'))
        , settings(settings)
      {}

      std::uint64_t
      number(const unsigned int i, const char *what, const std::uint64_t low) const
      {
        return Settings::to_integer(
          i < words.size() ? words[i] : "",
          concat("The ", what, " in the mesh '", settings.text("mesh"), '\''),
          low,
          4'000'000'000);
      }

      /// Throws unless the name is one of these @p kinds, followed by a number.
      std::uint64_t
      n_cells(const std::set<std::string> &kinds) const
      {
        require(
          words.size() <= 2 && kinds.count(words[0]) > 0,
          "The mesh '",
          settings.text("mesh"),
          "' is neither a file nor one of squares:N, hexagons:N, voronoi:N, l-shape:N, disk:N, "
          "cubes:N, voronoi3d:N, fichera:N, ball:N, shell:N, cylinder:N, or jenga, slices, ulike, "
          "kershaw with :BLOCKS:LEVEL.");
        return number(1, "number of cells", 1);
      }

      std::vector<std::string> words;

    private:
      const Settings &settings;
    };

    const std::set<std::string> solid_generators = {
      "cubes", "voronoi3d", "fichera", "ball", "shell", "cylinder"};

    template <int dim>
    VoronoiOptions<dim>
    voronoi_options(const Settings &settings, Expressions<dim> &expressions)
    {
      const Function<dim> *density =
        settings.has("density") ? expressions.scalar(settings.text("density"), "density") : nullptr;
      require(settings.text("density").find("material_id") == std::string::npos,
              "--density cannot depend on material_id.");
      return {settings.integer("seed", 0),
              static_cast<unsigned int>(settings.integer("lloyd-iterations", 0, 10000)),
              density};
    }

    void
    generate(const Settings &settings, PolygonalTriangulation<3> &mesh)
    {
      const GeneratorName name(settings);
      const std::uint64_t n_cells = name.n_cells(solid_generators);
      Expressions         expressions(mesh, settings.named_values);
      if (name.words[0] == "cubes")
        PolygonalGridGenerator::cubes(mesh, n_cells);
      else if (name.words[0] == "fichera")
        PolygonalGridGenerator::fichera(mesh, n_cells);
      else if (name.words[0] == "ball")
        PolygonalGridGenerator::ball(mesh, n_cells);
      else if (name.words[0] == "shell")
        PolygonalGridGenerator::shell(mesh, n_cells);
      else if (name.words[0] == "cylinder")
        PolygonalGridGenerator::cylinder(mesh, n_cells);
      else
        PolygonalGridGenerator::voronoi(mesh, n_cells, voronoi_options(settings, expressions));
      if (settings.is_on("straight") && mesh.get_manifold_ids().size() > 1)
        {
          MeshRepairOptions options;
          options.curved_edges = CurvedEdges::straighten;
          mesh.create_triangulation(mesh.gather_mesh_data(), options);
        }
    }

    void
    generate(const Settings &settings, PolygonalTriangulation<2> &mesh)
    {
      using namespace PolygonalGridGenerator;
      const GeneratorName                          name(settings);
      const std::string                           &kind     = name.words[0];
      const std::map<std::string, DistortedFamily> families = {
        {"jenga", DistortedFamily::jenga},
        {"slices", DistortedFamily::slices},
        {"ulike", DistortedFamily::u_like},
        {"kershaw", DistortedFamily::kershaw}};
      if (const auto family = families.find(kind);
          family != families.end() && name.words.size() <= 3)
        return distorted(
          mesh, family->second, name.number(1, "number of blocks", 1), name.number(2, "level", 0));

      const std::uint64_t n_cells =
        name.n_cells({"squares", "hexagons", "l-shape", "voronoi", "disk"});
      Expressions expressions(mesh, settings.named_values);
      if (kind == "squares")
        squares(mesh, n_cells);
      else if (kind == "hexagons")
        hexagons(mesh, n_cells);
      else if (kind == "l-shape")
        l_shape(mesh, n_cells);
      else if (kind == "disk")
        disk(mesh, n_cells, voronoi_options(settings, expressions));
      else
        voronoi(mesh, n_cells, voronoi_options(settings, expressions));
      if (settings.is_on("straight"))
        mesh.reset_all_manifolds();
    }

    /// The mesh file, and the pieces that it lists.
    std::vector<std::string>
    input_files(const std::string &path)
    {
      std::vector<std::string> files;
      const std::string        extension =
        extension_of(extension_of(path) == ".gz" ? path.substr(0, path.size() - 3) : path);
      if (extension == ".pvtu" || extension == ".pvtp")
        try
          {
            files = vtk_piece_files({read_text(path), path, {}});
          }
        catch (const ExcVEM &error)
          {
            fail(path, ": ", error.what());
          }
      files.push_back(path);
      return files;
    }
  } // namespace

  MeshInput::MeshInput(const Settings &settings, MeshRepairOptions options)
    : settings(settings)
  {
    const std::string name = settings.text("mesh");
    require(!name.empty(),
            "No mesh is given. Name a file or a generator, as in --mesh voronoi:1000.");
    options.weld_vertices  = !settings.is_on("no-weld");
    options.close_gaps     = !settings.is_on("no-close-gaps");
    options.weld_cracks    = settings.is_on("weld-cracks");
    options.combine_groups = true;
    options.print_warnings = false;
    options.curved_edges = settings.is_on("straight") ? CurvedEdges::straighten : CurvedEdges::keep;
    options.boundary_array = settings.text("boundary-array");
    options.material_array = settings.text("material-array");
    options.periodic_ids   = true;
    for (const ListItem &item : parse_list("omit-materials", settings.text("omit-materials")))
      options.omitted_materials.push_back(item.ids[0]);
    require(options.omitted_materials.empty() || !settings.names_generator(),
            "--omit-materials needs a mesh file.");

    silence_matlab_log();
    if (!settings.names_generator())
      file.emplace(MPI_COMM_WORLD, name, options);
  }

  unsigned int
  MeshInput::dimension() const
  {
    if (file)
      return file->dimension;
    return solid_generators.count(GeneratorName(settings).words[0]) > 0 ? 3 : 2;
  }

  template <int dim>
  MeshRepairs
  MeshInput::move_into(PolygonalTriangulation<dim> &mesh)
  {
    MeshRepairs repairs;
    if (file)
      repairs = file->move_into(mesh);
    else
      generate(settings, mesh);
    set_boundaries(settings, mesh, repairs.warnings);
    if (const std::uint64_t times = settings.integer("refine", 0, 20); times > 0)
      {
        require(std::ldexp(mesh.n_global_active_cells(), dim * static_cast<int>(times)) <=
                  1e8 * number_of_ranks(mesh.get_communicator()),
                "--refine ",
                times,
                " would give more than 100 million cells for each rank.");
        mesh.refine_global(times);
      }
    return repairs;
  }

  void
  check_output(const Settings                 &settings,
               const std::vector<std::string> &extensions,
               const std::string              &flag)
  {
    if (!settings.has(flag))
      return;
    const std::string path = settings.text(flag);
    require(extensions.empty() ||
              std::count(extensions.begin(), extensions.end(), extension_of(path)) > 0,
            "Cannot write ",
            path,
            ": the name must end in ",
            boost::algorithm::join(extensions, " or "),
            '.');
    collectively(MPI_COMM_WORLD, [&] {
      if (Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) > 0)
        return;
      check_writable(path);
      const std::vector<std::string> outputs =
        std::count(extensions.begin(), extensions.end(), ".pvtu") > 0 &&
            extension_of(path) != ".pvd" ?
          vtu_output_files(path, number_of_ranks(MPI_COMM_WORLD)) :
          std::vector{path};
      if (outputs.size() > 1)
        file_name_for_xml(std::filesystem::path(outputs.back()).filename());
      std::error_code missing;
      for (const std::string &input : input_files(settings.text("mesh")))
        for (const std::string &output : outputs)
          require(!std::filesystem::equivalent(input, output, missing),
                  "Cannot write ",
                  output,
                  ": that would overwrite the input mesh. Choose another name.");
    });
  }

  template MeshRepairs
  MeshInput::move_into(PolygonalTriangulation<2> &);
  template MeshRepairs
  MeshInput::move_into(PolygonalTriangulation<3> &);
} // namespace dealvem::app
