// Sides that approximate one curved surface in different ways are joined, and narrow gaps and thin
// bodies are not.

#include "grid/mapped_blocks.h"

using Lists = PolygonalMeshData<3>;

/// A part of a tube about the z axis.
void
add_tube(Lists             &data,
         const double       inner,
         const double       outer,
         const double       angle,
         const unsigned int n_around,
         const unsigned int n_along,
         const double       twist = 0)
{
  add_block<3>(data, {{2, n_around, n_along}}, [=](const Point<3> &x) {
    const double r = inner + (outer - inner) * x[0], phi = angle * x[1] + twist * (0.3 + x[2]);
    return Point<3>(r * std::cos(phi), r * std::sin(phi), x[2]);
  });
}

/// The area of the boundary between two distances from the z axis or the origin, apart from its
/// flat ends.
double
area_between(const Solid &mesh, const double low, const double high, const double z_weight)
{
  double area = 0;
  for (const auto &cell : mesh.active_cell_iterators())
    for (const auto &face : cell->face_iterators())
      if (const Point<3> x = face->center();
          face->at_boundary() && x[2] > 1e-9 &&
          (z_weight > 0 ? std::max(std::abs(x[0]), std::abs(x[1])) < 0.499 * x[2] :
                          x[2] < 1 - 1e-9))
        {
          const double r = std::sqrt(x[0] * x[0] + x[1] * x[1] + z_weight * x[2] * x[2]);
          area += low < r && r < high ? face->measure() : 0;
        }
  return area;
}

/// Smoothly warped faces stay whole, and then hold only the linear functions.
void
check_patch_tests(const Lists &data)
{
  Solid mesh;
  create_quietly(mesh, data);
  SolidHandler dofs(mesh);
  dofs.distribute_dofs(FE_VEM<3>(2));
  check_below(patch_test_error(dofs, 1), 1e-10, "the error for a linear function");
  MeshRepairOptions straight;
  straight.curved_edges = CurvedEdges::straighten;
  Solid split;
  create_quietly(split, data, straight);
  check_quadratic(split);
}

void
check_tubes()
{
  std::mt19937 random(2);
  for (unsigned int trial = 0; trial < 24; ++trial)
    {
      const unsigned int n = 10 + random() % 15, m = trial == 0 ? 2 * n : 10 + random() % 30;
      Lists              data;
      add_tube(data, 0.5, 1, 2 * numbers::PI, n, 1 + random() % 4);
      add_tube(data, 1, 1.5, 2 * numbers::PI, m, 1 + random() % 4, trial % 3 == 2 ? 0.1 : 0);
      Solid             mesh;
      const MeshRepairs repairs = create_quietly(mesh, data);
      check(area_between(mesh, 0.8, 1.2, 0) == 0,
            concat("no gap is left between ", n, " and ", m, " facets"));
      if (trial % 3 != 2)
        check_close(PolygonalGridTools::statistics(mesh).volume,
                    m * 1.125 * std::sin(2 * numbers::PI / m) -
                      n * 0.125 * std::sin(2 * numbers::PI / n),
                    1e-12,
                    "the volume");
      if (trial < 3)
        check_quadratic(mesh);
    }
  print("tubes are joined");
}

/// The flat ends meet the contact at a slant, so the rims of the two sides do not lie over each
/// other.
void
check_cones()
{
  for (const unsigned int n : {11, 14, 23, 30})
    for (const unsigned int m : {10, 13, 25})
      {
        Lists data;
        add_tube(data, 0.5, 1, 2 * numbers::PI, n, 3);
        add_tube(data, 1, 1.5, 2 * numbers::PI, m, 2);
        for (Point<3> &x : data.vertices)
          x = Point<3>(x[0] * (1 - 0.6 * x[2]), x[1] * (1 - 0.6 * x[2]), x[2]);
        Solid mesh;
        create_quietly(mesh, data);
        check_close(PolygonalGridTools::statistics(mesh).volume,
                    0.52 * (m * 1.125 * std::sin(2 * numbers::PI / m) -
                            n * 0.125 * std::sin(2 * numbers::PI / n)),
                    1e-12,
                    concat("the volume with ", n, " and ", m, " facets"));
      }
}

