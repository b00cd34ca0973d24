// The grids, coordinate systems and elements of Nastran's bulk data.

#include "grid/formats/decks/local_frame.h"
#include "grid/formats/decks/nastran_groups.h"

namespace dealvem::internal
{
  namespace
  {
    struct NastranElementType
    {
      Deck::Shape  shape;
      unsigned int max_nodes;
      /// With the centres that Gmsh adds.
      unsigned int n_complete = 0;
    };

    /// All of these have their label, their property and then their grids, with the corners first.
    const std::map<std::string, NastranElementType> &
    nastran_element_types()
    {
      static const std::map<std::string, NastranElementType> table = [] {
        std::map<std::string, NastranElementType> types;
        const auto                                add = [&](const NastranElementType                  type,
                             const std::initializer_list<const char *> names) {
          for (const char *name : names)
            types.emplace(name, type);
        };
        add({{3, 4}, 10}, {"ctetra"});
        add({{3, 5}, 13, 14}, {"cpyram", "cpyra"});
        add({{3, 6}, 15, 18}, {"cpenta", "cpentcz", "cifpent"});
        add({{3, 6}, 6}, {"cwedge", "cgask6"});
        add({{3, 8}, 20, 27}, {"chexa", "chexcz", "cifhex"});
        add({{3, 8}, 8}, {"chexa1", "chexa2", "cihex1", "cgask8"});
        add({{2, 3}, 3}, {"ctria3", "ctriar", "cplstn3", "cplsts3", "ctrax3"});
        add({{2, 3}, 6}, {"ctria6", "ctriax", "ctriax6", "cplstn6", "cplsts6", "ctrax6"});
        add({{2, 4}, 4}, {"cquad4", "cquadr", "cshear", "cplstn4", "cplsts4", "cquadx4"});
        add({{2, 4}, 8}, {"cquad8", "cplstn8", "cplsts8", "cquadx8"});
        add({{2, 4}, 9}, {"cquad", "cquadx"});
        add({{1, 2}, 2}, {"cbar", "cbeam", "crod", "ctube"});
        return types;
      }();
      return table;
    }

    class NastranParser
    {
    public:
      explicit NastranParser(const MeshFile &file)
        : files(file)
        , bulk(files)

      {
        deck.file_size = files.size();
      }

      /// The cards may come in any order, so the grids have a pass of their own.
      FileMesh
      parse()
      {
        bulk.for_each_card([&](const NastranCard &card) { read_geometry(card); });
        if (!bulk.has_enddata && files.ends_within_line() && last_mesh_line &&
            last_mesh_line->included_path == nullptr)
          refuse_cut();
        for (const Grid &grid : grids)
          {
            const Vector point = position(grid, 0);
            deck.mesh.add_vertex(point[0], point[1], point[2], grid.line.number_in_main_file());
          }
        bulk.for_each_card([&](const NastranCard &card) {
          if (const auto type = nastran_element_types().find(card.name);
              type != nastran_element_types().end())
            read_element(card, type->second);
          else
            groups.read(card);
        });
        if (bulk.has_begin_bulk && !bulk.has_enddata)
          {
            if (last_mesh_line && deck.has_unused_vertices())
              refuse_cut();
            deck.mesh.warn(
              "The file has BEGIN BULK but no ENDDATA. If it is cut off, elements may be missing.");
          }
        groups.add_to_deck();
        deck.finish();
        return std::move(deck.mesh);
      }

    private:
      using Vector = LocalFrame::Vector;

      struct Grid
      {
        Vector coordinates;
        /// Negative if the field is blank, so that GRDSET decides.
        std::int64_t system;
        DeckLine     line;
      };

      struct System
      {
        NastranCard card;
        /// A CORD1 card may define a second system, from field 4 on.
        std::size_t               first_field;
        std::optional<LocalFrame> frame = {};
      };

      [[noreturn]] void
      refuse_cut() const
      {
        last_mesh_line.value_or(DeckLine())
          .fail("the file is cut off: it ends with this card. If it is whole, add a line ENDDATA.");
      }

      static bool
      is_mesh_card(const std::string &name)
      {
        return name == "grid" || nastran_element_types().count(name) > 0;
      }

      static Vector
      read_vector(const NastranCard &card, const std::size_t first)
      {
        return Vector({card.real(first, "a coordinate"),
                       card.real(first + 1, "a coordinate"),
                       card.real(first + 2, "a coordinate")});
      }

      void
      read_geometry(const NastranCard &card)
      {
        const std::string &name = card.name;
        if (name == "$")
          return;
        if (name[0] == '=' && last_mesh_line)
          card.line.fail("cards that are replicated with '=' cannot be read. Write them out.");
        // A file may be cut within the name of a card.
        if (is_mesh_card(name))
          last_mesh_line = card.line;
        else if (!trimmed(card.line.text.substr(std::min(name.size(), card.line.text.size())))
                    .empty())
          last_mesh_line.reset();

        if (name == "grid")
          read_grid(card);
        else if (name == "grdset")
          default_system = card.integer(1, "a coordinate system");
        else if (name.size() == 6 && (starts_with(name, "cord1") || starts_with(name, "cord2")) &&
                 name.find_first_of("rcs", 5) == 5)
          {
            systems.emplace(card.integer(0, "a coordinate system"), System{card, 0});
            if (name[4] == '1' && !card.field(4).empty())
              systems.emplace(card.integer(4, "a coordinate system"), System{card, 4});
          }
        else if (!is_mesh_card(name))
          check_other_card(card);
      }

