#include "grid/formats/common/parsers.h"
#include "grid/formats/vtk/own_arrays.h"
#include "grid/formats/vtk/vtk_legacy_input.h"
#include "grid/formats/vtk/vtk_structured.h"

namespace dealvem::internal
{
  namespace
  {
    class LegacyVTKParser
    {
    public:
      explicit LegacyVTKParser(const MeshFile &file)
        : in(file.text)
        , options(file.options)
      {}

      FileMesh
      parse()
      {
        read_header();
        // Cell data follow this order of the lists, whatever their order in the file.
        const std::array<std::pair<std::string, double>, 5> kinds = {
          {{"cells", 0},
           {"vertices", VTKPiece::vertices},
           {"lines", VTKPiece::lines},
           {"polygons", VTKPiece::polygons},
           {"triangle_strips", VTKPiece::strips}}};
        std::map<std::string, CellLists> lists;
        while (!in.at_end())
          if (const std::string key = in.keyword("a keyword"); key == "points")
            {
              const std::size_t n = in.count("the number of points", 6);
              piece.points        = in.read_array(3 * n, in.word("a type"), 3);
            }
          else if (piece.lattice && read_lattice_part(key))
            continue;
          else if (key == "cell_types")
            piece.types = in.read_array(in.count("the number of cells"), "int");
          else if (std::any_of(kinds.begin(), kinds.end(), [&](const auto &kind) {
                     return kind.first == key;
                   }))
            {
              if (!lists.emplace(key, read_cells()).second)
                in.fail("there is a second list of ", key, '.');
            }
          else if (key == "cell_data" || key == "point_data")
            {
              place    = key == "cell_data" ? Place::cells : Place::points;
              n_tuples = in.count("the number of values", 0);
              check_rows(n_tuples);
            }
          else if (key == "field")
            read_field();
          else
            read_attribute(key);

        if (piece.lattice)
          {
            require(lists.empty() && piece.types.empty(), "a structured data set lists no cells.");
            return finish_lattice();
          }
        for (const auto &[key, type] : kinds)
          {
            piece.add_cells(lists[key].ends, lists[key].indices);
            if (type != 0 && !lists[key].ends.empty())
              piece.types.resize(piece.offsets.size() - 1, type);
          }
        piece.take_streams_from_cells();
        piece.add_to(mesh, options);
        return std::move(mesh);
      }

    private:
      enum class Place
      {
        data_set,
        points,
        cells
      };

      struct CellLists
      {
        std::vector<double> ends, indices;
      };

      void
      read_header()
      {
        // The first line looks like a comment, and the second is a title that may be anything.
        for (unsigned int line = 0; line < 100 && !is_encoding(in.peek()); ++line)
          in.skip_line();
        for (Tokenizer ahead = in;
             is_encoding(ahead.keyword("ASCII or BINARY")) && ahead.peek() != "dataset";
             ahead = in)
          {
            in.at_end();
            in.skip_line();
          }
        const std::string encoding = in.keyword("ASCII or BINARY");
        require(is_encoding(encoding),
                "this is not a legacy VTK file: its third line is neither ASCII nor BINARY.");
        in.expect("dataset");
        if (const std::string dataset = in.keyword("the kind of data set");
            dataset == "structured_points")
          piece.lattice = {VTKLattice::Kind::image};
        else if (dataset == "rectilinear_grid")
          piece.lattice = {VTKLattice::Kind::rectilinear};
        else if (dataset == "structured_grid")
          piece.lattice = {VTKLattice::Kind::curvilinear};
        else if (dataset != "unstructured_grid" && dataset != "polydata")
          in.fail("the data set is ",
                  Tokenizer::quoted(dataset),
                  ". Only UNSTRUCTURED_GRID, POLYDATA, STRUCTURED_POINTS, RECTILINEAR_GRID and "
                  "STRUCTURED_GRID can be read.");
        if (encoding == "binary")
          in.set_binary(true);
      }

