#include "base/errors.h"
#include "grid/adapt/polyhedra/halving_planes.h"
#include "grid/adapt/polyhedra/solid_family.h"
#include "grid/cells/cell_builder.h"

namespace dealvem::internal
{
  namespace
  {
    /// A cell with flat faces is only ever cut by planes.
    double
    flat_warp_of(const SolidSizes &sizes)
    {
      return sizes.sag > 0 ? sizes.precision : std::numeric_limits<double>::infinity();
    }

    /// Twice the volume over the surface, for a shaped @p piece.
    double
    thickness_of(const SolidPiece &piece)
    {
      const Point3 &apex   = piece[0].corners[0].point;
      double        volume = 0, area = 0;
      for (const PieceFace &face : piece)
        if (const CurvedFace *surface = face.shape.surface.get())
          {
            volume += orientation_of(face.points(), *surface) * surface->cone_volume(apex);
            area += surface->integrals.area;
          }
        else
          {
            const Vector3 normal = area_vector(face.points());
            volume += (face.corners[0].point - apex) * normal / 3;
            area += normal.norm();
          }
      return 2 * volume / area;
    }

    /// Whether the rim of a @p face has only two kinks. Its one side may then be an edge that has
    /// just been split, and the other would pass for that edge, since it has the same ends.
    bool
    is_lens(const CurvedFace &face)
    {
      const unsigned int n         = face.corners.size();
      const auto         direction = [&](const unsigned int k, const double s) {
        const Vector3 tangent = face.corners[next_of(k, n)] - face.corners[k] + face.bulge(k, s)[1];
        return tangent / tangent.norm();
      };
      unsigned int n_kinks = 0;
      for (unsigned int k = 0; k < n; ++k)
        n_kinks += (direction(k, 1) - direction(next_of(k, n), 0)).norm() > 1e-6 ? 1 : 0;
      return n_kinks < 3;
    }

    /// A plane may graze a curved edge, and cut off a face that has no area within its edges, or
    /// none between its corners. At degree 1, those are all that the element knows of it.
    bool
    has_room(const PieceFace &face, const SolidSizes &sizes)
    {
      const Loop   loop = face.points();
      const double size = diameter(loop), least = 1e-3 * size * std::min(size, sizes.thickness);
      const CurvedFace *surface = face.shape.surface.get();
      if (surface == nullptr)
        return area_vector(loop).norm() > least;
      // The graph over a wavy rim may miss that rim.
      if (is_lens(*surface) || !(surface->integrals.normal * surface->frame.normal > least) ||
          (face.kind == PieceFace::Kind::cut && surface->misfit > 1e-3 * sizes.thickness))
        return false;
      return sizes.is_thin() ||
             (signed_area(surface->polygon) > least && !find_self_intersection(surface->polygon));
    }

    /// Shape some @p pieces, and return whether they are sound: no crumb or sliver is among them,
    /// and no curved face makes one cross itself.
    bool
    shape_and_check(std::vector<SolidPiece> &pieces,
                    const SolidSizes        &sizes,
                    const CrossingSearch     search)
    {
      for (SolidPiece &piece : pieces)
        {
          std::vector<const PieceFace *> changed;
          for (const PieceFace &face : piece)
            if (!face.is_shaped && sizes.sag > 0)
              changed.push_back(&face);
          shape_faces(piece, flat_warp_of(sizes));
          if (!(thickness_of(piece) > 0.1 * sizes.thickness) ||
              !std::all_of(changed.begin(), changed.end(), [&](const PieceFace *face) {
                return has_room(*face, sizes);
              }))
            return false;
        }
      if (sizes.sag == 0)
        return true;
      CellComplex<3> cells;
      CellBuilder<3> builder(cells);
      CellRecord<3>  record;
      for (const SolidPiece &piece : pieces)
        {
          write_faces(piece, record);
          builder.add(record);
        }
      return !find_crossing_cell(cells, cells.n_cells(), search);
    }

    /// Put the parts of a @p cut in the place of child @p k. Returns the place after them.
    std::size_t
    replace_child(SolidFamily &family, const std::size_t k, CutPiece cut)
    {
      std::vector<SolidPiece> &children = family.children;
      const auto place = children.erase(children.begin() + static_cast<std::ptrdiff_t>(k));
      for (SolidPiece &sibling : children)
        cut.splits.apply_to(sibling);
      children.insert(place,
                      std::make_move_iterator(cut.parts.begin()),
                      std::make_move_iterator(cut.parts.end()));
      family.splits.merge(std::move(cut.splits));
      return k + cut.parts.size();
    }

