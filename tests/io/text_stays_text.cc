// A user's text is escaped in JSON and SVG, and bytes that are no text do not spoil the file.

#include "app/report.h"
#include "io/text_encoding.h"
#include "tests.h"

namespace vem = dealvem::internal;

void
text_stays_text()
{
  app::Report report;
  report.add_text("name", "", "a\"\\\n\x01\xff");
  check(report.json() == R"({"name":"a\"\\\n\u0001)"
                         "\ufffd\"}",
        "JSON is escaped");
  print(report.json());

  Mesh mesh;
  PolygonalGridGenerator::squares(mesh, 4);
  const Vector<double> values({1., 2., 3., 4.});
  PolygonalGridOut::write_svg(mesh, "plot.svg", values, "<b>&</svg>");
  const std::string svg = concat(std::ifstream("plot.svg").rdbuf());
  check(svg.find("&lt;b&gt;&amp;") != std::string::npos &&
          svg.find("</svg>") == svg.rfind("</svg>") && svg.find("inf") == std::string::npos,
        "SVG is escaped");

  // Latin-1, an overlong form, a surrogate, a character that is cut off, and two that XML forbids.
  for (const auto &[text, fit] : {std::pair("caf\u00e9\t\U0001f600", "caf\u00e9\t\U0001f600"),
                                  {"caf\xe9 x", "caf? x"},
                                  {"\xe0\x80\xaf", "???"},
                                  {"\xed\xa0\x80", "???"},
                                  {"a\xe2\x82", "a??"},
                                  {"\x01\xef\xbf\xbf", "????"}})
    check(vem::fit_for_xml(text) == fit, concat("XML gets ", fit));
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, text_stays_text);
}
