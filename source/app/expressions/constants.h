#ifndef dealvem_app_expressions_constants_h
#define dealvem_app_expressions_constants_h

#include "app/expressions/formula.h"

namespace dealvem::app
{
  /// The values of 'NAME = EXPR; ...'. Each may use those before it. A second definition takes the
  /// place of the first.
  NamedValues
  read_constants(const std::string &text);

  /// The value of an expression of the constants, which is given for this @p flag.
  double
  evaluate_number(const std::string &text, const std::string &flag, const NamedValues &named);

  /// The point 'X, Y' or 'X, Y, Z', with or without brackets.
  template <int dim>
  dealii::Point<dim>
  evaluate_point(const std::string &text, const std::string &flag, const NamedValues &named);
} // namespace dealvem::app

#endif
