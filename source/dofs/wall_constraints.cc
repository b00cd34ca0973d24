#include "base/instantiation.h"
#include "dofs/boundary_dofs.h"
#include "dofs/identified_dofs.h"
#include "dofs/wall_constraints.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// The cosines of 36° and of 10°. If the facets of a curved wall each held their own normal,
    /// the wall would stick.
    constexpr double smooth_within_id = 0.809, smooth_between_ids = 0.985;

    /// Each face's own normal at each of its nodes.
    template <int dim>
    std::vector<HeldDirection<dim>>
    list_normals(const PolygonalDoFHandler<dim>  &dof_handler,
                 const WallCondition             &wall,
                 const AffineConstraints<double> &constraints)
    {
      const DoFStorage    &dofs            = DoFAccess::storage(dof_handler);
      const FieldComponent first           = place_of_component(dof_handler, wall.vector);
      const auto           periodic_master = [&](const DoFIndex dof) {
        const auto *entries =
          constraints.is_constrained(dof) ? constraints.get_constraint_entries(dof) : nullptr;
        return entries != nullptr && entries->size() == 1 &&
                   dofs.periodic_ties.count({dof, entries->front().first}) > 0 ?
                           entries->front().first :
                           dof;
      };
      std::vector<HeldDirection<dim>> found;
      LocalSpace<dim>                 space;
      for_each_marked_face<dim>(
        dof_handler,
        first.field,
        wall.id,
        [&](const DoFCell<dim>          &cell,
            const unsigned int           f,
            const FaceDoFs<dim>         &on_face,
            const std::vector<DoFIndex> &indices) {
          if (!cell->is_locally_owned())
            return;
          space.cell.read(*cell, first.field);
          const std::vector<Tensor<1, dim>> normals = wall_normals(space, f, on_face.nodes);
          for (unsigned int k = 0; k < on_face.nodes.size(); ++k)
            {
              HeldDirection<dim> node = {{},
                                         normals[k],
                                         on_face.supports[k].point,
                                         wall,
                                         dofs.mesh->rank,
                                         static_cast<unsigned int>(cell->index())};
              for (unsigned int d = 0; d < dim; ++d)
                node.dofs[d] = periodic_master(indices[dofs.fields[first.field].layout.dof(
                  on_face.nodes[k], first.component + d)]);
              found.push_back(node);
            }
        });
      return found;
    }

    template <int dim>
    bool
    is_same_wall(const HeldDirection<dim> &a, const HeldDirection<dim> &b)
    {
      return a.dofs == b.dofs && a.condition.holds_normal == b.condition.holds_normal &&
             a.direction * b.direction >
               (a.condition.id == b.condition.id ? smooth_within_id : smooth_between_ids) *
                 a.direction.norm() * b.direction.norm();
    }

    /// An orthonormal basis of the plane that has this unit @p normal.
    template <int dim>
    std::array<Tensor<1, dim>, dim - 1>
    tangents_of(const Tensor<1, dim> &normal)
    {
      if constexpr (dim == 2)
        return {{cross_product_2d(normal)}};
      else
        {
          Tensor<1, 3> first =
            cross_product_3d(normal, Point<3>::unit_vector(std::abs(normal[0]) < 0.6 ? 0 : 1));
          first /= first.norm();
          return {{first, cross_product_3d(normal, first)}};
        }
    }
  } // namespace

  template <int dim>
  std::vector<Tensor<1, dim>>
  wall_normals(LocalSpace<dim>                 &space,
               const unsigned int               face,
               const std::vector<unsigned int> &nodes)
  {
    FaceRule<dim> rule;
    rule.reinit_gauss(space.cell, face, dim == 2 ? space.cell.face_degrees[face] + 1 : 1);
    Tensor<1, dim> whole;
    for (unsigned int q = 0; q < rule.points.size(); ++q)
      whole += rule.weights[q] * rule.normals[q];
    if (dim == 3 || layout_of(*space.cell.fe).continuity() != Continuity::full)
      return std::vector(nodes.size(), whole);

    FaceTraces traces;
    space.element().get_traces(space, rule, traces);
    std::vector<Tensor<1, dim>> normals(nodes.size());
    for (unsigned int k = 0; k < traces.nodes.size(); ++k)
      for (unsigned int q = 0; q < rule.points.size(); ++q)
        normals[std::find(nodes.begin(), nodes.end(), traces.nodes[k]) - nodes.begin()] +=
          rule.weights[q] * traces.values(q, k) * rule.normals[q];
    return normals;
  }

  template <int dim>
  std::vector<HeldDirection<dim>>
  find_held_directions(const PolygonalDoFHandler<dim>   &dof_handler,
                       const std::vector<WallCondition> &walls,
                       const AffineConstraints<double>  &constraints)
  {
    std::vector<HeldDirection<dim>> all;
    collectively(dof_handler.get_communicator(), [&] {
      for (const WallCondition &wall : walls)
        for (const HeldDirection<dim> &node : list_normals(dof_handler, wall, constraints))
          all.push_back(node);
    });
    all               = join_all_ranks(dof_handler.get_communicator(), all);
    const auto key_of = [](const HeldDirection<dim> &a) {
      return std::tuple(
        a.dofs, a.condition.id, a.direction[0], a.direction[1], a.direction[dim - 1]);
    };
    std::sort(
      all.begin(), all.end(), [&](const auto &a, const auto &b) { return key_of(a) < key_of(b); });

    std::vector<HeldDirection<dim>> merged, held;
    for (const HeldDirection<dim> &node : all)
      {
        auto known = merged.rbegin();
        while (known != merged.rend() && known->dofs == node.dofs && !is_same_wall(*known, node))
          ++known;
        if (known != merged.rend() && known->dofs == node.dofs)
          known->direction += node.direction;
        else
          merged.push_back(node);
      }
    for (HeldDirection<dim> node : merged)
      {
        node.direction /= node.direction.norm();
        if (node.condition.holds_normal)
          held.push_back(node);
        else
          for (const Tensor<1, dim> &tangent : tangents_of<dim>(node.direction))
            held.emplace_back(node).direction = tangent;
      }
    return held;
  }

  template <int dim>
  void
  constrain_walls(const PolygonalDoFHandler<dim>   &dof_handler,
                  const std::vector<WallCondition> &walls,
                  AffineConstraints<double>        &constraints)
  {
    std::vector<DoFRelation> relations;
    for (const HeldDirection<dim> &held : find_held_directions(dof_handler, walls, constraints))
      {
        DoFRelation &relation = relations.emplace_back();
        for (unsigned int d = 0; d < dim; ++d)
          relation.emplace_back(held.dofs[d], held.direction[d]);
        std::stable_sort(relation.begin(), relation.end(), [](const auto &a, const auto &b) {
          return std::abs(a.second) > std::abs(b.second);
        });
      }
    // A direction within about 8° of those that are held already adds nothing.
    constexpr double least_pivot = 0.14;
    identify_dofs(DoFAccess::storage(dof_handler), {}, relations, constraints, least_pivot);
  }

  DEALVEM_INSTANTIATE(wall_normals);
  DEALVEM_INSTANTIATE(find_held_directions);
  DEALVEM_INSTANTIATE(constrain_walls);
} // namespace dealvem::internal
