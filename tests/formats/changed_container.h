#ifndef dealvem_tests_formats_changed_container_h
#define dealvem_tests_formats_changed_container_h

#include <functional>

#include "grid/formats/libraries/library_formats.h"

/// A file whose numbers are changed as they are read.
class ChangedContainer : public dealvem::internal::Container
{
public:
  /// An attribute is one value at PLACE:NAME.
  using Change = std::function<void(const std::string &place, std::vector<double> &values)>;

  ChangedContainer(std::unique_ptr<Container> file, Change change)
    : file(std::move(file))
    , change(std::move(change))
  {}

  bool
  has(const std::string &place) override
  {
    return file->has(place);
  }

  std::vector<std::string>
  children(const std::string &place) override
  {
    return file->children(place);
  }

  std::vector<std::size_t>
  shape(const std::string &place) override
  {
    return file->shape(place);
  }

  std::vector<double>
  numbers(const std::string &place) override
  {
    std::vector<double> values = file->numbers(place);
    change(place, values);
    return values;
  }

  std::string
  characters(const std::string &place) override
  {
    return file->characters(place);
  }

  std::optional<double>
  number_attribute(const std::string &place, const std::string &name) override
  {
    const std::optional<double> value = file->number_attribute(place, name);
    std::vector<double>         values(value ? 1 : 0, value.value_or(0));
    change(dealvem::internal::concat(place, ':', name), values);
    return values.empty() ? std::nullopt : std::optional(values[0]);
  }

  std::string
  text_attribute(const std::string &place, const std::string &name) override
  {
    return file->text_attribute(place, name);
  }

private:
  std::unique_ptr<Container> file;
  Change                     change;
};

#endif
