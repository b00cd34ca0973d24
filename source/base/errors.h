#ifndef dealvem_base_errors_h
#define dealvem_base_errors_h

#include <deal.II/base/point.h>

#include <dealvem/base/exceptions.h>

#include <locale>
#include <sstream>
#include <string>

namespace dealvem::internal
{
  template <typename T>
  void
  print_part(std::ostream &out, const T &part)
  {
    out << part;
  }

  template <int dim>
  void
  print_part(std::ostream &out, const dealii::Point<dim> &point)
  {
    for (unsigned int d = 0; d < dim; ++d)
      out << (d == 0 ? "(" : ", ") << point[d];
    out << ')';
  }

  /// The parts printed one after the other, the same under every locale.
  template <typename... Parts>
  std::string
  concat(const Parts &...parts)
  {
    std::ostringstream out;
    out.imbue(std::locale::classic());
    out.precision(9);
    (print_part(out, parts), ...);
    return out.str();
  }

  /// Two significant digits, for a message.
  std::string
  rounded(double number);

  /// "1 cell", "2 cells".
  inline std::string
  counted(const std::size_t n, const std::string &noun)
  {
    return concat(n, ' ', noun, n == 1 ? "" : "s");
  }

  template <typename... Parts>
  [[noreturn]] [[gnu::cold]] void
  fail(const Parts &...parts)
  {
    throw ExcVEM(concat(parts...));
  }

  /// The cause alone, without the source location and stack trace that deal.II adds.
  std::string
  message_of(const std::exception &error);

  /// Check user input. The message is put together only on failure.
  template <typename... Parts>
  inline void
  require(const bool condition, const Parts &...parts)
  {
    if (!condition)
      fail(parts...);
  }
} // namespace dealvem::internal

#endif
