#ifndef dealvem_base_internal_observable_h
#define dealvem_base_internal_observable_h

#include <dealvem/base/compatibility.h>
#include <dealvem/base/exceptions.h>

namespace dealvem::internal
{
  [[noreturn]] inline void
  refuse_archive()
  {
    throw ExcVEM("This object cannot be saved to or loaded from a Boost archive. Save the mesh, "
                 "the DoF handler and the vectors, and set it up anew.");
  }

  /// The base of classes that an Observer points to.
  class Observable : public ObserverSupport
  {
  public:
    /// Hides deal.II's, which is empty and would let an archive save nothing without a word.
    template <typename Archive>
    void
    serialize(Archive & /*archive*/, unsigned int /*version*/)
    {
      refuse_archive();
    }
  };
} // namespace dealvem::internal

#endif
