#include "base/disjoint_sets.h"
#include "base/errors.h"
#include "base/hash.h"
#include "geometry/placed_face.h"
#include "geometry/polygon_triangles.h"
#include "grid/cells/curved_solids.h"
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

    Corner<3>
    mean_corner(const std::vector<Corner<3>> &corners)
    {
      Corner<3> center;
      for (const Corner<3> &corner : corners)
        {
          center.point += corner.point;
          center.tag += mix_bits(corner.tag);
        }
      center.point /= static_cast<double>(corners.size());
      return center;
    }

    /// The mean of the @p corners is appended to them if the triangles have it.
    std::vector<Triangle>
    cut_into_triangles(const PlacedFace       &face,
                       const bool              takes_center,
                       std::vector<Corner<3>> &corners)
    {
      const unsigned int    n      = corners.size();
      const Corner<3>       center = mean_corner(corners);
      std::vector<Triangle> fan;
      for (unsigned int k = 0; k < n && takes_center; ++k)
        if (const Point2 &a = face.polygon[k], &b = face.polygon[next_of(k, n)];
            turn(a, b, face.shadow_of(center.point)) > 0.01 * a.distance(b) * face.width())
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

    void
    copy_face(const CellRecord<3> &from, const unsigned int f, CellRecord<3> &to)
    {
      to.corners.insert(to.corners.end(),
                        from.corners.begin() + from.face_offsets[f],
                        from.corners.begin() + from.face_offsets[f + 1]);
      to.close_face(from.face_ids[f], from.face_shapes[f]);
    }

    /// Two faces with two edges in common may both cut off the triangle between those. It then
    /// belongs to the neighbors alone. Returns the hashes and the ids of those that had one.
    std::set<std::pair<std::uint64_t, unsigned int>>
    drop_double_triangles(CellRecord<3> &cell)
    {
      std::vector<std::uint64_t> hashes(cell.face_ids.size());
      for (unsigned int f = 0; f < hashes.size(); ++f)
        hashes[f] = hash_of_face(cell, f);
      std::vector<std::uint64_t> sorted = hashes;
      std::sort(sorted.begin(), sorted.end());
      if (std::adjacent_find(sorted.begin(), sorted.end()) == sorted.end())
        return {};
      std::set<std::pair<std::uint64_t, unsigned int>> dropped;
      const CellRecord<3>                              old = cell;
      cell.clear();
      for (unsigned int f = 0; f < hashes.size(); ++f)
        if (const auto [first, last] = std::equal_range(sorted.begin(), sorted.end(), hashes[f]);
            last - first != 2)
          copy_face(old, f, cell);
        else if (old.face_ids[f] != 0)
          dropped.emplace(hashes[f], old.face_ids[f]);
      return dropped;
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

      /// The fan about the corner with the number @p apex, or past the last about the mean. Empty
      /// if a corner's fan folds over.
      std::vector<FaceLoop>
      fan_about(const unsigned int apex) const
      {
        const unsigned int    n      = corners.size();
        const Corner<3>       center = apex < n ? corners[apex] : mean_corner(corners);
        std::vector<FaceLoop> result;
        for (unsigned int a = 0; a < n; ++a)
          if (const unsigned int b = next_of(a, n); a != apex && b != apex)
            {
              if (apex < n && turn(shape.polygon[a], shape.polygon[b], shape.polygon[apex]) <
                                0.02 * shape.frame.area)
                return {};
              result.push_back(
                {center, corners[is_reversed ? b : a], corners[is_reversed ? a : b]});
            }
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
      if (cell.face_shapes[f].surface == nullptr)
        {
          get_loop(cell, f, face.loop);
          face.reinit();
          warp = std::max(warp, face.warp);
        }
    return warp;
  }

  double
  largest_warp_of(const CellComplex<3> &mesh)
  {
    CellRecord<3> record;
    double        warp = 0;
    for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
      {
        record.read(mesh, cell);
        warp = std::max(warp, warp_of(record));
      }
    return dealii::Utilities::MPI::max(warp, mesh.communicator);
  }

  std::vector<FaceLoop>
  triangles_of_face(const std::vector<Corner<3>> &loop)
  {
    OrderedFace face;
    face.corners = loop;
    face.order_corners();
    return face.triangles(true);
  }

  std::optional<Point3>
  find_crossing_of_fans(CellRecord<3> cell, const double margin)
  {
    OrderedFace face;
    split_faces(cell, [&](const unsigned int f) -> std::vector<FaceLoop> {
      face.reinit(cell, f);
      if (face.is_flat({}))
        return {};
      return is_simple(face.shape.loop) ? face.triangles(true) :
                                          face.fan_about(face.corners.size());
    });
    drop_double_triangles(cell);
    return find_self_crossing(cell, margin);
  }

  bool
  is_flat_face(const CellRecord<3> &cell, const unsigned int f, const Rounding &rounding)
  {
    thread_local OrderedFace face;
    face.reinit(cell, f);
    return face.is_flat(rounding);
  }

  void
  FaceSplitter::keep_smooth_faces(CellRecord<3> &cell)
  {
    thread_local OrderedFace face;
    for (unsigned int f = 0; f < cell.face_ids.size(); ++f)
      if (cell.face_shapes[f].surface == nullptr && fans.count(hash_of_face(cell, f)) == 0)
        if (face.reinit(cell, f); !face.is_flat(rounding) && is_mildly_twisted(face.shape.loop))
          cell.face_shapes[f].surface =
            std::make_shared<const CurvedFace>(face.shape.loop, std::vector<SpaceCurvePointer>());
  }

  void
  FaceSplitter::split(CellRecord<3>                           &cell,
                      const std::function<bool(unsigned int)> &at_boundary,
                      const double                             margin)
  {
    constexpr unsigned int     passes_with_diagonals = 4;
    thread_local OrderedFace   face;
    thread_local CellRecord<3> whole;
    if (is_smooth)
      keep_smooth_faces(cell);
    if (n_passes == 0)
      note_plate(cell);
    if (survey)
      survey->add(cell);
    const std::size_t          n_faces = cell.face_ids.size();
    std::vector<unsigned int>  warped;
    std::vector<std::uint64_t> with_diagonals;
    split_faces(cell, [&](const unsigned int f) -> std::vector<FaceLoop> {
      if (cell.face_shapes[f].surface != nullptr)
        return {};
      face.reinit(cell, f);
      if (face.is_flat(rounding) && (fans.empty() || fans.count(hash_of_face(cell, f)) == 0))
        return {};
      const std::uint64_t hash = hash_of_face(cell, f);
      warped_faces.insert(hash);
      largest_warp = std::max(largest_warp, face.shape.warp / face.width);
      if (warped.empty())
        whole = cell;
      warped.push_back(f);
      if (const auto apex = apices.find(hash); apex != apices.end())
        return face.fan_about(apex->second);
      const bool takes_center =
        n_passes >= passes_with_diagonals || at_boundary(f) || fans.count(hash) > 0;
      if (!takes_center)
        with_diagonals.push_back(hash);
      return face.triangles(takes_center);
    });
    if (cell.face_ids.size() > n_faces)
      for (const auto &[hash, id] : drop_double_triangles(cell))
        if (passed_ids.count(hash) == 0)
          wanted_ids.emplace(hash, id);
    for (unsigned int f = 0; f < cell.face_ids.size() && !passed_ids.empty(); ++f)
      if (const auto passed = passed_ids.find(hash_of_face(cell, f));
          passed != passed_ids.end() && cell.face_ids[f] == 0)
        cell.face_ids[f] = passed->second;
    // A curved cell is checked once it is built.
    const bool is_curved =
      std::any_of(cell.face_shapes.begin(), cell.face_shapes.end(), [](const FaceShape &shape) {
        return shape.surface != nullptr;
      });
    const std::optional<Point3> crossing =
      is_curved ? std::nullopt : find_self_crossing(cell, margin);
    // Its split faces get fans, which stay closer to the surface than diagonals.
    if (is_curved)
      wanted_fans.insert(with_diagonals.begin(), with_diagonals.end());
    if (crossing && with_diagonals.empty())
      require(!warped.empty() && want_other_fans(whole, warped, *crossing, margin),
              "crosses itself (self-intersection) near ",
              *crossing,
              '.');
    if (!with_diagonals.empty() &&
        (crossing || std::abs(volume_of(cell) / volume_of(whole) - 1) > 0.2))
      wanted_fans.insert(with_diagonals.begin(), with_diagonals.end());
  }

  // The first trial takes the means. The next take one vertex each, from the crossing outward, as a
  // dented corner needs. The rest are random.
  bool
  FaceSplitter::want_other_fans(const CellRecord<3>             &cell,
                                const std::vector<unsigned int> &warped,
                                const Point3                    &crossing,
                                const double                     margin)
  {
    constexpr unsigned int max_passes = 16, max_trials = 100, max_faces = 100;
    if (n_passes >= max_passes || cell.face_ids.size() > max_faces)
      return false;
    std::map<unsigned int, OrderedFace> faces;
    std::map<double, Point3>            by_distance;
    for (const unsigned int f : warped)
      {
        faces[f].reinit(cell, f);
        for (const Point3 &point : faces[f].shape.loop)
          by_distance[point.distance(crossing)] = point;
      }
    Loop vertices;
    for (const auto &entry : by_distance)
      vertices.push_back(entry.second);

    for (unsigned int trial = 0; trial < max_trials; ++trial)
      {
        std::set<std::pair<std::uint64_t, unsigned int>> chosen;
        CellRecord<3>                                    candidate = cell;
        split_faces(candidate, [&](const unsigned int f) -> std::vector<FaceLoop> {
          if (faces.count(f) == 0)
            return {};
          OrderedFace         face = faces[f];
          const Loop         &loop = face.shape.loop;
          const std::uint64_t hash = hash_of_face(cell, f);
          if (apices.count(hash) > 0)
            return face.fan_about(apices[hash]);
          const unsigned int apex =
            trial == 0 ? loop.size() :
            trial <= vertices.size() ?
                         std::find(loop.begin(), loop.end(), vertices[trial - 1]) - loop.begin() :
                         mix_bits(hash + trial) % (loop.size() + 1);
          std::vector<FaceLoop> fan = face.fan_about(apex), usual = face.triangles(true);
          if (fan.empty() || (apex == loop.size() && usual.size() == fan.size()))
            return usual;
          chosen.emplace(hash, apex);
          return fan;
        });
        drop_double_triangles(candidate);
        if (!chosen.empty() && volume_of(candidate) > 0.25 * volume_of(cell) &&
            !find_self_crossing(candidate, margin))
          {
            wanted_apices.merge(chosen);
            return true;
          }
      }
    return false;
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
          plate.is_warped ||
          (cell.face_shapes[largest[k].second].surface == nullptr &&
           (!face.is_flat(rounding) ||
            (!face.is_flat({}) && face.shape.warp * face.width > 0.03 * thickness * thickness)));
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
    if (std::optional<WarpSurvey> done = std::exchange(survey, std::nullopt);
        done && (comm ? on_any_rank(*comm, !warped_faces.empty()) : !warped_faces.empty()) &&
        done->is_smooth(comm))
      {
        *this     = FaceSplitter(rounding);
        is_smooth = true;
        return true;
      }
    if (const bool has_warp =
          std::any_of(plates.begin(), plates.end(), std::mem_fn(&Plate::is_warped));
        comm ? on_any_rank(*comm, has_warp) : has_warp)
      {
        if (comm)
          plates = join_all_ranks(*comm, plates);
        want_fans_in_warped_stacks();
      }
    bool       is_needed = false;
    const auto grant     = [&](auto &wanted, auto &granted) {
      if (comm)
        wanted = unite_all_ranks(*comm, wanted);
      is_needed = is_needed || !wanted.empty();
      granted.insert(wanted.begin(), wanted.end());
      wanted.clear();
    };
    grant(wanted_fans, fans);
    grant(wanted_apices, apices);
    grant(wanted_ids, passed_ids);
    plates = {};
    ++n_passes;
    return is_needed;
  }
} // namespace dealvem::internal
