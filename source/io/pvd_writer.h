#ifndef dealvem_io_pvd_writer_h
#define dealvem_io_pvd_writer_h

#include <string>
#include <utility>
#include <vector>

namespace dealvem::internal
{
  /// Write the collection of the files in @p steps, each with its time.
  void
  write_pvd(const std::string &path, const std::vector<std::pair<double, std::string>> &steps);
} // namespace dealvem::internal

#endif