void
check_spherical_caps()
{
  for (unsigned int n = 2; n <= 6; ++n)
    for (const unsigned int m : {n + 1, 2 * n + 1})
      {
        Lists      data;
        const auto cap = [](const double inner) {
          return [=](const Point<3> &x) {
            const Point<3> ray(x[0] - 0.5, x[1] - 0.5, 1);
            return (inner + 0.4 * x[2]) / ray.norm() * ray;
          };
        };
        add_block<3>(data, {{n, n + 1, 1}}, cap(0.6));
        add_block<3>(data, {{m, m, 1}}, cap(1));
        Solid mesh;
        create_quietly(mesh, data);
        check(area_between(mesh, 0.8, 1.2, 1) == 0,
              concat("no gap is left between caps of ", n, " and ", m, " cells"));
        if (n == 3)
          check_patch_tests(data);
      }
  print("spherical caps are joined");
}

/// Two caps of irregular tetrahedra, of which some are slivers that the other side dents.
void
check_caps_of_tetrahedra(const unsigned int seed)
{
  std::mt19937 random(seed);
  const auto   draw = [&] { return 2. * random() / std::mt19937::max() - 1; };
  Lists        data;
  for (const unsigned int block : {0, 1})
    {
      const unsigned int n     = 3 + random() % 3 + 3 * ((seed + block) % 2),
                         first = data.vertices.size(), row = n + 1;
      for (unsigned int v = 0; v < 2 * row * row; ++v)
        {
          const auto coordinate = [&](const unsigned int k) {
            return (k + (k % n == 0 ? 0 : 0.25 * draw())) / n - 0.5;
          };
          const double   x = coordinate(v % row), y = coordinate(v / row % row);
          const Point<3> ray(x, y, 1);
          const double   depth = v < row * row ? 0 : 0.15 + 0.04 * draw();
          data.vertices.push_back((block == 0 ? 1 - depth : 1 + depth) / ray.norm() * ray);
        }
      for (unsigned int square = 0; square < n * n; ++square)
        {
          std::array<unsigned int, 3> steps = {{1, row, row * row}};
          do
            {
              const unsigned int a = first + square / n * row + square % n, b = a + steps[0],
                                 c = b + steps[1], d = c + steps[2];
              data.add_cell({{a, b, c}, {a, d, b}, {b, d, c}, {c, d, a}});
          } while (std::next_permutation(steps.begin(), steps.end()));
        }
    }
  Solid mesh;
  create_quietly(mesh, data);
  check(area_between(mesh, 0.9, 1.05, 1) == 0, concat("no gap is left with the seed ", seed));
}

// The fault is the surface x = 1 + twist y z, and the right block is thrown and dips.
void
check_faults()
{
  std::mt19937 random(3);
  for (unsigned int trial = 0; trial < 24; ++trial)
    {
      const double twist = 0.02 + 3e-3 * (random() % 100), shift = 1e-3 * (random() % 300),
                   dip     = trial % 2 == 0 ? 0 : 1e-3 * (random() % 400) - 0.2;
      const unsigned int n = 1 + random() % 4;
      Lists              data;
      add_block<3>(
        data, {{1, n, 2 + static_cast<unsigned int>(random() % 8)}}, [=](const Point<3> &x) {
          return Point<3>(x[0] * (1 + twist * x[1] * x[2]), x[1], x[2]);
        });
      add_block<3>(
        data, {{1, n, 2 + static_cast<unsigned int>(random() % 8)}}, [=](const Point<3> &x) {
          const double z = x[2] + shift + dip * x[1];
          return Point<3>(2 * x[0] + (1 - x[0]) * (1 + twist * x[1] * z), x[1], z);
        });
      Solid mesh;
      create_quietly(mesh, data);
      for (const auto &cell : mesh.active_cell_iterators())
        for (const auto &face : cell->face_iterators())
          if (const Point<3> x = face->center(); face->at_boundary() &&
                                                 std::abs(x[0] - 1 - twist * x[1] * x[2]) < 0.05 &&
                                                 std::abs(x[1] - 0.5) < 0.5 - 1e-6)
            check(x[2] < std::max(shift + dip * x[1], 0.) + 0.01 ||
                    x[2] > 1 + std::min(shift + dip * x[1], 0.) - 0.01,
                  concat("no gap is left in fault ", trial));
      check_close(PolygonalGridTools::statistics(mesh).volume,
                  2 - twist * (shift / 2 + dip / 3),
                  3e-3,
                  "the volume");
      if (trial < 2)
        check_patch_tests(data);
    }
  print("faults on twisted pillars are joined");
}

