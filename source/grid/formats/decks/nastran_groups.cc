#include <charconv>

#include "grid/formats/decks/nastran_groups.h"

namespace dealvem::internal
{
  namespace
  {
    /// The first whole number in a comment, or 0.
    std::int64_t
    first_number_in(const std::string_view text)
    {
      std::int64_t number = 0;
      std::from_chars(text.data() + std::min(text.find_first_of("0123456789"), text.size()),
                      text.data() + text.size(),
                      number);
      return number;
    }

    /// What stands behind the first @p start and before the next @p end, if there is one.
    std::string
    text_between(std::string_view text, const char start, const std::string_view end)
    {
      text.remove_prefix(std::min(text.find(start), text.size() - 1) + 1);
      return std::string(trimmed(text.substr(0, text.find(end))));
    }
  } // namespace

  void
  NastranGroups::read_comment(const DeckLine &line)
  {
    const std::string_view text =
      trimmed(line.text.substr(std::min(line.text.find_first_not_of("$* \t"), line.text.size())));
    const std::string start  = to_lower(text.substr(0, 48));
    const auto        begins = [&](const char *words) { return starts_with(start, words); };
    const Key         property("property", first_number_in(text));
    if (text.empty())
      is_in_component_list = false;
    else if (begins("femap property") || begins("femap with nx nastran property") ||
             begins("name of property"))
      names[property] = text_between(text, ':', "\n");
    else if (begins("femap region"))
      names[{"BSURFS", property.second}] = names[{"BSURF", property.second}] =
        text_between(text, ':', "\n");
    else if (begins("elements and element properties for region") || begins("property:") ||
             begins("nx property:") || begins("region:"))
      next_name = text_between(text, ':', "::");
    else if (begins("ansa_name_comment;"))
      {
        // The id, the card and the name.
        std::string_view rest = text.substr(text.find(';') + 1);
        rest.remove_prefix(std::min(rest.find(';'), rest.size()));
        if (starts_with(rest, ";P"))
          names[property] = text_between(rest.substr(1), ';', ";");
      }
    else
      read_hypermesh_comment({text, line.number, line.included_path});
    if (is_in_component_list && !begins("hmmove"))
      for (std::size_t column = 8; column < std::min<std::size_t>(line.text.size(), 72);
           column += 8)
        component_lists.back().fields.push_back(trimmed(line.text.substr(column, 8)));
  }

  void
  NastranGroups::read_hypermesh_comment(const DeckLine &line)
  {
    const std::string_view text = line.text;
    const std::int64_t     id   = first_number_in(text);
    if (text.find_first_not_of("0123456789 THRU") != std::string_view::npos)
      is_in_component_list = starts_with(text, "HMMOVE");
    if (starts_with(text, "HMMOVE"))
      component_lists.push_back({"$", line});
    else if (starts_with(text, "HMCOMP ID"))
      component = id;
    else if (starts_with(text, "HMNAME PROP") || starts_with(text, "SXNAME PROP"))
      names[{"property", id}] = text_between(text, '"', "\"");
    else if (starts_with(text, "HMNAME COMP"))
      names[{"component", id}] = text_between(text, '"', "\"");
    else if (starts_with(text, "HMSET "))
      names[{"SET", id}] = text_between(text, '"', "\"");
  }

  void
  NastranGroups::read(const NastranCard &card)
  {
    if (card.name == "$")
      return read_comment(card.line);
    static const std::set<std::string> list_cards = {
      "pload4", "bsurf", "bsurfs", "spc", "spc1", "set", "set3", "bgset"};
    static const std::set<std::string> property_cards = {"psolid",
                                                         "plsolid",
                                                         "pcomps",
                                                         "pshell",
                                                         "pcomp",
                                                         "pcompg",
                                                         "pshear",
                                                         "pplane",
                                                         "plplane",
                                                         "pbar",
                                                         "pbarl",
                                                         "pbeam",
                                                         "pbeaml",
                                                         "prod"};
    const bool                         is_surface     = starts_with(card.name, "bsurf");
    if (!next_name.empty() && (is_surface || property_cards.count(card.name) > 0))
      names.emplace(Key(!is_surface          ? "property" :
                        card.name == "bsurf" ? "BSURF" :
                                               "BSURFS",
                        first_number_in(card.field(0))),
                    next_name);
    next_name.clear();
    is_in_component_list = false;
    if (list_cards.count(card.name) > 0)
      deferred.push_back(card);
    else if (card.name == "surf" || card.name == "bcsurf" || card.name == "bsseg" ||
             card.name == "set1")
      deck.note("These cards are not used", card.name);
  }

