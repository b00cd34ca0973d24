#ifndef dealvem_app_expression_h
#define dealvem_app_expression_h

#include <deal.II/base/function.h>
#include <deal.II/base/tensor_function.h>

#include <memory>
#include <string>

namespace dealvem::app
{
  /// The pieces of @p text between semicolons, trimmed.
  std::vector<std::string>
  split_list(const std::string &text);

  /// Parse an expression in x and y, given for the flag @p flag. A constant becomes a
  /// `ConstantFunction`.
  std::unique_ptr<dealii::Function<2>>
  parse_expression(const std::string &text, const std::string &flag);

  /// A function whose gradient() is 'ux; uy'.
  std::unique_ptr<dealii::Function<2>>
  parse_gradient(const std::string &text, const std::string &flag);

  /// A tensor from 'xx; xy; yy' or 'xx; xy; yx; yy'.
  std::unique_ptr<dealii::TensorFunction<2, 2>>
  parse_tensor(const std::string &text, const std::string &flag);
} // namespace dealvem::app

#endif
