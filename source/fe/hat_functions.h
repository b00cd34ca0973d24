#ifndef dealvem_fe_hat_functions_h
#define dealvem_fe_hat_functions_h

#include "geometry/face_frame.h"
#include "kernels/dense_matrix.h"

namespace dealvem::internal
{
  /// How many of the nodes inside an entity of dimension @p d can be other than zero for a function
  /// of degree 1.
  unsigned int
  n_linear_nodes(unsigned int d, unsigned int degree);

  /// Entry (k, v) is the value of that node k for the function of degree 1 that is one at vertex v
  /// of the entity, and zero at the others. On a face that is its Π∇. Only a face needs its @p
  /// vertices.
  void
  get_hat_functions(unsigned int d, unsigned int degree, const Loop &vertices, Dense &values);
} // namespace dealvem::internal

#endif
