#include "base/hash.h"
#include "base/instantiation.h"
#include "geometry/curved/curved_face.h"
#include "grid/cells/cell_record.h"

namespace dealvem::internal
{
  template <int dim>
  std::uint64_t
  vertex_hash(const dealii::Point<dim> &point, const std::uint64_t tag)
  {
    std::uint64_t hash = mix_bits(bits_of(point[0]) + tag);
    for (unsigned int d = 1; d < dim; ++d)
      hash = mix_bits(hash ^ bits_of(point[d]));
    return hash;
  }

  void
  read_ancestry(const CellTopology &cells, const unsigned int cell, Ancestry &ancestry)
  {
    const Ancestries &all = cells.ancestries;
    ancestry.root         = all.empty() ? cells.ids[cell] : all.roots[cell];
    ancestry.generations.clear();
    if (!all.empty())
      ancestry.generations.assign(all.generations.data() + all.offsets[cell],
                                  all.generations.data() + all.offsets[cell + 1]);
  }

  void
  CellLabel::read_label(const CellTopology &cells, const unsigned int cell)
  {
    material_id = cells.material_ids[cell];
    id          = cells.ids[cell];
    if (cells.ancestries.empty())
      ancestry.reset();
    else
      read_ancestry(cells, cell, ancestry ? *ancestry : ancestry.emplace());
  }

  template <int dim>
  void
  CellRecord<dim>::read(const CellComplex<dim> &cells, const unsigned int cell)
  {
    clear();
    for (const unsigned int side : cells.sides_of(cell))
      add_side(cells, side);
    read_label(cells, cell);
  }

  template <int dim>
  void
  CellRecord<dim>::clear()
  {
    corners.clear();
    face_offsets.resize(1);
    face_ids.clear();
    face_shapes.clear();
  }

  template <int dim>
  void
  CellRecord<dim>::add_side(const CellComplex<dim> &cells, const unsigned int side)
  {
    const dealii::types::boundary_id id_of_face = cells.face_ids[cells.face_index(side)];
    if constexpr (dim == 2)
      {
        const unsigned int v = cells.vertex_of_side(side, 0);
        corners.push_back({cells.vertices[v], cells.vertex_tags[v], id_of_face, cells.shape(side)});
      }
    else
      {
        for (const unsigned int v : cells.vertices_of(2, cells.face_index(side)))
          corners.push_back({cells.vertices[v], cells.vertex_tags[v]});
        if (cells.is_inward(side))
          std::reverse(corners.begin() + face_offsets.back() + 1, corners.end());
        close_face(id_of_face, cells.shape(side));
      }
  }

  template <int dim>
  void
  CellRecord<dim>::close_face(const dealii::types::boundary_id id_of_face, const FaceShape &shape)
  {
    face_offsets.push_back(corners.size());
    face_ids.push_back(id_of_face);
    face_shapes.push_back(shape);
  }

  template <int dim>
  dealii::types::boundary_id &
  CellRecord<dim>::face_id(const unsigned int face)
  {
    if constexpr (dim == 2)
      return corners[face].face_id;
    else
      return face_ids[face];
  }

  bool
  bring_into_order(std::vector<Corner<3>> &loop)
  {
    const auto is_lower = [](const Corner<3> &a, const Corner<3> &b) {
      return lexicographically_less(a.point, b.point);
    };
    std::rotate(loop.begin(), std::min_element(loop.begin(), loop.end(), is_lower), loop.end());
    // The normal is taken in a direction that both cells agree on, so that its round-off is the
    // same.
    const bool is_backward = is_lower(loop.back(), loop[1]);
    if (is_backward)
      std::reverse(loop.begin() + 1, loop.end());
    Vector3 normal;
    for (std::size_t i = 2; i < loop.size(); ++i)
      normal += cross_product_3d(loop[i - 1].point - loop[0].point, loop[i].point - loop[0].point);
    // No face of a usual mesh is parallel to this, so shifted copies of a face get the same normal.
    const bool is_averted = normal * Point3(1, 0.7853981633974483, 0.5772156649015329) < 0;
    if (is_averted)
      std::reverse(loop.begin() + 1, loop.end());
    return is_backward != is_averted;
  }

  CurvedPolygon
  curved_polygon_of(const Corners &corners)
  {
    CurvedPolygon polygon;
    for (const Corner<2> &corner : corners)
      polygon.add(corner.point, corner.shape.curve);
    return polygon;
  }

  CurvedPolygon
  curved_polygon_of(const CellComplex<2> &cells, const unsigned int cell)
  {
    CurvedPolygon polygon;
    for (const unsigned int side : cells.sides_of(cell))
      polygon.add(cells.vertices[cells.vertex_of_side(side, 0)], cells.shape(side).curve);
    return polygon;
  }

  template <int dim>
  void
  pack_curve(Bytes &bytes, const std::shared_ptr<const CurveIn<dim>> &curve)
  {
    pack(bytes, curve != nullptr);
    if (curve == nullptr)
      return;
    pack(bytes, curve->start);
    pack(bytes, curve->end);
    pack(bytes, curve->coefficients);
    pack(bytes, curve->misfit);
  }

  template <int dim>
  std::shared_ptr<const CurveIn<dim>>
  unpack_curve(Unpacker &in)
  {
    if (!in.get<bool>())
      return nullptr;
    CurveIn<dim> curve = {in.get<dealii::Point<dim>>(), in.get<dealii::Point<dim>>(), {}};
    in.append_to(curve.coefficients);
    curve.misfit = in.get<double>();
    return std::make_shared<const CurveIn<dim>>(std::move(curve));
  }

  void
  pack_surface(Bytes &bytes, const CurvedFacePointer &surface)
  {
    pack(bytes, surface != nullptr);
    if (surface == nullptr)
      return;
    pack(bytes, surface->corners);
    for (const SpaceCurvePointer &curve : surface->curves)
      pack_curve(bytes, curve);
    pack(bytes, surface->heights.n_powers);
    pack(bytes, surface->heights.coefficients);
    pack(bytes, surface->misfit);
  }

  CurvedFacePointer
  unpack_surface(Unpacker &in)
  {
    if (!in.get<bool>())
      return nullptr;
    Loop corners;
    in.append_to(corners);
    std::vector<SpaceCurvePointer> curves(corners.size());
    for (SpaceCurvePointer &curve : curves)
      curve = unpack_curve<3>(in);
    PlanePolynomial heights = {in.get<unsigned int>()};
    in.append_to(heights.coefficients);
    return std::make_shared<const CurvedFace>(
      std::move(corners), std::move(curves), std::move(heights), in.get<double>());
  }

  void
  pack_shape(Bytes &bytes, const FaceShape &shape)
  {
    pack_curve(bytes, shape.curve);
    pack(bytes, shape.manifold_id);
    pack(bytes, shape.awaits_manifold);
    pack_surface(bytes, shape.surface);
    pack(bytes, shape.label);
  }

  FaceShape
  unpack_shape(Unpacker &in)
  {
    return {unpack_curve<2>(in),
            in.get<dealii::types::manifold_id>(),
            in.get<bool>(),
            unpack_surface(in),
            in.get<std::uint32_t>()};
  }

  DEALVEM_INSTANTIATE(vertex_hash);
  DEALVEM_INSTANTIATE(pack_curve);
  DEALVEM_INSTANTIATE(unpack_curve);
  template struct CellRecord<2>;
  template struct CellRecord<3>;
} // namespace dealvem::internal
