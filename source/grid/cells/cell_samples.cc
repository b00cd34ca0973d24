#include <numeric>

#include "grid/cells/cell_samples.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// The barycentric coordinates of the origin in the simplex with the vertices @p arms; nothing
    /// if that is flat.
    template <int dim>
    std::optional<std::array<double, dim + 1>>
    barycentric_coordinates(const std::array<Tensor<1, dim>, dim + 1> &arms)
    {
      std::array<double, dim + 1> weights = {};
      double                      volume = 0, size = 0;
      for (unsigned int k = 0; k <= dim; ++k)
        {
          Tensor<2, dim> others;
          for (unsigned int d = 0; d < dim; ++d)
            others[d] = arms[d < k ? d : d + 1];
          weights[k] = (k % 2 == 0 ? 1 : -1) * determinant(others);
          volume += weights[k];
          size += std::abs(weights[k]);
        }
      if (!(std::abs(volume) > 1e-10 * size))
        return std::nullopt;
      for (double &weight : weights)
        weight /= volume;
      return weights;
    }
  } // namespace

  template <int dim>
  void
  CellSamples<dim>::read(const CellComplex<dim> &cells, const unsigned int cell)
  {
    const Indices vertices = cells.vertices_of(dim, cell);
    points.clear();
    for (const unsigned int v : vertices)
      points.push_back(cells.vertices[v]);
    face_offsets = {0};
    face_vertices.clear();
    for (const unsigned int side : cells.sides_of(cell))
      {
        for (const unsigned int v : cells.vertices_of(dim - 1, cells.face_index(side)))
          face_vertices.push_back(std::find(vertices.begin(), vertices.end(), v) -
                                  vertices.begin());
        face_offsets.push_back(face_vertices.size());
      }
    values.values.clear();
    values.append(cells.corner_values, cells.vertex_offsets[cell], vertices.size());
  }

  template <int dim>
  double
  CellSamples<dim>::interpolate(const Point<dim> &point, double *result) const
  {
    if (const auto same = std::find(points.begin(), points.end(), point); same != points.end())
      {
        std::copy_n(values.row(same - points.begin()), values.width, result);
        return 0;
      }
    std::array<Tensor<1, dim>, dim + 1> arms;
    for (const Point<dim> &vertex : points)
      arms[dim] += (vertex - point) / static_cast<double>(points.size());

    // The simplex in which the point lies deepest: the ends of its edge, its face and its weights.
    double                      depth = -std::numeric_limits<double>::max();
    std::array<unsigned int, 2> ends  = {};
    Indices                     face;
    std::array<double, dim + 1> weights = {};
    weights[dim]                        = 1;
    for (unsigned int f = 0; f + 1 < face_offsets.size() && depth < 0; ++f)
      {
        const Indices loop(&face_vertices[face_offsets[f]], face_offsets[f + 1] - face_offsets[f]);
        arms[dim - 1] = 0;
        for (const unsigned int v : loop)
          arms[dim - 1] += (points[v] - point) / static_cast<double>(loop.size());
        for (unsigned int k = 0; k < (dim == 2 ? 1 : loop.size()); ++k)
          {
            const unsigned int a = loop[k], b = loop[next_of(k, loop.size())];
            arms[0] = points[a] - point;
            arms[1] = points[b] - point;
            if (const auto own = barycentric_coordinates<dim>(arms);
                own && *std::min_element(own->begin(), own->end()) > depth)
              {
                weights = *own;
                depth   = *std::min_element(weights.begin(), weights.end());
                ends    = {{a, b}};
                face.reinit(loop.data(), loop.size());
              }
          }
      }

    // A weight that is round-off must not bring in a missing value.
    for (double &weight : weights)
      weight = weight > 1e-14 ? weight : 0;
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.);
    std::fill_n(result, values.width, 0.);
    const auto add = [&](const unsigned int v, const double weight) {
      for (unsigned int c = 0; c < values.width && weight > 0; ++c)
        result[c] += weight / sum * values.row(v)[c];
    };
    add(ends[0], weights[0]);
    add(ends[1], weights[1]);
    if (dim == 3)
      for (const unsigned int v : face)
        add(v, weights[2] / static_cast<double>(face.size()));
    for (unsigned int v = 0; v < points.size(); ++v)
      add(v, weights[dim] / static_cast<double>(points.size()));
    return std::max(-depth, 0.);
  }

  template struct CellSamples<2>;
  template struct CellSamples<3>;
} // namespace dealvem::internal
