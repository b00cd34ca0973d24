// Flat facets may stand for a curved wall. If each node there held its own facet's normal, the wall
// would stick. So a vertex holds the normal of the smooth wall, and the other nodes only keep a
// facet from bulging: along its normal, they follow the linear function through its vertices. On a
// curved face in 3D, each moment of the normal component vanishes.

#include "base/disjoint_sets.h"
#include "base/instantiation.h"
#include "dofs/boundary_dofs.h"
#include "dofs/identified_dofs.h"
#include "dofs/wall_constraints.h"
#include "geometry/surface_normal.h"
#include "grid/cells/periodic_places.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// The cosines of 36° and of 10°, up to which two faces are one smooth wall.
    constexpr double smooth_within_id = 0.809, smooth_between_ids = 0.985;

    /// A direction within about 8° of those that are held already adds nothing.
    constexpr double least_pivot = 0.14;

    /// Add a @p part to an orthonormal @p basis, if more than @p least of it lies beside that.
    template <int dim>
    bool
    extend(std::vector<Tensor<1, dim>> &basis, Tensor<1, dim> part, const double least)
    {
      for (const Tensor<1, dim> &known : basis)
        part -= (part * known) * known;
      if (part.norm() > least)
        basis.push_back(part / part.norm());
      return part.norm() > least;
    }

    /// Row k has node k of the linear function through the values at a flat face's @p vertices,
    /// which are its nodes with these numbers. An edge has the function through its own ends.
    template <int dim>
    FullMatrix<double>
    linear_interpolation(const FaceDoFs<dim> &on_face, const std::vector<unsigned int> &vertices)
    {
      const Points<dim> &x = on_face.points;
      FullMatrix<double> weights(on_face.nodes.size(), vertices.size());
      for (unsigned int k = 0; k < on_face.n_point_values; ++k)
        {
          std::tuple<double, unsigned int, unsigned int> edge = {
            std::numeric_limits<double>::max(), 0, 0};
          for (unsigned int a = 0; a < vertices.size(); ++a)
            for (unsigned int b = 0; b < a; ++b)
              edge = std::min(edge,
                              {distance_to_segment(x[vertices[a]], x[vertices[b]], x[k]) +
                                 1e-6 * x[vertices[a]].distance(x[vertices[b]]),
                               a,
                               b});
          const auto [distance, a, b] = edge;
          weights(k, b)               = closest_parameter(x[vertices[a]], x[vertices[b]], x[k]);
          weights(k, a)               = 1 - weights(k, b);
        }

      // A least-squares fit, whose gradient has no part along the normal.
      Tensor<1, dim> mean;
      Tensor<2, dim> squares, inverse;
      for (const unsigned int v : vertices)
        mean += (x[v] - x[0]) / static_cast<double>(vertices.size());
      for (const unsigned int v : vertices)
        squares += outer_product(x[v] - x[0] - mean, x[v] - x[0] - mean);
      const auto axes = eigenvectors(symmetrize(squares / trace(squares)),
                                     SymmetricTensorEigenvectorMethod::jacobi);
      for (unsigned int d = 0; d + 1 < dim; ++d)
        inverse += outer_product(axes[d].second, axes[d].second) / (axes[d].first * trace(squares));
      std::vector<double> values(x.size());
      for (unsigned int v = 0; v < vertices.size(); ++v)
        {
          for (unsigned int q = 0; q < x.size(); ++q)
            values[q] = 1. / static_cast<double>(vertices.size()) +
                        (x[q] - x[0] - mean) * inverse * (x[vertices[v]] - x[0] - mean);
          for (unsigned int k = on_face.n_point_values; k < on_face.nodes.size(); ++k)
            weights(k, v) = on_face.evaluate(k, values.data());
        }
      return weights;
    }

    /// The nodes of all walls on all ranks. Those that periodic sides join are one.
    template <int dim>
    class WallNodes
    {
    public:
      using Node = std::array<DoFIndex, dim>;

      WallNodes(const PolygonalDoFHandler<dim>        &dof_handler,
                const std::vector<WallCondition>      &walls,
                const std::vector<PeriodicBoundaries> &periodic)
        : dofs(DoFAccess::storage(dof_handler))
        , classes(dof_handler, walls.empty() ? std::vector<PeriodicBoundaries>() : periodic)
      {
        const MPI_Comm comm = dof_handler.get_communicator();
        collectively(comm, [&] {
          for (const WallCondition &wall : walls)
            for_each_marked_face<dim>(
              dof_handler,
              place_of_component(dof_handler, wall.vector).field,
              wall.id,
              [&](const DoFCell<dim>          &cell,
                  const unsigned int           f,
                  const FaceDoFs<dim>         &on_face,
                  const std::vector<DoFIndex> &indices) {
                if (cell->is_locally_owned())
                  add_face(
                    wall, place_of_component(dof_handler, wall.vector), cell, f, on_face, indices);
              });
        });
        merge_normals(join_all_ranks(comm, normals));
        for (const Link &link : join_all_ranks(comm, std::exchange(links, {})))
          if (link.is_of_vertex)
            neighbors[leader_of(link.node)].emplace(std::pair(link.node, link.vertex), link.offset);
          else
            stencils[link.node].emplace(link.vertex, link.weight);
        for (const MomentTerm &term : join_all_ranks(comm, std::exchange(own_terms, {})))
          moment_terms[term.moment].push_back(term);
        fit_vertex_normals();
        mark_facets();
      }

      /// The normal or the tangents of each, with those of the vertices first.
      std::vector<HeldDirection<dim>>
      held_directions() const
      {
        std::vector<HeldDirection<dim>> held;
        for (const HeldDirection<dim> &node : normals)
          if (node.condition.holds_normal)
            held.push_back(node);
          else
            for (const Tensor<1, dim> &tangent : held_tangents(node))
              held.emplace_back(node).direction = tangent;
        std::stable_partition(held.begin(), held.end(), [](const HeldDirection<dim> &node) {
          return !node.follows_others;
        });
        return held;
      }

      /// For the other nodes of flat faces, the weights of the vertices in their linear
      /// interpolation.
      std::map<Node, std::map<Node, double>> stencils;

      /// What one node adds to a moment of a curved face: to that of the normal component, and to
      /// that of the tangential part.
      struct MomentTerm
      {
        Node           moment, node;
        Tensor<1, dim> normal;
        Tensor<2, dim> tangential;
      };

      std::map<Node, std::vector<MomentTerm>> moment_terms;

    private:
      /// From a node to a vertex of its face.
      struct Link
      {
        Node           node, vertex;
        bool           is_of_vertex;
        double         weight;
        Tensor<1, dim> offset;
      };

      DoFIndex
      leader_of(const Node &node) const
      {
        return classes.leader_of(node[0]);
      }

      /// One of the #normals, as it is at any @p node of its class.
      Tensor<1, dim>
      normal_at(const std::size_t k, const Node &node) const
      {
        return classes.turn(normals[k].dofs[0], node[0]) * normals[k].direction;
      }

      /// Where a slip wall meets an outlet at about a right angle, the flow follows the wall.
      std::vector<Tensor<1, dim>>
      held_tangents(const HeldDirection<dim> &outlet) const
      {
        std::vector<Tensor<1, dim>> basis;
        double                      least_share = std::sqrt(1 - least_pivot * least_pivot);
        for (const std::size_t k : places.at(leader_of(outlet.dofs)))
          if (normals[k].condition.holds_normal)
            {
              extend(basis, normal_at(k, outlet.dofs), least_pivot);
              if (bends.count(k) > 0 || normals[k].follows_others)
                least_share = smooth_within_id;
            }
        extend(basis, outlet.direction, least_share);
        std::vector<Tensor<1, dim>> tangents;
        for (unsigned int d = 0; d < dim; ++d)
          if (extend<dim>(basis, Point<dim>::unit_vector(d), 0.5))
            tangents.push_back(basis.back());
        return tangents;
      }

      void
      add_face(const WallCondition         &wall,
               const FieldComponent         first,
               const DoFCell<dim>          &cell,
               const unsigned int           f,
               const FaceDoFs<dim>         &on_face,
               const std::vector<DoFIndex> &indices)
      {
        const DoFLayout &layout = dofs.fields[first.field].layout;
        space.cell.read(*cell, first.field);
        std::vector<Tensor<1, dim>> directions = wall_normals(space, f, on_face.nodes);
        std::vector<Node>           nodes(on_face.nodes.size());
        std::vector<unsigned int>   vertices;
        bool                        is_flat = layout.continuity() == Continuity::full;
        if constexpr (dim == 2)
          is_flat = is_flat && space.cell.curve(f) == nullptr;
        else
          is_flat = is_flat && space.cell.surface(f) == nullptr;
        for (unsigned int k = 0; k < nodes.size(); ++k)
          {
            for (unsigned int d = 0; d < dim; ++d)
              nodes[k][d] = indices[layout.dof(on_face.nodes[k], first.component + d)];
            if (is_flat && on_face.nodes[k] < cell->n_vertices())
              vertices.push_back(k);
          }
        if constexpr (dim == 3)
          if (!is_flat && layout.continuity() == Continuity::full)
            add_moment_terms(f, nodes);
        if (is_flat)
          {
            const FullMatrix<double> weights = linear_interpolation(on_face, vertices);
            const Tensor<1, dim>     normal =
              directions[0] * (cell->face(f)->measure() / directions[0].norm());
            for (unsigned int v = 0; v < vertices.size(); ++v)
              {
                // A vertex gets ∫ φ n for its linear function φ. The first moment of a face is its
                // mean.
                directions[vertices[v]] =
                  normal * (dim == 3 && on_face.n_point_values < nodes.size() ?
                              std::max(weights(on_face.n_point_values, v), 1e-3) :
                              1. / static_cast<double>(vertices.size()));
                for (unsigned int k = 0; k < nodes.size(); ++k)
                  if (const bool is_vertex = on_face.nodes[k] < cell->n_vertices();
                      is_vertex || weights(k, v) != 0)
                    links.push_back({nodes[k],
                                     nodes[vertices[v]],
                                     is_vertex,
                                     weights(k, v),
                                     on_face.points[vertices[v]] - on_face.supports[k].point});
              }
          }
        for (unsigned int k = 0; k < nodes.size(); ++k)
          normals.push_back({nodes[k],
                             directions[k],
                             on_face.supports[k].point,
                             wall,
                             dofs.mesh->rank,
                             static_cast<unsigned int>(cell->index())});
      }

      /// The mean includes the skirt, so that it is the very flux which the divergence sees.
      template <int d = dim, typename = std::enable_if_t<d == 3>>
      void
      add_moment_terms(const unsigned int f, const std::vector<Node> &nodes)
      {
        FluxRule rule;
        rule.reinit(space.cell, f);
        const double area =
          std::accumulate(rule.normals.begin(), rule.normals.end(), Vector3()).norm();
        for (unsigned int a = 0; a < rule.moments.m(); ++a)
          for (unsigned int k = 0; k < nodes.size(); ++k)
            {
              MomentTerm &term = own_terms.emplace_back(
                MomentTerm{nodes[nodes.size() - rule.moments.m() + a], nodes[k], {}, {}});
              for (unsigned int q = 0; q < rule.moments.n(); ++q)
                {
                  // A weight of the patch may be negative.
                  const Vector3 normal =
                    rule.normals[q] / std::copysign(rule.normals[q].norm(), rule.moments(0, q));
                  const double weight = rule.moments(a, q) * rule.traces.values(q, k);
                  term.normal += a > 0 ? weight * normal : Vector3();
                  term.tangential += weight * (identity<3>() - outer_product(normal, normal));
                }
              for (unsigned int q = 0; q < rule.points.size() && a == 0; ++q)
                term.normal += rule.traces.values(q, k) / area * rule.normals[q];
            }
      }

      bool
      is_one_wall(const HeldDirection<dim> &a, const HeldDirection<dim> &b) const
      {
        return a.condition.holds_normal == b.condition.holds_normal &&
               classes.turn(a.dofs[0], b.dofs[0]) * a.direction * b.direction >
                 (a.condition.id == b.condition.id ? smooth_within_id : smooth_between_ids) *
                   a.direction.norm() * b.direction.norm();
      }

      /// Sum those of @p all faces over each smooth wall at each node. A wall's faces need only
      /// follow each other smoothly.
      void
      merge_normals(std::vector<HeldDirection<dim>> all)
      {
        const auto key_of = [this](const HeldDirection<dim> &a) {
          return std::tuple(leader_of(a.dofs),
                            a.dofs,
                            a.condition.id,
                            a.direction[0],
                            a.direction[1],
                            a.direction[dim - 1]);
        };
        std::sort(all.begin(), all.end(), [&](const auto &a, const auto &b) {
          return key_of(a) < key_of(b);
        });
        DisjointSets smooth_walls(all.size());
        for (std::size_t i = 0; i < all.size(); ++i)
          for (std::size_t j = i + 1;
               j < all.size() && leader_of(all[j].dofs) == leader_of(all[i].dofs);
               ++j)
            if (is_one_wall(all[i], all[j]))
              smooth_walls.join(i, j);

        normals.clear();
        std::vector<std::size_t> place_of(all.size());
        for (std::size_t i = 0; i < all.size(); ++i)
          {
            if (smooth_walls.find(i) == i)
              {
                places[leader_of(all[i].dofs)].push_back(place_of[i] = normals.size());
                normals.push_back(all[i]);
                continue;
              }
            const std::size_t    k   = place_of[smooth_walls.find(i)];
            Tensor<1, dim>      &sum = normals[k].direction;
            const Tensor<1, dim> part =
              classes.turn(all[i].dofs[0], normals[k].dofs[0]) * all[i].direction;
            if (const double bend = (sum / sum.norm() - part / part.norm()).norm();
                bend > least_bend)
              bends[k] = std::max(bends[k], bend);
            sum += part;
          }
        for (HeldDirection<dim> &node : normals)
          node.direction /= node.direction.norm();
      }

      /// The offsets of two rings of vertices around one, as far as these have the same wall.
      Loop
      rings_around(const HeldDirection<dim> &own) const
      {
        const auto has_wall = [&](const Node &node, const Tensor<2, dim> &turn) {
          const std::vector<std::size_t> &of_node = places.at(leader_of(node));
          return std::any_of(of_node.begin(), of_node.end(), [&](const std::size_t k) {
            return turn * normal_at(k, node) * own.direction > 0.3;
          });
        };
        Loop points = {Point3()};
        for (const auto &[first, offset] : neighbors.at(leader_of(own.dofs)))
          if (const Tensor<2, dim> turn = classes.turn(first.first[0], own.dofs[0]);
              has_wall(first.second, turn))
            for (const auto &[second, further] : neighbors.at(leader_of(first.second)))
              {
                const Tensor<2, dim> next  = turn * classes.turn(second.first[0], first.second[0]);
                const Point3         point = in_3d(Point<dim>(turn * offset + next * further));
                const double         least = 1e-6 * (offset.norm() + further.norm());
                if (std::all_of(
                      points.begin(),
                      points.end(),
                      [&](const Point3 &known) { return known.distance(point) > least; }) &&
                    has_wall(second.second, next))
                  points.push_back(point);
              }
        return {points.begin() + 1, points.end()};
      }

      /// Unless it must be tight, a wall takes the normal of a surface through the vertices around.
      void
      fit_vertex_normals()
      {
        std::vector<HeldDirection<dim>> fitted = normals;
        for (const auto &[k, bend] : bends)
          if (HeldDirection<dim> &own = fitted[k];
              !own.condition.is_tight && neighbors.count(leader_of(own.dofs)) > 0)
            {
              own.uncertainty = bend / 30;
              if (const std::optional<FittedNormal> fit =
                    fit_normal<dim>(in_3d(Point<dim>(own.direction)), rings_around(own)))
                {
                  own.uncertainty = fit->uncertainty;
                  own.direction   = from_3d<dim>(fit->normal);
                }
            }
          else if (dim == 3 && !own.condition.is_tight)
            own.uncertainty = bend;
        normals = std::move(fitted);
      }

      /// Where all vertices hold a node's own normal, it is simply zero.
      void
      mark_facets()
      {
        for (HeldDirection<dim> &node : normals)
          if (moment_terms.count(node.dofs) > 0)
            node.follows_others = true;
          else if (const auto stencil = stencils.find(node.dofs); stencil != stencils.end())
            for (const auto &entry : stencil->second)
              {
                const std::vector<std::size_t> &of_vertex = places.at(leader_of(entry.first));
                node.follows_others =
                  node.follows_others ||
                  std::none_of(of_vertex.begin(), of_vertex.end(), [&](const std::size_t k) {
                    return (normal_at(k, entry.first) - node.direction).norm() < least_bend;
                  });
              }
      }

      static constexpr double least_bend = 1e-8;

      const DoFStorage               &dofs;
      PeriodicClasses<dim>            classes;
      LocalSpace<dim>                 space;
      std::vector<Link>               links;
      std::vector<MomentTerm>         own_terms;
      std::vector<HeldDirection<dim>> normals;
      /// The places of each class of nodes among the #normals.
      std::map<DoFIndex, std::vector<std::size_t>> places;
      /// For the places whose faces differ, the largest angle between them.
      std::map<std::size_t, double> bends;
      /// For each class of vertices, the offsets from its members to those that share a face with
      /// them, themselves included.
      std::map<DoFIndex, std::map<std::pair<Node, Node>, Tensor<1, dim>>> neighbors;
    };
  } // namespace

  template <int dim>
  std::vector<Tensor<1, dim>>
  wall_normals(LocalSpace<dim>                 &space,
               const unsigned int               face,
               const std::vector<unsigned int> &nodes)
  {
    thread_local FaceRule<dim> rule;
    rule.reinit_gauss(space.cell, face, dim == 2 ? space.cell.face_degrees[face] + 1 : 1);
    Tensor<1, dim> whole;
    for (unsigned int q = 0; q < rule.points.size(); ++q)
      whole += rule.weights[q] * rule.normals[q];
    const bool is_conforming = layout_of(*space.cell.fe).continuity() == Continuity::full;
    if constexpr (dim == 3)
      if (is_conforming && space.cell.surface(face) != nullptr)
        {
          Points<3> points;
          get_point_nodes(space.cell, space.cell.vertices, points);
          std::vector<Vector3> normals(nodes.size(), whole);
          for (unsigned int k = 0; k < nodes.size(); ++k)
            if (nodes[k] < points.size())
              {
                rule.set_points(&points[nodes[k]], 1);
                normals[k] = whole.norm() * rule.normals[0];
              }
          return normals;
        }
    if (dim == 3 || !is_conforming)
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
  find_held_directions(const PolygonalDoFHandler<dim>        &dof_handler,
                       const std::vector<WallCondition>      &walls,
                       const std::vector<PeriodicBoundaries> &periodic)
  {
    return WallNodes<dim>(dof_handler, walls, periodic).held_directions();
  }

  template <int dim>
  void
  constrain_walls(const PolygonalDoFHandler<dim>        &dof_handler,
                  const std::vector<WallCondition>      &walls,
                  const std::vector<PeriodicBoundaries> &periodic,
                  AffineConstraints<double>             &constraints)
  {
    const WallNodes<dim>     nodes(dof_handler, walls, periodic);
    std::vector<DoFRelation> relations;
    for (const HeldDirection<dim> &held : nodes.held_directions())
      {
        DoFRelation &relation = relations.emplace_back();
        for (unsigned int d = 0; d < dim; ++d)
          relation.emplace_back(held.dofs[d], held.direction[d]);
        std::stable_sort(relation.begin(), relation.end(), [](const auto &a, const auto &b) {
          return std::abs(a.second) > std::abs(b.second);
        });
        if (const auto terms = nodes.moment_terms.find(held.dofs);
            terms != nodes.moment_terms.end())
          {
            // The first two entries cancel, and only name the DoF to solve for.
            relation = {{relation[0].first, 1.}, {relation[0].first, -1.}};
            for (const auto &term : terms->second)
              for (unsigned int d = 0; d < dim; ++d)
                relation.emplace_back(term.node[d],
                                      held.condition.holds_normal ?
                                        term.normal[d] :
                                        term.tangential[d] * held.direction);
          }
        else if (held.follows_others)
          for (const auto &[vertex, weight] : nodes.stencils.at(held.dofs))
            for (unsigned int d = 0; d < dim; ++d)
              relation.emplace_back(vertex[d], -weight * held.direction[d]);
      }
    identify_dofs(DoFAccess::storage(dof_handler), {}, relations, constraints, least_pivot);
  }

  DEALVEM_INSTANTIATE(wall_normals);
  DEALVEM_INSTANTIATE(find_held_directions);
  DEALVEM_INSTANTIATE(constrain_walls);
} // namespace dealvem::internal
