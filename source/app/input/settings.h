#ifndef dealvem_app_input_settings_h
#define dealvem_app_input_settings_h

#include <vector>

#include "app/expressions/formula.h"
#include "app/input/boundary_lists.h"
#include "app/input/entries.h"
#include "app/input/parameter_file.h"
#include "base/errors.h"

namespace dealvem::app
{

  /// A command's settings. Each is a flag and a parameter entry of the same name, and flags win.
  class Settings
  {
  public:
    Settings(Command command, const std::vector<std::string> &arguments);

    /// Set if the arguments ask for help or for a parameter file, and for no work.
    std::string text_to_print;
    /// What was given and is not used.
    std::vector<std::string> warnings;
    /// The lists of boundaries from the parameter file and from the flags. text() has them merged,
    /// as far as that can be done without the names of the mesh.
    BoundaryLists file_lists, flag_lists;

    /// Those of --constant.
    NamedValues named_values;

    std::string
    text(const std::string &name) const
    {
      return parameters.get(name);
    }

    bool
    has(const std::string &name) const
    {
      return !text(name).empty();
    }

    /// Whether an entry differs from its default.
    bool
    is_set(const std::string &name) const
    {
      return text(name) != defaults.at(name);
    }

    /// Whether the mesh is to be generated and not read. Collective.
    bool
    names_generator() const;

    bool
    is_on(const std::string &name) const;

    double
    real(const std::string &name) const
    {
      return to_real(text(name), name);
    }

    std::uint64_t
    integer(const std::string  &name,
            const std::uint64_t low,
            const std::uint64_t high = 4'000'000'000) const
    {
      return to_integer(text(name), "--" + name, low, high);
    }

    template <typename Enum>
    Enum
    choice(const std::string &name, const std::vector<std::pair<std::string, Enum>> &choices) const
    {
      std::string known;
      for (const auto &[word, value] : choices)
        {
          if (word == text(name))
            return value;
          known += (known.empty() ? "" : ", ") + word;
        }
      internal::fail("--", name, " is '", text(name), "', but must be one of: ", known, '.');
    }

    static double
    to_real(const std::string &text, const std::string &name);
    static std::uint64_t
    to_integer(const std::string &text,
               const std::string &what,
               std::uint64_t      low,
               std::uint64_t      high);

  private:
    void
    merge_boundary_lists(const std::map<std::string, std::string> &in_file,
                         const std::map<std::string, std::string> &given);
    void
    warn_of_unused_entries(Command command);

    Parameters                         parameters;
    std::map<std::string, std::string> defaults;
  };
} // namespace dealvem::app

#endif
