#ifndef dealvem_grid_formats_vtk_vtk_document_h
#define dealvem_grid_formats_vtk_vtk_document_h

#include <pugixml.hpp>

#include <set>

#include "io/inflation.h"
#include "io/tokenizer.h"

namespace dealvem::internal
{
  /// In any letter case.
  pugi::xml_node
  child_named(const pugi::xml_node &node, const char *lower_case_name);
  /// The value as it is written; empty if there is none.
  std::string
  exact_attribute_of(const pugi::xml_node &node, const char *lower_case_name);
  /// The value in lower case.
  std::string
  attribute_of(const pugi::xml_node &node, const char *lower_case_name);
  double
  number_of(const pugi::xml_node &node, const char *lower_case_name);

  /// The array of a @p list that has this lower-case @p name, in any letter case.
  pugi::xml_node
  array_named(const pugi::xml_node &list, const char *name);

  /// The first @p n bits of some @p bytes, the highest of each byte first.
  std::vector<double>
  unpack_bits(std::string_view bytes, std::size_t n);

  /// A file in one of VTK's XML formats, which decodes its arrays on demand.
  class VTKDocument
  {
  public:
    /// The @p text must outlive the document.
    explicit VTKDocument(std::string_view text);

    /// Throws unless the array has @p length numbers.
    std::vector<double>
    read_array(const pugi::xml_node &array, const std::string &name, double length);

    pugi::xml_node root;

  private:
    std::string
    read_appended(double offset, double expected_size);

    /// The data of an array, which @p source holds behind a header, compressed or not.
    std::string
    read_bytes(std::string_view source, double expected_size);

    InflationBudget    budget;
    pugi::xml_document document;
    std::string_view   appended;
    std::string        compressor;
    NumberType         header_type = {};
    bool               big_endian = false, is_raw = false;
    /// Where the arrays begin in #appended, if that is base64.
    std::set<std::size_t> offsets;
  };
} // namespace dealvem::internal

#endif
