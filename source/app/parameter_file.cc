// Without this, the JSON parser of Boost 1.74 prints a note on its own use of Boost.Bind.
#define BOOST_BIND_GLOBAL_PLACEHOLDERS

#include <boost/algorithm/string.hpp>
#include <boost/property_tree/json_parser.hpp>

#include <fstream>

#include "app/parameter_file.h"
#include "io/output_file.h"
#include "io/tokenizer.h"

namespace dealvem::app
{
  using namespace internal;
  using boost::property_tree::ptree;

  namespace
  {
    void
    read_prm(const std::string        &contents,
             const std::string        &path,
             dealii::ParameterHandler &parameters,
             std::vector<std::string> &warnings)
    {
      std::istringstream stream(contents);
      parameters.parse_input(stream, path);

      std::map<std::string, unsigned int> lines;
      for (Tokenizer in(contents); !in.at_end(); in.skip_line())
        if (in.keyword("a word") == "set" && !in.at_line_end())
          {
            const std::string_view word = in.word("a name");
            const std::string      name(word.substr(0, word.find('=')));
            if (const unsigned int earlier = std::exchange(lines[name], in.line()); earlier > 0)
              warnings.push_back(concat(
                path,
                ": '",
                name,
                "' is set in line ",
                earlier,
                " and again in line ",
                in.line(),
                ". Only line ",
                in.line(),
                " is used. The items of a list go into one line, with semicolons between them."));
          }
    }

    /// A list becomes 'a; b', a list in a list 'a, b', and an object 'key: a; key: b'.
    std::string
    text_of(const ptree &node, const char *separator)
    {
      // ParameterHandler's long form, which it writes itself.
      if (const auto value = node.find("value"); value != node.not_found())
        return text_of(value->second, separator);
      std::vector<std::string> items;
      for (const auto &[key, child] : node)
        items.push_back((key.empty() ? "" : key + ": ") + text_of(child, ", "));
      return node.empty() ? node.data() : boost::algorithm::join(items, separator);
    }

    void
    read_json(const std::string        &contents,
              const std::string        &path,
              dealii::ParameterHandler &parameters,
              std::vector<std::string> &warnings)
    {
      ptree tree;
      try
        {
          std::istringstream stream(contents);
          boost::property_tree::read_json(stream, tree);
        }
      catch (const boost::property_tree::json_parser_error &error)
        {
          fail("line ", error.line(), ": this is not valid JSON (", error.message(), ").");
        }
      require(trimmed(contents)[0] == '{',
              "the file must hold one JSON object, as in {\"mesh\": \"voronoi:100\"}.");
      std::map<std::string, std::string> seen;
      for (const auto &[key, node] : tree)
        {
          // ParameterHandler writes a hyphen as _2d.
          const std::string name  = boost::algorithm::replace_all_copy(key, "_2d", "-"),
                            value = text_of(node, "; ");
          if (const auto [earlier, is_new] = seen.emplace(name, value); !is_new)
            warnings.push_back(concat(path,
                                      ": '",
                                      name,
                                      "' is set twice: '",
                                      value,
                                      "' is used, and '",
                                      std::exchange(earlier->second, value),
                                      "' is not."));
          try
            {
              if (value != "null")
                parameters.set(name, value);
              else if (!parameters.get(name).empty())
                warnings.push_back(concat(path,
                                          ": '",
                                          name,
                                          "' is null, so it keeps the value '",
                                          parameters.get(name),
                                          "'."));
            }
          catch (const std::exception &)
            {
              fail("there is no entry '", name, "'. See --help for the names.");
            }
        }
    }
  } // namespace

  void
  read_parameter_file(const std::string        &path,
                      dealii::ParameterHandler &parameters,
                      std::vector<std::string> &warnings)
  {
    const std::string extension = extension_of(path);
    require(extension == ".prm" || extension == ".json",
            path,
            ": a parameter file ends in .prm or .json. Give a mesh with --mesh.");
    std::ifstream file(path, std::ios::binary);
    require(file.good(), path, ": cannot open the file: ", std::strerror(errno), '.');
    try
      {
        std::string contents = decode_text({std::istreambuf_iterator<char>(file), {}});
        if (contents.find('\n') == std::string::npos)
          std::replace(contents.begin(), contents.end(), '\r', '\n');
        (extension == ".json" ? read_json : read_prm)(contents, path, parameters, warnings);
      }
    catch (const std::exception &error)
      {
        fail(path, ": ", message_of(error));
      }
  }
} // namespace dealvem::app
