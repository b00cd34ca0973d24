#include "dofs/periodic_degrees.h"
#include "geometry/box_tree.h"
#include "grid/cells/cell_tables.h"
#include "grid/cells/periodic_places.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  namespace
  {
    struct PeriodicEntity
    {
      /// The common_place() of the mean of its vertices.
      dealii::Point<3> place;
      double           size;
      unsigned int     d, index, degree;
    };

    /// Those of owned and ghost cells. Only a rank that owns a cell at an entity knows its degree
    /// in full; the others know a lower bound.
    std::vector<PeriodicEntity>
    entities_on(const FieldDoFs &field, const PeriodicBoundaries &pair)
    {
      const MeshCore             &mesh = *field.mesh;
      std::vector<PeriodicEntity> entities;
      const auto add = [&](const unsigned int d, const unsigned int index, const bool is_second) {
        const Indices    vertices = mesh.vertices_of(d, index);
        dealii::Point<3> place;
        for (const unsigned int v : vertices)
          place += vertex_in_3d(mesh, v) / static_cast<double>(vertices.size());
        place = common_place(pair, is_second, place);
        entities.push_back(
          {place,
           vertex_in_3d(mesh, vertices[0]).distance(vertex_in_3d(mesh, vertices[1])),
           d,
           index,
           field.degree(d, index)});
      };
      for (unsigned int side = 0; side < mesh.offsets.back(); ++side)
        if (mesh.boundary_id(side) == pair.first || mesh.boundary_id(side) == pair.second)
          {
            const unsigned int face      = mesh.face_index(side);
            const bool         is_second = mesh.boundary_id(side) == pair.second;
            add(mesh.dim - 1, face, is_second);
            if (mesh.dim == 3)
              for (unsigned int k = mesh.face_offsets[face]; k < mesh.face_offsets[face + 1]; ++k)
                add(1, mesh.face_edges[k], is_second);
          }
      return entities;
    }
  } // namespace

  void
  match_periodic_degrees(FieldDoFs &field)
  {
    // An edge that lies on two pairs needs a second round.
    for (unsigned int round = 1; round < field.mesh->dim; ++round)
      for (const PeriodicBoundaries &pair : field.mesh->periodic_pairs)
        {
          const std::vector<PeriodicEntity> own = entities_on(field, pair),
                                            all = join_all_ranks(field.mesh->communicator, own);
          std::vector<BoxTreeOf<3>::Box> boxes;
          boxes.reserve(all.size());
          for (const PeriodicEntity &entity : all)
            boxes.push_back(BoxTreeOf<3>::around(entity.place, entity.place, 1e-3 * entity.size));
          const BoxTreeOf<3>        tree(boxes);
          std::vector<unsigned int> found;
          for (const PeriodicEntity &entity : own)
            {
              tree.query({entity.place, entity.place}, found);
              std::uint8_t &degree = field.entities[entity.d].degrees[entity.index];
              for (const unsigned int k : found)
                if (all[k].d == entity.d)
                  degree = std::max<std::uint8_t>(degree, all[k].degree);
            }
        }
  }
} // namespace dealvem::internal
