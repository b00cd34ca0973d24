#include "base/instantiation.h"
#include "grid/cell_messages.h"
#include "grid/cells/curved_cells.h"
#include "grid/face_shapes.h"
#include "grid/face_surfaces.h"
#include "grid/periodic_neighbors.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    FaceShape
    shape_for_id(const CellComplex<2>    &mesh,
                 const ManifoldsById<2>  &manifolds,
                 const unsigned int       side,
                 const types::manifold_id id)
    {
      if (id == numbers::flat_manifold_id)
        return {};
      const auto manifold = manifolds.find(id);
      if (manifold == manifolds.end())
        {
          const FaceShape &old = mesh.shape(side);
          return {old.curve, id, old.awaits_manifold || old.manifold_id != id};
        }
      const Indices ends = mesh.vertices_of(1, mesh.face_index(side));
      return {curve_on(*manifold->second, mesh.vertices[ends[0]], mesh.vertices[ends[1]]), id};
    }

    /// The shape of a face in space depends on those around it, so it has to wait.
    FaceShape
    shape_for_id(const CellComplex<3>    &mesh,
                 const ManifoldsById<3>  &manifolds,
                 const unsigned int       side,
                 const types::manifold_id id)
    {
      const FaceShape &old = mesh.shape(side);
      return {nullptr,
              id,
              old.awaits_manifold || old.manifold_id != id || manifolds.count(id) > 0 ||
                (id == numbers::flat_manifold_id && old.surface != nullptr),
              old.surface,
              old.label};
    }

    template <int dim>
    void
    set_shapes(CellComplex<dim> &mesh, const std::map<unsigned int, FaceShape> &shapes)
    {
      for (const auto &[face, shape] : shapes)
        mesh.set_shape(face, shape);
      mesh.has_new_shapes = mesh.has_new_shapes || !shapes.empty();
    }

    void
    lift_fan_centers(CellComplex<3> &mesh, const ManifoldsById<3> &manifolds)
    {
      std::map<unsigned int, Point3> places;
      collectively(mesh.communicator, [&] { places = fan_centers_on_manifolds(mesh, manifolds); });
      if (!on_any_rank(mesh.communicator, !places.empty()))
        return;
      std::vector<Point3> vertices = mesh.vertices;
      for (const auto &[vertex, place] : places)
        vertices[vertex] = place;
      CellComplex<3> moved              = with_vertices(mesh, std::move(vertices));
      mesh.vertices                     = std::move(moved.vertices);
      static_cast<CellTopology &>(mesh) = std::move(static_cast<CellTopology &>(moved));
      find_periodic_neighbors(mesh);
    }

    void
    shape_awaiting_faces(CellComplex<3> &mesh, const ManifoldsById<3> &manifolds)
    {
      if (!on_any_rank(mesh.communicator,
                       std::any_of(mesh.face_shapes.begin(),
                                   mesh.face_shapes.end(),
                                   [](const auto &entry) { return entry.second.awaits_manifold; })))
        return;
      take_shapes_of_owners(mesh);
      lift_fan_centers(mesh, manifolds);
      std::map<unsigned int, FaceShape> shapes;
      collectively(mesh.communicator, [&] { shapes = shapes_on_manifolds(mesh, manifolds); });
      if (!on_any_rank(mesh.communicator, !shapes.empty()))
        return;
      set_shapes(mesh, shapes);
      take_shapes_of_owners(mesh);
      // A DoF handler keeps the spaces of its faces.
      mesh.record({MeshChange::Kind::motion}, mesh.revision);
    }

    template <int dim>
    void
    follow_manifolds(CellComplex<dim>         &mesh,
                     const ManifoldsById<dim> &manifolds,
                     const ManifoldChoice     &choose)
    {
      std::map<unsigned int, FaceShape> shapes;
      collectively(mesh.communicator, [&] {
        for (unsigned int k = 0; k < mesh.sides.size(); ++k)
          if (const auto id = choose(k); id && shapes.count(mesh.face_index(k)) == 0)
            shapes[mesh.face_index(k)] = shape_for_id(mesh, manifolds, k, *id);
      });
      if constexpr (dim == 2)
        set_shapes(mesh, shapes);
      else
        {
          CellComplex<3> next = mesh;
          set_shapes(next, shapes);
          shape_awaiting_faces(next, manifolds);
          mesh = std::move(next);
        }
    }

    template <int dim>
    void
    take_shapes_once(CellComplex<dim> &mesh)
    {
      std::map<unsigned int, FaceShape> shapes;
      std::optional<Point<dim>>         dispute;
      exchange_to_ghosts(
        mesh,
        [&](const unsigned int cell, Bytes &out) {
          for (unsigned int k = mesh.offsets[cell]; k < mesh.offsets[cell + 1]; ++k)
            pack_shape(out, mesh.shape(k));
        },
        [&](const unsigned int cell, Unpacker &in) {
          for (unsigned int k = mesh.offsets[cell]; k < mesh.offsets[cell + 1]; ++k)
            {
              const FaceShape    theirs = unpack_shape(in), ours = mesh.shape(k);
              const unsigned int face = mesh.face_index(k);
              if (mesh.face_cells[face][0] >= mesh.n_owned_cells)
                mesh.set_shape(face, theirs);
              else if (ours.manifold_id == numbers::flat_manifold_id &&
                       (theirs.manifold_id != numbers::flat_manifold_id || theirs.awaits_manifold ||
                        (ours.is_plain() && !theirs.is_plain())))
                shapes[face] = theirs;
              else if (theirs.manifold_id != numbers::flat_manifold_id &&
                       theirs.manifold_id != ours.manifold_id)
                dispute = place_of_face(mesh, face);
            }
        });
      require_on_all_ranks(mesh.communicator,
                           !dispute,
                           "Two ranks have given the face at ",
                           dispute.value_or(Point<dim>()),
                           " different manifold ids.");
      set_shapes(mesh, shapes);
    }
  } // namespace

  // What an owner learns in the first round reaches its ghosts in the second.
  template <int dim>
  void
  take_shapes_of_owners(CellComplex<dim> &mesh)
  {
    take_shapes_once(mesh);
    take_shapes_once(mesh);
  }

  template <int dim>
  void
  set_manifold_id(CellComplex<dim> &mesh, const unsigned int side, const types::manifold_id id)
  {
    set_shapes(mesh, {{mesh.face_index(side), shape_for_id(mesh, mesh.manifolds, side, id)}});
  }

  template <int dim>
  void
  set_manifold_ids(CellComplex<dim> &mesh, const ManifoldChoice &choose)
  {
    follow_manifolds(mesh, ManifoldsById<dim>(mesh.manifolds), choose);
  }

  template <int dim>
  void
  attach_manifolds(CellComplex<dim> &mesh, const ManifoldsById<dim> &manifolds)
  {
    ManifoldsById<dim> all = manifolds;
    all.insert(mesh.manifolds.begin(), mesh.manifolds.end());
    follow_manifolds(mesh, all, [&](const unsigned int side) {
      const types::manifold_id id = mesh.shape(side).manifold_id;
      return manifolds.count(id) > 0 ? std::optional(id) : std::nullopt;
    });
    mesh.manifolds = std::move(all);
  }

  template <int dim>
  void
  require_manifold(const FaceShape &shape, const Point<dim> &place)
  {
    require(!shape.awaits_manifold,
            "The face at ",
            place,
            " has the manifold id ",
            shape.manifold_id,
            dim == 2 ?
              ", but the mesh has no such manifold. Call set_manifold()." :
              ", but does not follow such a manifold. Call set_manifold() after setting the ids.");
  }

  template <int dim>
  void
  update_shapes([[maybe_unused]] CellComplex<dim> &mesh)
  {
    if constexpr (dim == 3)
      shape_awaiting_faces(mesh, mesh.manifolds);
  }

  template <int dim>
  void
  check_shapes(CellComplex<dim> &mesh)
  {
    if (!on_any_rank(mesh.communicator, mesh.has_new_shapes))
      return;
    take_shapes_of_owners(mesh);
    update_shapes(mesh);
    collectively(mesh.communicator, [&] {
      for (const auto &[face, shape] : mesh.face_shapes)
        require_manifold(shape, mesh.vertices[mesh.vertices_of(dim - 1, face)[0]]);
      check_curved_cells(mesh, mesh.n_owned_cells);
    });
    mesh.has_new_shapes = false;
  }

  DEALVEM_INSTANTIATE(take_shapes_of_owners);
  DEALVEM_INSTANTIATE(set_manifold_id);
  DEALVEM_INSTANTIATE(set_manifold_ids);
  DEALVEM_INSTANTIATE(attach_manifolds);
  DEALVEM_INSTANTIATE(require_manifold);
  DEALVEM_INSTANTIATE(update_shapes);
  DEALVEM_INSTANTIATE(check_shapes);
} // namespace dealvem::internal
