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
    add("removed", ghost_cells, "ghost cell", "ghost cells");
    add("removed", inactive_cells, "inactive cell", "inactive cells");
    add("left out", omitted_cells, "cell by its material", "cells by their material");
    add("removed",
        flat_cells,
        "cell without volume, and joined its neighbors",
        "cells without volume, and joined their neighbors");
    add("rebuilt the faces of", collapsed_cells, "collapsed hexahedron", "collapsed hexahedra");
    add("removed", repeated_vertices, "repeated vertex", "repeated vertices");
    add("removed", collapsed_faces, "collapsed face", "collapsed faces");
    add("removed", unused_vertices, "unused vertex", "unused vertices");
    const auto add_gaps = [&](const Gaps &gaps) {
      if (gaps.count > 0)
        phrases.back() += internal::concat(
          ", ",
          gaps.count,
          " across a gap of up to ",
          internal::rounded(gaps.widest),
          " at ",
          dimension == 3 ? internal::concat(gaps.place) :
                           internal::concat(dealii::Point<2>(gaps.place[0], gaps.place[1])));
    };
    add("welded", welded_vertices, "duplicate vertex", "duplicate vertices");
    if (welded_vertices > 0)
      add_gaps(welded_gaps);
    add("reversed the orientation of", reversed_cells, "clockwise cell", "clockwise cells");
    add("reversed the orientation of", reversed_faces, "inward face", "inward faces");
    add("split", split_faces, "warped face into triangles", "warped faces into triangles");
    if (split_faces > 0)
      phrases.back() +=
        ", off the plane by up to " + internal::rounded(largest_warp) + " diameters";
    add("divided", hanging_faces, "face to match hanging faces", "faces to match hanging faces");
    if (contact_gaps.count > 0)
      {
        phrases.emplace_back("joined pairs of faces where curved sides did not match");
        add_gaps(contact_gaps);
      }
    add("inserted", hanging_vertices, "hanging vertex", "hanging vertices");
    if (hanging_vertices > 0)
      add_gaps(hanging_gaps);
    add("kept open", wall_faces, "face of a crack or baffle", "faces of cracks and baffles");
    add("added",
        separated_vertices,
        "vertex to part cells that touch without a common face",
        "vertices to part cells that touch without a common face");
    return phrases;
  }
} // namespace dealvem
