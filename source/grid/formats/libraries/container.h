#ifndef dealvem_grid_formats_libraries_container_h
#define dealvem_grid_formats_libraries_container_h

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace dealvem::internal
{
  /// A binary file as a tree of named arrays with attributes. A place in it is a path with
  /// slashes, and the root is the empty path. Errors name the place.
  class Container
  {
  public:
    virtual ~Container() = default;

    virtual bool
    has(const std::string &place) = 0;

    /// In the order in which they were written, if the file knows it. None for a missing @p place.
    virtual std::vector<std::string>
    children(const std::string &place) = 0;

    /// The extents of an array, the one that varies fastest last.
    virtual std::vector<std::size_t>
    shape(const std::string &place) = 0;

    virtual std::vector<double>
    numbers(const std::string &place) = 0;

    virtual std::string
    characters(const std::string &place) = 0;

    virtual std::optional<double>
    number_attribute(const std::string &place, const std::string &name) = 0;

    /// Empty if there is none.
    virtual std::string
    text_attribute(const std::string &place, const std::string &name) = 0;

    /// The numbers of an array that must have @p n.
    std::vector<double>
    exactly(double n, const std::string &place);

    /// None for a missing array.
    std::vector<double>
    numbers_if_present(const std::string &place);

    /// The names in rows of @p width characters, by default the array's last extent. None for a
    /// missing array.
    std::vector<std::string>
    names(const std::string &place, std::size_t width = 0);

  protected:
    enum class Storage
    {
      plain,
      compressed
    };

    /// Throws unless an array of this size fits into the file. Comes before each allocation.
    void
    check_size(const std::string &place, double n_values, double value_size, Storage storage);

    /// With the files that it links to.
    std::size_t file_size = 0;

  private:
    double n_bytes_read = 0;
  };

  /// A name without its padding, which is blanks or anything after a zero byte.
  std::string
  unpadded(std::string_view name);

  /// Each is defined only in a build that has its library.
  std::unique_ptr<Container>
  open_hdf5(const std::string &path);

  /// Dimensions appear as attributes of the root. Of an array whose first dimension is the
  /// @p time_dimension, numbers() gives the last step alone.
  std::unique_ptr<Container>
  open_netcdf(const std::string &path, const std::string &time_dimension);

  /// The older container of CGNS, laid out as CGNS is in HDF5: a node has the attribute "label",
  /// and its values are in its child " data".
  std::unique_ptr<Container>
  open_adf(const std::string &path);
} // namespace dealvem::internal

#endif
