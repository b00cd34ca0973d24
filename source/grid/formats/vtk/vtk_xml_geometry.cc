#include <numeric>

#include "grid/formats/vtk/vtk_cells.h"
#include "grid/formats/vtk/vtk_xml_geometry.h"

namespace dealvem::internal
{
  namespace
  {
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

    std::vector<double>
    read_points(VTKDocument &document, const pugi::xml_node &node, const double n_points)
    {
      const pugi::xml_node array = child_named(child_named(node, "points"), "dataarray");
      if (number_of(array, "numberofcomponents") != 2)
        return document.read_array(array, "points", 3 * n_points);
      const std::vector<double> plane = document.read_array(array, "points", 2 * n_points);
      std::vector<double>       points;
      for (std::size_t i = 0; i < plane.size(); i += 2)
        points.insert(points.end(), {plane[i], plane[i + 1], 0.});
      return points;
    }

    /// False, and the @p numbers stay, if the @p node has no such attribute.
    template <std::size_t n>
    bool
    fill_numbers(const pugi::xml_node &node, const char *name, std::array<double, n> &numbers)
    {
      const std::string text = exact_attribute_of(node, name);
      Tokenizer         in(text, "");
      if (in.at_end())
        return false;
      try
        {
          for (double &number : numbers)
            number = in.real("a number");
          if (in.at_end())
            return true;
        }
      catch (const ExcVEM &)
        {}
      fail("the attribute ",
           name,
           " is ",
           Tokenizer::quoted(text),
           ", but needs ",
           n,
           " numbers, with decimal points and between blanks.");
    }
  } // namespace

  void
  read_lattice(VTKDocument          &document,
               const pugi::xml_node &node,
               const pugi::xml_node &record,
               VTKPiece             &piece)
  {
    VTKLattice        &lattice = *piece.lattice;
    VTKLattice::Extent extent  = {};
    for (const pugi::xml_node &source : {node.parent(), record})
      {
        fill_numbers(source, "origin", lattice.origin);
        fill_numbers(source, "spacing", lattice.spacing);
        fill_numbers(source, "direction", lattice.direction);
        if (fill_numbers(source, "wholeextent", extent))
          lattice.whole_extent = extent;
      }
    require(fill_numbers(node, "extent", extent), "a piece of the grid has no Extent.");
    lattice.set_extent(extent);
    if (lattice.kind == VTKLattice::Kind::curvilinear)
      piece.points = read_points(document, node, lattice.n_points());
    if (lattice.kind != VTKLattice::Kind::rectilinear || lattice.n_points() == 0)
      return;
    pugi::xml_node array = child_named(node, "coordinates").first_child();
    for (std::size_t axis = 0; axis < 3; ++axis, array = array.next_sibling())
      lattice.coordinates[axis] =
        document.read_array(array, concat("xyz"[axis], " coordinates"), lattice.n_points(axis));
  }

  void
  read_unstructured(VTKDocument &document, const pugi::xml_node &node, VTKPiece &piece)
  {
    const bool is_grid = to_lower(node.parent().name()) == "unstructuredgrid";
    piece.points       = read_points(document, node, number_of(node, "numberofpoints"));
    using List         = std::tuple<const char *, const char *, double>;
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
        piece.add_cells(ends,
                        read_named(document, list, "connectivity", ends.empty() ? 0 : ends.back()));
        if (is_grid)
          piece.types = read_named(document, list, "types", number_of(node, count));
        piece.types.resize(piece.offsets.size() - 1, type);
        if (std::count(piece.types.begin(), piece.types.end(), vtk_polyhedron) > 0)
          read_face_streams(document, list, piece);
      }
  }
} // namespace dealvem::internal
