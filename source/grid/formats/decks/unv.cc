#include "grid/formats/common/parsers.h"
#include "grid/formats/decks/unv_results.h"

namespace dealvem::internal
{
  namespace
  {
    /// I-DEAS universal files, as Salome, Gmsh and NX write them. Each data set stands between two
    /// lines "-1".
    class UniversalParser
    {
    public:
      explicit UniversalParser(const std::string_view text)
        : in(text)
      {
        deck.file_size = text.size();
      }

      FileMesh
      parse()
      {
        while (!in.at_end())
          {
            in.expect("-1");
            read_set(in.integer("the number of a data set"));
            in.expect("-1");
          }
        if (deck.dimension() == 3 && !has_group_of_solids && solids_by_property.size() > 1)
          for (auto &[property, solids] : solids_by_property)
            deck.group(concat("property_", property), static_cast<double>(property)).elements =
              std::move(solids);
        deck.finish();
        results.add_to(deck, nodes, elements);
        return std::move(deck.mesh);
      }

    private:
      void
      read_set(const std::int64_t set)
      {
        const bool has_old_groups =
          set == 752 || set == 2417 || set == 2429 || set == 2430 || set == 2432;
        if (set == 2411 || set == 781 || set == 15)
          read_nodes(set);
        else if (set == 2412 || set == 780 || set == 71)
          read_elements(set);
        else if (set == 2467 || set == 2477 || set == 2452 || set == 2435)
          read_groups(4);
        else if (has_old_groups && deck.dimension() == 3)
          read_groups(2);
        else if (!((set == 2414 || set == 55 || set == 56) && results.read(set, in, deck)))
          {
            if (has_old_groups || set == 57)
              deck.note("These data sets are not used", concat(set));
            skip_set();
          }
      }

      bool
      set_goes_on()
      {
        return in.peek() != "-1";
      }

      void
      skip_set()
      {
        for (in.skip_line(); !in.at_end(); in.skip_line())
          if (Tokenizer ahead = in; ahead.rest_of_line() == "-1")
            return;
      }

      void
      read_nodes(const std::int64_t set)
      {
        std::vector<double> point;
        while (set_goes_on())
          {
            if (const std::int64_t label = in.integer("a node's label");
                !nodes.add(label, deck.mesh.n_vertices()))
              in.fail("node ", label, " is defined twice.");
            if (const std::int64_t system = in.integer("a coordinate system");
                set == 15 && system != 0)
              deck.note("The coordinates of nodes in these local systems are taken as global ones",
                        concat(system));
            in.skip_values(2, 0);
            point.clear();
            read_universal_reals(in, 3, point);
            deck.mesh.add_vertex(point[0], point[1], point[2], in.line());
          }
      }

      /// The old data sets have further fields: 71 a code for drawing, and 780 the bins of tables.
      void
      read_elements(const std::int64_t set)
      {
        Deck::Indices vertices;
        while (set_goes_on())
          {
            const std::int64_t label = in.integer("an element's label");
            in.skip_values(set == 71 ? 1 : 0, 0);
            const std::int64_t type = in.integer("an element's type");
            in.skip_values(set == 780 ? 1 : 0, 0);
            const std::int64_t property = in.integer("an element's property");
            in.skip_values(set == 780 ? 3 : 2, 0);
            vertices.resize(in.count("the number of nodes"));
            const bool is_beam = type < 40;
            in.skip_values(!is_beam || set == 71 ? 0 : set == 780 ? 5 : 3, 0);
            for (unsigned int &vertex : vertices)
              if (const std::int64_t node = in.integer("a node's label");
                  (vertex = nodes.find(node)) == invalid_index)
                in.fail("the node index ", node, " is out of range: no such node is defined.");

            unsigned int element = invalid_index;
            if (is_beam && vertices.size() >= 2)
              element = deck.add_element({1, 2}, {vertices.front(), vertices.back()}, in.line());
            else if (type <= 100)
              element = add_polygon(type, vertices);
            else if (type <= 120 || (type > 300 && vertices.size() > 4))
              solids_by_property[property].push_back(element = add_solid(type, vertices));
            else
              deck.note("The elements of these types are not used", concat(type));
            // A repeated label does no harm until a group names it.
            if (element != invalid_index && !elements.add(label, element))
              repeated_labels.insert(label);
          }
      }