      /// No cell may be lost in silence.
      void
      check_other_card(const NastranCard &card)
      {
        const std::string &name = card.name;
        if (is_mesh_card(name.substr(0, name.find_first_of(" \t;"))))
          card.line.fail(
            "the fields of this card are neither in columns of 8 or 16 characters, nor "
            "parted by commas. Numbers need decimal points.");
        const auto has = [&](const std::initializer_list<const char *> parts) {
          return std::any_of(parts.begin(), parts.end(), [&](const char *part) {
            return name.find(part) != std::string::npos;
          });
        };
        if ((name[0] == 'c' && has({"hex", "tetr", "pent", "pyr", "gask"})) || name == "cgen" ||
            name == "egrid" || name == "gridg")
          card.line.fail("the card ", Tokenizer::quoted(name), " makes cells that cannot be read.");
        if ((name[0] == 'c' && !has({"cord", "cend", " "})) || starts_with(name, "rb") ||
            name == "plotel")
          deck.note("These cards are not used", name);
      }

      void
      read_grid(const NastranCard &card)
      {
        const std::int64_t label = card.line.integer(card.field(0), "a grid's label");
        const Grid         grid  = {read_vector(card, 2),
                           card.field(1).empty() ? -1 : card.integer(1, "a coordinate system"),
                                    card.line};
        if (grid_labels.add(label, grids.size()))
          grids.push_back(grid);
        // Included parts often repeat the grids that they share.
        else if (const Grid &other = grids[grid_labels.find(label)];
                 other.coordinates != grid.coordinates || other.system != grid.system)
          card.line.fail("grid ", label, " is defined twice, in different places.");
      }

      unsigned int
      find_grid(const NastranCard &card, const std::size_t field) const
      {
        if (card.field(field).empty())
          card.line.fail("this card has too few grids. The file may be cut off.");
        const std::int64_t label = card.integer(field, "a grid's label");
        const unsigned int index = grid_labels.find(label);
        if (index == invalid_index)
          card.line.fail("the grid ", label, " is out of range: no such grid is defined.");
        return index;
      }

      Vector
      position(const Grid &grid, const unsigned int depth)
      {
        return to_basic(
          grid.coordinates, grid.system < 0 ? default_system : grid.system, grid.line, depth);
      }

      /// A system is given by its origin, a point on its z axis and one in its xz plane. These are
      /// grids, or coordinates in another system.
      Vector
      to_basic(const Vector      &point,
               const std::int64_t id,
               const DeckLine    &line,
               const unsigned int depth)
      {
        constexpr unsigned int max_depth = 100;
        if (id == 0)
          return point;
        const auto found = systems.find(id);
        if (found == systems.end())
          line.fail("the coordinate system ", id, " is not defined by a CORD1 or CORD2 card.");
        auto &[card, first_field, frame] = found->second;
        if (!frame)
          {
            if (depth == max_depth)
              card.line.fail("the coordinate system ",
                             id,
                             " rests on itself, or on more than ",
                             max_depth,
                             " others.");
            std::array<Vector, 3> points;
            for (std::size_t k = 0; k < 3; ++k)
              points[k] = card.name[4] == '1' ?
                            position(grids[find_grid(card, first_field + 1 + k)], depth + 1) :
                            to_basic(read_vector(card, 2 + 3 * k),
                                     card.integer(1, "a coordinate system"),
                                     card.line,
                                     depth + 1);
            frame = LocalFrame::from_directions(
              points[0], points[1] - points[0], points[2] - points[0], card.line);
          }
        return frame->to_global(card.name[5] == 'c' ? LocalFrame::from_cylindrical(point) :
                                card.name[5] == 's' ? LocalFrame::from_spherical(point) :
                                                      point);
      }

      /// Any grid on an edge may be left out.
      void
      read_element(const NastranCard &card, const NastranElementType &type)
      {
        nodes.clear();
        bool is_complete = type.n_complete > 0;
        for (unsigned int k = type.max_nodes; k < type.n_complete; ++k)
          is_complete = is_complete && !card.field(2 + k).empty() &&
                        card.field(2 + k).find_first_not_of("0123456789") == std::string::npos;
        for (unsigned int k = 0; k < (is_complete ? type.n_complete : type.max_nodes); ++k)
          {
            // CTRIAX6 lists its grids around the element.
            const unsigned int field = 2 + (card.name != "ctriax6" ? k : k < 3 ? 2 * k : 2 * k - 5);
            nodes.push_back(k < type.shape.n_corners || card.integer(field, "a grid's label") != 0 ?
                              find_grid(card, field) :
                              invalid_index);
          }
        if (std::count(nodes.begin(), nodes.end(), invalid_index) ==
            type.max_nodes - type.shape.n_corners)
          nodes.resize(type.shape.n_corners);
        const unsigned int element =
          deck.add_element(type.shape, nodes, card.line.number_in_main_file());
        if (const std::int64_t label = card.line.integer(card.field(0), "an element's label");
            !element_labels.add(label, element))
          card.line.fail("element ", label, " is defined twice.");
        groups.add_element(element, card.integer(1, "a property's id"));
      }

      DeckFiles       files;
      NastranBulkData bulk;

      /// The place of the latest card, if that is a grid or an element.
      std::optional<DeckLine>        last_mesh_line;
      Deck                           deck;
      std::vector<Grid>              grids;
      DeckLabels                     grid_labels, element_labels;
      std::map<std::int64_t, System> systems;
      std::int64_t                   default_system = 0;
      NastranGroups                  groups{deck, grid_labels, element_labels};
      Deck::Indices                  nodes;
    };
  } // namespace

  FileMesh
  parse_nastran(const MeshFile &file)
  {
    return NastranParser(file).parse();
  }
} // namespace dealvem::internal
