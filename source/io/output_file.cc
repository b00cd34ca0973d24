#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cstring>
#include <random>

#include "base/errors.h"
#include "io/output_file.h"
#include "io/tokenizer.h"

namespace dealvem::internal
{
  namespace
  {
    namespace fs = std::filesystem;

    /// The file that is being written, for a signal handler to remove.
    std::atomic<const char *> unfinished_file = nullptr;
  } // namespace

  OutputFile::OutputFile(const std::string &path)
    : name(path)
    , target(path)
  {
    require(!path.empty(), "Cannot write a file with an empty name.");
    std::error_code ignored;
    const bool      exists = fs::exists(target, ignored);
    if (exists)
      {
        require(fs::is_regular_file(target, ignored),
                "Cannot write ",
                name,
                ": it is a folder or a device.");
        check(access(target.c_str(), W_OK) == 0);
      }
    // A link stays, also if its file is yet to be made.
    constexpr unsigned int max_links = 40;
    for (unsigned int n = 0; fs::is_symlink(target, ignored); ++n)
      {
        require(n < max_links, "Cannot write ", name, ": its links lead in a circle.");
        target = target.parent_path() / fs::read_symlink(target);
      }
    std::random_device random;
    temporary = target.parent_path() / concat(".dealvem-", std::hex, random(), random());
    // The old file may be private, so the new one is, until it gets that file's permissions.
    unfinished_file = temporary.c_str();
    descriptor =
      open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, exists ? 0600 : 0666);
    if (descriptor < 0)
      unfinished_file = nullptr;
    check(descriptor >= 0);
    out.imbue(std::locale::classic());
    out.open(temporary, std::ios::binary);
  }

  OutputFile::~OutputFile()
  {
    unlink(temporary.c_str());
    unfinished_file = nullptr;
    close(descriptor);
  }

  void
  OutputFile::commit()
  {
    out.close();
    check(out.good());
    if (struct stat old = {}; stat(target.c_str(), &old) == 0)
      {
        // Only root may give a file away. A group that cannot be kept does not pass on its rights.
        const bool has_group = fchown(descriptor, old.st_uid, old.st_gid) == 0 ||
                               fchown(descriptor, -1, old.st_gid) == 0;
        // This fails on file systems that have no permissions, such as FAT.
        fchmod(descriptor, old.st_mode & (has_group ? 0777 : 0707));
      }
    check(fsync(descriptor) == 0);
    check(std::rename(temporary.c_str(), target.c_str()) == 0);
  }

  void
  OutputFile::check(const bool success) const
  {
    require(success, "Cannot write ", name, ": ", std::strerror(errno), '.');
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
    return to_lower(fs::path(path).extension().string());
  }

} // namespace dealvem::internal
