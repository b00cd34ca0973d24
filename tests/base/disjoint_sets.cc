// Union-find against relabelling by hand, on random links.

#include "base/disjoint_sets.h"
#include "tests.h"

void
test()
{
  std::mt19937 random(10);
  for (const unsigned int n : {1, 10, 1000})
    {
      dealvem::internal::DisjointSets sets(n);
      std::vector<unsigned int>       labels(n);
      std::iota(labels.begin(), labels.end(), 0U);
      for (unsigned int link = 0; link < (n + 1) / 2; ++link)
        {
          const unsigned int a = random() % n, b = random() % n,
                             low  = std::min(labels[a], labels[b]),
                             high = std::max(labels[a], labels[b]);
          sets.join(a, b);
          std::replace(labels.begin(), labels.end(), high, low);
          for (unsigned int i = 0; i < n; ++i)
            check(sets.find(i) == labels[i], "the lowest member stands for its set");
        }
      print(n, " members in ", std::set(labels.begin(), labels.end()).size(), " sets");
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
