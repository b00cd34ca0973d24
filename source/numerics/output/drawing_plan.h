#ifndef dealvem_numerics_output_drawing_plan_h
#define dealvem_numerics_output_drawing_plan_h

#include <dealvem/numerics/internal/output_field.h>

#include "io/vtu_writer.h"

namespace dealvem::internal
{
  /**
   * How finely each entity is drawn. In 3D all cells of an edge or a face divide it alike, also
   * on different ranks. Their small cells then match, and VTK finds the true outer surface.
   */
  struct DrawingPlan
  {
    const MeshCore *mesh = nullptr;

    /// The degree of the polynomials that each cell's drawing resolves.
    std::vector<unsigned int> degrees;

    /// Whether cells share the points on their faces. If a field jumps, each cell has its own.
    bool shares_points = false;

    // The rest is for 3D alone.
    std::vector<unsigned int> edge_parts, face_degrees;
    std::vector<bool>         bounds_standard_solid;
    /// MeshCore::first_cells() of the vertices, the edges and the faces.
    std::array<std::vector<unsigned int>, 3> first_cells;
  };

  /// For the mesh of the @p dof_handler. With no @p subdivisions, the degrees choose them.
  template <int dim>
  DrawingPlan
  plan_drawing(const PolygonalDoFHandler<dim>      &dof_handler,
               const std::vector<OutputField<dim>> &fields,
               unsigned int                         subdivisions);

  /// Consecutive points of a cell's drawing that lie inside one vertex, edge or face of the mesh.
  struct SharedRun
  {
    unsigned int d, entity, first, size;
    /// A face of the cell that holds them. The vertex is its #corner, or the edge leaves that
    /// corner.
    unsigned int face, corner = 0;
    /// Whether the points run towards the #corner.
    bool is_reversed = false;
  };

  struct DrawnCell
  {
    VTUFile file;
    /// In ascending order. Empty unless the plan shares points.
    std::vector<SharedRun> runs;
  };

  /// Appends drawn cells to a file, in the mesh's order, with each shared point once.
  class CellJoiner
  {
  public:
    explicit CellJoiner(const DrawingPlan &plan);

    /// Leaves @p drawn empty.
    void
    move(DrawnCell &drawn, VTUFile &file);

  private:
    /// For each vertex, edge and face, or -1 until it is drawn.
    std::array<std::vector<std::int64_t>, 3> first_points;
    std::vector<std::int64_t>                numbers;
  };
} // namespace dealvem::internal

#endif
