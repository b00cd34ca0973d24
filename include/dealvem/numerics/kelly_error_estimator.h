#ifndef dealvem_numerics_kelly_error_estimator_h
#define dealvem_numerics_kelly_error_estimator_h

#include <deal.II/base/function.h>

#include <dealvem/base/vector_view.h>
#include <dealvem/dofs/polygonal_dof_handler.h>

namespace dealvem
{
  /**
   * deal.II's `KellyErrorEstimator`: η² = h/24 Σ_faces ‖jump of a ∂u/∂n‖², with the projected
   * gradient of VEMFaceValues. It needs no equation, and takes any element.
   * @code
   * Vector<float> indicators;
   * VEMKellyErrorEstimator<2>::estimate(dof_handler, {}, solution, indicators);
   * PolygonalGridRefinement::refine_and_coarsen_fixed_number(mesh, indicators, 0.3, 0.03);
   * @endcode
   *
   * @see VEMErrorEstimator
   * @ingroup adaptivity
   */
  template <int dim>
  class VEMKellyErrorEstimator
  {
  public:
    /// The factor in front of each face's integral in η².
    enum class Strategy
    {
      cell_diameter_over_24,               ///< h/24, with the cell's diameter h.
      face_diameter_over_twice_max_degree, ///< h_F/(2p), or h_F/p on the boundary. For hp meshes.
      cell_diameter                        ///< The cell's diameter h.
    };

    /// Set @p indicators to η on the locally owned cells, and to zero on ghost cells. Boundary
    /// faces count only if @p neumann gives the flux a ∂u/∂n for their id. The @p coefficient a has
    /// one component, or as many as the element. With a valid @p subdomain or @p material, all
    /// other cells get zero. As in deal.II, @p n_threads is not used. Collective.
    template <typename Number>
    static void
    estimate(const PolygonalDoFHandler<dim>                                            &dof_handler,
             const std::map<dealii::types::boundary_id, const dealii::Function<dim> *> &neumann,
             const ConstVectorView                                                     &solution,
             dealii::Vector<Number>                                                    &indicators,
             const dealii::ComponentMask                                               &mask = {},
             const dealii::Function<dim> *coefficient = nullptr,
             unsigned int                 n_threads   = dealii::numbers::invalid_unsigned_int,
             dealii::types::subdomain_id  subdomain   = dealii::numbers::invalid_subdomain_id,
             dealii::types::material_id   material    = dealii::numbers::invalid_material_id,
             Strategy                     strategy    = Strategy::cell_diameter_over_24);
  };
} // namespace dealvem

#endif
