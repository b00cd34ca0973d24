#ifndef dealvem_grid_formats_common_id_arrays_h
#define dealvem_grid_formats_common_id_arrays_h

#include "grid/formats/common/file_mesh.h"

namespace dealvem::internal
{
  /// The arrays with one number per cell, of which one gives the material ids and one the ids of
  /// faces.
  class IdArrays
  {
  public:
    /// What the reader does with the arrays that give no ids.
    enum class OtherArrays
    {
      dropped,
      kept
    };

    explicit IdArrays(const MeshRepairOptions &options,
                      const OtherArrays        others = OtherArrays::dropped)
      : options(options)
      , others(others)
    {}

    /// In lower case, and without what parts words: "Boundary ID" and "boundary_id" are one name.
    static std::string
    normalized(std::string_view name);

    /// Whether an array of this name is used, so that a fault in it counts.
    bool
    is_used(const std::string &name) const;

    /// Whether the options ask for this @p name, or else it is a usual one for materials.
    bool
    gives_materials(const std::string &name) const;

    /// Whether writers add an array of this @p name for their own use.
    static bool
    is_bookkeeping(const std::string &name);

    void
    add(const std::string &name, std::vector<double> values);

    /// Null if there is no such array.
    const std::vector<double> *
    find(const char *normalized_name) const;

    struct Ids
    {
      std::vector<double> of_faces, of_cells;
    };

    /// The ids of @p n_cells cells. Warns of other arrays that may be meant as ids. The name "none"
    /// in the options stands for no array.
    Ids
    choose(std::size_t n_cells, bool has_faces, FileMesh &mesh) const;

  private:
    struct Array
    {
      std::string         name;
      std::vector<double> values;
    };

    const MeshRepairOptions     &options;
    OtherArrays                  others;
    std::map<std::string, Array> arrays;
  };
} // namespace dealvem::internal

#endif
