#ifndef dealvem_fe_repeated_shapes_h
#define dealvem_fe_repeated_shapes_h

#include "fe/local_space.h"

namespace dealvem::internal
{
  /**
   * The LocalSpace of cell after cell. A straight polygon that is an exact translate of a recent
   * one takes over that one's, with its rule and its stiffness matrix. These would come out the
   * same to the last bit, so the order of the cells does not show.
   */
  template <int dim>
  class RepeatedShapes
  {
  public:
    template <typename Accessor>
    void
    move_to(const Accessor &accessor, const unsigned int field)
    {
      shapes[0].space.cell.read(accessor, field);
      find_or_compute();
    }

    LocalSpace<dim> &
    space()
    {
      return shapes[current].space;
    }

    /// LocalSpace::set_coefficient(). Call use_rule() again after it.
    void
    set_coefficient(const Matrix<dim> &k);

    /// LocalSpace::use_data_rule(), with the same @p n for each degree.
    void
    use_rule(unsigned int n);

    /// Element::add_stiffness() on a zero @p matrix.
    void
    get_stiffness(double factor, Dense &matrix);

  private:
    struct Shape
    {
      LocalSpace<dim> space;
      std::uint64_t   hash = 0, last_use = 0;
      bool            has_rule = false;
      /// Zero while there is no #stiffness.
      double factor = 0;
      Dense  stiffness;
    };

    void
    find_or_compute();

    /// The first is for shapes that have not recurred. So a mesh without any keeps to one, which
    /// stays in the cache.
    std::vector<Shape>            shapes        = std::vector<Shape>(1);
    std::array<std::uint64_t, 32> recent_hashes = {};
    std::uint64_t                 n_cells       = 0;
    unsigned int                  current       = 0;
  };
} // namespace dealvem::internal

#endif
