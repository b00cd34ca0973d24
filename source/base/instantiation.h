#ifndef dealvem_base_instantiation_h
#define dealvem_base_instantiation_h

namespace dealvem::internal
{
  template <typename Pointer>
  struct Member;

  template <typename Function, typename Class>
  struct Member<Function Class::*>
  {
    using Signature = Function;
  };
} // namespace dealvem::internal

// NOLINTBEGIN(bugprone-macro-parentheses): a template's name cannot stand in parentheses.

/// Instantiate a function template for both dimensions. It must not be overloaded.
#define DEALVEM_INSTANTIATE(function)                                                              \
  template decltype(function<2>) function<2>;                                                      \
  template decltype(function<3>) function<3>

/// Instantiate a function template `<int dim, typename Number>` for both dimensions, and for float
/// and double. It must not be overloaded.
#define DEALVEM_INSTANTIATE_NUMBERS(function)                                                      \
  template decltype(function<2, float>)  function<2, float>;                                       \
  template decltype(function<3, float>)  function<3, float>;                                       \
  template decltype(function<2, double>) function<2, double>;                                      \
  template decltype(function<3, double>) function<3, double>

/// Instantiate one member function of a class template for both dimensions. It must not be
/// overloaded.
#define DEALVEM_INSTANTIATE_MEMBER(Class, function)                                                \
  template dealvem::internal::Member<decltype(&Class<2>::function)>::Signature Class<2>::function; \
  template dealvem::internal::Member<decltype(&Class<3>::function)>::Signature Class<3>::function

// NOLINTEND(bugprone-macro-parentheses)

#endif
