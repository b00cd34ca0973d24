#ifndef dealvem_grid_formats_readers_gmsh_input_h
#define dealvem_grid_formats_readers_gmsh_input_h

#include "grid/formats/common/file_mesh.h"

namespace dealvem::internal
{
  /// A Gmsh file of any version, as text or binary, and what has been read of it.
  struct GmshInput
  {
    explicit GmshInput(const std::string_view text)
      : in(text)
    {}

    double
    real()
    {
      return in.value({NumberType::Kind::real, 8}, "a coordinate");
    }

    double
    integer()
    {
      return in.value({NumberType::Kind::signed_integer, 4}, "an integer");
    }

    /// A count of version 4, or a tag of version 4.1.
    double
    size()
    {
      return in.value({NumberType::Kind::unsigned_integer, size_bytes}, "a tag or count");
    }

    double
    tag()
    {
      return version < 4.1 ? integer() : size();
    }

    std::size_t
    count()
    {
      return in.checked_count(version < 4 ? integer() : size(), "a count", 2);
    }

    void
    skip_integers(const std::size_t n)
    {
      in.skip_values(n, 4);
    }

    /// The section $Periodic, which follows the elements.
    void
    read_periodic_links();

    /// A section $NodeData or $ElementData. A later time step replaces an earlier one.
    void
    read_view(bool is_on_nodes);

    Tokenizer    in;
    FileMesh     mesh{1};
    double       version    = 0;
    unsigned int size_bytes = 8;
    NodeLabels   nodes;
    /// The dimension and the index of each element by its tag, if the file has data on elements.
    std::optional<std::unordered_map<double, std::pair<unsigned int, unsigned int>>> elements;
  };
} // namespace dealvem::internal

#endif
