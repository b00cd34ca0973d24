#ifndef dealvem_numerics_fe_transfer_h
#define dealvem_numerics_fe_transfer_h

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/mapping.h>

#include <dealvem/base/vector_view.h>
#include <dealvem/dofs/polygonal_dof_handler.h>
#include <dealvem/grid/grid_adaptor.h>

/**
 * Moving a field between virtual elements and finite elements with support points, such as `FE_Q`,
 * on the triangulation that the mesh was adapted or agglomerated from. As in deal.II, finite
 * element cells have straight sides unless a mapping is given. Each rank must own the same cells in
 * both meshes.
 */
namespace dealvem::VEMVectorTools
{
  /// Set @p fe_vector to the values of @p vem_vector at the finite element's support points.
  /// Distribute hanging-node constraints afterwards.
  template <int dim>
  void
  interpolate_to_fe(const OriginalCells<dim>       &originals,
                    const PolygonalDoFHandler<dim> &vem_dofs,
                    const ConstVectorView          &vem_vector,
                    const dealii::DoFHandler<dim>  &fe_dofs,
                    const VectorView               &fe_vector);

  /// Set @p fe_vector to the values of @p vem_vector at the support points that @p mapping gives.
  /// Distribute hanging-node constraints afterwards.
  template <int dim>
  void
  interpolate_to_fe(const dealii::Mapping<dim>     &mapping,
                    const OriginalCells<dim>       &originals,
                    const PolygonalDoFHandler<dim> &vem_dofs,
                    const ConstVectorView          &vem_vector,
                    const dealii::DoFHandler<dim>  &fe_dofs,
                    const VectorView               &fe_vector);

  /// Set @p vem_vector to the virtual element interpolant of the finite element field @p fe_vector.
  template <int dim>
  void
  interpolate_from_fe(const OriginalCells<dim>       &originals,
                      const dealii::DoFHandler<dim>  &fe_dofs,
                      const ConstVectorView          &fe_vector,
                      const PolygonalDoFHandler<dim> &vem_dofs,
                      const VectorView               &vem_vector);

  /// Set @p vem_vector to the interpolant of the field @p fe_vector, whose cells use @p mapping.
  template <int dim>
  void
  interpolate_from_fe(const dealii::Mapping<dim>     &mapping,
                      const OriginalCells<dim>       &originals,
                      const dealii::DoFHandler<dim>  &fe_dofs,
                      const ConstVectorView          &fe_vector,
                      const PolygonalDoFHandler<dim> &vem_dofs,
                      const VectorView               &vem_vector);
} // namespace dealvem::VEMVectorTools

#endif
