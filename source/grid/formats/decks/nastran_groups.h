#ifndef dealvem_grid_formats_decks_nastran_groups_h
#define dealvem_grid_formats_decks_nastran_groups_h

#include "grid/formats/decks/deck.h"
#include "grid/formats/decks/nastran_cards.h"

namespace dealvem::internal
{
  /// The groups of a Nastran deck: properties, sets, surfaces, pressure loads and constraints.
  /// Nastran has no names for them, but preprocessors leave theirs in comments.
  class NastranGroups
  {
  public:
    NastranGroups(Deck &deck, const DeckLabels &grids, const DeckLabels &elements)
      : deck(deck)
      , grids(grids)
      , elements(elements)
    {}

    /// Takes the comments and all cards but elements, in their order.
    void
    read(const NastranCard &card);

    /// The @p property is 0 if the element has none.
    void
    add_element(unsigned int element, std::int64_t property);

    /// Once the deck has all its elements.
    void
    add_to_deck();

  private:
    /// A kind of group, such as "property" or "SPC", and an id.
    using Key = std::pair<std::string, std::int64_t>;

    void
    read_comment(const DeckLine &line);
    void
    read_hypermesh_comment(const DeckLine &line);

    Deck::Group &
    group(const Key &key);

    /// The labels from field @p first on, with ranges "a THRU b" or "a THRU b BY c".
    Deck::Indices
    read_list(const NastranCard &card, std::size_t first, const DeckLabels &labels);
    void
    read_set(const NastranCard &card);
    void
    read_pressure(const NastranCard &card);
    void
    read_solid_faces(const NastranCard &card);

    /// Add the only face of a solid whose corners @p fit.
    void
    add_face(const NastranCard                                &card,
             unsigned int                                      solid,
             const std::function<bool(const Deck::Indices &)> &fit);

    Deck             &deck;
    const DeckLabels &grids, &elements;

    std::map<Key, std::string>            names;
    std::map<Key, Deck::Group *>          groups;
    std::set<std::string>                 taken_names;
    std::map<std::int64_t, Deck::Indices> elements_by_property;
    /// The cards that name elements or grids, which may come later.
    std::vector<NastranCard> deferred;

    /// A name that Patran or NX has put before the card of a property or a surface.
    std::string next_name;
    /// HyperMesh's components serve for the elements without a property. A comment gives the
    /// component of the elements that follow it, or lists those of a component.
    std::int64_t                         component = 0;
    std::map<unsigned int, std::int64_t> components;
    std::vector<NastranCard>             component_lists;
    bool                                 is_in_component_list = false;
  };
} // namespace dealvem::internal

#endif
