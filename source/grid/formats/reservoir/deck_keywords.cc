// The keywords of an Eclipse deck, up to its SUMMARY or SCHEDULE section.

#include <filesystem>

#include "grid/formats/reservoir/corner_point_grid.h"

namespace dealvem::internal
{
  namespace
  {
    bool
    is_keyword_among(const std::string                             &keyword,
                     const std::initializer_list<std::string_view> &names)
    {
      return std::find(names.begin(), names.end(), keyword) != names.end();
    }

    /// Keywords that say nothing about the cells or how they are connected.
    bool
    is_without_effect(const std::string &keyword)
    {
      return is_keyword_among(keyword,
                              {"ECHO",
                               "NOECHO",
                               "INIT",
                               "GRIDFILE",
                               "NEWTRAN",
                               "OLDTRAN",
                               "MESSAGES",
                               "NOGGF",
                               "MAPUNITS",
                               "GRIDUNIT",
                               "FILEUNIT",
                               "GDORIENT",
                               "COORDSYS",
                               "METRIC",
                               "FIELD",
                               "LAB",
                               "NOWARN",
                               "WARN"});
    }

    class EclipseReader
    {
    public:
      EclipseReader(const MeshFile &file, FileMesh &mesh)
        : root(file.path)
        , mesh(mesh)
      {
        read(file.text, root, 0);
      }

      CornerPointGrid
      finish();

    private:
      enum class Section
      {
        runspec,
        grid,
        edit,
        regions,
        /// PROPS and SOLUTION, which are mostly tables.
        fluids,
        finished
      };

      void
      read(std::string_view contents, const std::filesystem::path &path, unsigned int depth);
      void
      include(EclipseText &text, const std::filesystem::path &from, unsigned int depth);

      /// These return whether they know the keyword.
      bool
      read_structure(const std::string &keyword, EclipseText &text);
      bool
      read_geometry(const std::string &keyword, EclipseText &text);
      bool
      read_array(const std::string &keyword, EclipseText &text);

      std::vector<double>
      read_exactly(std::size_t n, const std::string &keyword, EclipseText &text);
      void
      read_faults(EclipseText &text);

      bool
      section_describes_cells() const
      {
        return section == Section::grid || section == Section::edit || section == Section::regions;
      }

      std::filesystem::path               root;
      FileMesh                           &mesh;
      CornerPointGrid                     grid;
      CellProperties                     &properties = grid.properties;
      Section                             section    = Section::grid;
      std::map<std::string, std::string>  folders;
      std::map<std::string, unsigned int> fault_indices;
      std::set<std::string>               unused;
      unsigned int                        n_included = 0;
      /// The keyword up to which all are passed over.
      std::string awaited;
    };

    void
    EclipseReader::read(const std::string_view       contents,
                        const std::filesystem::path &path,
                        const unsigned int           depth)
    {
      properties.text_size += contents.size();
      EclipseText text(contents);
      // The records of an unknown keyword may start with a name too. They are not alone on a line.
      bool is_in_unknown = false;
      while (section != Section::finished)
        {
          const std::optional<std::string> keyword = text.next_name();
          if (!keyword || *keyword == "ENDINC")
            return;
          const bool is_alone = text.at_line_end();
          if (*keyword == "INCLUDE" && awaited != "ENDSKIP")
            include(text, path, depth);
          else if (!awaited.empty())
            {
              if (*keyword == awaited)
                awaited.clear();
            }
          else if (read_structure(*keyword, text) || read_geometry(*keyword, text) ||
                   ((is_alone || !is_in_unknown || CellProperties::is_standard(*keyword)) &&
                    read_array(*keyword, text)))
            is_in_unknown = false;
          else if (is_alone || !is_in_unknown)
            {
              is_in_unknown = !is_keyword_among(*keyword, {"ECHO", "NOECHO"});
              if (section_describes_cells() && !is_without_effect(*keyword) && unused.size() < 30)
                unused.insert(Tokenizer::quoted(*keyword));
            }
        }
    }

    void
    EclipseReader::include(EclipseText                 &text,
                           const std::filesystem::path &from,
                           const unsigned int           depth)
    {
      constexpr unsigned int max_depth = 16, max_files = 1000;
      constexpr std::size_t  max_size = std::size_t(8) << 30;
      const Tokenizer       &here     = text.here();
      std::string            name     = text.file_name();
      if (root.empty())
        here.fail("INCLUDE needs a deck that is read from a file.");
      if (depth == max_depth || ++n_included > max_files || properties.text_size > max_size)
        here.fail("INCLUDE passes the limit of ",
                  max_depth,
                  " levels, ",
                  max_files,
                  " files or 8 GiB. Does a file include itself?");
      if (starts_with(name, "$"))
        if (const auto found = folders.find(name.substr(1, name.find('/') - 1));
            found != folders.end())
          name.replace(0, found->first.size() + 1, found->second);

      // Simulators start from the main file's folder, and exported parts from their own.
      std::error_code       error;
      std::filesystem::path path = root.parent_path() / name;
      if (!std::filesystem::exists(path, error))
        path = from.parent_path() / name;
      if (section == Section::fluids && !std::filesystem::exists(path, error))
        return mesh.warn("The included file '", name, "' is missing, with any arrays in it.");
      try
        {
          if (!std::filesystem::is_regular_file(path, error) ||
              !std::filesystem::is_empty(path, error))
            read(read_text(path), path, depth + 1);
        }
      catch (const ExcVEM &cause)
        {
          here.fail("in '", name, "': ", cause.what());
        }
    }

