#ifndef dealvem_fe_values_values_workspace_h
#define dealvem_fe_values_values_workspace_h

#include <dealvem/fe/vem_values.h>

#include <deque>

#include "fe/local_space.h"

namespace dealvem::internal
{
  /// One field of a cell at the points of a VEMValues or a VEMFaceValues.
  template <int dim>
  struct FieldValues
  {
    /// Whether it is discontinuous and takes the polynomials of another field, so that its #space
    /// is not set up.
    bool
    is_borrowing() const
    {
      return source != &space;
    }

    LocalSpace<dim> space;
    DoFLayout       layout;

    /// The space whose polynomials are in use, those at the points, and the coefficients of the
    /// gradient in them.
    const LocalSpace<dim> *source = nullptr;
    const Dense           *basis = nullptr, *gradient = nullptr;

    /// A row per point, and a column per node.
    Dense values;
    Dense own_basis;
    /// The coefficients of its values and gradients, if it is_borrowing().
    Dense borrowed_values, borrowed_gradients;
  };

  template <int dim>
  struct ValuesWorkspace
  {
    /// Of the present cell.
    std::deque<FieldValues<dim>> fields;
    std::vector<FieldRange>      ranges;

    /// A row per point, and a column per DoF.
    Dense                                 values;
    std::array<Dense, dim>                gradients;
    std::array<Dense, dim *(dim + 1) / 2> hessians;

    Dense         scalar, hessian_projector;
    FaceRule<dim> face_rule;
    FaceTraces    traces;
  };
} // namespace dealvem::internal

#endif
