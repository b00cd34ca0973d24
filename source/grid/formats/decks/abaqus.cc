// The nodes, elements, parts and instances of Abaqus and CalculiX.

#include "grid/formats/decks/abaqus_model.h"

namespace dealvem::internal
{
  namespace
  {
    class AbaqusParser
    {
    public:
      explicit AbaqusParser(const MeshFile &file)
        : files(file)
        , cards(read_abaqus_cards(files))
      {
        deck.file_size = files.size();
      }

      /// A card may name nodes and elements that come later in the file.
      FileMesh
      parse()
      {
        expand_instances();
        using Company   = AbaqusElementType::Company;
        Company company = Company::no_solids;
        for (AbaqusModel::Entry &entry : model.entries)
          if (const AbaqusCard &card = *entry.card; card.keyword == "node")
            read_nodes(entry);
          else if (card.keyword == "system")
            entry.scope->system = read_system(card);
          else if (card.keyword == "element" && !card.rows.empty() &&
                   AbaqusElementType(card, company).dimension == 3)
            company = Company::solids;
        for (AbaqusModel::Entry &entry : model.entries)
          if (entry.card->keyword == "element" && !entry.card->rows.empty())
            read_elements(entry, AbaqusElementType(*entry.card, company));
        if (company == Company::solids)
          check_end();
        add_abaqus_groups(model);
        deck.finish();
        return std::move(deck.mesh);
      }

    private:
      using Vector = LocalFrame::Vector;
      using Fields = std::vector<std::string_view>;
      using Range  = std::pair<std::size_t, std::size_t>;

      void
      expand_instances()
      {
        std::map<std::string, Range> parts;
        bool                         has_instances = false;
        for (std::size_t i = 0; i < cards.size(); ++i)
          if (cards[i].keyword == "part")
            {
              const Range range(i + 1, end_of(i));
              parts[to_lower(cards[i].parameter("name"))] = range;
              i                                           = range.second;
            }
          else if (cards[i].keyword == "instance")
            has_instances = true;

        for (std::size_t i = 0; i < cards.size(); ++i)
          if (const AbaqusCard &card = cards[i];
              card.keyword == "part" || card.keyword == "instance")
            {
              const Range       range(i + 1, end_of(i));
              const std::string name = to_lower(card.parameter("name"));
              if (card.keyword == "instance")
                {
                  AbaqusScope &scope = model.scopes[name];
                  scope.placement    = read_placement(card);
                  if (const auto part = parts.find(to_lower(card.parameter("part")));
                      part != parts.end())
                    add_entries(part->second, scope);
                  else if (std::none_of(
                             &cards[range.first],
                             &cards[range.second],
                             [](const AbaqusCard &inner) { return inner.keyword == "element"; }))
                    card.heading.fail("the part ",
                                      Tokenizer::quoted(card.parameter("part")),
                                      " of this instance is not in the file.");
                  add_entries(range, scope);
                }
              else if (!has_instances)
                add_entries(range, model.scopes[""]);
              i = range.second;
            }
          else
            add_entries({i, i + 1}, model.scopes[""]);
      }

      /// The format has neither counts nor a last word, so only some cuts can be seen.
      void
      check_end() const
      {
        for (std::size_t i = 0; i < cards.size(); ++i)
          if (cards[i].keyword == "assembly")
            i = end_of(i);
        if (const AbaqusCard &last = cards.back();
            last.keyword == "element" && !last.rows.empty() &&
            last.rows.back().included_path == nullptr && files.ends_within_line() &&
            deck.has_unused_vertices())
          last.rows.back().fail(
            "the file is cut off: it ends within this line, and some nodes have no "
            "element. If it is whole, add a line end.");
      }

      std::size_t
      end_of(const std::size_t first) const
      {
        const std::string end  = "end" + cards[first].keyword;
        std::size_t       last = first;
        while (last < cards.size() && cards[last].keyword != end)
          ++last;
        if (last == cards.size())
          cards[first].heading.fail(
            "the file is cut off: this ", cards[first].keyword, " has no end.");
        return last;
      }

      void
      add_entries(const Range &range, AbaqusScope &scope)
      {
        static const std::set<std::string> generators = {
          "ngen", "nfill", "ncopy", "nmap", "elgen", "elcopy", "symmetricmodelgeneration"};
        for (std::size_t i = range.first; i < range.second; ++i)
          {
            const AbaqusCard &card = cards[i];
            // An entry takes about as much memory as this many members of a set.
            deck.spend(10 + card.heading.text.size());
            for (const DeckLine &row : card.rows)
              deck.spend(1 + row.text.size() / 4);
            if (generators.count(card.keyword) > 0)
              card.heading.fail('*',
                                card.keyword,
                                " generates a part of the mesh, which cannot be read. Write out "
                                "all nodes and elements.");
            model.entries.push_back({&card, &scope});
          }
      }

      /// Blank and missing coordinates are 0.
      static Vector
      read_vector(const DeckLine &row, const Fields &fields, const std::size_t first)
      {
        Vector result;
        for (unsigned int d = 0; d < 3 && first + d < fields.size(); ++d)
          if (!fields[first + d].empty())
            result[d] = row.real(fields[first + d], "a coordinate");
        return result;
      }

      /// A translation, and then a rotation: two points on the axis, and the angle in degrees.
      static LocalFrame
      read_placement(const AbaqusCard &card)
      {
        LocalFrame frame;
        for (const DeckLine &row : card.rows)
          if (const Fields fields = AbaqusCard::fields(row);
              &row == card.rows.data() && fields.size() <= 3)
            frame.origin = read_vector(row, fields, 0);
          else if (fields.size() != 7 || &row != &card.rows.back())
            row.fail("an instance takes a line with a translation, and one with the 7 numbers of a "
                     "rotation.");
          else if (const double angle = row.real(fields[6], "an angle"); angle != 0)
            frame.rotate(read_vector(row, fields, 0), read_vector(row, fields, 3), angle, row);
        return frame;
      }

