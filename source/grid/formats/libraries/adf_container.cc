#include <array>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <map>
#include <set>

#include "base/errors.h"
#include "grid/formats/libraries/container.h"
#include "grid/formats/libraries/container_headers.h"

#ifdef DEALVEM_WITH_CGNS
#  include <cgns_io.h>
#  include <cgnslib.h>

namespace dealvem::internal
{
  namespace
  {
    class AdfContainer : public Container
    {
    public:
      explicit AdfContainer(const std::string &path)
        : path(path)
      {
        file_size = std::filesystem::file_size(path);
        check(cgio_open_file(path.c_str(), CGIO_MODE_READ, CGIO_FILE_ADF, &file), "");
        cgio_get_root_id(file, &ids[""]);
      }

      AdfContainer(const AdfContainer &) = delete;

      ~AdfContainer() override
      {
        cgio_close_file(file);
      }

      bool
      has(const std::string &place) override
      {
        if (place.empty())
          return true;
        const std::string parent = place.substr(0, place.rfind('/'));
        if (!has(parent))
          return false;
        if (place == parent + "/ data")
          return !shape(place).empty();
        list(parent);
        return ids.count(place) > 0;
      }

      std::vector<std::string>
      children(const std::string &place) override
      {
        return has(place) ? list(place) : std::vector<std::string>();
      }

      std::vector<std::size_t>
      shape(const std::string &place) override
      {
        int                                       n = 0;
        std::array<cgsize_t, CGIO_MAX_DIMENSIONS> extents{};
        check(cgio_get_dimensions(file, owner_of(place), &n, extents.data()), place);
        return {extents.rend() - n, extents.rend()};
      }

      std::vector<double>
      numbers(const std::string &place) override
      {
        const std::string type = type_of(place);
        require(type == "I4" || type == "I8" || type == "R4" || type == "R8",
                "'",
                place,
                "' does not hold numbers.");
        return type == "I4" ? read<std::int32_t, std::vector<double>>(place) :
               type == "I8" ? read<std::int64_t, std::vector<double>>(place) :
               type == "R4" ? read<float, std::vector<double>>(place) :
                              read<double, std::vector<double>>(place);
      }

      std::string
      characters(const std::string &place) override
      {
        require(type_of(place) == "C1", "'", place, "' does not hold text.");
        return read<char, std::string>(place);
      }

      std::optional<double>
      number_attribute(const std::string &, const std::string &) override
      {
        return std::nullopt;
      }

      std::string
      text_attribute(const std::string &place, const std::string &name) override
      {
        std::string label(CGIO_MAX_LABEL_LENGTH + 1, '\0');
        if (name == "label")
          check(cgio_get_label(file, id_of(place), label.data()), place);
        return unpadded(label);
      }

    private:
      static void
      check(const int status, const std::string &place)
      {
        if (status == CGIO_ERR_NONE)
          return;
        std::string cause(CGIO_MAX_ERROR_LENGTH + 1, '\0');
        cgio_error_message(cause.data());
        cause = unpadded(cause);
        fail("cannot read ",
             place.empty() ? "the file" : concat('\'', place, '\''),
             ": ",
             cause,
             !cause.empty() && cause.back() == '.' ? "" : ".");
      }

      double
      id_of(const std::string &place)
      {
        require(has(place), "'", place, "' is missing.");
        return ids.at(place);
      }

      /// The node whose values are at this @p place.
      double
      owner_of(const std::string &place)
      {
        return id_of(place.substr(0, place.rfind('/')));
      }

      /// ADF finds a child by a linear search, so each node's children are listed once.
      const std::vector<std::string> &
      list(const std::string &place)
      {
        const auto [entry, is_new] = lists.try_emplace(place);
        int n                      = 0;
        if (is_new)
          check(cgio_number_children(file, ids.at(place), &n), place);
        if (n <= 0)
          return entry->second;
        check_size(place, n, CGIO_MAX_NAME_LENGTH, Storage::plain);
        std::vector<double> child_ids(n);
        check(cgio_children_ids(file, ids.at(place), 1, n, &n, child_ids.data()), place);
        child_ids.resize(n);
        for (const double id : child_ids)
          {
            std::string name(CGIO_MAX_NAME_LENGTH + 1, '\0');
            check(cgio_get_name(file, id, name.data()), place);
            const std::string child =
              concat(place, '/', entry->second.emplace_back(unpadded(name)));
            ids[child] = id;
            check_linked_file(id, child);
          }
        return entry->second;
      }

      void
      check_linked_file(const double id, const std::string &place)
      {
        int link_length = 0;
        check(cgio_is_link(file, id, &link_length), place);
        if (link_length <= 0)
          return;
        require(link_length < CGIO_MAX_LINK_LENGTH, "the link '", place, "' is damaged.");
        std::string name(2 * CGIO_MAX_LINK_LENGTH, '\0'), target = name, found = name;
        check(cgio_get_link(file, id, name.data(), target.data()), place);
        name = unpadded(name);
        if (name.empty() || !linked_files.insert(name).second)
          return;
        require(cgio_find_file(
                  path.c_str(), name.c_str(), CGIO_FILE_ADF, CGIO_MAX_LINK_LENGTH, found.data()) ==
                  CGIO_ERR_NONE,
                "'",
                place,
                "' is a link to the file '",
                name,
                "', which is missing.");
        std::ifstream in(unpadded(found), std::ios::binary);
        try
          {
            check_container(in);
          }
        catch (const ExcVEM &error)
          {
            fail("in '", name, "': ", error.what());
          }
        file_size += std::filesystem::file_size(unpadded(found));
      }

      std::string
      type_of(const std::string &place)
      {
        std::string type(CGIO_MAX_NAME_LENGTH + 1, '\0');
        check(cgio_get_data_type(file, owner_of(place), type.data()), place);
        return unpadded(type);
      }

      template <typename Stored, typename Result>
      Result
      read(const std::string &place)
      {
        require(has(place), "'", place, "' is missing.");
        double n_values = 1;
        for (const std::size_t extent : shape(place))
          n_values *= static_cast<double>(extent);
        check_size(place, n_values, sizeof(Stored), Storage::plain);
        std::vector<Stored> values(static_cast<std::size_t>(n_values));
        if (!values.empty())
#  if CGNS_VERSION >= 4100
          check(
            cgio_read_all_data_type(file, owner_of(place), type_of(place).c_str(), values.data()),
            place);
#  else
          check(cgio_read_all_data(file, owner_of(place), values.data()), place);
#  endif
        return Result(values.begin(), values.end());
      }

      std::string                                     path;
      int                                             file = 0;
      std::map<std::string, double>                   ids;
      std::map<std::string, std::vector<std::string>> lists;
      std::set<std::string>                           linked_files;
    };
  } // namespace

  std::unique_ptr<Container>
  open_adf(const std::string &path)
  {
    return std::make_unique<AdfContainer>(path);
  }
} // namespace dealvem::internal
#endif
