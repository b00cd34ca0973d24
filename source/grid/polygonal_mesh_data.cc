#include <dealvem/grid/polygonal_mesh_data.h>

#include "base/errors.h"

namespace dealvem
{
  std::vector<std::string>
  MeshRepairs::descriptions() const
  {
    std::vector<std::string> phrases;
    const auto               add =
      [&](const char *verb, const unsigned int count, const char *one, const char *many) {
        if (count > 0)
          phrases.push_back(internal::concat(verb, ' ', count, ' ', count == 1 ? one : many));
      };
    if (dropped_axis != 0)
      phrases.push_back(internal::concat("dropped the constant ", dropped_axis, " coordinate"));
    add("removed", repeated_vertices, "repeated vertex", "repeated vertices");
    add("removed", unused_vertices, "unused vertex", "unused vertices");
    add("welded", welded_vertices, "duplicate vertex", "duplicate vertices");
    add("reversed the orientation of", reversed_cells, "clockwise cell", "clockwise cells");
    add("inserted", hanging_vertices, "hanging vertex", "hanging vertices");
    return phrases;
  }
} // namespace dealvem
