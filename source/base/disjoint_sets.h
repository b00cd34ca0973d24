#ifndef dealvem_base_disjoint_sets_h
#define dealvem_base_disjoint_sets_h

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <map>
#include <numeric>
#include <vector>

namespace dealvem::internal
{
  /// Boost's union-find, with the lowest member to stand for its set.
  class DisjointSets
  {
  public:
    explicit DisjointSets(const std::size_t n)
      : ranks(n)
      , parents(n)
      , lowest(n)
    {
      std::iota(parents.begin(), parents.end(), 0U);
      std::iota(lowest.begin(), lowest.end(), 0U);
    }

    unsigned int
    find(const unsigned int i)
    {
      return lowest[forest().find_set(i)];
    }

    void
    join(const unsigned int a, const unsigned int b)
    {
      const unsigned int least = std::min(find(a), find(b));
      forest().union_set(a, b);
      lowest[forest().find_set(a)] = least;
    }

  private:
    boost::disjoint_sets<unsigned char *, unsigned int *>
    forest()
    {
      return {ranks.data(), parents.data()};
    }

    std::vector<unsigned char> ranks;
    std::vector<unsigned int>  parents, lowest;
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