    bool
    EclipseReader::read_structure(const std::string &keyword, EclipseText &text)
    {
      static const std::map<std::string, Section> sections = {{"RUNSPEC", Section::runspec},
                                                              {"GRID", Section::grid},
                                                              {"EDIT", Section::edit},
                                                              {"PROPS", Section::fluids},
                                                              {"REGIONS", Section::regions},
                                                              {"SOLUTION", Section::fluids},
                                                              {"SUMMARY", Section::finished},
                                                              {"SCHEDULE", Section::finished},
                                                              {"END", Section::finished}};
      if (const auto found = sections.find(keyword); found != sections.end())
        {
          section        = found->second;
          properties.box = properties.grid;
        }
      else if (keyword == "TITLE")
        text.skip_next_line();
      else if (starts_with(keyword, "RPT") && keyword != "RPTRUNSP")
        text.record(keyword);
      else if (keyword == "PATHS")
        for (EclipseRecord record; !(record = text.record(keyword)).items.empty();)
          folders[std::string(record[0])] = record[1];
      else if (keyword == "SKIP" || keyword == "SKIP100")
        awaited = "ENDSKIP";
      else if (is_keyword_among(keyword, {"CARFIN", "RADFIN", "RADFIN4", "REFINE"}))
        {
          awaited = "ENDFIN";
          mesh.warn("Local grid refinements are not used. The mesh has the cells that hold them.");
        }
      else if (keyword == "BOX")
        {
          properties.require_dimensions(keyword, text.here());
          properties.box =
            properties.read_box(text.record(keyword), 0, properties.grid, text.here());
        }
      else if (keyword == "ENDBOX")
        properties.box = properties.grid;
      else if (CellProperties::is_operation(keyword))
        properties.operate(keyword, text);
      else
        return false;
      return true;
    }

    std::vector<double>
    EclipseReader::read_exactly(const std::size_t n, const std::string &keyword, EclipseText &text)
    {
      properties.require_dimensions(keyword, text.here());
      EclipseNumbers numbers = *text.numbers(keyword, true);
      if (numbers.size != n)
        text.here().fail(keyword, " has ", numbers.size, " values, but the grid needs ", n, '.');
      properties.count_stored(n, text.here());
      return std::move(numbers).expanded();
    }

    bool
    EclipseReader::read_geometry(const std::string &keyword, EclipseText &text)
    {
      const Tokenizer &here = text.here();
      if (is_keyword_among(
            keyword, {"RADIAL", "SPIDER", "GDFILE", "IMPORT", "ADDZCORN", "EQLZCORN", "DEPTHZ"}))
        here.fail(keyword, " is not supported. Export the grid as text, with COORD and ZCORN.");
      if (keyword == "SPECGRID" || keyword == "DIMENS")
        {
          const EclipseRecord record = text.record(keyword);
          properties.set_dimensions(record, here);
          // Some writers leave out the number of reservoirs, which comes before the flag.
          const std::string fourth = eclipse_name(record[3]);
          if (!is_keyword_among(fourth, {"", "1", "F", "T"}))
            here.fail("a grid with several reservoirs is not supported.");
          if (fourth == "T" || starts_with(eclipse_name(record[4]), "T"))
            here.fail("a grid in cylindrical coordinates is not supported.");
        }
      else if (keyword == "COORD")
        grid.coord = read_exactly(6 * (grid.n(0) + 1) * (grid.n(1) + 1), keyword, text);
      else if (keyword == "ZCORN")
        grid.zcorn = read_exactly(8 * properties.grid.size(), keyword, text);
      else if (is_keyword_among(keyword, {"DXV", "DYV", "DZV"}))
        {
          const unsigned int        direction = keyword[1] - 'X';
          const std::vector<double> sizes     = read_exactly(grid.n(direction), keyword, text);
          properties.count_stored(properties.grid.size(), here);
          std::vector<double> &values = properties.arrays[keyword.substr(0, 2)];
          values.resize(properties.grid.size());
          for (std::size_t cell = 0; cell < values.size(); ++cell)
            values[cell] = sizes[grid.ijk(cell)[direction]];
        }
      else if (keyword == "MAPAXES")
        {
          // A point on the y axis, the origin, and a point on the x axis.
          if (const std::vector<double> axes = text.numbers(keyword, true)->values;
              axes.size() != 6 || axes[0] != 0 || axes[1] < 0 || axes[2] != 0 || axes[3] != 0 ||
              axes[4] < 0 || axes[5] != 0)
            mesh.warn("MAPAXES is not applied: the mesh has the coordinates of COORD.");
        }
      else if (keyword == "FAULTS")
        read_faults(text);
      else
        return false;
      return true;
    }

