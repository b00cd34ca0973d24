#include <dealvem/base/exceptions.h>

namespace dealvem
{
  ExcVEM::ExcVEM(std::string message) : message(std::move(message)) {}

  const char *ExcVEM::what() const noexcept { return message.c_str(); }

  void ExcVEM::print_info(std::ostream &out) const { out << message << std::endl; }
}
