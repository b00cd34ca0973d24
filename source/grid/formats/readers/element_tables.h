#ifndef dealvem_grid_formats_readers_element_tables_h
#define dealvem_grid_formats_readers_element_tables_h

#include "grid/formats/common/parsers.h"

/// What the formats share that are a table of nodes and tables of elements.
namespace dealvem::internal::element_tables
{
  inline void
  read_vertex(Tokenizer &in, const std::size_t dimension, FileMesh &mesh)
  {
    if (dimension != 2 && dimension != 3)
      in.fail("the dimension is ", dimension, ", not 2 or 3.");
    const double x = in.real("a coordinate"), y = in.real("a coordinate"),
                 z = dimension == 3 ? in.real("a coordinate") : 0;
    mesh.add_vertex(x, y, z, in.line());
  }

  inline std::vector<double>
  read_labels(Tokenizer &in, const std::size_t n)
  {
    std::vector<double> labels(n);
    for (double &label : labels)
      label = in.label("a vertex index");
    return labels;
  }

  /// A line or a polygon, whose corners come first among its @p nodes.
  inline void
  add_shape(const Tokenizer           &in,
            const std::vector<double> &nodes,
            const std::size_t          n_corners,
            const double               id,
            FileMesh                  &mesh)
  {
    if (nodes.size() < n_corners)
      in.fail("an element has ", nodes.size(), " nodes, too few for its kind.");
    if (nodes.size() >= (n_corners == 2 ? 3 : 2 * n_corners))
      mesh.add_element_curves(nodes, n_corners, 1);
    if (n_corners == 2)
      return mesh.add_boundary_edge(nodes[0], nodes[1], id);
    mesh.add_cell(in.line(), id);
    for (std::size_t k = 0; k < n_corners; ++k)
      mesh.add_corner(nodes[k]);
  }

  [[noreturn]] inline void
  refuse_kind(const Tokenizer &in, const std::string &kind)
  {
    in.fail("the element kind ",
            Tokenizer::quoted(kind),
            " is not known, or is a volume cell that cannot be read in this format.");
  }

  struct Shape
  {
    std::size_t n_corners, n_nodes;
    bool        is_solid = false;
  };

} // namespace dealvem::internal::element_tables

#endif
