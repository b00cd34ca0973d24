#ifndef dealvem_grid_user_data_accessor_h
#define dealvem_grid_user_data_accessor_h

#include <dealvem/grid/internal/user_data.h>

namespace dealvem
{
  /**
   * The user flag, index and pointer of a cell or a face. Unlike in deal.II, the index and the
   * pointer can be used at the same time. A locally owned cell and its faces keep them until they
   * are refined or coarsened. A pointer is lost when its cell moves to another rank.
   *
   * @ingroup meshes
   */
  template <typename Accessor>
  class UserDataAccessor
  {
  public:
    /// Return whether the user flag is set.
    bool
    user_flag_set() const
    {
      return get().flag;
    }

    /// Set the user flag.
    void
    set_user_flag() const
    {
      set(&internal::UserData::flag, true);
    }

    /// Clear the user flag.
    void
    clear_user_flag() const
    {
      set(&internal::UserData::flag, false);
    }

    /// Return the user index, which is 0 unless it was set.
    unsigned int
    user_index() const
    {
      return get().index;
    }

    /// Set the user index.
    void
    set_user_index(const unsigned int index) const
    {
      set(&internal::UserData::index, index);
    }

    /// Reset the user index to 0.
    void
    clear_user_index() const
    {
      set_user_index(0);
    }

    /// Return the user pointer, which is null unless it was set.
    void *
    user_pointer() const
    {
      return get().pointer;
    }

    /// Set the user pointer.
    void
    set_user_pointer(void *pointer) const
    {
      set(&internal::UserData::pointer, pointer);
    }

    /// Reset the user pointer to null.
    void
    clear_user_pointer() const
    {
      set_user_pointer(nullptr);
    }

    /// Reset the user index and the user pointer.
    void
    clear_user_data() const
    {
      clear_user_index();
      clear_user_pointer();
    }

  private:
    const Accessor &
    self() const
    {
      return static_cast<const Accessor &>(*this);
    }

    internal::UserData
    get() const
    {
      return self().user_table().get(self().index());
    }

    template <typename Value>
    void
    set(Value internal::UserData::*member, const Value value) const
    {
      self().user_table().set(self().index(), member, value);
    }
  };
} // namespace dealvem

#endif
