#ifndef dealvem_grid_formats_decks_nastran_cards_h
#define dealvem_grid_formats_decks_nastran_cards_h

#include "grid/formats/decks/deck_files.h"

namespace dealvem::internal
{
  /// An entry of Nastran's bulk data with its continuations, or a comment line.
  struct NastranCard
  {
    /// Empty if the field is blank or missing.
    std::string_view
    field(const std::size_t k) const
    {
      return k < fields.size() ? fields[k] : std::string_view();
    }

    /// A blank field is 0.
    std::int64_t
    integer(const std::size_t k, const char *what) const
    {
      return field(k).empty() ? 0 : line.integer(field(k), what);
    }

    /// A blank field is 0, and "1.5-3" is 1.5e-3.
    double
    real(std::size_t k, const char *what) const;

    /// In lower case, without the star of large fields. "$" for a comment.
    std::string name;
    DeckLine    line;
    /// The data fields, eight for each line of small fields.
    std::vector<std::string_view> fields = {};
  };

  /// The bulk data of a deck, with the included files in their places.
  class NastranBulkData
  {
  public:
    explicit NastranBulkData(DeckFiles &files);

    /// Visit the comments and cards in their order. A comment within a card comes after it.
    void
    for_each_card(const std::function<void(const NastranCard &)> &visit) const;

    bool has_begin_bulk = false, has_enddata = false;

  private:
    /// False at the end of the line's file.
    bool
    add_line(const DeckLine &line, DeckFiles &files);

    std::vector<DeckLine> lines;
    bool                  has_grids = false;
    /// An INCLUDE whose name goes on in the next line, and the name so far.
    std::optional<DeckLine> open_include;
    std::string             include_name;
    /// Files that are missing. Those before CEND hold the solver's own programs, and do no harm.
    std::vector<std::pair<std::string, DeckLine>> missing_files;
  };
} // namespace dealvem::internal

#endif
