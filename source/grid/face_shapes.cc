#include "geometry/manifold_curves.h"
#include "grid/cell_messages.h"
#include "grid/curved_cells.h"
#include "grid/face_shapes.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    FaceShape
    shape_for_id(const MeshStorage       &mesh,
                 const ManifoldsById     &manifolds,
                 const unsigned int       corner,
                 const types::manifold_id id)
    {
      if (id == numbers::flat_manifold_id)
        return {};
      const auto manifold = manifolds.find(id);
      if (manifold == manifolds.end())
        {
          const FaceShape old = mesh.shape(corner);
          return {old.curve, id, old.awaits_manifold || old.manifold_id != id};
        }
      const auto [a, b] = mesh.edges[mesh.corner_edges[corner]].vertices;
      return {curve_on(*manifold->second, mesh.vertices[a], mesh.vertices[b]), id};
    }

    /// Set the shapes that are given by their edge, at all its corners.
    void
    set_shapes_of_edges(MeshStorage &mesh, const std::map<unsigned int, FaceShape> &shapes)
    {
      for (const auto &[edge, shape] : shapes)
        for (const unsigned int cell : mesh.edges[edge].cells)
          if (cell != invalid_index)
            for (unsigned int k = mesh.offsets[cell]; k < mesh.offsets[cell + 1]; ++k)
              if (mesh.corner_edges[k] == edge)
                mesh.set_shape(k, shape);
      mesh.has_new_shapes = mesh.has_new_shapes || !shapes.empty();
    }

    void
    follow_manifolds(MeshStorage          &mesh,
                     const ManifoldsById  &manifolds,
                     const ManifoldChoice &choose)
    {
      std::map<unsigned int, FaceShape> shapes;
      collectively(mesh.communicator, [&] {
        for (unsigned int k = 0; k < mesh.corner_edges.size(); ++k)
          if (const auto id = choose(k); id && shapes.count(mesh.corner_edges[k]) == 0)
            shapes[mesh.corner_edges[k]] = shape_for_id(mesh, manifolds, k, *id);
      });
      set_shapes_of_edges(mesh, shapes);
    }

    /// A program may have set ids on owned cells alone. Their owners decide for ghost cells.
    /// Between two ranks, an id counts before none.
    void
    take_shapes_of_owners(MeshStorage &mesh)
    {
      std::map<unsigned int, FaceShape> shapes;
      std::optional<Point2>             dispute;
      exchange_to_ghosts(
        mesh,
        [&](const unsigned int cell, Bytes &out) {
          for (unsigned int k = mesh.offsets[cell]; k < mesh.offsets[cell + 1]; ++k)
            pack_shape(out, mesh.shape(k));
        },
        [&](const unsigned int cell, Unpacker &in) {
          for (unsigned int k = mesh.offsets[cell]; k < mesh.offsets[cell + 1]; ++k)
            {
              const FaceShape theirs = unpack_shape(in), ours = mesh.shape(k);
              const Edge     &edge = mesh.edges[mesh.corner_edges[k]];
              if (edge.cells[0] >= mesh.n_owned_cells)
                mesh.set_shape(k, theirs);
              else if (ours.manifold_id == numbers::flat_manifold_id && !theirs.is_plain())
                shapes[mesh.corner_edges[k]] = theirs;
              else if (theirs.manifold_id != numbers::flat_manifold_id &&
                       theirs.manifold_id != ours.manifold_id)
                dispute =
                  midpoint(mesh.vertices[edge.vertices[0]], mesh.vertices[edge.vertices[1]]);
            }
        });
      require_on_all_ranks(mesh.communicator,
                           !dispute,
                           "Two ranks have given the face at ",
                           dispute.value_or(Point2()),
                           " different manifold ids.");
      set_shapes_of_edges(mesh, shapes);
    }
  } // namespace

  void
  set_manifold_id(MeshStorage &mesh, const unsigned int corner, const types::manifold_id id)
  {
    set_shapes_of_edges(
      mesh, {{mesh.corner_edges[corner], shape_for_id(mesh, mesh.manifolds, corner, id)}});
  }

  void
  set_manifold_ids(MeshStorage &mesh, const ManifoldChoice &choose)
  {
    follow_manifolds(mesh, mesh.manifolds, choose);
  }

  void
  attach_manifolds(MeshStorage &mesh, const ManifoldsById &manifolds)
  {
    follow_manifolds(mesh, manifolds, [&](const unsigned int corner) {
      const types::manifold_id id = mesh.shape(corner).manifold_id;
      return manifolds.count(id) > 0 ? std::optional(id) : std::nullopt;
    });
    for (const auto &[id, manifold] : manifolds)
      mesh.manifolds[id] = manifold;
  }

  void
  require_manifold(const FaceShape &shape, const Point2 &place)
  {
    require(!shape.awaits_manifold,
            "The face at ",
            place,
            " has the manifold id ",
            shape.manifold_id,
            ", but the mesh has no such manifold. Call set_manifold().");
  }

  void
  check_shapes(MeshStorage &mesh)
  {
    if (!on_any_rank(mesh.communicator, mesh.has_new_shapes))
      return;
    // What an owner learns in the first round reaches its ghosts in the second.
    take_shapes_of_owners(mesh);
    take_shapes_of_owners(mesh);
    collectively(mesh.communicator, [&] {
      for (const auto &[corner, shape] : mesh.corner_shapes)
        require_manifold(shape, mesh.vertices[mesh.corner_vertices[corner]]);
      check_curved_cells(mesh, mesh.n_owned_cells);
    });
    mesh.has_new_shapes = false;
  }
} // namespace dealvem::internal
