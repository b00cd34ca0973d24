#ifndef dealvem_grid_cutting_cross_section_h
#define dealvem_grid_cutting_cross_section_h

#include "grid/cutting/plane_cut.h"

namespace dealvem::internal
{
  struct SectionEdge
  {
    CutCorner     start;
    std::uint64_t end;
  };

  /// The simple faces in the @p plane that have this @p rim, which runs counter-clockwise about the
  /// plane's normal. None if the rim touches itself.
  std::vector<PieceFace>
  section_within(const std::vector<SectionEdge> &rim, const CuttingPlane &plane);

  /// As the piece on its other side has it.
  PieceFace
  reversed(PieceFace face);
} // namespace dealvem::internal

#endif