      /// False if the @p key is none of a structured data set's own.
      bool
      read_lattice_part(const std::string &key)
      {
        VTKLattice &lattice      = *piece.lattice;
        const auto  fill_numbers = [&](auto &numbers) {
          for (double &number : numbers)
            number = in.real("a number");
        };
        if (key == "dimensions" || key == "extent")
          {
            VTKLattice::Extent extent = {};
            for (std::size_t k = 0; k < 6; k += 2)
              {
                extent[k]     = key == "extent" ? in.label("an index") : 0;
                extent[k + 1] = key == "extent" ?
                                  in.label("an index") :
                                  static_cast<double>(in.count("a dimension", 0)) - 1;
              }
            if (lattice.n_points() > 0 || place != Place::data_set)
              in.fail("the grid's dimensions come twice, or after its data.");
            try
              {
                lattice.set_extent(extent);
              }
            catch (const ExcVEM &error)
              {
                in.fail(error.what());
              }
          }
        else if (key == "origin")
          fill_numbers(lattice.origin);
        else if (key == "spacing" || key == "aspect_ratio")
          fill_numbers(lattice.spacing);
        else if (key == "direction")
          fill_numbers(lattice.direction);
        else if (key == "x_coordinates" || key == "y_coordinates" || key == "z_coordinates")
          {
            const std::size_t n               = in.count("the number of coordinates", 1);
            lattice.coordinates[key[0] - 'x'] = in.read_array(n, in.word("a type"));
          }
        else if (key == "blanking")
          {
            const std::size_t n = in.count("the number of points", 1);
            if (static_cast<double>(n) != lattice.n_points())
              in.fail(
                "the blanking is of ", n, " points, but the grid has ", lattice.n_points(), '.');
            std::vector<double> marks = in.read_array(n, in.word("a type"));
            for (double &mark : marks)
              mark = mark == 0 ? 2 : 0;
            piece.point_data.push_back({{"vtkGhostType", 1, std::move(marks)}});
          }
        else
          return false;
        return true;
      }

      /// The data of a structured set must fit its dimensions.
      void
      check_rows(const std::size_t n_rows) const
      {
        if (!piece.lattice || place == Place::data_set)
          return;
        const double n =
          place == Place::cells ? piece.lattice->n_cells() : piece.lattice->n_points();
        if (static_cast<double>(n_rows) != n)
          in.fail("the data are of ",
                  n_rows,
                  place == Place::cells ? " cells" : " points",
                  ", but the grid's dimensions make ",
                  static_cast<std::size_t>(n),
                  '.');
      }

      FileMesh
      finish_lattice()
      {
        const VTKLattice &lattice = *piece.lattice;
        const auto        check =
          [&](const std::size_t n, const double declared, const std::string &what) {
            if (static_cast<double>(n) != declared)
              in.fail("the file has ",
                      n,
                      what,
                      ", but its DIMENSIONS need ",
                      static_cast<std::size_t>(declared),
                      ". It may be cut off.");
          };
        check(piece.points.size() / 3,
              lattice.kind == VTKLattice::Kind::curvilinear ? lattice.n_points() : 0,
              " POINTS");
        for (std::size_t axis = 0; axis < 3 && lattice.kind == VTKLattice::Kind::rectilinear;
             ++axis)
          check(lattice.coordinates[axis].size(),
                lattice.n_points(axis),
                concat(' ', "XYZ"[axis], "_COORDINATES"));
        std::vector<VTKPiece> pieces;
        pieces.push_back(std::move(piece));
        add_structured(std::move(pieces), options, mesh);
        return std::move(mesh);
      }

      static bool
      is_encoding(const std::string &word)
      {
        return word == "ascii" || word == "binary";
      }

      CellLists
      read_cells()
      {
        const std::size_t n    = in.count("the number of cells"),
                          size = in.count("the size of the cell list");
        std::vector<double> ends, indices;
        if (in.peek() == "offsets")
          {
            in.expect("offsets");
            ends = in.read_array(n, in.word("a type"));
            ends.erase(ends.begin(), ends.begin() + (n > 0 ? 1 : 0));
            in.expect("connectivity");
            indices = in.read_array(size, in.word("a type"));
          }
        else
          {
            const std::vector<double> list = in.read_array(size, "int");
            for (auto entry = list.begin(); entry != list.end();)
              {
                const double length = *entry++;
                if (!(length >= 0 && length <= static_cast<double>(list.end() - entry)))
                  in.fail("cell ",
                          ends.size(),
                          " declares ",
                          length,
                          " vertices, more than its list holds.");
                const auto first =
                  std::exchange(entry, entry + static_cast<std::ptrdiff_t>(length));
                indices.insert(indices.end(), first, entry);
                ends.push_back(static_cast<double>(indices.size()));
              }
            if (ends.size() != n)
              in.fail("the list holds ", ends.size(), " cells, but declares ", n, '.');
          }
        return {std::move(ends), std::move(indices)};
      }

      void
      keep(const std::string &name,
           const std::string &type,
           const std::size_t  n_components,
           const std::size_t  n)
      {
        std::vector<double> values = in.read_values(n, type, n_components);
        const std::string   key    = IdArrays::normalized(name);
        if (place == Place::data_set && name == own_arrays::face_ids)
          piece.face_id_rows = std::move(values);
        else if (place == Place::data_set && name == own_arrays::curved_faces)
          mesh.curved_face_rows = std::move(values);
        else if (place == Place::data_set)
          VTKPiece::add_field_array(name, values, mesh);
        else if (place == Place::points && n_components == 1 && key == "rationalweights")
          piece.rational_weights = std::move(values);
        else if (place == Place::cells && n_components == 3 && key == "higherorderdegrees")
          piece.degrees = std::move(values);
        else
          (place == Place::cells ? piece.cell_data : piece.point_data)
            .push_back({{name, static_cast<unsigned int>(n_components), std::move(values)},
                        type == "bit" || type == "color" ||
                          NumberType::from_name(type).kind != NumberType::Kind::real});
      }

