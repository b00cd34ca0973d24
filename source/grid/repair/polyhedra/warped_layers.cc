#include "base/disjoint_sets.h"
#include "geometry/placed_face.h"
#include "grid/repair/polyhedra/warped_layers.h"

namespace dealvem::internal
{
  WarpedLayers::WarpedLayers(const FaceLists<3> &lists)
    : lists(lists)
  {
    std::vector<IndexPair> across;
    PlacedFace             face;
    for (unsigned int cell = 0; cell < lists.n_cells(); ++cell)
      {
        const unsigned int first = lists.cell_offsets[cell], last = lists.cell_offsets[cell + 1];
        std::array<std::pair<double, unsigned int>, 2> largest = {};
        double                                         surface = 0;
        for (unsigned int f = first; f < last && last - first > 5; ++f)
          {
            lists.get_loop(f, face.loop);
            const std::pair own(area_vector(face.loop).norm(), f);
            surface += own.first;
            largest = {std::max(largest[0], own), std::max(largest[1], std::min(largest[0], own))};
          }
        if (!(largest[1].first > 0.35 * surface))
          continue;
        lists.get_loop(largest[0].second, face.loop);
        face.reinit();
        const double thickness =
          (surface - largest[0].first - largest[1].first) / perimeter(face.polygon);
        if (face.warp < 0.05 * thickness)
          continue;
        ends.insert({largest[0].second, largest[1].second});
        const Indices bottom = lists.face(largest[0].second), top = lists.face(largest[1].second);
        for (unsigned int f = first; f < last; ++f)
          for (unsigned int n = lists.face(f).size(), k = 0; k < n; ++k)
            if (const unsigned int a = lists.face(f)[k], b = lists.face(f)[next_of(k, n)];
                std::count(bottom.begin(), bottom.end(), a) > 0 &&
                std::count(top.begin(), top.end(), b) > 0)
              across.emplace_back(a, b);
      }
    lines = lowest_linked(across);
  }

  bool
  WarpedLayers::are_sides_of_one_layer(const unsigned int first, const unsigned int second) const
  {
    if (ends.count(first) == 0 && ends.count(second) == 0)
      return false;
    for (const unsigned int a : lists.face(first))
      for (const unsigned int b : lists.face(second))
        if (const auto of_a = lines.find(a), of_b = lines.find(b);
            a != b && of_a != lines.end() && of_b != lines.end() && of_a->second == of_b->second)
          return true;
    return false;
  }
} // namespace dealvem::internal
