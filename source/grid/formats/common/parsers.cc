#include <cstring>
#include <filesystem>
#include <fstream>

#include "grid/formats/common/parsers.h"
#include "io/inflation.h"

namespace dealvem::internal
{
  void
  refuse_unknown_cells(Tokenizer ahead, const std::string &section, const unsigned int n_numbers)
  {
    const Tokenizer start = ahead;
    for (unsigned int row = 0; row < 2 && ahead.next_is_number(); ++row)
      {
        unsigned int n_whole = 0;
        for (ahead.at_end(); !ahead.at_line_end(); ++n_whole)
          if (ahead.word("a number").find_first_not_of("-0123456789") != std::string_view::npos)
            return;
        if (n_whole >= n_numbers)
          start.fail(
            "the section ",
            Tokenizer::quoted(section),
            " is not known, and seems to hold cells. They would be missing from the mesh.");
      }
  }

  std::optional<std::filesystem::path>
  find_entry(const std::filesystem::path &folder, const std::string &name)
  {
    std::error_code error;
    for (const std::string &spelling : {name, name + ".gz"})
      {
        if (std::filesystem::exists(folder / spelling, error))
          return folder / spelling;
        for (std::filesystem::directory_iterator entry(folder.empty() ? "." : folder, error), end;
             entry != end;
             entry.increment(error))
          if (to_lower(entry->path().filename().string()) == to_lower(spelling))
            return entry->path();
      }
    return std::nullopt;
  }

  MeshFolder
  files_in(const std::filesystem::path &folder, const std::string &stem)
  {
    return {[folder, stem](const std::string &name) {
              const std::optional<std::filesystem::path> path = find_entry(folder, stem + name);
              return path ? std::optional(read_text(*path)) : std::nullopt;
            },
            stem};
  }

  bool
  MeshFolder::parse_if_present(const std::string &name, const Read &read) const
  {
    try
      {
        const std::optional<std::string> text = find(name);
        if (text)
          read(*text);
        return text.has_value();
      }
    catch (const ExcVEM &error)
      {
        fail("in '", stem, name, "': ", error.what());
      }
  }

  void
  MeshFolder::parse(const std::string &name, const Read &read) const
  {
    require(parse_if_present(name, read), "the file '", stem, name, "' is missing.");
  }

  namespace
  {
    std::size_t
    size_of_mesh_file(const std::string &path)
    {
      std::error_code      error;
      const std::uintmax_t size = std::filesystem::file_size(path, error);
      require(!error, "cannot open the file: ", error.message(), '.');
      require(size > 0, "the file is empty.");
      return size;
    }
  } // namespace

  std::string
  read_whole_file(const std::string &path)
  {
    const std::size_t size = size_of_mesh_file(path);
    std::ifstream     in(path, std::ios::binary);
    std::string       contents(in ? size : 0, '\0');
    require(in.read(contents.data(), static_cast<std::streamsize>(contents.size())).good(),
            "cannot read the file: ",
            std::strerror(errno),
            '.');
    return contents;
  }

  std::string
  read_text(const std::string &path)
  {
    return decode_text(read_inflated(path, size_of_mesh_file(path)));
  }
} // namespace dealvem::internal
