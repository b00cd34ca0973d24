#include <dealvem/fe/internal/cell_description.h>

#include "grid/face_shapes.h"
#include "grid/mesh_access.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  void
  CellDescription::read_true_curves(const PolygonalCellAccessor<2> &cell)
  {
    curves.clear();
    const MeshStorage &mesh = MeshAccess::storage(cell);
    if (!mesh.has_shapes(cell.index()))
      return;
    id = cell.global_active_cell_index();
    for (unsigned int f = 0; f < n_faces(); ++f)
      {
        const FaceShape shape = mesh.shape(mesh.offsets[cell.index()] + f);
        require_manifold(shape, vertices[f]);
        if (shape.curve != nullptr)
          {
            curves.resize(n_faces());
            curves[f] = shape.curve;
          }
      }
  }

  // The coordinates are then traces on each face, so linear functions stay in the space.
  void
  CellDescription::read_curves(const PolygonalCellAccessor<2> &cell)
  {
    read_true_curves(cell);
    for (unsigned int f = 0; f < curves.size(); ++f)
      if (const CurvePointer whole = curves[f];
          whole != nullptr && whole->degree() > face_degrees[f])
        {
          const std::vector<double> &nodes = lobatto_rule(face_degrees[f]).points;
          const std::vector<double>  parameters(nodes.begin() + 1, nodes.end() - 1);
          std::vector<Vector2>       bulges(parameters.size());
          std::transform(parameters.begin(), parameters.end(), bulges.begin(), [&](const double t) {
            return whole->bulge(t);
          });
          curves[f] = Curve::through(whole->start, whole->end, parameters, bulges);
        }
    if (std::count(curves.begin(), curves.end(), nullptr) == n_faces())
      curves.clear();
  }

  unsigned int
  CellDescription::n_nodes() const
  {
    unsigned int n = vertices.size() + DoFLayout::n_nodes(2, fe->degree);
    for (const unsigned int degree : face_degrees)
      n += DoFLayout::n_nodes(1, degree);
    return n;
  }

  void
  CellDescription::pack_shape(std::vector<char> &bytes) const
  {
    pack(bytes, vertices);
    pack(bytes, face_degrees);
    pack(bytes, !curves.empty());
    for (const CurvePointer &face : curves)
      pack_curve(bytes, face);
  }

  void
  CellDescription::unpack_shape(Unpacker &in)
  {
    vertices.clear();
    face_degrees.clear();
    in.append_to(vertices);
    in.append_to(face_degrees);
    curves.resize(in.get<bool>() ? n_faces() : 0);
    for (CurvePointer &face : curves)
      face = unpack_curve(in);
  }
} // namespace dealvem::internal
