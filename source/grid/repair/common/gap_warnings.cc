#include <iostream>

#include "base/errors.h"
#include "base/instantiation.h"
#include "grid/repair/common/gap_warnings.h"

namespace dealvem::internal
{
  template <int dim>
  std::vector<std::string>
  describe_gaps(const std::map<unsigned int, FacingFaces<dim>> &gaps, const MeshSource &source)
  {
    const auto cells_beside = [&](const FacingFaces<dim> &gap) {
      const std::string first = source.cell_name(gap.cells[0]);
      return gap.cells[0] == gap.cells[1] ?
               concat("in ", first) :
               concat("between ", first, " and ", source.cell_name(gap.cells[1]));
    };
    constexpr std::size_t    max_listed = 5;
    std::vector<std::string> warnings;
    for (const auto &[part, gap] : gaps)
      if (warnings.size() < max_listed)
        warnings.push_back(concat("There is a slit, gap or sliver hole at ",
                                  gap.place,
                                  ", ",
                                  rounded(gap.width),
                                  " wide, ",
                                  cells_beside(gap),
                                  ". The ",
                                  dim == 2 ? "edges" : "faces",
                                  " that face each other there (",
                                  std::max(gap.n_faces, 2U),
                                  ") are boundary, and take a boundary condition."));
    if (gaps.size() > max_listed)
      warnings.push_back(
        concat("There are ", gaps.size(), " such slits, gaps or sliver holes in all."));
    return warnings;
  }

  void
  add_gap_warnings(const std::vector<std::string> &gaps,
                   const MeshSource               &source,
                   const MeshRepairOptions        &options,
                   MeshRepairs                    &repairs)
  {
    std::vector<std::string> &warnings = repairs.warnings;
    const std::size_t n_printed = warnings.size() + (options.weld_vertices ? gaps.size() : 0);
    warnings.insert(warnings.end(), gaps.begin(), gaps.end());
    for (std::size_t i = source.repairs.warnings.size(); i < n_printed && options.print_warnings;
         ++i)
      std::cerr << "dealvem: warning: " << warnings[i] << std::endl;
  }

  DEALVEM_INSTANTIATE(describe_gaps);
} // namespace dealvem::internal
