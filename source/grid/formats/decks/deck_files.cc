#include <filesystem>

#include "grid/formats/decks/deck_files.h"

namespace dealvem::internal
{
  namespace
  {
    template <typename Parse>
    auto
    parse_on_line(const DeckLine &line, const Parse &parse)
    {
      Tokenizer in("");
      in.set_line(line.number);
      try
        {
          return parse(in);
        }
      catch (const ExcVEM &error)
        {
          fail(line.file_prefix(), error.what());
        }
    }

    void
    visit_deck_lines(const std::string_view  text,
                     const std::string      *included_path,
                     const DeckFiles::Visit &visit)
    {
      unsigned int number = 1;
      for (std::size_t start = 0, end = 0; start < text.size(); ++number)
        {
          for (end = start; end < text.size() && text[end] != '\n' && text[end] != '\r';)
            ++end;
          const std::string_view line = text.substr(start, end - start);
          if (!trimmed(line).empty() && !visit({line, number, included_path}))
            return;
          start = end + (text.compare(end, 2, "\r\n") == 0 ? 2 : 1);
        }
    }
  } // namespace

  double
  DeckLine::real(const std::string_view field, const char *what) const
  {
    const double value =
      parse_on_line(*this, [&](const Tokenizer &in) { return in.parse_real(field, what); });
    if (!std::isfinite(value))
      fail(what, " is NaN or infinite.");
    return value;
  }

  std::int64_t
  DeckLine::integer(const std::string_view field, const char *what) const
  {
    return parse_on_line(*this, [&](const Tokenizer &in) { return in.parse_integer(field, what); });
  }

  std::string
  DeckLine::file_prefix() const
  {
    return included_path != nullptr ? concat("in '", *included_path, "': ") : "";
  }

  DeckFiles::DeckFiles(const MeshFile &main_file)
    : main_text(main_file.text)
    , main_path(main_file.path)
    , distinct_size(main_file.text.size())
  {}

  void
  DeckFiles::read(const Visit &visit) const
  {
    visit_deck_lines(main_text, nullptr, visit);
  }

  std::string
  DeckFiles::locate(std::string name, const DeckLine &statement) const
  {
    namespace fs = std::filesystem;
    if (main_path.empty())
      return "";
    std::replace(name.begin(), name.end(), '\\', '/');
    std::error_code error;
    fs::path        path;
    for (const std::string *neighbor : {statement.included_path, &std::as_const(main_path)})
      if (neighbor != nullptr && path.empty())
        path = fs::canonical(fs::path(*neighbor).parent_path() / name, error);
    return path.string();
  }

  void
  DeckFiles::include(const std::string &name, const DeckLine &statement, const Visit &visit)
  {
    constexpr unsigned int max_depth = 16, max_inclusions = 100000;
    if (main_path.empty())
      statement.fail("a text that is not a file cannot include ", Tokenizer::quoted(name), '.');
    if (depth == max_depth)
      statement.fail("the included files are nested deeper than the limit of ",
                     max_depth,
                     ". A file may be including itself.");
    if (++n_inclusions > max_inclusions)
      statement.fail("there are more inclusions than the limit of ", max_inclusions, '.');

    const std::string path = locate(name, statement);
    if (path.empty())
      statement.fail("the included file '", name, "' is missing.");
    const auto [entry, is_new] = texts_by_path.try_emplace(path);
    if (is_new)
      try
        {
          if (std::error_code error; std::filesystem::file_size(path, error) != 0)
            entry->second = read_text(entry->first);
          distinct_size += entry->second.size();
        }
      catch (const ExcVEM &cause)
        {
          statement.fail("in the included file '", name, "': ", cause.what());
        }
    included_size += entry->second.size();
    if (included_size > (std::size_t(4) << 20) + 20 * distinct_size)
      statement.fail("files are included so often that their text passes the limit of 4 MiB plus "
                     "20 times their size.");
    ++depth;
    visit_deck_lines(entry->second, &entry->first, visit);
    --depth;
  }
} // namespace dealvem::internal
