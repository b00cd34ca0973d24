#ifndef dealvem_grid_formats_parsed_file_h
#define dealvem_grid_formats_parsed_file_h

#include <dealvem/grid/polygonal_triangulation.h>

#include <optional>

#include "grid/formats/common/file_mesh.h"

namespace dealvem::internal
{
  /// A mesh file that rank 0 has parsed, so that its dimension is known before a mesh is made of
  /// it. Collective.
  class ParsedFile
  {
  public:
    ParsedFile(MPI_Comm comm, std::string path, MeshRepairOptions options);

    /// Check, repair and share out. It uses up the contents.
    template <int dim>
    MeshRepairs
    move_into(PolygonalTriangulation<dim> &mesh);

    unsigned int dimension = 0;

  private:
    /// Run @p work, and name the file in its errors.
    template <typename Work>
    auto
    naming_the_file(const Work &work) const;

    std::string             path;
    MeshRepairOptions       options;
    std::optional<FileMesh> contents;
  };
} // namespace dealvem::internal

#endif