      /// A fault in an array that the mesh does not need gets only a warning.
      void
      read_data(const std::string &name,
                const std::string &type,
                const std::size_t  n_components,
                const std::size_t  n_rows)
      {
        const std::size_t n =
          in.checked_count(static_cast<double>(n_components) * static_cast<double>(n_rows),
                           "the length of an array",
                           0);
        const std::string key = IdArrays::normalized(name);
        if (type == "string" || type == "utf8_string" || type == "variant")
          {
            in.skip_strings(in.checked_count(static_cast<double>(n), "the number of strings", 1),
                            in.is_binary() && type != "variant");
            return in.skip_metadata(n_components);
          }
        check_rows(n_rows);
        if (type == "bit" || type == "color" || name == own_arrays::face_ids ||
            name == own_arrays::curved_faces ||
            (place != Place::data_set && (piece.lattice || IdArrays(options).is_used(name) ||
                                          key == "rationalweights" || key == "higherorderdegrees")))
          return keep(name, type, n_components, n);
        const LegacyVTKInput start = in;
        try
          {
            if (place != Place::data_set || n == 2)
              return keep(name, type, n_components, n);
          }
        catch (const ExcVEM &error)
          {
            mesh.warn("The array '", name, "' is not used, and cannot be read: ", error.what());
          }
        in = start;
        in.skip_array(n, type);
        in.skip_metadata(n_components);
      }

      void
      read_field()
      {
        in.name("the field's name");
        for (std::size_t n = in.count("the number of arrays"); n > 0; --n)
          if (const std::string name = in.array_name(); to_lower(name) != "null_array")
            {
              const std::size_t n_components = in.count("the number of components", 0),
                                n_rows       = in.count("the number of tuples", 0);
              read_data(name, in.keyword("a type"), n_components, n_rows);
            }
      }

      void
      read_attribute(const std::string &key)
      {
        static const std::map<std::string, unsigned int> widths = {{"scalars", 1},
                                                                   {"global_ids", 1},
                                                                   {"pedigree_ids", 1},
                                                                   {"edge_flags", 1},
                                                                   {"vectors", 3},
                                                                   {"normals", 3},
                                                                   {"tensors6", 6},
                                                                   {"tensors", 9}};
        const auto                                       width  = widths.find(key);
        if (width == widths.end() && key != "color_scalars" && key != "lookup_table" &&
            key != "texture_coordinates")
          return skip_unknown_section(key);
        const std::string name = in.array_name();
        if (width == widths.end())
          {
            const std::size_t size = in.count("a size", 0);
            if (key == "lookup_table")
              in.skip_array(4 * size, "unsigned_char");
            else
              read_data(
                name, key == "color_scalars" ? "color" : in.keyword("a type"), size, n_tuples);
            return;
          }
        const std::string type         = in.keyword("a type");
        const std::size_t n_components = key == "scalars" && !in.at_line_end() ?
                                           in.count("the number of components", 0) :
                                           width->second;
        if (key == "scalars" && in.peek() == "lookup_table")
          {
            in.expect("lookup_table");
            in.name("the table's name");
          }
        read_data(name, type, n_components, n_tuples);
      }

      /// Among the data, go on to the next section that may hold ids or cells.
      void
      skip_unknown_section(const std::string &key)
      {
        if (place == Place::data_set || key[0] < 'a' || key[0] > 'z')
          in.fail(
            "expected a keyword such as POINTS or CELLS, found ", Tokenizer::quoted(key), '.');
        mesh.warn("The section ", Tokenizer::quoted(key), " is not known, and not used.");
        const std::array<std::string, 10> starts = {{"scalars",
                                                     "field",
                                                     "cell_data",
                                                     "point_data",
                                                     "cells",
                                                     "cell_types",
                                                     "polygons",
                                                     "triangle_strips",
                                                     "lines",
                                                     ""}};
        for (in.skip_line(); std::find(starts.begin(), starts.end(), in.peek()) == starts.end();
             in.skip_line())
          in.at_end();
      }

      LegacyVTKInput           in;
      const MeshRepairOptions &options;
      VTKPiece                 piece;
      FileMesh                 mesh{0};
      Place                    place    = Place::data_set;
      std::size_t              n_tuples = 0;
    };
  } // namespace

  FileMesh
  parse_legacy_vtk(const MeshFile &file)
  {
    return LegacyVTKParser(file).parse();
  }
} // namespace dealvem::internal
