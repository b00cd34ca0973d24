#include <boost/algorithm/string/join.hpp>

#include <iomanip>

#include "app/report.h"
#include "base/errors.h"
#include "io/text_encoding.h"

namespace dealvem::app
{
  using namespace internal;
  using boost::algorithm::join;

  void
  Report::add_count(const char *key, const char *label, const std::uint64_t value)
  {
    entries.push_back({key, label, concat(value), concat(value)});
  }

  void
  Report::add_real(const char *key, const char *label, const double value)
  {
    const bool is_small = value != 0 && std::abs(value) < 1e-3;
    entries.push_back({key,
                       label,
                       std::isfinite(value) ? exact_decimal(value) : "null",
                       is_small ? concat(std::scientific, std::setprecision(3), value) :
                                  concat(std::setprecision(4), value)});
  }

  void
  Report::add_flag(const char *key, const char *label, const bool value)
  {
    entries.push_back({key, label, value ? "true" : "false", value ? "yes" : "no"});
  }

  void
  Report::add_text(const char *key, const char *label, const std::string &value)
  {
    entries.push_back({key, label, quote_json(value), value});
  }

  void
  Report::add_counts(const char *key, const char *label, const std::vector<std::uint64_t> &values)
  {
    std::vector<std::string> numbers(values.size());
    std::transform(values.begin(), values.end(), numbers.begin(), concat<std::uint64_t>);
    entries.push_back({key, label, '[' + join(numbers, ", ") + ']', join(numbers, ", ")});
  }

  void
  Report::add_texts(const char *key, const char *label, const std::vector<std::string> &values)
  {
    std::vector<std::string> quoted(values.size());
    std::transform(values.begin(), values.end(), quoted.begin(), quote_json);
    entries.push_back(
      {key, label, '[' + join(quoted, ", ") + ']', values.empty() ? "none" : join(values, "; ")});
  }

  void
  Report::add_names(const char                                *key,
                    const char                                *label,
                    const std::map<std::string, unsigned int> &ids)
  {
    Report group;
    for (const auto &[name, id] : ids)
      group.entries.push_back({name, name + " =", concat(id), concat(id)});
    add_group(key, ids.empty() ? "" : label, group);
  }

  void
  Report::add_group(const char *key, const char *label, const Report &group)
  {
    std::vector<std::string> parts;
    for (const Entry &entry : group.entries)
      parts.push_back(entry.label + ' ' + entry.text);
    entries.push_back({key, label, group.json(), join(parts, ", ")});
  }

  void
  Report::add_table(const char *key, const char *label, const std::vector<Report> &rows)
  {
    std::vector<std::string> objects;
    std::string              heading, lines;
    for (const Report &row : rows)
      {
        objects.push_back(row.json());
        heading = "\n";
        lines += '\n';
        for (const Entry &entry : row.entries)
          {
            heading += concat(std::setw(12), entry.label);
            lines += concat(std::setw(12), entry.text);
          }
      }
    entries.push_back({key, label, '[' + join(objects, ", ") + ']', heading + lines});
  }

  std::string
  Report::json() const
  {
    std::vector<std::string> members;
    for (const Entry &entry : entries)
      members.push_back(quote_json(entry.key) + ": " + entry.json);
    return '{' + join(members, ", ") + '}';
  }

  std::string
  Report::text() const
  {
    std::vector<std::string> lines;
    for (const Entry &entry : entries)
      if (!entry.label.empty())
        lines.push_back(concat(std::left, std::setw(24), entry.label, entry.text));
    return join(lines, "\n");
  }
} // namespace dealvem::app
