#include <pugixml.hpp>

#include "io/output_file.h"
#include "io/pvd_writer.h"
#include "io/text_encoding.h"

namespace dealvem::internal
{
  // deal.II's write_pvd_record() does not escape the names, and its 12 digits would merge steps
  // that are close on a late clock.
  void
  write_pvd(const std::string &path, const std::vector<std::pair<double, std::string>> &steps)
  {
    pugi::xml_document document;
    pugi::xml_node     root          = document.append_child("VTKFile");
    root.append_attribute("type")    = "Collection";
    root.append_attribute("version") = "0.1";
    pugi::xml_node collection        = root.append_child("Collection");
    for (const auto &[time, file] : steps)
      {
        pugi::xml_node step               = collection.append_child("DataSet");
        step.append_attribute("timestep") = exact_decimal(time).c_str();
        step.append_attribute("part")     = 0;
        step.append_attribute("file")     = file_name_for_xml(file).c_str();
      }
    write_file(path, [&](std::ostream &out) { document.save(out, "  "); });
  }
} // namespace dealvem::internal
