#include "grid/formats/common/named_groups.h"
#include "grid/formats/common/parsers.h"

namespace dealvem::internal
{
  namespace
  {
    /// I-DEAS universal files, as Salome and Gmsh write them. Each data set stands between two
    /// lines "-1".
    class UniversalParser
    {
    public:
      explicit UniversalParser(const std::string_view text)
        : in(text)
      {}

      FileMesh
      parse()
      {
        while (!in.at_end())
          {
            in.expect("-1");
            const double set = in.label("the number of a data set");
            if (set == 2411 || set == 781)
              read_nodes();
            else if (set == 2412)
              read_elements();
            else if (set == 2467 || set == 2477 || set == 2452 || set == 2435)
              read_groups();
            else
              skip_set(set);
            in.expect("-1");
          }
        groups.add_to(mesh);
        return std::move(mesh);
      }

    private:
      bool
      set_goes_on()
      {
        return in.peek() != "-1";
      }

      void
      skip_set(const double set)
      {
        if (set == 71 || set == 780)
          in.fail("the elements of the old data set ",
                  set,
                  " cannot be read. Save them as data set 2412.");
        if (set == 2417 || set == 2429 || set == 2430 || set == 2432 || set == 752)
          mesh.warn("The groups of the old data set ", set, " are not used.");
        for (in.skip_line(); !in.at_end(); in.skip_line())
          if (Tokenizer ahead = in; ahead.rest_of_line() == "-1")
            return;
      }

      void
      read_nodes()
      {
        while (set_goes_on())
          {
            nodes.add(in.label("a node's label"), mesh, in);
            in.skip_values(3, 0);
            const double x = in.real("a coordinate"), y = in.real("a coordinate"),
                         z = in.real("a coordinate");
            mesh.add_vertex(x, y, z, in.line());
          }
      }

      void
      read_elements()
      {
        while (set_goes_on())
          {
            const double label = in.label("an element's label"),
                         type  = in.label("an element's type");
            in.skip_values(3, 0);
            std::vector<double> vertices(in.count("the number of nodes"));
            const bool          is_beam = type < 40;
            in.skip_values(is_beam ? 3 : 0, 0);
            for (double &vertex : vertices)
              vertex = nodes.index_of(in.label("a node's label"), in);
            if (is_beam && vertices.size() >= 2)
              lines[label] = {{vertices.front(), vertices.back()}};
            else if (type > 120)
              mesh.warn("The elements of type ", type, " are not used.");
            else
              add_cell(label, type, vertices);
          }
      }

      /// The nodes run around the element, with those of a higher order between the corners.
      void
      add_cell(const double label, const double type, const std::vector<double> &vertices)
      {
        const std::size_t n = vertices.size(), n_corners = n % 4 == 0 ? 4 : 3;
        if (type > 100 || n < 3 || n > 12 || n % n_corners != 0)
          in.fail("the element type ",
                  type,
                  " is a volume cell or not known. Only lines, triangles and quadrilaterals can be "
                  "read.");
        cells[label] = mesh.n_cells();
        mesh.add_cell(in.line());
        std::vector<double> side;
        for (std::size_t k = 0, step = n / n_corners; k < n; k += step)
          {
            mesh.add_corner(vertices[k]);
            side.assign(&vertices[k], &vertices[k] + step);
            side.push_back(vertices[(k + step) % n]);
            mesh.add_curve(side);
          }
      }

      void
      read_groups()
      {
        constexpr double element = 8;
        while (set_goes_on())
          {
            const double number = in.label("a group's number");
            in.skip_values(6, 0);
            std::size_t n = in.count("the number of members");
            in.at_end();
            // As in deal.II, a name that is a number is the id.
            const std::string name(in.rest_of_line());
            const bool        is_number = name.size() < 10 &&
                                   name.find_first_not_of("0123456789") == std::string::npos &&
                                   !name.empty();
            NamedGroups::Group  unmarked;
            NamedGroups::Group &group =
              name == "0" ? unmarked : groups.get(name, is_number ? std::stod(name) : number);
            for (; n > 0; --n)
              {
                const double kind  = in.label("a member's kind"),
                             label = in.label("a member's label");
                in.skip_values(2, 0);
                if (kind == element && lines.count(label) > 0)
                  group.edges.push_back(lines[label]);
                else if (kind == element && cells.count(label) > 0)
                  group.cells.push_back(cells[label]);
              }
            if (group.edges.empty() && group.cells.empty())
              mesh.warn("The group '", name, "' is not used: it has neither edges nor cells.");
          }
      }

      Tokenizer                                         in;
      FileMesh                                          mesh{0};
      NodeLabels                                        nodes;
      NamedGroups                                       groups;
      std::unordered_map<double, std::array<double, 2>> lines;
      std::unordered_map<double, unsigned int>          cells;
    };
  } // namespace

  FileMesh
  parse_unv(const MeshFile &file)
  {
    return UniversalParser(file.text).parse();
  }
} // namespace dealvem::internal
