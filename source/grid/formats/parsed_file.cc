#include "grid/distribution.h"
#include "grid/formats/mesh_path.h"
#include "grid/formats/parsed_file.h"
#include "grid/mesh_access.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  template <typename Work>
  auto
  ParsedFile::naming_the_file(const Work &work) const
  {
    try
      {
        return work();
      }
    catch (const ExcVEM &error)
      {
        fail(path, ": ", error.what());
      }
    catch (const std::bad_alloc &)
      {
        fail(path, ": there is not enough memory to read the file.");
      }
  }

  ParsedFile::ParsedFile(const MPI_Comm    comm,
                         std::string       file_path,
                         MeshRepairOptions repair_options)
    : path(std::move(file_path))
    , options(std::move(repair_options))
  {
    collectively(comm, [&] {
      if (this_rank(comm) == 0)
        contents = naming_the_file([&] { return parse_mesh_at(path, options); });
    });
    dimension = dealii::Utilities::MPI::max(contents ? contents->dim() : 0, comm);
  }

  template <int dim>
  MeshRepairs
  ParsedFile::move_into(PolygonalTriangulation<dim> &mesh)
  {
    return create_from_root<dim>(MeshAccess::storage(mesh), [&] {
      return naming_the_file([&] {
        FileMesh file = *std::exchange(contents, std::nullopt);
        if constexpr (dim == 2)
          return file.finish(options);
        else
          return file.finish_solids(options);
      });
    });
  }

  template MeshRepairs
  ParsedFile::move_into(PolygonalTriangulation<2> &);
  template MeshRepairs
  ParsedFile::move_into(PolygonalTriangulation<3> &);
} // namespace dealvem::internal
