#ifndef dealvem_grid_formats_common_file_arrays_h
#define dealvem_grid_formats_common_file_arrays_h

#include <dealvem/grid/polygonal_mesh_data.h>

namespace dealvem::internal
{
  /// The arrays that a file has on one kind of object. They may come in pieces.
  class FileArrays
  {
  public:
    /// The @p values are those of the objects from number @p first on. False, and nothing is added,
    /// if an array of this @p name has another number of components.
    bool
    add(const std::string         &name,
        unsigned int               n_components,
        std::size_t                first,
        const std::vector<double> &values);

    /// The arrays for @p n_objects objects, with NaN where the file gives nothing.
    std::vector<MeshArray>
    take(std::size_t n_objects);

  private:
    /// Many arrays on a few objects each would take memory out of proportion to the file.
    void
    grow(MeshArray &array, std::size_t n_objects);

    std::vector<MeshArray>             arrays;
    std::map<std::string, std::size_t> places;
    std::size_t                        n_given = 0, n_stored = 0;
  };
} // namespace dealvem::internal

#endif
