#include <deal.II/grid/grid_generator.h>

#include "curved_solids.h"

namespace
{
  /// The vertices of the Voronoi cell of seed @p i on the unit sphere, each as its three seeds.
  /// Seen from the centre, the bisectors are straight lines in the tangent plane.
  std::vector<std::array<unsigned int, 3>>
  spherical_cell(const std::vector<Point<3>> &seeds, const unsigned int i)
  {
    const Tensor<1, 3> first  = cross_product_3d(seeds[i], Point<3>(0.3, 0.5, 0.81)),
                       second = cross_product_3d(seeds[i], first);
    // Each corner with the seed beyond the edge that leaves it.
    std::vector<std::pair<Tensor<1, 3>, unsigned int>> corners, kept;
    for (const Tensor<1, 3> &side : {first, second, -first, -second})
      corners.emplace_back(seeds[i] + 100 / side.norm() * side, i);
    for (unsigned int j = 0; j < seeds.size(); ++j, corners.swap(kept))
      {
        kept.clear();
        for (unsigned int k = 0; k < corners.size(); ++k)
          {
            const Tensor<1, 3> &a = corners[k].first, &b = corners[(k + 1) % corners.size()].first;
            const double        at_a = a * (seeds[j] - seeds[i]), at_b = b * (seeds[j] - seeds[i]);
            if (at_a <= 0)
              kept.push_back(corners[k]);
            if ((at_a <= 0) != (at_b <= 0))
              kept.emplace_back(a + at_a / (at_a - at_b) * (b - a),
                                at_a <= 0 ? j : corners[k].second);
          }
      }
    std::vector<std::array<unsigned int, 3>> vertices;
    for (unsigned int k = 0; k < corners.size(); ++k)
      {
        vertices.push_back({{i, corners[k].second, corners[(k + 1) % corners.size()].second}});
        std::sort(vertices.back().begin(), vertices.back().end());
      }
    return vertices;
  }

  const Tensor<1, 3> shell_wave_vector({2, 1, 1.5});
  constexpr double   interface_radius = 0.75;
} // namespace

void
make_shell(Solid             &mesh,
           const ShellCells   kind,
           const unsigned int n,
           const unsigned int n_layers,
           const double       inner)
{
  if (kind == ShellCells::hexahedra)
    return PolygonalGridGenerator::shell(mesh, 6ULL * n * n * n_layers, inner, 1, n_layers);
  std::vector<Point<3>> seeds(6ULL * n * n), directions;
  for (unsigned int i = 0; i < seeds.size(); ++i)
    {
      const double z     = 1 - (2. * i + 1) / (6 * n * n),
                   angle = i * numbers::PI * (3 - std::sqrt(5.));
      seeds[i]           = {
                  std::sqrt(1 - z * z) * std::cos(angle), std::sqrt(1 - z * z) * std::sin(angle), z};
    }
  std::vector<std::vector<unsigned int>>              bases(seeds.size());
  std::map<std::array<unsigned int, 3>, unsigned int> numbers;
  for (unsigned int i = 0; i < seeds.size(); ++i)
    for (const std::array<unsigned int, 3> &three : spherical_cell(seeds, i))
      {
        const auto [entry, is_new] = numbers.emplace(three, directions.size());
        const Tensor<1, 3> normal =
          cross_product_3d(seeds[three[1]] - seeds[three[0]], seeds[three[2]] - seeds[three[0]]);
        if (is_new)
          directions.emplace_back(normal / std::copysign(normal.norm(), normal * seeds[i]));
        bases[i].push_back(entry->second);
      }
  if (kind == ShellCells::wedges)
    {
      directions = seeds;
      bases.clear();
      for (const auto &entry : numbers)
        bases.emplace_back(entry.first.begin(), entry.first.end());
    }

  PolygonalMeshData<3> data;
  for (unsigned int level = 0; level <= n_layers; ++level)
    for (const Point<3> &direction : directions)
      data.vertices.push_back((inner + (1 - inner) * level / n_layers) * direction);
  const unsigned int step = directions.size();
  for (const std::vector<unsigned int> &base : bases)
    for (unsigned int level = 0; level <= n_layers; ++level)
      {
        std::vector<std::vector<unsigned int>> faces(2);
        for (unsigned int k = 0; k < base.size(); ++k)
          {
            const unsigned int a = base[k] + level * step,
                               b = base[(k + 1) % base.size()] + level * step;
            faces[0].push_back(a);
            faces[1].push_back(a + step);
            faces.push_back({a, b, b + step, a + step});
          }
        data.curved_faces.push_back({faces[0], {}, 0});
        if (level < n_layers)
          data.add_cell(faces);
        else
          data.boundary_faces.push_back({faces[0], 1});
      }
  MeshRepairOptions options;
  options.print_warnings = false;
  mesh.create_triangulation(data, options);
  mesh.set_manifold(0, SphericalManifold<3>());
}

