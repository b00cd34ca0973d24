#ifndef dealvem_base_line_plot_h
#define dealvem_base_line_plot_h

#include <deal.II/base/config.h>

#include <string>
#include <utility>
#include <vector>

namespace dealvem
{
  /**
   * A plot of curves as an SVG file, for convergence histories and the like.
   *
   * @deprecated Write the numbers with `TableHandler` and draw them with gnuplot, as step 6 does.
   * The class stays, and warns where deal.II is built with its early deprecations.
   */
  class DEAL_II_DEPRECATED_EARLY LinePlot
  {
  public:
    /// How an axis maps numbers to positions.
    enum class Scale
    {
      linear,     ///< Equal differences are equally long.
      logarithmic ///< Equal ratios are equally long.
    };

    /// An empty plot.
    LinePlot(
      std::string title, std::string x_label, Scale x_scale, std::string y_label, Scale y_scale);

    /// Extend the curve named @p curve. A point that the axes cannot show is left out.
    void
    add_point(const std::string &curve, double x, double y);

    /// Write the plot to the file @p path.
    void
    write_svg(const std::string &path) const;

  private:
    std::string title, x_label, y_label;
    Scale       x_scale, y_scale;
    std::vector<std::pair<std::string, std::vector<std::pair<double, double>>>> curves;
  };
} // namespace dealvem

#endif
