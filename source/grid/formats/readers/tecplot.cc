#include "grid/formats/common/parsers.h"

namespace dealvem::internal
{
  namespace
  {
    /// A word is a name, a quoted text, an equals sign, or a value in parentheses.
    void
    split_tecplot_line(const std::string &line, std::vector<std::string> &words)
    {
      std::size_t i = 0;
      while ((i = line.find_first_not_of(" \t,", i)) < line.size())
        {
          const bool  is_quoted = line[i] == '"';
          std::size_t end       = i + 1;
          if (is_quoted)
            end = line.find('"', ++i);
          else if (line[i] == '(' && !words.empty() && words.back() == "=")
            end = std::min(line.find(')', i), line.size()) + 1;
          else if (line[i] != '=')
            end = line.find_first_of(" \t,=", i);
          end = std::min(end, line.size());
          words.push_back(line.substr(i, end - i));
          i = end + (is_quoted ? 1 : 0);
        }
    }

    /// The keys and values before a zone's numbers, without quotes. All but the names of
    /// the variables are in lower case.
    class TecplotHeader
    {
    public:
      void
      read(Tokenizer &in)
      {
        std::vector<std::string> words;
        while (!in.at_end() && !in.next_is_number())
          split_tecplot_line(std::string(in.rest_of_line()), words);
        entries.clear();
        std::string key;
        for (std::size_t i = 0; i < words.size(); ++i)
          if (i + 1 < words.size() && words[i + 1] == "=")
            {
              key = to_lower(words[i++]);
              if (key == "variables")
                variables.clear();
            }
          else if (to_lower(words[i]) == "zone")
            key = "";
          else if (key == "variables")
            variables.push_back(words[i]);
          else
            entries.emplace(key, to_lower(words[i]));
      }

      bool
      mentions(const char *part) const
      {
        const std::array keys = {"zonetype", "datapacking", "f", "et"};
        return std::any_of(keys.begin(), keys.end(), [&](const char *key) {
          return entries.count(key) > 0 && entries.at(key).find(part) != std::string::npos;
        });
      }

      /// The value of the first of the @p keys that is there.
      std::size_t
      count(const std::initializer_list<const char *> keys,
            const Tokenizer                          &in,
            const std::size_t                         otherwise) const
      {
        for (const char *key : keys)
          if (entries.count(key) > 0)
            return in.checked_count(in.parse_real(entries.at(key), key), key, 2);
        return otherwise;
      }

      /// The place of the variable for a coordinate, which may be named "x", "x [m]" or
      /// "coordinatex".
      std::size_t
      column(const char axis) const
      {
        const auto found =
          std::find_if(variables.begin(), variables.end(), [axis](const std::string &spelling) {
            const std::string name = to_lower(spelling);
            return name.substr(0, name.find_first_of(" \t[(")) == std::string(1, axis) ||
                   name == std::string("coordinate") + axis;
          });
        return found - variables.begin();
      }

      /// Which variables have a value for each cell. VARLOCATION lists the location of each
      /// variable, or gives those of ranges, as in "([3-5,7]=CELLCENTERED)".
      std::vector<bool>
      find_cell_variables(const Tokenizer &in) const
      {
        std::vector<bool> is_on_cells(variables.size());
        std::string       list = entries.count("varlocation") > 0 ? entries.at("varlocation") : "";
        const bool        has_ranges = list.find('[') != std::string::npos;
        std::replace_if(
          list.begin(),
          list.end(),
          [](const char c) { return std::string_view("()[],=").find(c) != std::string_view::npos; },
          ' ');
        std::vector<std::pair<std::int64_t, std::int64_t>> ranges;
        std::int64_t                                       n_listed = 0;
        for (Tokenizer words(list); !words.at_end();)
          if (const std::string_view word = words.word("a location");
              word == "nodal" || word == "cellcentered")
            {
              if (++n_listed; !has_ranges)
                ranges.emplace_back(n_listed, n_listed);
              for (const auto &[first, last] : std::exchange(ranges, {}))
                {
                  if (first < 1 || last < first ||
                      last > static_cast<std::int64_t>(variables.size()))
                    in.fail("VARLOCATION names a variable that is out of range.");
                  std::fill(
                    is_on_cells.begin() + first - 1, is_on_cells.begin() + last, word != "nodal");
                }
            }
          else
            ranges.emplace_back(
              in.parse_integer(word.substr(0, word.find('-')), "a variable's number"),
              in.parse_integer(word.substr(word.find('-') + 1), "a variable's number"));
        return is_on_cells;
      }

      std::vector<std::string>           variables;
      std::map<std::string, std::string> entries;
    };