  void
  NastranGroups::add_element(const unsigned int element, const std::int64_t property)
  {
    if (property > 0)
      elements_by_property[property].push_back(element);
    else
      components.emplace_hint(components.end(), element, component);
  }

  Deck::Group &
  NastranGroups::group(const Key &key)
  {
    Deck::Group *&found = groups[key];
    if (found == nullptr)
      {
        std::string name = names[key].empty() ? concat(key.first, '_', key.second) : names[key];
        while (!taken_names.insert(name).second)
          name += concat('_', key.second);
        found = &deck.group(name, static_cast<double>(key.second));
      }
    return *found;
  }

  Deck::Indices
  NastranGroups::read_list(const NastranCard &card,
                           const std::size_t  first,
                           const DeckLabels  &labels)
  {
    std::vector<std::size_t> filled;
    for (std::size_t k = first; k < card.fields.size(); ++k)
      if (!card.fields[k].empty())
        filled.push_back(k);
    std::size_t i      = 0;
    const auto  behind = [&](const char *word, const std::int64_t otherwise) {
      if (i + 2 >= filled.size() || to_lower(card.fields[filled[i + 1]]) != word)
        return otherwise;
      i += 2;
      return card.integer(filled[i], "a label");
    };
    Deck::Indices found;
    for (; i < filled.size(); ++i)
      {
        const std::int64_t start = card.integer(filled[i], "a label"), end = behind("thru", start),
                           step = std::max<std::int64_t>(behind("by", 1), 1);
        labels.find_range(std::min(start, end), std::max(start, end), step, deck, found);
      }
    return found;
  }

  /// MSC's SET3, and OptiStruct's SET, which has its list on the continuation lines.
  void
  NastranGroups::read_set(const NastranCard &card)
  {
    const std::string kind    = to_lower(card.field(1));
    const auto        is_word = [](const std::string_view field) {
      return !field.empty() && field[0] > '9' && to_lower(field) != "thru" &&
             to_lower(field) != "list";
    };
    if ((kind != "grid" && kind != "elem") ||
        std::any_of(card.fields.begin() + 2, card.fields.end(), is_word))
      return deck.note("These sets are not used, since they are no lists of grids or elements",
                       std::string(card.field(0)));
    Deck::Group        &set = group({"SET", card.integer(0, "a set's id")});
    const Deck::Indices members =
      read_list(card, card.name == "set" ? 3 : 2, kind == "grid" ? grids : elements);
    if (kind == "grid")
      set.node_sets.push_back(members);
    else
      set.elements.insert(set.elements.end(), members.begin(), members.end());
  }

  void
  NastranGroups::add_face(const NastranCard                                &card,
                          const unsigned int                                solid,
                          const std::function<bool(const Deck::Indices &)> &fit)
  {
    std::vector<Deck::Side> found;
    for (unsigned int number = 0; number < deck.n_sides(solid); ++number)
      if (fit(deck.corners({solid, number})))
        found.push_back({solid, number});
    const Key key(card.name == "pload4" ? "PLOAD4" : "BSURFS", card.integer(0, "an id"));
    if (found.size() == 1)
      group(key).sides.push_back(found[0]);
    else
      deck.note(
        "These groups lack faces, since the grids on a card do not tell one face of the solid",
        group(key).name);
  }

  // The two grids are a diagonal of a quadrilateral face. For a tetrahedron, the second is the
  // corner off the face. A prism's triangle needs one grid, and a pyramid's the two at its base.
  void
  NastranGroups::read_pressure(const NastranCard &card)
  {
    Deck::Group       &load  = group({"PLOAD4", card.integer(0, "a load's id")});
    const std::int64_t label = card.integer(1, "an element's label");
    if (to_lower(card.field(6)) == "thru")
      {
        Deck::Indices found;
        elements.find_range(label, card.integer(7, "an element's label"), 1, deck, found);
        std::copy_if(found.begin(),
                     found.end(),
                     std::back_inserter(load.skins),
                     [&](const unsigned int e) { return deck.shape(e).dimension == 2; });
        return;
      }
    const unsigned int element = elements.find(label);
    if (element == invalid_index)
      return;
    if (deck.shape(element).dimension < 3)
      return load.skins.push_back(element);
    const unsigned int first     = grids.find(card.integer(6, "a grid's label")),
                       second    = grids.find(card.integer(7, "a grid's label")),
                       n_corners = deck.shape(element).n_corners;
    add_face(card, element, [&](const Deck::Indices &face) {
      const std::size_t n = face.size(),
                        i = std::find(face.begin(), face.end(), first) - face.begin(),
                        j = std::find(face.begin(), face.end(), second) - face.begin();
      if (n_corners == 4)
        return j == n;
      if (second == invalid_index)
        return i < n && n == (n_corners == 5 ? 4 : 3);
      return i < n && j < n && (n == 4 ? (i + 2) % 4 == j : n_corners == 5);
    });
  }

