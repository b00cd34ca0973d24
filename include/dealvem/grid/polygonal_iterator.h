#ifndef dealvem_grid_polygonal_iterator_h
#define dealvem_grid_polygonal_iterator_h

#include <deal.II/grid/tria_iterator_base.h>

#include <cstddef>
#include <iterator>
#include <ostream>

namespace dealvem
{
  /// An iterator to a cell or a face, like deal.II's `TriaIterator`. It works with `WorkStream` and
  /// `FilteredIterator`.
  template <typename Accessor>
  class PolygonalIterator
  {
  public:
    using iterator_category = std::bidirectional_iterator_tag; ///< For the standard library.
    using value_type        = Accessor;                        ///< For the standard library.
    using difference_type   = std::ptrdiff_t;                  ///< For the standard library.
    using pointer           = const Accessor *;                ///< For the standard library.
    using reference         = const Accessor &;                ///< For the standard library.

    /// The type of the accessor, under deal.II's name.
    using AccessorType = Accessor;

    /// Create an invalid iterator, which points to no object.
    PolygonalIterator() = default;

    /// Create an iterator to the cell or face that @p accessor refers to.
    explicit PolygonalIterator(const Accessor &accessor)
      : accessor(accessor)
    {}

    /// Convert an iterator to a cell of a DoF handler into an iterator to that cell of the mesh.
    template <typename Other, typename = std::enable_if_t<std::is_base_of_v<Accessor, Other>>>
    PolygonalIterator(const PolygonalIterator<Other> &other)
      : accessor(*other)
    {}

    /// Return a reference to the accessor.
    reference
    operator*() const
    {
      return accessor;
    }

    /// Return a pointer to the accessor.
    pointer
    operator->() const
    {
      return &accessor;
    }

    /// Go to the next object.
    PolygonalIterator &
    operator++()
    {
      ++accessor.position;
      return *this;
    }

    /// Go to the previous object.
    PolygonalIterator &
    operator--()
    {
      --accessor.position;
      return *this;
    }

    /// Go to the next object, and return the iterator as it was before.
    PolygonalIterator
    operator++(int)
    {
      const PolygonalIterator old = *this;
      ++*this;
      return old;
    }

    /// Return whether both point to one object of one mesh, are past the end, or are invalid.
    bool
    operator==(const PolygonalIterator &other) const
    {
      if (state() != dealii::IteratorState::valid || other.state() != dealii::IteratorState::valid)
        return state() == other.state();
      return accessor.mesh == other->mesh && accessor.index() == other->index();
    }

    /// Return whether the iterators differ, in the sense of operator==().
    bool
    operator!=(const PolygonalIterator &other) const
    {
      return !(*this == other);
    }

    /// Compare two iterators into the same mesh by index. One that is past the end comes last.
    bool
    operator<(const PolygonalIterator &other) const
    {
      if (state() != dealii::IteratorState::valid || other.state() != dealii::IteratorState::valid)
        return state() < other.state();
      return accessor.index() < other->index();
    }

    /// Return whether this iterator comes after @p other, which points into the same mesh.
    bool
    operator>(const PolygonalIterator &other) const
    {
      return other < *this;
    }

    /// Go to the previous object, and return the iterator as it was before.
    PolygonalIterator
    operator--(int)
    {
      const PolygonalIterator old = *this;
      --*this;
      return old;
    }

    /// Return whether the iterator is valid, past the end, or invalid.
    dealii::IteratorState::IteratorStates
    state() const
    {
      if (accessor.mesh == nullptr)
        return dealii::IteratorState::invalid;
      return accessor.exists() ? dealii::IteratorState::valid : dealii::IteratorState::past_the_end;
    }

    /// Write the index of the object to @p out, or "end" if the iterator points to none.
    friend std::ostream &
    operator<<(std::ostream &out, const PolygonalIterator &iterator)
    {
      return iterator.state() == dealii::IteratorState::valid ? out << iterator->index() :
                                                                out << "end";
    }

  private:
    Accessor accessor;
  };
} // namespace dealvem

#endif
