#include "base/errors.h"
#include "geometry/box_tree.h"
#include "grid/cell_measures.h"
#include "grid/curved_cells.h"
#include "grid/repair/edge_curves.h"

namespace dealvem::internal
{
  namespace
  {
    using CurvedEdge = PolygonalMeshData<2>::CurvedEdge;

    std::vector<double>
    checked_parameters(const CurvedEdge &edge, const std::vector<Point2> &vertices)
    {
      const std::string name =
        concat("the curved edge from ", vertices[edge.first], " to ", vertices[edge.second]);
      require(edge.points.size() < Curve::max_degree,
              name,
              " has more inner points than the limit of ",
              Curve::max_degree - 1,
              '.');
      std::vector<double> parameters = edge.parameters;
      for (std::size_t k = 1; k <= edge.points.size() && edge.parameters.empty(); ++k)
        parameters.push_back(static_cast<double>(k) / static_cast<double>(edge.points.size() + 1));
      bool is_ascending = parameters.size() == edge.points.size();
      for (std::size_t k = 0; k < parameters.size(); ++k)
        is_ascending =
          is_ascending && parameters[k] > (k > 0 ? parameters[k - 1] : 0) && parameters[k] < 1;
      require(
        is_ascending, name, " needs one parameter for each point, ascending between 0 and 1.");
      for (const Point2 &point : edge.points)
        require(point.norm() < 1e100, name, " has a point that is NaN, infinite or beyond 1e100.");
      return parameters;
    }

    /// Between the ends @p a and @p b, to which welding may have moved the edge's own.
    CurvePointer
    curve_of(const CurvedEdge          &edge,
             const std::vector<Point2> &vertices,
             const Point2              &a,
             const Point2              &b)
    {
      const std::vector<double> parameters = checked_parameters(edge, vertices);
      const Point2             &first = vertices[edge.first], &second = vertices[edge.second];
      std::vector<Vector2>      bulges;
      for (std::size_t k = 0; k < parameters.size(); ++k)
        bulges.push_back((edge.points[k] - first) - parameters[k] * (second - first));
      return Curve::through(a, b, parameters, bulges);
    }

    bool
    differ(const Curve &one, const Curve &other)
    {
      const double tolerance = 1e-3 * one.start.distance(one.end);
      return !one.locate(other.at(0.3), tolerance) || !one.locate(other.at(0.5), tolerance) ||
             !one.locate(other.at(0.7), tolerance);
    }
  } // namespace

  void
  assign_edge_curves(const PolygonalMeshData<2> &data,
                     const MeshSource           &source,
                     DisjointSets               &welds,
                     WholeMesh                  &mesh)
  {
    CellList                                                  &cells = mesh.cells;
    std::map<std::pair<unsigned int, unsigned int>, FaceShape> listed;
    std::vector<Point2>                                        disputed;
    for (const CurvedEdge &edge : data.curved_edges)
      {
        require(std::max(edge.first, edge.second) < data.vertices.size(),
                "a curved edge has the vertex index ",
                std::uint64_t(std::max(edge.first, edge.second)) + source.first_vertex_number,
                ", which is out of range.");
        const unsigned int a = welds.find(edge.first), b = welds.find(edge.second);
        if (cells.vertices[a] == cells.vertices[b])
          continue;
        FaceShape &shape = listed[std::minmax(a, b)];
        if (edge.manifold_id != dealii::numbers::flat_manifold_id)
          shape.manifold_id = edge.manifold_id;
        const CurvePointer curve =
          curve_of(edge, data.vertices, cells.vertices[a], cells.vertices[b]);
        if (curve != nullptr && shape.curve != nullptr && differ(*curve, *shape.curve))
          disputed.push_back(curve->at(0.5));
        if (shape.curve == nullptr)
          shape.curve = curve;
      }
    if (listed.empty())
      return;

    std::set<const Curve *> used;
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      for (unsigned int k = cells.offsets[cell]; k < cells.offsets[cell + 1]; ++k)
        if (const auto entry = listed.find(std::minmax(
              cells.corner_vertices[k], cells.corner_vertices[cells.next_corner(cell, k)]));
            entry != listed.end())
          {
            cells.set_shape(k, entry->second);
            used.insert(entry->second.curve.get());
          }
    if (!disputed.empty())
      mesh.repairs.warnings.push_back(
        concat("Two different curves join the ends of ",
               counted(disputed.size(), "edge"),
               ", such as the one near ",
               disputed[0],
               ". The first is used, and no hole is left between them."));
    // A hanging vertex parts an edge, and the finer cells then give its curves.
    for (const auto &[ends, shape] : listed)
      if (shape.curve != nullptr && used.count(shape.curve.get()) == 0 &&
          mesh.repairs.hanging_vertices == 0)
        return mesh.repairs.warnings.push_back(
          concat("The curve from ",
                 shape.curve->start,
                 " to ",
                 shape.curve->end,
                 " is not used, since no cell has that edge."));
  }

  void
  check_curves(const CellList              &cells,
               const std::vector<OpenFace> &boundary,
               const Tolerances            &tolerances,
               const MeshSource            &source)
  {
    if (cells.corner_shapes.empty())
      return;
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      if (cells.has_shapes(cell))
        if (const auto point = find_self_intersection(curved_polygon_of(cells, cell)))
          fail("a curved edge makes ",
               source.cell_name(cell),
               " cross itself (self-intersection) at ",
               *point,
               ". Refine or untangle the mesh there, or keep the chords (--straight).");

    // Inner edges bulge alike for both their cells, so an overlap covers the points just inside
    // some boundary face twice.
    std::vector<BoxTree::Box> probes;
    std::vector<unsigned int> owners;
    for (const OpenFace &face : boundary)
      {
        const Point2 &a = cells.vertices[face.from], &b = cells.vertices[face.to];
        const Arc     arc = Arc::leaving(a, cells.shape(face.corner).curve);
        const double  depth =
          2 * max(tolerances.hairline(face.from), tolerances.hairline(face.to)).largest();
        for (const double s : Curve::inner_parameters(arc.curve != nullptr ? 16 : 6))
          {
            const Vector2 tangent = b - a + arc.bulge_derivative(s);
            const Point2  probe   = a + s * (b - a) + arc.bulge(s) +
                                 depth / tangent.norm() * Point2(-tangent[1], tangent[0]);
            if (std::isfinite(probe.norm()))
              {
                probes.emplace_back(probe, probe);
                owners.push_back(face.cell);
              }
          }
      }
    const BoxTree             tree(probes);
    std::vector<unsigned int> found;
    for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
      {
        tree.query(cell_bounding_box(cells, cell), found);
        for (const unsigned int j : found)
          if (owners[j] != cell && (cells.has_shapes(cell) || cells.has_shapes(owners[j])) &&
              cell_contains(cells, cell, probes[j].first) &&
              cell_contains(cells, owners[j], probes[j].first))
            fail(source.cell_name(std::min(cell, owners[j])),
                 " and ",
                 source.cell_name(std::max(cell, owners[j])),
                 " overlap near ",
                 probes[j].first,
                 ", where a curved edge reaches into a cell.");
      }
  }
} // namespace dealvem::internal
