#include <dealvem/numerics/mesh_loop.h>

#include "base/errors.h"

namespace dealvem::internal
{
  void
  check_mesh_loop(const dealii::MeshWorker::AssembleFlags flags,
                  const bool                              has_cell_worker,
                  const bool                              has_boundary_worker,
                  const bool                              has_face_worker)
  {
    using namespace dealii::MeshWorker;
    const auto has = [flags](const AssembleFlags some) { return (flags & some) != 0; };
    for (const auto &[is_asked, is_given, kind] :
         {std::tuple(has(work_on_cells), has_cell_worker, "cells"),
          {has(work_on_boundary), has_boundary_worker, "boundary faces"},
          {has(work_on_faces), has_face_worker, "inner faces"}})
      require(is_asked == is_given,
              "mesh_loop() has ",
              is_given ? "a worker but no flag" : "a flag but no worker",
              " for ",
              kind,
              '.');
    require(!(has(assemble_own_interior_faces_once) && has(assemble_own_interior_faces_both)) &&
              !(has(assemble_ghost_faces_once) && has(assemble_ghost_faces_both)),
            "mesh_loop() can visit a face once or from both sides, but its flags ask for both.");
  }
} // namespace dealvem::internal
