#ifndef dealvem_grid_id_names_h
#define dealvem_grid_id_names_h

#include <dealvem/grid/polygonal_mesh_data.h>

#include "io/records.h"

namespace dealvem::internal
{
  /// MeshIdNames::boundaries and MeshIdNames::materials as bytes, for checkpoints and other ranks.
  void
  pack_names(Bytes &out, const MeshIdNames &names);
  void
  unpack_names(Decoder &in, MeshIdNames &names);

  /// The combined ids and the planes of symmetry as bytes.
  void
  pack_groups(Bytes &out, const MeshIdNames &names);
  void
  unpack_groups(Decoder &in, MeshIdNames &names);

  /// Periodic pairs with their maps as bytes.
  void
  pack_pairs(Bytes &out, const std::vector<PeriodicBoundaries> &pairs);
  void
  unpack_pairs(Decoder &in, std::vector<PeriodicBoundaries> &pairs);

  /// The groups that an @p id stands for: those that it is @p combined of, or else itself.
  std::vector<unsigned int>
  groups_of(const std::map<unsigned int, std::vector<unsigned int>> &combined, unsigned int id);

  /// "7", or "7 ('inlet')".
  std::string
  label_of(const std::map<std::string, unsigned int> &names, unsigned int id);

  /// An id that is not among the @p taken, above them if there is room. It is taken from then on.
  unsigned int
  take_free_id(std::set<unsigned int> &taken);
} // namespace dealvem::internal

#endif
