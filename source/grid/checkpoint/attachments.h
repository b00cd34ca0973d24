#ifndef dealvem_grid_checkpoint_attachments_h
#define dealvem_grid_checkpoint_attachments_h

#include <dealvem/grid/internal/mesh_core.h>

#include "parallel/collective.h"

namespace dealvem::internal
{
  /// Give the mesh's next save() what `write(cell, bytes)` gives for each owned cell.
  template <typename Writer>
  void
  attach(MeshCore &mesh, const Attachment::Kind kind, const Writer &write)
  {
    mesh.to_save.erase(std::remove_if(mesh.to_save.begin(),
                                      mesh.to_save.end(),
                                      [kind](const Attachment &old) {
                                        return old.is_left_over && old.kind == kind;
                                      }),
                       mesh.to_save.end());
    Attachment attachment = {kind, std::vector<Bytes>(mesh.n_owned_cells), mesh.revision.geometry};
    for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
      write(cell, attachment.of_cells[cell]);
    mesh.to_save.push_back(std::move(attachment));
  }

  /// Call `read(cell, bytes)` for the first loaded attachment of a @p kind, which is gone unless
  /// that throws. Collective.
  template <typename Reader>
  void
  detach(MeshCore &mesh, const Attachment::Kind kind, const Reader &read)
  {
    const auto found =
      std::find_if(mesh.loaded.begin(), mesh.loaded.end(), [&](const Attachment &attachment) {
        return attachment.kind == kind && attachment.revision == mesh.revision.geometry;
      });
    require(found != mesh.loaded.end(),
            "The mesh holds no ",
            kind == Attachment::Kind::vector ? "further vector" : "active FE indices",
            " from a checkpoint. Prepare for serialization before save(), and deserialize after "
            "load(), before the mesh changes.");
    collectively(mesh.communicator, [&] {
      for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
        read(cell, found->of_cells[cell]);
    });
    mesh.loaded.erase(found);
  }
} // namespace dealvem::internal

#endif
