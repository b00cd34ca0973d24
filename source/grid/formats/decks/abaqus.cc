#include "grid/formats/common/named_groups.h"
#include "grid/formats/common/parsers.h"
#include "grid/formats/decks/abaqus_cards.h"

namespace dealvem::internal
{
  namespace
  {
    bool
    starts_with_any(const std::string &text, const std::initializer_list<const char *> starts)
    {
      return std::any_of(
        starts.begin(), starts.end(), [&](const char *start) { return starts_with(text, start); });
    }

    /// As in deal.II, the number at the end of "SS3", "EB3" or "Material-3" is the id.
    double
    number_at_end(const std::string &name)
    {
      const std::string digits = name.substr(name.find_last_not_of("0123456789") + 1);
      return digits.empty() || digits.size() > 9 ? 0 : std::stod(digits);
    }

    /// The flat file, or one instance of a part. Each has labels and sets of its own.
    struct Scope
    {
      struct Element
      {
        std::vector<double> corners;
        unsigned int        cell = invalid_index;
      };

      NodeLabels                          nodes;
      std::unordered_map<double, Element> elements;
      /// By their names in lower case. A set of the assembly lists elements of the instances.
      std::map<std::string, std::vector<const Element *>> sets;
      dealii::Tensor<1, 3>                                shift;
    };

    class AbaqusParser
    {
    public:
      explicit AbaqusParser(const std::string_view text)
        : cards(read_abaqus_cards(text))
        , size(text.size())
      {}

      FileMesh
      parse()
      {
        std::map<std::string, std::pair<std::size_t, std::size_t>> parts;
        const bool                                                 has_instances =
          std::any_of(cards.begin(), cards.end(), [](const AbaqusCard &card) {
            return card.keyword == "instance";
          });
        for (std::size_t i = 0; i < cards.size(); ++i)
          if (const AbaqusCard &card = cards[i];
              card.keyword == "part" || card.keyword == "instance")
            {
              const std::pair   range(i + 1, end_of(i));
              const std::string name = to_lower(card.parameter("name"));
              if (card.keyword == "part")
                parts[name] = range;
              if (card.keyword == "instance")
                place_instance(card, scopes[name]);
              if (card.keyword == "instance" && parts.count(to_lower(card.parameter("part"))) > 0)
                read_cards(parts[to_lower(card.parameter("part"))], scopes[name]);
              if (card.keyword == "instance" || !has_instances)
                read_cards(range, scopes[has_instances ? name : ""]);
              i = range.second;
            }
          else
            read_cards({i, i + 1}, scopes[""]);
        add_groups();
        return std::move(mesh);
      }

    private:
      using Elements = std::vector<const Scope::Element *>;

      std::size_t
      end_of(const std::size_t first) const
      {
        std::size_t last = first;
        while (last < cards.size() && cards[last].keyword != "end" + cards[first].keyword)
          ++last;
        if (last == cards.size())
          cards[first].heading.place().fail(
            "the file is cut off: this ", cards[first].keyword, " has no end.");
        return last;
      }

      static void
      place_instance(const AbaqusCard &card, Scope &scope)
      {
        if (card.rows.size() > 1)
          card.rows[1].place().fail("a rotated instance cannot be read. Write the input file "
                                    "without parts and assemblies.");
        for (unsigned int d = 0; !card.rows.empty() && d < 3 && d < card.rows[0].fields().size();
             ++d)
          scope.shift[d] =
            card.rows[0].place().parse_real(card.rows[0].fields()[d], "a translation");
      }

      /// Instances and generated sets repeat what the file has, so their sum needs a limit.
      void
      spend(const std::size_t n_entries)
      {
        n_made += n_entries;
        require(n_made <= 1000000 + 20 * size,
                "the instances and sets have more entries than the limit of a million plus 20 "
                "times the file's size.");
      }

      void
      read_cards(const std::pair<std::size_t, std::size_t> &range, Scope &scope)
      {
        for (std::size_t i = range.first; i < range.second; ++i)
          {
            const AbaqusCard &card = cards[i];
            spend(1 + card.rows.size());
            if (starts_with_any(card.keyword,
                                {"include", "ngen", "nfill", "ncopy", "nmap", "elgen", "elcopy"}) ||
                (card.keyword == "system" && !card.rows.empty()) ||
                ((card.keyword == "node" || card.keyword == "element") &&
                 !card.parameter("input").empty()))
              card.heading.place().fail("*",
                                        card.keyword,
                                        " takes its mesh from elsewhere, which cannot be read. "
                                        "Write all nodes and elements into one file.");
            if (card.keyword == "node")
              read_nodes(card, scope);
            else if (card.keyword == "element")
              read_elements(card, scope);
            else if (card.keyword == "elset")
              read_set(card, scope);
            else if (card.keyword == "surface" && to_lower(card.parameter("type")) != "node")
              read_surface(card, scope);
            else if (card.keyword == "solidsection" || card.keyword == "shellsection" ||
                     card.keyword == "membranesection")
              read_section(card, scope);
            else if (card.keyword == "tie" ||
                     (card.keyword == "contactpair" && card.parameters.count("tied") > 0))
              read_tie(card);
            else if (card.keyword == "nset" && card.parameters.count("internal") == 0)
              node_sets.push_back(card.parameter("nset"));
          }
      }

