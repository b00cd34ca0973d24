#include "grid/formats/libraries/med_fields.h"

namespace dealvem::internal
{
  namespace
  {
    struct MedField
    {
      /// The values at a @p place are for the objects in the @p profile, or for all. False if an
      /// object has several, as at Gauss points.
      bool
      read(const std::string &place,
           const std::string &profile,
           const std::string &objects,
           const MedRange    &range) const
      {
        if (file.number_attribute(place, "NGA").value_or(1) != 1)
          return false;
        const bool                has_all = profile.empty() || profile == "MED_NO_PROFILE_INTERNAL";
        const std::string         list    = "/PROFILS/" + profile + "/PFL";
        const std::vector<double> members = has_all ? std::vector<double>() : file.numbers(list),
                                  values  = file.numbers(place + "/CO");
        const std::size_t n               = has_all ? range.size : members.size();
        if (n == 0 || static_cast<double>(values.size()) != static_cast<double>(n) * n_components)
          return false;

        // The file has one component after the other.
        std::vector<double> row(values.size() / n);
        const auto          kind = objects == "NOE"    ? FileMesh::ArrayPlace::vertices :
                                   mesh.dimension == 2 ? FileMesh::ArrayPlace::polygons :
                                                         FileMesh::ArrayPlace::solids;
        for (std::size_t k = 0; k < n; ++k)
          {
            for (std::size_t c = 0; c < row.size(); ++c)
              row[c] = values[c * n + k];
            mesh.file.add_array(kind,
                                name,
                                row.size(),
                                range.first +
                                  (has_all ? k : index_among(members[k], 1, range.size, list)),
                                row);
          }
        return true;
      }

      Container   &file;
      ElementMesh &mesh;
      std::string  name;
      double       n_components;
    };
  } // namespace

  std::vector<std::string>
  med_steps(Container &file, const std::string &place)
  {
    std::vector<std::tuple<double, double, std::string>> steps;
    for (const std::string &name : file.children(place))
      {
        const std::string step = concat(place, '/', name);
        const double      time = file.number_attribute(step, "NDT").value_or(-1),
                     iteration = file.number_attribute(step, "NOR").value_or(-1);
        require(std::isfinite(time + iteration), "the step '", step, "' has no number.");
        steps.emplace_back(time, iteration, step);
      }
    std::sort(steps.begin(), steps.end());
    std::vector<std::string> places;
    places.reserve(steps.size());
    for (const auto &step : steps)
      places.push_back(std::get<std::string>(step));
    return places;
  }

  void
  read_med_fields(Container                             &file,
                  const std::string                     &mesh_name,
                  const std::map<std::string, MedRange> &ranges,
                  ElementMesh                           &mesh)
  {
    const bool is_version_2 = file.number_attribute("/INFOS_GENERALES", "MAJ") == 2;
    for (const std::string &name : file.children("/CHA"))
      {
        const std::string place = "/CHA/" + name;
        const MedField    field = {
             file, mesh, unpadded(name), file.number_attribute(place, "NCO").value_or(1)};
        const auto read =
          [&](const std::string &values, const std::string &profile, const std::string &objects) {
            if (const auto range = ranges.find(objects);
                range == ranges.end() || !field.read(values, profile, objects, range->second))
              mesh.note_unused("fields' values on faces, on lines or at several points of a cell",
                               field.name);
          };
        if (is_version_2)
          for (const std::string &objects : file.children(place))
            {
              const std::vector<std::string> steps = med_steps(file, concat(place, '/', objects));
              if (steps.empty())
                continue;
              if (const std::string values = concat(steps.back(), '/', mesh_name); file.has(values))
                read(values, file.text_attribute(values, "PFL"), objects);
            }
        else if (file.text_attribute(place, "MAI") == unpadded(mesh_name))
          if (const std::vector<std::string> steps = med_steps(file, place); !steps.empty())
            for (const std::string &objects : file.children(steps.back()))
              for (const std::string &profile : file.children(concat(steps.back(), '/', objects)))
                read(concat(steps.back(), '/', objects, '/', profile), profile, objects);
      }
  }
} // namespace dealvem::internal
