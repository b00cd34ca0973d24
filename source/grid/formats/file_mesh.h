#ifndef dealvem_grid_formats_file_mesh_h
#define dealvem_grid_formats_file_mesh_h

#include <dealvem/grid/polygonal_mesh_data.h>

#include <string_view>
#include <unordered_map>

#include "grid/repair/mesh_checks.h"
#include "io/tokenizer.h"

namespace dealvem::internal
{
  /// What a parser found. Indices and ids arrive as the file has them, and are checked here.
  class FileMesh
  {
  public:
    explicit FileMesh(const unsigned int first_vertex_number)
    {
      source.first_vertex_number = first_vertex_number;
      source.is_file             = true;
    }

    void
    add_vertex(double x, double y, double z = 0, unsigned int line = 0);

    std::size_t
    n_vertices() const
    {
      return data.vertices.size();
    }

    /// Start a cell, to be followed by its corners. A negative id counts as none.
    void
    add_cell(unsigned int line = 0, double material_id = 0);
    void
    add_corner(double vertex);
    void
    add_boundary_edge(double first, double second, double boundary_id);

    /// Put a cell into a further group.
    void
    add_material(unsigned int cell, double material_id);
    /// Name an id of edges (@p dimension 1) or of cells (2). Others are passed over.
    void
    add_name(double dimension, double id, const std::string &name);

    unsigned int
    n_cells() const
    {
      return data.material_ids.size();
    }

    /// Tell of something in the file that is not used, once.
    template <typename... Parts>
    void
    warn(const Parts &...parts)
    {
      std::vector<std::string> &warnings = source.repairs.warnings;
      if (const std::string text = concat(parts...);
          warnings.size() < 100 &&
          std::find(warnings.begin(), warnings.end(), text) == warnings.end())
        warnings.push_back(text);
    }

    /// Flatten, check and repair.
    WholeMesh
    finish(const MeshRepairOptions &options);

    PolygonalMeshData<2> data;
    MeshSource           source;

  private:
    /// Drop the coordinate that is constant, or refuse a mesh that has none.
    void
    flatten();
    void
    choose_materials(const std::vector<std::string> &preferred);

    std::vector<double>                               heights;
    std::map<unsigned int, std::vector<unsigned int>> further_materials;
  };

  /// The vertex indices of a format that gives its nodes arbitrary labels.
  class NodeLabels
  {
  public:
    /// Give @p label to the vertex that is added to @p mesh next.
    void
    add(double label, const FileMesh &mesh, const Tokenizer &in);
    double
    index_of(double label, const Tokenizer &in) const;

  private:
    std::unordered_map<double, unsigned int> indices;
  };

} // namespace dealvem::internal

#endif
