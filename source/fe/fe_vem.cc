#include <dealvem/fe/fe_vem.h>

#include "base/errors.h"
#include "fe/element.h"

namespace dealvem
{
  using namespace dealii;
  using internal::require;

  template <int dim>
  FE_VEM<dim>::FE_VEM(const internal::Element<dim> &element,
                      const unsigned int            degree,
                      const unsigned int            n_components,
                      AdditionalData                options)
    : degree(degree)
    , element(&element)
    , layout(element.make_layout(n_components))
    , options(std::make_shared<const AdditionalData>(std::move(options)))
    , blocks(internal::each_by_itself(n_components))
  {
    require(degree >= element.traits.least_degree && degree <= max_degree,
            "The degree must be between ",
            element.traits.least_degree,
            " and ",
            max_degree,
            ", not ",
            static_cast<int>(degree),
            '.');
    require(n_components >= 1, "An element needs at least one component.");
    require(get_options().user_stabilization ||
              get_options().stabilization !=
                (dim == 2 ? Stabilization::weighted : Stabilization::auxiliary),
            dim == 2 ? "The weighted stabilisation is for three dimensions. In the plane choose "
                       "shape-aware, dof-by-dof, auxiliary or diagonal." :
                       "The auxiliary stabilisation is for the plane. In three dimensions choose "
                       "shape-aware, weighted, dof-by-dof or diagonal.");
  }

  template <int dim>
  FE_VEM<dim>::FE_VEM(std::vector<std::shared_ptr<const FE_VEM>> fields,
                      std::vector<unsigned int>                  blocks)
    : degree(std::accumulate(fields.begin(),
                             fields.end(),
                             0U,
                             [](const unsigned int highest, const auto &field) {
                               return std::max(highest, field->degree);
                             }))
    , options(std::make_shared<const AdditionalData>())
    , blocks(std::move(blocks))
    , fields(std::move(fields))
  {
    require(n_components() >= 1, "An element needs at least one component.");
  }

  template <int dim>
  FE_VEM<dim>
  FE_VEM<dim>::system_of(const std::vector<const FE_VEM *> &elements,
                         const std::vector<unsigned int>   &multiplicities)
  {
    require(elements.size() == multiplicities.size() &&
              std::count(elements.begin(), elements.end(), nullptr) == 0,
            "A system needs an element for each multiplicity.");
    std::vector<std::shared_ptr<const FE_VEM>> fields;
    for (unsigned int k = 0; k < elements.size(); ++k)
      if (const FE_VEM &part = *elements[k]; part.fields.empty() && multiplicities[k] > 0)
        {
          const auto field = std::make_shared<FE_VEM>(part);
          field->blocks    = internal::each_by_itself(multiplicities[k] * part.n_components());
          field->layout    = part.element->make_layout(field->n_components());
          fields.push_back(field);
        }
      else
        for (unsigned int copy = 0; copy < multiplicities[k]; ++copy)
          fields.insert(fields.end(), part.fields.begin(), part.fields.end());
    std::vector<unsigned int> blocks;
    for (unsigned int k = 0; k < elements.size(); ++k)
      for (unsigned int copy = 0; copy < multiplicities[k]; ++copy)
        blocks.resize(blocks.size() + elements[k]->n_components(),
                      blocks.empty() ? 0 : blocks.back() + 1);
    if (fields.size() == 1)
      return internal::ElementAccess::with_blocks(*fields[0], blocks);
    return {std::move(fields), std::move(blocks)};
  }

  template <int dim>
  const FE_VEM<dim> &
  FE_VEM<dim>::get_field(const unsigned int field) const
  {
    require(field < n_fields(), "There is no field ", field, " in an element of ", n_fields(), '.');
    return fields.empty() ? *this : *fields[field];
  }

  template <int dim>
  void
  FE_VEM<dim>::refuse_system() const
  {
    internal::fail("In ",
                   get_name(),
                   ", the component of a DoF depends on the cell. Call system_to_component_index() "
                   "on the VEMValues, or get_dof_components() on the cell.");
  }

  template <int dim>
  bool
  FE_VEM<dim>::operator==(const FE_VEM &other) const
  {
    if (degree != other.degree || blocks != other.blocks || element != other.element ||
        !std::equal(fields.begin(),
                    fields.end(),
                    other.fields.begin(),
                    other.fields.end(),
                    [](const auto &a, const auto &b) { return *a == *b; }))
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
    std::string names;
    for (const auto &field : fields)
      names += (names.empty() ? "" : "-") + field->get_name();
    if (!fields.empty())
      return internal::concat("VEMSystem<", dim, ">[", names, ']');
    return internal::concat(element->traits.name,
                            '<',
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
    for (unsigned int k = 0; !elements.empty() && k < fe.n_fields(); ++k)
      require(fe.n_fields() == elements[0]->n_fields() &&
                fe.get_field(k).n_components() == elements[0]->get_field(k).n_components() &&
                &internal::element_of(fe.get_field(k)) ==
                  &internal::element_of(elements[0]->get_field(k)),
              "The elements of a collection may differ in their degrees and options only, unlike ",
              elements[0]->get_name(),
              " and ",
              fe.get_name(),
              '.');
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
