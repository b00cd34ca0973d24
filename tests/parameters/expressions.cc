// The program's expressions mean what they mean to deal.II's FunctionParser.

#include <deal.II/base/function_parser.h>

#include "app/expressions/formula.h"
#include "tests.h"

double
value_of(const std::string &text, const Point<3> &point = {}, const types::material_id material = 0)
{
  const std::map<std::string, unsigned int> ids = {
    {"rock", 4}, {"a<b<c, (d)=**", 4000000000}, {"max", 6}};
  const app::Formula formula(
    text,
    [&](const std::string &name) {
      return ids.count(name) > 0 ? std::optional(ids.at(name)) : std::nullopt;
    },
    {},
    3);
  double value = 0;
  formula.evaluate<3>({&point, 1}, material, nullptr, &value);
  return value;
}

std::string
random_expression(std::mt19937 &random, const unsigned int depth)
{
  static const std::vector<std::string> leaves = {"x", "y", "z", "pi", "2", "0.3", "1.5e-1"},
                                        forms  = {"(@+@)",
                                                  "@-@",
                                                  "@*@",
                                                  "@/@",
                                                  "(-@)",
                                                  "abs(@)^(@)",
                                                  "((@)<(@))",
                                                  "((@)>=(@))",
                                                  "((@)<(@) ? @ : @)",
                                                  "((@) & (@))",
                                                  "((@) | (@))",
                                                  "((@)<x && (@)>y)",
                                                  "((@)<x || (@)>y)",
                                                  "if(@, @, @)",
                                                  "int(@)",
                                                  "ceil(@)",
                                                  "floor(@)",
                                                  "cot(@)",
                                                  "csc(@)",
                                                  "sec(@)",
                                                  "log(@)",
                                                  "log10(@)",
                                                  "pow(@, @)",
                                                  "erfc(@)",
                                                  "sin (@)",
                                                  "atan2(@, @)",
                                                  "min(@, @, @)",
                                                  "sign(@)"};
  if (depth == 0)
    return leaves[random() % leaves.size()];
  std::string text;
  for (const char c : forms[random() % forms.size()])
    text += c == '@' ? random_expression(random, random() % depth) : std::string{c};
  return text;
}

void
test()
{
  std::mt19937 random(3);
  unsigned int n_compared = 0;
  for (unsigned int trial = 0; trial < 1000; ++trial)
    {
      const std::string text = random_expression(random, 3);
      const Point<3>    point(0.37, -1.62, 2.81);
      FunctionParser<3> parser;
      parser.initialize("x,y,z", text, {{"pi", numbers::PI}});
      // FunctionParser rounds through an int, which holds neither NaN nor a large number.
      if (const double expected = parser.value(point); std::abs(expected) < 1e9)
        {
          check_close(value_of(text, point), expected, 1e-14 * std::abs(expected), text);
          ++n_compared;
        }
    }
  check(n_compared > 900, "most values are finite");

  for (const auto &[text, value] : {std::pair("_pi", numbers::PI),
                                    {"2^3**2", 512},
                                    {"erf(0.5) + erfc(0.5)", 1},
                                    {"rock + 'rock'", 8},
                                    {"\"a<b<c, (d)=**\" - 1", 3999999999},
                                    {"max(max, 1)", 6},
                                    {"1&&x<1", 1},
                                    {"(0.5 && 1) + (0.3 || 0)", 2},
                                    {"2*3; ", 6},
                                    {"int(3e9 + 0.4)", 3e9},
                                    {"-asinh(-1e9)", std::log(2e9)},
                                    {"asinh(1e-18) + atanh(1e-18)", 2e-18}})
    check_close(value_of(text), value, 1e-15 * value, text);
  for (types::material_id material = 1; material < 1000; material += 49)
    check(value_of("(material_id - 1) / 49", {}, material) == std::floor(material / 49.),
          "arithmetic on ids is exact");
  check(value_of("material_id", {}, 4294967294) == 4294967294, "a large id is exact");
  check(value_of("rand() - rand()") != 0 && value_of("rand_seed(1) - rand_seed(1)") == 0,
        "draws differ, unless their seeds agree");
  check(value_of(std::string(9000, '(') + '1' + std::string(9000, ')')) == 1,
        "brackets may nest deeply");

  for (const auto &[text, phrase] :
       {std::pair<std::string, std::string>("0 < x <= 1", "0 < x && x <= 1"),
        {"x > 0 ? 1 == y != z : 2", "1 == y && y != z"},
        {"(x = 1)", "=="},
        {"sin(x), 2", "comma"},
        {"(x)(y)", ")*("},
        {"2 pi", "2*pi"},
        {"x sin(y)", "x*sin"},
        {"foo(x)", "no function 'foo'"},
        {"cos + 1", "cos(x)"},
        {"rand", "rand()"},
        {"2e*x", "needs a *"},
        {"x <> 1", "!="},
        {"sin(x", "not closed"},
        {"'sand'", "'sand' is not known"},
        {"'rock", "not closed"},
        {"[x]", "round brackets"},
        {std::string(20000, '1'), "limit of 20000"}})
    show_refusal([&, text = text] { value_of(text); }, phrase);
  for (const char *text : {"", "(", "x)", "1 ? 2", "pow(1)", "x ! y", "rand(1)", "1 & ", "x % 2"})
    check_refused([&] { value_of(text); }, "");
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
