#include <dealvem/fe/fe_vem.h>

#include "base/errors.h"

namespace dealvem
{
  using namespace dealii;
  using internal::require;

  template <int dim>
  FE_VEM<dim>::FE_VEM(const unsigned int degree,
                      const unsigned int n_components,
                      AdditionalData     options)
    : degree(degree)
    , layout(dim, n_components)
    , options(std::make_shared<const AdditionalData>(std::move(options)))
  {
    require(degree >= 1 && degree <= max_degree,
            "The degree must be between 1 and ",
            max_degree,
            ", not ",
            static_cast<int>(degree),
            '.');
    require(n_components >= 1, "An element needs at least one component.");
    require(get_options().user_stabilization ||
              get_options().stabilization !=
                (dim == 2 ? Stabilization::weighted : Stabilization::auxiliary),
            dim == 2 ? "The weighted stabilisation is for three dimensions. In the plane choose "
                       "dof-by-dof, auxiliary or diagonal." :
                       "The auxiliary stabilisation is for the plane. In three dimensions choose "
                       "weighted, dof-by-dof or diagonal.");
  }

  template <int dim>
  bool
  FE_VEM<dim>::operator==(const FE_VEM &other) const
  {
    if (degree != other.degree || n_components() != other.n_components())
      return false;
    if (options->user_stabilization || other.options->user_stabilization)
      return options == other.options;
    return options->moments == other.options->moments &&
           options->stabilization == other.options->stabilization;
  }

  template <int dim>
  std::string
  FE_VEM<dim>::get_name() const
  {
    return internal::concat("FE_VEM<",
                            dim,
                            ">(",
                            degree,
                            ')',
                            n_components() > 1 ? '^' + std::to_string(n_components()) : "");
  }

  template <int dim>
  ComponentMask
  FE_VEM<dim>::mask_of(const unsigned int first, const unsigned int n) const
  {
    require(first < n_components() && n <= n_components() - first,
            "The extractor reaches beyond the ",
            n_components(),
            " components of ",
            get_name(),
            '.');
    std::vector<bool> mask(n_components());
    std::fill_n(mask.begin() + first, n, true);
    return ComponentMask(mask);
  }

  template <int dim>
  ComponentMask
  FE_VEM<dim>::component_mask(const FEValuesExtractors::Scalar &scalar) const
  {
    return mask_of(scalar.component, 1);
  }

  template <int dim>
  ComponentMask
  FE_VEM<dim>::component_mask(const FEValuesExtractors::Vector &vector) const
  {
    return mask_of(vector.first_vector_component, dim);
  }

  template <int dim>
  void
  VEMCollection<dim>::push_back(const FE_VEM<dim> &fe)
  {
    require(elements.empty() || fe.n_components() == elements[0]->n_components(),
            "All elements of a collection need the same number of components.");
    elements.push_back(std::make_shared<const FE_VEM<dim>>(fe));
  }

  template <int dim>
  const FE_VEM<dim> &
  VEMCollection<dim>::operator[](const unsigned int index) const
  {
    require(index < size(),
            "The active FE index ",
            index,
            " is out of range: the collection has ",
            size(),
            " elements.");
    return *elements[index];
  }

  template class FE_VEM<2>;
  template class VEMCollection<2>;
  template class FE_VEM<3>;
  template class VEMCollection<3>;
} // namespace dealvem
