#include "base/hash.h"
#include "fe/repeated_shapes.h"

namespace dealvem::internal
{
  namespace
  {
    /// Zero for a cell whose matrices depend on more than its shape, if only by round-off.
    std::uint64_t
    hash_of_shape(const CellDescription<2> &cell)
    {
      if (!cell.curves.empty() ||
          !element_of(*cell.fe).is_translation_invariant(cell.fe->get_options()))
        return 0;
      std::uint64_t hash = cell.fe->degree;
      for (const Point2 &vertex : cell.vertices)
        hash = mix_bits(hash + bits_of(vertex[0] - cell.vertices[0][0])) +
               bits_of(vertex[1] - cell.vertices[0][1]);
      return hash | 1;
    }

    bool
    are_translates(const CellDescription<2> &a, const CellDescription<2> &b)
    {
      return a.fe == b.fe && a.face_degrees == b.face_degrees &&
             std::equal(a.vertices.begin(),
                        a.vertices.end(),
                        b.vertices.begin(),
                        [&](const Point2 &of_a, const Point2 &of_b) {
                          return of_a - a.vertices[0] == of_b - b.vertices[0];
                        });
    }
  } // namespace

  template <int dim>
  void
  RepeatedShapes<dim>::find_or_compute()
  {
    current = 0;
    if constexpr (dim == 2)
      if (const std::uint64_t hash = hash_of_shape(shapes[0].space.cell); hash != 0)
        {
          ++n_cells;
          for (current = shapes.size() - 1; current > 0; --current)
            if (Shape &shape = shapes[current];
                shape.hash == hash && are_translates(shape.space.cell, shapes[0].space.cell))
              {
                shape.last_use   = n_cells;
                shape.space.cell = shapes[0].space.cell;
                return set_coefficient(identity<2>());
              }
          if (std::find(recent_hashes.begin(), recent_hashes.end(), hash) != recent_hashes.end())
            {
              shapes.resize(std::min<std::size_t>(shapes.size() + 1, 17));
              current = std::min_element(
                          shapes.begin() + 1,
                          shapes.end(),
                          [](const Shape &a, const Shape &b) { return a.last_use < b.last_use; }) -
                        shapes.begin();
              shapes[current].space.cell = shapes[0].space.cell;
              shapes[current].last_use   = n_cells;
            }
          recent_hashes[n_cells % recent_hashes.size()] = hash;
          shapes[current].hash                          = hash;
        }
    shapes[current].has_rule = false;
    shapes[current].factor   = 0;
    space().reinit();
  }

  template <int dim>
  void
  RepeatedShapes<dim>::use_rule(const unsigned int n)
  {
    if (std::exchange(shapes[current].has_rule, true))
      space().make_points_absolute();
    else
      space().use_data_rule(n);
  }

  template <int dim>
  void
  RepeatedShapes<dim>::set_coefficient(const Matrix<dim> &k)
  {
    const auto rule_kind = [&] {
      return std::pair(space().anisotropy.n_extra_points(), space().columns.size() > 0);
    };
    const Matrix<dim> before = space().anisotropy.coefficient;
    const auto        kind   = rule_kind();
    space().set_coefficient(k);
    if (space().anisotropy.coefficient != before && (rule_kind() != kind || kind.second))
      shapes[current].has_rule = false;
  }

  template <int dim>
  void
  RepeatedShapes<dim>::get_stiffness(const double factor, Dense &matrix)
  {
    Shape &shape = shapes[current];
    if (shape.factor == factor)
      return matrix.copy_from(shape.stiffness);
    shape.space.element().add_stiffness(shape.space, factor, matrix);
    if (current == 0)
      return;
    shape.stiffness.copy_from(matrix);
    shape.factor = factor;
  }

  template class RepeatedShapes<2>;
  template class RepeatedShapes<3>;
} // namespace dealvem::internal
