#ifndef dealvem_dofs_wall_constraints_h
#define dealvem_dofs_wall_constraints_h

#include "dofs/periodic_classes.h"
#include "fe/local_space.h"

namespace dealvem::internal
{
  /// Boundary faces on which a vector has no normal component, or no tangential one.
  struct WallCondition
  {
    dealii::types::boundary_id id;
    /// The vector's first component.
    unsigned int vector;
    bool         holds_normal;
    /// Whether the wall must let nothing through, as a pressure needs. Otherwise a faceted wall
    /// gets the normals of the surface that it stands for, along which a body slides better.
    bool is_tight = false;
  };

  /// A direction in which a vector is held at one node.
  template <int dim>
  struct HeldDirection
  {
    /// The node's DoFs, in the public numbering.
    std::array<DoFIndex, dim> dofs;
    dealii::Tensor<1, dim>    direction;
    dealii::Point<dim>        point;
    WallCondition             condition;
    /// A cell that has the node, by its owner and its index there.
    unsigned int rank, cell;
    /// Whether it follows other nodes of its face, and is not held at zero.
    bool follows_others = false;
    /// The angle by which the direction may miss that of the smooth wall.
    double uncertainty = 0;
  };

  /// For each of the @p nodes of a face, the normal that a wall holds, about as long as the face is
  /// large. In 2D it is ∫ φ n, so that nothing flows through a curved wall. In 3D the moments see
  /// to that, and a point has the surface's normal.
  template <int dim>
  std::vector<dealii::Tensor<1, dim>>
  wall_normals(LocalSpace<dim> &space, unsigned int face, const std::vector<unsigned int> &nodes);

  /// Those of all ranks. Collective.
  template <int dim>
  std::vector<HeldDirection<dim>>
  find_held_directions(const PolygonalDoFHandler<dim>        &dof_handler,
                       const std::vector<WallCondition>      &walls,
                       const std::vector<PeriodicBoundaries> &periodic);

  /// Add the @p walls to the @p constraints, whose lines go first. Collective.
  template <int dim>
  void
  constrain_walls(const PolygonalDoFHandler<dim>        &dof_handler,
                  const std::vector<WallCondition>      &walls,
                  const std::vector<PeriodicBoundaries> &periodic,
                  dealii::AffineConstraints<double>     &constraints);
} // namespace dealvem::internal

#endif
