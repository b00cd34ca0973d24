#include <filesystem>

#include "base/errors.h"
#include "grid/formats/libraries/container.h"

#ifdef DEALVEM_WITH_EXODUS
#  include <netcdf.h>

namespace dealvem::internal
{
  namespace
  {
    class NetcdfContainer : public Container
    {
    public:
      NetcdfContainer(const std::string &path, const std::string &time_dimension)
      {
        file_size = std::filesystem::file_size(path);
        // netCDF would take some relative paths for URLs.
        check(nc_open(std::filesystem::canonical(path).c_str(), NC_NOWRITE, &file), "");
        if (nc_inq_dimid(file, time_dimension.c_str(), &time) != NC_NOERR)
          time = -1;
      }

      NetcdfContainer(const NetcdfContainer &) = delete;

      ~NetcdfContainer() override
      {
        nc_close(file);
      }

      bool
      has(const std::string &place) override
      {
        int id = 0;
        return nc_inq_varid(file, place.c_str(), &id) == NC_NOERR;
      }

      std::vector<std::string>
      children(const std::string &place) override
      {
        int n_variables = 0;
        if (place.empty())
          check(nc_inq_nvars(file, &n_variables), place);
        std::vector<std::string> found;
        for (int id = 0; id < n_variables; ++id)
          {
            std::string name(NC_MAX_NAME + 1, '\0');
            check(nc_inq_varname(file, id, name.data()), place);
            found.push_back(unpadded(name));
          }
        return found;
      }

      std::vector<std::size_t>
      shape(const std::string &place) override
      {
        std::vector<std::size_t> extents;
        for (const int dimension : dimensions(place))
          check(nc_inq_dimlen(file, dimension, &extents.emplace_back()), place);
        return extents;
      }

      std::vector<double>
      numbers(const std::string &place) override
      {
        std::vector<std::size_t> extents = shape(place), start(extents.size());
        if (!extents.empty() && extents[0] > 0 && dimensions(place)[0] == time)
          start[0] = std::exchange(extents[0], 1) - 1;
        std::vector<double> values(count_values(place, extents));
        if (!values.empty())
          check(nc_get_vara_double(file, id_of(place), start.data(), extents.data(), values.data()),
                place);
        // What was never written reads as the fill value, which is the same for floats.
        std::replace(
          values.begin(), values.end(), NC_FILL_DOUBLE, std::numeric_limits<double>::quiet_NaN());
        return values;
      }

      std::string
      characters(const std::string &place) override
      {
        std::string text(count_values(place, shape(place)), '\0');
        check(nc_get_var_text(file, id_of(place), text.data()), place);
        return text;
      }

      std::optional<double>
      number_attribute(const std::string &place, const std::string &name) override
      {
        std::size_t length = 0;
        if (int id = 0; place.empty() && nc_inq_dimid(file, name.c_str(), &id) == NC_NOERR)
          {
            check(nc_inq_dimlen(file, id, &length), name);
            return length;
          }
        double value = 0;
        if (nc_inq_attlen(file, id_of(place), name.c_str(), &length) != NC_NOERR || length != 1)
          return std::nullopt;
        check(nc_get_att_double(file, id_of(place), name.c_str(), &value), place);
        return value;
      }

      std::string
      text_attribute(const std::string &place, const std::string &name) override
      {
        nc_type     type   = NC_NAT;
        std::size_t length = 0;
        if (nc_inq_att(file, id_of(place), name.c_str(), &type, &length) != NC_NOERR)
          return "";
        if (char *text = nullptr; type == NC_STRING && length == 1)
          {
            check(nc_get_att_string(file, id_of(place), name.c_str(), &text), place);
            std::string copy = text != nullptr ? unpadded(text) : "";
            nc_free_string(1, &text);
            return copy;
          }
        check_size(place, static_cast<double>(length), 1, Storage::plain);
        std::string text(length, '\0');
        check(nc_get_att_text(file, id_of(place), name.c_str(), text.data()), place);
        return unpadded(text);
      }

    private:
      static void
      check(const int status, const std::string &place)
      {
        if (status != NC_NOERR)
          fail("cannot read ",
               place.empty() ? "the file" : concat('\'', place, '\''),
               ": ",
               nc_strerror(status),
               '.');
      }

      int
      id_of(const std::string &place) const
      {
        int id = NC_GLOBAL;
        require(place.empty() || nc_inq_varid(file, place.c_str(), &id) == NC_NOERR,
                "'",
                place,
                "' is missing.");
        return id;
      }

      std::vector<int>
      dimensions(const std::string &place) const
      {
        int n = 0;
        check(nc_inq_varndims(file, id_of(place), &n), place);
        std::vector<int> ids(n);
        check(nc_inq_vardimid(file, id_of(place), ids.data()), place);
        return ids;
      }

      std::size_t
      count_values(const std::string &place, const std::vector<std::size_t> &extents)
      {
        double n_values = 1;
        for (const std::size_t extent : extents)
          n_values *= static_cast<double>(extent);
        // Only chunks can be compressed. An array of names that was never written takes no room.
        int     layout = NC_CONTIGUOUS;
        nc_type type   = NC_NAT;
        nc_inq_var_chunking(file, id_of(place), &layout, nullptr);
        std::size_t value_size = 1;
        check(nc_inq_vartype(file, id_of(place), &type), place);
        check(nc_inq_type(file, type, nullptr, &value_size), place);
        check_size(place,
                   n_values,
                   static_cast<double>(value_size),
                   layout == NC_CHUNKED || type == NC_CHAR ? Storage::compressed : Storage::plain);
        return static_cast<std::size_t>(n_values);
      }

      int file = -1, time = -1;
    };
  } // namespace

  std::unique_ptr<Container>
  open_netcdf(const std::string &path, const std::string &time_dimension)
  {
    return std::make_unique<NetcdfContainer>(path, time_dimension);
  }
} // namespace dealvem::internal
#endif
