#ifndef dealvem_io_base64_h
#define dealvem_io_base64_h

#include <string>
#include <string_view>

namespace dealvem::internal
{
  /// The bytes in an XML element's @p text, up to the next tag. It may hold white space, and
  /// padding may recur: VTK's writers encode a header and its data apart or as one.
  std::string
  decode_base64_pieces(std::string_view text);
} // namespace dealvem::internal

#endif
