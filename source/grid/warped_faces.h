#ifndef dealvem_grid_warped_faces_h
#define dealvem_grid_warped_faces_h

#include <set>
#include <unordered_set>

#include "geometry/reach.h"
#include "grid/solid_faces.h"

namespace dealvem::internal
{
  /// How far rounding may have moved a point of this size. Empty for exact coordinates.
  using Rounding = std::function<Reach<3>(double size)>;

  /// The largest distance of a vertex from the plane of its face.
  double
  warp_of(const SolidRecord &cell);

  /**
   * Cuts the faces that are not flat into triangles, in the same way from both their cells.
   *
   * A fan about the mean of the vertices encloses the same volume as a bilinear face, and diagonals
   * need fewer DoFs. So fans go to the boundary, and to the thin cells that diagonals would spoil.
   * As their neighbors must follow, the cells may need several passes.
   */
  class FaceSplitter
  {
  public:
    explicit FaceSplitter(Rounding rounding = {})
      : rounding(std::move(rounding))
    {}

    /// Throws, with a phrase that has no subject, if the cell crosses itself by more than @p margin
    /// in spite of fans.
    void
    split(SolidRecord                                  &cell,
          const std::function<bool(unsigned int face)> &at_boundary,
          double                                        margin);

    /// Whether all cells must be split again, given the #wanted_fans of all ranks.
    bool
    starts_another_pass(const std::set<std::uint64_t> &all_wanted_fans);

    /// Faces are known by a hash on which both their cells agree.
    std::set<std::uint64_t>           wanted_fans;
    std::unordered_set<std::uint64_t> split_faces;
    /// Over the diameter.
    double largest_warp = 0;

  private:
    Rounding                rounding;
    std::set<std::uint64_t> fans;
    unsigned int            n_passes = 0;
  };

  /// The triangles into which a FaceSplitter would cut a face on the boundary, with its
  /// orientation.
  std::vector<std::array<SolidCorner, 3>>
  triangles_of_face(const std::vector<SolidCorner> &loop);

  /// Whether a FaceSplitter would leave all faces whole.
  bool
  has_flat_faces(const SolidRecord &cell, const Rounding &rounding);

} // namespace dealvem::internal

#endif
