#include "grid/cells/periodic_places.h"
#include "grid/formats/readers/gmsh_input.h"

namespace dealvem::internal
{
  void
  GmshInput::read_periodic_links()
  {
    // Before version 4, the section is text even in a binary file.
    const bool is_text    = version < 4 || !in.is_binary();
    const auto next_count = [&] { return is_text ? in.count("a count") : count(); };
    for (std::size_t n_links = next_count(); n_links > 0; --n_links)
      {
        const double dimension = is_text ? in.label("a dimension") : integer();
        for (unsigned int k = 0; k < 2; ++k)
          is_text ? in.label("an entity") : integer();
        std::vector<double> matrix(version >= 4.1 ? count() : in.peek() == "affine" ? 16 : 0);
        if (version < 4.1 && !matrix.empty())
          in.expect("affine");
        for (double &entry : matrix)
          entry = is_text ? in.real("an entry of the map") : real();
        MeshSource::PeriodicLink link;
        link.vertices.resize(2 * next_count());
        for (unsigned int &vertex : link.vertices)
          vertex =
            static_cast<unsigned int>(nodes.index_of(is_text ? in.label("a node") : tag(), in)) - 1;
        if (dimension + 1 != mesh.dim() || link.vertices.empty())
          continue;

        // Each node is listed before the one that it is the image of.
        if (matrix.size() < 12)
          link.map.shift = mesh.vertex(link.vertices[0]) - mesh.vertex(link.vertices[1]);
        for (std::size_t d = 0; d < 3 && matrix.size() >= 12; ++d)
          {
            link.map.rotation[d] = Point3(matrix[4 * d], matrix[4 * d + 1], matrix[4 * d + 2]);
            link.map.shift[d]    = matrix[4 * d + 3];
          }
        if ((link.map.rotation - PeriodicMap().rotation).norm() < 1e-12)
          link.map.rotation = PeriodicMap().rotation;
        if (is_rigid(link.map))
          mesh.source.periodic_links.push_back(std::move(link));
        else
          mesh.warn("A periodic link mirrors or stretches its side, and is not used.");
      }
  }

  void
  GmshInput::read_view(const bool is_on_nodes)
  {
    std::string name;
    for (std::size_t n = in.count("the number of texts"), k = 0; k < n; ++k)
      {
        in.at_end();
        std::string_view text = in.rest_of_line();
        if (text.size() >= 2 && text.front() == '"')
          text = text.substr(1, text.rfind('"') - 1);
        name = k == 0 ? text : name;
      }
    for (std::size_t n = in.count("the number of real tags"); n > 0; --n)
      in.real("a time");
    std::vector<double> header(in.count("the number of integer tags"));
    for (double &entry : header)
      entry = in.label("an integer tag");
    if (header.size() < 3)
      in.fail("a view needs its time step and its numbers of components and entries.");
    in.skip_line();
    std::vector<double> values(in.checked_count(header[1], "the number of components", 2));
    for (std::size_t n = in.checked_count(header[2], "the number of entries", 2); n > 0; --n)
      {
        const double label = integer();
        for (double &value : values)
          value = in.value({NumberType::Kind::real, 8}, "a value");
        // That is where meshio keeps the entities of the nodes.
        if (name == "gmsh:dim_tags" || values.empty())
          continue;
        if (is_on_nodes)
          mesh.add_array(FileMesh::ArrayPlace::vertices,
                         name,
                         values.size(),
                         static_cast<std::size_t>(nodes.index_of(label, in)) - 1,
                         values);
        else if (elements)
          if (const auto found = elements->find(label); found != elements->end())
            mesh.add_array(found->second.first == 3 ? FileMesh::ArrayPlace::solids :
                                                      FileMesh::ArrayPlace::polygons,
                           name,
                           values.size(),
                           found->second.second,
                           values);
      }
  }
} // namespace dealvem::internal
