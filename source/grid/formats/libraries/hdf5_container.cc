#include <filesystem>
#include <set>

#include "base/errors.h"
#include "grid/formats/libraries/container.h"

#if defined(DEALVEM_WITH_MED) || defined(DEALVEM_WITH_CGNS)
#  include <hdf5.h>

namespace dealvem::internal
{
  namespace
  {
    /// The @p result of a call about a @p place, unless it tells of an error.
    template <typename Result>
    Result
    hdf5_checked(const Result result, const std::string &place)
    {
      if (result >= 0)
        return result;
      std::string cause;
      H5Ewalk2(
        H5E_DEFAULT,
        H5E_WALK_UPWARD,
        [](const unsigned int depth, const H5E_error2_t *error, void *text) -> herr_t {
          if (depth == 0 && error->desc != nullptr)
            *static_cast<std::string *>(text) = error->desc;
          return 0;
        },
        &cause);
      fail("HDF5 cannot read ",
           place.empty() ? "the file" : concat('\'', place, '\''),
           ": ",
           cause.substr(0, cause.find('\n')),
           '.');
    }

    class Hdf5Handle
    {
    public:
      Hdf5Handle(const hid_t id, const std::string &place)
        : id(hdf5_checked(id, place))
      {}

      Hdf5Handle(const Hdf5Handle &) = delete;

      ~Hdf5Handle()
      {
        H5Idec_ref(id);
      }

      operator hid_t() const
      {
        return id;
      }

    private:
      hid_t id;
    };

    /// Keeps HDF5 from printing its errors, and then restores what the user's program has set.
    class Hdf5Silence
    {
    public:
      Hdf5Silence()
      {
        H5Eget_auto2(H5E_DEFAULT, &printer, &stream);
        H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
      }

      Hdf5Silence(const Hdf5Silence &) = delete;

      ~Hdf5Silence()
      {
        H5Eset_auto2(H5E_DEFAULT, printer, stream);
      }

    private:
      H5E_auto2_t printer = nullptr;
      void       *stream  = nullptr;
    };

    class Hdf5Container : public Container
    {
    public:
      explicit Hdf5Container(const std::string &path)
        : file(open(path), "")
      {
        file_size = std::filesystem::file_size(path);
      }

      bool
      has(const std::string &place) override
      {
        // HDF5 takes a missing group on the way for an error.
        for (std::size_t end = 0; end < place.size();)
          {
            end = place.find('/', end + 1);
            if (hdf5_checked(H5Lexists(file, place.substr(0, end).c_str(), H5P_DEFAULT), place) ==
                0)
              return false;
          }
        return true;
      }

      std::vector<std::string>
      children(const std::string &place) override
      {
        std::vector<std::string> found;
        if (!has(place))
          return found;
        const Hdf5Handle object(open_object(place), place);
        if (H5Iget_type(object) != H5I_GROUP)
          return found;
        // HDF5 1.10 crashes if it is to sort the links of a damaged group itself. The type of the
        // third argument depends on its version.
        using Links = std::set<std::pair<std::int64_t, std::string>>;
        Links links;
        hdf5_checked(H5Literate(
                       object,
                       H5_INDEX_NAME,
                       H5_ITER_NATIVE,
                       nullptr,
                       [](hid_t, const char *name, const auto *link, void *all) -> herr_t {
                         static_cast<Links *>(all)->emplace(link->corder_valid ? link->corder : 0,
                                                            name);
                         return 0;
                       },
                       &links),
                     place);
        for (const auto &link : links)
          found.push_back(link.second);
        return found;
      }

      std::vector<std::size_t>
      shape(const std::string &place) override
      {
        const Hdf5Handle     array(open_object(place), place), space(H5Dget_space(array), place);
        std::vector<hsize_t> extents(hdf5_checked(H5Sget_simple_extent_ndims(space), place));
        H5Sget_simple_extent_dims(space, extents.data(), nullptr);
        return {extents.begin(), extents.end()};
      }

      std::vector<double>
      numbers(const std::string &place) override
      {
        const Hdf5Handle array(open_object(place), place), type(H5Dget_type(array), place);
        require(is_number(type), "'", place, "' does not hold numbers.");
        std::vector<double> values(count_values(array, type, place));
        read(array, H5T_NATIVE_DOUBLE, values.data(), place);
        return values;
      }

      std::string
      characters(const std::string &place) override
      {
        const Hdf5Handle array(open_object(place), place), type(H5Dget_type(array), place);
        require(is_text(type), "'", place, "' does not hold text.");
        std::string text(count_values(array, type, place) * H5Tget_size(type), '\0');
        read(array, type, text.data(), place);
        return text;
      }