    void
    EclipseReader::read_faults(EclipseText &text)
    {
      const Tokenizer &here = text.here();
      properties.require_dimensions("FAULTS", here);
      for (EclipseRecord record; !(record = text.record("FAULTS")).items.empty();)
        {
          const CellBox     box    = properties.read_box(record, 1, properties.grid, here);
          const std::string face   = eclipse_name(record[7]),
                            sign   = face.empty() ? "" : face.substr(1);
          const std::size_t letter = std::string_view("XYZIJK").find(face[0]);
          if (letter == std::string_view::npos || !is_keyword_among(sign, {"", "+", "-"}))
            here.fail(
              "expected a fault's face, such as X or J-, found ", Tokenizer::quoted(face), '.');
          const unsigned int side    = 2 * (letter % 3) + (sign == "-" ? 0 : 1);
          const auto [entry, is_new] = fault_indices.emplace(record[0], fault_indices.size());
          const unsigned int fault   = entry->second;
          if (is_new)
            grid.fault_names.push_back(entry->first);
          properties.count_stored(2 * box.size(), here);
          properties.for_each_cell(box, here, [&](const std::size_t cell) {
            grid.fault_sides.emplace_back(6 * cell + side, fault);
          });
        }
    }

    // Exporters also write arrays under names of their own, which only their length tells.
    bool
    EclipseReader::read_array(const std::string &keyword, EclipseText &text)
    {
      const bool is_standard = CellProperties::is_standard(keyword);
      if (!is_standard &&
          (!section_describes_cells() || is_without_effect(keyword) || !text.next_is_number() ||
           is_keyword_among(keyword, {"PINCH", "MINPV", "MINPORV", "NNC", "EDITNNC", "MULTREGT"})))
        return false;
      if (is_standard)
        properties.require_dimensions(keyword, text.here());
      std::optional<EclipseNumbers> numbers = text.numbers(keyword, is_standard);
      if (!is_standard && (!numbers || numbers->size != properties.box.size()))
        return false;
      if (section == Section::edit && starts_with(keyword, "MULT") &&
          properties.arrays.count(keyword) > 0)
        properties.spoiled.emplace(keyword, "the EDIT section");
      properties.assign(keyword, std::move(*numbers), text.here());
      return true;
    }

    CornerPointGrid
    EclipseReader::finish()
    {
      require(awaited.empty(), "the file is cut off: it ends before ", awaited, '.');
      const std::size_t n_cells = properties.grid.size();
      require(n_cells > 0, "the file has no grid: SPECGRID or DIMENS is missing.");
      require(n_cells <= 2'000'000 + 10 * properties.text_size,
              "the grid's ",
              n_cells,
              " cells pass the limit of 2 million plus 10 for each byte read.");
      if (grid.coord.empty() && grid.zcorn.empty())
        place_blocks(grid, mesh);
      require(!grid.zcorn.empty(), "the grid has COORD, but no ZCORN. Is the file cut off?");
      require(!grid.coord.empty(), "the grid has ZCORN, but no COORD. Is the file cut off?");

      grid.is_active.assign(n_cells, true);
      if (const auto entry = properties.arrays.extract("ACTNUM"))
        for (std::size_t cell = 0; cell < n_cells; ++cell)
          {
            if (!(entry.mapped()[cell] >= 0) || properties.spoiled.count("ACTNUM") > 0)
              fail("ACTNUM is negative or not known for ", grid.cell_name(cell), '.');
            grid.is_active[cell] = entry.mapped()[cell] > 0;
          }
      std::sort(grid.fault_sides.begin(), grid.fault_sides.end());

      for (const auto &[name, cause] : properties.spoiled)
        if (properties.arrays.erase(name) > 0)
          mesh.warn(
            "The array '", name, "' is left out: its change by ", cause, " is not supported.");
      std::string list;
      for (const std::string &keyword : unused)
        list += (list.empty() ? "" : ", ") + keyword;
      if (!list.empty())
        mesh.warn("These keywords are not used: ", list, '.');
      return std::move(grid);
    }
  } // namespace

  CornerPointGrid
  read_corner_point_grid(const MeshFile &file, FileMesh &mesh)
  {
    return EclipseReader(file, mesh).finish();
  }
} // namespace dealvem::internal
