#ifndef dealvem_base_internal_archived_bytes_h
#define dealvem_base_internal_archived_bytes_h

#include <boost/serialization/nvp.hpp>
#include <boost/serialization/vector.hpp>

#include <list>
#include <utility>

namespace dealvem::internal
{
  /// Once a program archives any `std::vector<char>` through a pointer, Boost takes two at one
  /// address for the same. So each of ours gets an address that lasts as long as the @p archive.
  template <typename Archive>
  std::vector<char> &
  new_buffer_for(Archive &archive)
  {
    static char key = 0;
    return archive.template get_helper<std::list<std::vector<char>>>(&key).emplace_back();
  }

  template <typename Archive>
  void
  save_bytes(Archive &archive, std::vector<char> bytes)
  {
    std::vector<char> &buffer = new_buffer_for(archive);
    buffer.swap(bytes);
    archive << boost::serialization::make_nvp("bytes", std::as_const(buffer));
    buffer.swap(bytes);
  }

  template <typename Archive>
  std::vector<char>
  load_bytes(Archive &archive)
  {
    std::vector<char> &buffer = new_buffer_for(archive);
    archive >> boost::serialization::make_nvp("bytes", buffer);
    return std::move(buffer);
  }
} // namespace dealvem::internal

#endif
