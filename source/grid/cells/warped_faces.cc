#include "base/disjoint_sets.h"
#include "base/errors.h"
#include "base/hash.h"
#include "geometry/placed_face.h"
#include "geometry/polygon_triangles.h"
#include "grid/cells/warped_faces.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  namespace
  {
    /// Nearly all cells pass this, which is much cheaper than a test of all pairs of faces.
    bool
    lies_behind_its_faces(const CellRecord<3> &cell, const double margin)
    {
      thread_local Loop loop;
      for (unsigned int f = 0; f < cell.face_ids.size(); ++f)
        {
          get_loop(cell, f, loop);
          const Vector3 normal  = area_vector(loop);
          double        highest = 0;
          for (const Corner<3> &corner : cell.corners)
            highest = std::max(highest, (corner.point - loop[0]) * normal);
          if (highest > margin * normal.norm())
            return false;
        }
      return true;
    }

    /// The mean of the @p corners is appended to them if the triangles have it.
    std::vector<Triangle>
    cut_into_triangles(const PlacedFace       &face,
                       const bool              takes_center,
                       std::vector<Corner<3>> &corners)
    {
      const unsigned int n = corners.size();
      Corner<3>          center;
      for (const Corner<3> &corner : corners)
        {
          center.point += corner.point;
          center.tag += mix_bits(corner.tag);
        }
      center.point /= n;
      std::vector<Triangle> fan;
      for (unsigned int k = 0; k < n && takes_center; ++k)
        if (const Point2 &a = face.polygon[k], &b = face.polygon[next_of(k, n)];
            turn(a, b, face.shadow_of(center.point)) >
            0.02 * a.distance(b) * face.frame.area / perimeter(face.polygon))
          fan.push_back({{k, next_of(k, n), n}});
      if (fan.size() < n)
        return triangulate(face.polygon);
      corners.push_back(center);
      return fan;
    }

    std::optional<Point3>
    find_self_crossing(const CellRecord<3> &cell, const double margin)
    {
      if (lies_behind_its_faces(cell, margin))
        return std::nullopt;
      thread_local std::vector<PlacedFace>        faces;
      thread_local std::vector<BoxTreeOf<3>::Box> boxes;
      faces.resize(std::max(faces.size(), cell.face_ids.size()));
      boxes.clear();
      const auto meet = [](const BoxTreeOf<3>::Box &a, const BoxTreeOf<3>::Box &b) {
        for (unsigned int d = 0; d < 3; ++d)
          if (a.second[d] < b.first[d] || b.second[d] < a.first[d])
            return false;
        return true;
      };
      for (unsigned int f = 0; f < cell.face_ids.size(); ++f)
        {
          get_loop(cell, f, faces[f].loop);
          faces[f].reinit();
          boxes.push_back(faces[f].box(margin));
          for (unsigned int g = 0; g < f; ++g)
            if (const auto place = meet(boxes[f], boxes[g]) ?
                                     find_collision(faces[f], faces[g], margin) :
                                     std::nullopt)
              return place;
        }
      return std::nullopt;
    }

    /// The same from both its cells.
    std::uint64_t
    hash_of_face(const CellRecord<3> &cell, const unsigned int f)
    {
      std::uint64_t hash = 0;
      for (unsigned int k = cell.face_offsets[f]; k < cell.face_offsets[f + 1]; ++k)
        hash += vertex_hash(cell.corners[k].point, cell.corners[k].tag);
      return hash;
    }

    void
    copy_face(const CellRecord<3> &from, const unsigned int f, CellRecord<3> &to)
    {
      to.corners.insert(to.corners.end(),
                        from.corners.begin() + from.face_offsets[f],
                        from.corners.begin() + from.face_offsets[f + 1]);
      to.close_face(from.face_ids[f]);
    }

    /// Two faces with two edges in common may both cut off the triangle between those. It then
    /// belongs to the neighbors alone.
    void
    drop_double_triangles(CellRecord<3> &cell)
    {
      std::vector<std::uint64_t> hashes(cell.face_ids.size());
      for (unsigned int f = 0; f < hashes.size(); ++f)
        hashes[f] = hash_of_face(cell, f);
      std::vector<std::uint64_t> sorted = hashes;
      std::sort(sorted.begin(), sorted.end());
      if (std::adjacent_find(sorted.begin(), sorted.end()) == sorted.end())
        return;
      const CellRecord<3> old = cell;
      cell.clear();
      for (unsigned int f = 0; f < hashes.size(); ++f)
        if (const auto [first, last] = std::equal_range(sorted.begin(), sorted.end(), hashes[f]);
            last - first != 2)
          copy_face(old, f, cell);
    }

    /// Face @p f in the order that both its cells agree on.
    struct OrderedFace
    {
      void
      reinit(const CellRecord<3> &cell, const unsigned int f)
      {
        corners.assign(cell.corners.begin() + cell.face_offsets[f],
                       cell.corners.begin() + cell.face_offsets[f + 1]);
        order_corners();
      }

      void
      order_corners()
      {
        is_reversed = bring_into_order(corners);
        shape.loop.clear();
        for (const Corner<3> &corner : corners)
          shape.loop.push_back(corner.point);
        shape.reinit();
        width = diameter(shape.polygon);
      }

      bool
      is_flat(const Rounding &rounding) const
      {
        const double size      = shape.frame.origin.norm() + width,
                     round_off = 1e-11 * width + 1e-13 * size;
        return corners.size() == 3 || !(shape.warp > round_off) ||
               (rounding &&
                shape.warp <= round_off + std::clamp(rounding(size).along(shape.frame.normal),
                                                     1e-9 * width,
                                                     1e-3 * width));
      }

      /// With the orientation that the face had in its cell.
      std::vector<FaceLoop>
      triangles(const bool takes_center)
      {
        std::vector<FaceLoop> result;
        for (const auto &[a, b, c] : cut_into_triangles(shape, takes_center, corners))
          result.push_back(
            {corners[a], corners[is_reversed ? c : b], corners[is_reversed ? b : c]});
        return result;
      }

      std::vector<Corner<3>> corners;
      PlacedFace             shape;
      double                 width       = 0;
      bool                   is_reversed = false;
    };
  } // namespace

  double
  warp_of(const CellRecord<3> &cell)
  {
    thread_local PlacedFace face;
    double                  warp = 0;
    for (unsigned int f = 0; f < cell.face_ids.size(); ++f)
      {
        get_loop(cell, f, face.loop);
        face.reinit();
        warp = std::max(warp, face.warp);
      }
    return warp;
  }

  std::vector<FaceLoop>
  triangles_of_face(const std::vector<Corner<3>> &loop)
  {
    OrderedFace face;
    face.corners = loop;
    face.order_corners();
    return face.triangles(true);
  }

  bool
  has_flat_faces(const CellRecord<3> &cell, const Rounding &rounding)
  {
    thread_local OrderedFace face;
    for (unsigned int f = 0; f < cell.face_ids.size(); ++f)
      {
        face.reinit(cell, f);
        if (!face.is_flat(rounding))
          return false;
      }
    return true;
  }

  void
  FaceSplitter::split(CellRecord<3>                           &cell,
                      const std::function<bool(unsigned int)> &at_boundary,
                      const double                             margin)
  {
    constexpr unsigned int   max_passes = 4;
    thread_local OrderedFace face;
    if (n_passes == 0)
      note_plate(cell);
    const std::size_t          n_faces = cell.face_ids.size();
    double                     volume  = 0;
    std::vector<std::uint64_t> with_diagonals;
    split_faces(cell, [&](const unsigned int f) -> std::vector<FaceLoop> {
      face.reinit(cell, f);
      if (face.is_flat(rounding) && (fans.empty() || fans.count(hash_of_face(cell, f)) == 0))
        return {};
      const std::uint64_t hash = hash_of_face(cell, f);
      warped_faces.insert(hash);
      largest_warp            = std::max(largest_warp, face.shape.warp / face.width);
      const bool takes_center = n_passes == max_passes || at_boundary(f) || fans.count(hash) > 0;
      if (!takes_center && with_diagonals.empty())
        volume = volume_of(cell);
      if (!takes_center)
        with_diagonals.push_back(hash);
      return face.triangles(takes_center);
    });
    if (cell.face_ids.size() > n_faces)
      drop_double_triangles(cell);
    const std::optional<Point3> crossing = find_self_crossing(cell, margin);
    if (crossing && with_diagonals.empty())
      fail("crosses itself (self-intersection) near ", *crossing, '.');
    if (!with_diagonals.empty() && (crossing || std::abs(volume_of(cell) / volume - 1) > 0.2))
      wanted_fans.insert(with_diagonals.begin(), with_diagonals.end());
  }

  void
  FaceSplitter::note_plate(const CellRecord<3> &cell)
  {
    thread_local Loop                              loop;
    std::array<std::pair<double, unsigned int>, 2> largest = {};
    double                                         surface = 0;
    for (unsigned int f = 0; f < cell.face_ids.size(); ++f)
      {
        get_loop(cell, f, loop);
        const std::pair face(area_vector(loop).norm(), f);
        surface += face.first;
        largest = {std::max(largest[0], face), std::max(largest[1], std::min(largest[0], face))};
      }
    const auto n_corners = [&](const unsigned int k) {
      return cell.face_offsets[largest[k].second + 1] - cell.face_offsets[largest[k].second];
    };
    // A box is a plate from an aspect ratio of 8 on.
    if (!(largest[1].first > 0.401 * surface) || n_corners(0) != n_corners(1) || n_corners(0) == 3)
      return;
    const double             thickness = volume_of(cell) / largest[0].first;
    Plate                   &plate     = plates.emplace_back(Plate{{}, false});
    thread_local OrderedFace face;
    for (const unsigned int k : {0, 1})
      {
        plate.faces[k] = hash_of_face(cell, largest[k].second);
        face.reinit(cell, largest[k].second);
        // A warp that is ignored tilts the gradient by about warp width / thickness².
        plate.is_warped =
          plate.is_warped || !face.is_flat(rounding) ||
          (!face.is_flat({}) && face.shape.warp * face.width > 0.03 * thickness * thickness);
      }
  }

  void
  FaceSplitter::want_fans_in_warped_stacks()
  {
    std::vector<std::uint64_t> faces;
    for (const Plate &plate : plates)
      faces.insert(faces.end(), plate.faces.begin(), plate.faces.end());
    std::sort(faces.begin(), faces.end());
    const auto place_of = [&](const std::uint64_t face) -> unsigned int {
      return std::lower_bound(faces.begin(), faces.end(), face) - faces.begin();
    };
    DisjointSets stacks(faces.size());
    for (const Plate &plate : plates)
      stacks.join(place_of(plate.faces[0]), place_of(plate.faces[1]));
    std::vector<bool> is_warped(faces.size());
    for (const Plate &plate : plates)
      if (plate.is_warped)
        is_warped[stacks.find(place_of(plate.faces[0]))] = true;
    for (const std::uint64_t face : faces)
      if (is_warped[stacks.find(place_of(face))])
        wanted_fans.insert(face);
  }

  bool
  FaceSplitter::starts_another_pass(const std::optional<MPI_Comm> comm)
  {
    if (const bool has_warp =
          std::any_of(plates.begin(), plates.end(), std::mem_fn(&Plate::is_warped));
        comm ? on_any_rank(*comm, has_warp) : has_warp)
      {
        if (comm)
          plates = join_all_ranks(*comm, plates);
        want_fans_in_warped_stacks();
      }
    if (comm)
      wanted_fans = unite_all_ranks(*comm, wanted_fans);
    const bool is_needed = !wanted_fans.empty();
    fans.merge(wanted_fans);
    wanted_fans.clear();
    plates = {};
    ++n_passes;
    return is_needed;
  }
} // namespace dealvem::internal
