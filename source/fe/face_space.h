#ifndef dealvem_fe_face_space_h
#define dealvem_fe_face_space_h

#include <atomic>

#include "base/large_array.h"
#include "fe/cell/face_rule.h"
#include "kernels/dense_matrix.h"

namespace dealvem::internal
{
  template <int dim>
  class LocalSpace;

  /// The whole plane element on a @p face that has this @p polygon. It is valid until this thread
  /// sets up another face.
  LocalSpace<2> &
  plane_space(const CellDescription<3> &cell, unsigned int face, const Polygon &polygon);

  /// The plane element on a face of a polyhedron. Its polynomials φ are orthonormal in the mean,
  /// and the same from both cells.
  class FaceSpace
  {
  public:
    /// Take it from the cell's store, or compute it. The @p frame and the @p polygon are the
    /// face's.
    void
    reinit(const CellDescription<3> &cell,
           unsigned int              face,
           const FaceFrame          &frame,
           const Polygon            &polygon);

    /// values(α, q) = φ_α at point q of a @p rule on the same face, for α < @p n.
    void
    evaluate(const CellDescription<3> &cell,
             const FaceRule<3>        &rule,
             unsigned int              n,
             Dense                    &values) const;

    /// The same at @p points in the face's plane.
    void
    evaluate(const CellDescription<3> &cell,
             const FaceFrame          &frame,
             const Polygon            &polygon,
             const Points<2>          &points,
             unsigned int              n,
             Dense                    &values) const;

    /// How many numbers a FaceSpaceStore keeps for a face.
    static std::size_t
    n_stored(unsigned int degree, unsigned int n_nodes, bool is_curved);

    /// The face's number in the cell.
    unsigned int face_no = 0;
    unsigned int degree = 0, n_moments = 0;

    /// The cell's nodes that lie on the face, in the order of the plane element.
    std::vector<unsigned int> nodes;
    /// Π⁰, with a column for each of them.
    Dense projector;
    /// Column α holds the coefficients of monomial α in FaceFrame::standardized(). It is upper
    /// triangular.
    Dense monomials;
    /// For a curved face: the projections of the coordinates, relative to its first corner. Three
    /// rows each hold their coefficients, and those of their two derivatives. No rows otherwise.
    Dense coordinates;

  private:
    void
    list_nodes(const CellDescription<3> &cell);
    void
    compute(const CellDescription<3> &cell, const FaceFrame &frame, const Polygon &polygon);
    void
    project_coordinates(const CellDescription<3> &cell, const Dense &derivatives);
    void
    save(double *entries) const;
    void
    load(const double *entries);
  };

  /// Room for the spaces of a handler's faces. The first thread that needs one computes it. Memory
  /// that is not used is not touched.
  class FaceSpaceStore
  {
  public:
    /// Face f takes the entries from @p offsets[f] to the next.
    explicit FaceSpaceStore(std::vector<std::size_t> offsets);

  private:
    enum class State : std::uint8_t
    {
      empty,
      claimed,
      ready
    };

    std::vector<std::size_t>        offsets;
    std::vector<std::atomic<State>> states;
    LargeVector<double>             entries;

    friend class FaceSpace;
  };

  /// The points of a @p cell's nodes on vertices and edges, for its @p vertices as they are or all
  /// moved alike.
  void
  get_point_nodes(const CellDescription<3> &cell, const Points<3> &vertices, Points<3> &nodes);
} // namespace dealvem::internal

#endif
