#ifndef dealvem_base_disjoint_sets_h
#define dealvem_base_disjoint_sets_h

#include <algorithm>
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
} // namespace dealvem::internal

#endif
