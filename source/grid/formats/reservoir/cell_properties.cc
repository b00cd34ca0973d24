#include <cmath>

#include "grid/formats/reservoir/cell_properties.h"

namespace dealvem::internal
{
  namespace
  {
    enum class ArrayOperation
    {
      set,
      add,
      multiply,
      raise_to,
      lower_to,
      copy,
      unsupported
    };

    struct OperationKeyword
    {
      ArrayOperation operation;
      /// The item that names the array that changes.
      unsigned int target;
      bool         is_by_region;
    };

    const std::map<std::string, OperationKeyword> &
    operation_keywords()
    {
      static const std::map<std::string, OperationKeyword> table = {
        {"EQUALS", {ArrayOperation::set, 0, false}},
        {"ADD", {ArrayOperation::add, 0, false}},
        {"MULTIPLY", {ArrayOperation::multiply, 0, false}},
        {"MINVALUE", {ArrayOperation::raise_to, 0, false}},
        {"MAXVALUE", {ArrayOperation::lower_to, 0, false}},
        {"COPY", {ArrayOperation::copy, 1, false}},
        {"EQUALREG", {ArrayOperation::set, 0, true}},
        {"ADDREG", {ArrayOperation::add, 0, true}},
        {"MULTIREG", {ArrayOperation::multiply, 0, true}},
        {"COPYREG", {ArrayOperation::copy, 1, true}},
        {"COPYBOX", {ArrayOperation::unsupported, 0, false}},
        {"OPERATE", {ArrayOperation::unsupported, 0, false}},
        {"OPERATER", {ArrayOperation::unsupported, 0, false}}};
      return table;
    }

    /// An @p old value that is NaN stays so, unless it is replaced.
    double
    apply_operation(const ArrayOperation operation, const double old, const double operand)
    {
      switch (operation)
        {
          case ArrayOperation::add:
            return old + operand;
          case ArrayOperation::multiply:
            return old * operand;
          case ArrayOperation::raise_to:
            return std::max(old, operand);
          case ArrayOperation::lower_to:
            return std::min(old, operand);
          default:
            return operand;
        }
    }

    bool
    defaults_to_one(const std::string &name)
    {
      static const std::set<std::string> names = {"ACTNUM",
                                                  "NTG",
                                                  "MULTX",
                                                  "MULTY",
                                                  "MULTZ",
                                                  "MULTX-",
                                                  "MULTY-",
                                                  "MULTZ-",
                                                  "MULTPV",
                                                  "SATNUM",
                                                  "PVTNUM",
                                                  "EQLNUM",
                                                  "FIPNUM",
                                                  "IMBNUM",
                                                  "MULTNUM"};
      return names.count(name) > 0;
    }

    bool
    is_block_size(const std::string &name)
    {
      return name == "DX" || name == "DY" || name == "DZ" || name == "TOPS";
    }
  } // namespace

  bool
  CellProperties::is_standard(const std::string &name)
  {
    static const std::set<std::string> names = {
      "PORO", "PERMX", "PERMY", "PERMZ", "PORV", "TRANX",   "TRANY",    "TRANZ",    "FLUXNUM",
      "SWAT", "SGAS",  "SOIL",  "RS",    "RV",   "OPERNUM", "PRESSURE", "SWATINIT", "ROCKNUM",
      "SWL",  "SWCR",  "SWU",   "SGL",   "SGCR", "SGU",     "SOWCR",    "SOGCR",    "THCONR"};
    return names.count(name) > 0 || defaults_to_one(name) || is_block_size(name);
  }

  bool
  CellProperties::is_operation(const std::string &keyword)
  {
    return operation_keywords().count(keyword) > 0;
  }

  void
  CellProperties::set_dimensions(const EclipseRecord &record, const Tokenizer &here)
  {
    constexpr std::size_t max_cells = 200'000'000;
    CellBox               given;
    std::size_t           n_cells = 1;
    for (unsigned int d = 0; d < 3; ++d)
      {
        const std::int64_t n = here.parse_integer(record[d], "a number of cells");
        if (n < 1 || static_cast<std::size_t>(n) > max_cells / n_cells)
          here.fail("a grid has from 1 to the limit of ", max_cells, " cells.");
        n_cells *= given.end[d] = n;
      }
    if (grid.size() > 0 && grid.end != given.end)
      here.fail("the numbers of cells differ from those of an earlier DIMENS or SPECGRID.");
    box = grid = given;
  }

  void
  CellProperties::require_dimensions(const std::string &keyword, const Tokenizer &here) const
  {
    if (grid.size() == 0)
      here.fail(keyword,
                " needs SPECGRID or DIMENS before it. If this file is a part of a model, read a "
                "file that has the grid first and then an INCLUDE of this one.");
  }

