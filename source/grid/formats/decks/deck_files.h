#ifndef dealvem_grid_formats_decks_deck_files_h
#define dealvem_grid_formats_decks_deck_files_h

#include <map>

#include "grid/formats/common/parsers.h"

namespace dealvem::internal
{
  /// A line of a deck, which knows its place for messages.
  struct DeckLine
  {
    double
    real(std::string_view field, const char *what) const;
    std::int64_t
    integer(std::string_view field, const char *what) const;

    template <typename... Parts>
    [[noreturn]] void
    fail(const Parts &...parts) const
    {
      internal::fail(file_prefix(), "line ", number, ": ", parts...);
    }

    /// Empty in the main file.
    std::string
    file_prefix() const;

    /// For FileMesh, whose messages name the main file alone.
    unsigned int
    number_in_main_file() const
    {
      return included_path == nullptr ? number : 0;
    }

    std::string_view   text;
    unsigned int       number        = 0;
    const std::string *included_path = nullptr;
  };

  /// A deck's main file and those that it includes. Their texts live as long as this object.
  class DeckFiles
  {
  public:
    /// Takes a line, and returns whether to go on with the same file.
    using Visit = std::function<bool(const DeckLine &)>;

    explicit DeckFiles(const MeshFile &main_file);

    /// Visit the lines of the main file that are not blank. They keep their leading blanks.
    void
    read(const Visit &visit) const;

    /// Visit the lines of the file that a @p statement names. The @p name is relative to the
    /// statement's file, or else to the main file.
    void
    include(const std::string &name, const DeckLine &statement, const Visit &visit);

    /// Whether include() would find a file.
    bool
    can_include(const std::string &name, const DeckLine &statement) const
    {
      return !locate(name, statement).empty();
    }

    /// Whether the main file's last line has no line end, which may be a sign of a cut.
    bool
    ends_within_line() const
    {
      return !main_text.empty() && main_text.back() != '\n' && main_text.back() != '\r';
    }

    /// The bytes of all files, each counted once.
    std::size_t
    size() const
    {
      return distinct_size;
    }

  private:
    /// The canonical path, which is empty if there is no such file.
    std::string
    locate(std::string name, const DeckLine &statement) const;

    std::string_view                   main_text;
    std::string                        main_path;
    std::map<std::string, std::string> texts_by_path;
    std::size_t                        distinct_size, included_size = 0;
    unsigned int                       depth = 0, n_inclusions = 0;
  };
} // namespace dealvem::internal

#endif
