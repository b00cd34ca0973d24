#include "base/errors.h"
#include "grid/cells/cell_measures.h"
#include "grid/cells/curved_cells.h"
#include "grid/repair/polygons/edge_curves.h"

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
  assign_edge_curves(const CellsInRepair<2> &listed, WholeMesh<2> &mesh)
  {
    const PolygonalMeshData<2>                                  &data  = listed.data;
    CellComplex<2>                                              &cells = mesh.cells;
    std::map<std::pair<std::uint64_t, std::uint64_t>, FaceShape> shapes;
    std::vector<Point2>                                          disputed;
    for (const CurvedEdge &edge : data.curved_edges)
      {
        require(std::max(edge.first, edge.second) < data.vertices.size(),
                "a curved edge has the vertex index ",
                std::uint64_t(std::max(edge.first, edge.second)) +
                  listed.source.first_vertex_number,
                ", which is out of range.");
        const unsigned int a = listed.welded[edge.first], b = listed.welded[edge.second];
        if (data.vertices[a] == data.vertices[b])
          continue;
        FaceShape &shape = shapes[std::minmax(a, b)];
        if (edge.manifold_id != dealii::numbers::flat_manifold_id)
          shape.manifold_id = edge.manifold_id;
        const CurvePointer curve =
          curve_of(edge, data.vertices, data.vertices[a], data.vertices[b]);
        if (curve != nullptr && shape.curve != nullptr && differ(*curve, *shape.curve))
          disputed.push_back(curve->at(0.5));
        if (shape.curve == nullptr)
          shape.curve = curve;
      }
    if (shapes.empty())
      return;

    std::set<const Curve *> used;
    for (unsigned int face = 0; face < cells.n_faces(); ++face)
      if (const auto entry =
            shapes.find(std::minmax(cells.vertex_tags[cells.vertices_of(1, face)[0]],
                                    cells.vertex_tags[cells.vertices_of(1, face)[1]]));
          entry != shapes.end())
        {
          cells.set_shape(face, entry->second);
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
    for (const auto &[ends, shape] : shapes)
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
  check_curves(const CellsInRepair<2>      &listed,
               const CellComplex<2>        &cells,
               const std::vector<OpenFace> &boundary)
  {
    const MeshSource    &source     = listed.source;
    const Tolerances<2> &tolerances = listed.tolerances;
    if (cells.face_shapes.empty())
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
    std::vector<Probe<2>> probes;
    for (const OpenFace &face : boundary)
      {
        const Point2 &a = listed.lists.vertices[face.from], &b = listed.lists.vertices[face.to];
        const Arc     arc = Arc::leaving(a, cells.shape(face.side).curve);
        const double  depth =
          2 * max(tolerances.hairline(face.from), tolerances.hairline(face.to)).largest();
        for (const double s : Curve::inner_parameters(arc.curve != nullptr ? 16 : 6))
          {
            const Vector2 tangent = b - a + arc.bulge_derivative(s);
            const Point2  probe   = a + s * (b - a) + arc.bulge(s) +
                                 depth / tangent.norm() * Point2(-tangent[1], tangent[0]);
            if (std::isfinite(probe.norm()))
              probes.push_back({probe, face.cell});
          }
      }
    for_each_probe_near<2>(cells, probes, [&](const unsigned int cell, const Probe<2> &probe) {
      if ((cells.has_shapes(cell) || cells.has_shapes(probe.cell)) &&
          cell_contains(cells, cell, probe.point) && cell_contains(cells, probe.cell, probe.point))
        fail(source.cell_name(std::min(cell, probe.cell)),
             " and ",
             source.cell_name(std::max(cell, probe.cell)),
             " overlap near ",
             probe.point,
             ", where a curved edge reaches into a cell.");
    });
  }
} // namespace dealvem::internal
