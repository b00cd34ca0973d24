#ifndef dealvem_grid_formats_decks_abaqus_model_h
#define dealvem_grid_formats_decks_abaqus_model_h

#include "grid/formats/decks/abaqus_cards.h"
#include "grid/formats/decks/local_frame.h"

namespace dealvem::internal
{
  /// The flat file, or one instance of a part. Each has labels and sets of its own.
  struct AbaqusScope
  {
    struct Members
    {
      DeckLabels labels;
      /// By their names in lower case. A set of the assembly lists members of the instances.
      std::map<std::string, Deck::Indices> sets;
    };

    Members nodes, elements;
    /// Where the instance stands, and the latest *SYSTEM within it.
    LocalFrame placement, system;
  };

  /// An Abaqus file whose parts have been put in place of their instances.
  struct AbaqusModel
  {
    struct Entry
    {
      const AbaqusCard *card;
      AbaqusScope      *scope;
      /// The nodes or elements that the card defines.
      Deck::Indices defined = {};
    };

    std::vector<Entry> entries;
    /// By the instances' names in lower case. The assembly has the empty name.
    std::map<std::string, AbaqusScope> scopes;
    Deck                               deck;
  };

  /// Turn the sets, surfaces and sections into groups of the deck, which has all its elements.
  void
  add_abaqus_groups(AbaqusModel &model);
} // namespace dealvem::internal

#endif
