#ifndef dealvem_grid_formats_libraries_med_meshes_h
#define dealvem_grid_formats_libraries_med_meshes_h

#include "grid/formats/libraries/med_fields.h"

namespace dealvem::internal
{
  struct MedType
  {
    std::string  name;
    ElementShape shape;
    /// 0 for polygons and polyhedra.
    unsigned int n_nodes;
  };

  /// In the order in which Salome numbers the cells.
  inline const std::vector<MedType> &
  med_types()
  {
    static const std::vector<MedType> types = {
      {"PO1", {0, 1}, 1},    {"SE2", {1, 2}, 2},    {"SE3", {1, 2}, 3},    {"SE4", {1, 2}, 4},
      {"TR3", {2, 3}, 3},    {"QU4", {2, 4}, 4},    {"TR6", {2, 3, 1}, 6}, {"TR7", {2, 3, 1}, 7},
      {"QU8", {2, 4, 1}, 8}, {"QU9", {2, 4, 1}, 9}, {"TE4", {3, 4}, 4},    {"PY5", {3, 5}, 5},
      {"PE6", {3, 6}, 6},    {"HE8", {3, 8}, 8},    {"T10", {3, 4}, 10},   {"O12", {3, 12}, 12},
      {"P13", {3, 5}, 13},   {"P15", {3, 6}, 15},   {"P18", {3, 6}, 18},   {"H20", {3, 8}, 20},
      {"H27", {3, 8}, 27},   {"POG", {2, 0}, 0},    {"PO2", {2, 0, 1}, 0}, {"POE", {3, 0}, 0}};
    return types;
  }

  /// One of the meshes in a file.
  struct MedMesh
  {
    MedMesh(Container &file, const std::string &name)
      : name(name)
      , place("/ENS_MAA/" + name)
      , step(place)
      , families(place + "/FAS")
      , is_grid(file.number_attribute(place, "TYP") == 1)
    {
      // Version 2 has no steps.
      if (!file.has(place + "/NOE"))
        {
          const std::vector<std::string> steps = med_steps(file, place);
          step                                 = steps.empty() ? place : steps[0];
          has_steps                            = steps.size() > 1;
          families                             = "/FAS/" + name;
        }
      for (unsigned int d = 1; d <= 3 && is_grid; ++d)
        dimension += file.has(concat(step, "/NOE/IN", d)) ? 1 : 0;
      for (const MedType &type : med_types())
        if (!is_grid && file.has(step + "/MAI/" + type.name))
          dimension = std::max(dimension, type.shape.dimension);
    }

    std::string name;
    /// Where the mesh, its first step and its families are.
    std::string  place, step, families;
    bool         is_grid, has_steps = false;
    unsigned int dimension = 0;
  };
} // namespace dealvem::internal

#endif
