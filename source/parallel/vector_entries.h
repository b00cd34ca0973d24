#ifndef dealvem_parallel_vector_entries_h
#define dealvem_parallel_vector_entries_h

#include "parallel/distributed_vector.h"

namespace dealvem::internal
{
  /// Where a user's vector has the entries that a partitioner owns.
  struct VectorLayout
  {
    const Partitioner &partitioner;
    /// Null if they have the same indices. Otherwise their indices, and the place of each among
    /// those.
    const dealii::IndexSet          *indices = nullptr;
    const std::vector<unsigned int> *places  = nullptr;
  };

  /// The owned entries of a user's vector as an array: the vector's own if it has one, and else a
  /// copy. It throws on this rank alone if the vector does not fit.
  class VectorEntries
  {
  public:
    VectorEntries(const ConstVectorView &view, const VectorLayout &layout);
    VectorEntries(const VectorEntries &) = delete;

    const double *
    begin() const
    {
      return first;
    }

    const double *
    end() const
    {
      return first + size();
    }

    std::size_t
    size() const
    {
      return layout.partitioner.locally_owned_size();
    }

  protected:
    /// Bring the vector up to date with the copy.
    void
    write_back();

    double *first = nullptr;

  private:
    enum class Direction
    {
      read,
      write
    };

    /// Where the entries from @p begin to @p end lie, if that is in one array of doubles.
    static const double *
    find(const ConstVectorView &view, std::uint64_t begin, std::uint64_t end);

    static void
    transfer(const ConstVectorView &view,
             std::uint64_t          begin,
             std::uint64_t          end,
             double                *values,
             Direction              direction);

    void
    transfer(double *values, Direction direction) const;

    /// PETSc keeps a norm until its vector changes, so a rank with no entries must note a change
    /// too.
    static void
    mark_changed(const ConstVectorView &view);

    const ConstVectorView &view;
    VectorLayout           layout;
    std::vector<double>    copy;
  };

  /// The same for writing. The vector has the new entries once this object is gone.
  class WritableEntries : public VectorEntries
  {
  public:
    WritableEntries(const VectorView &view, const VectorLayout &layout)
      : VectorEntries(view, layout)
    {}

    ~WritableEntries()
    {
      write_back();
    }

    double *
    data() const
    {
      return first;
    }
  };

  /// Throws on all ranks if the vector does not fit on one.
  void
  require_fit(const ConstVectorView &vector, const VectorLayout &layout);

  /// Copy the owned entries. Both are collective.
  void
  read_entries(const ConstVectorView &vector, const VectorLayout &layout, double *values);

  void
  write_entries(const double *values, const VectorLayout &layout, const VectorView &vector);
} // namespace dealvem::internal

#endif