  CellBox
  CellProperties::read_box(const EclipseRecord &record,
                           const std::size_t    first_item,
                           CellBox              fallback,
                           const Tokenizer     &here) const
  {
    for (unsigned int d = 0; d < 3; ++d)
      {
        const auto index = [&](const std::size_t item, const std::int64_t otherwise) {
          const std::string_view word = record[first_item + 2 * d + item];
          return word.empty() ? otherwise : here.parse_integer(word, "a cell index");
        };
        const std::int64_t first = index(0, fallback.first[d] + 1),
                           last  = index(1, fallback.end[d]);
        if (first < 1 || last < first || static_cast<std::size_t>(last) > grid.end[d])
          here.fail("IJK"[d],
                    " runs from ",
                    first,
                    " to ",
                    last,
                    ", but the grid has 1 to ",
                    grid.end[d],
                    '.');
        fallback.first[d] = first - 1;
        fallback.end[d]   = last;
      }
    return fallback;
  }

  void
  CellProperties::count_stored(const std::size_t n_values, const Tokenizer &here)
  {
    if ((n_stored += n_values) > 30'000'000 + 50 * text_size)
      here.fail("the arrays pass the limit of 30 million values plus 50 for each byte read.");
  }

  void
  CellProperties::count_work(const std::size_t n_values, const Tokenizer &here)
  {
    if ((n_visited += n_values) > 300'000'000 + 1000 * text_size)
      here.fail("the keywords pass the limit of 300 million changes to values plus 1000 for each "
                "byte read.");
  }

  std::vector<double> &
  CellProperties::get(const std::string &name, const Tokenizer &here)
  {
    std::vector<double> &values = arrays[name];
    if (values.empty())
      {
        count_stored(grid.size(), here);
        values.assign(grid.size(),
                      defaults_to_one(name) ? 1 : std::numeric_limits<double>::quiet_NaN());
      }
    return values;
  }

  void
  CellProperties::assign(const std::string &name, EclipseNumbers numbers, const Tokenizer &here)
  {
    // The sizes of blocks may be given for the upper layers alone.
    if (numbers.size != box.size() &&
        !(is_block_size(name) && numbers.size < box.size() && numbers.size % box.layer_size() == 0))
      here.fail(name,
                " has ",
                numbers.size,
                " values, but the ",
                box.size() == grid.size() ? "grid" : "current BOX",
                " has ",
                box.size(),
                " cells.");
    std::vector<double>      &values = get(name, here);
    const std::vector<double> given  = std::move(numbers).expanded();
    std::size_t               next   = 0;
    for_each_cell(box, here, [&](const std::size_t cell) {
      if (next < given.size() && !std::isnan(given[next]))
        values[cell] = given[next];
      ++next;
    });
  }

  const std::vector<double> *
  CellProperties::find_regions(const std::string_view kind) const
  {
    // Simulators differ in their default, so it is taken only where there is no choice.
    const std::vector<double> *regions = nullptr;
    for (const std::string name : {"MULTNUM", "FLUXNUM", "OPERNUM"})
      if (const auto found = arrays.find(name);
          found != arrays.end() &&
          (kind.empty() ? name[0] != 'O' : name[0] == eclipse_name(kind)[0]))
        {
          if (regions != nullptr || spoiled.count(name) > 0)
            return nullptr;
          regions = &found->second;
        }
    return regions;
  }

  void
  CellProperties::operate(const std::string &keyword, EclipseText &text)
  {
    const Tokenizer        &here = text.here();
    const OperationKeyword &kind = operation_keywords().at(keyword);
    require_dimensions(keyword, here);
    // A record without a box has that of the record before it.
    CellBox part = kind.is_by_region ? grid : box;
    for (EclipseRecord record; !(record = text.record(keyword)).items.empty();)
      {
        const std::string name = eclipse_name(record[kind.target]);
        if (name.empty() || name == "ZCORN" || name == "COORD")
          here.fail(keyword, " needs the name of an array with one value for each cell.");
        const std::vector<double> *regions = kind.is_by_region ? find_regions(record[3]) : nullptr;
        std::vector<double>       &values  = get(name, here);
        if (kind.operation == ArrayOperation::unsupported ||
            (kind.is_by_region && regions == nullptr))
          {
            if (name == "ACTNUM" || is_block_size(name))
              here.fail("this ", keyword, " is not supported, and it changes ", name, '.');
            spoiled.emplace(name, keyword);
            continue;
          }
        const std::vector<double> *source = nullptr;
        double                     number = 0, region = 0;
        if (kind.operation == ArrayOperation::copy)
          {
            source = &get(eclipse_name(record[0]), here);
            if (const auto found = spoiled.find(eclipse_name(record[0])); found != spoiled.end())
              spoiled.emplace(name, found->second);
          }
        else
          number = here.parse_real(record[1], "a number");
        if (kind.is_by_region)
          region = here.parse_real(record[2], "the number of a region");
        else
          part = read_box(record, 2, part, here);
        for_each_cell(part, here, [&](const std::size_t cell) {
          if (regions == nullptr || (*regions)[cell] == region)
            values[cell] = apply_operation(
              kind.operation, values[cell], source != nullptr ? (*source)[cell] : number);
        });
      }
  }
} // namespace dealvem::internal
