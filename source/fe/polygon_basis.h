#ifndef dealvem_fe_polygon_basis_h
#define dealvem_fe_polygon_basis_h

#include "fe/boundary_rule.h"
#include "fe/cell_basis.h"
#include "polynomials/orthonormal_basis.h"

namespace dealvem::internal
{
  template <>
  class CellBasis<2>
  {
  public:
    void
    reinit(CellGeometry<2> &geometry, BasisTables &tables);

    /// values(a, i) = q_a at points[i], which are relative to the cell's origin.
    void
    evaluate(const Points<2> &points, Dense &values)
    {
      polynomials.evaluate(points, values);
    }

    /// Whether the normal equations of Π∇ lose digits.
    bool
    is_thin(const CellGeometry<2> &geometry) const
    {
      return boundary.length * boundary.length > 100 * geometry.measure;
    }

  private:
    void
    fill(BasisTables &tables);
    void
    add_curved_faces(BasisTables &tables);

    OrthonormalBasis polynomials;
    BoundaryRule     boundary;
    Dense            basis_at_nodes, tests, basis_on_curves;
  };
} // namespace dealvem::internal

#endif