void
check_bodies_that_stay_apart()
{
  const auto check_untouched = [](const Lists &data, const std::string &what) {
    Solid             mesh;
    const MeshRepairs repairs = create_quietly(mesh, data);
    check(repairs.contact_gaps.count + repairs.hanging_faces == 0, what);
    print(what);
  };
  Lists data;
  add_tube(data, 1, 1.001, 3, 8, 2);
  check_untouched(data, "a thin shell stays as it is");
  add_tube(data, 1.003, 1.5, 3, 8, 3);
  check_untouched(data, "a clearance below the sagitta stays open");

  data = {};
  add_tube(data, 0.5, 1, 2 * numbers::PI, 24, 2);
  add_block<3>(
    data, {{2, 7, 3}}, [](const Point<3> &x) { return Point<3>(1 + x[0], 2 * x[1] - 1, x[2]); });
  check_untouched(data, "a roller touches a plate along a line alone");
}

/// The two ends of a split ring reach into each other, as a mesher leaves the sides of a thin
/// obstacle.
void
check_crossed_wall()
{
  constexpr unsigned int n     = 24;
  const double           angle = 2 * numbers::PI + 0.01;
  Lists                  data;
  add_tube(data, 0.5, 1, angle, n, 1);
  for (const unsigned int v : {0U, 1U, 3 * n, 3 * n + 1})
    data.boundary_faces.push_back({{v, v + 1, v + 1 + 3 * (n + 1), v + 3 * (n + 1)}, 5});
  // All other faces get another id, as all of OpenFOAM's boundary has patches.
  for (auto face = data.face_vertices.begin(); face != data.face_vertices.end(); face += 4)
    if (std::any_of(face,
                    face + 4,
                    [&](const unsigned int v) { return v / 3 % (n + 1) != *face / 3 % (n + 1); }) &&
        std::any_of(face, face + 4, [](const unsigned int v) { return v % 3 != 1; }))
      data.boundary_faces.push_back({{face, face + 4}, 1});
  Solid             mesh;
  const MeshRepairs repairs = create_quietly(mesh, data);
  check_close(area_of_id(mesh, 5), 1, 1e-13, "the area of the wall's sides");
  check_close(PolygonalGridTools::statistics(mesh).volume,
              n * 0.375 * std::sin(angle / n),
              1e-13,
              "the volume");
  check_quadratic(mesh);
  print("a crossed wall stays, with the warning: ", repairs.warnings.at(0));
}

/// Two meshes of one surface whose vertices differ by 1e-6 to 1e-2 along it, as a mesher's
/// smoothing leaves them.
void
check_nearly_equal_sides(const unsigned int seed)
{
  Lists data;
  for (const unsigned int block : {0, 1})
    add_block<3>(data, {{1, 5, 5}}, [&](Point<3> x) {
      std::mt19937 random(100 * seed + std::lround(5 * x[1] + 30 * x[2]));
      const auto   draw   = [&] { return 2. * random() / std::mt19937::max() - 1; };
      const double offset = block * std::pow(10., 2 * draw() - 4);
      for (const unsigned int d : {1, 2})
        if (x[d] > 0.1 && x[d] < 0.9)
          x[d] += offset * draw();
      x[0] = x[0] + block == 1 ? 0.5 + 0.2 * x[1] * (1 - x[1]) + 0.15 * x[2] * x[2] : block;
      return x;
    });
  Solid mesh;
  create_quietly(mesh, data);
  check_close(area_of_id(mesh, 0), 6, 1e-9, "the area of the boundary");
}

void
test()
{
  check_tubes();
  check_cones();
  check_spherical_caps();
  for (unsigned int seed = 0; seed < 16; ++seed)
    check_caps_of_tetrahedra(seed);
  check_faults();
  for (unsigned int seed = 0; seed < 12; ++seed)
    check_nearly_equal_sides(seed);
  check_bodies_that_stay_apart();
  check_crossed_wall();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
