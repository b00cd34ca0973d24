#include <pugixml.hpp>

#include <iomanip>

#include "base/errors.h"
#include "grid/formats/marked_faces.h"
#include "grid/formats/svg_writer.h"
#include "io/text_encoding.h"

namespace dealvem::internal
{
  namespace
  {
    /// From light yellow to blue, for a @p value between the ends of @p range.
    std::string
    shade(const double value, const std::pair<double, double> &range)
    {
      const double t =
        range.second > range.first ? (value - range.first) / (range.second - range.first) : 0;
      return concat("rgb(",
                    std::lround(250 - 215 * t),
                    ',',
                    std::lround(245 - 150 * t * t),
                    ',',
                    std::lround(200 - 25 * t),
                    ')');
    }

    pugi::xml_node
    add_svg_element(pugi::xml_node                                                    parent,
                    const char                                                       *name,
                    const std::initializer_list<std::pair<const char *, std::string>> attributes)
    {
      pugi::xml_node element = parent.append_child(name);
      for (const auto &[key, value] : attributes)
        if (!element.append_attribute(key).set_value(value.c_str()))
          throw std::bad_alloc();
      return element;
    }
  } // namespace

  void
  draw_svg(std::ostream              &out,
           const CellComplex<2>      &cells,
           const std::vector<double> &values,
           const std::string         &legend)
  {
    Polygon extreme = cells.vertices;
    for (const auto &entry : cells.face_shapes)
      for (unsigned int k = 1; k < 16 && entry.second.curve != nullptr; ++k)
        extreme.push_back(entry.second.curve->at(k / 16.));
    const auto    corners = bounding_corners(extreme);
    const Vector2 extent  = corners.second - corners.first;
    const double  scale = 780 / std::max(extent[0], extent[1]), height = 20 + scale * extent[1];
    const auto    pixel = [&](const Point2 &point) {
      return concat(std::round(1e3 + 100 * scale * (point[0] - corners.first[0])) / 100,
                    ',',
                    std::round(1e3 + 100 * scale * (corners.second[1] - point[1])) / 100,
                    ' ');
    };
    // A face without its end, in chords that stay within a fiftieth of a pixel of an arc.
    const auto pixels = [&](const Point2 &start, const CurvePointer &curve) {
      std::string  text = pixel(start);
      const Arc    arc  = Arc::leaving(start, curve);
      const double n    = curve != nullptr ? std::ceil(std::sqrt(50 * scale * curve->height())) : 1;
      for (unsigned int k = 1; k < n; ++k)
        text += pixel(curve->at(arc.parameter(k / n)));
      return text;
    };
    const std::pair range(*std::min_element(values.begin(), values.end()),
                          *std::max_element(values.begin(), values.end()));
    const bool      has_legend = range.second > range.first;

    pugi::xml_document   document;
    const pugi::xml_node svg =
      add_svg_element(document,
                      "svg",
                      {{"xmlns", "http://www.w3.org/2000/svg"},
                       {"width", concat(std::max(20 + scale * extent[0], has_legend ? 520. : 0.))},
                       {"height", concat(height + (has_legend ? 30 : 0))},
                       {"font-family", "sans-serif"},
                       {"font-size", "16"}});
    add_svg_element(svg, "rect", {{"width", "100%"}, {"height", "100%"}, {"fill", "white"}});
    const pugi::xml_node polygons =
      add_svg_element(svg,
                      "g",
                      {{"stroke", "#223"},
                       {"stroke-linejoin", "round"},
                       {"stroke-width", concat(std::min(1., 40 / std::sqrt(values.size())))}});
    for (unsigned int cell = 0; cell < values.size(); ++cell)
      {
        std::string points;
        for (unsigned int k = cells.offsets[cell]; k < cells.offsets[cell + 1]; ++k)
          points += pixels(cells.vertices[cells.vertex_of_side(k, 0)], cells.shape(k).curve);
        add_svg_element(
          polygons, "polygon", {{"fill", shade(values[cell], range)}, {"points", points}});
      }
    for (const MarkedFace &face : marked_faces(cells))
      if (face.id != 0)
        add_svg_element(svg,
                        "path",
                        {{"fill", "none"},
                         {"stroke-width", "3"},
                         {"stroke", concat("hsl(", (face.id - 1) * 137ULL % 360, ",80%,45%)")},
                         {"d",
                          'M' + pixels(cells.vertices[face.from], face.shape.curve) +
                            pixel(cells.vertices[face.to])}});
    if (has_legend)
      {
        for (unsigned int k = 0; k < 10; ++k)
          add_svg_element(svg,
                          "rect",
                          {{"width", "16"},
                           {"height", "16"},
                           {"x", concat(10 + 16 * k)},
                           {"y", concat(height + 4)},
                           {"fill", shade(k, {0, 9})}});
        add_svg_element(svg, "text", {{"x", "180"}, {"y", concat(height + 18)}}).text() =
          concat(std::setprecision(6), fit_for_xml(legend), ": ", range.first, " to ", range.second)
            .c_str();
      }
    document.save(out,
                  "",
                  pugi::format_indent | pugi::format_no_declaration |
                    pugi::format_attribute_single_quote);
  }
} // namespace dealvem::internal
