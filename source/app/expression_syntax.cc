#include <deal.II/base/numbers.h>

#include <set>

#include "app/expression_syntax.h"
#include "io/text_encoding.h"
#include "io/tokenizer.h"

namespace dealvem::app
{
  using namespace internal;

  namespace
  {
    struct Token
    {
      enum class Kind
      {
        number,
        name,
        quoted_name,
        sign
      };

      bool
      is_any_sign(const std::initializer_list<const char *> signs) const
      {
        return kind == Kind::sign && std::find(signs.begin(), signs.end(), text) != signs.end();
      }

      Kind        kind;
      std::string text;
    };

    using Tokens = std::vector<Token>;

    constexpr const char *digits = "0123456789",
                         *name_letters =
                           "0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

    std::size_t
    end_of_number(const std::string &text, const std::size_t start)
    {
      const std::size_t end = std::min(text.find_first_not_of("0123456789.", start), text.size());
      if (text[end] != 'e' && text[end] != 'E')
        return end;
      const std::size_t exponent = end + (text[end + 1] == '+' || text[end + 1] == '-' ? 2 : 1);
      const std::size_t last     = std::min(text.find_first_not_of(digits, exponent), text.size());
      return last > exponent ? last : end;
    }

    Tokens
    split_into_tokens(const std::string &text)
    {
      const std::set<std::string> pairs = {"**", "&&", "||", "<=", ">=", "==", "!="};
      Tokens                      tokens;
      for (std::size_t i = 0, end = 0;
           (i = text.find_first_not_of(" \t\r\n", end)) != std::string::npos;)
        if (const char c = text[i]; (c >= '0' && c <= '9') || c == '.')
          tokens.push_back(
            {Token::Kind::number, text.substr(i, (end = end_of_number(text, i)) - i)});
        else if (std::string_view(name_letters).find(c) != std::string_view::npos)
          tokens.push_back({Token::Kind::name,
                            text.substr(i, (end = text.find_first_not_of(name_letters, i)) - i)});
        else if ((c == '"' || c == '\'') && text.find(c, i + 1) != std::string::npos)
          {
            end = text.find(c, i + 1) + 1;
            tokens.push_back({Token::Kind::quoted_name, text.substr(i + 1, end - i - 2)});
          }
        else
          {
            end = i + (pairs.count(text.substr(i, 2)) > 0 ? 2 : 1);
            tokens.push_back({Token::Kind::sign, text.substr(i, end - i)});
          }
      return tokens;
    }

    bool
    is_comparison(const Token &token)
    {
      return token.is_any_sign({"<", ">", "<=", ">=", "==", "!="});
    }

    /// The tokens from @p first on in one direction, up to a comparison or anything that binds
    /// less. Also returns where that is.
    std::pair<std::string, std::size_t>
    operand(const Tokens &tokens, std::size_t first, const bool forward)
    {
      std::string text;
      for (int depth = 0; first < tokens.size(); first += forward ? 1 : -1)
        {
          const Token &token = tokens[first];
          depth += token.is_any_sign({forward ? "(" : ")"}) ? 1 :
                   token.is_any_sign({forward ? ")" : "("}) ? -1 :
                                                              0;
          if (depth < 0 ||
              (depth == 0 &&
               (is_comparison(token) || token.is_any_sign({"&&", "||", "&", "|", "?", ":", ","}))))
            break;
          text.insert(forward ? text.size() : 0, token.text);
        }
      return {text, first};
    }

    bool
    is_function(const std::string &name)
    {
      static const std::set<std::string> names = {
        "sin",   "cos",   "tan",   "asin", "acos", "atan", "atan2", "sinh",     "cosh",  "tanh",
        "asinh", "acosh", "atanh", "cot",  "csc",  "sec",  "log",   "log2",     "log10", "ln",
        "exp",   "sqrt",  "pow",   "erf",  "erfc", "sign", "rint",  "abs",      "int",   "ceil",
        "floor", "min",   "max",   "sum",  "avg",  "if",   "rand",  "rand_seed"};
      return names.count(name) > 0;
    }

