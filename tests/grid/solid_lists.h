#ifndef dealvem_tests_grid_solid_lists_h
#define dealvem_tests_grid_solid_lists_h

#include "solid_meshes.h"

using SolidData = PolygonalMeshData<3>;
using SpaceMap  = std::function<Point<3>(const Point<3> &)>;

/// Add a hexahedron with points of its own, the image of the box from @p lower to @p upper.
inline void
add_box(SolidData &data, const Point<3> &lower, const Point<3> &upper, const SpaceMap &map = {})
{
  std::vector<std::vector<unsigned int>> faces = {
    {0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {1, 3, 7, 5}, {3, 2, 6, 7}, {2, 0, 4, 6}};
  for (std::vector<unsigned int> &face : faces)
    for (unsigned int &v : face)
      v += data.vertices.size();
  data.add_cell(faces);
  for (unsigned int v = 0; v < 8; ++v)
    {
      const Point<3> corner((v % 2 == 0 ? lower : upper)[0],
                            (v % 4 < 2 ? lower : upper)[1],
                            (v < 4 ? lower : upper)[2]);
      data.vertices.push_back(map ? map(corner) : corner);
    }
}

/// Add the images of all cells of a @p mesh. With @p own_points, each cell has its own, and @p map
/// is called for each.
inline void
add_cells(SolidData &data, const Solid &mesh, const SpaceMap &map, const bool own_points)
{
  const SolidData                      part = mesh.gather_mesh_data();
  std::map<unsigned int, unsigned int> indices;
  for (unsigned int cell = 0; cell < part.material_ids.size(); ++cell)
    {
      if (own_points)
        indices.clear();
      std::vector<std::vector<unsigned int>> faces;
      for (unsigned int f = part.cell_offsets[cell]; f < part.cell_offsets[cell + 1]; ++f)
        {
          faces.emplace_back();
          for (unsigned int k = part.face_offsets[f]; k < part.face_offsets[f + 1]; ++k)
            {
              const auto [entry, is_new] =
                indices.emplace(part.face_vertices[k], data.vertices.size());
              if (is_new)
                data.vertices.push_back(map(part.vertices[entry->first]));
              faces.back().push_back(entry->second);
            }
        }
      data.add_cell(faces);
    }
}

/// A random rotation, and a scale between 1e-6 and 1e6.
struct RandomMotion
{
  explicit RandomMotion(std::mt19937 &random)
    : scale(std::pow(10., random() % 13 - 6.))
    , angles{{1e-3 * (random() % 6000), 1e-3 * (random() % 6000)}}
  {}

  Point<3>
  operator()(Point<3> x) const
  {
    for (unsigned int d = 0; d < 2; ++d)
      std::tie(x[d], x[d + 1]) =
        std::pair(std::cos(angles[d]) * x[d] - std::sin(angles[d]) * x[d + 1],
                  std::sin(angles[d]) * x[d] + std::cos(angles[d]) * x[d + 1]);
    return scale * x;
  }

  double                scale;
  std::array<double, 2> angles;
};

#endif
