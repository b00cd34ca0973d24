#include <dealvem/fe/internal/cell_description.h>

#include "parallel/packing.h"

namespace dealvem::internal
{
  unsigned int
  CellDescription::n_nodes() const
  {
    unsigned int n = vertices.size() + DoFLayout::n_nodes(2, fe->degree);
    for (const unsigned int degree : face_degrees)
      n += DoFLayout::n_nodes(1, degree);
    return n;
  }

  void
  CellDescription::pack_shape(std::vector<char> &bytes) const
  {
    pack(bytes, vertices);
    pack(bytes, face_degrees);
  }

  void
  CellDescription::unpack_shape(Unpacker &in)
  {
    vertices.clear();
    face_degrees.clear();
    in.append_to(vertices);
    in.append_to(face_degrees);
  }
} // namespace dealvem::internal
