// Meshes in the formats of plotting programs: gnuplot and OpenDX as deal.II's GridOut writes them.

#include "grid/formats/common/parsers.h"

namespace dealvem::internal
{
  namespace
  {
    struct DXArray
    {
      std::size_t         width = 1;
      std::vector<double> values;
    };

    std::map<std::string, DXArray>
    read_dx_arrays(Tokenizer &in)
    {
      std::map<std::string, DXArray> arrays;
      for (in.skip_to_line_with("object"); !in.at_end(); in.skip_to_line_with("object"))
        {
          in.expect("object");
          DXArray     array;
          std::string name;
          std::size_t n_items = 0;
          while (!in.at_line_end() && in.peek() != "class")
            name += in.keyword("a name");
          while (!in.at_line_end())
            if (const std::string key = in.keyword("a keyword"); key == "shape")
              array.width = in.count("the shape");
            else if (key == "items")
              n_items = in.count("the number of items");
          array.values.resize(in.checked_count(
            static_cast<double>(n_items * array.width), "the length of an array", 2));
          for (double &value : array.values)
            value = in.real("a number");
          arrays[name] = std::move(array);
        }
      return arrays;
    }

    /// A solid is a fixed walk along its edges, in points "x y z level material".
    FileMesh
    read_gnuplot_solids(Tokenizer in)
    {
      static const std::map<std::size_t, std::vector<unsigned int>> walks = {
        {4, {0, 1, 2, 0, 3, 2, 3, 1}},
        {5, {0, 1, 2, 3, 0, 4, 1, 3, 4, 2}},
        {6, {0, 1, 2, 0, 3, 4, 5, 3, 1, 4, 2, 5}},
        {8, {4, 5, 6, 7, 4, 0, 1, 2, 3, 0, 4, 0, 5, 1, 6, 2, 7, 3}}};
      FileMesh   mesh(0);
      const auto try_walk = [&](const std::size_t                n_corners,
                                const std::vector<unsigned int> &walk) {
        Tokenizer                          ahead = in;
        std::vector<std::optional<Point3>> corners(n_corners);
        double                             material = 0;
        for (const unsigned int corner : walk)
          {
            const Point3 point{
              ahead.real("a coordinate"), ahead.real("a coordinate"), ahead.real("a coordinate")};
            ahead.label("the level");
            material = ahead.label("the material id");
            if (corners[corner].value_or(point) != point)
              return false;
            corners[corner] = point;
          }
        std::vector<double> nodes;
        for (const std::optional<Point3> &corner : corners)
          {
            nodes.push_back(static_cast<double>(mesh.n_vertices()));
            mesh.add_vertex((*corner)[0], (*corner)[1], (*corner)[2], in.line());
          }
        mesh.add_solid(in.line(), material);
        mesh.add_faces(standard_faces(n_corners), nodes);
        in = ahead;
        return true;
      };
      while (!in.at_end())
        if (std::none_of(walks.begin(), walks.end(), [&](const auto &walk) {
              return try_walk(walk.first, walk.second);
            }))
          in.fail("these lines are not a cell as deal.II's GridOut draws it without a mapping.");
      return mesh;
    }
  } // namespace

  // Each cell is a closed curve of points "x y level material", and an empty line ends it.
  FileMesh
  parse_gnuplot(const MeshFile &file)
  {
    Tokenizer    in(file.text), first_line = in;
    unsigned int n_columns = 0;
    for (first_line.at_end(); !first_line.at_line_end(); ++n_columns)
      first_line.word("a number");
    if (n_columns == 5)
      return read_gnuplot_solids(in);
    FileMesh mesh(0);
    mesh.source.repeats_vertices  = true;
    std::vector<Point2> &vertices = mesh.data.vertices;
    while (!in.at_end())
      {
        const std::size_t first = vertices.size();
        for (mesh.add_cell(in.line());; in.skip_line())
          {
            const double x = in.real("a coordinate"), y = in.real("a coordinate");
            in.require_on_line("the level and the material id that deal.II's GridOut writes");
            in.label("the level");
            in.require_on_line("the material id");
            mesh.add_material(mesh.n_cells() - 1, in.label("the material id"));
            if (!in.at_line_end())
              in.fail("there are more than four numbers. Only the meshes of deal.II's GridOut can "
                      "be read.");
            // With a mapping, each face repeats its ends.
            if (vertices.size() > first && vertices.back() == Point2(x, y))
              continue;
            if (vertices.size() > first && vertices[first] == Point2(x, y))
              break;
            mesh.add_corner(static_cast<double>(vertices.size()));
            mesh.add_vertex(x, y, 0, in.line());
          }
      }
    return mesh;
  }

  FileMesh
  parse_open_dx(const MeshFile &file)
  {
    Tokenizer                      in(file.text);
    std::map<std::string, DXArray> arrays = read_dx_arrays(in);
    const DXArray                 &points = arrays["\"vertices\""], &cells = arrays["\"cells\""],
                  &faces                  = arrays["\"faces\""];
    const std::vector<double> &materials  = arrays["\"material\""].values,
                              &boundaries = arrays["\"boundary\""].values;
    require((points.width == 2 || points.width == 3) &&
              (cells.width == 3 || cells.width == 4 || cells.width == 8),
            "the file lacks the arrays \"vertices\" and \"cells\" of a mesh from deal.II's "
            "GridOut.");
    Tokenizer whole(file.text);
    whole.skip_to_line_with("end");
    require(!whole.at_end(), "the file is cut off: it ends before the word 'end'.");

    FileMesh mesh(0);
    mesh.minus_one_on_faces = FileIds::MinusOne::no_id;
    for (std::size_t i = 0; i < points.values.size(); i += points.width)
      mesh.add_vertex(
        points.values[i], points.values[i + 1], points.width == 3 ? points.values[i + 2] : 0);
    for (std::size_t i = 0; i < cells.values.size() && cells.width == 8; i += 8)
      {
        // The corners of a cube run through z fastest, then y, then x.
        std::vector<double> nodes;
        for (const std::size_t k : {0, 4, 6, 2, 1, 5, 7, 3})
          nodes.push_back(cells.values[i + k]);
        mesh.add_solid(0, mesh.n_solids() < materials.size() ? materials[mesh.n_solids()] : 0);
        mesh.add_faces(standard_faces(8), nodes);
      }
    for (std::size_t f = 0;
         f < boundaries.size() && faces.width == 4 && 4 * f < faces.values.size();
         ++f)
      mesh.add_boundary_face({faces.values.data() + 4 * f, faces.values.data() + 4 * f + 4},
                             boundaries[f]);
    for (std::size_t i = 0; i < cells.values.size() && cells.width < 8; i += cells.width)
      {
        mesh.add_cell(0, mesh.n_cells() < materials.size() ? materials[mesh.n_cells()] : 0);
        // A quadrilateral lists its corners column by column.
        for (const std::size_t k : cells.width == 4 ? std::vector<std::size_t>{0, 2, 3, 1} :
                                                      std::vector<std::size_t>{0, 1, 2})
          mesh.add_corner(cells.values[i + k]);
      }
    for (std::size_t f = 0;
         f < boundaries.size() && faces.width == 2 && 2 * f < faces.values.size();
         ++f)
      mesh.add_boundary_edge(faces.values[2 * f], faces.values[2 * f + 1], boundaries[f]);
    return mesh;
  }
} // namespace dealvem::internal