      std::optional<double>
      number_attribute(const std::string &place, const std::string &name) override
      {
        const Hdf5Handle object(open_object(place), place);
        if (hdf5_checked(H5Aexists(object, name.c_str()), place) == 0)
          return std::nullopt;
        const Hdf5Handle attribute(H5Aopen(object, name.c_str(), H5P_DEFAULT), place),
          type(H5Aget_type(attribute), place), space(H5Aget_space(attribute), place);
        require(is_number(type) && H5Sget_simple_extent_npoints(space) == 1,
                "the attribute ",
                name,
                " of '",
                place,
                "' is not a number.");
        double value = 0;
        hdf5_checked(H5Aread(attribute, H5T_NATIVE_DOUBLE, &value), place);
        return value;
      }

      std::string
      text_attribute(const std::string &place, const std::string &name) override
      {
        const Hdf5Handle object(open_object(place), place);
        if (hdf5_checked(H5Aexists(object, name.c_str()), place) == 0)
          return "";
        const Hdf5Handle attribute(H5Aopen(object, name.c_str(), H5P_DEFAULT), place),
          type(H5Aget_type(attribute), place), space(H5Aget_space(attribute), place);
        const auto n_values = static_cast<double>(H5Sget_simple_extent_npoints(space));
        if (H5Tis_variable_str(type) > 0 && n_values == 1)
          {
            char *text = nullptr;
            hdf5_checked(H5Aread(attribute, type, static_cast<void *>(&text)), place);
            const std::unique_ptr<void, herr_t (*)(void *)> owner(text, H5free_memory);
            return text != nullptr ? unpadded(text) : "";
          }
        const double size = n_values * static_cast<double>(H5Tget_size(type));
        require(is_text(type) && size >= 0 && size <= static_cast<double>(file_size),
                "the attribute ",
                name,
                " of '",
                place,
                "' is not text.");
        std::string text(static_cast<std::size_t>(size), '\0');
        hdf5_checked(H5Aread(attribute, type, text.data()), place);
        return unpadded(text);
      }

    private:
      static hid_t
      open(const std::string &path)
      {
        const Hdf5Handle access(H5Pcreate(H5P_FILE_ACCESS), "");
#  if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && H5_VERS_MINOR == 10)
        // The file systems of many clusters have no locks.
        H5Pset_file_locking(access, false, true);
#  endif
        return hdf5_checked(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access), "");
      }

      hid_t
      open_object(const std::string &place)
      {
        const hid_t id = H5Oopen(file, place.empty() ? "/" : place.c_str(), H5P_DEFAULT);
        if (id >= 0)
          return id;
        require(has(place), "'", place, "' is missing.");
        return H5Oopen(file, place.empty() ? "/" : place.c_str(), H5P_DEFAULT);
      }

      static bool
      is_number(const hid_t type)
      {
        return (H5Tget_class(type) == H5T_INTEGER || H5Tget_class(type) == H5T_FLOAT) &&
               H5Tget_size(type) <= 16;
      }

      /// Strings of a fixed length, or bytes, or rows of either.
      static bool
      is_text(const hid_t type)
      {
        if (H5Tget_class(type) == H5T_ARRAY)
          return is_text(Hdf5Handle(H5Tget_super(type), ""));
        return H5Tget_class(type) == H5T_STRING ?
                 H5Tis_variable_str(type) == 0 :
                 H5Tget_class(type) == H5T_INTEGER && H5Tget_size(type) == 1;
      }

      std::size_t
      count_values(const hid_t array, const hid_t type, const std::string &place)
      {
        const Hdf5Handle space(H5Dget_space(array), place),
          layout(H5Dget_create_plist(array), place), home(H5Iget_file_id(array), place);
        // The array may lie behind a link to a larger file.
        hsize_t home_size = 0;
        H5Fget_filesize(home, &home_size);
        file_size = std::max<std::size_t>(file_size, home_size);

        const hssize_t n_values = hdf5_checked(H5Sget_simple_extent_npoints(space), place);
        check_size(place,
                   static_cast<double>(n_values),
                   static_cast<double>(H5Tget_size(type)),
                   H5Pget_nfilters(layout) > 0 ? Storage::compressed : Storage::plain);
        require(n_values == 0 ||
                  (H5Dget_storage_size(array) > 0 && H5Pget_external_count(layout) == 0),
                "'",
                place,
                "' declares ",
                n_values,
                " values, but the file has none of them.");
        return n_values;
      }

      static void
      read(const hid_t array, const hid_t type, void *values, const std::string &place)
      {
        hdf5_checked(H5Dread(array, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values), place);
      }

      Hdf5Silence silence;
      Hdf5Handle  file;
    };
  } // namespace

  std::unique_ptr<Container>
  open_hdf5(const std::string &path)
  {
    return std::make_unique<Hdf5Container>(path);
  }
} // namespace dealvem::internal
#endif
