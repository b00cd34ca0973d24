#ifndef dealvem_numerics_solve_free_motions_h
#define dealvem_numerics_solve_free_motions_h

#include "numerics/solve/rigid_motions.h"

namespace dealvem::internal
{
  /// Makes a problem with FreeBody parts solvable. The handler has the native numbering, and the
  /// form no code of a user's. All functions but empty() and names() are collective.
  template <int dim>
  class FreeMotions
  {
  public:
    /// Throws if nothing holds a scalar component of a form that has several.
    FreeMotions(const PolygonalDoFHandler<dim> &dof_handler, const CheckedForm<dim> &form);

    bool
    empty() const
    {
      return bodies.empty();
    }

    std::vector<std::string>
    names() const;

    /// Throws if the @p loaded form would set a body in motion. Otherwise returns, for each
    /// component, the load that makes up for what their quadrature leaves.
    std::vector<VEMCoefficient<dim>>
    balance_loads(const CheckedForm<dim> &loaded, std::vector<std::string> &warnings) const;

    /// Hold as many DoFs at zero as there are motions. The @p constraints are not yet closed.
    /// The matrix's @p diagonal lets it choose stiff places: a stiff part that floats on a soft one
    /// is moved by round-off.
    void
    hold(dealii::AffineConstraints<double> &constraints,
         const DistributedVector           *diagonal = nullptr) const;

    /// Gives the form's constraints and those of hold(), closed. It refers to this object.
    typename VEMForm<dim>::ConstraintMaker
    constraint_maker(const DistributedVector *diagonal = nullptr) const;

    /// Make @p u orthogonal in L2 to all motions.
    void
    remove_from(DistributedVector &u) const;

  private:
    /// A number for each motion of each body.
    using Weights = std::vector<dealii::Vector<double>>;

    /// One @p component of the sum of the motions with these @p weights.
    double
    value_of(const Weights            &weights,
             unsigned int              cell,
             unsigned int              component,
             const dealii::Point<dim> &point) const;

    /// That sum as a load for each component.
    std::vector<VEMCoefficient<dim>>
    loads_of(const Weights &weights) const;

    void
    make_vectors();

    /// The products of each body's part of the @p rows with that of a @p vector.
    Weights
    products(const std::vector<DistributedVector> &rows, const DistributedVector &vector) const;

    /// From the integrals of a function against the motions to the weights of its projection onto
    /// them.
    Weights
    project(const Weights &integrals) const;

    std::string
    name_of(const FreeBody &body, unsigned int motion) const;

    const PolygonalDoFHandler<dim> &dof_handler;
    const CheckedForm<dim>         &form;
    MeshParts                       parts;
    std::vector<FreeBody>           bodies;
    /// The body of each label and component, and that of each owned DoF or invalid_index.
    std::map<std::pair<std::uint64_t, unsigned int>, unsigned int> body_at;
    std::vector<unsigned int>                                      body_of_dof;
    /// Vector k has the DoFs of motion k of all bodies, and the same motion as a load.
    std::vector<DistributedVector> motions, motion_loads;
    bool                           has_several_parts = false;
  };
} // namespace dealvem::internal

#endif
