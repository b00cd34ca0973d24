#include "base/instantiation.h"
#include "numerics/old_cells.h"

namespace dealvem::internal
{
  template <int dim>
  Bytes
  pack_old_cell(const DoFCell<dim> &cell, const std::vector<DistributedVector> &vectors)
  {
    thread_local CellFunction<dim> function;
    Bytes                          bytes;
    pack(bytes, DoFAccess::storage(*cell).fe_indices[cell->index()]);
    pack<unsigned int>(bytes, vectors.size());
    for (unsigned int field = 0; field < cell->get_fe().n_fields(); ++field)
      {
        function.space.cell.read(*cell, field);
        function.space.cell.pack_shape(bytes);
        for (const DistributedVector &vector : vectors)
          {
            function.read_dofs(cell, vector, field);
            pack(bytes, function.dofs);
          }
      }
    return bytes;
  }

  template <int dim>
  void
  OldCells<dim>::reinit(const std::vector<const Bytes *> &cells,
                        const bool                        all_overlap,
                        const VEMCollection<dim>         &elements,
                        const unsigned int                field,
                        const unsigned int                vector,
                        LocalSpace<dim>                  &target)
  {
    pool.resize(std::max(pool.size(), cells.size()));
    parts.clear();
    for (const Bytes *bytes : cells)
      {
        Part    &part = *parts.emplace_back(&pool[parts.size()]);
        Unpacker in(*bytes);
        part.function.space.cell.fe = &elements[in.get<unsigned int>()].get_field(field);
        const auto n_vectors        = in.get<unsigned int>();
        for (unsigned int k = 0; k <= field * n_vectors + vector; ++k)
          {
            if (k % n_vectors == 0)
              part.function.space.cell.unpack_shape(in);
            part.function.dofs.clear();
            in.append_to(part.function.dofs);
          }
        part.function.space.reinit_shape();
        part.has_space = false;
      }
    last_found    = 0;
    n_overlapping = parts.size();
    is_inside_one = all_overlap && parts.size() == 1;
    if (!all_overlap)
      put_overlapping_first(target);
    if (n_overlapping > 1)
      lend_rules(target);
  }

  // Along a slit, only the overlap tells which side a point of the boundary belongs to.
  template <int dim>
  void
  OldCells<dim>::put_overlapping_first(LocalSpace<dim> &target)
  {
    const auto samples_of = [](LocalSpace<dim> &space) {
      // Off the middle, which may lie on a face of the other mesh.
      space.place_points(space.get_patches(), {{0.4142}, {1.}});
      return space.absolute_points;
    };
    const auto holds_any = [](const LocalSpace<dim> &space, const Points<dim> &points) {
      const auto [lower, upper] = bounding_corners(space.cell.vertices);
      const dealii::BoundingBox<dim> box({lower, upper});
      return std::any_of(points.begin(), points.end(), [&](const dealii::Point<dim> &point) {
        return box.point_inside(point) && space.distance_to(point) == 0;
      });
    };
    const Points<dim> samples = samples_of(target);
    n_overlapping =
      std::stable_partition(parts.begin(),
                            parts.end(),
                            [&](Part *part) {
                              return holds_any(part->function.space, samples) ||
                                     holds_any(target, samples_of(part->function.space));
                            }) -
      parts.begin();
    target.use_rule(target.degree + 2);
  }

  // The moments of a function that is a polynomial on each part are then exact, and so is its
  // integral.
  template <int dim>
  void
  OldCells<dim>::lend_rules(LocalSpace<dim> &target)
  {
    double measure = 0;
    for (unsigned int k = 0; k < n_overlapping; ++k)
      measure += parts[k]->function.space.measure;
    if (std::abs(measure - target.measure) >
        10 * target.face_tolerance() * std::pow(target.diameter(), dim - 1))
      return;
    Points<dim>         points;
    std::vector<double> weights;
    for (unsigned int k = 0; k < n_overlapping; ++k)
      {
        LocalSpace<dim> &space = parts[k]->function.space;
        if (std::any_of(
              space.cell.vertices.begin(),
              space.cell.vertices.end(),
              [&](const dealii::Point<dim> &vertex) { return target.distance_to(vertex) > 0; }))
          return;
        space.place_gauss_points(space.get_patches(),
                                 (space.cell.fe->degree + target.degree + 1) / 2 + 1);
        points.insert(points.end(), space.absolute_points.begin(), space.absolute_points.end());
        weights.insert(weights.end(), space.rule.weights.begin(), space.rule.weights.end());
      }
    target.use_rule(points, weights);
  }

  template <int dim>
  unsigned int
  OldCells<dim>::locate(const dealii::Point<dim> &point)
  {
    if (last_found < n_overlapping && parts[last_found]->function.space.distance_to(point) == 0)
      return last_found;
    double least = std::numeric_limits<double>::infinity();
    for (unsigned int k = 0; k < parts.size() && least > 0; ++k)
      if (const double distance = parts[k]->function.space.distance_to(point); distance < least)
        std::tie(least, last_found) = std::pair(distance, k);

    // A finer mesh reaches beyond the chords of a curved boundary.
    require(!parts.empty() && least <= parts[last_found]->function.space.diameter() / 4,
            "The solution cannot be transferred to ",
            point,
            ", which lies outside the mesh that it was stored on.");
    return last_found;
  }

  template <int dim>
  void
  OldCells<dim>::evaluate(const Points<dim>   &points,
                          const unsigned int   component,
                          std::vector<double> &values)
  {
    const auto function_on = [&](const unsigned int k) -> CellFunction<dim> & {
      if (!std::exchange(parts[k]->has_space, true))
        parts[k]->function.space.reinit();
      return parts[k]->function;
    };
    if (is_inside_one)
      return function_on(0).evaluate(points, component, values);

    std::map<unsigned int, std::vector<unsigned int>> places;
    for (unsigned int q = 0; q < points.size(); ++q)
      places[locate(points[q])].push_back(q);
    values.resize(points.size());
    Points<dim>         own;
    std::vector<double> found;
    for (const auto &[k, list] : places)
      {
        own.clear();
        for (const unsigned int q : list)
          own.push_back(points[q]);
        function_on(k).evaluate(own, component, found);
        for (unsigned int i = 0; i < list.size(); ++i)
          values[list[i]] = found[i];
      }
  }

  DEALVEM_INSTANTIATE(pack_old_cell);
  template class OldCells<2>;
  template class OldCells<3>;
} // namespace dealvem::internal
