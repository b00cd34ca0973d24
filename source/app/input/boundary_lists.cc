#include <boost/algorithm/string/join.hpp>

#include "app/expressions/expression.h"
#include "app/input/boundary_lists.h"
#include "app/input/settings.h"
#include "base/instantiation.h"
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

    std::string
    in_quotes_if_needed(const std::string &word)
    {
      const char quote = word.find('"') == std::string::npos ? '"' : '\'';
      return word.find_first_of(",:?\"'") == std::string::npos && trimmed(word) == word ?
               word :
               concat(quote, word, quote);
    }

    /// The lists among which a boundary has one entry.
    std::string
    family_of(const std::string &flag)
    {
      return flag == "wall" || flag == "robin-coefficient" ? flag : "condition";
    }
  } // namespace

  std::vector<ListItem>
  parse_list(const std::string &flag, const std::string &text)
  {
    std::vector<ListItem> items;
    for (const std::string &item : split_list(text))
      if (flag == "wall" || flag == "slip" || flag == "omit-materials")
        for (const std::string &word : split_words(item))
          items.push_back({{word}, ""});
      else if (flag == "periodic")
        {
          const std::vector<std::string> words = split_words(item);
          const bool                     has_direction =
            words.size() == 3 && (words[2] == "x" || words[2] == "y" || words[2] == "z");
          require(has_direction || words.size() == 2 || item == "none",
                  "--periodic has '",
                  item,
                  "' where 'ID, ID, x', 'ID, ID, y', 'ID, ID, z', 'ID, ID' or 'none' is expected.");
          items.push_back(item == "none" ?
                            ListItem{{}, item} :
                            ListItem{{words[0], words[1]}, has_direction ? words[2] : ""});
        }
      // A colon after a question mark belongs to the expression.
      else if (const std::size_t end = find_outside_quotes(item, ":?"); item[end] == ':')
        items.push_back({split_words(std::string_view(item).substr(0, end)),
                         std::string(trimmed(std::string_view(item).substr(end + 1)))});
      else
        items.push_back({{}, item});
    return items;
  }

  std::string
  format_list(const std::string &flag, const std::vector<ListItem> &items)
  {
    std::vector<std::string> parts;
    for (auto [ids, expression] : items)
      {
        std::transform(ids.begin(), ids.end(), ids.begin(), in_quotes_if_needed);
        parts.push_back(concat(boost::algorithm::join(ids, ", "),
                               ids.empty() || flag == "wall" || flag == "slip" ||
                                   (flag == "periodic" && expression.empty()) ?
                                 "" :
                               flag == "periodic" ? ", " :
                                                    ": ",
                               expression));
      }
    return boost::algorithm::join(parts, "; ");
  }

  BoundaryLists
  merge_lists(const BoundaryLists                                   &file,
              const BoundaryLists                                   &flags,
              const std::function<std::string(const std::string &)> &key_of)
  {
    // The empty key stands for all other boundaries.
    std::map<std::string, std::set<std::string>> given;
    for (const auto &[flag, items] : flags)
      for (const ListItem &item : items)
        {
          if (item.ids.empty() && flag != "periodic")
            given[family_of(flag)].emplace();
          for (const std::string &id : item.ids)
            given[family_of(flag)].insert(key_of(id));
        }

    BoundaryLists merged = flags;
    for (const auto &[flag, items] : file)
      {
        const std::set<std::string> &replaced = given[family_of(flag)];
        std::vector<ListItem>        kept;
        for (const ListItem &item : items)
          {
            ListItem rest = {{}, item.expression};
            std::copy_if(item.ids.begin(),
                         item.ids.end(),
                         std::back_inserter(rest.ids),
                         [&](const std::string &id) { return replaced.count(key_of(id)) == 0; });
            if (item.ids.empty() ? flag == "periodic" || replaced.count("") == 0 :
                                   rest.ids.size() >= (flag == "periodic" ? 2 : 1))
              kept.push_back(rest);
          }
        merged[flag].insert(merged[flag].begin(), kept.begin(), kept.end());
      }
    return merged;
  }

  template <int dim>
  dealii::types::boundary_id
  boundary_id_of(const std::string                 &word,
                 const std::string                 &flag,
                 const PolygonalTriangulation<dim> &mesh)
  {
    // A file's negative id is a name.
    if (word.find_first_not_of("0123456789.+-") == std::string::npos &&
        !(word[0] == '-' && mesh.get_id_names().boundaries.count(word) > 0))
      return Settings::to_integer(word, "An id of --" + flag, 0, 4'000'000'000);
    try
      {
        return mesh.get_boundary_id(word);
      }
    catch (const ExcVEM &error)
      {
        fail("--", flag, ": ", error.what());
      }
  }

  DEALVEM_INSTANTIATE(boundary_id_of);
} // namespace dealvem::app
