#ifndef dealvem_grid_formats_decks_unv_results_h
#define dealvem_grid_formats_decks_unv_results_h

#include "grid/formats/decks/deck.h"

namespace dealvem::internal
{
  /// The results of a universal file, on nodes or on elements, until they become arrays.
  class UniversalResults
  {
  public:
    /// Read the data @p set 55, 56 or 2414 up to its closing "-1". False if it is of a kind that
    /// makes no array, and @p in is left inside it.
    bool
    read(std::int64_t set, Tokenizer &in, Deck &deck);

    /// The @p deck is finished.
    void
    add_to(Deck &deck, const DeckLabels &nodes, const DeckLabels &elements) const;

  private:
    struct Result
    {
      std::string               name;
      bool                      is_on_nodes  = true;
      std::size_t               n_components = 0;
      std::vector<std::int64_t> labels       = {};
      std::vector<double>       values       = {};
    };

    /// Time steps and modes often share a name, so the later ones get "_2", "_3" and so on.
    std::string
    unique_name(const std::string &title);

    std::vector<Result>                 results;
    std::map<std::string, unsigned int> name_counts;
  };

  /// Append @p n numbers to @p values. Fixed columns may leave no blank before a minus sign.
  void
  read_universal_reals(Tokenizer &in, std::size_t n, std::vector<double> &values);
} // namespace dealvem::internal

#endif
