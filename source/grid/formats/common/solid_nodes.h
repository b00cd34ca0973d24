#ifndef dealvem_grid_formats_common_solid_nodes_h
#define dealvem_grid_formats_common_solid_nodes_h

#include "grid/formats/common/element_curves.h"

namespace dealvem::internal
{
  /// How a format numbers the nodes of a solid that follow its corners. In all of them, those of
  /// the edges come first, and then those of the faces.
  enum class NodeOrder
  {
    /// The edges around the base, around the top, and then upward: Abaqus, MED, MEDIT, and VTK's
    /// quadratic cells.
    upright_edges_last,
    /// Around the base, upward, and around the top: CGNS, Exodus II, Nastran and universal files.
    top_edges_last,
    gmsh,
    vtk_lagrange,
    vtk_bezier,
    /// For a quadratic solid with nearly straight edges.
    by_places
  };

  /// A solid of higher order. Its nodes count from 0, and are `invalid_index` where one is left
  /// out.
  struct SolidNodes
  {
    std::vector<unsigned int> nodes;
    unsigned int              n_corners;
    NodeOrder                 node_order;
    /// Along the edges from corner 0 to 1, from 1 to 2, and upward.
    std::array<unsigned int, 3> degrees = {{2, 2, 2}};
    /// Of a rational Bézier solid.
    std::vector<double> weights = {};
  };

  /// Add the curved edges and faces of some @p solids to the @p data. The @p curves hold those of
  /// other elements. Returns the highest order of a polynomial one.
  unsigned int
  add_curved_solids(const std::vector<SolidNodes> &solids,
                    ElementCurves                 &curves,
                    PolygonalMeshData<3>          &data,
                    MeshSource                    &source);
} // namespace dealvem::internal

#endif
