#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "base/errors.h"
#include "io/output_file.h"

namespace dealvem::internal
{
  namespace
  {
    namespace fs = std::filesystem;

    /// The named file that is being written, for a signal handler to remove.
    std::atomic<const char *> unfinished_file = nullptr;

  } // namespace

  /// Where the file system allows it, the file has no name until it is complete, so nothing is
  /// left however the program ends.
  class OutputFile::TemporaryFile
  {
  public:
    explicit TemporaryFile(const std::string &path)
      : name(path)
      , target(path)
    {
      std::error_code ignored;
      require(!path.empty(), "Cannot write a file with an empty name.");
      if (fs::is_symlink(target, ignored) && fs::exists(target, ignored))
        target = fs::canonical(target);
      if (fs::exists(target, ignored))
        {
          require(fs::is_regular_file(target, ignored),
                  "Cannot write ",
                  name,
                  ": it is a folder or a device.");
          check(access(target.c_str(), W_OK) == 0);
        }
      temporary =
        target.parent_path() / concat(".dealvem-", getpid(), '-', std::hash<std::string>()(path));
      unfinished_file = temporary.c_str();
#ifdef O_TMPFILE
      descriptor =
        open((target.parent_path() / ".").c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
      if (descriptor >= 0)
        out.open(unnamed_path(), std::ios::binary);
#endif
      is_unnamed = out.is_open();
      if (!is_unnamed)
        out.open(temporary, std::ios::binary);
      if (!out.good())
        release();
      check(out.good());
      out.imbue(std::locale::classic());
    }

    ~TemporaryFile()
    {
      release();
    }

    std::ostream &
    stream()
    {
      return out;
    }

    void
    commit()
    {
      out.close();
      check(out.good());
      if (is_unnamed)
        {
          unlink(temporary.c_str());
          check(
            linkat(
              AT_FDCWD, unnamed_path().c_str(), AT_FDCWD, temporary.c_str(), AT_SYMLINK_FOLLOW) ==
            0);
        }
      check(std::rename(temporary.c_str(), target.c_str()) == 0);
    }

  private:
    std::string
    unnamed_path() const
    {
      return concat("/proc/self/fd/", descriptor);
    }

    void
    release()
    {
      const int cause = errno;
      unlink(temporary.c_str());
      unfinished_file = nullptr;
      if (descriptor >= 0)
        close(std::exchange(descriptor, -1));
      errno = cause;
    }

    void
    check(const bool success) const
    {
      require(success, "Cannot write ", name, ": ", std::strerror(errno), '.');
    }

    std::string   name;
    fs::path      target, temporary;
    std::ofstream out;
    int           descriptor = -1;
    bool          is_unnamed = false;
  };

  OutputFile::OutputFile(const std::string &path)
    : file(std::make_unique<TemporaryFile>(path))
  {}

  OutputFile::~OutputFile() = default;

  std::ostream &
  OutputFile::stream()
  {
    return file->stream();
  }

  void
  OutputFile::commit()
  {
    file->commit();
  }

  void
  write_file(const std::string &path, const std::function<void(std::ostream &)> &write)
  {
    OutputFile file(path);
    write(file.stream());
    file.commit();
  }

  void
  remove_unfinished_file()
  {
    if (const char *path = unfinished_file)
      unlink(path);
  }

  void
  check_writable(const std::string &path)
  {
    const OutputFile file(path);
  }

  std::string
  extension_of(const std::string &path)
  {
    std::string extension = fs::path(path).extension();
    for (char &c : extension)
      c = std::tolower(c, std::locale::classic());
    return extension;
  }

} // namespace dealvem::internal
