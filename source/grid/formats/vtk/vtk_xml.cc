#include <filesystem>
#include <numeric>

#include "grid/formats/common/parsers.h"
#include "grid/formats/vtk/vtk_cells.h"
#include "grid/formats/vtk/vtk_document.h"
#include "grid/formats/vtk/vtk_piece.h"

namespace dealvem::internal
{
  namespace
  {
    pugi::xml_node
    array_named(const pugi::xml_node &list, const char *name)
    {
      return list.find_child(
        [&](const pugi::xml_node &array) { return attribute_of(array, "name") == name; });
    }

    std::vector<double>
    read_named(VTKDocument          &document,
               const pugi::xml_node &list,
               const char           *name,
               const double          length)
    {
      return document.read_array(array_named(list, name), name, length);
    }

    /// From VTK 9.4 on, the faces have a list of their own, to which the polyhedra refer.
    void
    read_face_streams(VTKDocument &document, const pugi::xml_node &list, VTKPiece &piece)
    {
      const auto largest = [](const std::vector<double> &values, const double least) {
        return std::accumulate(values.begin(),
                               values.end(),
                               least,
                               [](const double a, const double b) { return std::max(a, b); });
      };
      const auto n_cells = static_cast<double>(piece.types.size());
      if (array_named(list, "polyhedron_offsets").empty())
        {
          piece.stream_ends  = read_named(document, list, "faceoffsets", n_cells);
          piece.face_streams = read_named(document, list, "faces", largest(piece.stream_ends, 0));
          return;
        }
      const std::vector<double>
        cell_ends      = read_named(document, list, "polyhedron_offsets", n_cells),
        faces          = read_named(document, list, "polyhedron_to_faces", largest(cell_ends, 0)),
        face_ends      = read_named(document, list, "face_offsets", largest(faces, -1) + 1),
        points         = read_named(document, list, "face_connectivity", largest(face_ends, 0));
      const auto range = [](const std::vector<double> &ends, const double i, const char *name) {
        require(i >= 0,
                "the array 'polyhedron_to_faces' has the face index ",
                i,
                ", which is out of range.");
        const auto   index = static_cast<std::size_t>(i);
        const double start = index > 0 ? ends[index - 1] : 0;
        require(start >= 0 && ends[index] >= start,
                "the array '",
                name,
                "' is negative or descends at its entry ",
                index,
                '.');
        return std::pair(static_cast<std::size_t>(start), static_cast<std::size_t>(ends[index]));
      };
      std::vector<double> &streams = piece.face_streams;
      for (std::size_t cell = 0; cell < cell_ends.size(); ++cell)
        {
          const auto [first, last] =
            range(cell_ends, static_cast<double>(cell), "polyhedron_offsets");
          streams.push_back(static_cast<double>(last - first));
          for (std::size_t k = first; k < last; ++k)
            {
              const auto [start, end] = range(face_ends, faces[k], "face_offsets");
              streams.push_back(static_cast<double>(end - start));
              streams.insert(streams.end(), points.data() + start, points.data() + end);
              require(streams.size() <= cell_ends.size() + faces.size() + 4 * points.size(),
                      "the faces of cell ",
                      cell,
                      " or earlier ones belong to more than two cells.");
            }
          piece.stream_ends.push_back(static_cast<double>(streams.size()));
        }
    }

    void
    read_geometry(VTKDocument          &document,
                  const pugi::xml_node &node,
                  const bool            is_grid,
                  VTKPiece             &piece)
    {
      const pugi::xml_node      points = child_named(child_named(node, "points"), "dataarray");
      const bool                plane  = number_of(points, "numberofcomponents") == 2;
      const std::vector<double> coordinates =
        document.read_array(points, "points", (plane ? 2 : 3) * number_of(node, "numberofpoints"));
      for (std::size_t i = 0; i < coordinates.size(); ++i)
        {
          piece.points.push_back(coordinates[i]);
          if (plane && i % 2 == 1)
            piece.points.push_back(0);
        }

      using List                       = std::tuple<const char *, const char *, double>;
      const std::vector<List> polydata = {{"verts", "numberofverts", VTKPiece::vertices},
                                          {"lines", "numberoflines", VTKPiece::lines},
                                          {"polys", "numberofpolys", VTKPiece::polygons},
                                          {"strips", "numberofstrips", VTKPiece::strips}};
      for (const auto &[element, count, type] :
           is_grid ? std::vector<List>{{"cells", "numberofcells", 0}} : polydata)
        {
          const pugi::xml_node      list = child_named(node, element);
          const std::vector<double> ends =
            read_named(document, list, "offsets", number_of(node, count));
          piece.add_cells(
            ends, read_named(document, list, "connectivity", ends.empty() ? 0 : ends.back()));
          if (is_grid)
            piece.types = read_named(document, list, "types", number_of(node, count));
          piece.types.resize(piece.offsets.size() - 1, type);
          if (std::count(piece.types.begin(), piece.types.end(), vtk_polyhedron) > 0)
            read_face_streams(document, list, piece);
        }
    }

    /// The array of points or cells that has a @p role. An attribute names it, or it has the role's
    /// name.
    std::vector<double>
    read_role(VTKDocument          &document,
              const pugi::xml_node &data,
              const char           *role,
              const double          length)
    {
      const std::string    given = attribute_of(data, role), name = given.empty() ? role : given;
      const pugi::xml_node array = array_named(data, name.c_str());
      return array.empty() && given.empty() ? std::vector<double>() :
                                              document.read_array(array, name, length);
    }

