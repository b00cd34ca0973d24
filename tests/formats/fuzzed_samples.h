#ifndef dealvem_tests_formats_fuzzed_samples_h
#define dealvem_tests_formats_fuzzed_samples_h

#include "formats/changed_container.h"

/// For the fuzzer. The first of the @p bytes chooses a sample of Exodus II, MED or CGNS in the
/// @p folder. Each three of the others choose an array or attribute, an index and a new value. The
/// libraries see only sound files, since their faults are not ours to find.
inline dealvem::internal::FileMesh
parse_fuzzed_sample(const std::string &folder, const std::string_view bytes)
{
  using namespace dealvem::internal;
  static const std::vector<std::string> samples = {"solids.exo",
                                                   "plane.e",
                                                   "triangle_edges.e",
                                                   "polyhedra.g",
                                                   "polyhedra.med",
                                                   "plane.rmed",
                                                   "grid.med",
                                                   "mixed.cgns",
                                                   "polyhedra_with_heads.cgns",
                                                   "parents.cgns",
                                                   "zones.cgns",
                                                   "blocks.cgns",
                                                   "plane_blocks.cgns"};
  const auto                            byte    = [&](const std::size_t k) -> std::size_t {
    return k < bytes.size() ? static_cast<unsigned char>(bytes[k]) : 0;
  };
  std::size_t n_read = 0;
  const auto  change = [&](const std::string &, std::vector<double> &values) {
    constexpr std::array odd_values = {-1.,
                                       -3.,
                                       0.5,
                                       2.5,
                                       2e9,
                                       5e9,
                                       -5e9,
                                       1e300,
                                       std::numeric_limits<double>::infinity(),
                                       std::numeric_limits<double>::quiet_NaN()};
    for (std::size_t k = 1; k + 2 < bytes.size(); k += 3)
      if (const std::size_t code = byte(k + 2); byte(k) == n_read && !values.empty())
        {
          if (code < 240)
            values[byte(k + 1) % values.size()] =
              code < 120 ? static_cast<double>(code % 30) : odd_values[code % odd_values.size()];
          else
            values.resize(byte(k + 1) % (2 * values.size()), 1);
        }
    ++n_read;
  };

  const std::size_t choice  = byte(0) % samples.size();
  const std::string path    = concat(folder, '/', samples[choice]);
  const bool        is_cgns = path.substr(path.size() - 5) == ".cgns",
             is_med         = path.substr(path.size() - 3) == "med";
  ChangedContainer file(is_cgns ? open_adf(path) :
                        is_med  ? open_hdf5(path) :
                                  open_netcdf(path, "time_step"),
                        change);
  return is_cgns ? parse_cgns(file) : is_med ? parse_med(file) : parse_exodus(file);
}

#endif
