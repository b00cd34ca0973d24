#include "base/instantiation.h"
#include "fe/conforming/shape_weights.h"

namespace dealvem::internal
{
  namespace
  {
    /// With less, a polyhedron has spurious eigenvalues among the lowest. With more, the
    /// multigrid takes more iterations.
    double
    degree_factor(const unsigned int degree)
    {
      return degree == 1 ? 1 : degree == 2 ? 2 : 1.25;
    }
  } // namespace

  void
  get_balanced_weights(const CellGeometry<3> &geometry,
                       const Matrix<3>       &spans,
                       std::vector<double>   &weights)
  {
    const CellDescription<3> &cell         = geometry.cell;
    const unsigned int        degree       = basis_degree(*cell.fe);
    const double              volume_ratio = std::abs(determinant(spans)),
                 length                    = std::cbrt(geometry.measure / volume_ratio);
    weights.assign(cell.face_starts[0], length / (5 * degree));
    for (unsigned int f = 0; f < cell.n_faces() && weights.size() < cell.face_starts.back(); ++f)
      {
        const FaceFrame &frame = geometry.solid.faces()[f].frame;
        weights.resize(cell.face_starts[f + 1],
                       degree *
                         std::sqrt(frame.area * (frame.normal * spans).norm() / volume_ratio));
      }
    weights.resize(cell.n_nodes(), degree * length);
  }

  template <int dim>
  void
  get_round_weights(const CellGeometry<dim>   &geometry,
                    const CellAnisotropy<dim> &anisotropy,
                    const double               eigenvalue,
                    std::vector<double>       &weights)
  {
    const double scale = eigenvalue * anisotropy.spread;
    if constexpr (dim == 2)
      weights.assign(geometry.cell.n_nodes(), scale);
    else
      {
        get_balanced_weights(geometry, anisotropy.spans, weights);
        for (double &weight : weights)
          weight *= scale * degree_factor(geometry.cell.fe->degree);
      }
  }

  double
  least_stiffness(const CellGeometry<3>   &geometry,
                  const CellAnisotropy<3> &anisotropy,
                  const CellColumns<3>    &columns)
  {
    const CellDescription<3> &cell = geometry.cell;
    std::vector<double>       of_edges(cell.edges.size(), anisotropy.eigenvalues[0]);
    for (unsigned int f = 0; f < cell.n_faces(); ++f)
      {
        const Vector3 &normal = geometry.solid.faces()[f].outward;
        // The ends of columns follow each other, however they are split.
        const double of_face = columns.is_end(f) ? 0 :
                                                   normal * anisotropy.coefficient * normal /
                                                     std::pow(anisotropy.spread_along(normal), 2);
        for (unsigned int k = cell.face_offsets[f]; k < cell.face_offsets[f + 1]; ++k)
          of_edges[cell.face_edges[k]] = std::min(of_edges[cell.face_edges[k]], of_face);
      }
    return std::max(*std::max_element(of_edges.begin(), of_edges.end()), anisotropy.eigenvalues[1]);
  }

  bool
  is_flat(const PolyhedronShape &solid)
  {
    Matrix<3> moment;
    for (const PolyhedronShape::Face &face : solid.faces())
      {
        const Vector3 offset = face.center - solid.centroid;
        for (const Vector3 &part : {offset, face.frame.lifted_span(0), face.frame.lifted_span(1)})
          moment +=
            offset * face.outward * face.frame.area / solid.volume * outer_product(part, part);
      }
    const std::array<double, 3> squares = eigenvalues(symmetrize(moment / trace(moment)));
    return squares[1] > CellAnisotropy<3>::strong_ratio * squares[2];
  }

  Matrix<2>
  coefficient_on_face(const Matrix<3> &k, const FaceFrame &frame)
  {
    const Vector3 flux = k * frame.normal;
    Matrix<2>     result;
    for (unsigned int a = 0; a < 2; ++a)
      for (unsigned int b = 0; b <= a; ++b)
        result[a][b] = result[b][a] = frame.axes[a] * k * frame.axes[b] - (frame.axes[a] * flux) *
                                                                            (frame.axes[b] * flux) /
                                                                            (frame.normal * flux);
    return result;
  }

  double
  face_weight(const CellAnisotropy<3> &anisotropy,
              const FaceFrame         &frame,
              const unsigned int       degree)
  {
    return 0.1 * std::min(degree, 2U) * anisotropy.spread_along(frame.normal);
  }

  double
  column_end_weight(const CellAnisotropy<3> &anisotropy, const FaceFrame &frame)
  {
    return 0.5 * anisotropy.spread_along(frame.normal);
  }

  DEALVEM_INSTANTIATE(get_round_weights);
} // namespace dealvem::internal
