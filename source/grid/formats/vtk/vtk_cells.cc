#include "grid/formats/vtk/vtk_cells.h"

namespace dealvem::internal
{
  namespace
  {
    bool
    is_one_of(const double type, const std::initializer_list<double> list)
    {
      return std::find(list.begin(), list.end(), type) != list.end();
    }

    /// The places of a side's ends among the nodes, and its number of inner nodes. Those follow the
    /// corners, side after side.
    struct VTKSide
    {
      std::size_t first, last, n_inner;
    };

    /// Nothing if the number of nodes fits no order.
    std::vector<VTKSide>
    sides_of(const VTKElement &element)
    {
      const std::size_t n = element.nodes.size(), n_corners = n_corners_of(element.type, n);
      if (n_corners == 2)
        return {{0, 1, n - 2}};
      if (element.type == 30)
        return {{0, 1, 1}, {2, 3, 1}};
      if (is_one_of(element.type, {70, 77}))
        {
          const double root = std::round(std::sqrt(n)) - 1;
          const auto [p, q] = element.degrees[0] > 0 ?
                                std::array{element.degrees[0], element.degrees[1]} :
                                std::array{root, root};
          if (!(p >= 1 && q >= 1 && p == std::floor(p) && q == std::floor(q) &&
                (p + 1) * (q + 1) == static_cast<double>(n)))
            return {};
          const auto along  = static_cast<std::size_t>(p - 1),
                     across = static_cast<std::size_t>(q - 1);
          return {{0, 1, along}, {1, 2, across}, {3, 2, along}, {0, 3, across}};
        }
      std::size_t order = 2;
      // Seven nodes are a quadratic triangle with its centre.
      if (is_one_of(element.type, {69, 76}) && n != 7)
        {
          order = static_cast<std::size_t>(std::sqrt(2. * static_cast<double>(n))) - 1;
          if ((order + 1) * (order + 2) != 2 * n)
            return {};
        }
      std::vector<VTKSide> sides;
      for (std::size_t k = 0; k < n_corners; ++k)
        sides.push_back({k, (k + 1) % n_corners, order - 1});
      return sides;
    }

    void
    require_order(const bool fits, const VTKElement &element)
    {
      require(fits,
              "cell ",
              element.index,
              " has ",
              element.nodes.size(),
              " points, which fit no order of its VTK type ",
              element.type,
              ". Keep the chords (--straight) to read its corners.");
    }
  } // namespace

  std::size_t
  n_corners_of(const double type, const std::size_t n)
  {
    return is_one_of(type, {3, 21, 35, 68, 75})     ? 2 :
           is_one_of(type, {22, 34, 69, 76})        ? 3 :
           is_one_of(type, {8, 23, 28, 30, 70, 77}) ? 4 :
           type == 36                               ? n / 2 :
           is_one_of(type, {4, 5, 6, 7, 9})         ? n :
                                                      0;
  }

  const SolidFaces *
  vtk_solid_faces(const double type)
  {
    static const SolidFaces
      pentagonal = prism_faces(5),
      hexagonal  = prism_faces(6),
      // A wedge's base runs the other way, and a voxel's corners run row by row.
      wedge = {{0, 1, 2}, {5, 4, 3}, {0, 3, 4, 1}, {1, 4, 5, 2}, {2, 5, 3, 0}},
      voxel = {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {1, 3, 7, 5}, {3, 2, 6, 7}, {2, 0, 4, 6}};
    if (is_one_of(type, {10, 24, 71, 78}))
      return &standard_faces(4);
    if (is_one_of(type, {12, 25, 29, 33, 72, 79}))
      return &standard_faces(8);
    if (is_one_of(type, {13, 26, 31, 32, 73, 80}))
      return &wedge;
    if (is_one_of(type, {14, 27, 37, 74, 81}))
      return &standard_faces(5);
    return type == 11 ? &voxel : type == 15 ? &pentagonal : type == 16 ? &hexagonal : nullptr;
  }

  bool
  is_of_higher_order(const double type)
  {
    return type > 20;
  }

  void
  add_solid_nodes(const VTKElement &element, const CurvedEdges curved_edges, FileMesh &mesh)
  {
    const SolidFaces &faces     = *vtk_solid_faces(element.type);
    const std::size_t n_corners = faces.size() == 6    ? 8 :
                                  faces.size() == 4    ? 4 :
                                  faces[0].size() == 4 ? 5 :
                                                         6;
    const auto        n         = static_cast<double>(element.nodes.size());
    // The types below 70 are quadratic, but one wedge is linear upward.
    if (element.type < 70 || n_corners == 5 || curved_edges == CurvedEdges::straighten)
      return mesh.add_solid_nodes(element.nodes,
                                  n_corners,
                                  NodeOrder::upright_edges_last,
                                  {{2, 2, element.type == 31 ? 1U : 2U}});

    const auto n_nodes = [&](const std::array<double, 3> &p) {
      return n_corners == 4 ?
               (p[0] + 1) * (p[0] + 2) * (p[0] + 3) / 6 :
               (p[0] + 1) * (n_corners == 6 ? (p[0] + 2) / 2 : p[1] + 1) * (p[2] + 1);
    };
    std::array<double, 3> p = element.degrees;
    if (!(p[0] > 0) || n_corners == 4)
      for (p.fill(1); n_nodes(p) < n;)
        p.fill(p[0] + 1);
    // With centres on all faces, a quadratic tetrahedron has 15 nodes, and a wedge 21.
    const bool has_centers = n == (n_corners == 4 ? 15 : n_corners == 6 ? 21 : 0);
    if (has_centers)
      p.fill(2);
    require_order(has_centers || (n_nodes(p) == n &&
                                  std::all_of(p.begin(),
                                              p.end(),
                                              [](const double degree) {
                                                return degree >= 1 && degree <= Curve::max_degree &&
                                                       degree == std::floor(degree);
                                              })),
                  element);
    const bool is_bezier = element.type >= 75;
    mesh.add_solid_nodes(element.nodes,
                         n_corners,
                         is_bezier ? NodeOrder::vtk_bezier : NodeOrder::vtk_lagrange,
                         {{static_cast<unsigned int>(p[0]),
                           static_cast<unsigned int>(p[1]),
                           static_cast<unsigned int>(p[2])}},
                         is_bezier ? element.weights : std::vector<double>());
  }

  void
  add_curves(const VTKElement &element, FileMesh &mesh)
  {
    const std::vector<VTKSide> sides = sides_of(element);
    std::size_t next = n_corners_of(element.type, element.nodes.size()), n_on_sides = next;
    for (const VTKSide &side : sides)
      n_on_sides += side.n_inner;
    require_order(!sides.empty() && n_on_sides <= element.nodes.size(), element);

    const bool          is_bezier = element.type >= 75;
    std::vector<double> nodes, weights;
    for (const VTKSide &side : sides)
      {
        nodes.clear();
        weights.clear();
        for (std::size_t k = 0; k < side.n_inner + 2; ++k)
          {
            const std::size_t place = k == 0 ? side.first : k <= side.n_inner ? next++ : side.last;
            nodes.push_back(element.nodes[place]);
            if (is_bezier && !element.weights.empty())
              weights.push_back(element.weights[place]);
          }
        mesh.add_curve(nodes,
                       is_bezier ? ElementCurves::Basis::bezier : ElementCurves::Basis::lagrange,
                       weights);
      }
    for (; next < element.nodes.size(); ++next)
      mesh.add_inner_node(element.nodes[next]);
  }
} // namespace dealvem::internal
