#include "grid/formats/decks/unv_results.h"

namespace dealvem::internal
{
  void
  read_universal_reals(Tokenizer &in, std::size_t n, std::vector<double> &values)
  {
    while (n > 0)
      for (std::string_view word = in.word("a number"); !word.empty(); --n)
        {
          if (n == 0)
            in.fail("there are more numbers than the record declares.");
          std::size_t end = 1;
          while (end < word.size() && !(word[end] == '-' && word[end - 1] >= '0' &&
                                        word[end - 1] <= '9' && word.find('.', end) == end + 2))
            ++end;
          // Fortran leaves out the E before an exponent of three digits.
          std::string       number(word.substr(0, end));
          const std::size_t sign = number.find_last_of("+-");
          if (sign != std::string::npos && sign > 0 && sign + 4 == end && number[sign - 1] <= '9')
            number.insert(sign, "e");
          values.push_back(in.parse_real(number, "a number"));
          word.remove_prefix(end);
        }
  }

  std::string
  UniversalResults::unique_name(const std::string &title)
  {
    const std::string stem = title.empty() || to_lower(title) == "none" ? "result" : title;
    std::string       name = stem;
    for (unsigned int &count = name_counts[stem]; ++count > 1;)
      if (name = concat(stem, '_', count); name_counts.emplace(name, 1).second)
        break;
    return name;
  }

  bool
  UniversalResults::read(const std::int64_t set, Tokenizer &in, Deck &deck)
  {
    std::string  title;
    std::int64_t location = set == 55 ? 1 : 2;
    in.skip_line();
    if (set == 2414)
      {
        in.skip_line();
        title    = in.rest_of_line();
        location = in.integer("the location of the data");
        in.skip_line();
      }
    for (unsigned int line = 0; line < 5; ++line)
      if (const std::string_view text = in.rest_of_line(); line == 0 && set != 2414)
        title = text;
    if (location != 1 && location != 2)
      {
        deck.note("These results are not used, since they have several values in each element",
                  title);
        return false;
      }

    in.skip_values(4, 0);
    const std::size_t n_parts = in.integer("the type of the data") >= 5 ? 2 : 1;
    Result            result{
      unique_name(title), location == 1, n_parts * in.count("the number of components", 0)};
    std::vector<double> skipped;
    if (set == 2414)
      {
        // Programs differ in how many of the integers they write, but not in the lines.
        for (unsigned int line = 0; line < 4; ++line)
          {
            in.skip_line();
            in.at_end();
          }
        in.skip_line();
      }
    else
      {
        const std::size_t n_integers = in.count("the number of integer parameters"),
                          n_reals    = in.count("the number of real parameters");
        in.skip_values(n_integers, 0);
        read_universal_reals(in, n_reals, skipped);
        in.skip_line();
      }

    while (in.peek() != "-1")
      {
        const std::int64_t label = in.integer("a label");
        const std::size_t  n =
          result.is_on_nodes ? result.n_components : n_parts * in.count("the number of values");
        if (n == result.n_components)
          result.labels.push_back(label);
        else
          deck.note("These results are used in part, since some elements have several layers",
                    title);
        skipped.clear();
        read_universal_reals(in, n, n == result.n_components ? result.values : skipped);
      }
    if (!result.values.empty())
      results.push_back(std::move(result));
    return true;
  }

  void
  UniversalResults::add_to(Deck &deck, const DeckLabels &nodes, const DeckLabels &elements) const
  {
    using Place = FileMesh::ArrayPlace;
    for (const Result &result : results)
      {
        const Place place   = result.is_on_nodes    ? Place::vertices :
                              deck.dimension() == 3 ? Place::solids :
                                                      Place::polygons;
        bool        is_used = false;
        for (std::size_t i = 0; i < result.labels.size(); ++i)
          {
            unsigned int index = (result.is_on_nodes ? nodes : elements).find(result.labels[i]);
            if (index != invalid_index && !result.is_on_nodes)
              index = deck.cell_of(index);
            if (index == invalid_index)
              continue;
            const double *first = &result.values[i * result.n_components];
            deck.mesh.add_array(
              place, result.name, result.n_components, index, {first, first + result.n_components});
            is_used = true;
          }
        if (!is_used)
          deck.mesh.warn(
            "The result '", result.name, "' is not used: it has no value on the mesh.");
      }
  }
} // namespace dealvem::internal
