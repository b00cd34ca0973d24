#include <muParser.h>

#include "app/expressions/formula.h"
#include "base/hash.h"
#include "io/tokenizer.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

  /// muParser with the functions that deal.II's FunctionParser adds to it.
  struct Formula::Parser
  {
    Parser()
    {
      parser.DefineVar("x", &point[0]);
      parser.DefineVar("y", &point[1]);
      parser.DefineVar("z", &point[2]);
      parser.DefineVar("material_id", &material);
      // muParser's own _pi has 13 digits.
      for (const char *name : {"pi", "Pi", "PI", "_pi"})
        parser.DefineConst(name, numbers::PI);
      parser.DefineConst("e", numbers::E);

      // muParser's own inverse hyperbolic functions lose all digits at small or large arguments.
      using Unary = std::pair<const char *, mu::fun_type1>;
      for (const auto &[name, function] : {Unary{"int", std::round},
                                           Unary{"ceil", std::ceil},
                                           Unary{"floor", std::floor},
                                           Unary{"log", std::log},
                                           Unary{"asinh", std::asinh},
                                           Unary{"acosh", std::acosh},
                                           Unary{"atanh", std::atanh},
                                           Unary{"erf", std::erf},
                                           Unary{"erfc", std::erfc},
                                           Unary{"cot", [](double a) { return 1 / std::tan(a); }},
                                           Unary{"csc", [](double a) { return 1 / std::sin(a); }},
                                           Unary{"sec", [](double a) { return 1 / std::cos(a); }}})
        parser.DefineFun(name, function);
      parser.DefineFun<mu::fun_type2>("pow", std::pow);
      parser.DefineFun<mu::fun_type3>(
        "if", [](double condition, double a, double b) { return is_true(condition) ? a : b; });

      // With letters among these, as by default, "&&x" would be read as "&" and "&x".
      parser.DefineOprtChars("&|");
      parser.DefineOprt(
        "|", [](double a, double b) -> double { return is_true(a) || is_true(b); }, mu::prLOR);
      parser.DefineOprt(
        "&", [](double a, double b) -> double { return is_true(a) && is_true(b); }, mu::prLAND);

      constexpr bool is_foldable = false;
      parser.DefineFunUserData("rand_seed", noise, this, is_foldable);
      parser.DefineFunUserData("rand", unseeded_noise, this, is_foldable);
    }

    static bool
    is_true(const double value)
    {
      return std::round(value) != 0;
    }

    /// In [0, 1). It depends on the point and the seed alone, and so not on threads or ranks.
    static double
    noise(void *self, const double seed)
    {
      Parser &state = *static_cast<Parser *>(self);
      ++state.n_draws;
      const auto [x, y, z] = state.point;
      const double spread =
        random_number(bits_of(x) ^ (z != 0 ? mix_bits(bits_of(z)) : 0), bits_of(y)) * 1e5 *
        (2 + std::sin(seed));
      return spread - std::floor(spread);
    }

    /// Each draw at a point has a seed of its own.
    static double
    unseeded_noise(void *self)
    {
      return noise(self, static_cast<Parser *>(self)->n_draws + 0.5);
    }

    mu::Parser            parser;
    std::array<double, 3> point    = {};
    double                material = 0, time = 0;
    unsigned int          n_draws = 0;
    std::vector<double>   array_values;
  };

  Formula::Formula(const std::string              &expression,
                   const NameLookup               &id_of,
                   const std::vector<std::string> &known_arrays,
                   const unsigned int              dim,
                   const NamedValues              &named)
  {
    require(expression.size() < mu::MaxLenExpression,
            "it reaches the limit of ",
            mu::MaxLenExpression,
            " characters.");
    std::string array_list;
    for (std::size_t k = 0; k < std::min<std::size_t>(known_arrays.size(), 20); ++k)
      array_list += (k == 0 ? " Its arrays are " : ", ") + known_arrays[k];
    std::string constant_list;
    for (const auto &entry : named.constants)
      constant_list += entry.first + ", ";
    const auto known_id = [&](const std::string &name) {
      const std::optional<unsigned int> id = id_of(name);
      require(id || name.find_first_of("0123456789") != 0,
              '\'',
              name,
              "' is no number that a double holds. A product needs a *.");
      require(id.has_value(),
              "the name '",
              name,
              "' is not known. There are x, y, ",
              dim == 3 ? "z, " : "",
              named.time != nullptr ? "t, " : "",
              "material_id, pi, e, ",
              constant_list,
              "and the names in the mesh file.",
              array_list,
              array_list.empty() ? "" : ".",
              name == "z" ? " The mesh is plane." :
              name == "t" ? " The time needs --end-time." :
                            "");
      return *id;
    };
    text = in_muparser_spelling(expression, known_id);
    refuse_misreadings(text);

    Parser     trial;
    const auto is_function = [&](const std::string &name) {
      return trial.parser.GetFunDef().count(name) > 0;
    };
    try
      {
        trial.parser.SetExpr(text);
        if (dim == 2)
          trial.parser.RemoveVar("z");
        for (const auto &[name, variable] : trial.parser.GetUsedVar())
          if (name == "material_id")
            uses_material = true;
          else if (trial.parser.GetVar().count(name) > 0)
            uses_point = true;
          else if (named.constants.count(name) > 0)
            constants[name] = named.constants.at(name);
          else if (name == "t" && named.time != nullptr)
            time = named.time;
          else if (!id_of(name) && std::count(known_arrays.begin(), known_arrays.end(), name) > 0)
            arrays.push_back(name);
          else if (is_function(name) && !id_of(name))
            fail("write the argument in brackets, as in ", name, name == "rand" ? "()." : "(x).");
          else
            constants[name] = known_id(name);
        uses_point = uses_point || time != nullptr || text.find("rand(") != std::string::npos ||
                     text.find("rand_seed(") != std::string::npos;
        parser_of_this_thread().parser.Eval();
      }
    catch (const mu::ParserError &error)
      {
        const mu::EErrorCodes code = error.GetCode();
        if (code == mu::ecUNEXPECTED_VAR || code == mu::ecUNEXPECTED_VAL ||
            code == mu::ecUNEXPECTED_FUN ||
            (code == mu::ecUNEXPECTED_PARENS && error.GetToken() == "("))
          fail(advice_on_missing_operator(
            std::string_view(text).substr(0, error.GetPos()), error.GetToken(), is_function));
        fail(code == mu::ecMISSING_PARENS ? "a bracket is not closed." : error.GetMsg());
      }
  }

  bool
  Formula::is_reserved(const std::string &name)
  {
    const Parser own;
    return own.parser.GetVar().count(name) + own.parser.GetConst().count(name) +
             own.parser.GetFunDef().count(name) >
           0;
  }

  Formula::Parser &
  Formula::parser_of_this_thread() const
  {
    std::shared_ptr<Parser> &own = parsers.get();
    if (!own)
      {
        own = std::make_shared<Parser>();
        own->parser.SetExpr(text);
        for (const auto &[name, value] : constants)
          own->parser.DefineConst(name, value);
        if (time != nullptr)
          own->parser.DefineVar("t", &own->time);
        own->array_values.resize(arrays.size());
        for (std::size_t k = 0; k < arrays.size(); ++k)
          own->parser.DefineVar(arrays[k], &own->array_values[k]);
        // The optimiser turns (m - 1) / 3 into m / 3 - 1 / 3, which need not be a whole number, and
        // takes the 0.5 in 0.5 && 1 for false.
        own->parser.EnableOptimizer(!uses_material && arrays.empty() &&
                                    text.find_first_of("&|") == std::string::npos);
      }
    return *own;
  }

  template <int dim>
  void
  Formula::evaluate(const ArrayView<const Point<dim>> points,
                    const double                      material,
                    const double                     *array_values,
                    double                           *values) const
  {
    Parser &own  = parser_of_this_thread();
    own.material = material;
    own.time     = time != nullptr ? *time : 0;
    for (const Point<dim> &point : points)
      {
        for (unsigned int d = 0; d < dim; ++d)
          own.point[d] = point[d];
        for (double &value : own.array_values)
          value = *array_values++;
        own.n_draws = 0;
        *values++   = own.parser.Eval();
      }
  }

  template void
  Formula::evaluate(ArrayView<const Point<2>>, double, const double *, double *) const;
  template void
  Formula::evaluate(ArrayView<const Point<3>>, double, const double *, double *) const;
} // namespace dealvem::app
