#include "grid/formats/libraries/exodus_blocks.h"

namespace dealvem::internal
{
  namespace
  {
    /// The columns of a table with a row for each of @p n objects. Those without a name hold such
    /// things as the thickness of a shell.
    template <typename Add>
    void
    read_exodus_attributes(Container         &file,
                           const std::string &place,
                           const std::string &names_place,
                           const std::size_t  n,
                           const Add         &add)
    {
      const std::vector<std::string> names = file.names(names_place);
      if (std::all_of(names.begin(), names.end(), std::mem_fn(&std::string::empty)))
        return;
      const std::vector<double> table = file.exactly(static_cast<double>(n * names.size()), place);
      std::vector<double>       column(n);
      for (std::size_t c = 0; c < names.size(); ++c)
        if (!names[c].empty())
          {
            for (std::size_t row = 0; row < n; ++row)
              column[row] = table[row * names.size() + c];
            add(names[c], column);
          }
    }

    /// None if the file has no time step, and so no values.
    std::vector<std::string>
    exodus_variables(Container &file, const std::string &kind)
    {
      if (file.number_attribute("", "time_step").value_or(0) == 0)
        return {};
      std::vector<std::string> names = file.names("name_" + kind + "_var");
      for (std::size_t k = 0; k < names.size(); ++k)
        if (names[k].empty())
          names[k] = concat("variable_", k + 1);
      return names;
    }

    void
    read_exodus_point_arrays(Container &file, FileMesh &mesh)
    {
      const std::size_t n   = mesh.n_vertices();
      const auto        add = [&](const std::string &name, const std::vector<double> &values) {
        mesh.add_array(FileMesh::ArrayPlace::vertices, name, 1, 0, values);
      };
      read_exodus_attributes(file, "nattrb", "nattrib_name", n, add);
      const std::vector<std::string> names = exodus_variables(file, "nod");
      // Older files have one array for all variables.
      if (!names.empty() && file.has("vals_nod_var"))
        {
          const std::vector<double> all =
            file.exactly(static_cast<double>(names.size() * n), "vals_nod_var");
          for (std::size_t k = 0; k < names.size(); ++k)
            add(names[k], std::vector<double>(all.data() + k * n, all.data() + (k + 1) * n));
        }
      else
        for (std::size_t k = 0; k < names.size(); ++k)
          add(names[k], file.exactly(static_cast<double>(n), concat("vals_nod_var", k + 1)));
    }
  } // namespace

  void
  read_exodus_arrays(Container &file, const std::vector<ExodusBlock> &blocks, ElementMesh &mesh)
  {
    read_exodus_point_arrays(file, mesh.file);
    const std::vector<std::string> names = exodus_variables(file, "elem");
    for (const ExodusBlock &block : blocks)
      if (block.shape.dimension == mesh.dimension)
        {
          const auto add = [&](const std::string &name, const std::vector<double> &values) {
            mesh.add_cell_array(name, 1, block.first_cell, values);
          };
          read_exodus_attributes(file,
                                 concat("attrib", block.number),
                                 concat("attrib_name", block.number),
                                 block.size,
                                 add);
          for (std::size_t k = 0; k < names.size(); ++k)
            if (const std::string place = concat("vals_elem_var", k + 1, "eb", block.number);
                file.has(place))
              add(names[k], file.exactly(static_cast<double>(block.size), place));
        }
    for (const char *kind : {"edge", "face", "nset", "sset", "eset", "fset", "elset"})
      for (const std::string &name : exodus_variables(file, kind))
        mesh.note_unused("variables of sets, faces or edges", name);
  }
} // namespace dealvem::internal