    void
    check_token(const Tokens &tokens, const std::size_t i, const int depth)
    {
      const Token &token = tokens[i],
                  next   = i + 1 < tokens.size() ? tokens[i + 1] : Token{Token::Kind::sign, ""};
      const bool is_name = token.kind == Token::Kind::name;
      require(token.kind != Token::Kind::sign || (token.text[0] & 0x80) == 0,
              "it has a character beyond ASCII. Write pi, -, * and ^ in plain letters.");
      // muParser would take "1,5" for two expressions, and "x=1" for an assignment.
      require(!token.is_any_sign({","}) || depth > 0,
              "it has a comma outside a function call. Write decimal points.");
      require(!token.is_any_sign({"="}), "write == to compare.");
      require(!token.is_any_sign({"[", "]", "{", "}"}), "write round brackets.");
      for (const Token &word : {token, next})
        require(word.kind != Token::Kind::name || (word.text != "and" && word.text != "or"),
                "write && for 'and', and || for 'or'.");
      if (is_name && is_function(token.text))
        return require(next.is_any_sign({"("}),
                       "write the argument in brackets, as in ",
                       token.text,
                       '(',
                       next.kind != Token::Kind::sign ? next.text : "x",
                       ").");
      require(!is_name || !next.is_any_sign({"("}) || !is_function(to_lower(token.text)),
              "write ",
              to_lower(token.text),
              " in lower case.");
      if ((token.kind != Token::Kind::sign || token.text == ")") &&
          (next.kind != Token::Kind::sign || next.text == "("))
        fail(is_name && next.text == "(" ?
               concat("there is no function '", token.text, "'. For a product") :
               "an operator is missing. For a product",
             ", write ",
             token.text,
             '*',
             next.text,
             '.');
      if (const auto [middle, end] = is_comparison(token) ? operand(tokens, i + 1, true) :
                                                            std::pair(std::string(), tokens.size());
          end < tokens.size() && is_comparison(tokens[end]))
        fail("a chain of comparisons would compare the first one's result. Write ",
             operand(tokens, i - 1, false).first,
             token.text,
             middle,
             " && ",
             middle,
             tokens[end].text,
             operand(tokens, end + 1, true).first,
             '.');
    }

    std::string
    translate_name(const Token &token, const NameLookup &id_of, Translation &result)
    {
      const std::string &name = token.text;
      if (token.kind == Token::Kind::name)
        {
          const bool is_coordinate = name == "x" || name == "y" || (name == "z" && result.dim == 3);
          result.uses_point        = result.uses_point || is_coordinate;
          result.uses_material     = result.uses_material || name == "material_id";
          if (is_coordinate)
            return name;
          if (name == "material_id")
            return "floor(t)";
          if (to_lower(name) == "pi" || name == "_pi")
            return exact_decimal(dealii::numbers::PI);
          if (name == "e" || name == "_e")
            return exact_decimal(dealii::numbers::E);
        }
      if (const std::optional<unsigned int> id = id_of(name))
        return concat(*id);
      fail("the name '",
           name,
           "' is not known. There are x, y, ",
           result.dim == 3 ? "z, " : "",
           "material_id, pi, e, and the names in the mesh file.",
           name == "z" ? " The mesh is plane." : "");
    }

    /// The tokens from @p i up to the bracket that closes their level, which @p i is left at.
    std::string
    translate_level(const Tokens     &tokens,
                    std::size_t      &i,
                    const int         depth,
                    const NameLookup &id_of,
                    Translation      &result)
    {
      require(depth < 200, "its brackets are nested too deeply.");
      std::string text;
      for (; i < tokens.size() && (depth == 0 || !tokens[i].is_any_sign({")"})); ++i)
        {
          check_token(tokens, i, depth);
          const Token &token   = tokens[i];
          const bool   is_call = token.kind == Token::Kind::name && is_function(token.text);
          if (!is_call && !token.is_any_sign({"("}))
            {
              // Without the blanks, muParser takes "&&x" for deal.II's operator "&" and a name.
              text +=
                ' ' + (token.kind == Token::Kind::name || token.kind == Token::Kind::quoted_name ?
                         translate_name(token, id_of, result) :
                       token.text == "**" ? "^" :
                                            token.text);
              continue;
            }
          const std::size_t place = i;
          i += is_call ? 2 : 1;
          const std::string inner = translate_level(tokens, i, depth + 1, id_of, result);
          require(i < tokens.size(), "a bracket is not closed.");
          check_token(tokens, i, depth);
          if (token.text == "rand" || token.text == "rand_seed")
            {
              // deal.II's own depend on the order of evaluation, and so on threads and ranks.
              result.uses_point = result.uses_noise = true;
              const std::string spread              = concat("(t-floor(t))*1e5*(2+sin(",
                                                token.text == "rand" ? concat(place, ".5") : inner,
                                                "))");
              text += concat(" (", spread, "-floor(", spread, "))");
              require(text.size() < 1000000, "it is too long.");
            }
          else
            text += concat(' ', is_call ? token.text : "", '(', inner, ')');
        }
      return text;
    }
  } // namespace

  Translation
  translate_expression(const std::string &text, const NameLookup &id_of, const unsigned int dim)
  {
    Translation result;
    result.dim        = dim;
    std::size_t first = 0;
    result.text       = translate_level(split_into_tokens(text), first, 0, id_of, result);
    return result;
  }

  std::vector<std::string>
  compared_materials(const std::string &text)
  {
    const Tokens             tokens = split_into_tokens(text);
    std::vector<std::string> words;
    for (std::size_t i = 1; i + 1 < tokens.size(); ++i)
      for (const auto &[variable, other] :
           {std::pair(tokens[i - 1], tokens[i + 1]), {tokens[i + 1], tokens[i - 1]}})
        if (tokens[i].is_any_sign({"==", "!="}) && variable.text == "material_id" &&
            other.kind != Token::Kind::sign)
          words.push_back(other.text);
    return words;
  }
} // namespace dealvem::app
