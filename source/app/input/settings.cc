#include <dealvem/base/exceptions.h>

#include <boost/program_options.hpp>

#include <charconv>
#include <filesystem>

#include "app/expressions/constants.h"
#include "app/input/settings.h"
#include "io/tokenizer.h"
#include "parallel/collective.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;
  namespace po = boost::program_options;

  Settings::Settings(const Command command, const std::vector<std::string> &arguments)
  {
    const std::vector<Entry> entries = entries_of(command);
    po::options_description  flags(command == Command::solve ?
                                    "dealvem solve [FILE.prm | FILE.json] [flags]" :
                                    "dealvem mesh MESH [flags]",
                                  100);
    for (const Entry &entry : entries)
      {
        defaults[entry.name] = entry.default_value;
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
      {
        read_parameter_file(files[0], parameters, warnings);
        std::error_code ignored;
        if (const std::filesystem::path beside =
              std::filesystem::path(files[0]).parent_path() / text("mesh");
            has("mesh") && !std::filesystem::exists(text("mesh"), ignored) &&
            std::filesystem::exists(beside, ignored))
          parameters.set("mesh", beside.string());
      }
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
    if (in_file.count("constant") > 0 && !given["constant"].empty())
      parameters.set("constant", concat(in_file["constant"], "; ", given["constant"]));
    named_values = read_constants(text("constant"));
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
                    {has("robin"), "--robin", {"robin-coefficient"}},
                    {text("equation") == "diffusion", "--equation diffusion", {"load"}},
                    {has("end-time") || has("modes"), "--end-time or --modes", {"capacity"}},
                    {has("gravity") || has("modes"), "--gravity or --modes", {"mass-density"}},
                    {has("line"), "--line", {"line-samples", "line-output"}},
                    {has("checkpoint"), "--checkpoint", {"checkpoint-every"}},
                    {!has("restart"), "a run without --restart", {"initial"}},
                    {!has("modes") && !is_on("effective-tensor"),
                     "a steady or a transient run",
                     {"rhs",
                      "gravity",
                      "point-source",
                      "probe",
                      "line",
                      "exact",
                      "exact-gradient",
                      "condition-number"}}});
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