  /// Each face is a solid and three of its corners.
  void
  NastranGroups::read_solid_faces(const NastranCard &card)
  {
    for (std::size_t k = 4; k < card.fields.size(); k += 4)
      if (const unsigned int element = elements.find(card.integer(k, "an element's label"));
          element != invalid_index && deck.shape(element).dimension == 3)
        add_face(card, element, [&](const Deck::Indices &face) {
          const auto has = [&](const std::size_t field) {
            return std::count(face.begin(),
                              face.end(),
                              grids.find(card.integer(field, "a grid's label"))) > 0;
          };
          return has(k + 1) && has(k + 2) && has(k + 3);
        });
  }

  void
  NastranGroups::add_to_deck()
  {
    // Without lists of their own, HyperMesh's components have the ids of the properties.
    for (auto &[property, members] : elements_by_property)
      {
        if (component == 0 && component_lists.empty())
          names.emplace(Key("property", property), names[{"component", property}]);
        group({"property", property}).elements = std::move(members);
      }
    for (const NastranCard &list : component_lists)
      if (!components.empty())
        for (const unsigned int element : read_list(list, 0, elements))
          if (const auto found = components.find(element); found != components.end())
            found->second = first_number_in(list.line.text);
    for (const auto &[element, id] : components)
      if (id > 0)
        group({"component", id}).elements.push_back(element);

    std::set<std::int64_t> glued;
    // One id may hold a face in some directions, and the whole body in others.
    std::map<std::pair<std::int64_t, std::string_view>, Deck::Indices> constraints;
    for (const NastranCard &card : deferred)
      if (card.line.text.find('=') < card.line.text.find('$'))
        deck.note("These cards are not used where they have an equals sign", card.name);
      else if (card.name == "pload4")
        read_pressure(card);
      else if (card.name == "bgset")
        for (std::size_t k = 1; k < card.fields.size(); k += 8)
          glued.insert({card.integer(k, "a surface's id"), card.integer(k + 1, "a surface's id")});
      else if (card.name == "bsurfs")
        read_solid_faces(card);
      else if (card.name == "bsurf")
        for (const unsigned int element : read_list(card, 1, elements))
          group({"BSURF", card.integer(0, "a surface's id")}).skins.push_back(element);
      else if (card.name == "spc1")
        for (const unsigned int grid : read_list(card, 2, grids))
          constraints[{card.integer(0, "a constraint's id"), card.field(1)}].push_back(grid);
      else if (card.name == "spc")
        {
          for (const std::size_t k : {1, 4})
            if (const unsigned int grid = grids.find(card.integer(k, "a grid's label"));
                grid != invalid_index)
              constraints[{card.integer(0, "a constraint's id"), card.field(k + 1)}].push_back(
                grid);
        }
      else
        read_set(card);

    // The two surfaces of a glued contact are one, and so no crack.
    for (const auto &[key, surface] : groups)
      if (starts_with(key.first, "BSURF") && glued.count(key.second) > 0)
        deck.mesh.source.tied_groups.insert(to_lower(surface->name));

    // A grid on the rim between two faces is listed once, with the directions of both.
    std::map<std::pair<std::int64_t, char>, Deck::Indices> by_direction;
    for (const auto &[key, members] : constraints)
      for (const char direction : key.second.empty() ?
                                    std::set<char>{'0'} :
                                    std::set<char>(key.second.begin(), key.second.end()))
        {
          Deck::Indices &set = by_direction[{key.first, direction}];
          set.insert(set.end(), members.begin(), members.end());
        }
    for (auto &[key, members] : by_direction)
      group({"SPC", key.first}).node_sets.push_back(std::move(members));
  }
} // namespace dealvem::internal
