#ifndef dealvem_grid_polygonal_iterator_h
#define dealvem_grid_polygonal_iterator_h

#include <deal.II/grid/tria_iterator_base.h>

#include <cstddef>
#include <iterator>
#include <ostream>

namespace dealvem
{
  /// An iterator that holds its accessor, as deal.II's `TriaIterator` does. It works with
  /// `WorkStream` and `FilteredIterator`.
  template <typename Accessor>
  class PolygonalIterator
  {
  public:
    using iterator_category = std::bidirectional_iterator_tag; ///< For the standard library.
    using value_type        = Accessor;                        ///< For the standard library.
    using difference_type   = std::ptrdiff_t;                  ///< For the standard library.
    using pointer           = const Accessor *;                ///< For the standard library.
    using reference         = const Accessor &;                ///< For the standard library.

    /// deal.II's name for the accessor.
    using AccessorType = Accessor;

    /// An iterator that points nowhere.
    PolygonalIterator() = default;

    /// Point to the object of @p accessor.
    explicit PolygonalIterator(const Accessor &accessor)
      : accessor(accessor)
    {}

    /// Turn an iterator of a DoF handler into one of its mesh.
    template <typename Other, typename = std::enable_if_t<std::is_base_of_v<Accessor, Other>>>
    PolygonalIterator(const PolygonalIterator<Other> &other)
      : accessor(*other)
    {}

    /// The accessor.
    reference
    operator*() const
    {
      return accessor;
    }

    /// The accessor.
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

    /// Go to the next object, and return the present one.
    PolygonalIterator
    operator++(int)
    {
      const PolygonalIterator old = *this;
      ++*this;
      return old;
    }

    /// Whether both point to the same object of one mesh, both past the end, or both nowhere.
    bool
    operator==(const PolygonalIterator &other) const
    {
      if (state() != dealii::IteratorState::valid || other.state() != dealii::IteratorState::valid)
        return state() == other.state();
      return accessor.mesh == other->mesh && accessor.index() == other->index();
    }

    /// The opposite of operator==().
    bool
    operator!=(const PolygonalIterator &other) const
    {
      return !(*this == other);
    }

    /// The order of two iterators into the same mesh. One that is past the end comes last.
    bool
    operator<(const PolygonalIterator &other) const
    {
      if (state() != dealii::IteratorState::valid || other.state() != dealii::IteratorState::valid)
        return state() < other.state();
      return accessor.index() < other->index();
    }

    /// Compare two iterators into the same mesh.
    bool
    operator>(const PolygonalIterator &other) const
    {
      return other < *this;
    }

    /// Go to the previous object, and return the present one.
    PolygonalIterator
    operator--(int)
    {
      const PolygonalIterator old = *this;
      --*this;
      return old;
    }

    /// Whether the iterator points to an object.
    dealii::IteratorState::IteratorStates
    state() const
    {
      if (accessor.mesh == nullptr)
        return dealii::IteratorState::invalid;
      return accessor.exists() ? dealii::IteratorState::valid : dealii::IteratorState::past_the_end;
    }

    /// Write the object's index.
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
