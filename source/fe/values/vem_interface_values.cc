#include <dealvem/fe/vem_interface_values.h>

#include "base/errors.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  template <int dim>
  const VEMFaceValues<dim> &
  VEMInterfaceValues<dim>::get_fe_face_values(const unsigned int side) const
  {
    require(side < n_sides,
            "The interface has ",
            counted(n_sides, "cell"),
            ", so there is no cell ",
            side,
            '.');
    return sides[side];
  }

  template <int dim>
  VEMInterfaceView<VEMValuesViews::Scalar<dim>>
  VEMInterfaceValues<dim>::scalar_view() const
  {
    sides[0].scalar_view();
    return (*this)[FEValuesExtractors::Scalar(0)];
  }

  template <int dim>
  void
  VEMInterfaceValues<dim>::require_one_face(const unsigned int subface,
                                            const unsigned int neighbor_subface) const
  {
    require(subface == invalid_index && neighbor_subface == invalid_index,
            "Faces have no subfaces. Pass numbers::invalid_unsigned_int for both.");
    const auto         cell = sides[0].get_cell();
    const unsigned int f    = sides[0].get_face_number();
    require(
      (!cell->at_boundary(f) || cell->has_periodic_neighbor(f)) &&
        cell->neighbor_or_periodic_neighbor(f) == sides[1].get_cell() &&
        face_number_behind(*cell, f) == sides[1].get_face_number(),
      "The two faces are not the same. Pass cell->neighbor(f) and cell->neighbor_of_neighbor(f).");
    if (!cell->at_boundary(f))
      return;
    const std::vector<Point<dim>> &here = sides[0].points, &there = sides[1].points;
    const Tensor<1, dim>           period =
      sides[1].get_cell()->face(sides[1].get_face_number())->center() - cell->face(f)->center();
    const double tolerance = 1e-3 * cell->face(f)->diameter();
    if (!std::equal(here.begin(),
                    here.end(),
                    there.begin(),
                    there.end(),
                    [&](const Point<dim> &a, const Point<dim> &b) {
                      return b.distance(a + period) <= tolerance;
                    }))
      fail("The quadrature points of the periodic face at ",
           cell->face(f)->center(),
           " differ from those across. "
           "The coordinates of opposite vertices must agree to the last bit, apart from a shift. "
           "The sides cannot differ by a rotation here.");
  }

  template <int dim>
  void
  VEMInterfaceValues<dim>::join_dofs(const unsigned int n_cells)
  {
    n_sides             = n_cells;
    n_quadrature_points = sides[0].n_quadrature_points;
    global_indices.clear();
    for (unsigned int side = 0; side < n_sides; ++side)
      {
        sides[side].require_dof_indices();
        global_indices.insert(global_indices.end(),
                              sides[side].global_indices.begin(),
                              sides[side].global_indices.end());
      }
    if (n_sides == 1)
      {
        cell_dofs.clear();
        for (const unsigned int j : sides[0].dof_indices())
          cell_dofs.push_back({{j, invalid_index}});
        return;
      }
    std::sort(global_indices.begin(), global_indices.end());
    global_indices.erase(std::unique(global_indices.begin(), global_indices.end()),
                         global_indices.end());
    cell_dofs.assign(global_indices.size(), {{invalid_index, invalid_index}});
    for (unsigned int side = 0; side < n_sides; ++side)
      for (const unsigned int j : sides[side].dof_indices())
        cell_dofs[std::lower_bound(
                    global_indices.begin(), global_indices.end(), sides[side].global_indices[j]) -
                  global_indices.begin()][side] = j;
  }

  template class VEMInterfaceValues<2>;
  template class VEMInterfaceValues<3>;
} // namespace dealvem
