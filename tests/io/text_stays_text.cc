// A user's text is escaped in JSON and SVG.

#include <dealvem/base/line_plot.h>

#include "io/text_encoding.h"
#include "tests.h"

namespace vem = dealvem::internal;

void
text_stays_text()
{
  check(vem::quote_json("a\"\\\n\x01\xff") == R"("a\"\\\n??")", "JSON is escaped");
  print(vem::quote_json("a\"\\\n\x01\xff"));
  LinePlot plot("<b>&", "x", LinePlot::Scale::linear, "y", LinePlot::Scale::logarithmic);
  plot.add_point("</svg>", 1, 10);
  plot.add_point("</svg>", 2, 0);
  plot.write_svg("plot.svg");
  const std::string svg = concat(std::ifstream("plot.svg").rdbuf());
  check(svg.find("&lt;b&gt;&amp;") != std::string::npos &&
          svg.find("</svg>") == svg.rfind("</svg>") && svg.find("inf") == std::string::npos,
        "SVG is escaped");
  print(vem::escape_xml("<b>&"));
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, text_stays_text);
}
