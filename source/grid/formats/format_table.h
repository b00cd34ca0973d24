#ifndef dealvem_grid_formats_format_table_h
#define dealvem_grid_formats_format_table_h

#include "grid/formats/common/parsers.h"

namespace dealvem::internal
{
  /// The parser for a file, by its extension and its start. Throws if there is none.
  Parser &
  choose_parser(const std::string &extension, std::string_view text);
} // namespace dealvem::internal

#endif
