#include <charconv>
#include <set>

#include "geometry/box_tree.h"
#include "grid/repair/common/coordinate_precision.h"

namespace dealvem::internal
{
  namespace
  {
    /// Of the shortest decimal form that reads back as the number.
    struct Digits
    {
      template <typename Number>
      explicit Digits(const Number number)
      {
        std::array<char, 40> text = {};
        char                *end =
          std::to_chars(
            text.data(), text.data() + text.size(), std::abs(number), std::chars_format::scientific)
            .ptr;
        char *mark  = std::find(text.data(), end, 'e');
        significant = std::max<int>(1, mark - text.data() - 1);
        std::from_chars(mark + (mark[1] == '+' ? 2 : 1), end, exponent);
      }

      int significant = 0, exponent = 0;
    };

    /// Whether @p points with so many @p decimals show no sign of rounding: they have few digits
    /// within their @p extent, or they form a lattice, in which rounding parts nothing.
    template <int dim>
    bool
    are_round(const std::vector<dealii::Point<dim>> &points,
              const int                              decimals,
              const double                           extent)
    {
      const double scale = std::pow(10., decimals);

      double n_lattice_points = 1;
      for (unsigned int d = 0; d < dim; ++d)
        {
          std::set<double> values;
          for (const dealii::Point<dim> &point : points)
            values.insert(point[d]);
          n_lattice_points *= static_cast<double>(values.size());
        }
      return extent * scale < 1e3 ||
             (extent * scale < 1e6 && n_lattice_points <= 4. * static_cast<double>(points.size()));
    }

    /// Whether the axes with five digits or more have only whole or half numbers, and two of the @p
    /// points differ there by about their @p units. Rounding hardly parts the copies of a point, so
    /// such a distance is meant.
    template <int dim>
    bool
    has_whole_gap(const std::vector<dealii::Point<dim>> &points,
                  const Reach<dim>                      &largest_coordinates,
                  const Reach<dim>                      &units)
    {
      std::vector<unsigned int> whole_axes;
      for (unsigned int d = 0; d < dim; ++d)
        if (largest_coordinates.radii[d] >= 1e4)
          whole_axes.push_back(d);
      for (const dealii::Point<dim> &point : points)
        for (const unsigned int d : whole_axes)
          if (std::fmod(point[d], 0.5) != 0)
            return false;

      std::vector<typename BoxTreeOf<dim>::Box> boxes;
      boxes.reserve(points.size());
      for (const dealii::Point<dim> &point : points)
        boxes.emplace_back(point, point);
      const BoxTreeOf<dim>   tree(boxes);
      dealii::Tensor<1, dim> reach;
      for (unsigned int d = 0; d < dim; ++d)
        reach[d] = 2 * units.radii[d];
      std::vector<unsigned int> found;
      for (const dealii::Point<dim> &point : points)
        {
          tree.query({point - reach, point + reach}, found);
          for (const unsigned int other : found)
            for (const unsigned int d : whole_axes)
              if (points[other][d] != point[d])
                return true;
        }
      return false;
    }
  } // namespace

  template <int dim>
  CoordinatePrecision<dim>::CoordinatePrecision(const std::vector<dealii::Point<dim>>  &points,
                                                const std::function<bool(std::size_t)> &is_used)
  {
    for (unsigned int d = 0; d < dim; ++d)
      {
        double lower = std::numeric_limits<double>::max(), upper = -lower;
        for (std::size_t v = 0; v < points.size(); ++v)
          if (is_used(v))
            {
              lower = std::min(lower, points[v][d]);
              upper = std::max(upper, points[v][d]);
            }
        extent.radii[d]              = std::max(upper - lower, 0.);
        largest_coordinates.radii[d] = std::max({upper, -lower, 0.});
      }

    std::vector<dealii::Point<dim>> sampled_points;
    std::vector<double>             sample;
    for (std::size_t v = 0; v < points.size(); v += 1 + points.size() / 10000)
      if (is_used(v))
        sampled_points.push_back(points[v]);
    for (const dealii::Point<dim> &point : sampled_points)
      for (unsigned int d = 0; d < dim; ++d)
        if (std::abs(point[d]) > 1e-30 && std::abs(point[d]) < 1e30)
          sample.push_back(point[d]);
    const auto is_single_within = [&](const auto &distance) {
      return std::all_of(sample.begin(), sample.end(), [&](const double x) {
        return std::abs(x - static_cast<float>(x)) <= distance(x);
      });
    };
    const bool is_binary_single = is_single_within([](double) { return 0.; });

    int n_digits = 0, n_decimals = 0;
    for (const double x : sample)
      {
        const Digits digits = is_binary_single ? Digits(static_cast<float>(x)) : Digits(x);
        n_digits            = std::max(n_digits, digits.significant);
        n_decimals          = std::max(n_decimals, digits.significant - 1 - digits.exponent);
      }
    if (sample.empty())
      return;
    // The leading digits of map coordinates only tell the place, so round ones are as exact as they
    // would be at the origin.
    if (const double length = extent.largest(); largest_coordinates.largest() > 10 * length &&
                                                are_round(sampled_points, n_decimals, length))
      {
        fixed_unit = 1e-6 * length;
        return;
      }

    // Few digits mean round numbers more likely than a coarse format. Six are C's and C++'s
    // default.
    decimal_unit = std::pow(10., 1 - std::max(n_digits, 6));
    if (n_digits >= 6 || (n_digits >= 4 && n_decimals >= 4))
      fixed_unit = std::pow(10., -n_decimals);
    if (is_single_within([&](const double x) { return decimal_unit * std::abs(x); }))
      relative_unit = std::numeric_limits<float>::epsilon();

    if (const Reach<dim> units = last_place(largest_coordinates.largest()); units.largest() >= 0.09)
      {
        std::vector<dealii::Point<dim>> used_points;
        for (std::size_t v = 0; v < points.size(); ++v)
          if (is_used(v))
            used_points.push_back(points[v]);
        if (has_whole_gap(used_points, largest_coordinates, units))
          {
            fixed_unit    = 1e-7 * extent.least();
            relative_unit = decimal_unit = 0;
          }
      }
  }

  template <int dim>
  Reach<dim>
  CoordinatePrecision<dim>::last_place(const double size) const
  {
    // Arithmetic in single precision, such as a rotation, mixes axes of about the same size.
    Reach<dim> units;
    for (unsigned int d = 0; d < dim; ++d)
      units.radii[d] = std::max(
        {fixed_unit,
         relative_unit * std::min(size, 16 * largest_coordinates.radii[d]),
         decimal_unit *
           std::pow(10., std::floor(std::log10(std::min(size, largest_coordinates.radii[d]))))});
    return units;
  }

  template class CoordinatePrecision<2>;
  template class CoordinatePrecision<3>;
} // namespace dealvem::internal
