#ifndef dealvem_grid_formats_vtk_vtk_legacy_input_h
#define dealvem_grid_formats_vtk_vtk_legacy_input_h

#include "io/tokenizer.h"

namespace dealvem::internal
{
  /// The names and arrays of a legacy VTK file, as text or in binary.
  class LegacyVTKInput : public Tokenizer
  {
  public:
    using Tokenizer::Tokenizer;

    /// VTK writes a blank in a name as %20.
    std::string
    array_name();

    /// @p n numbers, and the metadata after them.
    std::vector<double>
    read_array(std::size_t n, std::string_view type_name, std::size_t n_components = 1);

    /// As read_array(), but the @p type may also be `bit`, or `color` for bytes that a text file
    /// has as fractions.
    std::vector<double>
    read_values(std::size_t n, const std::string &type, std::size_t n_components);

    void
    skip_array(std::size_t n, const std::string &type);

    /// They end with an empty line, but a component with no name has an empty line too.
    void
    skip_metadata(std::size_t n_components);

    /// A line each, or in binary a length whose two top bits say whether it has 8, 4, 2 or 1 bytes.
    void
    skip_strings(std::size_t n, bool has_lengths);
  };
} // namespace dealvem::internal

#endif
