#ifndef dealvem_fe_cell_cell_geometry_h
#define dealvem_fe_cell_cell_geometry_h

#include <dealvem/fe/internal/cell_description.h>

#include "geometry/curved/plate_bend.h"
#include "geometry/quadrature/polyhedron_quadrature.h"

namespace dealvem::internal
{
  template <int dim>
  using PatchOf = std::conditional_t<dim == 2, Patch, SolidPatch>;
  template <int dim>
  using Points = std::vector<dealii::Point<dim>>;

  /// The shape of one cell. Patches and rules are relative to its first vertex, which keeps their
  /// digits far from zero.
  template <int dim>
  class CellShape;

  template <>
  class CellShape<2>
  {
  public:
    using Rule = PolygonRule;

    /// Set up for #cell, which the caller has filled.
    void
    reinit_shape();

    const std::vector<Patch> &
    get_patches() const
    {
      return patches.get();
    }

    /// Append points that are exact up to degree 2 @p n - 2. Curved patches take more than @p n
    /// Gauss points for that.
    void
    add_gauss_points(const Patch &patch, unsigned int n, Rule &rule) const;

    double
    diameter() const
    {
      return internal::diameter(polygon);
    }

    double
    elongation() const
    {
      return std::pow(perimeter(polygon), 2) / (16 * measure);
    }

    double
    thickness() const
    {
      return 2 * measure / perimeter(polygon);
    }

    Point2
    center() const
    {
      return centroid(polygon);
    }

    /// A point this close to a face lies on it, as far as round-off can tell.
    double
    face_tolerance() const;

    /// Zero for an absolute @p point in the cell or on its boundary, and else roughly its distance.
    double
    distance_to(const Point2 &point) const;

    /// A quick test that spares FaceRule::reinit_at_point() most points.
    static bool
    may_touch(unsigned int /*face*/, const Point2 & /*point*/, double /*tolerance*/)
    {
      return true;
    }

    const Polygon &
    chords() const
    {
      return polygon;
    }

    CellDescription<2> cell;
    double             measure = 0;

  private:
    void
    reinit_curved();

    Polygon        polygon;
    PolygonPatches patches;
  };

  template <>
  class CellShape<3>
  {
  public:
    using Rule = PolyhedronRule;

    void
    reinit_shape();

    /// They are made on demand: the projectors need none.
    const std::vector<SolidPatch> &
    get_patches();

    static void
    add_gauss_points(const SolidPatch &patch, unsigned int n, Rule &rule);

    double
    diameter() const
    {
      return solid.diameter();
    }

    double
    elongation() const
    {
      return solid.elongation();
    }

    Point3
    center() const
    {
      return solid.centroid;
    }

    double
    face_tolerance() const;

    double
    distance_to(const Point3 &point) const;

    bool
    may_touch(unsigned int face, const Point3 &point, double tolerance) const;

    CellDescription<3> cell;
    /// A LocalSpace sets that of a curved cell to the volume within the element's faces.
    double          measure = 0;
    PolyhedronShape solid;
    /// Only for a curved cell.
    CurvedPolyhedron curved;
    /// Null unless it is a bent plate.
    std::shared_ptr<const PlateBend> bend;

  private:
    PolyhedronPatches       patches;
    std::vector<SolidPatch> curved_patches;
    bool                    has_patches = false;
  };

  /// A cell's shape, and points inside it.
  template <int dim>
  class CellGeometry : public CellShape<dim>
  {
  public:
    using Patches = std::vector<PatchOf<dim>>;

    template <typename Accessor>
    void
    reinit_geometry(const Accessor &accessor, const unsigned int field = 0)
    {
      this->cell.read(accessor, field);
      this->reinit_shape();
    }

    /// Fill #rule and #absolute_points with @p line in each direction of each patch.
    void
    place_points(const Patches &on_patches, const LineRule &line);

    /// The same, exact up to degree 2 @p n - 2.
    void
    place_gauss_points(const Patches &on_patches, unsigned int n);

    /// Fill #rule alone.
    void
    make_gauss_rule(const Patches &on_patches, unsigned int n);

    /// Fill #rule alone, on the whole cell.
    void
    make_gauss_rule(unsigned int n);

    const dealii::Point<dim> &
    origin() const
    {
      return this->cell.vertices[0];
    }

    typename CellShape<dim>::Rule rule;
    Points<dim>                   absolute_points;

    /// Fill #absolute_points from the #rule.
    void
    make_points_absolute();
  };
} // namespace dealvem::internal

#endif
