#include "grid/formats/common/id_arrays.h"

namespace dealvem::internal
{
  namespace
  {
    // In order of preference. Faces take the first list, and else the second.
    constexpr std::array boundary_names = {"boundaryid", "boundaryids"};
    constexpr std::array material_names = {"materialid",
                                           "materialids",
                                           "material",
                                           "materialindex",
                                           "gmshphysical",
                                           "cellentityids",
                                           "markercell2d"};

    bool
    tells_cells_apart(const std::vector<double> &values)
    {
      return std::all_of(values.begin(),
                         values.end(),
                         [](const double value) { return value == std::floor(value); }) &&
             std::adjacent_find(values.begin(), values.end(), std::not_equal_to<>()) !=
               values.end();
    }
  } // namespace

  std::string
  IdArrays::normalized(const std::string_view name)
  {
    std::string result = to_lower(name);
    result.erase(std::remove_if(result.begin(),
                                result.end(),
                                [](const char c) {
                                  return std::string_view(" _-:.").find(c) !=
                                         std::string_view::npos;
                                }),
                 result.end());
    return result;
  }

  bool
  IdArrays::is_used(const std::string &name) const
  {
    const std::string key = normalized(name);
    return std::count(boundary_names.begin(), boundary_names.end(), key) +
               std::count(material_names.begin(), material_names.end(), key) >
             0 ||
           starts_with(key, "vtkghost") ||
           (!key.empty() && (key == normalized(options.boundary_array) ||
                             key == normalized(options.material_array)));
  }

  bool
  IdArrays::gives_materials(const std::string &name) const
  {
    const std::string key = normalized(name);
    return options.material_array.empty() ?
             std::count(material_names.begin(), material_names.end(), key) > 0 :
             key == normalized(options.material_array);
  }

  bool
  IdArrays::is_bookkeeping(const std::string &name)
  {
    constexpr std::array names = {"cell",
                                  "degree",
                                  "rank",
                                  "indicator",
                                  "level",
                                  "subdomain",
                                  "levelsubdomain",
                                  "procwriting",
                                  "gmshgeometrical",
                                  "manifoldid",
                                  "id",
                                  "cellid",
                                  "idcell2d",
                                  "red",
                                  "green",
                                  "blue",
                                  "alpha"};
    const std::string    key   = normalized(name);
    return starts_with(key, "vtk") || starts_with(key, "dealvem") ||
           std::find(names.begin(), names.end(), key) != names.end();
  }

  void
  IdArrays::add(const std::string &name, std::vector<double> values)
  {
    // A second array of one name is kept, under another key, for the warning.
    std::string key = normalized(name);
    if (arrays.count(key) > 0)
      key += concat(' ', arrays.size());
    arrays[key] = {name, std::move(values)};
  }

  const std::vector<double> *
  IdArrays::find(const char *normalized_name) const
  {
    const auto found = arrays.find(normalized_name);
    return found != arrays.end() ? &found->second.values : nullptr;
  }

  IdArrays::Ids
  IdArrays::choose(const std::size_t n_cells, const bool has_faces, FileMesh &mesh) const
  {
    const auto first_of =
      [&](const std::string &asked, const auto &names, const Array *otherwise) -> const Array * {
      if (!asked.empty())
        {
          const auto found = arrays.find(normalized(asked));
          if (found == arrays.end() && normalized(asked) == "none")
            return nullptr;
          require(found != arrays.end() && found->second.values.size() == n_cells,
                  "there is no array '",
                  asked,
                  "' with one number for each cell.");
          return &found->second;
        }
      for (const char *name : names)
        if (const auto found = arrays.find(name);
            found != arrays.end() && found->second.values.size() == n_cells)
          return &found->second;
      return otherwise;
    };
    const Array *of_cells = first_of(options.material_array, material_names, nullptr);
    const Array *of_faces = first_of(options.boundary_array, boundary_names, of_cells);

    // An array that is kept deserves a word only while ids are missing that it might hold.
    const bool is_kept   = others == OtherArrays::kept,
               lacks_ids = (of_cells == nullptr && options.material_array.empty()) ||
                           (has_faces && of_faces == of_cells);
    for (const auto &entry : arrays)
      if (const Array &array = entry.second;
          &array != of_cells && (&array != of_faces || !has_faces) && !is_bookkeeping(array.name) &&
          ((tells_cells_apart(array.values) && (!is_kept || lacks_ids || &array == of_faces)) ||
           (is_used(array.name) && array.values.size() != n_cells)))
        mesh.warn("The array '",
                  array.name,
                  is_kept ? "' gives no ids. " : "' is not used. ",
                  &array == of_faces ?
                    "Boundary ids belong to line cells, and the file has none." :
                  array.values.size() != n_cells ?
                    "Ids need one number for each cell." :
                    "If it holds ids, name it as the material array or the boundary array.");
    const auto values_of = [&](const Array *array) {
      return array != nullptr ? array->values : std::vector<double>(n_cells);
    };
    return {values_of(of_faces), values_of(of_cells)};
  }
} // namespace dealvem::internal