    /// Nothing if the array, which the mesh does not need, cannot be read.
    std::optional<std::vector<double>>
    try_to_read(VTKDocument &document, const pugi::xml_node &array, const double length)
    {
      try
        {
          return document.read_array(array, "", length);
        }
      catch (const ExcVEM &)
        {
          return std::nullopt;
        }
    }

    bool
    has_single_numbers(const pugi::xml_node &array)
    {
      const std::string n_components = attribute_of(array, "numberofcomponents"),
                        type         = attribute_of(array, "type");
      return (trimmed(n_components).empty() || trimmed(n_components) == "1") && type != "string" &&
             type != "bit";
    }

    // The arrays that are used come first, so that no other can take their share of the inflation
    // limit.
    void
    read_ids(VTKDocument &document, const pugi::xml_node &node, VTKPiece &piece, FileMesh &mesh)
    {
      const auto n_cells = static_cast<double>(piece.types.size());
      for (const pugi::xml_node &array : child_named(node, "celldata").children())
        if (const std::string name = exact_attribute_of(array, "name");
            piece.cell_arrays.is_used(name))
          piece.cell_arrays.add(name,
                                has_single_numbers(array) ?
                                  document.read_array(array, name, n_cells) :
                                  std::vector<double>());
      for (const pugi::xml_node &array : child_named(node, "pointdata").children())
        if (const std::string name = exact_attribute_of(array, "name");
            piece.is_used_on_points(name) && has_single_numbers(array))
          {
            if (const auto values =
                  try_to_read(document, array, static_cast<double>(piece.points.size()) / 3))
              piece.add_point_array(name, *values, mesh);
            else
              mesh.warn("The array '", name, "' is not used, and cannot be read.");
          }
    }

    void
    read_other_arrays(VTKDocument &document, const pugi::xml_node &node, VTKPiece &piece)
    {
      for (const pugi::xml_node &array : child_named(node, "celldata").children())
        if (const std::string name = exact_attribute_of(array, "name");
            !piece.cell_arrays.is_used(name) && has_single_numbers(array))
          if (auto values = try_to_read(document, array, static_cast<double>(piece.types.size())))
            piece.cell_arrays.add(name, std::move(*values));
    }

    void
    add_data_set(VTKDocument             &document,
                 const MeshRepairOptions &options,
                 const bool               is_one_of_several,
                 FileMesh                &mesh)
    {
      const bool           is_grid = !child_named(document.root, "unstructuredgrid").empty();
      const pugi::xml_node dataset =
        child_named(document.root, is_grid ? "unstructuredgrid" : "polydata");
      require(!dataset.empty(), "the file holds neither an UnstructuredGrid nor PolyData.");
      std::vector<std::pair<pugi::xml_node, VTKPiece>> pieces;
      for (const pugi::xml_node &node : dataset.children())
        if (to_lower(node.name()) == "piece")
          {
            VTKPiece &piece         = pieces.emplace_back(node, VTKPiece(options)).second;
            piece.is_one_of_several = is_one_of_several;
            read_geometry(document, node, is_grid, piece);
            read_ids(document, node, piece, mesh);
            if (!piece.keeps_curves)
              continue;
            piece.rational_weights = read_role(document,
                                               child_named(node, "pointdata"),
                                               "rationalweights",
                                               static_cast<double>(piece.points.size()) / 3);
            piece.degrees          = read_role(document,
                                      child_named(node, "celldata"),
                                      "higherorderdegrees",
                                      3 * static_cast<double>(piece.types.size()));
          }
      for (const pugi::xml_node &array : child_named(dataset, "fielddata").children())
        if (const auto values = try_to_read(document, array, 2))
          VTKPiece::add_field_array(exact_attribute_of(array, "name"), *values, mesh);
      for (auto &[node, piece] : pieces)
        if (!piece.types.empty())
          {
            read_other_arrays(document, node, piece);
            piece.add_to(mesh);
          }
      if (!child_named(document.root, "dealiidata").empty())
        mesh.warn("The serialised triangulation in the file is not used, and nor are its boundary "
                  "ids. GridOut's .vtk and .msh files keep them.");
    }

    std::vector<std::string>
    piece_files(const VTKDocument &document, const std::string &path)
    {
      std::vector<std::string> files;
      for (const char *kind : {"punstructuredgrid", "ppolydata"})
        for (const pugi::xml_node &node : child_named(document.root, kind).children())
          if (const std::string source = exact_attribute_of(node, "source");
              to_lower(node.name()) == "piece" && !source.empty())
            files.push_back(std::filesystem::path(path).parent_path() / source);
      return files;
    }
  } // namespace

  std::vector<std::string>
  vtk_piece_files(const MeshFile &file)
  {
    return piece_files(VTKDocument(file.text), file.path);
  }

  FileMesh
  parse_vtk_xml(const MeshFile &file)
  {
    VTKDocument                    document(file.text);
    FileMesh                       mesh(0);
    const std::vector<std::string> paths = piece_files(document, file.path);
    if (paths.empty())
      add_data_set(document, file.options, false, mesh);
    for (const std::string &path : paths)
      try
        {
          const std::string text = read_text(path);
          VTKDocument       piece(text);
          add_data_set(piece, file.options, paths.size() > 1, mesh);
        }
      catch (const ExcVEM &error)
        {
          fail("in the piece ", path, ": ", error.what());
        }
    return mesh;
  }
} // namespace dealvem::internal
