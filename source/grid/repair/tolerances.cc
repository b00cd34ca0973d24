#include <charconv>

#include "grid/repair/tolerances.h"

namespace dealvem::internal
{
  namespace
  {
    /// The thickness of the thinnest cell at each vertex; infinity at an unused one.
    std::vector<double>
    local_sizes(const CellList &cells)
    {
      std::vector<double> sizes(cells.vertices.size(), std::numeric_limits<double>::infinity());
      Polygon             polygon;
      for (unsigned int cell = 0; cell < cells.n_cells(); ++cell)
        {
          cells.get_polygon(cell, polygon);
          const double length    = perimeter(polygon),
                       thickness = length > 0 ? 2 * std::abs(signed_area(polygon)) / length : 0;
          for (unsigned int k = cells.offsets[cell]; k < cells.offsets[cell + 1]; ++k)
            sizes[cells.corner_vertices[k]] = std::min(sizes[cells.corner_vertices[k]], thickness);
        }
      return sizes;
    }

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
  } // namespace

  Tolerances::Tolerances(const CellList &cells, const bool use_precision)
    : vertices(cells.vertices)
    , thicknesses(local_sizes(cells))
  {
    if (use_precision)
      find_precision();
  }

  // The numbers themselves tell how they were written, also after a conversion to another format.
  void
  Tolerances::find_precision()
  {
    std::vector<double> sample;
    for (std::size_t v = 0; v < vertices.size(); v += 1 + vertices.size() / 10000)
      for (unsigned int d = 0; d < 2; ++d)
        if (std::isfinite(thickness(v)) && std::abs(vertices[v][d]) > 1e-30 &&
            std::abs(vertices[v][d]) < 1e30)
          sample.push_back(vertices[v][d]);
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
    // Few digits mean round numbers more likely than a coarse format. Six are C's and C++'s
    // default.
    decimal_unit = std::pow(10., 1 - std::max(n_digits, 6));
    if (n_digits >= 6 || (n_digits >= 4 && n_decimals >= 4))
      fixed_unit = std::pow(10., -n_decimals);
    if (is_single_within([&](const double x) { return decimal_unit * std::abs(x); }))
      relative_unit = std::numeric_limits<float>::epsilon();
  }

  double
  Tolerances::rounding(const unsigned int vertex) const
  {
    const double size =
      std::max({std::abs(vertices[vertex][0]), std::abs(vertices[vertex][1]), thickness(vertex)});
    const double unit = std::max({fixed_unit,
                                  relative_unit * size,
                                  decimal_unit * std::pow(10., std::floor(std::log10(size)))});
    return std::min(2 * unit, 0.1 * thickness(vertex));
  }

  void
  Tolerances::record_gap(MeshRepairs::Gaps &gaps,
                         const unsigned int vertex,
                         const double       width) const
  {
    if (width <= 1e-9 * thickness(vertex) + 1e-15 * vertices[vertex].norm())
      return;
    ++gaps.count;
    if (width > gaps.widest)
      {
        gaps.widest = width;
        gaps.place  = {vertices[vertex][0], vertices[vertex][1], 0.};
      }
  }
} // namespace dealvem::internal
