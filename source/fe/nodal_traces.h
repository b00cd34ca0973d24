#ifndef dealvem_fe_nodal_traces_h
#define dealvem_fe_nodal_traces_h

#include "fe/cell/face_rule.h"
#include "fe/face_functions.h"

namespace dealvem::internal
{
  /// Those of the conforming element, which are exact.
  void
  get_nodal_traces(const CellDescription<2> &cell, const FaceRule<2> &rule, FaceTraces &traces);

  /// Those of the conforming element: exact at FaceRule::on_edge, and else the face's Π⁰.
  void
  get_nodal_traces(const CellDescription<3> &cell, const FaceRule<3> &rule, FaceTraces &traces);

  /// The conforming nodes on the face of a @p rule, in its direction.
  void
  list_face_nodes(const CellDescription<2>  &cell,
                  const FaceRule<2>         &rule,
                  std::vector<unsigned int> &nodes);
} // namespace dealvem::internal

#endif
