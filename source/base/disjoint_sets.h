#ifndef dealvem_base_disjoint_sets_h
#define dealvem_base_disjoint_sets_h

#include <algorithm>
#include <map>
#include <numeric>
#include <vector>

namespace dealvem::internal
{
  /// Union-find in which the lowest member represents its set.
  class DisjointSets
  {
  public:
    explicit DisjointSets(const std::size_t n)
      : parents(n)
    {
      std::iota(parents.begin(), parents.end(), 0U);
    }

    unsigned int
    find(unsigned int i)
    {
      while (parents[i] != i)
        i = parents[i] = parents[parents[i]];
      return i;
    }

    void
    join(const unsigned int a, const unsigned int b)
    {
      const unsigned int i = find(a), j = find(b);
      parents[std::max(i, j)] = std::min(i, j);
    }

  private:
    std::vector<unsigned int> parents;
  };

  /// Each number of the @p links with the lowest that a chain of them leads to.
  template <typename Index>
  std::map<Index, Index>
  lowest_linked(const std::vector<std::pair<Index, Index>> &links)
  {
    std::map<Index, Index> places;
    for (const auto &[first, second] : links)
      places.insert({{first, 0}, {second, 0}});
    std::vector<Index> sorted;
    for (auto &[number, place] : places)
      {
        place = sorted.size();
        sorted.push_back(number);
      }
    DisjointSets classes(sorted.size());
    for (const auto &[first, second] : links)
      classes.join(places[first], places[second]);
    for (auto &entry : places)
      entry.second = sorted[classes.find(entry.second)];
    return places;
  }
} // namespace dealvem::internal

#endif
