#include <map>

#include "fe/local_space.h"

namespace dealvem::internal
{
  namespace
  {
    /// It is filled while the library is loaded.
    template <int dim>
    std::map<std::uint32_t, const Element<dim> *> &
    elements_by_code()
    {
      static std::map<std::uint32_t, const Element<dim> *> elements;
      return elements;
    }
  } // namespace

  template <int dim>
  Element<dim>::Element(const Traits &traits)
    : traits(traits)
  {
    elements_by_code<dim>()[traits.archive_code] = this;
  }

  template <int dim>
  const Element<dim> *
  Element<dim>::with_archive_code(const std::uint32_t code)
  {
    const auto found = elements_by_code<dim>().find(code);
    return found != elements_by_code<dim>().end() ? found->second : nullptr;
  }

  template <int dim>
  DoFLayout
  Element<dim>::make_layout(const unsigned int n_components) const
  {
    DoFLayout::NodeCounts counts = {};
    for (unsigned int d = 0; d <= dim; ++d)
      for (unsigned int degree = traits.least_degree; degree <= FE_VEM<dim>::max_degree; ++degree)
        counts[d][degree] = n_nodes(d, degree);
    return {dim, n_components, traits.continuity, counts};
  }

  template <int dim>
  void
  Element<dim>::get_traces(LocalSpace<dim>     &space,
                           const FaceRule<dim> &rule,
                           FaceTraces          &traces) const
  {
    thread_local Dense basis;
    space.evaluate_basis(rule, basis);
    traces.nodes.resize(space.n_dofs);
    std::iota(traces.nodes.begin(), traces.nodes.end(), 0);
    traces.values.set_product(basis.n(), basis.m(), basis.transposed(), space.value_projector());
  }

  template <int dim>
  void
  Element<dim>::add_stiffness(LocalSpace<dim> &space, const double factor, Dense &matrix) const
  {
    add_stabilization(space, factor, matrix);
    space.add_consistency(factor, matrix);
  }

  template <int dim>
  void
  Element<dim>::get_enhancement(LocalSpace<dim> &space, Dense &projector) const
  {
    projector.copy_from(space.elliptic_projector);
  }

  template <int dim>
  void
  Element<dim>::get_load_values(LocalSpace<dim> &space, Dense &values) const
  {
    values.set_product(space.rule.points.size(),
                       space.n_basis,
                       space.basis_at_rule().transposed(),
                       space.value_projector());
  }

  template class Element<2>;
  template class Element<3>;
} // namespace dealvem::internal
