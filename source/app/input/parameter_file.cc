#include <boost/algorithm/string.hpp>
#include <nlohmann/json.hpp>

#include <fstream>
#include <set>

#include "app/input/parameter_file.h"
#include "io/output_file.h"
#include "io/tokenizer.h"

namespace dealvem::app
{
  using namespace internal;
  using Json = nlohmann::ordered_json;

  namespace
  {
    constexpr unsigned int max_parameter_files = 64;
    constexpr int          max_json_depth      = 16;

    std::string
    text_of_stream(std::istream &input)
    {
      std::string contents = decode_text({std::istreambuf_iterator<char>(input), {}});
      if (contents.find('\n') == std::string::npos)
        std::replace(contents.begin(), contents.end(), '\r', '\n');
      return contents;
    }

    void
    read_prm(const std::string        &contents,
             const std::string        &path,
             Parameters               &parameters,
             std::vector<std::string> &warnings)
    {
      std::istringstream stream(contents);
      parameters.parse_input(stream, path, "", false);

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
    text_of(const Json &node, const char *separator)
    {
      // ParameterHandler's long form, which it writes itself.
      if (node.contains("value"))
        return text_of(node["value"], separator);
      if (!node.is_structured())
        return node.is_string() ? node.get<std::string>() : node.dump();
      std::vector<std::string> items;
      for (const auto &item : node.items())
        items.push_back((node.is_array() ? "" : item.key() + ": ") + text_of(item.value(), ", "));
      return boost::algorithm::join(items, separator);
    }

    /// The entries of the outer object in their order, also those that repeat a key.
    std::vector<std::pair<std::string, std::string>>
    json_entries(const std::string &contents)
    {
      std::vector<std::pair<std::string, std::string>> entries;
      std::set<std::string>                            inner_keys;
      const auto note = [&](const int depth, const Json::parse_event_t event, Json &node) {
        using Event = Json::parse_event_t;
        require(depth <= max_json_depth,
                "the lists and objects are nested deeper than the limit of ",
                max_json_depth,
                '.');
        if (depth == 1 && event == Event::key)
          {
            entries.emplace_back(node.get<std::string>(), "");
            inner_keys.clear();
          }
        else if (entries.empty())
          return true;
        else if (depth == 1 && event != Event::object_start && event != Event::array_start)
          entries.back().second = text_of(node, "; ");
        else if (depth == 2 && event == Event::key)
          require(inner_keys.insert(node.get<std::string>()).second,
                  '\'',
                  entries.back().first,
                  "' has a second entry for ",
                  node.dump(),
                  '.');
        return true;
      };
      try
        {
          require(Json::parse(contents, note).is_object(),
                  "the file must hold one JSON object, as in {\"mesh\": \"voronoi:100\"}.");
        }
      catch (const Json::parse_error &error)
        {
          const std::string_view message = error.what(),
                                 read    = std::string_view(contents).substr(0, error.byte);
          fail("line ",
               1 + std::count(read.begin(), read.end(), '\n'),
               ": this is not valid JSON (",
               message.substr(message.find(": ") + 2),
               ").");
        }
      return entries;
    }

    void
    read_json(const std::string        &contents,
              const std::string        &path,
              Parameters               &parameters,
              std::vector<std::string> &warnings)
    {
      std::map<std::string, std::string> seen;
      for (const auto &[key, value] : json_entries(contents))
        {
          // ParameterHandler writes a hyphen as _2d.
          const std::string name = boost::algorithm::replace_all_copy(key, "_2d", "-");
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
  Parameters::parse_input(std::istream      &input,
                          const std::string &filename,
                          const std::string &last_line,
                          const bool         skip_undefined)
  {
    require(++n_files <= max_parameter_files,
            "the includes are nested beyond the limit of ",
            max_parameter_files,
            " files, at ",
            filename,
            ". Check that none includes itself.");
    std::istringstream text(text_of_stream(input));
    ParameterHandler::parse_input(text, filename, last_line, skip_undefined);
  }

  void
  read_parameter_file(const std::string        &path,
                      Parameters               &parameters,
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
        (extension == ".json" ? read_json :
                                read_prm)(text_of_stream(file), path, parameters, warnings);
      }
    catch (const std::exception &error)
      {
        fail(path, ": ", message_of(error));
      }
  }
} // namespace dealvem::app
