#include "base/errors.h"
#include "grid/formats/common/file_arrays.h"

namespace dealvem::internal
{
  bool
  FileArrays::add(const std::string         &name,
                  const unsigned int         n_components,
                  const std::size_t          first,
                  const std::vector<double> &values)
  {
    if (n_components == 0 || values.size() % n_components != 0)
      return false;
    const auto [entry, is_new] = places.emplace(name, arrays.size());
    if (is_new)
      arrays.push_back({name, n_components});
    MeshArray &array = arrays[entry->second];
    if (array.n_components != n_components)
      return false;
    n_given += values.size();
    grow(array, first + values.size() / n_components);
    std::copy(values.begin(), values.end(), array.values.data() + first * n_components);
    return true;
  }

  std::vector<MeshArray>
  FileArrays::take(const std::size_t n_objects)
  {
    for (MeshArray &array : arrays)
      {
        grow(array, n_objects);
        array.values.resize(n_objects * array.n_components);
      }
    places.clear();
    return std::exchange(arrays, {});
  }

  void
  FileArrays::grow(MeshArray &array, const std::size_t n_objects)
  {
    const std::size_t size = std::max(array.values.size(), n_objects * array.n_components);
    n_stored += size - array.values.size();
    require(n_stored <= 10'000'000 + 100 * n_given + 16 * n_objects,
            "the array '",
            array.name,
            "' and others each cover a small part of the mesh. Their gaps pass the limit of 100 "
            "times their values.");
    array.values.resize(size, std::numeric_limits<double>::quiet_NaN());
  }
} // namespace dealvem::internal
