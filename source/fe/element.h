#ifndef dealvem_fe_element_h
#define dealvem_fe_element_h

#include "fe/cell/face_rule.h"
#include "fe/element_access.h"
#include "fe/face_functions.h"

namespace dealvem::internal
{
  template <int dim>
  class LocalSpace;

  /**
   * A kind of scalar element, of any degree. The DoF handler, VEMValues, the constraints, the forms
   * and all tools know an element through this class alone. A kind has one instance for each
   * dimension, which holds no state: what belongs to a cell is in its LocalSpace.
   *
   * A cell lists its nodes by the dimension of their entities. The last are its own moments,
   * against the first of its orthonormal polynomials. A polygon lists those of an edge in its own
   * direction, so reversing the edge must reverse them. All other nodes are defined by the entity's
   * own direction or FaceFrame, and so need neither a permutation nor a sign.
   */
  template <int dim>
  class Element
  {
  public:
    struct Traits
    {
      /// That of the public class.
      const char *name;
      /// It stands for the kind in archives, so it must never change.
      std::uint32_t archive_code;
      unsigned int  least_degree;
      Continuity    continuity;
    };

    explicit Element(const Traits &traits);
    virtual ~Element() = default;

    /// Null if no kind has that code.
    static const Element *
    with_archive_code(std::uint32_t code);

    DoFLayout
    make_layout(unsigned int n_components) const;

    /// The number of nodes inside an entity of dimension @p d. An entity has the highest @p degree
    /// among its cells.
    virtual unsigned int
    n_nodes(unsigned int d, unsigned int degree) const = 0;

    /// Fill the BasisTables and the projectors of a @p space whose polynomials are set up.
    virtual void
    compute_projectors(LocalSpace<dim> &space) const = 0;

    /// For boundary values, periodicity and interpolation.
    virtual void
    get_face_dofs(const CellDescription<dim> &cell,
                  unsigned int                face,
                  FaceDoFs<dim>              &dofs) const = 0;

    /// With Continuity::full, the @p space need have no more than its cell. The default is Π⁰.
    virtual void
    get_traces(LocalSpace<dim> &space, const FaceRule<dim> &rule, FaceTraces &traces) const;

    /// Add the stabilisation of @p factor (K ∇u, ∇v) to the lower triangle, for the K of the space.
    virtual void
    add_stabilization(LocalSpace<dim> &space, double factor, Dense &matrix) const = 0;

    /// Add the stabilisation of @p factor (u, v) beside a diffusion to the lower triangle.
    virtual void
    add_reaction_stabilization(LocalSpace<dim> &space, double factor, Dense &matrix) const = 0;

    // The other functions let an element be more accurate on thin cells, or faster.

    /// The stabilisation of a mass matrix on its own.
    virtual void
    add_mass_stabilization(LocalSpace<dim> &space, const double factor, Dense &matrix) const
    {
      add_reaction_stabilization(space, factor, matrix);
    }

    /// Add the stabilisation and the consistency term.
    virtual void
    add_stiffness(LocalSpace<dim> &space, double factor, Dense &matrix) const;

    /// Whether a displacement has a stabilisation that couples its components. If so it is put into
    /// @p matrix, for the shear modulus @p factor / 2. Component c of node i has the row c n + i.
    virtual bool
    get_elastic_stabilization(LocalSpace<dim> & /*space*/,
                              double /*factor*/,
                              Dense & /*matrix*/) const
    {
      return false;
    }

    /// Set the polynomial from which Π⁰ takes the moments that are no DoFs. The default is Π∇.
    virtual void
    get_enhancement(LocalSpace<dim> &space, Dense &projector) const;

    /// Whether a load is tested with get_load_values(), in place of Π⁰φ_i.
    virtual bool
    has_own_load_values(const LocalSpace<dim> & /*space*/) const
    {
      return false;
    }

    /// Entry (q, i) stands for φ_i at point q of the last LocalSpace::use_data_rule().
    virtual void
    get_load_values(LocalSpace<dim> &space, Dense &values) const;

    /// If the stiffness matrix on a @p cell is a diagonal one plus one of low rank, the function
    /// get_low_rank_stiffness() gives it in that form.
    virtual bool
    has_low_rank_stiffness(const FE_VEM<dim> & /*fe*/,
                           const PolygonalCellAccessor<dim> & /*cell*/) const
    {
      return false;
    }

    /// See LocalSpace::get_low_rank_form().
    virtual void
    get_low_rank_stiffness(LocalSpace<dim> & /*space*/, double /*factor*/, Dense & /*rows*/) const
    {}

    /// Whether a straight cell and its translate get the same matrices, to the last bit.
    virtual bool
    is_translation_invariant(const VEMOptions<dim> & /*options*/) const
    {
      return false;
    }

    const Traits traits;
  };

  /// The kind of one @p field.
  template <int dim>
  const Element<dim> &
  element_of(const FE_VEM<dim> &field)
  {
    return ElementAccess::element(field);
  }
} // namespace dealvem::internal

#endif
