#ifndef dealvem_grid_user_data_accessor_h
#define dealvem_grid_user_data_accessor_h

#include <dealvem/grid/internal/user_data.h>

namespace dealvem
{
  /**
   * deal.II's user flag, index and pointer of a cell or a face. Unlike there, the index and the
   * pointer can be used side by side. An owned cell and its faces keep them as long as they are not
   * cut or joined. A pointer does not follow its cell to another rank.
   *
   * @ingroup meshes
   */
  template <typename Accessor>
  class UserDataAccessor
  {
  public:
    /// Whether the flag is set.
    bool
    user_flag_set() const
    {
      return get().flag;
    }

    /// Set the flag.
    void
    set_user_flag() const
    {
      set(&internal::UserData::flag, true);
    }

    /// Clear the flag.
    void
    clear_user_flag() const
    {
      set(&internal::UserData::flag, false);
    }

    /// 0 unless it was set.
    unsigned int
    user_index() const
    {
      return get().index;
    }

    /// Set the index.
    void
    set_user_index(const unsigned int index) const
    {
      set(&internal::UserData::index, index);
    }

    /// Set the index to 0.
    void
    clear_user_index() const
    {
      set_user_index(0);
    }

    /// Null unless it was set.
    void *
    user_pointer() const
    {
      return get().pointer;
    }

    /// Set the pointer.
    void
    set_user_pointer(void *pointer) const
    {
      set(&internal::UserData::pointer, pointer);
    }

    /// Set the pointer to null.
    void
    clear_user_pointer() const
    {
      set_user_pointer(nullptr);
    }

    /// Clear the index and the pointer.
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
