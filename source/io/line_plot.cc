#include <dealvem/base/line_plot.h>

#include <algorithm>
#include <cmath>

#include "base/errors.h"
#include "io/output_file.h"
#include "io/text_encoding.h"

DEAL_II_DISABLE_EXTRA_DIAGNOSTICS

namespace dealvem
{
  using namespace internal;

  namespace
  {
    /// Maps values, which are exponents on a logarithmic scale, to the pixels from..to.
    struct Axis
    {
      Axis(const std::vector<double> &values,
           const LinePlot::Scale      scale,
           const double               from,
           const double               to)
        : logarithmic(scale == LinePlot::Scale::logarithmic)
        , from(from)
        , to(to)
      {
        const double low  = values.empty() ? 0 : *std::min_element(values.begin(), values.end());
        const double high = values.empty() ? 1 : *std::max_element(values.begin(), values.end());
        const double rough_step = (high > low ? high - low : 1) / 8;
        const double decade     = std::pow(10., std::floor(std::log10(rough_step)));
        step                    = decade * (rough_step <= decade     ? 1 :
                                            rough_step <= 2 * decade ? 2 :
                                            rough_step <= 5 * decade ? 5 :
                                                                       10);
        step                    = logarithmic ? std::max(step, 1.) : step;
        first                   = std::floor(low / step);
        n_steps                 = std::max(1, static_cast<int>(std::ceil(high / step) - first));
      }

      double
      pixel(const double value) const
      {
        return from + (to - from) * (value / step - first) / n_steps;
      }

      double
      tick(const int i) const
      {
        return (first + i) * step;
      }

      std::string
      label(const int i) const
      {
        return concat(logarithmic ? "1e" : "", tick(i) + 0.);
      }

      bool   logarithmic;
      double from, to, step, first;
      int    n_steps;
    };

    void
    write_text(std::ostream      &out,
               const double       x,
               const double       y,
               const char        *attributes,
               const std::string &text)
    {
      out << "<text x='" << x << "' y='" << y << "' " << attributes << '>' << escape_xml(text)
          << "</text>\n";
    }
  } // namespace

  LinePlot::LinePlot(std::string title,
                     std::string x_label,
                     const Scale x_scale,
                     std::string y_label,
                     const Scale y_scale)
    : title(std::move(title))
    , x_label(std::move(x_label))
    , y_label(std::move(y_label))
    , x_scale(x_scale)
    , y_scale(y_scale)
  {}

  void
  LinePlot::add_point(const std::string &curve, double x, double y)
  {
    x = x_scale == Scale::logarithmic ? std::log10(x) : x;
    y = y_scale == Scale::logarithmic ? std::log10(y) : y;
    if (!std::isfinite(x) || !std::isfinite(y))
      return;
    auto found = std::find_if(
      curves.begin(), curves.end(), [&](const auto &known) { return known.first == curve; });
    if (found == curves.end())
      found = curves.insert(found, {curve, {}});
    found->second.emplace_back(x, y);
  }

  void
  LinePlot::write_svg(const std::string &path) const
  {
    std::vector<double> xs, ys;
    for (const auto &curve : curves)
      for (const auto &[x, y] : curve.second)
        {
          xs.push_back(x);
          ys.push_back(y);
        }
    const Axis                        x(xs, x_scale, 70, 520), y(ys, y_scale, 370, 40);
    const std::array<const char *, 8> colors = {
      {"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#888888"}};

    write_file(path, [&](std::ostream &out) {
      out << "<svg xmlns='http://www.w3.org/2000/svg' width='780' height='420' "
             "font-family='sans-serif' font-size='13'>\n"
          << "<rect width='780' height='420' fill='white'/>\n";
      write_text(out, 295, 24, "text-anchor='middle' font-size='15'", title);
      write_text(out, 295, 410, "text-anchor='middle'", x_label);
      write_text(out, -205, 18, "text-anchor='middle' transform='rotate(-90)'", y_label);
      for (int i = 0; i <= x.n_steps; ++i)
        {
          out << "<path stroke='#ddd' d='M" << x.pixel(x.tick(i)) << " 40V370'/>\n";
          write_text(out, x.pixel(x.tick(i)), 388, "text-anchor='middle'", x.label(i));
        }
      for (int i = 0; i <= y.n_steps; ++i)
        {
          out << "<path stroke='#ddd' d='M70 " << y.pixel(y.tick(i)) << "H520'/>\n";
          write_text(out, 64, y.pixel(y.tick(i)) + 4, "text-anchor='end'", y.label(i));
        }
      for (unsigned int c = 0; c < curves.size(); ++c)
        {
          const char *color = colors[c % colors.size()];
          out << "<path fill='none' stroke-width='2' stroke='" << color
              << (c < colors.size() ? "" : "' stroke-dasharray='5 3") << "' d='M532 " << 48 + 20 * c
              << "h22M";
          for (const auto &[px, py] : curves[c].second)
            out << x.pixel(px) << ' ' << y.pixel(py) << ' ';
          out << "'/>\n";
          for (const auto &[px, py] : curves[c].second)
            out << "<circle r='3' fill='" << color << "' cx='" << x.pixel(px) << "' cy='"
                << y.pixel(py) << "'/>\n";
          write_text(out, 560, 52 + 20 * c, "", curves[c].first);
        }
      out << "</svg>\n";
    });
  }
} // namespace dealvem

DEAL_II_ENABLE_EXTRA_DIAGNOSTICS
