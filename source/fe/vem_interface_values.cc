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
    require(
      sides[0].get_cell()->face(sides[0].get_face_number()) ==
        sides[1].get_cell()->face(sides[1].get_face_number()),
      "The two faces are not the same. Pass cell->neighbor(f) and cell->neighbor_of_neighbor(f).");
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
