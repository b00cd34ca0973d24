// Cells that touch are joined however they list their faces, so that only the true boundary
// remains.

#include "grid/solid_lists.h"

constexpr unsigned int n_join_trials = 12;

MeshRepairs
check_joined(const SolidData   &data,
             const double       volume,
             const double       surface,
             const double       tolerance,
             const std::string &name)
{
  Solid             mesh;
  MeshRepairOptions options;
  options.print_warnings          = false;
  MeshRepairs          repairs    = mesh.create_triangulation(data, options);
  const MeshStatistics statistics = PolygonalGridTools::statistics(mesh);
  check(std::all_of(
          repairs.warnings.begin(),
          repairs.warnings.end(),
          [](const std::string &warning) { return warning.find("Cells were welded") == 0; }) &&
          mesh.n_active_cells() == data.material_ids.size(),
        name + " leaves no gap to warn of");
  check_close(statistics.volume, volume, tolerance * volume, "the volume of " + name);
  check_close(statistics.area, surface, tolerance * surface, "the surface of " + name);
  return repairs;
}

void
check_simple_contacts()
{
  const auto show = [](const std::string                                &name,
                       const std::vector<std::pair<Point<3>, Point<3>>> &boxes,
                       const double                                      contact_area) {
    SolidData data;
    double    volume = 0, surface = -2 * contact_area;
    for (const auto &[lower, upper] : boxes)
      {
        add_box(data, lower, upper);
        const Tensor<1, 3> size = upper - lower;
        volume += size[0] * size[1] * size[2];
        surface += 2 * (size[0] * size[1] + size[1] * size[2] + size[2] * size[0]);
      }
    for (const std::string &repair :
         check_joined(data, volume, surface, 1e-13, name).descriptions())
      print(name, ": ", repair);
  };
  const std::pair<Point<3>, Point<3>> base = {{0, 0, 0}, {4, 4, 1}};
  show("halves", {base, {{0, 0, 1}, {2, 4, 2}}, {{2, 0, 1}, {4, 4, 2}}}, 20);
  show("a corner", {base, {{0, 0, 1}, {1, 1, 2}}}, 1);
  show("an island", {base, {{1, 1, 1}, {2, 2, 2}}}, 1);
  show("islands that touch",
       {base, {{1, 1, 1}, {2, 2, 2}}, {{2, 2, 1}, {3, 3, 2}}, {{3, 3, 1}, {4, 4, 2}}},
       3);
  show("a fault", {base, {{1, 3, 1}, {5, 7, 2}}}, 3);
  show("a cross", {base, {{-1, 1, 1}, {5, 2, 2}}}, 4);
}

/// The unit cube, cut again and again at random places.
void
check_random_boxes()
{
  for (unsigned int trial = 0; trial < n_join_trials; ++trial)
    {
      std::mt19937                               random(trial);
      std::vector<std::pair<Point<3>, Point<3>>> boxes = {{{0, 0, 0}, {1, 1, 1}}};
      while (boxes.size() < 60)
        {
          const unsigned int i = random() % boxes.size(), d = random() % 3;
          auto &[lower, upper] = boxes[i];
          if (upper[d] - lower[d] < 0.05)
            continue;
          std::pair other = boxes[i];
          other.first[d]  = upper[d] =
            lower[d] +
            (upper[d] - lower[d]) * (trial % 2 == 0 ? 0.5 : 0.3 + 0.01 * (random() % 40));
          boxes.push_back(other);
        }
      const RandomMotion motion(random);
      const bool         is_single = trial % 3 == 2;
      SolidData          data;
      for (const auto &[lower, upper] : boxes)
        add_box(data, lower, upper, [&](const Point<3> &x) {
          return is_single ? Point<3>(Tensor<1, 3, float>(motion(x))) : motion(x);
        });
      check_joined(data,
                   std::pow(motion.scale, 3),
                   6 * std::pow(motion.scale, 2),
                   1e-4,
                   concat("boxes ", trial));
    }
}

