#ifndef dealvem_app_expressions_formula_h
#define dealvem_app_expressions_formula_h

#include <deal.II/base/array_view.h>
#include <deal.II/base/point.h>
#include <deal.II/base/thread_local_storage.h>

#include <map>
#include <memory>

#include "app/expressions/expression_syntax.h"

namespace dealvem::app
{
  /// The names that the settings define for all expressions.
  struct NamedValues
  {
    std::map<std::string, double> constants;
    /// The variable t of a transient run, and else null.
    const double *time = nullptr;
  };

  /// A user's expression in x, y, z, material_id and the mesh's arrays, evaluated by muParser on
  /// any thread.
  class Formula
  {
  public:
    /// Throws, with the right spelling where there is one, if the expression does not parse.
    Formula(const std::string              &expression,
            const NameLookup               &id_of,
            const std::vector<std::string> &known_arrays,
            unsigned int                    dim,
            const NamedValues              &named = {});

    /// Whether an expression has its own meaning for this @p name.
    static bool
    is_reserved(const std::string &name);

    /// @p array_values has a value for each of the #arrays at the first point, then at the second,
    /// and so on.
    template <int dim>
    void
    evaluate(dealii::ArrayView<const dealii::Point<dim>> points,
             double                                      material,
             const double                               *array_values,
             double                                     *values) const;

    /// The time counts as a part of the point.
    bool uses_point = false, uses_material = false;
    /// Null unless the expression uses t.
    const double *time = nullptr;
    /// Those that the expression uses.
    std::vector<std::string> arrays;

  private:
    struct Parser;

    Parser &
    parser_of_this_thread() const;

    std::string                                                          text;
    std::map<std::string, double>                                        constants;
    mutable dealii::Threads::ThreadLocalStorage<std::shared_ptr<Parser>> parsers;
  };
} // namespace dealvem::app

#endif
