// A libFuzzer harness for the parsers and the mesh repair. See tests/grid/fuzz.

#include <dealvem/base/exceptions.h>

#include "formats/fuzzed_samples.h"
#include "grid/formats/common/parsers.h"
#include "grid/formats/libraries/container_headers.h"

/// The first byte chooses the parser. The files of a folder follow each other as they are asked
/// for, parted by two form feeds.
extern "C" int
LLVMFuzzerTestOneInput(const char *data, const std::size_t size)
{
  using namespace dealvem::internal;
  constexpr std::array parsers        = {parse_off,        parse_obj,     parse_fvca,
                                         parse_polymesher, parse_ply,     parse_gmsh,
                                         parse_legacy_vtk, parse_vtk_xml, parse_ucd,
                                         parse_abaqus,     parse_unv,     parse_medit,
                                         parse_xda,        parse_tecplot, parse_comsol,
                                         parse_ugrid,      parse_open_dx, parse_gnuplot,
                                         parse_fvca6,      parse_neper,   parse_open_volume_mesh,
                                         parse_nastran,    parse_grdecl};
  constexpr std::array folder_parsers = {parse_open_foam, parse_polydim, parse_node_ele};
  if (size == 0)
    return 0;
  try
    {
      const std::size_t choice = static_cast<unsigned char>(data[0]) % 32;
      if (std::istringstream in({data + 1, size - 1}); choice == 30)
        check_container(in);
      else if (choice != 31 && choice >= parsers.size() + folder_parsers.size())
        check_matlab_sizes({data + 1, size - 1});
      else
        {
          dealvem::MeshRepairOptions options;
          options.print_warnings = false;
          const std::string text = decode_text({data + 1, size - 1});
          // A record would have the parser open whatever files it names.
          if (to_lower(text).find("source") != std::string::npos)
            return 0;
          std::size_t      start  = 0;
          const MeshFolder folder = {[&](const std::string &) -> std::optional<std::string> {
            if (start >= text.size())
              return std::nullopt;
            const std::size_t end   = std::min(text.find("\f\f", start), text.size()),
                              first = std::exchange(start, end + 2);
            return end > first ? std::optional(text.substr(first, end - first)) : std::nullopt;
          }};
          if (FileMesh mesh =
                choice == 31 ? parse_fuzzed_sample(TEST_DATA "/libraries", {data + 1, size - 1}) :
                choice < parsers.size() ? parsers[choice]({text, "", options}) :
                                          folder_parsers[choice - parsers.size()](folder);
              mesh.n_cells() > 1000)
            return 0; // A few bytes may describe a large image, which only takes time.
          else if (mesh.dim() == 2)
            mesh.finish(options);
          else
            mesh.finish_solids(options);
        }
    }
  catch (const dealvem::ExcVEM &)
    {
      return 0;
    }
  return 0;
}
