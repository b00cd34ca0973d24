#include <deal.II/base/data_out_base.h>

#include "io/output_file.h"
#include "io/pvd_writer.h"
#include "io/text_encoding.h"

namespace dealvem::internal
{
  namespace
  {
    /// deal.II sets 12 digits, which would merge steps that are close on a late clock.
    class ExactNumbers : public std::num_put<char>
    {
    protected:
      using std::num_put<char>::do_put;

      iter_type
      do_put(const iter_type out, std::ios_base &, char, const double value) const override
      {
        const std::string text = exact_decimal(value);
        return std::copy(text.begin(), text.end(), out);
      }
    };
  } // namespace

  void
  write_pvd(const std::string &path, std::vector<std::pair<double, std::string>> steps)
  {
    for (auto &step : steps)
      step.second = escape_xml(step.second);
    std::ostringstream text;
    text.imbue(std::locale(std::locale::classic(), new ExactNumbers));
    dealii::DataOutBase::write_pvd_record(text, steps);
    write_file(path, [&](std::ostream &out) { out << text.str(); });
  }
} // namespace dealvem::internal
