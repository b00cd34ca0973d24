#include "grid/formats/common/face_table.h"
#include "grid/formats/common/parsers.h"

namespace dealvem::internal
{
  namespace
  {
    /// Neper's tessellations of a plane or of a volume. A section starts with two stars, and its
    /// parts with one.
    class NeperParser
    {
    public:
      explicit NeperParser(const MeshFile &file)
        : in(file.text)
        , wants_groups(to_lower(file.options.material_array) == "group")
      {
        require(wants_groups || file.options.material_array.empty(),
                "the material array of a Neper file can only be 'group'.");
      }

      FileMesh
      parse()
      {
        in.expect("***tess");
        std::string section;
        for (std::string key; (key = in.keyword("***end")) != "***end";)
          if (starts_with(key, "**"))
            read_section(section = key);
          else if (section == "**cell" && key == (wants_groups ? "*group" : "*id"))
            {
              materials.resize(
                in.checked_count(static_cast<double>(n_cells), "the number of cells", 2));
              std::generate(
                materials.begin(), materials.end(), [this] { return in.label("a cell's id"); });
            }
          else if (section == "**periodicity" && key == "*general")
            read_periods();
          else if (section == "**domain" && key == (dimension == 3 ? "*face" : "*edge"))
            read_sides();
        for (unsigned int face = 0; dimension == 2 && face < faces.size(); ++face)
          faces.add_as_cell(face + 1, material_of(face), mesh);
        return std::move(mesh);
      }

    private:
      /// A grain's own number, unless the file has another.
      double
      material_of(const std::size_t cell) const
      {
        require(!wants_groups || !materials.empty(), "the file has no *group.");
        return cell < materials.size() ? materials[cell] : static_cast<double>(cell + 1);
      }

      template <typename Read>
      void
      read_entries(const Read &read)
      {
        for (std::size_t n = in.count("the number of entries"), number = 1; number <= n; ++number)
          {
            if (in.label("an entry's number") != static_cast<double>(number))
              in.fail("expected the entry number ", number, '.');
            read();
          }
      }

      void
      read_section(const std::string &name)
      {
        if (name == "**general")
          {
            dimension = in.count("the dimension", 0);
            if (dimension != 2 && dimension != 3)
              in.fail("the dimension is ", dimension, ", not 2 or 3.");
          }
        else if (name == "**cell")
          n_cells = in.count("the number of cells");
        else if (name == "**vertex")
          read_entries([this] {
            mesh.read_vertex(in);
            in.label("a state");
          });
        else if (name == "**edge")
          read_entries([this] {
            edges.push_back({{in.label("a vertex index"), in.label("a vertex index")}});
            in.label("a state");
          });
        else if (name == "**face")
          read_entries([this] {
            faces.add(read_counted_labels(in, "a vertex index"));
            read_counted_labels(in, "an edge index");
            // The plane, the state, and a point to which Neper's own mesher bends the face.
            in.skip_values(9, 0);
          });
        else if (name == "**polyhedron" && dimension == 3)
          read_entries([this] {
            const unsigned int        line     = in.line();
            const double              material = material_of(n_polyhedra++);
            const std::vector<double> numbers  = read_counted_labels(in, "a face index");
            if (numbers.empty())
              return mesh.warn("Some grains have no faces, and are left out.");
            mesh.add_solid(line, material);
            for (const double face : numbers)
              faces.add_to_solid(std::abs(face), face < 0, mesh);
          });
      }

      /// A flag for each axis, and then its period. The grains are whole, so the boundary is
      /// jagged, and its parts differ by up to one period along each axis.
      void
      read_periods()
      {
        std::vector<double> numbers;
        while (in.next_is_number() && numbers.size() < 6)
          numbers.push_back(in.real("a period"));
        const std::size_t n = numbers.size() / 2;
        for (int code = 1; code <= 13; ++code)
          {
            PeriodicMap map;
            bool        is_possible = true;
            for (int d = 0, rest = code + 13; d < 3; ++d, rest /= 3)
              if (const auto axis = static_cast<std::size_t>(d); rest % 3 != 1)
                {
                  is_possible = is_possible && axis < n && numbers[axis] != 0 &&
                                std::isfinite(numbers[n + axis]);
                  map.shift[d] = is_possible ? (rest % 3 - 1) * numbers[n + axis] : 0;
                }
            if (is_possible)
              mesh.source.periodic_links.push_back({map});
          }
      }

      /// The sides of the domain. Their corners, edges and equations differ with the version, but
      /// each ends with a label and its members.
      void
      read_sides()
      {
        double id = 0;
        read_entries([&] {
          ++id;
          std::string label = next_word();
          Tokenizer   ahead = in;
          ahead.skip_values(ahead.count("the length of a list"), 0);
          if (!ahead.next_is_number() && !starts_with(ahead.peek(), "*"))
            label = next_word();
          const std::vector<double> members = read_counted_labels(in, "an index");
          n_members += members.size();
          require(n_members <= 2 * std::max(edges.size(), faces.size()),
                  "the domain's sides have more members than the tessellation has.");
          if (!members.empty())
            mesh.add_name(static_cast<double>(dimension - 1), id, label);
          for (const double member : members)
            if (dimension == 3)
              mesh.add_boundary_face(faces.loop_of(member), id);
            else if (member >= 1 && member <= static_cast<double>(edges.size()))
              mesh.add_boundary_edge(edges[static_cast<std::size_t>(member) - 1][0],
                                     edges[static_cast<std::size_t>(member) - 1][1],
                                     id);
            else
              in.fail("the edge index ", member, " is out of range.");
        });
      }

      std::string
      next_word()
      {
        while (in.next_is_number())
          in.word("a number");
        return std::string(in.word("a label"));
      }

      Tokenizer                          in;
      bool                               wants_groups;
      FileMesh                           mesh{1};
      FaceTable                          faces{1};
      std::size_t                        dimension = 3, n_cells = 0, n_members = 0, n_polyhedra = 0;
      std::vector<double>                materials;
      std::vector<std::array<double, 2>> edges;
    };
  } // namespace

  FileMesh
  parse_neper(const MeshFile &file)
  {
    return NeperParser(file).parse();
  }
} // namespace dealvem::internal