      /// The origin and a point on the x axis, and in a second line a point in the xy plane.
      /// Without that, the z axis stays.
      static LocalFrame
      read_system(const AbaqusCard &card)
      {
        if (card.rows.empty())
          return {};
        const DeckLine &row    = card.rows[0];
        const Fields    fields = AbaqusCard::fields(row);
        const Vector origin = read_vector(row, fields, 0), x = read_vector(row, fields, 3) - origin;
        if (fields.size() <= 3)
          return {origin};
        Vector z({0., 0., 1.});
        if (card.rows.size() > 1)
          z = cross_product_3d(
            x, read_vector(card.rows[1], AbaqusCard::fields(card.rows[1]), 0) - origin);
        return LocalFrame::from_directions(origin, z, x, row);
      }

      void
      read_nodes(AbaqusModel::Entry &entry)
      {
        AbaqusScope      &scope  = *entry.scope;
        const std::string system = to_lower(entry.card->parameter("system"));
        if (!system.empty() && system != "r" && system != "c")
          entry.card->heading.fail(
            "only nodes in rectangular or cylindrical coordinates can be read.");
        for (const DeckLine &row : entry.card->rows)
          {
            const Fields fields = AbaqusCard::fields(row);
            if (fields.empty())
              continue;
            // Coordinates that are 0 may be left out, but the last line of a file may be cut.
            if (fields.size() < 3 && entry.card == &cards.back() &&
                &row == &entry.card->rows.back())
              row.fail("a node needs a label and two coordinates. The file may be cut off.");
            const std::int64_t label = row.integer(fields[0], "a node's label");
            if (!scope.nodes.labels.add(label, deck.mesh.n_vertices()))
              row.fail("node ", label, " is defined twice.");
            entry.defined.push_back(deck.mesh.n_vertices());
            const Vector given = read_vector(row, fields, 1),
                         point = scope.placement.to_global(scope.system.to_global(
                           system == "c" ? LocalFrame::from_cylindrical(given) : given));
            deck.mesh.add_vertex(point[0], point[1], point[2], row.number_in_main_file());
          }
      }

      void
      read_elements(AbaqusModel::Entry &entry, const AbaqusElementType &type)
      {
        const AbaqusCard &card = *entry.card;
        if (type.dimension == 0)
          return deck.note("The elements of these types are not used", card.parameter("type"));
        Deck::Indices nodes;
        for (auto row = card.rows.begin(); row != card.rows.end(); ++row)
          {
            const DeckLine &first  = *row;
            Fields          fields = AbaqusCard::fields(first);
            if (fields.empty())
              continue;
            while (row + 1 != card.rows.end() &&
                   fields.size() <= (row->text.back() == ',' ? type.max_nodes : type.min_nodes))
              for (const std::string_view field : AbaqusCard::fields(*++row))
                fields.push_back(field);

            // CalculiX passes over surplus nodes, and its users rely on that to lower the order.
            if (type.dimension == 3 && &*row == &first && fields.size() > type.max_nodes + 1)
              {
                deck.note("Elements of these types list surplus nodes, which are not used",
                          card.parameter("type"));
                fields.resize(type.max_nodes + 1);
              }
            const std::size_t n     = fields.size() - 1;
            const Deck::Shape shape = {type.dimension,
                                       type.dimension == 3 ? type.n_corners :
                                       type.dimension == 1 ? 2 :
                                       n == 3 || n == 6    ? 3 :
                                                             4};
            if (type.dimension == 3 ? n < type.min_nodes || n > type.max_nodes :
                type.dimension == 1 ? n < 2 :
                                      n != 3 && n != 4 && n != 6 && n != 8 && n != 9)
              first.fail("an element of type ",
                         Tokenizer::quoted(card.parameter("type")),
                         " has ",
                         n,
                         n == 18 ? " nodes. Let Gmsh leave out the faces' centres, with "
                                   "Mesh.SecondOrderIncomplete = 1." :
                                   " nodes. The file may be cut off.");
            nodes.clear();
            for (std::size_t k = 0; k < n; ++k)
              {
                const std::int64_t label =
                  fields[k + 1].empty() ? 0 : first.integer(fields[k + 1], "a node's label");
                nodes.push_back(entry.scope->nodes.labels.find(label));
                if (nodes.back() == invalid_index &&
                    (label != 0 || k < shape.n_corners || type.dimension == 1))
                  first.fail(
                    "the node index ", label, " is out of range: no such node is defined.");
              }
            // A line has its further nodes between its ends.
            if (type.dimension == 1)
              std::rotate(nodes.begin() + 1, nodes.end() - 1, nodes.end());
            deck.node_order = NodeOrder::upright_edges_last;
            entry.defined.push_back(deck.add_element(shape, nodes, first.number_in_main_file()));
            if (const std::int64_t label = first.integer(fields[0], "an element's label");
                !entry.scope->elements.labels.add(label, entry.defined.back()))
              first.fail("element ", label, " is defined twice.");
          }
      }

      DeckFiles               files;
      std::vector<AbaqusCard> cards;
      AbaqusModel             model;
      Deck                   &deck = model.deck;
    };
  } // namespace

  FileMesh
  parse_abaqus(const MeshFile &file)
  {
    return AbaqusParser(file).parse();
  }
} // namespace dealvem::internal
