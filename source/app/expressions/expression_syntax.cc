#include "app/expressions/expression_syntax.h"
#include "io/tokenizer.h"

namespace dealvem::app
{
  using namespace internal;

  namespace
  {
    bool
    is_quote(const char c)
    {
      return c == '"' || c == '\'';
    }

    /// The name, quoted name or number with which a range of characters begins.
    template <typename Iterator>
    std::string
    leading_word(const Iterator begin, const Iterator end)
    {
      if (begin != end && is_quote(*begin))
        return {begin + 1, std::find(begin + 1, end, *begin)};
      return {begin, std::find_if(begin, end, [](const char c) {
                return !std::isalnum(c, std::locale::classic()) && c != '_' && c != '.';
              })};
    }

    std::string
    first_word(std::string_view text)
    {
      text = trimmed(text);
      return leading_word(text.begin(), text.end());
    }

    std::string
    last_word(std::string_view text)
    {
      text                       = trimmed(text);
      const std::string reversed = leading_word(text.rbegin(), text.rend());
      return {reversed.rbegin(), reversed.rend()};
    }

    /// muParser reads a < b < c as (a < b) < c, "x = 1" as an assignment, and "1,5" as two results.
    void
    refuse_chains_and_assignments(const std::string_view text)
    {
      // For each open bracket: where its present term, and the right side of each comparison,
      // begin.
      std::vector<std::vector<std::size_t>> levels = {{0}};
      for (std::size_t i = 0; i <= text.size(); ++i)
        if (const char c = i < text.size() ? text[i] : ')'; c == '(')
          levels.push_back({i + 1});
        else if (std::string_view("<>=!").find(c) != std::string_view::npos)
          {
            const bool is_pair = text.substr(i + 1, 1) == "=";
            require(is_pair || c != '=', "write == to compare.");
            i += is_pair ? 1 : 0;
            levels.back().push_back(i + 1);
          }
        else if (std::string_view(")&|?:,").find(c) != std::string_view::npos)
          {
            require(c != ',' || levels.size() > 1,
                    "it has a comma outside a function call. Write decimal points.");
            if (const std::vector<std::size_t> &starts = levels.back(); starts.size() > 2)
              {
                const std::size_t middle_end = text.find_last_not_of("<>=!", starts[2] - 1) + 1;
                fail("a chain of comparisons would compare the first one's result. Write ",
                     trimmed(text.substr(starts[0], middle_end - starts[0])),
                     " && ",
                     trimmed(text.substr(starts[1], i - starts[1])),
                     '.');
              }
            levels.back() = {i + 1};
            if (c == ')' && levels.size() > 1)
              levels.pop_back();
          }
    }
  } // namespace

  std::string
  in_muparser_spelling(const std::string                                      &expression,
                       const std::function<unsigned int(const std::string &)> &id_of)
  {
    std::string text;
    for (std::size_t i = 0; i < expression.size(); ++i)
      {
        if (const char c = expression[i]; is_quote(c))
          {
            const std::size_t end = expression.find(c, i + 1);
            require(end != std::string::npos, "a quote is not closed.");
            text += concat(' ', id_of(expression.substr(i + 1, end - i - 1)), ' ');
            i = end;
          }
        else if (c == '(')
          text.replace(text.find_last_not_of(" \t\r\n") + 1, std::string::npos, "(");
        else if (expression.compare(i, 2, "**") == 0)
          {
            text += '^';
            ++i;
          }
        else
          text += c;
        text.resize(std::max(text.size(), i + 1), ' ');
      }
    // As a list may, one expression may end in a semicolon.
    return text.substr(0, text.find_last_not_of("; \t\r\n") + 1);
  }

  void
  refuse_misreadings(const std::string_view text)
  {
    require(std::none_of(text.begin(), text.end(), [](const char c) { return (c & 0x80) != 0; }),
            "it has a character beyond ASCII. Write pi, -, * and ^ in plain letters, and such a "
            "name in quotes.");
    require(text.find_first_of("[]{}") == std::string_view::npos, "write round brackets.");
    for (const auto &[wrong, right] : {std::pair("<>", "!="), {"=<", "<="}, {"=>", ">="}})
      require(text.find(wrong) == std::string_view::npos, "write ", right, " for ", wrong, '.');
    refuse_chains_and_assignments(text);
  }

  std::string
  advice_on_missing_operator(const std::string_view                          before,
                             const std::string                              &token,
                             const std::function<bool(const std::string &)> &is_function)
  {
    const std::string word = last_word(before);
    if (token == "and" || token == "or")
      return "write && for 'and', and || for 'or'.";
    if (is_function(word))
      return concat("write the argument in brackets, as in ", word, '(', token, ").");
    if (token == "(" && is_function(to_lower(word)))
      return concat("write ", to_lower(word), " in lower case.");
    if (token != "(" || word.find_first_not_of("0123456789.") == std::string::npos)
      return concat("an operator is missing. For a product, write ",
                    word.empty() ? ")" : word,
                    '*',
                    token,
                    '.');
    return concat("there is no function '", word, "'. A product needs a *.");
  }

  std::vector<std::string>
  split_vector(std::string_view text)
  {
    text = trimmed(text);
    // The commas outside all brackets, and those inside one pair around the whole.
    std::array<std::vector<std::size_t>, 2> commas;
    bool                                    is_bracketed = !text.empty() && text[0] == '(';
    int                                     depth        = 0;
    for (std::size_t i = 0; i < text.size(); ++i)
      {
        if (is_quote(text[i]))
          i = std::min(text.find(text[i], i + 1), text.size() - 1);
        depth += text[i] == '(' ? 1 : text[i] == ')' ? -1 : 0;
        is_bracketed = is_bracketed && (depth > 0) == (i + 1 < text.size());
        if (text[i] == ',' && (depth == 0 || depth == 1))
          commas[depth].push_back(i);
      }
    is_bracketed                   = is_bracketed && !commas[1].empty();
    std::vector<std::size_t> &ends = commas[is_bracketed ? 1 : 0];
    ends.push_back(text.size() - (is_bracketed ? 1 : 0));
    std::vector<std::string> parts;
    std::size_t              start = is_bracketed ? 1 : 0;
    for (const std::size_t end : ends)
      {
        parts.emplace_back(trimmed(text.substr(start, end - start)));
        start = end + 1;
      }
    return parts;
  }

  std::vector<ComparedMaterial>
  compared_materials(const std::string_view expression)
  {
    constexpr const char         *blanks = " \t\r\n";
    std::vector<ComparedMaterial> found;
    for (std::size_t i = 2; i < expression.size(); ++i)
      if (expression[i] == '=' && (expression[i - 1] == '=' || expression[i - 1] == '!'))
        {
          const std::string left  = last_word(expression.substr(0, i - 1)),
                            right = first_word(expression.substr(i + 1));
          if ((left == "material_id") == (right == "material_id") || left.empty() || right.empty())
            continue;
          const bool        is_left = right == "material_id";
          const std::size_t near    = is_left ? expression.find_last_not_of(blanks, i - 2) :
                                                expression.find_first_not_of(blanks, i + 1),
                            length  = (is_left ? left : right).size() +
                                     (is_quote(expression[near]) ? 2 : 0),
                            start = is_left ? near + 1 - std::min(length, near + 1) : near;
          // After a minus sign it is a file's negative id, which material_id holds as it is.
          if (start == 0 || expression[start - 1] != '-')
            found.push_back({is_left ? left : right, start, length});
        }
    return found;
  }
} // namespace dealvem::app
