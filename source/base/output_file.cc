#include <unistd.h>

#include <charconv>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "base/errors.h"
#include "base/output_file.h"

namespace dealvem::internal
{
  namespace
  {
    namespace fs = std::filesystem;

    class TemporaryFile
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
        out.open(temporary, std::ios::binary);
        check(out.good());
        out.imbue(std::locale::classic());
      }

      ~TemporaryFile()
      {
        std::error_code ignored;
        fs::remove(temporary, ignored);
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
        check(out.good() && std::rename(temporary.c_str(), target.c_str()) == 0);
      }

    private:
      void
      check(const bool success) const
      {
        require(success, "Cannot write ", name, ": ", std::strerror(errno), '.');
      }

      std::string   name;
      fs::path      target, temporary;
      std::ofstream out;
    };

    /// Replace what is not UTF-8, or is a control character that XML forbids, by '?'.
    std::string
    printable(std::string text)
    {
      for (std::size_t i = 0; i < text.size();)
        {
          const auto        lead   = static_cast<unsigned char>(text[i]);
          const std::size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : lead >= 0xc2 ? 2 : 1;
          bool              valid  = length > 1 ? lead <= 0xf4 && i + length <= text.size() :
                                                  (lead >= 0x20 && lead < 0x80) || lead == '\n' || lead == '\t';
          for (std::size_t k = 1; k < length && valid; ++k)
            valid = (text[i + k] & 0xc0) == 0x80;
          if (!valid)
            text[i] = '?';
          i += valid ? length : 1;
        }
      return text;
    }

    std::string
    replace_characters(const std::string               &text,
                       const std::string               &special,
                       const std::vector<const char *> &replacements)
    {
      std::string result;
      for (const char c : printable(text))
        if (const std::size_t k = special.find(c); k != std::string::npos)
          result += replacements[k];
        else
          result += c;
      return result;
    }
  } // namespace

  void
  write_file(const std::string &path, const std::function<void(std::ostream &)> &write)
  {
    TemporaryFile file(path);
    write(file.stream());
    file.commit();
  }

  void
  check_writable(const std::string &path)
  {
    const TemporaryFile file(path);
  }

  std::string
  extension_of(const std::string &path)
  {
    std::string extension = fs::path(path).extension();
    for (char &c : extension)
      c = std::tolower(c, std::locale::classic());
    return extension;
  }

  std::string
  escape_xml(const std::string &text)
  {
    return replace_characters(
      text, "&<>\"'\n\t", {"&amp;", "&lt;", "&gt;", "&quot;", "&apos;", "&#10;", "&#9;"});
  }

  std::string
  quote_json(const std::string &text)
  {
    return '"' + replace_characters(text, "\"\\\n\t", {"\\\"", "\\\\", "\\n", "\\t"}) + '"';
  }

  std::string
  exact_decimal(const double value)
  {
    std::array<char, 32> buffer{};
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr};
  }
} // namespace dealvem::internal