std::string
name_of(const ShellCells kind)
{
  return kind == ShellCells::hexahedra ? "hexahedra" :
         kind == ShellCells::prisms    ? "Voronoi prisms" :
                                         "wedges";
}

void
make_graded_shell(Triangulation<3> &triangulation)
{
  GridGenerator::hyper_shell(triangulation, Point<3>(), 0.5, 1, 6, true);
  triangulation.refine_global(1);
  for (const auto &cell : triangulation.active_cell_iterators())
    if (cell->active_cell_index() % 17 == 0)
      cell->set_refine_flag();
  triangulation.execute_coarsening_and_refinement();
}

void
make_mapped_cubes(Solid &mesh, const unsigned int n)
{
  PolygonalGridGenerator::cubes(mesh, 1ULL * n * n * n);
  PolygonalGridTools::transform(
    [](const Point<3> &x) {
      const double a = std::sin(2 * x[0]), b = std::sin(2 * x[1]), c = std::sin(2 * x[2]);
      return x + 0.15 * Point<3>(b * c, a * c, a * b);
    },
    mesh);
}

ShellWave::ShellWave(const bool has_interface)
  : has_interface(has_interface)
{}

bool
ShellWave::is_outside(const Point<3> &x) const
{
  return has_interface && x.norm() > interface_radius;
}

double
ShellWave::value(const Point<3> &x, unsigned int) const
{
  const double s = shell_wave_vector * x, gap = x.square() - interface_radius * interface_radius;
  return std::sin(s + 1) - (is_outside(x) ? 0.8 * gap * s * std::cos(s + 1) : 0);
}

Tensor<1, 3>
ShellWave::gradient(const Point<3> &x, unsigned int) const
{
  const double s = shell_wave_vector * x, gap = x.square() - interface_radius * interface_radius,
               w = std::sin(s + 1), c = std::cos(s + 1);
  return c * shell_wave_vector -
         (is_outside(x) ? 0.8 : 0) * (2 * s * c * x + gap * (c - s * w) * shell_wave_vector);
}

double
ShellWave::source(const Point<3> &x) const
{
  const double s = shell_wave_vector * x, gap = x.square() - interface_radius * interface_radius,
               w = std::sin(s + 1), c = std::cos(s + 1), square = shell_wave_vector.norm_square();
  return is_outside(x) ? 10 * (square * w + 0.8 * (6 * s * c + 4 * s * (c - s * w) -
                                                   gap * square * (2 * w + s * c))) :
                         square * w;
}

LayerSolution::LayerSolution(const double inner, const double k)
  : inner(inner)
  , k(k)
{}

double
LayerSolution::value(const Point<3> &x, unsigned int) const
{
  return x[0] * x[1] / x.square() * std::cos(k * (x.norm() - inner));
}

double
LayerSolution::source(const Point<3> &x) const
{
  const double r = x.norm();
  return (1 + k * k + 6 / (r * r)) * value(x) +
         2 * k * x[0] * x[1] / (r * r * r) * std::sin(k * (r - inner));
}
