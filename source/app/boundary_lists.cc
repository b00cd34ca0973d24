#include "app/boundary_lists.h"
#include "app/expression.h"
#include "io/tokenizer.h"

namespace dealvem::app
{
  using namespace internal;

  namespace
  {
    /// The place of the first of the @p signs outside quotes, or the end.
    std::size_t
    find_outside_quotes(const std::string_view text, const std::string_view signs)
    {
      std::size_t i = 0;
      for (; i < text.size() && signs.find(text[i]) == std::string_view::npos; ++i)
        if ((text[i] == '"' || text[i] == '\'') &&
            text.find(text[i], i + 1) != std::string_view::npos)
          i = text.find(text[i], i + 1);
      return i;
    }

    std::vector<std::string>
    split_words(std::string_view text)
    {
      std::vector<std::string> words;
      for (bool goes_on = true; goes_on;)
        {
          const std::size_t      comma = find_outside_quotes(text, ",");
          const std::string_view word  = trimmed(text.substr(0, comma));
          const bool             is_quoted =
            word.size() >= 2 && (word[0] == '"' || word[0] == '\'') && word.back() == word[0];
          words.emplace_back(is_quoted ? word.substr(1, word.size() - 2) : word);
          goes_on = comma < text.size();
          text.remove_prefix(goes_on ? comma + 1 : 0);
        }
      return words;
    }
  } // namespace

  std::vector<ListItem>
  items_of(const Settings &settings, const std::string &flag)
  {
    std::vector<ListItem> items;
    for (const std::string &item : split_list(settings.text(flag)))
      // A colon after a question mark belongs to the expression.
      if (const std::size_t end = find_outside_quotes(item, ":?"); item[end] == ':')
        items.push_back({split_words(std::string_view(item).substr(0, end)), item.substr(end + 1)});
      else
        items.push_back({{}, item});
    return items;
  }

  std::vector<std::vector<std::string>>
  periodic_items(const Settings &settings)
  {
    std::vector<std::vector<std::string>> pairs;
    for (const std::string &pair : split_list(settings.text("periodic")))
      {
        const std::vector<std::string> &words = pairs.emplace_back(split_words(pair));
        require(words.size() == 3 && (words[2] == "x" || words[2] == "y" || words[2] == "z"),
                "--periodic has '",
                pair,
                "' where 'ID, ID, x', 'ID, ID, y' or 'ID, ID, z' is expected.");
      }
    return pairs;
  }

  std::vector<std::string>
  named_boundaries(const Settings &settings)
  {
    std::vector<std::string> ids;
    for (const char *flag : {"dirichlet", "robin", "neumann", "robin-coefficient"})
      for (const ListItem &item : items_of(settings, flag))
        ids.insert(ids.end(), item.ids.begin(), item.ids.end());
    for (const std::vector<std::string> &words : periodic_items(settings))
      ids.insert(ids.end(), words.begin(), words.begin() + 2);
    return ids;
  }
} // namespace dealvem::app
