#ifndef dealvem_grid_formats_common_file_ids_h
#define dealvem_grid_formats_common_file_ids_h

#include <map>
#include <string>
#include <vector>

namespace dealvem::internal
{
  /// Ids are unsigned, but a file's may be negative. Those get a stand-in while the file is read,
  /// and afterwards a positive id that no other has.
  class FileIds
  {
  public:
    /// What -1 means where it is the only negative id.
    enum class MinusOne
    {
      an_id,
      no_id
    };

    /// The id itself or its stand-in. Throws unless it is a whole number.
    unsigned int
    add(double id);

    /// Replace the stand-ins among the @p ids of one kind of object, and among their @p names. -k
    /// becomes k if that is free, and is named "-k".
    void
    settle(std::vector<unsigned int *>          ids,
           std::map<std::string, unsigned int> &names,
           MinusOne                             minus_one) const;

  private:
    /// An id from here on gets a stand-in too, so that none is mistaken for one.
    static constexpr unsigned int first_stand_in = 1U << 31;

    std::map<double, unsigned int> stand_ins;
    std::vector<double>            originals;
  };
} // namespace dealvem::internal

#endif
