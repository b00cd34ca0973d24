#include <boost/algorithm/string/join.hpp>

#include <iomanip>

#include "app/report.h"
#include "base/errors.h"

namespace dealvem::app
{
  using namespace internal;
  using boost::algorithm::join;

  namespace
  {
    constexpr int label_width = 24;

    std::string
    in_one_line(const nlohmann::ordered_json &value)
    {
      if (value.is_number())
        return concat(std::setprecision(6), value.get<double>() + 0.);
      std::vector<std::string> parts;
      for (const auto &[name, entry] : value.items())
        parts.push_back((value.is_object() ? name + ' ' : "") + in_one_line(entry));
      return value.is_object() ? join(parts, ", ") : '(' + join(parts, ", ") + ')';
    }
  } // namespace

  void
  Report::add(const char *key, const char *label, nlohmann::ordered_json value, std::string text)
  {
    object[key] = std::move(value);
    entries.push_back({label, std::move(text)});
  }

  void
  Report::add_count(const char *key, const char *label, const std::uint64_t value)
  {
    add(key, label, value, concat(value));
  }

  void
  Report::add_real(const char *key, const char *label, const double value)
  {
    const bool is_small = value != 0 && std::abs(value) < 1e-3;
    add(key,
        label,
        value,
        is_small ? concat(std::scientific, std::setprecision(3), value) :
                   concat(std::setprecision(4), value));
  }

  void
  Report::add_flag(const char *key, const char *label, const bool value)
  {
    add(key, label, value, value ? "yes" : "no");
  }

  void
  Report::add_text(const char *key, const char *label, const std::string &value)
  {
    add(key, label, value, value);
  }

  void
  Report::add_counts(const char *key, const char *label, const std::vector<std::uint64_t> &values)
  {
    std::vector<std::string> numbers(values.size());
    std::transform(values.begin(), values.end(), numbers.begin(), concat<std::uint64_t>);
    add(key, label, values, join(numbers, ", "));
  }

  void
  Report::add_texts(const char *key, const char *label, const std::vector<std::string> &values)
  {
    add(key, label, values, values.empty() ? "none" : join(values, "; "));
  }

  void
  Report::add_names(const char                                *key,
                    const char                                *label,
                    const std::map<std::string, unsigned int> &ids)
  {
    std::vector<std::string> parts;
    parts.reserve(ids.size());
    for (const auto &[name, id] : ids)
      parts.push_back(concat(name, " = ", id));
    add(key, ids.empty() ? "" : label, ids, join(parts, ", "));
  }

  void
  Report::add_numbers(const char *key, const char *label, const nlohmann::ordered_json &value)
  {
    constexpr std::size_t    max_lines = 40;
    std::vector<std::string> lines;
    if (value.is_object() || (value.is_array() && !value.empty() && value[0].is_structured()))
      for (const auto &[name, entry] : value.items())
        lines.push_back((value.is_object() ? name + ": " : "") + in_one_line(entry));
    else
      lines = {in_one_line(value)};
    if (lines.size() > max_lines)
      {
        lines.resize(max_lines);
        lines.back() = "... and more, which --json gives";
      }
    add(key, label, value, join(lines, '\n' + std::string(label_width, ' ')));
  }

  void
  Report::append(const Report &other)
  {
    object.update(other.object);
    entries.insert(entries.end(), other.entries.begin(), other.entries.end());
  }

  void
  Report::add_pairs(const char                                             *key,
                    const char                                             *label,
                    const std::vector<std::pair<std::string, std::string>> &pairs)
  {
    nlohmann::ordered_json   values = nlohmann::ordered_json::object();
    std::vector<std::string> lines;
    for (const auto &[name, text] : pairs)
      {
        values[name] = text;
        lines.push_back(concat(name, ": ", text));
      }
    add(key, label, values, join(lines, '\n' + std::string(label_width, ' ')));
  }

  void
  Report::add_plan(const char *key, const char *label, const SolverPlan &plan)
  {
    nlohmann::ordered_json   values = nlohmann::ordered_json::array();
    std::vector<std::string> lines;
    for (const SolverPlan::Decision &decision : plan.decisions)
      {
        values.push_back({{"subject", decision.subject},
                          {"choice", decision.choice},
                          {"reason", decision.reason}});
        lines.push_back(decision.text());
      }
    add(key, label, values, join(lines, '\n' + std::string(label_width, ' ')));
  }

  void
  Report::add_group(const char *key, const char *label, const Report &group)
  {
    std::vector<std::string> parts;
    for (const Entry &entry : group.entries)
      parts.push_back(entry.label + ' ' + entry.text);
    add(key, label, group.object, join(parts, ", "));
  }

  void
  Report::add_table(const char *key, const char *label, const std::vector<Report> &rows)
  {
    nlohmann::ordered_json objects = nlohmann::ordered_json::array();
    std::string            heading, lines;
    for (const Report &row : rows)
      {
        objects.push_back(row.object);
        heading = "\n";
        lines += '\n';
        for (const Entry &entry : row.entries)
          {
            heading += concat(std::setw(12), entry.label);
            lines += concat(std::setw(12), entry.text);
          }
      }
    add(key, label, objects, heading + lines);
  }

  std::string
  Report::json() const
  {
    return object.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
  }

  std::string
  Report::text() const
  {
    std::vector<std::string> lines;
    for (const Entry &entry : entries)
      if (!entry.label.empty())
        lines.push_back(concat(std::left, std::setw(label_width), entry.label, entry.text));
    return join(lines, "\n");
  }
} // namespace dealvem::app
