#include <dealvem/fe/fe_vem.h>

#include "base/errors.h"
#include "fe/element_blocks.h"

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
    , blocks(internal::each_by_itself(n_components))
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
                       "shape-aware, dof-by-dof, auxiliary or diagonal." :
                       "The auxiliary stabilisation is for the plane. In three dimensions choose "
                       "shape-aware, weighted, dof-by-dof or diagonal.");
  }

  template <int dim>
  FE_VEM<dim>::FE_VEM(const unsigned int degree, const internal::DoFLayout &layout)
    : degree(degree)
    , layout(layout)
    , options(std::make_shared<const AdditionalData>())
    , blocks(internal::each_by_itself(layout.n_components()))
  {
    require(degree <= max_degree,
            "The degree must be between 0 and ",
            max_degree,
            ", not ",
            static_cast<int>(degree),
            '.');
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
      if (const FE_VEM &element = *elements[k]; element.fields.empty() && multiplicities[k] > 0)
        {
          const auto field = std::make_shared<FE_VEM>(element);
          using Continuity = internal::DoFLayout::Continuity;
          field->layout    = {dim,
                              multiplicities[k] * element.n_components(),
                           element.is_discontinuous() ? Continuity::discontinuous :
                                                           Continuity::continuous};
          field->blocks    = internal::each_by_itself(field->n_components());
          fields.push_back(field);
        }
      else
        for (unsigned int copy = 0; copy < multiplicities[k]; ++copy)
          fields.insert(fields.end(), element.fields.begin(), element.fields.end());
    std::vector<unsigned int> blocks;
    for (unsigned int k = 0; k < elements.size(); ++k)
      for (unsigned int copy = 0; copy < multiplicities[k]; ++copy)
        blocks.resize(blocks.size() + elements[k]->n_components(),
                      blocks.empty() ? 0 : blocks.back() + 1);
    if (fields.size() == 1)
      return internal::ElementBlocks::assigned(*fields[0], blocks);

    unsigned int degree = 0, n_components = 0;
    for (const auto &field : fields)
      {
        degree = std::max(degree, field->degree);
        n_components += field->n_components();
      }
    FE_VEM system(degree, internal::DoFLayout(dim, n_components));
    system.fields = std::move(fields);
    return internal::ElementBlocks::assigned(system, blocks);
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
    if (degree != other.degree || blocks != other.blocks ||
        is_discontinuous() != other.is_discontinuous() ||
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
    return internal::concat(is_discontinuous() ? "FE_PolygonalDGP<" : "FE_VEM<",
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
                fe.get_field(k).is_discontinuous() == elements[0]->get_field(k).is_discontinuous(),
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