    void
    read_tecplot_zone(Tokenizer           &in,
                      const TecplotHeader &header,
                      const double         material_id,
                      FileMesh            &mesh)
    {
      const std::size_t n_variables = header.variables.size();
      const std::array  columns     = {header.column('x'), header.column('y'), header.column('z')};
      require(columns[0] < n_variables && columns[1] < n_variables,
              "the file has no VARIABLES named X and Y.");
      for (const char *key : {"varsharelist", "connectivitysharezone", "passivevarlist"})
        require(header.entries.count(key) == 0,
                "zones with ",
                key,
                " cannot be read. Save each zone with all its data.");
      const std::size_t n_corners  = header.mentions("triangle") ? 3 : 4;
      const bool        is_ordered = !header.mentions("fe");
      require(is_ordered ? header.count({"k"}, in, 1) == 1 :
                           n_corners == 3 || header.mentions("quadrilateral") ||
                             header.entries.count("zonetype") + header.entries.count("et") == 0,
              "a zone has volume cells or cells of another kind. Only ordered zones, triangles and "
              "quadrilaterals can be read.");
      const std::size_t width = header.count({"i"}, in, 1), height = header.count({"j"}, in, 1),
                        n = is_ordered ? width * height : header.count({"n", "nodes", "i"}, in, 0);

      const std::size_t       n_cells = !is_ordered ? header.count({"e", "elements", "j"}, in, 0) :
                                        n == 0      ? 0 :
                                                      (width - 1) * (height - 1);
      const std::vector<bool> is_on_cells = header.find_cell_variables(in);
      const auto              n_on_cells =
        static_cast<double>(std::count(is_on_cells.begin(), is_on_cells.end(), true));
      for (const std::size_t column : columns)
        if (column < n_variables && is_on_cells[column])
          in.fail("a coordinate is given on the cells, and not at the nodes.");
      if (n == 0)
        in.fail("the zone has no nodes.");
      in.checked_count(static_cast<double>(n) * (static_cast<double>(n_variables) - n_on_cells) +
                         static_cast<double>(n_cells) * n_on_cells,
                       "the number of values",
                       2);

      // Values on cells always come in blocks.
      std::vector<std::vector<double>> values(n_variables);
      if (header.mentions("block") || n_on_cells > 0)
        for (std::size_t k = 0; k < n_variables; ++k)
          while (values[k].size() < (is_on_cells[k] ? n_cells : n))
            values[k].push_back(in.real("a number"));
      else
        for (std::size_t i = 0; i < n * n_variables; ++i)
          values[i % n_variables].push_back(in.real("a number"));
      for (std::size_t k = 0; k < n_variables; ++k)
        if (is_on_cells[k])
          mesh.add_array(
            FileMesh::ArrayPlace::polygons, header.variables[k], 1, mesh.n_cells(), values[k]);
        else if (std::count(columns.begin(), columns.end(), k) == 0)
          mesh.add_array(
            FileMesh::ArrayPlace::vertices, header.variables[k], 1, mesh.n_vertices(), values[k]);
      const auto first = static_cast<double>(mesh.n_vertices());
      for (std::size_t v = 0; v < n; ++v)
        mesh.add_vertex(values[columns[0]][v],
                        values[columns[1]][v],
                        columns[2] < n_variables ? values[columns[2]][v] : 0);

      for (std::size_t v = 0; is_ordered && v + width < n; ++v)
        if ((v + 1) % width != 0)
          {
            mesh.add_cell(0, material_id);
            for (const std::size_t corner : {v, v + 1, v + width + 1, v + width})
              mesh.add_corner(first + 1 + static_cast<double>(corner));
          }
      for (std::size_t cells = is_ordered ? 0 : n_cells; cells > 0; --cells)
        {
          in.at_end();
          mesh.add_cell(in.line(), material_id);
          for (std::size_t k = 0; k < n_corners; ++k)
            mesh.add_corner(first + in.label("a vertex index"));
        }
    }
  } // namespace

  // Several zones get the material ids 1, 2, and so on.
  FileMesh
  parse_tecplot(const MeshFile &file)
  {
    Tokenizer     in(file.text);
    FileMesh      mesh(1);
    TecplotHeader header;
    unsigned int  n_zones = 0;
    while (!in.at_end())
      {
        if (in.next_is_number())
          in.fail("there are more numbers than the zone declares.");
        header.read(in);
        if (!in.at_end())
          read_tecplot_zone(in, header, ++n_zones, mesh);
      }
    if (n_zones == 1)
      mesh.data.material_ids.assign(mesh.n_cells(), 0);
    return mesh;
  }
} // namespace dealvem::internal
