#include "app/expressions/constants.h"
#include "app/expressions/expression.h"
#include "base/instantiation.h"
#include "io/tokenizer.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

  NamedValues
  read_constants(const std::string &text)
  {
    std::vector<std::string>           names;
    std::map<std::string, std::string> definitions;
    for (const std::string &item : split_list(text))
      {
        const std::size_t sign = std::min(item.find('='), item.size());
        const std::string name(trimmed(std::string_view(item).substr(0, sign)));
        require(sign < item.size() && !name.empty() &&
                  !std::isdigit(name[0], std::locale::classic()) &&
                  std::all_of(name.begin(),
                              name.end(),
                              [](const char c) {
                                return std::isalnum(c, std::locale::classic()) || c == '_';
                              }),
                "--constant has '",
                item,
                "' where 'NAME = EXPR' is expected, with a name of letters, digits and _.");
        require(!Formula::is_reserved(name),
                "--constant: the name '",
                name,
                "' has a meaning in expressions already. Choose another.");
        if (definitions.insert_or_assign(name, trimmed(std::string_view(item).substr(sign + 1)))
              .second)
          names.push_back(name);
      }
    NamedValues named;
    for (const std::string &name : names)
      {
        const double value    = evaluate_number(definitions[name], "constant", named);
        named.constants[name] = value;
      }
    return named;
  }

  double
  evaluate_number(const std::string &text, const std::string &flag, const NamedValues &named)
  {
    try
      {
        const double  any_time = 0;
        const Formula formula(text,
                              [](const std::string &) { return std::nullopt; },
                              {},
                              3,
                              {named.constants, &any_time});
        require(!formula.uses_point && !formula.uses_material,
                "it must be a number, and cannot depend on the place, the material or the time.");
        const Point<3> anywhere;
        double         value = 0;
        formula.evaluate<3>({&anywhere, 1}, 0, nullptr, &value);
        require(std::isfinite(value), "it is NaN or infinite.");
        return value;
      }
    catch (const ExcVEM &error)
      {
        fail("--", flag, ": the expression '", text, "' does not parse: ", error.what());
      }
  }

  template <int dim>
  Point<dim>
  evaluate_point(const std::string &text, const std::string &flag, const NamedValues &named)
  {
    const std::vector<std::string> parts = split_vector(text);
    require(parts.size() == dim,
            "--",
            flag,
            ": the point '",
            text,
            "' has ",
            counted(parts.size(), "coordinate"),
            ", but needs ",
            dim,
            dim == 2 ? ", as in 'X, Y'." : ", as in 'X, Y, Z'.");
    Point<dim> point;
    for (unsigned int d = 0; d < dim; ++d)
      point[d] = evaluate_number(parts[d], flag, named);
    return point;
  }

  DEALVEM_INSTANTIATE(evaluate_point);
} // namespace dealvem::app
