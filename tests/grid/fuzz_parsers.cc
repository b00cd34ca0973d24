// A libFuzzer harness for the parsers and the mesh repair. See tests/grid/fuzz.

#include <dealvem/base/exceptions.h>

#include "grid/formats/file_mesh.h"
#include "grid/formats/tokenizer.h"
#include "grid/mesh_repair.h"

/// The first byte chooses the parser.
extern "C" int
LLVMFuzzerTestOneInput(const char *data, const std::size_t size)
{
  using namespace dealvem::internal;
  constexpr std::array parsers = {parse_off,
                                  parse_obj,
                                  parse_fvca,
                                  parse_polymesher,
                                  parse_ply,
                                  parse_gmsh,
                                  parse_legacy_vtk,
                                  parse_vtk_xml};
  if (size == 0)
    return 0;
  try
    {
      const std::size_t choice = static_cast<unsigned char>(data[0]) % 16;
      if (choice >= parsers.size())
        check_matlab_sizes({data + 1, size - 1});
      else
        {
          FileMesh             mesh = parsers[choice](decode_text({data + 1, size - 1}));
          dealvem::MeshRepairs repairs;
          mesh.flatten(repairs);
          repair_and_check(mesh.data, mesh.source, {}, repairs);
        }
    }
  catch (const dealvem::ExcVEM &)
    {
      return 0;
    }
  return 0;
}
