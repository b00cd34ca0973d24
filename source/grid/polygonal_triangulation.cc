#include <dealvem/grid/polygonal_triangulation.h>

#include <set>

#include "grid/distribution.h"
#include "grid/face_shapes.h"
#include "grid/mesh_arrays.h"
#include "grid/mesh_data.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem
{
  using namespace dealii;

  namespace
  {
    template <typename IdOf>
    std::vector<types::boundary_id>
    ids_in_use(const internal::MeshCore &mesh, const IdOf &id_of, const types::boundary_id none)
    {
      std::set<types::boundary_id> ids;
      for (const unsigned int side :
           internal::parallel_select(mesh.offsets[mesh.n_owned_cells],
                                     [&](const unsigned int any) { return id_of(any) != none; }))
        ids.insert(id_of(side));
      ids = internal::unite_all_ranks(mesh.communicator, ids);
      return {ids.begin(), ids.end()};
    }

    unsigned int
    id_named(const std::map<std::string, unsigned int> &names,
             const std::string                         &name,
             const char                                *kind)
    {
      if (const auto found = names.find(name); found != names.end())
        return found->second;
      std::string known;
      for (const auto &entry : names)
        known += internal::concat(known.empty() ? " '" : ", '", entry.first, '\'');
      internal::fail("The mesh has no ",
                     kind,
                     " named '",
                     name,
                     "'. ",
                     names.empty() ? "It has no such names." : "Its names are:" + known + '.');
    }
  } // namespace

  template <int dim>
  PolygonalTriangulation<dim>::PolygonalTriangulation(const MPI_Comm communicator)
  {
    storage.communicator = communicator;
    storage.rank         = internal::this_rank(communicator);
  }

  template <int dim>
  PolygonalTriangulation<dim>::PolygonalTriangulation(PolygonalTriangulation &&other) noexcept
  {
    *this = std::move(other);
  }

  // The observers and the signal's listeners belong to the object, so they stay. So do the
  // revisions, by which both sides' handlers see that their DoFs are gone.
  template <int dim>
  PolygonalTriangulation<dim> &
  PolygonalTriangulation<dim>::operator=(PolygonalTriangulation &&other) noexcept
  {
    const auto replace = [](internal::CellComplex<dim> &old, internal::CellComplex<dim> next) {
      next.record({internal::MeshChange::Kind::replacement}, old.revision);
      old = std::move(next);
    };
    if (this != &other)
      {
        internal::CellComplex<dim> empty;
        empty.communicator = other.storage.communicator;
        empty.rank         = other.storage.rank;
        replace(storage, std::move(other.storage));
        replace(other.storage, std::move(empty));
      }
    return *this;
  }

  template <int dim>
  PolygonalMeshData<dim>
  PolygonalTriangulation<dim>::gather_mesh_data() const
  {
    internal::update_shapes(storage);
    internal::CellComplex<dim> cells       = internal::gather_on_root(storage);
    std::vector<MeshArray>     cell_arrays = cell_arrays_of(cells, storage.array_names),
                           point_arrays    = point_arrays_of(cells, storage.array_names);
    PolygonalMeshData<dim> data            = internal::mesh_data_of(std::move(cells));
    data.cell_arrays                       = std::move(cell_arrays);
    data.point_arrays                      = std::move(point_arrays);
    data.names                             = storage.names;
    return data;
  }

  template <int dim>
  void
  PolygonalTriangulation<dim>::copy_triangulation(const PolygonalTriangulation &other)
  {
    int relation = MPI_IDENT;
    if (internal::number_of_ranks(get_communicator()) +
          internal::number_of_ranks(other.get_communicator()) >
        2)
      MPI_Comm_compare(get_communicator(), other.get_communicator(), &relation);
    internal::require(relation == MPI_IDENT || relation == MPI_CONGRUENT,
                      "A mesh can be copied only to one that the same ranks share. Construct it "
                      "with the other's get_communicator(), or go through gather_mesh_data().");
    internal::CellComplex<dim> copy = other.storage;
    copy.communicator               = get_communicator();
    copy.to_save.clear();
    copy.loaded.clear();
    copy.record({internal::MeshChange::Kind::replacement}, storage.revision);
    storage = std::move(copy);
  }

  template <int dim>
  void
  PolygonalTriangulation<dim>::clear()
  {
    *this = PolygonalTriangulation(get_communicator());
  }

  template <int dim>
  void
  PolygonalTriangulation<dim>::clear_user_flags()
  {
    for (internal::UserTable *table : {&storage.cell_user_data, &storage.face_user_data})
      table->clear(&internal::UserData::flag);
  }

  template <int dim>
  void
  PolygonalTriangulation<dim>::clear_user_data()
  {
    for (internal::UserTable *table : {&storage.cell_user_data, &storage.face_user_data})
      {
        table->clear(&internal::UserData::index);
        table->clear(&internal::UserData::pointer);
      }
  }

  template <int dim>
  unsigned int
  PolygonalTriangulation<dim>::n_levels() const
  {
    unsigned int n = 0;
    for (unsigned int cell = 0; cell < storage.n_cells(); ++cell)
      n = std::max(n, storage.ancestries.level(cell) + 1);
    return n;
  }

  template <int dim>
  std::vector<types::boundary_id>
  PolygonalTriangulation<dim>::get_boundary_ids() const
  {
    return ids_in_use(
      storage,
      [this](const unsigned int side) { return storage.boundary_id(side); },
      numbers::internal_face_boundary_id);
  }

  template <int dim>
  std::vector<types::boundary_id>
  PolygonalTriangulation<dim>::get_interface_ids() const
  {
    return ids_in_use(
      storage, [this](const unsigned int side) { return storage.interface_id(side); }, 0);
  }

  template <int dim>
  types::boundary_id
  PolygonalTriangulation<dim>::get_boundary_id(const std::string &name) const
  {
    return id_named(storage.names.boundaries, name, "boundary");
  }

  template <int dim>
  types::material_id
  PolygonalTriangulation<dim>::get_material_id(const std::string &name) const
  {
    return id_named(storage.names.materials, name, "material");
  }

  template class PolygonalTriangulation<2>;
  template class PolygonalTriangulation<3>;
} // namespace dealvem
