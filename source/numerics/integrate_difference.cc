#include <dealvem/numerics/vector_tools.h>

#include "base/function_values.h"
#include "base/instantiation.h"
#include "fe/component_masks.h"
#include "numerics/cell_function.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem::VEMVectorTools
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    bool
    is_maximum(const VectorTools::NormType norm)
    {
      return norm == VectorTools::Linfty_norm || norm == VectorTools::W1infty_seminorm;
    }

    /// Throws for a norm that is not offered.
    bool
    is_sum_of_squares(const VectorTools::NormType norm)
    {
      if (norm == VectorTools::L2_norm || norm == VectorTools::H1_seminorm ||
          norm == VectorTools::H1_norm)
        return true;
      require(is_maximum(norm) || norm == VectorTools::L1_norm,
              "The norm must be L2_norm, H1_seminorm, H1_norm, L1_norm, Linfty_norm or "
              "W1infty_seminorm.");
      return false;
    }

    /// The squared error on some patches, how far a coarser rule is from it, and the square of the
    /// exact solution.
    struct Estimate
    {
      double value = 0, doubt = 0, magnitude = 0;
    };

    template <int dim>
    class ErrorIntegrator
    {
    public:
      ErrorIntegrator(const Function<dim>        &exact,
                      const VectorTools::NormType norm,
                      const unsigned int          field,
                      std::vector<unsigned int>   components,
                      const Function<dim>        *weight)
        : exact(exact)
        , weight(weight)
        , norm(norm)
        , field(field)
        , components(std::move(components))
      {}

      void
      reinit(const DoFCell<dim> &cell, const DistributedVector &vector)
      {
        function.reinit(cell, vector, field);
        exact_on_cell   = on_cell(exact, *cell);
        weight_on_cell  = weight != nullptr ? on_cell(*weight, *cell) : nullptr;
        first_component = DoFAccess::storage(*cell).fields[field].layout.system_component(0);
      }

      Estimate
      estimate(const std::vector<PatchOf<dim>> &patches)
      {
        if (!is_sum_of_squares(norm))
          return {integrate(patches, function.space.degree + 3).value};
        const double coarser = integrate(patches, function.space.degree + 2).value;
        Estimate     result  = integrate(patches, function.space.degree + 3);
        result.doubt         = std::abs(result.value - coarser);
        return result;
      }

      /// Split the most doubtful patch until the doubt is below @p tolerance.
      double
      refine(const double tolerance)
      {
        std::vector<std::pair<Estimate, PatchOf<dim>>> parts;
        for (const PatchOf<dim> &patch : function.space.get_patches())
          parts.emplace_back(estimate({patch}), patch);
        for (unsigned int step = 0; step < 40; ++step)
          {
            const auto worst =
              std::max_element(parts.begin(), parts.end(), [](const auto &a, const auto &b) {
                return a.first.doubt < b.first.doubt;
              });
            const PatchOf<dim> whole = worst->second;
            if (worst->first.doubt <= tolerance || whole.is_tiny(function.space.origin(), 1e-11))
              break;
            parts.erase(worst);
            for (const PatchOf<dim> &child : whole.children())
              parts.emplace_back(estimate({child}), child);
          }
        return std::accumulate(
          parts.begin(), parts.end(), 0., [](const double sum, const auto &part) {
            return sum + part.first.value;
          });
      }

      CellFunction<dim> function;

    private:
      Estimate
      integrate(const std::vector<PatchOf<dim>> &patches, const unsigned int n)
      {
        LocalSpace<dim> &space = function.space;
        space.use_rule(patches, n);
        Estimate   result;
        const auto add = [&](const double *coefficients, const unsigned int n_coefficients) {
          space.sum_at_rule(coefficients, n_coefficients, discrete);
          for (unsigned int q = 0; q < values.size(); ++q)
            {
              const double error = std::abs(values[q] - discrete[q]),
                           w     = weights[q] * space.rule.weights[q];
              if (is_maximum(norm))
                result.value =
                  std::isnan(error) ? error : std::max(result.value, weights[q] * error);
              else
                result.value += norm == VectorTools::L1_norm ? w * error : w * error * error;
              result.magnitude += w * values[q] * values[q];
            }
        };
        for (const unsigned int c : components)
          {
            weights.assign(space.absolute_points.size(), 1.);
            if (weight_on_cell != nullptr)
              finite_values(*weight_on_cell,
                            "weight",
                            space.absolute_points,
                            weights,
                            weight->n_components > 1 ? first_component + c : 0);
            if (norm != VectorTools::H1_seminorm && norm != VectorTools::W1infty_seminorm)
              {
                finite_values(*exact_on_cell,
                              "exact solution",
                              space.absolute_points,
                              values,
                              first_component + c);
                add(function.project(space.value_projector(), c).data(), space.n_basis);
              }
            if (norm == VectorTools::L1_norm || norm == VectorTools::L2_norm ||
                norm == VectorTools::Linfty_norm)
              continue;
            gradients.resize(space.absolute_points.size());
            values.resize(gradients.size());
            if (exact.n_components == 1)
              exact_on_cell->gradient_list(space.absolute_points, gradients, c);
            else
              {
                std::vector all(gradients.size(), std::vector<Tensor<1, dim>>(exact.n_components));
                exact_on_cell->vector_gradient_list(space.absolute_points, all);
                for (unsigned int q = 0; q < gradients.size(); ++q)
                  gradients[q] = all[q][first_component + c];
              }
            derivatives.resize(space.derivatives.m());
            space.derivatives.vmult(derivatives.data(),
                                    function.project(space.elliptic_projector, c).data());
            for (std::size_t d = 0; d < dim; ++d)
              {
                for (unsigned int q = 0; q < values.size(); ++q)
                  require(std::isfinite(values[q] = gradients[q][d]),
                          "The exact gradient is NaN or infinite at ",
                          space.absolute_points[q],
                          '.');
                add(derivatives.data() + d * space.n_lower, space.n_lower);
              }
          }
        return result;
      }

      const Function<dim>                 &exact;
      const Function<dim>                 *weight;
      std::shared_ptr<const Function<dim>> exact_on_cell, weight_on_cell;
      VectorTools::NormType                norm;
      unsigned int                         field, first_component = 0;
      std::vector<unsigned int>            components;
      std::vector<double>                  values, discrete, derivatives, weights;
      std::vector<Tensor<1, dim>>          gradients;
    };

    template <int dim>
    Vector<double>
    errors_of_field(const PolygonalDoFHandler<dim> &dof_handler,
                    const DistributedVector        &vector,
                    const ErrorIntegrator<dim>     &sample,
                    const bool                      is_squared)
    {
      const MPI_Comm comm = dof_handler.get_communicator();

      std::vector<Estimate> estimates(
        dof_handler.get_triangulation().n_locally_owned_active_cells());
      collectively(comm, [&] {
        parallel_loop(
          estimates.size(), sample, [&](const unsigned int cell, ErrorIntegrator<dim> &integrator) {
            integrator.reinit(dof_handler.cell(cell), vector);
            estimates[cell] = integrator.estimate(integrator.function.space.get_patches());
          });
      });

      // The second term keeps round-off from being taken for a singularity.
      double tolerance = 0;
      for (const Estimate &estimate : estimates)
        tolerance += 1e-5 * estimate.value + 1e-24 * estimate.magnitude;
      tolerance = Utilities::MPI::sum(tolerance, comm);
      Vector<double> cell_errors(dof_handler.get_triangulation().n_active_cells());
      collectively(comm, [&] {
        parallel_loop(
          estimates.size(), sample, [&](const unsigned int cell, ErrorIntegrator<dim> &integrator) {
            if (estimates[cell].doubt > tolerance)
              {
                integrator.reinit(dof_handler.cell(cell), vector);
                estimates[cell].value = integrator.refine(tolerance);
              }
            cell_errors[cell] =
              is_squared ? std::sqrt(estimates[cell].value) : estimates[cell].value;
          });
      });
      return cell_errors;
    }

    template <int dim>
    Vector<double>
    errors_on_cells(const PolygonalDoFHandler<dim> &dof_handler,
                    const ConstVectorView          &solution,
                    const Function<dim>            &exact,
                    const VectorTools::NormType     norm,
                    const ComponentMask            &mask,
                    const Function<dim>            *weight)
    {
      Vector<double>    errors(dof_handler.get_triangulation().n_active_cells());
      const bool        is_squared = is_sum_of_squares(norm);
      const DoFStorage &dofs       = DoFAccess::storage(dof_handler);
      if (weight != nullptr && weight->n_components != 1)
        require_components(*weight, "weight", dofs.n_components());
      require_components(exact, "exact solution", dofs.n_components());
      const DistributedVector vector = ghosted_copy(dofs, solution);
      for (unsigned int k = 0; k < dofs.fields.size(); ++k)
        if (const auto components = selected_components(mask, dofs.fields[k].layout);
            !components.empty())
          {
            const Vector<double> own = errors_of_field<dim>(
              dof_handler, vector, {exact, norm, k, components, weight}, is_squared);
            for (unsigned int cell = 0; cell < own.size(); ++cell)
              errors[cell] = is_squared       ? std::hypot(own[cell], errors[cell]) :
                             is_maximum(norm) ? std::max(own[cell], errors[cell]) :
                                                own[cell] + errors[cell];
          }
      return errors;
    }
  } // namespace

  template <int dim, typename Number>
  void
  integrate_difference(const PolygonalDoFHandler<dim> &dof_handler,
                       const ConstVectorView          &solution,
                       const Function<dim>            &exact,
                       Vector<Number>                 &cell_errors,
                       const VectorTools::NormType     norm,
                       const ComponentMask            &mask)
  {
    cell_errors = errors_on_cells<dim>(dof_handler, solution, exact, norm, mask, nullptr);
  }

  template <int dim, typename Number>
  void
  integrate_difference(const PolygonalDoFHandler<dim> &dof_handler,
                       const ConstVectorView          &solution,
                       const Function<dim>            &exact,
                       Vector<Number>                 &cell_errors,
                       const VectorTools::NormType     norm,
                       const FunctionPointer<dim>      weight)
  {
    cell_errors = errors_on_cells(dof_handler, solution, exact, norm, {}, weight);
  }

  template <int dim, typename Number>
  double
  compute_global_error(const PolygonalTriangulation<dim> &mesh,
                       const Vector<Number>              &cell_errors,
                       const VectorTools::NormType        norm)
  {
    const bool is_squared = is_sum_of_squares(norm);
    require_on_all_ranks(mesh.get_communicator(),
                         cell_errors.size() == mesh.n_active_cells(),
                         "There are ",
                         cell_errors.size(),
                         " errors for ",
                         mesh.n_active_cells(),
                         " cells.");
    double sum = 0, largest = 0;
    for (unsigned int cell = 0; cell < mesh.n_locally_owned_active_cells(); ++cell)
      {
        const double error = cell_errors[cell];
        sum += is_squared ? error * error : error;
        largest = std::max(largest, error);
      }
    sum = Utilities::MPI::sum(sum, mesh.get_communicator());
    if (is_maximum(norm) && !std::isnan(sum))
      return Utilities::MPI::max(largest, mesh.get_communicator());
    return is_squared ? std::sqrt(sum) : sum;
  }

  template <int dim>
  double
  compute_error(const PolygonalDoFHandler<dim> &dof_handler,
                const ConstVectorView          &solution,
                const Function<dim>            &exact,
                const VectorTools::NormType     norm,
                const ComponentMask            &mask)
  {
    Vector<double> cell_errors;
    integrate_difference(dof_handler, solution, exact, cell_errors, norm, mask);
    return compute_global_error(dof_handler.get_triangulation(), cell_errors, norm);
  }

  DEALVEM_INSTANTIATE(compute_error);
  DEALVEM_INSTANTIATE_NUMBERS(compute_global_error);

#define INSTANTIATE(dim, Number)                                                                   \
  template void integrate_difference(const PolygonalDoFHandler<dim> &,                             \
                                     const ConstVectorView &,                                      \
                                     const Function<dim> &,                                        \
                                     Vector<Number> &,                                             \
                                     VectorTools::NormType,                                        \
                                     const ComponentMask &);                                       \
  template void integrate_difference(const PolygonalDoFHandler<dim> &,                             \
                                     const ConstVectorView &,                                      \
                                     const Function<dim> &,                                        \
                                     Vector<Number> &,                                             \
                                     VectorTools::NormType,                                        \
                                     FunctionPointer<dim>)
  INSTANTIATE(2, float);
  INSTANTIATE(2, double);
  INSTANTIATE(3, float);
  INSTANTIATE(3, double);
#undef INSTANTIATE
} // namespace dealvem::VEMVectorTools
