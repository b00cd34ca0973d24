#ifndef dealvem_app_report_h
#define dealvem_app_report_h

#include <dealvem/multigrid/solver_plan.h>

#include <nlohmann/json.hpp>

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace dealvem::app
{
  /// Named results, printed as readable lines or as a JSON object.
  class Report
  {
  public:
    /// Each takes the JSON key and the label for people. An entry with no label is for JSON alone.
    void
    add_count(const char *key, const char *label, std::uint64_t value);
    void
    add_real(const char *key, const char *label, double value);
    void
    add_flag(const char *key, const char *label, bool value);
    void
    add_text(const char *key, const char *label, const std::string &value);
    void
    add_counts(const char *key, const char *label, const std::vector<std::uint64_t> &values);
    void
    add_texts(const char *key, const char *label, const std::vector<std::string> &values);
    void
    add_names(const char *key, const char *label, const std::map<std::string, unsigned int> &ids);
    /// A number, or lists and objects of numbers. People get six digits, and a line for each entry
    /// of an object or of a list of lists.
    void
    add_numbers(const char *key, const char *label, const nlohmann::ordered_json &value);

    /// Add all entries of @p other.
    void
    append(const Report &other);

    /// As a JSON object, or one line for each.
    void
    add_pairs(const char                                             *key,
              const char                                             *label,
              const std::vector<std::pair<std::string, std::string>> &pairs);
    /// As a JSON array of objects, or one line for each decision.
    void
    add_plan(const char *key, const char *label, const SolverPlan &plan);
    void
    add_group(const char *key, const char *label, const Report &group);
    /// Rows with the same entries, as a JSON array or a table.
    void
    add_table(const char *key, const char *label, const std::vector<Report> &rows);

    std::string
    json() const;
    std::string
    text() const;

  private:
    /// A line for people.
    struct Entry
    {
      std::string label, text;
    };

    void
    add(const char *key, const char *label, nlohmann::ordered_json value, std::string text);

    nlohmann::ordered_json object = nlohmann::ordered_json::object();
    std::vector<Entry>     entries;
  };
} // namespace dealvem::app

#endif
