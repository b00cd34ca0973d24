#ifndef dealvem_grid_formats_common_face_table_h
#define dealvem_grid_formats_common_face_table_h

#include "grid/formats/common/file_mesh.h"

namespace dealvem::internal
{
  /// The faces of a format that lists each once, and lets the cells refer to them.
  class FaceTable
  {
  public:
    explicit FaceTable(const unsigned int first_number)
      : first_number(first_number)
    {}

    void
    add(const std::vector<double> &loop)
    {
      vertices.insert(vertices.end(), loop.begin(), loop.end());
      offsets.push_back(vertices.size());
      n_uses.push_back(0);
    }

    std::size_t
    size() const
    {
      return n_uses.size();
    }

    /// It lasts until the next call.
    const std::vector<double> &
    loop_of(double number);

    /// Give a face to the last solid of the @p mesh.
    void
    add_to_solid(double number, bool is_reversed, FileMesh &mesh);

    /// Make a face a polygon of the @p mesh.
    void
    add_as_cell(double number, double material_id, FileMesh &mesh);

    bool
    is_used(const std::size_t index) const
    {
      return n_uses[index] > 0;
    }

  private:
    bool
    has(double number) const;

    unsigned int               first_number;
    std::vector<double>        vertices, loop;
    std::vector<std::size_t>   offsets = {0};
    std::vector<unsigned char> n_uses;
  };

  /// A count, and as many whole numbers.
  std::vector<double>
  read_counted_labels(Tokenizer &in, const char *what);
} // namespace dealvem::internal

#endif
