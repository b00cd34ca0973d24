#ifndef dealvem_tests_grid_sample_mesh_h
#define dealvem_tests_grid_sample_mesh_h

#include <boost/algorithm/string.hpp>

#include "tests.h"

inline MeshRepairs
read_text(Mesh                    &mesh,
          const std::string       &name,
          const std::string       &text,
          const MeshRepairOptions &options = {})
{
  std::ofstream(name, std::ios::binary) << text;
  return PolygonalGridIn::read(mesh, name, options);
}

inline void
check_sample(const Mesh &mesh, const std::string &name)
{
  check(mesh.n_active_cells() == 2 && mesh.n_global_vertices() == 5 && mesh.n_global_faces() == 6,
        name + " has the right counts");
  check_close(mesh.cell(0)->measure() + 10 * mesh.cell(1)->measure(),
              1 + 10 * 0.25,
              1e-14,
              "the weighted area of " + name);
}

#endif
