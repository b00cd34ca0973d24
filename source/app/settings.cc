#include <dealvem/base/exceptions.h>

#include <boost/program_options.hpp>

#include <charconv>
#include <filesystem>

#include "app/settings.h"
#include "io/tokenizer.h"
#include "parallel/collective.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;
  namespace po = boost::program_options;

  namespace
  {
    /// An entry with no name for its value is a switch.
    struct Entry
    {
      const char *name, *value_name, *default_value, *help;
    };

    std::vector<Entry>
    entries_of(const Command command)
    {
      std::vector<Entry> entries = {
        {"mesh",
         "MESH",
         "",
         "A file, or squares:N, hexagons:N, voronoi:N, l-shape:N, disk:N, cubes:N, voronoi3d:N, "
         "fichera:N with about N cells; or jenga, slices, ulike, kershaw with :BLOCKS:LEVEL"},
        {"seed", "N", "0", "Seed of Voronoi meshes"},
        {"lloyd-iterations", "N", "12", "Lloyd iterations of Voronoi meshes"},
        {"density", "EXPR", "", "Cells per area or volume of Voronoi meshes, up to a factor"},
        {"no-weld", nullptr, "false", "Keep coinciding vertices apart, for slits that have no ids"},
        {"weld-cracks", nullptr, "false", "Also join baffles, and cracks whose sides have ids"},
        {"wall",
         "LIST",
         "",
         "Open the mesh along the inner faces with these ids, as 'ID, ID'. Both sides become "
         "boundary"},
        {"no-close-gaps",
         nullptr,
         "false",
         "Leave gaps within the file's precision, and hanging vertices on arcs, as they are"},
        {"straight", nullptr, "false", "Reduce curved edges to their chords"},
        {"material-array", "NAME", "", "The cell array of the file that has the material ids"},
        {"omit-materials",
         "LIST",
         "",
         "Leave out the file's cells with these materials, as 'ID, ID'. An ID may be a name"},
        {"boundary-array",
         "NAME",
         "",
         "The cell array of a VTK file that has the ids of its boundaries"},
        {"boundary-ids", "EXPR", "", "The id of each boundary face, evaluated at its centre"},
        {"output",
         "FILE",
         "",
         command == Command::solve ? "The solution, as .vtu or .pvtu" :
                                     "The mesh, as .vtu, .off or .svg"},
        {"threads", "N", "", "Threads per rank (default: all cores)"},
        {"json", nullptr, "false", "Report as one JSON object"}};
      if (command == Command::solve)
        entries.insert(
          entries.end(),
          {{"degree", "P", "2", "Polynomial degree"},
           {"rhs",
            "EXPR",
            "",
            "f of -div(k grad u) + b . grad u + c u = f (default: 0, or 1 if the solution would "
            "then be 0)"},
           {"diffusion",
            "EXPR",
            "1",
            "k, or a tensor as 'kxx; kxy; kyy' or 'kxx; kxy; kxz; kyy; kyz; kzz'"},
           {"advection", "EXPRS", "", "b as 'bx; by' or 'bx; by; bz'"},
           {"reaction", "EXPR", "0", "c"},
           {"dirichlet",
            "LIST",
            "",
            "u as 'ID: EXPR; ...'. An ID may be a name. An EXPR with no id serves all ids that "
            "have no condition. Without one, those get the exact solution or are insulated. With "
            "no "
            "condition at all, u = 0"},
           {"neumann", "LIST", "", "k du/dn as 'ID: EXPR; ...', or one EXPR for all other ids"},
           {"robin", "LIST", "", "g of k du/dn + a u = g, in the same form"},
           {"robin-coefficient", "LIST", "1", "a, in the same form"},
           {"periodic",
            "LIST",
            "",
            "Pairs of boundary ids and their direction, as 'ID, ID, x; ID, ID, y'. Without a "
            "direction, the shift or rotation is found. The file's own pairs hold unless this is "
            "'none'"},
           {"drop-floating",
            nullptr,
            "false",
            "Remove the parts of the mesh that no condition holds, such as closed pores"},
           {"exact", "EXPR", "", "The exact solution, for the L2 error"},
           {"exact-gradient",
            "EXPRS",
            "",
            "Its gradient as 'ux; uy' or 'ux; uy; uz', for the H1 error"},
           {"solver", "NAME", "pmg", "pmg, published, amg, direct, ic or cg"},
           {"coarse-solver",
            "NAME",
            "aggregation",
            "For pmg, under degree 1: aggregation, or ml for that of Trilinos"},
           {"tolerance",
            "X",
            "1e-10",
            "Relative residual, also with the rows scaled by the diagonal"},
           {"max-iterations", "N", "1000", "Where to give up"},
           {"moments",
            "NAME",
            "",
            "scaled, orthonormal or monomial (default: scaled; orthonormal for published)"},
           {"stabilization",
            "NAME",
            "",
            "shape-aware, dof-by-dof, diagonal, auxiliary in the plane, or weighted in space "
            "(default: shape-aware; for published, dof-by-dof or weighted)"},
           {"load", "NAME", "enhanced", "enhanced or published"},
           {"smoother", "NAME", "gauss-seidel", "For published: gauss-seidel or richardson"},
           {"smoothing-steps", "M", "8", "For published: sweeps per level"},
           {"levels", "K", "", "For published: levels (default: down to degree 1)"},
           {"degree-step", "N", "1", "For published: degrees between levels"},
           {"cycle", "NAME", "w", "For published: w or v"},
           {"transfer", "NAME", "zero", "For published: zero or projection"},
           {"outer", "NAME", "stationary", "For published: stationary or cg"},
           {"symmetric", nullptr, "false", "For published: also pre-smooth"},
           {"power-iterations",
            "N",
            "10",
            "For published: steps that estimate Richardson's eigenvalue"},
           {"eigenvalues",
            "LIST",
            "",
            "For published: Richardson's eigenvalues, finest level first, as 'X; X'"},
           {"condition-number", nullptr, "false", "Also report the ends of the spectrum"},
           {"adapt", "NAME", "none", "none, h or hp"},
           {"max-dofs", "N", "10000", "For adapt: the most DoFs to solve for"}});
      return entries;
    }
  } // namespace

  Settings::Settings(const Command command, const std::vector<std::string> &arguments)
  {
    const std::vector<Entry> entries = entries_of(command);
    po::options_description  flags(command == Command::solve ?
                                    "dealvem solve [FILE.prm | FILE.json] [flags]" :
                                    "dealvem mesh MESH [flags]",
                                  100);
    for (const Entry &entry : entries)
      {
        parameters.declare_entry(entry.name, entry.default_value, Patterns::Anything(), entry.help);
        if (entry.value_name == nullptr)
          flags.add_options()(entry.name, entry.help);
        else
          flags.add_options()(
            entry.name,
            po::value<std::string>()->value_name(entry.value_name),
            concat(entry.help,
                   *entry.default_value != 0 ? concat(" (default: ", entry.default_value, ')') : "")
              .c_str());
      }
    flags.add_options()("print-parameters",
                        "Print the settings as a parameter file")("help", "Print this text");

    // With no short flags, an expression may start with a minus sign.
    using namespace po::command_line_style;
    const po::parsed_options parsed = po::command_line_parser(arguments)
                                        .options(flags)
                                        .style(allow_long | long_allow_adjacent | long_allow_next)
                                        .run();
    const std::vector<std::string> files =
      po::collect_unrecognized(parsed.options, po::include_positional);
    const auto is_given = [&](const char *name) {
      return std::any_of(parsed.options.begin(),
                         parsed.options.end(),
                         [&](const po::option &option) { return option.string_key == name; });
    };
    if (is_given("help") || files == std::vector<std::string>{"-h"})
      {
        text_to_print = concat(flags);
        return;
      }
    require(files.size() <= 1,
            "Did not expect the argument '",
            files.empty() ? "" : files.back(),
            "'. Put expressions in quotes.");
    std::map<std::string, std::string> given;
    if (!files.empty() && command == Command::mesh)
      parameters.set("mesh", given["mesh"] = files[0]);
    else if (!files.empty())
      read_parameter_file(files[0], parameters, warnings);
    std::map<std::string, std::string> in_file;
    for (const Entry &entry : entries)
      if (text(entry.name) != entry.default_value)
        in_file[entry.name] = text(entry.name);

    for (const Entry &entry : entries)
      for (const po::option &option : parsed.options)
        if (option.string_key == entry.name)
          {
            std::string &value        = given[entry.name];
            const bool   extends_list = entry.value_name != nullptr &&
                                      std::string(entry.value_name) == "LIST" && !value.empty();
            if (entry.value_name != nullptr && !extends_list && !value.empty() &&
                value != option.value.at(0))
              warnings.push_back(concat("--",
                                        entry.name,
                                        " is given twice: '",
                                        option.value.at(0),
                                        "' is used, and '",
                                        value,
                                        "' is not."));
            value = entry.value_name == nullptr ? "true" :
                    extends_list                ? concat(value, "; ", option.value.at(0)) :
                                                  option.value.at(0);
            parameters.set(entry.name, value);
          }
    merge_boundary_lists(in_file, given);
    if (is_given("print-parameters"))
      {
        std::ostringstream out;
        parameters.print_parameters(out,
                                    ParameterHandler::PRM | ParameterHandler::KeepDeclarationOrder);
        text_to_print = out.str();
      }
    else
      warn_of_unused_entries(command);
  }

  void
  Settings::merge_boundary_lists(const std::map<std::string, std::string> &in_file,
                                 const std::map<std::string, std::string> &given)
  {
    for (const std::string flag : boundary_list_flags)
      {
        if (given.count(flag) > 0)
          flag_lists[flag] = parse_list(flag, given.at(flag));
        // An empty flag clears the list.
        if (in_file.count(flag) > 0 && !(given.count(flag) > 0 && flag_lists[flag].empty()))
          file_lists[flag] = parse_list(flag, in_file.at(flag));
      }
    for (const auto &[flag, items] :
         merge_lists(file_lists, flag_lists, [](const std::string &id) { return id; }))
      parameters.set(flag, format_list(flag, items));
  }

  bool
  Settings::names_generator() const
  {
    std::error_code   ignored;
    const std::string name = text("mesh");
    return name.find(':') < name.find('/') &&
           !on_any_rank(MPI_COMM_WORLD, std::filesystem::exists(name, ignored));
  }

  void
  Settings::warn_of_unused_entries(const Command command)
  {
    struct Rule
    {
      bool                     applies;
      const char              *needs;
      std::vector<std::string> names;
    };

    const bool        is_generated = names_generator();
    std::vector<Rule> rules        = {
             {is_generated && (starts_with(text("mesh"), "voronoi") || starts_with(text("mesh"), "disk")),
              "the mesh voronoi:N, voronoi3d:N or disk:N",
              {"seed", "lloyd-iterations", "density"}},
             {!is_generated,
              "a mesh file",
              {"no-weld", "weld-cracks", "no-close-gaps", "material-array", "boundary-array"}}};
    if (command == Command::solve)
      rules.insert(rules.end(),
                   {{text("solver") == "published",
                     "--solver published",
                     {"smoother",
                      "smoothing-steps",
                      "levels",
                      "degree-step",
                      "cycle",
                      "transfer",
                      "outer",
                      "symmetric"}},
                    {text("solver") == "published" && text("smoother") == "richardson",
                     "--solver published --smoother richardson",
                     {"power-iterations", "eigenvalues"}},
                    {text("solver") == "pmg", "--solver pmg", {"coarse-solver"}},
                    {text("solver") != "direct", "an iterative solver", {"max-iterations"}},
                    {text("adapt") != "none", "--adapt", {"max-dofs"}},
                    {has("robin"), "--robin", {"robin-coefficient"}}});
    for (const Entry &entry : entries_of(command))
      for (const Rule &rule : rules)
        if (!rule.applies && std::count(rule.names.begin(), rule.names.end(), entry.name) > 0 &&
            text(entry.name) != entry.default_value)
          warnings.push_back(concat("--", entry.name, " is not used: it needs ", rule.needs, '.'));
  }

  bool
  Settings::is_on(const std::string &name) const
  {
    return choice<bool>(name, {{"true", true}, {"false", false}, {"yes", true}, {"no", false}});
  }

  double
  Settings::to_real(const std::string &text, const std::string &name)
  {
    double value            = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    require(error == std::errc() && end == text.data() + text.size() && std::isfinite(value),
            "--",
            name,
            " is '",
            text,
            "', which is not a number.");
    return value;
  }

  std::uint64_t
  Settings::to_integer(const std::string  &text,
                       const std::string  &what,
                       const std::uint64_t low,
                       const std::uint64_t high)
  {
    double value            = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    require(error == std::errc() && end == text.data() + text.size() &&
              value == std::floor(value) && value >= static_cast<double>(low) &&
              value <= static_cast<double>(high),
            what,
            " is '",
            text,
            "', but must be a whole number from ",
            low,
            " to ",
            high,
            '.');
    return static_cast<std::uint64_t>(value);
  }
} // namespace dealvem::app
