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

    /// Shape some @p pieces, and return whether curved faces leave them sound.
    bool
    shape_and_check(std::vector<SolidPiece> &pieces, const SolidSizes &sizes)
    {
      for (SolidPiece &piece : pieces)
        shape_faces(piece, flat_warp_of(sizes));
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
      return !find_crossing_cell(cells, cells.n_cells());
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
      SolidFamily family = {{cell}, {}};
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

    std::optional<CutPiece>
    halve(const SolidPiece &piece, const SolidSizes &sizes)
    {
      // A curved cell's new faces may be warped by a little.
      const double tolerance     = sizes.precision + std::min(sizes.sag, 0.01 * sizes.extents[2]);
      unsigned int n_checks_left = 20;
      for (const CuttingPlane &plane : halving_planes(piece, tolerance))
        if (std::optional<CutPiece> cut = cut_by_plane(piece, plane))
          {
            if (shape_and_check(cut->parts, sizes))
              return cut;
            if (--n_checks_left == 0)
              break;
          }
      return std::nullopt;
    }

    SolidFamily
    halve_repeatedly(const SolidPiece &cell, const SolidSizes &sizes)
    {
      constexpr double      least_share  = 0.45;
      constexpr std::size_t max_children = std::numeric_limits<decltype(Generation::child)>::max();
      SolidFamily           family       = {{cell}, {}};
      for (const double extent : sizes.extents)
        for (std::size_t k = 0;
             k < family.children.size() && extent > least_share * sizes.extents[0];)
          if (std::optional<CutPiece> cut = halve(family.children[k], sizes);
              cut && family.children.size() + cut->parts.size() <= max_children)
            k = replace_child(family, k, std::move(*cut));
          else
            ++k;
      require(family.children.size() > 1,
              "No plane cuts the cell at ",
              cell[0].corners[0].point,
              " into sound parts, so it cannot be refined.");
      for (SolidPiece &child : family.children)
        shape_faces(child, flat_warp_of(sizes));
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
    std::optional<SolidFamily> family = cut_by_all(cell, regular);
    if (!family || family->children.size() == 1 || !shape_and_check(family->children, sizes))
      family = halve_repeatedly(cell, sizes);
    // From now on, a cut is a face like any other.
    for (SolidPiece &child : family->children)
      for (PieceFace &face : child)
        if (face.kind == PieceFace::Kind::cut)
          {
            face.kind   = PieceFace::Kind::inner;
            face.source = face.shape.surface;
          }
    return std::move(*family);
  }
} // namespace dealvem::internal
