#include <dealvem/fe/internal/cell_description.h>

#include "geometry/polygon.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  void
  CellDescription::get_face_dofs(const unsigned int face, std::vector<unsigned int> &dofs) const
  {
    unsigned int next = vertices.size();
    for (unsigned int f = 0; f < face; ++f)
      next += face_degrees[f] - 1;
    dofs.assign(1, face);
    for (unsigned int k = 1; k < face_degrees[face]; ++k)
      dofs.push_back(next++);
    dofs.push_back(next_of(face, vertices.size()));
  }

  void
  get_boundary_nodes(const Polygon                   &vertices,
                     const std::vector<unsigned int> &face_degrees,
                     std::vector<Point2>             &nodes)
  {
    nodes = vertices;
    for (unsigned int f = 0; f < vertices.size(); ++f)
      {
        const std::vector<double> &points = lobatto_rule(face_degrees[f]).points;
        for (unsigned int k = 1; k < face_degrees[f]; ++k)
          nodes.push_back(vertices[f] +
                          points[k] * (vertices[next_of(f, vertices.size())] - vertices[f]));
      }
  }
} // namespace dealvem::internal
