#ifndef dealvem_io_output_file_h
#define dealvem_io_output_file_h

#include <filesystem>
#include <fstream>
#include <functional>
#include <string>

namespace dealvem::internal
{
  /// A hidden file beside @p path that replaces it on commit(), and is removed without.
  class OutputFile
  {
  public:
    explicit OutputFile(const std::string &path);
    ~OutputFile();

    std::ostream &
    stream()
    {
      return out;
    }

    /// The data are on disk before the old file goes, and take over its permissions.
    void
    commit();

  private:
    void
    check(bool success) const;

    std::string           name;
    std::filesystem::path target, temporary;
    int                   descriptor = -1;
    std::ofstream         out;
  };

  /// Let @p write fill a temporary file that replaces @p path only once it is complete.
  void
  write_file(const std::string &path, const std::function<void(std::ostream &)> &write);

  /// For a signal handler: remove what write_file() has begun.
  void
  remove_unfinished_file();

  /// Throw what write_file() would throw on opening, and leave nothing behind.
  void
  check_writable(const std::string &path);

  /// The extension with its dot, in lower case.
  std::string
  extension_of(const std::string &path);

} // namespace dealvem::internal

#endif
