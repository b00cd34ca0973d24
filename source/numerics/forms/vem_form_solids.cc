#include <dealvem/fe/vem_system.h>
#include <dealvem/numerics/vem_form.h>

#include "base/instantiation.h"
#include "numerics/forms/coefficient_sum.h"
#include "parallel/collective.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// Throws unless Poisson's ratio @p nu gives a positive energy.
    double
    shear_modulus(const double youngs_modulus, const double nu)
    {
      require(
        nu > -1 && nu <= 0.5, "Poisson's ratio must be above -1 and at most 0.5, but is ", nu, '.');
      return youngs_modulus / (2 * (1 + nu));
    }

    double
    lambda_over_mu(const double nu, const bool is_sheet)
    {
      return 2 * nu / (1 - (is_sheet ? 1 : 2) * nu);
    }
  } // namespace

  template <int dim>
  void
  VEMForm<dim>::add_solid(const Coefficient &youngs_modulus,
                          const Coefficient &poisson_ratio,
                          const PlaneModel   plane)
  {
    require(poisson_ratio.n_components() == 1,
            "Poisson's ratio has ",
            poisson_ratio.n_components(),
            " components, but needs 1.");
    const bool is_sheet  = dim == 2 && plane == PlaneModel::stress;
    const auto of_moduli = [&](const auto &formula) {
      return Coefficient::combine(
        youngs_modulus.with_defaults("Young's modulus", CoefficientSign::positive),
        poisson_ratio.with_defaults("Poisson's ratio"),
        [=](const double e, const double nu) {
          return formula(shear_modulus(e, nu), lambda_over_mu(nu, is_sheet));
        });
    };
    // The pressure takes λ, but no less than half the bulk modulus, which is positive for any
    // ratio.
    const auto pressure_share = [](const double ratio) {
      return std::max(ratio, ratio / 2 + 1. / dim);
    };
    solids.push_back(
      {of_moduli([](const double mu, const double ratio) {
         require(std::isfinite(ratio),
                 "Poisson's ratio 0.5 needs an element with a pressure, as from solid_element().");
         return mu * ratio;
       }).named("first Lame parameter"),
       of_moduli([](const double mu, double) { return mu; }).named("shear modulus"),
       of_moduli([=](const double mu, const double ratio) {
         return std::isfinite(ratio) ? mu * (ratio - pressure_share(ratio)) : 0.;
       }).named("first Lame parameter"),
       of_moduli([=](const double mu, const double ratio) {
         return 1 / (mu * pressure_share(ratio));
       }).named("compressibility"),
       is_sheet ? PlaneModel::stress : PlaneModel::strain});
    near_null_space = NearNullSpace::rigid_body_modes;
  }

  template <int dim>
  FE_VEM<dim>
  solid_element(const PolygonalTriangulation<dim>        &mesh,
                const unsigned int                        degree,
                const typename VEMForm<dim>::Coefficient &poisson_ratio,
                const PlaneModel                          plane,
                const VEMOptions<dim>                    &options)
  {
    const VEMCoefficient<dim> named = poisson_ratio.with_defaults("Poisson's ratio");
    const CoefficientSum<dim> nu(named);
    double                    largest = nu.constant().value_or(0);
    collectively(mesh.get_communicator(), [&] {
      CoefficientCache<dim> cache;
      std::vector<double>   values;
      for (unsigned int c = 0; c < mesh.n_locally_owned_active_cells() && !nu.constant(); ++c)
        {
          const MeshCell<dim> cell   = mesh.cell(c);
          Points<dim>         points = {cell->center()};
          for (const unsigned int v : cell->vertex_indices())
            points.push_back(points[0] + 0.99 * (cell->vertex(v) - points[0]));
          nu.value_list(cell, points, values, cache);
          largest = std::max(largest, *std::max_element(values.begin(), values.end()));
        }
    });
    // Above this, λ is more than nine times μ.
    constexpr double max_compressible_ratio = 0.45;
    if ((dim == 2 && plane == PlaneModel::stress) ||
        Utilities::MPI::max(largest, mesh.get_communicator()) <= max_compressible_ratio)
      return FE_VEM<dim>(degree, dim, options);
    const unsigned int p = std::max(degree, 2U);
    return VEMSystem<dim>(FE_VEM<dim>(p, 1, options), dim, FE_PolygonalDGP<dim>(p - 1), 1);
  }

  DEALVEM_INSTANTIATE_MEMBER(VEMForm, add_solid);
  DEALVEM_INSTANTIATE(solid_element);
} // namespace dealvem