      /// Move the nodes at the given @p places to the front. The others keep their order.
      unsigned int
      add_element(const unsigned int   dimension,
                  const Deck::Indices &places,
                  Deck::Indices       &vertices)
      {
        for (unsigned int k = 0; k < places.size(); ++k)
          std::rotate(&vertices[k], &vertices[places[k]], &vertices[places[k]] + 1);
        return deck.add_element(
          {dimension, static_cast<unsigned int>(places.size())}, vertices, in.line());
      }

      /// The nodes run around the element, with those of a higher order between the corners.
      unsigned int
      add_polygon(const std::int64_t type, Deck::Indices &vertices)
      {
        const unsigned int n = vertices.size(), n_corners = n % 4 == 0 ? 4 : 3;
        if (n < 3 || n > 12 || n % n_corners != 0)
          refuse_type(type, n);
        Deck::Indices places;
        for (unsigned int k = 0; k < n; k += n / n_corners)
          places.push_back(k);
        return add_element(2, places, vertices);
      }

      /// The nodes run around the base, then around each layer above it.
      unsigned int
      add_solid(const std::int64_t type, Deck::Indices &vertices)
      {
        static const std::map<std::size_t, Deck::Indices> corner_places = {
          {4, {0, 1, 2, 3}},
          {5, {0, 1, 2, 3, 4}},
          {6, {0, 1, 2, 3, 4, 5}},
          {8, {0, 1, 2, 3, 4, 5, 6, 7}},
          {10, {0, 2, 4, 9}},
          {13, {0, 2, 4, 6, 12}},
          {15, {0, 2, 4, 9, 11, 13}},
          {20, {0, 2, 4, 6, 12, 14, 16, 18}}};
        const auto places = corner_places.find(vertices.size());
        if (places == corner_places.end())
          refuse_type(type, vertices.size());
        return add_element(3, places->second, vertices);
      }

      [[noreturn]] void
      refuse_type(const std::int64_t type, const std::size_t n_nodes) const
      {
        in.fail("elements of the type ", type, " with ", n_nodes, " nodes cannot be read.");
      }

      /// A member has @p n_fields numbers, of which the first two are its kind and its label.
      void
      read_groups(const unsigned int n_fields)
      {
        constexpr std::int64_t node = 7, element = 8;
        while (set_goes_on())
          {
            const double number = in.label("a group's number");
            std::size_t  n      = 0;
            in.skip_values(n_fields == 4 ? 6 : 4, 0);
            do
              n = in.count("the number of members", 0);
            while (n_fields == 2 && !in.at_line_end());
            in.checked_count(static_cast<double>(n), "the number of members", 2);
            in.at_end();
            // As in deal.II, a name that is a number is the id.
            const std::string name(in.rest_of_line());
            const bool        is_number = name.size() < 10 &&
                                   name.find_first_not_of("0123456789") == std::string::npos &&
                                   !name.empty();
            Deck::Group  unmarked;
            Deck::Group &group =
              name == "0" ? unmarked : deck.group(name, is_number ? std::stod(name) : number);
            Deck::Indices node_set;
            for (; n > 0; --n)
              {
                const std::int64_t kind  = in.integer("a member's kind"),
                                   label = in.integer("a member's label");
                in.skip_values(n_fields - 2, 0);
                if (kind == element && repeated_labels.count(label) > 0)
                  in.fail(
                    "the group '", name, "' names element ", label, ", which is defined twice.");
                if (const unsigned int index = (kind == node ? nodes : elements).find(label);
                    index != invalid_index && kind == node)
                  node_set.push_back(index);
                else if (index != invalid_index && kind == element)
                  {
                    group.elements.push_back(index);
                    has_group_of_solids = has_group_of_solids || deck.shape(index).dimension == 3;
                  }
              }
            if (deck.dimension() == 3 && !node_set.empty() && group.elements.empty())
              group.node_sets.push_back(node_set);
          }
      }

      Tokenizer                             in;
      Deck                                  deck;
      DeckLabels                            nodes, elements;
      std::set<std::int64_t>                repeated_labels;
      UniversalResults                      results;
      std::map<std::int64_t, Deck::Indices> solids_by_property;
      bool                                  has_group_of_solids = false;
    };
  } // namespace

  FileMesh
  parse_unv(const MeshFile &file)
  {
    return UniversalParser(file.text).parse();
  }
} // namespace dealvem::internal
