#include "grid/formats/common/face_table.h"

namespace dealvem::internal
{
  bool
  FaceTable::has(const double number) const
  {
    return number >= first_number && number - first_number < static_cast<double>(size()) &&
           number == std::floor(number);
  }

  const std::vector<double> &
  FaceTable::loop_of(const double number)
  {
    require(has(number),
            "the face index ",
            number,
            " is out of range: there are ",
            size(),
            " faces, numbered from ",
            first_number,
            '.');
    const auto index = static_cast<std::size_t>(number - first_number);
    require(offsets[index + 1] - offsets[index] <= max_vertices_per_cell,
            "face ",
            number,
            " has more vertices than the limit of ",
            max_vertices_per_cell,
            '.');
    loop.assign(vertices.data() + offsets[index], vertices.data() + offsets[index + 1]);
    return loop;
  }

  void
  FaceTable::add_to_solid(const double number, const bool is_reversed, FileMesh &mesh)
  {
    if (!has(number))
      fail(mesh.solid_name(),
           " has the face index ",
           number,
           ", which is out of range: there are ",
           size(),
           " faces, numbered from ",
           first_number,
           '.');
    // The check of the mesh names all cells of a face in three. This limit keeps the lists in
    // proportion to the file.
    if (++n_uses[static_cast<std::size_t>(number - first_number)] > 4)
      fail(mesh.solid_name(),
           " is the fifth that has face ",
           number,
           ". A face belongs to two cells at most.");
    loop_of(number);
    if (is_reversed)
      std::reverse(loop.begin(), loop.end());
    mesh.add_face(loop);
  }

  void
  FaceTable::add_as_cell(const double number, const double material_id, FileMesh &mesh)
  {
    mesh.add_cell(0, material_id);
    for (const double vertex : loop_of(number))
      mesh.add_corner(vertex);
  }

  std::vector<double>
  read_counted_labels(Tokenizer &in, const char *what)
  {
    std::vector<double> labels(in.count("the length of a list"));
    for (double &label : labels)
      label = in.label(what);
    return labels;
  }
} // namespace dealvem::internal
