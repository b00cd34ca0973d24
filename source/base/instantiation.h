#ifndef dealvem_base_instantiation_h
#define dealvem_base_instantiation_h

/// Instantiate a function template for both dimensions. It must not be overloaded.
// NOLINTBEGIN(bugprone-macro-parentheses): a template's name cannot stand in parentheses.
#define DEALVEM_INSTANTIATE(function)                                                              \
  template decltype(function<2>) function<2>;                                                      \
  template decltype(function<3>) function<3>
// NOLINTEND(bugprone-macro-parentheses)

#endif
