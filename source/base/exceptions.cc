#include <dealvem/base/exceptions.h>

#include <boost/algorithm/string.hpp>

#include <iomanip>

#include "base/errors.h"

namespace dealvem
{
  ExcVEM::ExcVEM(std::string message)
    : message(std::move(message))
  {}

  const char *
  ExcVEM::what() const noexcept
  {
    return message.c_str();
  }

  void
  ExcVEM::print_info(std::ostream &out) const
  {
    out << message << std::endl;
  }

  std::string
  internal::rounded(const double number)
  {
    return concat(std::setprecision(2), number);
  }

  std::string
  internal::message_of(const std::exception &error)
  {
    if (dynamic_cast<const std::bad_alloc *>(&error) != nullptr)
      return "There is not enough memory.";
    const auto *from_deal_ii = dynamic_cast<const dealii::ExceptionBase *>(&error);
    if (from_deal_ii == nullptr || dynamic_cast<const ExcVEM *>(&error) != nullptr)
      return error.what();
    std::stringstream text;
    from_deal_ii->print_info(text);
    return boost::algorithm::join(
      std::vector<std::string>(std::istream_iterator<std::string>(text), {}), " ");
  }
} // namespace dealvem