      void
      read_nodes(const AbaqusCard &card, Scope &scope)
      {
        if (const std::string system = to_lower(card.parameter("system"));
            !system.empty() && system != "r")
          card.heading.place().fail("only nodes in rectangular coordinates can be read.");
        for (const AbaqusCard::Row &row : card.rows)
          {
            const Tokenizer                     in     = row.place();
            const std::vector<std::string_view> fields = row.fields();
            if (fields.size() < 3)
              in.fail("a node needs a label and two coordinates. The file may be cut off.");
            scope.nodes.add(in.parse_real(fields[0], "a node's label"), mesh, in);
            const auto coordinate = [&](const unsigned int d) {
              return scope.shift[d] + (d + 1 < fields.size() && !fields[d + 1].empty() ?
                                         in.parse_real(fields[d + 1], "a coordinate") :
                                         0);
            };
            mesh.add_vertex(coordinate(0), coordinate(1), coordinate(2), row.line);
          }
      }

      void
      read_elements(const AbaqusCard &card, Scope &scope)
      {
        const std::string type = to_lower(card.parameter("type")), set = card.parameter("elset");
        if (starts_with_any(
              type, {"c3d", "dc3d", "dcc3d", "ac3d", "ec3d", "q3d", "coh3d", "sc", "ccl", "gk3d"}))
          card.heading.place().fail("the element type ",
                                    Tokenizer::quoted(type),
                                    " is a volume cell. Only flat cells can be read.");
        const bool is_line = starts_with_any(
          type, {"t2d", "t3d", "b2", "b3", "pipe", "r2d", "rb", "rax", "dc1d", "sax", "max"});
        const bool is_unused = starts_with_any(
          type, {"mass", "spring", "dashpot", "conn", "rotary", "gap", "heatcap", "coh"});
        if (is_unused)
          mesh.warn("The elements of type ", Tokenizer::quoted(type), " are not used.");
        Elements added;
        for (const AbaqusCard::Row &row : card.rows)
          {
            const Tokenizer                     in     = row.place();
            const std::vector<std::string_view> fields = row.fields();
            if (is_unused || fields.empty())
              continue;
            const std::size_t n = fields.size() - 1, n_corners = is_line          ? 2 :
                                                                 n == 3 || n == 6 ? 3 :
                                                                                    4;
            if (is_line ? n < 2 : n != 3 && n != 4 && n != 6 && n != 8 && n != 9)
              in.fail("an element of type ",
                      Tokenizer::quoted(type),
                      " has ",
                      n,
                      " nodes. The file may be cut off.");
            const auto [entry, is_new] = scope.elements.emplace(
              in.parse_real(fields[0], "an element's label"), Scope::Element());
            if (!is_new)
              in.fail("element ", entry->first, " is defined twice.");
            // A line has its further nodes between its ends.
            for (std::size_t k = 0; k < n_corners; ++k)
              entry->second.corners.push_back(scope.nodes.index_of(
                in.parse_real(fields[is_line && k == 1 ? n : k + 1], "a node's label"), in));
            if (n > n_corners)
              {
                std::vector<double> nodes;
                for (std::size_t k = 1; k <= n; ++k)
                  nodes.push_back(
                    scope.nodes.index_of(in.parse_real(fields[k], "a node's label"), in));
                if (is_line)
                  mesh.add_curve(nodes);
                else
                  mesh.add_element_curves(nodes, n_corners, 1);
              }
            added.push_back(&entry->second);
            if (is_line)
              continue;
            entry->second.cell = mesh.n_cells();
            mesh.add_cell(row.line);
            for (const double corner : entry->second.corners)
              mesh.add_corner(corner);
          }
        Elements &members = scope.sets[to_lower(set)];
        members.insert(members.end(), added.begin(), added.end());
        // Gmsh names each block after its curve or surface, which is no group.
        const std::string stem = to_lower(set.substr(0, set.find_first_of("0123456789")));
        if (!set.empty() && stem != "line" && stem != "surface" && to_lower(set) != "eb0")
          sets.emplace_back(set, added);
      }

      /// A label or the name of a set, either of which may stand behind "instance.".
      Elements
      find_elements(const std::string_view word, const AbaqusCard::Row &row, Scope &scope)
      {
        std::string name = to_lower(word);
        name.erase(std::remove(name.begin(), name.end(), '"'), name.end());
        if (const auto set = scope.sets.find(name); set != scope.sets.end())
          {
            spend(set->second.size());
            return set->second;
          }
        if (const std::size_t dot = name.find('.');
            dot != std::string::npos && dot > 0 && scopes.count(name.substr(0, dot)) > 0)
          return find_elements(name.substr(dot + 1), row, scopes[name.substr(0, dot)]);
        const auto element =
          scope.elements.find(row.place().parse_real(name, "an element or a set that is defined"));
        return element != scope.elements.end() ? Elements{&element->second} : Elements();
      }

