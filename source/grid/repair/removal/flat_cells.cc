#include "base/instantiation.h"
#include "grid/repair/removal/flat_cells.h"

namespace dealvem::internal
{
  namespace
  {
    /// How far the @p vertices reach from the first of them, then from the line to the farthest,
    /// and so on.
    template <int dim>
    std::array<double, dim>
    widths_of(const Indices &vertices, const std::vector<dealii::Point<dim>> &points)
    {
      thread_local std::vector<dealii::Tensor<1, dim>> offsets;
      offsets.clear();
      for (const unsigned int v : vertices)
        offsets.push_back(points[v] - points[vertices[0]]);
      std::array<double, dim> widths = {};
      for (double &width : widths)
        {
          dealii::Tensor<1, dim> farthest;
          for (const auto &offset : offsets)
            if (offset.norm_square() > farthest.norm_square())
              farthest = offset;
          if ((width = farthest.norm()) == 0)
            break;
          farthest /= width;
          for (auto &offset : offsets)
            offset -= (offset * farthest) * farthest;
        }
      return widths;
    }

    /// With the faces as they are listed, which need not be oriented.
    double
    listed_volume(const PolygonalMeshData<2> &data, const unsigned int cell)
    {
      thread_local Polygon polygon;
      polygon.clear();
      for (const unsigned int v : listed_vertices(data, cell))
        polygon.push_back(data.vertices[v]);
      return signed_area(polygon);
    }

    double
    listed_volume(const PolygonalMeshData<3> &data, const unsigned int cell)
    {
      thread_local Loop loop;
      const Point3     &origin = data.vertices[listed_vertices(data, cell)[0]];
      double            volume = 0;
      for_each_listed_face(data, cell, [&](const Indices &face) {
        loop.clear();
        Vector3 sum;
        for (const unsigned int v : face)
          sum += loop.emplace_back(data.vertices[v]) - origin;
        if (loop.size() >= 3)
          volume += area_vector(loop) * sum / (3. * static_cast<double>(loop.size()));
      });
      return volume;
    }

    /// Each of the @p vertices with the first that is within the @p radius.
    template <int dim>
    std::map<unsigned int, unsigned int>
    first_neighbors(const Indices                         &vertices,
                    const std::vector<dealii::Point<dim>> &points,
                    const double                           radius)
    {
      std::map<unsigned int, unsigned int> firsts;
      for (const unsigned int v : vertices)
        firsts[v] = v;
      for (auto &[v, first] : firsts)
        first =
          std::find_if(firsts.begin(), firsts.end(), [&, &own = points[v]](const auto &other) {
            return points[other.first].distance(own) <= radius;
          })->second;
      return firsts;
    }

    template <int dim>
    bool
    faces_cancel(const PolygonalMeshData<dim>               &data,
                 const unsigned int                          cell,
                 const std::map<unsigned int, unsigned int> &firsts)
    {
      std::set<std::set<unsigned int>>     single;
      std::map<unsigned int, unsigned int> uses;
      for_each_listed_face(data, cell, [&](const Indices &face) {
        std::set<unsigned int> vertices;
        for (const unsigned int v : face)
          vertices.insert(firsts.at(v));
        if (vertices.size() >= dim && single.erase(vertices) == 0)
          single.insert(vertices);
        for (const unsigned int v : face)
          ++uses[firsts.at(v)];
      });
      // Four corners are a tetrahedron that is stored as a hexahedron, unless each repeats alike.
      return single.empty() && (dim == 2 || uses.size() != 4 ||
                                std::all_of(uses.begin(), uses.end(), [&](const auto &entry) {
                                  return entry.second == uses.begin()->second;
                                }));
    }
  } // namespace

  template <int dim>
  FlatCells
  find_flat_cells(const PolygonalMeshData<dim> &data)
  {
    // A curved edge gives an area to a cell whose vertices lie on a line, unless the cell has it
    // twice.
    std::set<IndexPair> curves;
    if constexpr (dim == 2)
      for (const auto &edge : data.curved_edges)
        if (!edge.points.empty())
          curves.insert(std::minmax(edge.first, edge.second));

    FlatCells flat;
    for (unsigned int cell = 0; cell < data.material_ids.size(); ++cell)
      {
        const Indices vertices = listed_vertices(data, cell);
        if (vertices.size() == 0)
          continue;
        const std::array<double, dim> widths = widths_of(vertices, data.vertices);
        const double extent = widths[0], round_off = 1e-15 * data.vertices[vertices[0]].norm(),
                     second = dim == 3 ? widths[1] : extent;
        bool is_planar      = widths[dim - 1] <= round_off ||
                         second * widths[dim - 1] <= (dim == 3 ? 6e-13 : 4e-14) * extent * extent;
        if (!is_planar && std::abs(listed_volume(data, cell)) >
                            (1e-12 * extent + 10 * round_off) * std::pow(extent, dim - 1))
          continue;

        const bool is_needle = second <= 1e-6 * extent;
        const auto firsts =
          first_neighbors(vertices,
                          data.vertices,
                          std::max(1e-12 * extent + 2 * round_off, is_needle ? 4 * second : 0));
        unsigned int n_curves = 0;
        for_each_listed_face(data, cell, [&](const Indices &face) {
          n_curves += dim == 2 ? curves.count(std::minmax(face[0], face[1])) : 0;
        });
        is_planar = is_planar && n_curves == 0;
        if (!is_planar && (n_curves % 2 != 0 || !faces_cancel(data, cell, firsts)))
          continue;
        flat.cells.push_back(cell);
        for (const auto &[v, first] : firsts)
          if (v != first)
            flat.coinciding_vertices.emplace_back(v, first);
      }
    return flat;
  }

  DEALVEM_INSTANTIATE(find_flat_cells);
} // namespace dealvem::internal
