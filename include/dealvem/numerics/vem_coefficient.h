#ifndef dealvem_numerics_vem_coefficient_h
#define dealvem_numerics_vem_coefficient_h

#include <deal.II/base/function.h>
#include <deal.II/base/symmetric_tensor.h>
#include <deal.II/base/tensor_function.h>
#include <deal.II/lac/vector.h>

#include <dealvem/grid/polygonal_accessors.h>

#include <optional>

namespace dealvem
{
  namespace internal
  {
    template <int dim>
    class CoefficientSum;
  }

  /// The values that a VEMCoefficient may take. Any other causes an error that gives the location.
  enum class CoefficientSign
  {
    any,         ///< All finite numbers.
    nonnegative, ///< Zero or more.
    positive     ///< More than zero.
  };

  /**
   * A coefficient or a load in a VEMForm. You rarely name this class: pass a number, a tensor, one
   * of deal.II's functions, a vector of cell values or a lambda wherever a term takes it.
   *
   * Functions are not copied, and must outlive the form. Each may be a MaterialFunction. Functions
   * and lambdas are called from several threads at once, and must not communicate between ranks. A
   * coefficient that is known to be constant on a cell needs no quadrature there.
   *
   * @see VEMForm
   * @ingroup equations
   */
  template <int dim>
  class VEMCoefficient
  {
    using Points = std::vector<dealii::Point<dim>>;

  public:
    /// The type of the cell that a lambda receives.
    using Cell = PolygonalIterator<PolygonalCellAccessor<dim>>;

    /// Create a constant scalar coefficient.
    VEMCoefficient(double constant);
    /// Create a constant vector coefficient.
    VEMCoefficient(const dealii::Tensor<1, dim> &constant);
    /// Create a constant tensor coefficient.
    VEMCoefficient(const dealii::Tensor<2, dim> &constant);
    /// Create a constant symmetric tensor coefficient.
    VEMCoefficient(const dealii::SymmetricTensor<2, dim> &constant);

    /// Refer to a @p function with any number of components, which must outlive the form.
    VEMCoefficient(const dealii::Function<dim> &function);
    /// Refer to a vector-valued @p function, which must outlive the form.
    VEMCoefficient(const dealii::TensorFunction<1, dim> &function);
    /// Refer to a tensor-valued @p function, which must outlive the form.
    VEMCoefficient(const dealii::TensorFunction<2, dim> &function);

    /// Deleted, because a temporary function would be destroyed before the form is used.
    VEMCoefficient(const dealii::Function<dim> &&) = delete;
    /// Deleted, because a temporary function would be destroyed before the form is used.
    template <int rank>
    VEMCoefficient(const dealii::TensorFunction<rank, dim> &&) = delete;

    /// Create a coefficient from a copy of one number per cell, indexed by `active_cell_index()`.
    VEMCoefficient(const dealii::Vector<double> &cell_values);

    /// Create a coefficient from a @p lambda that takes a point, or a #Cell and a point in it. The
    /// lambda returns a number, a `Tensor<1, dim>` or a `Tensor<2, dim>`.
    template <typename Lambda,
              typename = std::enable_if_t<std::disjunction_v<
                std::is_invocable<const Lambda &, const dealii::Point<dim> &>,
                std::is_invocable<const Lambda &, const Cell &, const dealii::Point<dim> &>>>>
    VEMCoefficient(const Lambda &lambda)
    {
      if constexpr (std::is_invocable_v<const Lambda &, const dealii::Point<dim> &>)
        take([own = std::decay_t<const Lambda &>(lambda)](
               const Cell &, const dealii::Point<dim> &point) { return own(point); });
      else
        {
          take(lambda);
          depends_on_cell = true;
        }
    }

    /// Return the coefficient `formula(a, b)`, for a scalar @p a and each component of @p b. It is
    /// constant wherever both are. If the @p formula throws an ExcVEM, the place is added to its
    /// message.
    static VEMCoefficient
    combine(const VEMCoefficient                        &a,
            const VEMCoefficient                        &b,
            const std::function<double(double, double)> &formula);

    /// Return a copy that is called @p new_name in error messages. If @p new_sign is given, it
    /// replaces the sign that the form's term would require.
    VEMCoefficient
    named(const std::string &new_name, std::optional<CoefficientSign> new_sign = {}) const;

    /// Return a copy with the given name and sign, except where named() has already set them.
    VEMCoefficient
    with_defaults(const std::string &default_name,
                  CoefficientSign    default_sign = CoefficientSign::any) const;

    /// Return the name that error messages use.
    const std::string &
    get_name() const
    {
      return name;
    }

    /// Return the number of components: 1 for a scalar, `dim` for a vector, `dim`² for a tensor.
    unsigned int
    n_components() const
    {
      return n_entries;
    }

    /// Return whether the values are tensors of rank 2, whose components are counted row by row.
    bool
    is_tensor() const
    {
      return has_rank_two;
    }

    /// Return whether the coefficient was given by cell values, or by a lambda that takes the cell.
    bool
    is_given_by_cell() const
    {
      return depends_on_cell;
    }

    /// Evaluate the coefficient at the @p points of a @p cell. Component c at point q is entry
    /// `c * points.size() + q` of @p values.
    void
    value_list(const Cell &cell, const Points &points, std::vector<double> &values) const
    {
      values.resize(n_entries * points.size());
      evaluate(cell, points, values);
    }

  private:
    /// Each puts the components of a value @p stride entries apart, and returns their number.
    static unsigned int
    store(const double value, double *entries, std::size_t /*stride*/)
    {
      *entries = value;
      return 1;
    }

    static unsigned int
    store(const dealii::Tensor<1, dim> &value, double *entries, const std::size_t stride)
    {
      for (unsigned int d = 0; d < dim; ++d)
        entries[d * stride] = value[d];
      return dim;
    }

    static unsigned int
    store(const dealii::Tensor<2, dim> &value, double *entries, const std::size_t stride)
    {
      for (unsigned int d = 0; d < dim; ++d)
        store(value[d], entries + d * stride * dim, stride);
      return dim * dim;
    }

    template <typename Lambda>
    void
    take(const Lambda &lambda)
    {
      using Value = std::decay_t<decltype(lambda(Cell(), dealii::Point<dim>()))>;
      std::array<double, std::size_t(dim) *dim> unused = {};
      n_entries                                        = store(Value(), unused.data(), 1);
      has_rank_two                                     = n_entries == unused.size();
      evaluate = [own = std::decay_t<const Lambda &>(lambda)](
                   const Cell &cell, const Points &points, std::vector<double> &values) {
        for (std::size_t q = 0; q < points.size(); ++q)
          store(own(cell, points[q]), &values[q], points.size());
      };
    }

    template <typename Value>
    void
    take_constant(const Value &constant);

    template <int rank>
    void
    take_function(const dealii::TensorFunction<rank, dim> &function);

    std::function<void(const Cell &, const Points &, std::vector<double> &)> evaluate;
    /// Empty unless it is the same everywhere.
    std::vector<double> constants;
    /// If set, gives a component on those cells where that is constant.
    std::function<std::optional<double>(const Cell &, unsigned int)> constant_on_cell;

    unsigned int                   n_entries    = 1;
    bool                           has_rank_two = false, depends_on_cell = false;
    std::string                    name;
    std::optional<CoefficientSign> sign;

    friend class internal::CoefficientSum<dim>;
  };
} // namespace dealvem

#endif
