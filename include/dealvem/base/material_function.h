#ifndef dealvem_base_material_function_h
#define dealvem_base_material_function_h

#include <deal.II/base/function.h>
#include <deal.II/base/tensor_function.h>

#include <dealvem/base/exceptions.h>

#include <map>

namespace dealvem
{
  namespace internal
  {
    /// For an argument from which `dim` is not to be deduced, so that it can be `nullptr`.
    template <int dim>
    using FunctionPointer = std::add_pointer_t<const dealii::Function<dim>>;

    [[noreturn]] inline void
    refuse_point_value()
    {
      throw ExcVEM("A MaterialFunction or CellwiseFunction has no value at a point alone. Call "
                   "on_material() or on_cell() first.");
    }

    /// deal.II's own `value()` returns zero in release mode where it is not overridden.
    template <int dim, typename FunctionType>
    struct WithoutPointValues : FunctionType
    {
      explicit WithoutPointValues(unsigned int /*n_components*/)
      {}

      static unsigned int
      n_components_of(const FunctionType * /*sample*/)
      {
        return 1;
      }

      typename FunctionType::value_type
      value(const dealii::Point<dim> & /*point*/) const override
      {
        refuse_point_value();
      }
    };

    template <int dim>
    struct WithoutPointValues<dim, dealii::Function<dim>> : dealii::Function<dim>
    {
      explicit WithoutPointValues(const unsigned int n_components)
        : dealii::Function<dim>(n_components)
      {}

      static unsigned int
      n_components_of(const dealii::Function<dim> *sample)
      {
        return sample != nullptr ? sample->n_components : 1;
      }

      double
      value(const dealii::Point<dim> & /*point*/, unsigned int /*component*/) const override
      {
        refuse_point_value();
      }
    };
  } // namespace internal

  /**
   * A function that is defined by one function for each material id. dealvem's forms and tools
   * accept it wherever they accept a `FunctionType`. On each cell and its faces, they evaluate the
   * function of that cell's material.
   * @code
   * const MaterialFunction<2> k({{mesh.get_material_id("rock"), &ten}}, &one);
   * @endcode
   *
   * @see DiffusionEquation
   * @ingroup equations
   */
  template <int dim, typename FunctionType = dealii::Function<dim>>
  class MaterialFunction final : public internal::WithoutPointValues<dim, FunctionType>
  {
  public:
    /// A map from material ids to their functions.
    using FunctionMap = std::map<dealii::types::material_id, const FunctionType *>;

    /// Use @p functions by material id, and @p otherwise for other ids. All must outlive this one.
    explicit MaterialFunction(FunctionMap functions, const FunctionType *otherwise = nullptr)
      : internal::WithoutPointValues<dim, FunctionType>(MaterialFunction::n_components_of(
          functions.empty() ? otherwise : functions.begin()->second))
      , functions(std::move(functions))
      , otherwise(otherwise)
    {}

    /// Return the function for the material @p id. Throws if there is none.
    const FunctionType &
    on_material(const dealii::types::material_id id) const
    {
      const auto          found    = functions.find(id);
      const FunctionType *function = found != functions.end() ? found->second : otherwise;
      if (function == nullptr)
        throw ExcVEM("A MaterialFunction has no function for the material id " +
                     std::to_string(id) + '.');
      return *function;
    }

  private:
    FunctionMap         functions;
    const FunctionType *otherwise;
  };
} // namespace dealvem

#endif
