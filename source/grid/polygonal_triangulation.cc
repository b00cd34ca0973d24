#include <dealvem/grid/polygonal_triangulation.h>

#include <set>

#include "grid/distribution.h"
#include "grid/refinement.h"
#include "parallel/collective.h"

namespace dealvem
{
  using namespace dealii;

  namespace
  {
    std::vector<types::boundary_id>
    ids_in_use(const internal::MeshStorage           &mesh,
               const std::vector<types::boundary_id> &corner_ids,
               const types::boundary_id               none)
    {
      std::set<types::boundary_id> ids;
      for (std::size_t k = 0;
           k < std::min<std::size_t>(corner_ids.size(), mesh.offsets[mesh.n_owned_cells]);
           ++k)
        if (corner_ids[k] != none)
          ids.insert(corner_ids[k]);
      ids = internal::unite_all_ranks(mesh.communicator, ids);
      return {ids.begin(), ids.end()};
    }

    PolygonalMeshData<2>::CurvedEdge
    curved_edge(const internal::CellList  &cells,
                unsigned int               from,
                unsigned int               to,
                const internal::FaceShape &shape)
    {
      if (internal::lexicographically_less(cells.vertices[to], cells.vertices[from]))
        std::swap(from, to);
      PolygonalMeshData<2>::CurvedEdge edge = {from, to, {}, {}, shape.manifold_id};
      if (shape.curve != nullptr)
        edge.parameters = internal::Curve::inner_parameters(shape.curve->degree());
      for (const double t : edge.parameters)
        edge.points.push_back(shape.curve->at(t));
      return edge;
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
    const auto replace = [](internal::MeshStorage &old, internal::MeshStorage next) {
      next.record({internal::MeshChange::Kind::replacement}, old.revision);
      old = std::move(next);
    };
    if (this != &other)
      {
        internal::MeshStorage empty;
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
    internal::CellList     cells = internal::gather_on_root(storage);
    PolygonalMeshData<dim> data;
    for (unsigned int c = 0; c < cells.n_cells(); ++c)
      for (unsigned int k = cells.offsets[c]; k < cells.offsets[c + 1]; ++k)
        {
          const unsigned int from = cells.corner_vertices[k],
                             to   = cells.corner_vertices[cells.next_corner(c, k)];
          if (const types::boundary_id id = cells.corner_boundary_ids[k];
              id != 0 && id != numbers::internal_face_boundary_id)
            data.boundary_edges.push_back({from, to, id});
          if (cells.interface_id(k) != 0 && from < to)
            data.interface_edges.push_back({from, to, cells.interface_id(k)});
          if (const internal::FaceShape shape = cells.shape(k);
              !shape.is_plain() &&
              (from < to || cells.corner_boundary_ids[k] != numbers::internal_face_boundary_id))
            data.curved_edges.push_back(curved_edge(cells, from, to, shape));
        }
    data.names         = storage.names;
    data.vertices      = std::move(cells.vertices);
    data.cell_offsets  = std::move(cells.offsets);
    data.cell_vertices = std::move(cells.corner_vertices);
    data.material_ids  = std::move(cells.material_ids);
    return data;
  }

  template <int dim>
  void
  PolygonalTriangulation<dim>::execute_refinement()
  {
    internal::refine_flagged_cells(storage, internal::RefinementRule::in_four);
    post_refinement();
  }

  template <int dim>
  void
  PolygonalTriangulation<dim>::refine_global(const unsigned int times)
  {
    for (unsigned int i = 0; i < times; ++i)
      {
        storage.refine_flags.assign(storage.n_cells(), 1);
        internal::refine_flagged_cells(storage, internal::RefinementRule::half_diameter);
        post_refinement();
      }
  }

  template <int dim>
  std::vector<types::boundary_id>
  PolygonalTriangulation<dim>::get_boundary_ids() const
  {
    return ids_in_use(storage, storage.corner_boundary_ids, numbers::internal_face_boundary_id);
  }

  template <int dim>
  std::vector<types::boundary_id>
  PolygonalTriangulation<dim>::get_interface_ids() const
  {
    return ids_in_use(storage, storage.corner_interface_ids, 0);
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
} // namespace dealvem
