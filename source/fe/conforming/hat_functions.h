#ifndef dealvem_fe_conforming_hat_functions_h
#define dealvem_fe_conforming_hat_functions_h

#include "geometry/face_frame.h"
#include "kernels/dense_matrix.h"

namespace dealvem::internal
{
  /// How many of the nodes inside an entity of dimension @p d can be other than zero for a function
  /// of degree 1.
  unsigned int
  n_linear_nodes(unsigned int d, unsigned int degree);

  /// The functions of degree 1 that are one at a vertex of an entity, and zero at the others. On a
  /// face it takes their Π∇.
  class HatFunctions
  {
  public:
    /// Entry (k, v) is the value of that node k for vertex v.
    const Dense &
    get(const unsigned int d, const unsigned int degree)
    {
      if (d == 2 || present != std::pair(d, degree))
        compute(d, degree);
      return values;
    }

    /// For a face, the caller sets its vertices.
    Loop face;

  private:
    void
    compute(unsigned int d, unsigned int degree);

    std::pair<unsigned int, unsigned int> present = {0, 0};
    Dense                                 values;
  };
} // namespace dealvem::internal

#endif