    std::optional<SolidFamily>
    cut_by_all(const SolidPiece &cell, const std::vector<CuttingPlane> &planes)
    {
      SolidFamily family = {{cell}, {}, true};
      for (const CuttingPlane &plane : planes)
        for (std::size_t k = 0; k < family.children.size();)
          if (!is_crossed(family.children[k], plane))
            ++k;
          else if (std::optional<CutPiece> cut = cut_by_plane(std::move(family.children[k]), plane))
            k = replace_child(family, k, std::move(*cut));
          else
            return std::nullopt;
      return family;
    }

    /// Warped faces cost the element its order. But a thin cell must follow its neighbor's cut.
    double
    harmless_warp(const SolidSizes &sizes)
    {
      return std::min(sizes.sag,
                      sizes.is_thin() ? 0.01 * sizes.extents[2] : 1e-9 * sizes.extents[0]);
    }

    /// The best cut, whether its parts are sound or not.
    std::optional<CutPiece>
    halve_unchecked(const SolidPiece &piece, const SolidSizes &sizes)
    {
      for (const CuttingPlane &plane :
           halving_planes(piece, sizes.precision + harmless_warp(sizes)))
        if (std::optional<CutPiece> cut = cut_by_plane(piece, plane))
          return cut;
      return std::nullopt;
    }

    std::optional<CutPiece>
    halve_soundly(const SolidPiece &piece, const SolidSizes &sizes)
    {
      const double tight = harmless_warp(sizes),
                   loose = std::min(sizes.sag, 0.1 * sizes.extents[2]);
      // Curved parts are costly to check, most of all those that are not star-shaped.
      for (auto [warp, search, n_checks_left] :
           {std::tuple(tight, CrossingSearch::quick, sizes.sag > 0 ? 40 : 1000),
            std::tuple(tight, CrossingSearch::thorough, 4),
            std::tuple(loose, CrossingSearch::quick, 40),
            std::tuple(loose, CrossingSearch::thorough, 4)})
        for (const CuttingPlane &plane : halving_planes(piece, sizes.precision + warp))
          if (std::optional<CutPiece> cut = cut_by_plane(piece, plane))
            {
              if (shape_and_check(cut->parts, sizes, search))
                return cut;
              if (--n_checks_left == 0)
                break;
            }
      return std::nullopt;
    }

    SolidFamily
    halve_repeatedly(const SolidPiece        &cell,
                     const SolidSizes        &sizes,
                     decltype(halve_soundly) &halve)
    {
      constexpr std::size_t max_children = std::numeric_limits<decltype(Generation::child)>::max();
      SolidFamily           family       = {{cell}, {}};
      for (const double extent : sizes.extents)
        for (std::size_t k = 0;
             k < family.children.size() && extent > least_share_to_cut * sizes.extents[0];)
          if (std::optional<CutPiece> cut = halve(family.children[k], sizes);
              cut && family.children.size() + cut->parts.size() <= max_children)
            k = replace_child(family, k, std::move(*cut));
          else
            ++k;
      return family;
    }

    SolidFamily
    find_family(const SolidPiece                &cell,
                const SolidSizes                &sizes,
                const std::vector<CuttingPlane> &regular)
    {
      // Until its stack is done, the side of a plate may have a vertex at its bottom that its top
      // still lacks, and that sags through the top's chord. So only the finished mesh can tell.
      const bool is_plate = sizes.extents[2] < 0.05 * sizes.extents[1];
      if (std::optional<SolidFamily> family = cut_by_all(cell, regular);
          family && family->children.size() > 1 &&
          (is_plate || shape_and_check(family->children, sizes, CrossingSearch::thorough)))
        return std::move(*family);
      SolidFamily family =
        halve_repeatedly(cell, sizes, is_plate && sizes.sag > 0 ? halve_unchecked : halve_soundly);
      require(family.children.size() > 1,
              "No plane cuts the cell at ",
              cell[0].corners[0].point,
              " into sound parts, so it cannot be refined. It is too thin for its curved faces: "
              "mesh finer there, or keep the chords.");
      return family;
    }
  } // namespace

  SolidFamily
  cut_into_family(const SolidPiece                &cell,
                  const SolidSizes                &sizes,
                  const std::vector<CuttingPlane> &regular)
  {
    require(sizes.extents[0] > 1e-12 * cell[0].corners[0].point.norm(),
            "The cell at ",
            cell[0].corners[0].point,
            " is too small to be refined in double precision.");
    SolidFamily family = find_family(cell, sizes, regular);
    for (SolidPiece &child : family.children)
      shape_faces(child, flat_warp_of(sizes));
    // From now on, a cut is a face like any other.
    for (SolidPiece &child : family.children)
      for (PieceFace &face : child)
        if (face.kind == PieceFace::Kind::cut)
          {
            face.kind   = PieceFace::Kind::inner;
            face.source = face.shape.surface;
          }
    return family;
  }
} // namespace dealvem::internal