      void
      read_set(const AbaqusCard &card, Scope &scope)
      {
        Scope   &owner = card.parameters.count("instance") > 0 ?
                           scopes[to_lower(card.parameter("instance"))] :
                           scope;
        Elements found;
        for (const AbaqusCard::Row &row : card.rows)
          if (const std::vector<std::string_view> fields = row.fields();
              card.parameters.count("generate") > 0 && fields.size() >= 2)
            {
              const Tokenizer    in   = row.place();
              const std::int64_t last = in.parse_integer(fields[1], "a label"),
                                 step =
                                   fields.size() > 2 ? in.parse_integer(fields[2], "a step") : 1;
              if (step < 1 || std::max(step, last) > invalid_index)
                in.fail("the labels or their step are out of range.");
              for (std::int64_t label = in.parse_integer(fields[0], "a label"); label <= last;
                   label += step)
                {
                  spend(1);
                  if (const auto element = owner.elements.find(static_cast<double>(label));
                      element != owner.elements.end())
                    found.push_back(&element->second);
                }
            }
          else
            for (const std::string_view field : fields)
              for (const Scope::Element *element : find_elements(field, row, owner))
                found.push_back(element);
        Elements &members = scope.sets[to_lower(card.parameter("elset"))];
        members.insert(members.end(), found.begin(), found.end());
        if (card.parameters.count("internal") == 0)
          sets.emplace_back(card.parameter("elset"), found);
      }

      /// Side k of an element, "Sk" or "Ek", starts at its corner k.
      void
      read_surface(const AbaqusCard &card, Scope &scope)
      {
        NamedGroups::Group &group =
          groups.get(card.parameter("name"), number_at_end(card.parameter("name")));
        for (const AbaqusCard::Row &row : card.rows)
          {
            const std::vector<std::string_view> fields = row.fields();
            const auto                          side   = static_cast<std::size_t>(
              fields.size() == 2 ? number_at_end(std::string(fields[1])) : 0);
            if (side == 0 ||
                starts_with_any(to_lower(card.parameter("type")), {"seg", "cyl", "rev", "cut"}))
              return mesh.warn(
                "The surface '", group.name, "' is not used: it names no sides of elements.");
            auxiliary_sets.insert(to_lower(fields[0]));
            for (const Scope::Element *element : find_elements(fields[0], row, scope))
              {
                const std::vector<double> &corners = element->corners;
                if (side > corners.size())
                  row.place().fail(
                    "an element with ", corners.size(), " corners has no side ", side, '.');
                group.edges.push_back({{corners[side - 1], corners[side % corners.size()]}});
              }
          }
      }

      /// The two surfaces of a tie are one, and so no crack.
      void
      read_tie(const AbaqusCard &card)
      {
        for (const AbaqusCard::Row &row : card.rows)
          for (const std::string_view field : row.fields())
            {
              std::string name = to_lower(field);
              name.erase(std::remove(name.begin(), name.end(), '"'), name.end());
              mesh.source.tied_groups.insert({name, name.substr(name.find('.') + 1)});
            }
      }

      void
      read_section(const AbaqusCard &card, Scope &scope)
      {
        const std::string material = card.parameter("material"), set = card.parameter("elset");
        if (material.empty())
          return;
        // Cubit gives all its numbered blocks one default material.
        if (starts_with(to_lower(set), "eb") && number_at_end(set) > 0 &&
            number_at_end(material) == 0)
          return;
        sections.emplace_back(material, find_elements(set, card.heading, scope));
        auxiliary_sets.insert(to_lower(set));
      }

      using NamedElements = std::vector<std::pair<std::string, Elements>>;

      /// Sections say what a cell is made of, so they come before the sets.
      void
      add_groups()
      {
        std::set<std::string> used_names;
        for (const NamedElements *list : {&sections, &sets})
          for (const auto &[name, elements] : *list)
            if (list == &sections || auxiliary_sets.count(to_lower(name)) == 0)
              {
                NamedGroups::Group &group = groups.get(name, number_at_end(name));
                used_names.insert(name);
                for (const Scope::Element *element : elements)
                  if (element->cell != invalid_index)
                    group.cells.push_back(element->cell);
                  else
                    group.edges.push_back({{element->corners[0], element->corners[1]}});
              }
        groups.add_to(mesh);
        for (const std::string &name : node_sets)
          if (used_names.count(name) == 0)
            mesh.warn(
              "The node set '",
              name,
              "' is not used. Boundary ids come from surfaces and from sets of line elements.");
      }

      std::vector<AbaqusCard>      cards;
      std::size_t                  size, n_made = 0;
      FileMesh                     mesh{0};
      std::map<std::string, Scope> scopes;
      NamedGroups                  groups;
      NamedElements                sections, sets;
      /// The sets that serve to define a surface or a section.
      std::set<std::string>    auxiliary_sets;
      std::vector<std::string> node_sets;
    };
  } // namespace

  FileMesh
  parse_abaqus(const MeshFile &file)
  {
    return AbaqusParser(file.text).parse();
  }
} // namespace dealvem::internal
