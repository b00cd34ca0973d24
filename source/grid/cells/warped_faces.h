#ifndef dealvem_grid_cells_warped_faces_h
#define dealvem_grid_cells_warped_faces_h

#include <set>
#include <unordered_set>

#include "geometry/reach.h"
#include "grid/cells/cell_splitting.h"
#include "grid/cells/smooth_warp.h"
#include "grid/cells/solid_faces.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  /// How far rounding may have moved a point of this size. Empty for exact coordinates.
  using Rounding = std::function<Reach<3>(double size)>;

  /// The largest distance of a vertex from the plane of its face, among the faces without a
  /// surface.
  double
  warp_of(const CellRecord<3> &cell);

  /// Of all cells on all ranks. Collective.
  double
  largest_warp_of(const CellComplex<3> &mesh);

  /**
   * Cuts the faces that are not flat into triangles, in the same way from both their cells.
   *
   * A fan about the mean of the vertices encloses the same volume as a bilinear face, and diagonals
   * need fewer DoFs. So fans go to the boundary, and to the thin cells that diagonals would spoil.
   * As their neighbors must follow, the cells may need several passes.
   *
   * A plate locks unless its top and its bottom are split alike. So if one face in a stack of
   * plates is warped, all get fans.
   *
   * Faces with a surface stay whole. With CurvedEdges::keep, the quadrilaterals of a smoothly
   * mapped grid get one.
   */
  class FaceSplitter
  {
  public:
    explicit FaceSplitter(Rounding          rounding     = {},
                          const CurvedEdges smooth_faces = CurvedEdges::straighten)
      : rounding(std::move(rounding))
    {
      if (smooth_faces == CurvedEdges::keep)
        survey.emplace();
    }

    /// Throws, with a phrase that has no subject, if the cell crosses itself by more than @p margin
    /// however its faces are cut.
    void
    split(CellRecord<3>                                &cell,
          const std::function<bool(unsigned int face)> &at_boundary,
          double                                        margin);

    /// Whether all cells must be split again. It is collective if there is a @p comm.
    bool
    starts_another_pass(std::optional<MPI_Comm> comm = {});

    /// Faces are known by a hash on which both their cells agree.
    std::unordered_set<std::uint64_t> warped_faces;
    /// Over the diameter.
    double largest_warp = 0;

  private:
    struct Plate
    {
      std::array<std::uint64_t, 2> faces;
      bool                         is_warped;
    };

    /// Look for fans of the @p warped faces with which the @p cell does not cross itself. False if
    /// there are none.
    bool
    want_other_fans(const CellRecord<3>             &cell,
                    const std::vector<unsigned int> &warped,
                    const Point3                    &crossing,
                    double                           margin);

    void
    keep_smooth_faces(CellRecord<3> &cell);

    /// Add the @p cell to the #plates, if it is one.
    void
    note_plate(const CellRecord<3> &cell);
    void
    want_fans_in_warped_stacks();

    Rounding rounding;
    /// Until the end of the first pass.
    std::optional<WarpSurvey> survey;
    bool                      is_smooth = false;
    std::vector<Plate>        plates;
    std::set<std::uint64_t>   fans, wanted_fans;
    /// The faces whose fan has to start from a certain corner, or from the mean even though it
    /// folds. Where two cells want different ones, the lower counts.
    std::map<std::uint64_t, unsigned int>            apices;
    std::set<std::pair<std::uint64_t, unsigned int>> wanted_apices;
    /// The ids of the triangles that a cell has left to its neighbors.
    std::map<std::uint64_t, unsigned int>            passed_ids;
    std::set<std::pair<std::uint64_t, unsigned int>> wanted_ids;
    unsigned int                                     n_passes = 0;
  };

  /// The triangles into which a FaceSplitter would cut a face on the boundary, with its
  /// orientation.
  std::vector<FaceLoop>
  triangles_of_face(const std::vector<Corner<3>> &loop);

  /// A place where a @p cell crosses itself when each warped face is a fan about its mean.
  std::optional<Point3>
  find_crossing_of_fans(CellRecord<3> cell, double margin);

  bool
  is_flat_face(const CellRecord<3> &cell, unsigned int face, const Rounding &rounding);
} // namespace dealvem::internal

#endif
