#ifndef dealvem_grid_internal_user_data_h
#define dealvem_grid_internal_user_data_h

#include <mutex>
#include <vector>

namespace dealvem::internal
{
  /// What a program may note on a cell or a face.
  struct UserData
  {
    bool
    is_set() const
    {
      return pointer != nullptr || index != 0 || flag;
    }

    void        *pointer = nullptr;
    unsigned int index   = 0;
    bool         flag    = false;
  };

  /// Takes no memory until the first entry is set, which any thread may do.
  class UserTable
  {
  public:
    UserData
    get(const unsigned int i) const
    {
      const std::lock_guard lock(mutex);
      return i < entries.size() ? entries[i] : UserData();
    }

    template <typename Value>
    void
    set(const unsigned int i, Value UserData::*member, const Value value)
    {
      const std::lock_guard lock(mutex);
      if (i >= entries.size())
        entries.resize(i + 1);
      entries[i].*member = value;
    }

    void
    set(const unsigned int i, const UserData &data)
    {
      set(i, &UserData::pointer, data.pointer);
      set(i, &UserData::index, data.index);
      set(i, &UserData::flag, data.flag);
    }

    template <typename Value>
    void
    clear(Value UserData::*member)
    {
      for (UserData &entry : entries)
        entry.*member = Value();
    }

    bool
    empty() const
    {
      return entries.empty();
    }

  private:
    static inline std::mutex mutex;
    std::vector<UserData>    entries;
  };
} // namespace dealvem::internal

#endif
