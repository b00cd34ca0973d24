#ifndef dealvem_io_output_file_h
#define dealvem_io_output_file_h

#include <functional>
#include <memory>
#include <ostream>
#include <string>

namespace dealvem::internal
{
  /// A temporary file that replaces @p path on commit(), and is gone without.
  class OutputFile
  {
  public:
    explicit OutputFile(const std::string &path);
    ~OutputFile();

    std::ostream &
    stream();

    void
    commit();

  private:
    class TemporaryFile;
    std::unique_ptr<TemporaryFile> file;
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
