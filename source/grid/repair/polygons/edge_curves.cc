#include "base/errors.h"
#include "grid/cells/cell_measures.h"
#include "grid/cells/curved_cells.h"
#include "grid/repair/common/listed_curves.h"
#include "grid/repair/polygons/edge_curves.h"

namespace dealvem::internal
{
  void
  assign_edge_curves(const CellsInRepair<2> &listed, WholeMesh<2> &mesh)
  {
    CellComplex<2>                            &cells = mesh.cells;
    std::map<ListedCurves<2>::Ends, FaceShape> shapes;
    for (const auto &[ends, curve] : ListedCurves<2>(listed, listed.data.vertices).curves)
      shapes[ends].curve = curve;
    for (const PolygonalMeshData<2>::CurvedEdge &edge : listed.data.curved_edges)
      if (const auto entry =
            shapes.find(std::minmax(listed.welded[edge.first], listed.welded[edge.second]));
          entry != shapes.end() && edge.manifold_id != dealii::numbers::flat_manifold_id)
        entry->second.manifold_id = edge.manifold_id;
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
