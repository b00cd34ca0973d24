#ifndef dealvem_app_input_entries_h
#define dealvem_app_input_entries_h

#include <vector>

namespace dealvem::app
{
  enum class Command
  {
    solve,
    mesh
  };

  /// An entry with no name for its value is a switch.
  struct Entry
  {
    const char *name, *value_name, *default_value, *help;
  };

  /// The flags of a @p command, which are its parameter entries too.
  std::vector<Entry>
  entries_of(Command command);
} // namespace dealvem::app

#endif
