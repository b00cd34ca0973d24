#include "geometry/manifold_curves.h"
#include "grid/cell_messages.h"
#include "grid/cells/curved_cells.h"
#include "grid/face_shapes.h"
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
          const FaceShape old = mesh.shape(side);
          return {old.curve, id, old.awaits_manifold || old.manifold_id != id};
        }
      const Indices ends = mesh.vertices_of(1, mesh.face_index(side));
      return {curve_on(*manifold->second, mesh.vertices[ends[0]], mesh.vertices[ends[1]]), id};
    }

    void
    set_shapes(CellComplex<2> &mesh, const std::map<unsigned int, FaceShape> &shapes)
    {
      for (const auto &[face, shape] : shapes)
        mesh.set_shape(face, shape);
      mesh.has_new_shapes = mesh.has_new_shapes || !shapes.empty();
    }

    void
    follow_manifolds(CellComplex<2>         &mesh,
                     const ManifoldsById<2> &manifolds,
                     const ManifoldChoice   &choose)
    {
      std::map<unsigned int, FaceShape> shapes;
      collectively(mesh.communicator, [&] {
        for (unsigned int k = 0; k < mesh.sides.size(); ++k)
          if (const auto id = choose(k); id && shapes.count(mesh.face_index(k)) == 0)
            shapes[mesh.face_index(k)] = shape_for_id(mesh, manifolds, k, *id);
      });
      set_shapes(mesh, shapes);
    }

    /// A program may have set ids on owned cells alone. Their owners decide for ghost cells.
    /// Between two ranks, an id counts before none.
    void
    take_shapes_of_owners(CellComplex<2> &mesh)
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
              const FaceShape    theirs = unpack_shape(in), ours = mesh.shape(k);
              const unsigned int face = mesh.face_index(k);
              if (mesh.face_cells[face][0] >= mesh.n_owned_cells)
                mesh.set_shape(face, theirs);
              else if (ours.manifold_id == numbers::flat_manifold_id && !theirs.is_plain())
                shapes[face] = theirs;
              else if (theirs.manifold_id != numbers::flat_manifold_id &&
                       theirs.manifold_id != ours.manifold_id)
                dispute = place_of_face(mesh, face);
            }
        });
      require_on_all_ranks(mesh.communicator,
                           !dispute,
                           "Two ranks have given the face at ",
                           dispute.value_or(Point2()),
                           " different manifold ids.");
      set_shapes(mesh, shapes);
    }
  } // namespace

  void
  set_manifold_id(CellComplex<2> &mesh, const unsigned int side, const types::manifold_id id)
  {
    set_shapes(mesh, {{mesh.face_index(side), shape_for_id(mesh, mesh.manifolds, side, id)}});
  }

  void
  set_manifold_ids(CellComplex<2> &mesh, const ManifoldChoice &choose)
  {
    follow_manifolds(mesh, mesh.manifolds, choose);
  }

  void
  attach_manifolds(CellComplex<2> &mesh, const ManifoldsById<2> &manifolds)
  {
    follow_manifolds(mesh, manifolds, [&](const unsigned int side) {
      const types::manifold_id id = mesh.shape(side).manifold_id;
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
  check_shapes(CellComplex<2> &mesh)
  {
    if (!on_any_rank(mesh.communicator, mesh.has_new_shapes))
      return;
    // What an owner learns in the first round reaches its ghosts in the second.
    take_shapes_of_owners(mesh);
    take_shapes_of_owners(mesh);
    collectively(mesh.communicator, [&] {
      for (const auto &[face, shape] : mesh.face_shapes)
        require_manifold(shape, mesh.vertices[mesh.vertices_of(1, face)[0]]);
      check_curved_cells(mesh, mesh.n_owned_cells);
    });
    mesh.has_new_shapes = false;
  }
} // namespace dealvem::internal
