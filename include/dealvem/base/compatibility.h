#ifndef dealvem_base_compatibility_h
#define dealvem_base_compatibility_h

// Every difference between versions of deal.II lives in this header.

#include <deal.II/base/config.h>

#if DEAL_II_VERSION_GTE(9, 7, 0)
#  include <deal.II/base/enable_observer_pointer.h>
#  include <deal.II/base/observer_pointer.h>
#else
#  include <deal.II/base/smartpointer.h>
#  include <deal.II/base/subscriptor.h>
#endif

// From 9.8 on, Trilinos may come without Epetra. TrilinosWrappers then names Tpetra's classes.
#if DEAL_II_VERSION_GTE(9, 8, 0) && !defined(DEAL_II_TRILINOS_WITH_EPETRA)
#  define DEALVEM_TRILINOS_IS_TPETRA
#endif

namespace dealvem::internal
{
#ifdef DEALVEM_TRILINOS_IS_TPETRA
  constexpr bool trilinos_is_tpetra = true;
#else
  constexpr bool trilinos_is_tpetra = false;
#endif

#if DEAL_II_VERSION_GTE(9, 7, 0)
  using ObserverSupport = dealii::EnableObserverPointer;
  template <typename T>
  using Observer = dealii::ObserverPointer<T>;
#else
  using ObserverSupport             = dealii::Subscriptor;
  template <typename T>
  using Observer = dealii::SmartPointer<T>;
#endif

  /// The communicator of one of deal.II's triangulations or DoF handlers.
  template <typename Object>
  auto
  mpi_communicator_of(const Object &object)
  {
#if DEAL_II_VERSION_GTE(9, 7, 0)
    return object.get_mpi_communicator();
#else
    return object.get_communicator();
#endif
  }

  /// Empty @p constraints and let it store the lines in @p relevant.
  template <typename Constraints, typename Indices>
  void
  reinit_constraints(Constraints                    &constraints,
                     [[maybe_unused]] const Indices &owned,
                     const Indices                  &relevant)
  {
    constraints.clear();
#if DEAL_II_VERSION_GTE(9, 6, 0)
    constraints.reinit(owned, relevant);
#else
    constraints.reinit(relevant);
#endif
  }
} // namespace dealvem::internal

#endif
