// The sets, surfaces and sections of Abaqus and CalculiX.

#include "grid/formats/decks/abaqus_model.h"

namespace dealvem::internal
{
  namespace
  {
    class AbaqusGroups
    {
    public:
      explicit AbaqusGroups(AbaqusModel &model)
        : model(model)
        , deck(model.deck)
        , has_solids(model.deck.dimension() == 3)
      {}

      /// Surfaces come first. Sections say what a cell is made of, so they come before the sets.
      void
      add()
      {
        for (const AbaqusModel::Entry &entry : model.entries)
          if (const AbaqusCard &card = *entry.card; card.keyword == "element")
            add_block(entry);
          else if (card.keyword == "elset")
            read_element_set(card, *entry.scope);
          else if (card.keyword == "nset" || (card.keyword == "node" && card.has("nset")))
            read_node_set(entry);
        for (const AbaqusModel::Entry &entry : model.entries)
          if (const AbaqusCard &card = *entry.card; card.keyword == "surface")
            read_surface(card, *entry.scope);
          else if (card.keyword == "solidsection" || card.keyword == "shellsection" ||
                   card.keyword == "membranesection" ||
                   (has_solids &&
                    (card.keyword == "cohesivesection" || card.keyword == "gasketsection")))
            read_section(card, *entry.scope);
          else if (card.keyword == "tie" || (card.keyword == "contactpair" && card.has("tied")))
            read_tie(card);
          else if (card.keyword == "boundary")
            for (const DeckLine &row : card.rows)
              constrained_sets.insert(local_name(row.text.substr(0, row.text.find(','))));
        add_element_groups();
        add_node_sets();
      }

    private:
      using Indices = Deck::Indices;
      using Kind    = AbaqusScope::Members AbaqusScope::*;
      using Lists   = std::vector<std::pair<std::string, Indices>>;

      struct NodeSet
      {
        std::string        name;
        const AbaqusScope *scope;
        bool               is_internal;
      };

      /// Without the "instance." before it.
      static std::string
      local_name(const std::string_view word)
      {
        const std::string name = AbaqusCard::key(word);
        return name.substr(name.find('.') + 1);
      }

      Deck::Group &
      group(const std::string &name)
      {
        return deck.group(name, AbaqusCard::number_at_end(name));
      }

      static void
      append(Indices &list, const Indices &more)
      {
        list.insert(list.end(), more.begin(), more.end());
      }

      /// Append what a label or the name of a set stands for. Either may follow "instance.".
      void
      find(const Kind             kind,
           const std::string_view word,
           const DeckLine        &row,
           const AbaqusScope     &scope,
           Indices               &found)
      {
        const std::string           name    = AbaqusCard::key(word);
        const AbaqusScope::Members &members = scope.*kind;
        const std::size_t           dot     = name.find('.');
        if (name.empty())
          return;
        if (const auto set = members.sets.find(name); set != members.sets.end())
          {
            deck.spend(set->second.size());
            append(found, set->second);
          }
        else if (dot != std::string::npos && dot > 0 && &scope == &model.scopes[""] &&
                 model.scopes.count(name.substr(0, dot)) > 0)
          find(kind, name.substr(dot + 1), row, model.scopes[name.substr(0, dot)], found);
        else if (const unsigned int index = members.labels.find(row.integer(
                   name,
                   kind == &AbaqusScope::nodes ? "a node or a set that is defined" :
                                                 "an element or a set that is defined"));
                 index != invalid_index)
          found.push_back(index);
      }

      Indices
      read_members(const Kind kind, const AbaqusCard &card, const AbaqusScope &scope)
      {
        const AbaqusScope &owner =
          card.has("instance") ? model.scopes[to_lower(card.parameter("instance"))] : scope;
        Indices found;
        for (const DeckLine &row : card.rows)
          if (const std::vector<std::string_view> fields = AbaqusCard::fields(row);
              card.has("generate") && fields.size() >= 2)
            {
              const std::int64_t step = fields.size() > 2 ? row.integer(fields[2], "a step") : 1;
              if (step < 1)
                row.fail("the step of the labels is not positive.");
              (owner.*kind)
                .labels.find_range(row.integer(fields[0], "a label"),
                                   row.integer(fields[1], "a label"),
                                   step,
                                   deck,
                                   found);
            }
          else
            for (const std::string_view field : fields)
              find(kind, field, row, owner, found);
        return found;
      }

      void
      add_block(const AbaqusModel::Entry &entry)
      {
        const std::string name = entry.card->parameter("elset"), key = to_lower(name),
                          stem = key.substr(0, key.find_first_of("0123456789"));
        append(entry.scope->elements.sets[key], entry.defined);
        if (name.empty() || key == "eb0" || entry.defined.empty())
          return;
        // Gmsh names each block after its curve, surface or volume, which is no group.
        const bool is_entity =
          stem == "line" || stem == "surface" || (has_solids && stem == "volume" && stem != key);
        (is_entity ? entities : sets).emplace_back(name, entry.defined);
      }

      void
      read_element_set(const AbaqusCard &card, AbaqusScope &scope)
      {
        const Indices found = read_members(&AbaqusScope::elements, card, scope);
        append(scope.elements.sets[to_lower(card.parameter("elset"))], found);
        if (!card.has("internal"))
          sets.emplace_back(card.parameter("elset"), found);
      }

