#include "base/errors.h"
#include "grid/formats/libraries/container.h"
#include "io/inflation.h"
#include "io/tokenizer.h"

namespace dealvem::internal
{
  std::vector<double>
  Container::exactly(const double n, const std::string &place)
  {
    std::vector<double> values = numbers(place);
    require(static_cast<double>(values.size()) == n,
            "'",
            place,
            "' has ",
            counted(values.size(), "value"),
            ", but ",
            n,
            " are expected.");
    return values;
  }

  std::vector<double>
  Container::numbers_if_present(const std::string &place)
  {
    return has(place) ? numbers(place) : std::vector<double>();
  }

  std::vector<std::string>
  Container::names(const std::string &place, std::size_t width)
  {
    if (!has(place))
      return {};
    const std::string text = characters(place);
    if (const std::vector<std::size_t> extents = shape(place); width == 0)
      width = extents.empty() ? text.size() : extents.back();
    std::vector<std::string> rows;
    for (std::size_t start = 0; width > 0 && start + width <= text.size(); start += width)
      rows.push_back(unpadded(std::string_view(text).substr(start, width)));
    return rows;
  }

  void
  Container::check_size(const std::string &place,
                        const double       n_values,
                        const double       value_size,
                        const Storage      storage)
  {
    const double n_bytes = n_values * value_size;
    require(storage == Storage::compressed || n_bytes <= static_cast<double>(file_size),
            "'",
            place,
            "' declares ",
            n_values,
            " values, more than a file of ",
            file_size,
            " bytes can hold.");
    try
      {
        // The numbers become doubles, however short they are in the file.
        n_bytes_read += std::max(n_bytes, 4 * n_values);
        InflationBudget(file_size).check(n_bytes_read);
      }
    catch (const ExcVEM &error)
      {
        fail("'", place, "' declares ", n_values, " values: ", error.what());
      }
  }

  std::string
  unpadded(const std::string_view name)
  {
    return std::string(trimmed(name.substr(0, name.find('\0'))));
  }
} // namespace dealvem::internal
