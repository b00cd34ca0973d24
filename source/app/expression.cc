#include <deal.II/base/function_parser.h>
#include <deal.II/base/thread_local_storage.h>
#include <deal.II/base/utilities.h>

#include <iostream>
#include <regex>

#include "app/expression.h"
#include "base/errors.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// Threads that share a FunctionParser take a lock for each value, so each gets its own.
    class Expression : public Function<2>
    {
    public:
      explicit Expression(std::string text)
        : text(std::move(text))
      {}

      double
      value(const Point<2> &point, unsigned int = 0) const override
      {
        return parser().value(point);
      }

      void
      value_list(const std::vector<Point<2>> &points,
                 std::vector<double>         &values,
                 unsigned int = 0) const override
      {
        parser().value_list(points, values);
      }

    private:
      const FunctionParser<2> &
      parser() const
      {
        std::unique_ptr<FunctionParser<2>> &own = parsers.get();
        if (!own)
          {
            own = std::make_unique<FunctionParser<2>>();
            own->initialize("x,y", text, {{"pi", numbers::PI}, {"Pi", numbers::PI}});
          }
        return *own;
      }

      std::string                                                             text;
      mutable Threads::ThreadLocalStorage<std::unique_ptr<FunctionParser<2>>> parsers;
    };

    using Functions2 = std::vector<std::unique_ptr<Function<2>>>;

    Functions2
    parse_all(const std::string &text, const std::string &flag)
    {
      Functions2 functions;
      for (const std::string &piece : split_list(text))
        functions.push_back(parse_expression(piece, flag));
      return functions;
    }

    class Gradient : public Function<2>
    {
    public:
      explicit Gradient(Functions2 entries)
        : entries(std::move(entries))
      {}

      void
      gradient_list(const std::vector<Point<2>> &points,
                    std::vector<Tensor<1, 2>>   &gradients,
                    unsigned int = 0) const override
      {
        std::vector<double> values(points.size());
        for (unsigned int d = 0; d < 2; ++d)
          {
            entries[d]->value_list(points, values);
            for (unsigned int q = 0; q < points.size(); ++q)
              gradients[q][d] = values[q];
          }
      }

    private:
      Functions2 entries;
    };

    class TensorExpression : public TensorFunction<2, 2>
    {
    public:
      explicit TensorExpression(Functions2 entries)
        : entries(std::move(entries))
      {}

      Tensor<2, 2>
      value(const Point<2> &point) const override
      {
        return Tensor<2, 2>(
          {{entries[0]->value(point), entries[1]->value(point)},
           {entries[entries.size() - 2]->value(point), entries.back()->value(point)}});
      }

    private:
      Functions2 entries;
    };
  } // namespace

  std::vector<std::string>
  split_list(const std::string &text)
  {
    return Utilities::split_string_list(text, ';');
  }

  std::unique_ptr<Function<2>>
  parse_expression(const std::string &text, const std::string &flag)
  {
    const auto refuse = [&](const std::string &reason) {
      fail("--", flag, ": the expression '", text, "' does not parse: ", reason);
    };
    // muParser would take "1,5" for two expressions, and "x=1" for an assignment.
    int depth = 0;
    for (const char c : text)
      if (depth += c == '(' ? 1 : c == ')' ? -1 : 0; c == ',' && depth == 0)
        refuse("it has a comma outside a function call. Write decimal points.");
    if (std::regex_search(text, std::regex("[^<>=!]=[^=]")))
      refuse("write == to compare.");

    auto expression = std::make_unique<Expression>(text);
    // FunctionParser prints its own account of an error before it throws.
    std::ostringstream discarded;
    std::streambuf    *error_buffer = std::cerr.rdbuf(discarded.rdbuf());
    std::string        problem;
    double             value = 0;
    try
      {
        value = expression->value({});
      }
    catch (const std::exception &error)
      {
        problem = message_of(error);
      }
    std::cerr.rdbuf(error_buffer);
    if (!problem.empty())
      refuse(problem.substr(problem.find("The parser said: ") == std::string::npos ?
                              0 :
                              problem.find("The parser said: ") + 17));

    if (std::regex_search(text, std::regex(R"(\b(x|y|rand|rand_seed)\b)")))
      return expression;
    require(std::isfinite(value), "--", flag, ": the expression '", text, "' is NaN or infinite.");
    return std::make_unique<Functions::ConstantFunction<2>>(value);
  }

  std::unique_ptr<Function<2>>
  parse_gradient(const std::string &text, const std::string &flag)
  {
    require(split_list(text).size() == 2,
            "--",
            flag,
            " needs two expressions with a semicolon between them.");
    return std::make_unique<Gradient>(parse_all(text, flag));
  }

  std::unique_ptr<TensorFunction<2, 2>>
  parse_tensor(const std::string &text, const std::string &flag)
  {
    require(split_list(text).size() == 3 || split_list(text).size() == 4,
            "--",
            flag,
            " is one expression, or a tensor as 'kxx; kxy; kyy'.");
    return std::make_unique<TensorExpression>(parse_all(text, flag));
  }
} // namespace dealvem::app
