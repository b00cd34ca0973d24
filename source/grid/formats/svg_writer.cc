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

  } // namespace

  void
  draw_svg(std::ostream              &out,
           const CellList            &cells,
           const std::vector<double> &values,
           const std::string         &legend)
  {
    Polygon extreme = cells.vertices;
    for (const auto &entry : cells.corner_shapes)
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

    out << "<svg xmlns='http://www.w3.org/2000/svg' width='"
        << std::max(20 + scale * extent[0], has_legend ? 520. : 0.) << "' height='"
        << height + (has_legend ? 30 : 0)
        << "' font-family='sans-serif' font-size='16'>\n<rect width='100%' height='100%' "
           "fill='white'/>\n<g stroke='#223' stroke-linejoin='round' stroke-width='"
        << std::min(1., 40 / std::sqrt(values.size())) << "'>\n";
    for (unsigned int cell = 0; cell < values.size(); ++cell)
      {
        out << "<polygon fill='" << shade(values[cell], range) << "' points='";
        for (unsigned int k = cells.offsets[cell]; k < cells.offsets[cell + 1]; ++k)
          out << pixels(cells.vertices[cells.corner_vertices[k]], cells.shape(k).curve);
        out << "'/>\n";
      }
    out << "</g>\n";
    for (const MarkedFace &face : marked_faces(cells))
      if (face.id != 0)
        out << "<path fill='none' stroke-width='3' stroke='hsl(" << (face.id - 1) * 137ULL % 360
            << ",80%,45%)' d='M" << pixels(cells.vertices[face.from], face.shape.curve)
            << pixel(cells.vertices[face.to]) << "'/>\n";
    if (has_legend)
      {
        for (unsigned int k = 0; k < 10; ++k)
          out << "<rect width='16' height='16' x='" << 10 + 16 * k << "' y='" << height + 4
              << "' fill='" << shade(k, {0, 9}) << "'/>\n";
        out << "<text x='180' y='" << height + 18 << "'>" << escape_xml(legend) << ": "
            << range.first << " to " << range.second << "</text>\n";
      }
    out << "</svg>\n";
  }
} // namespace dealvem::internal
