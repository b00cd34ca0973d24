#include "base/errors.h"
#include "grid/formats/vtk_piece.h"

namespace dealvem::internal
{
  namespace
  {
    // In order of preference. Line cells take their boundary id from the first of all these, and
    // polygons their material id from the first after the boundary names.
    constexpr std::array<const char *, 9> id_names         = {{"boundary_id",
                                                               "boundaryid",
                                                               "material_id",
                                                               "materialid",
                                                               "materialids",
                                                               "material",
                                                               "gmsh:physical",
                                                               "cellentityids",
                                                               "marker_cell_2d"}};
    constexpr unsigned int                n_boundary_names = 2;

    /// How many of the @p n points of a VTK cell are corners: 0 for a volume, 2 for a curved line.
    std::size_t
    n_corners_of(const double type, const std::size_t n)
    {
      const auto is_one_of = [type](const std::initializer_list<double> list) {
        return std::find(list.begin(), list.end(), type) != list.end();
      };
      return is_one_of({3, 21, 35, 68, 75})     ? 2 :
             is_one_of({22, 34, 69, 76})        ? 3 :
             is_one_of({8, 23, 28, 30, 70, 77}) ? 4 :
             type == 36                         ? n / 2 :
             is_one_of({4, 5, 6, 7, 9})         ? n :
                                                  0;
    }
  } // namespace

  bool
  VTKPiece::is_id_array(const std::string &lower_case_name)
  {
    return std::find(id_names.begin(), id_names.end(), lower_case_name) != id_names.end();
  }

  void
  VTKPiece::add_cells(const std::vector<double> &ends, const std::vector<double> &indices)
  {
    const std::size_t start = connectivity.size();
    for (const double end : ends)
      {
        require(end >= static_cast<double>(offsets.back() - start) &&
                  end <= static_cast<double>(indices.size()),
                "cell ",
                offsets.size() - 1,
                " has the offset ",
                end,
                ", which is out of range.");
        offsets.push_back(start + static_cast<std::size_t>(end));
      }
    require(offsets.back() == start + indices.size(),
            "the cells' offsets end at ",
            offsets.back() - start,
            ", but there are ",
            indices.size(),
            " vertex indices.");
    connectivity.insert(connectivity.end(), indices.begin(), indices.end());
  }

  void
  VTKPiece::add_to(FileMesh &mesh) const
  {
    require(types.size() + 1 == offsets.size(),
            "there are ",
            offsets.size() - 1,
            " cells but ",
            types.size(),
            " cell types. The file may be cut off.");
    const auto        first_vertex = static_cast<double>(mesh.n_vertices());
    const std::size_t n_points     = points.size() / 3;
    for (std::size_t v = 0; v < n_points; ++v)
      mesh.add_vertex(points[3 * v], points[3 * v + 1], points[3 * v + 2]);
    const auto first_array_from = [&](unsigned int name) {
      for (; name < id_names.size(); ++name)
        if (const auto found = id_arrays.find(id_names[name]);
            found != id_arrays.end() && found->second.size() == types.size())
          return found->second;
      return std::vector<double>(types.size());
    };
    const std::vector<double> boundary_ids = first_array_from(0),
                              material_ids = first_array_from(n_boundary_names);

    for (std::size_t cell = 0; cell < types.size(); ++cell)
      {
        const double      type     = types[cell];
        const std::size_t n_listed = offsets[cell + 1] - offsets[cell],
                          n        = n_corners_of(type, n_listed);
        if (type == 0 || type == 1 || type == vertices)
          continue;
        require(n_corners_of(type, 2) > 0,
                "cell ",
                cell,
                " has the VTK type ",
                type,
                ", which is a volume cell or not known. Only flat cells can be read.");
        require(n <= n_listed, "cell ", cell, " has too few points for its VTK type ", type, '.');
        const auto vertex = [&](const std::size_t k) {
          const double index = connectivity[offsets[cell] + k];
          require(index >= 0 && index < static_cast<double>(n_points),
                  "cell ",
                  cell,
                  " has the vertex index ",
                  index,
                  ", which is out of range: there are ",
                  n_points,
                  " points.");
          return first_vertex + index;
        };

        if (type == lines || (n == 2 && n_corners_of(type, 0) == 2))
          for (std::size_t k = 1; k < n; ++k)
            mesh.add_boundary_edge(vertex(k - 1), vertex(k), boundary_ids[cell]);
        else if (type == strips)
          for (std::size_t k = 2; k < n; ++k)
            {
              mesh.add_cell(0, material_ids[cell]);
              for (const std::size_t corner : {k - 2 + k % 2, k - 1 - k % 2, k})
                mesh.add_corner(vertex(corner));
            }
        else
          {
            // A pixel lists its corners row by row.
            mesh.add_cell(0, material_ids[cell]);
            for (std::size_t k = 0; k < n; ++k)
              mesh.add_corner(vertex(type == 8 && k >= 2 ? 5 - k : k));
          }
      }
  }
} // namespace dealvem::internal
