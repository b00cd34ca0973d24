#include "base/instantiation.h"
#include "dofs/entity_dofs.h"
#include "lac/condensed_storage.h"
#include "numerics/solve/checked_solve.h"
#include "numerics/solve/quantity_accuracy.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// For each component, the first one of its group.
    struct ComponentGroups
    {
      /// A pressure is no quantity: it is as accurate as its velocity, and may well be zero.
      std::vector<unsigned int> quantities;
      /// Rows that are weighed alike. A pressure's have been scaled to those of its velocity.
      std::vector<unsigned int> equations;
    };

    template <int dim>
    ComponentGroups
    group_components(const CheckedForm<dim> &form, const FE_VEM<dim> &fe, const bool has_vectors)
    {
      std::vector<unsigned int> firsts(form.components.size());
      std::iota(firsts.begin(), firsts.end(), 0);
      std::optional<unsigned int> velocity;
      for (unsigned int c = 0; c < firsts.size(); ++c)
        if (const FE_VEM<dim> &field = fe.get_field(form.components[c].field);
            has_vectors && field.n_components() == dim && !field.is_discontinuous())
          {
            firsts[c] = c - form.components[c].component_in_field;
            velocity  = velocity.value_or(c);
          }
      for (const auto &term : form.elasticities)
        std::fill_n(firsts.begin() + term.displacement, dim, term.displacement);
      ComponentGroups groups = {firsts, firsts};
      for (unsigned int c = 0; c < firsts.size(); ++c)
        if (fe.get_field(form.components[c].field).is_discontinuous())
          {
            groups.quantities[c] = invalid_index;
            groups.equations[c]  = velocity.value_or(c);
          }
      return groups;
    }

    /// Turns a function into what deal.II's solvers take.
    struct Multiplier
    {
      LinearMap vmult;
    };

    template <int dim>
    class QuantityRefinement
    {
    public:
      QuantityRefinement(const CondensedSystem<dim> &system,
                         ComponentGroups             groups,
                         const LinearMap            &inverse,
                         DistributedVector          &x)
        : system(system)
        , storage(CondensedStorage::of(system))
        , groups(std::move(groups))
        , components(components_of_owned_dofs(storage.skeleton.dofs()))
        , inverse(inverse)
        , x(x)
        , residual(x)
        , work(x)
      {}

      /// Fill #residual, #errors and #sizes.
      void
      estimate()
      {
        system.vmult(residual, x);
        residual.sadd(-1., system.get_rhs());
        if (storage.coupling && storage.coupling->is_floating)
          {
            storage.scale_pressures(residual.begin(), -1);
            storage.coupling->remove_constant(residual.begin(), Orientation::transposed);
            storage.scale_pressures(residual.begin(), 1);
          }
        inverse(work, residual);
        errors = largest_in(groups.quantities, work);
        sizes  = largest_in(groups.quantities, x);
      }

      /// Divide each row by the size of the terms in its group of equations.
      void
      weigh_equations(const std::vector<double> &diagonal)
      {
        for (unsigned int i = 0; i < diagonal.size(); ++i)
          work.local_element(i) = std::abs(diagonal[i] * x.local_element(i)) +
                                  std::abs(system.get_rhs().local_element(i));
        const std::vector<double> terms = largest_in(groups.equations, work);
        const double              most  = *std::max_element(terms.begin(), terms.end());
        weights.reinit(x);
        for (unsigned int i = 0; i < diagonal.size(); ++i)
          {
            const double own         = terms[groups.equations[components[i]]];
            weights.local_element(i) = 1 / (std::isnormal(own) ? own : most);
          }
      }

      double
      weighted_residual()
      {
        (work = residual).scale(weights);
        return work.linfty_norm();
      }

      /// Add a correction by GMRES on the weighted rows, and return its iterations.
      unsigned int
      correct(const unsigned int max_iterations)
      {
        const Multiplier weighted = {[&](DistributedVector &dst, const DistributedVector &src) {
          system.vmult(dst, src);
          dst.scale(weights);
        }};
        const Multiplier preconditioner = {
          [&](DistributedVector &dst, const DistributedVector &src) {
            std::transform(src.begin(), src.end(), weights.begin(), work.begin(), std::divides<>());
            inverse(dst, work);
          }};
        DistributedVector correction;
        correction.reinit(x);
        residual.scale(weights);
        IterationNumberControl control(max_iterations, 1e-4 * residual.l2_norm(), false, false);
        RightGMRES<DistributedVector>(control).solve(
          weighted, correction, residual, preconditioner);
        x += correction;
        return control.last_step();
      }

      /// By the first component of each quantity.
      std::vector<double> errors, sizes;

    private:
      std::vector<double>
      largest_in(const std::vector<unsigned int> &firsts, const DistributedVector &vector) const
      {
        std::vector<double> largest(firsts.size());
        for (unsigned int i = 0; i < vector.locally_owned_size(); ++i)
          if (const unsigned int first = firsts[components[i]]; first != invalid_index)
            largest[first] = std::max(largest[first], std::abs(vector.local_element(i)));
        Utilities::MPI::max(largest, vector.get_mpi_communicator(), largest);
        return largest;
      }

      const CondensedSystem<dim> &system;
      const CondensedStorage     &storage;
      ComponentGroups             groups;
      std::vector<unsigned int>   components;
      const LinearMap            &inverse;
      DistributedVector          &x;
      DistributedVector           residual, work, weights;
    };
  } // namespace

  template <int dim>
  QuantityAccuracy
  refine_quantities(const CheckedForm<dim>     &form,
                    const CondensedSystem<dim> &system,
                    const std::vector<double>  &diagonal,
                    const LinearMap            &inverse,
                    const VEMSolverOptions     &options,
                    DistributedVector          &x)
  {
    const SkeletonSystem &skeleton = CondensedStorage::of(system).skeleton;
    ComponentGroups       groups   = group_components(
      form,
      skeleton.get_dof_handler<dim>().get_fe(),
      skeleton.has_multipliers || form.near_null_space == NearNullSpace::rigid_body_modes ||
        options.pmg.near_null_space == NearNullSpace::rigid_body_modes);
    QuantityAccuracy result;
    if (std::all_of(groups.quantities.begin(),
                    groups.quantities.end(),
                    [](const unsigned int first) { return first == 0; }))
      return result;

    QuantityRefinement<dim>    refinement(system, std::move(groups), inverse, x);
    const std::vector<double> &errors = refinement.errors, &sizes = refinement.sizes;
    // Whether an error that was too large has been halved since.
    const auto is_worth_more = [&](const std::vector<double> &before) {
      bool is_too_large = false, has_fallen = before.empty();
      for (unsigned int c = 0; c < errors.size(); ++c)
        if (errors[c] > error_target(options) * sizes[c])
          {
            is_too_large = true;
            has_fallen   = has_fallen || errors[c] < before[c] / 2;
          }
      return is_too_large && has_fallen;
    };
    refinement.estimate();
    constexpr unsigned int max_steps_of_correction = 200;
    for (std::vector<double> before;
         is_worth_more(before) && result.n_iterations < options.max_iterations;)
      {
        before = errors;
        refinement.weigh_equations(diagonal);
        result.n_iterations += refinement.correct(
          std::min(max_steps_of_correction, options.max_iterations - result.n_iterations));
        refinement.estimate();
        result.is_at_round_off = refinement.weighted_residual() < 1e-12;
      }
    for (unsigned int c = 0; c < errors.size(); ++c)
      if (errors[c] > result.relative_error * sizes[c])
        std::tie(result.relative_error, result.error, result.component) =
          std::tuple(errors[c] / std::max(sizes[c], errors[c]), errors[c], c);
    return result;
  }

  DEALVEM_INSTANTIATE(refine_quantities);
} // namespace dealvem::internal
