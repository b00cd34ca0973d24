#ifndef dealvem_grid_formats_reservoir_cell_properties_h
#define dealvem_grid_formats_reservoir_cell_properties_h

#include <array>
#include <map>
#include <set>

#include "grid/formats/reservoir/deck_text.h"

namespace dealvem::internal
{
  /// The cells from #first up to #end along I, J and K, counted from 0.
  struct CellBox
  {
    std::size_t
    layer_size() const
    {
      return (end[0] - first[0]) * (end[1] - first[1]);
    }

    std::size_t
    size() const
    {
      return layer_size() * (end[2] - first[2]);
    }

    std::array<std::size_t, 3> first = {}, end = {};
  };

  /// The arrays of a deck that have one value for each cell, and the keywords that change them. I
  /// runs fastest, then J, then K. NaN stands for a value that is not known.
  class CellProperties
  {
  public:
    /// Whether Eclipse defines an array of this name.
    static bool
    is_standard(const std::string &name);
    static bool
    is_operation(const std::string &keyword);

    void
    set_dimensions(const EclipseRecord &record, const Tokenizer &here);
    void
    require_dimensions(const std::string &keyword, const Tokenizer &here) const;

    /// The box in the six items from @p first_item on. Those left out are the @p fallback's.
    CellBox
    read_box(const EclipseRecord &record,
             std::size_t          first_item,
             CellBox              fallback,
             const Tokenizer     &here) const;

    template <typename Visit>
    void
    for_each_cell(const CellBox &part, const Tokenizer &here, const Visit &visit)
    {
      count_work(part.size(), here);
      for (std::size_t k = part.first[2]; k < part.end[2]; ++k)
        for (std::size_t j = part.first[1]; j < part.end[1]; ++j)
          for (std::size_t i = part.first[0]; i < part.end[0]; ++i)
            visit(i + grid.end[0] * (j + grid.end[1] * k));
    }

    /// Fill the current #box.
    void
    assign(const std::string &name, EclipseNumbers numbers, const Tokenizer &here);

    /// Read the records of an operation, such as MULTIPLY, and apply them.
    void
    operate(const std::string &keyword, EclipseText &text);

    /// With repeat counts, a short text can ask for any amount of memory. These throw before that
    /// is out of proportion to the #text_size.
    void
    count_stored(std::size_t n_values, const Tokenizer &here);
    void
    count_work(std::size_t n_values, const Tokenizer &here);

    CellBox                                    grid, box;
    std::map<std::string, std::vector<double>> arrays;
    /// The arrays that were changed in a way that is not supported, each with the keyword.
    std::map<std::string, std::string> spoiled;
    std::size_t                        text_size = 0;

  private:
    std::vector<double> &
    get(const std::string &name, const Tokenizer &here);

    /// The array that numbers the regions of this @p kind, or null.
    const std::vector<double> *
    find_regions(std::string_view kind) const;

    std::size_t n_stored = 0, n_visited = 0;
  };
} // namespace dealvem::internal

#endif