/// Two blocks of Voronoi cells that know nothing of each other, and one whose cells disagree on
/// their points.
void
check_voronoi_blocks()
{
  for (unsigned int trial = 0; trial < n_join_trials; ++trial)
    {
      std::mt19937       random(trial);
      const RandomMotion motion(random);
      const double       shift = trial % 2 * 0.25, volume = std::pow(motion.scale, 3),
                   area = std::pow(motion.scale, 2);
      Solid left, right;
      PolygonalGridGenerator::voronoi(left, 100, {trial, trial % 3});
      PolygonalGridGenerator::voronoi(right, 10 + random() % 200, {trial + 1000, 0});
      SolidData blocks, noisy;
      add_cells(blocks, left, motion, false);
      add_cells(
        blocks,
        right,
        [&](const Point<3> &x) { return motion(x + Point<3>(1, shift, shift)); },
        false);
      check_joined(blocks,
                   2 * volume,
                   (12 - 2 * std::pow(1 - shift, 2)) * area,
                   1e-4,
                   concat("blocks ", trial));

      const auto noise = [&] { return 1e-9 * (random() % 100); };
      add_cells(
        noisy,
        left,
        [&](const Point<3> &x) {
          return motion(x + Point<3>{noise(), noise(), noise()});
        },
        true);
      check_joined(noisy, volume, 6 * area, 1e-5, concat("noisy ", trial));
    }
}

/// Four decimals collapse and tangle the smallest faces of Voronoi cells.
void
check_rounded_coordinates()
{
  Solid cells;
  PolygonalGridGenerator::voronoi(cells, 600, {1, 0});

  for (unsigned int trial = 0; trial < 6; ++trial)
    {
      std::mt19937 random(trial);
      RandomMotion motion(random);
      motion.scale = 0.2;
      SolidData data;
      add_cells(
        data,
        cells,
        [&](const Point<3> &x) {
          Point<3> rounded = motion(x) + Point<3>(0.5, 0.5, 0.5);
          for (unsigned int d = 0; d < 3; ++d)
            rounded[d] = std::round(1e4 * rounded[d]) / 1e4;
          return rounded;
        },
        false);
      check_joined(data, 0.008, 0.24, 1e-3, concat("rounded ", trial));
    }

  SolidData tangled;
  for (const double z : {0., 1.})
    tangled.vertices.insert(
      tangled.vertices.end(),
      {{0, 0, z}, {1, 0, z}, {0.999999, 1.000001, z}, {1.000001, 0.999999, z}, {0, 1, z}});
  tangled.add_cell({{4, 3, 2, 1, 0},
                    {5, 6, 7, 8, 9},
                    {0, 1, 6, 5},
                    {1, 2, 7, 6},
                    {2, 3, 8, 7},
                    {3, 4, 9, 8},
                    {4, 0, 5, 9}});
  check(check_joined(tangled, 1, 6, 1e-5, "a tangled edge").welded_gaps.count == 2,
        "both its ends are welded");
}

/// The unit cube has a vertex in the middle of an edge that one of its two faces lacks, or a face
/// without an area to make up for that.
void
check_within_a_cell()
{
  for (const bool has_filler : {false, true})
    {
      SolidData box, data;
      add_box(box, {0, 0, 0}, {1, 1, 1});
      data.vertices = box.vertices;
      data.vertices.emplace_back(0.5, 0, 0);
      std::vector<std::vector<unsigned int>> faces = {
        {0, 2, 3, 1, 8}, {4, 5, 7, 6}, {0, 1, 5, 4}, {1, 3, 7, 5}, {3, 2, 6, 7}, {2, 0, 4, 6}};
      if (has_filler)
        faces.push_back({0, 8, 1});
      data.add_cell(faces);
      const MeshRepairs repairs = check_joined(data, 1, 6, 1e-14, "a cube");
      check(repairs.hanging_vertices == 1 && repairs.collapsed_faces == (has_filler ? 1 : 0),
            "the counts of repairs");
    }
}

/// Thin layers with one warp, whose diagonals would cross. Their volume is that of the trilinear
/// cells.
void
check_warped_layers()
{
  SolidData data;
  for (unsigned int layer = 0; layer < 8; ++layer)
    add_box(data, {0, 0, 0.01 * layer}, {1, 1, 0.01 * (layer + 1)}, [](const Point<3> &x) {
      return Point<3>(
        x[0] + 0.002 * std::cos(100 * numbers::PI * x[2]) * x[1], x[1], x[2] + 0.3 * x[0] * x[1]);
    });
  Solid mesh;
  check(mesh.create_triangulation(data).warnings.empty(), "the layers need no warning");
  for (const auto &cell : mesh.active_cell_iterators())
    check_close(cell->measure(), 0.01, 0.002, "a layer's volume");
  print("layers: ", describe(mesh));
}

void
test()
{
  check_simple_contacts();
  check_random_boxes();
  check_voronoi_blocks();
  check_rounded_coordinates();
  check_within_a_cell();
  check_warped_layers();
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