      void
      read_node_set(const AbaqusModel::Entry &entry)
      {
        const AbaqusCard &card  = *entry.card;
        AbaqusScope      &scope = *entry.scope;
        const std::string name  = card.parameter("nset");
        if (!has_solids)
          {
            if (card.keyword == "nset" && !card.has("internal"))
              node_sets.push_back({name, &scope, false});
            return;
          }
        Indices found = entry.defined, elements;
        if (card.keyword == "nset" && card.has("elset"))
          find(&AbaqusScope::elements, card.parameter("elset"), card.heading, scope, elements);
        else if (card.keyword == "nset")
          found = read_members(&AbaqusScope::nodes, card, scope);
        for (const unsigned int element : elements)
          for (unsigned int k = 0; k < deck.shape(element).n_corners; ++k)
            found.push_back(deck.corner(element, k));
        const auto [set, is_new] = scope.nodes.sets.try_emplace(to_lower(name));
        append(set->second, found);
        if (is_new)
          node_sets.push_back({name, &scope, card.has("internal")});
      }

      /// A row names elements and their side "Sk" or "Ek". Without that, it means the boundary
      /// faces of solids, or shells themselves.
      void
      read_surface(const AbaqusCard &card, const AbaqusScope &scope)
      {
        const std::string name = card.parameter("name"), type = to_lower(card.parameter("type"));
        if (type == "node" && !has_solids)
          return;
        Deck::Group &surface = group(name);
        if (card.has("combine") || card.has("crop") ||
            !(type.empty() || type == "node" || starts_with(type, "el")))
          return;
        note_scope(name, scope);
        if (type == "node")
          surface.node_sets.emplace_back();
        for (const DeckLine &row : card.rows)
          {
            const std::vector<std::string_view> fields = AbaqusCard::fields(row);
            const std::string  label = fields.size() > 1 ? to_lower(fields[1]) : "";
            const unsigned int side  = AbaqusCard::number_at_end(label);
            Indices            elements;
            if (fields.empty() || (side == 0 && !has_solids) || label == "interior")
              continue;
            if (type == "node")
              find(&AbaqusScope::nodes, fields[0], row, scope, surface.node_sets.back());
            else
              find(&AbaqusScope::elements, fields[0], row, scope, elements);
            if (side > 0 && type != "node")
              auxiliary_sets.insert(AbaqusCard::key(fields[0]));
            for (const unsigned int element : elements)
              if (side == 0)
                surface.skins.push_back(element);
              else if (has_solids && deck.shape(element).dimension < 3)
                {
                  // CalculiX calls the two faces of a shell S1 and S2.
                  if (label == "s1" || label == "s2")
                    surface.skins.push_back(element);
                }
              else if (side <= deck.n_sides(element))
                surface.sides.push_back({element, side - 1});
              else
                row.fail("an element with ",
                         deck.shape(element).n_corners,
                         " corners has no side ",
                         side,
                         '.');
          }
      }

      void
      note_scope(const std::string &name, const AbaqusScope &scope)
      {
        if (surface_scopes.emplace(name, &scope).first->second != &scope)
          deck.note("Each of these names stands for the surfaces of several instances together",
                    name);
      }

      /// The two surfaces of a tie are one, and so no crack.
      void
      read_tie(const AbaqusCard &card)
      {
        for (const DeckLine &row : card.rows)
          for (const std::string_view field : AbaqusCard::fields(row))
            deck.mesh.source.tied_groups.insert({AbaqusCard::key(field), local_name(field)});
      }

      void
      read_section(const AbaqusCard &card, const AbaqusScope &scope)
      {
        const std::string material = card.parameter("material"),
                          set      = to_lower(card.parameter("elset"));
        // Cubit gives all its numbered blocks one default material.
        if (material.empty() || (starts_with(set, "eb") && AbaqusCard::number_at_end(set) > 0 &&
                                 AbaqusCard::number_at_end(material) == 0))
          return;
        Indices elements;
        find(&AbaqusScope::elements, set, card.heading, scope, elements);
        if (has_solids)
          elements.erase(
            std::remove_if(elements.begin(),
                           elements.end(),
                           [&](const unsigned int e) { return deck.shape(e).dimension < 3; }),
            elements.end());
        if (elements.empty())
          return;
        sections.emplace_back(material, elements);
        sets_of_materials[material].insert(set);
      }

      void
      add_element_groups()
      {
        // Solids of one material stay distinguishable by the names of their sets.
        for (const auto &[material, names] : sets_of_materials)
          if (!has_solids || names.size() == 1)
            auxiliary_sets.insert(names.begin(), names.end());
        if (has_solids && sets.empty() && sections.empty() && surface_scopes.empty())
          sets = entities;
        for (const Lists *list : {&sections, &sets})
          for (const auto &[name, elements] : *list)
            if (list == &sections || auxiliary_sets.count(to_lower(name)) == 0)
              {
                append(group(name).elements, elements);
                group_names.insert(name);
              }
      }

      /// Abaqus/CAE marks the sets as internal that the user picked without naming them.
      void
      add_node_sets()
      {
        for (const auto &[name, scope, is_internal] : node_sets)
          if (!has_solids && group_names.count(name) == 0)
            deck.note("In a plane mesh, boundary ids come from surfaces and from sets of line "
                      "elements. These node sets are not used",
                      name);
          else if (has_solids && (!is_internal || constrained_sets.count(to_lower(name)) > 0))
            group(name).node_sets.push_back(scope->nodes.sets.at(to_lower(name)));
      }

      AbaqusModel                                 &model;
      Deck                                        &deck;
      bool                                         has_solids;
      Lists                                        sections, sets, entities;
      std::vector<NodeSet>                         node_sets;
      std::map<std::string, std::set<std::string>> sets_of_materials;
      std::map<std::string, const AbaqusScope *>   surface_scopes;
      /// The sets that serve to define a surface or a section.
      std::set<std::string> auxiliary_sets;
      std::set<std::string> constrained_sets, group_names;
    };
  } // namespace

  void
  add_abaqus_groups(AbaqusModel &model)
  {
    AbaqusGroups(model).add();
  }
} // namespace dealvem::internal
