#ifndef dealvem_fe_face_shadow_space_h
#define dealvem_fe_face_shadow_space_h

#include "fe/face/shadow_rule.h"
#include "kernels/dense_matrix.h"

namespace dealvem::internal
{
  /// What a FaceSpace needs of the plane element on the shadow of a curved face, from one
  /// ShadowRule. That takes a fraction of the time of the whole element, but copes with round
  /// shadows only.
  class ShadowSpace
  {
  public:
    /// False for a flat face, at degree 1, and for a shadow that is thin or may cross itself.
    [[nodiscard]] bool
    reinit(const CellDescription<3> &cell, unsigned int face);

    /// As in a FaceSpace.
    Dense monomials, projector;
    /// As in the BasisTables.
    Dense derivatives;

  private:
    bool
    orthonormalize(const FaceFrame &frame, unsigned int degree);
    void
    differentiate(const FaceFrame &frame, unsigned int degree);
    void
    project_gradients(const CellDescription<3> &cell, unsigned int face, const LineRule &line);

    ShadowRule rule;
    double     area = 0;
    /// The monomials at the points of the #rule, and Π⁰∇.
    Dense values, gradients;
    Dense work, inverse;
  };
} // namespace dealvem::internal

#endif
