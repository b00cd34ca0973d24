#include <boost/algorithm/string/join.hpp>
#include <matio.h>

#include "grid/formats/common/parsers.h"
#include "io/inflation.h"

namespace dealvem::internal
{
  namespace
  {
    using MatlabVariable = std::unique_ptr<matvar_t, void (*)(matvar_t *)>;

    /// A dense real matrix of any number type.
    class MatlabMatrix
    {
    public:
      MatlabMatrix(const matvar_t *variable, const std::string &what)
      {
        require(variable != nullptr && variable->rank == 2 && variable->isComplex == 0 &&
                  variable->class_type >= MAT_C_DOUBLE && variable->class_type <= MAT_C_UINT64,
                what,
                " is not a real matrix.");
        const matio_types stored      = variable->data_type;
        const bool        is_unsigned = stored == MAT_T_UINT8 || stored == MAT_T_UINT16 ||
                                 stored == MAT_T_UINT32 || stored == MAT_T_UINT64;
        type = {stored == MAT_T_DOUBLE || stored == MAT_T_SINGLE ? NumberType::Kind::real :
                is_unsigned ? NumberType::Kind::unsigned_integer :
                              NumberType::Kind::signed_integer,
                static_cast<unsigned int>(Mat_SizeOf(stored))};
        data      = static_cast<const char *>(variable->data);
        n_rows    = variable->dims[0];
        n_columns = variable->dims[1];
        require(n_rows * n_columns == 0 || (data != nullptr && type.size > 0 &&
                                            variable->nbytes >= n_rows * n_columns * type.size),
                what,
                " is damaged.");
      }

      double
      operator[](const std::size_t i) const
      {
        return type.decode(data + i * type.size, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
      }

      std::size_t n_rows, n_columns;

    private:
      const char *data;
      NumberType  type;
    };

    using CellLists = std::vector<std::vector<double>>;

    constexpr std::array vertex_names = {
      "node", "nodes", "vertices", "coord", "coords", "coordinates", "points", "p", "node3"};
    constexpr std::array cell_names = {"elem",
                                       "element",
                                       "elements",
                                       "connectivity",
                                       "cells",
                                       "faces",
                                       "connectivitylist",
                                       "t",
                                       "elem3"};

    /// Whether the vertices are the matrix's rows.
    bool
    read_matlab_vertices(const matvar_t *vertices, FileMesh &mesh)
    {
      const MatlabMatrix points(vertices, "the list of vertices");
      const bool in_rows  = points.n_columns == 2 || (points.n_columns == 3 && points.n_rows != 2);
      const std::size_t n = in_rows ? points.n_rows : points.n_columns,
                        dimension = in_rows ? points.n_columns : points.n_rows;
      require(dimension == 2 || dimension == 3,
              "the vertices are a ",
              points.n_rows,
              " x ",
              points.n_columns,
              " matrix, not N x 2.");
      for (std::size_t v = 0; v < n; ++v)
        {
          const auto coordinate = [&](const std::size_t d) {
            return d < dimension ? points[in_rows ? d * n + v : v * dimension + d] : 0;
          };
          mesh.add_vertex(coordinate(0), coordinate(1), coordinate(2));
        }

      return in_rows;
    }

    bool
    is_cell_array(const matvar_t *variable)
    {
      return variable != nullptr && variable->class_type == MAT_C_CELL && variable->rank == 2;
    }

    matvar_t *
    entry_of(matvar_t *cells, const std::size_t index)
    {
      return cells->data != nullptr && index < cells->dims[0] * cells->dims[1] ?
               Mat_VarGetCell(cells, static_cast<int>(index)) :
               nullptr;
    }

    /// @p owner is for messages, and ends in what the entries are.
    CellLists
    lists_of_cell_array(matvar_t *cells, const std::string &owner)
    {
      CellLists lists;
      for (std::size_t cell = 0; cell < cells->dims[0] * cells->dims[1]; ++cell)
        {
          const MatlabMatrix corners(entry_of(cells, cell), concat(owner, ' ', cell));
          lists.emplace_back();
          for (std::size_t k = 0; k < corners.n_rows * corners.n_columns; ++k)
            lists.back().push_back(corners[k]);
        }
      return lists;
    }

    /// As in mVEM, each cell is a cell array of faces, which point inward.
    FileMesh
    with_polyhedra(FileMesh mesh, matvar_t *cells)
    {
      for (std::size_t cell = 0; cell < cells->dims[0] * cells->dims[1]; ++cell)
        {
          require(
            is_cell_array(entry_of(cells, cell)), "cell ", cell, " is not a cell array of faces.");
          mesh.add_solid(0, 0);
          for (const std::vector<double> &face :
               lists_of_cell_array(entry_of(cells, cell), concat("in cell ", cell, ", face")))
            mesh.add_face({face.rbegin(), face.rend()});
        }
      return mesh;
    }

    CellLists
    lists_of_table(const MatlabMatrix &table, const bool in_rows)
    {
      CellLists lists(table.n_rows * table.n_columns == 0 ? 0 :
                      in_rows                             ? table.n_rows :
                                                            table.n_columns);
      for (std::size_t i = 0; i < table.n_rows * table.n_columns; ++i)
        lists[in_rows ? i % table.n_rows : i / table.n_rows].push_back(table[i]);
      return lists;
    }

    /// If the @p nodes are those of a triangle of 6 or a quadrilateral of 8 or 9, put them in the
    /// order of their sides, and return the
    /// number of corners. Taken as a polygon, such an element would cross itself.
    std::size_t
    sort_element_nodes(std::vector<double> &nodes, const FileMesh &mesh)
    {
      if (nodes.size() != 6 && nodes.size() != 8 && nodes.size() != 9)
        return nodes.size();
      Polygon points;
      for (const double node : nodes)
        if (node >= 1 && node <= static_cast<double>(mesh.n_vertices()))
          points.push_back(mesh.data.vertices[static_cast<std::size_t>(node) - 1]);
      const std::size_t n = nodes.size() / 2;
      return points.size() == nodes.size() && find_self_intersection(points) &&
                 mesh.sort_side_nodes(nodes, n) ?
               n :
               nodes.size();
    }

    /// @p mesh has the vertices.
    FileMesh
    with_cells(FileMesh mesh, CellLists lists)
    {
      // Short rows are filled up with zeros or NaN. A zero among the first three means counting
      // from 0, as Python does.
      const bool from_zero =
        std::any_of(lists.begin(),
                    lists.end(),
                    [](const std::vector<double> &nodes) {
                      return nodes.size() >= 3 && (nodes[0] == 0 || nodes[1] == 0 || nodes[2] == 0);
                    }) &&
        std::none_of(lists.begin(), lists.end(), [&](const std::vector<double> &nodes) {
          return std::count(nodes.begin(), nodes.end(), mesh.n_vertices()) > 0;
        });
      for (std::vector<double> &nodes : lists)
        {
          for (double &node : nodes)
            node += from_zero ? 1 : 0;
          while (nodes.size() > 3 && !(nodes.back() > 0))
            nodes.pop_back();
          if (const std::size_t n_corners = sort_element_nodes(nodes, mesh);
              n_corners < nodes.size())
            {
              mesh.add_element_curves(nodes, n_corners, 1);
              nodes.resize(n_corners);
            }
          mesh.add_cell();
          for (const double node : nodes)
            mesh.add_corner(node);
        }
      return mesh;
    }

    /// A table has a cell in each row or in each column. Only one of the two makes a mesh.
    FileMesh
    with_table(const FileMesh     &vertices,
               const MatlabMatrix &table,
               const bool          vertices_in_rows,
               MeshRepairOptions   options)
    {
      if (table.n_rows < 3 || table.n_columns < 3 || table.n_rows > 64)
        return with_cells(vertices,
                          lists_of_table(table, table.n_columns >= 3 || table.n_rows < 3));
      options.print_warnings = false;
      for (const bool in_rows : {vertices_in_rows, !vertices_in_rows})
        try
          {
            FileMesh mesh = with_cells(vertices, lists_of_table(table, in_rows));
            FileMesh(mesh).finish(options);
            return mesh;
          }
        catch (const ExcVEM &)
          {
            continue;
          }
      return with_cells(vertices, lists_of_table(table, table.n_rows >= table.n_columns));
    }

    struct MeshVariables
    {
      matvar_t *vertices = nullptr, *cells = nullptr;
      /// Those of the PDE Toolbox's p, e and t.
      matvar_t                *edges             = nullptr;
      bool                     has_subdomain_row = false, has_solids = false;
      std::vector<std::string> others = {};
    };

    FileMesh
    mesh_from_variables(const MeshVariables &variables, const MeshRepairOptions &options)
    {
      FileMesh   mesh(1);
      const bool in_rows = read_matlab_vertices(variables.vertices, mesh);
      if (is_cell_array(variables.cells))
        return is_cell_array(entry_of(variables.cells, 0)) ?
                 with_polyhedra(std::move(mesh), variables.cells) :
                 with_cells(std::move(mesh), lists_of_cell_array(variables.cells, "cell"));
      const MatlabMatrix table(variables.cells, "the list of cells");
      if (variables.has_solids)
        {
          require(table.n_columns == 4 || table.n_columns == 8,
                  "a matrix elem3 has 4 or 8 columns, for tetrahedra or hexahedra.");
          for (const std::vector<double> &nodes : lists_of_table(table, true))
            {
              mesh.add_solid(0, 0);
              mesh.add_faces(standard_faces(nodes.size()), nodes);
            }
          return mesh;
        }
      if (!variables.has_subdomain_row || in_rows || (table.n_rows != 4 && table.n_rows != 7))
        return with_table(mesh, table, in_rows, options);

      CellLists lists = lists_of_table(table, false);
      for (std::vector<double> &nodes : lists)
        nodes.resize(3);
      mesh = with_cells(std::move(mesh), std::move(lists));
      for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
        mesh.add_material(cell, table[(cell + 1) * table.n_rows - 1]);
      if (variables.edges != nullptr)
        for (const std::vector<double> &edge :
             lists_of_table(MatlabMatrix(variables.edges, "the list of edges"), false))
          if (edge.size() >= 5)
            mesh.add_boundary_edge(edge[0], edge[1], edge[4]);
      return mesh;
    }

    /// Look for the two lists among @p variables, then inside each structure among them.
    MeshVariables
    find_mesh_variables(const std::map<std::string, matvar_t *> &variables)
    {
      const auto first_of = [&](const auto &names) -> matvar_t * {
        for (const char *name : names)
          if (const auto found = variables.find(name); found != variables.end())
            return found->second;
        return nullptr;
      };
      MeshVariables found = {
        first_of(vertex_names), first_of(cell_names), first_of(std::array{"e"})};
      found.has_subdomain_row = found.cells == first_of(std::array{"t"});
      found.has_solids        = found.cells == first_of(std::array{"elem3"});
      for (const auto &[name, variable] : variables)
        if (variable == nullptr || (variable != found.vertices && variable != found.cells &&
                                    (variable != found.edges || !found.has_subdomain_row)))
          found.others.push_back(name);
      // Single letters often mean something else, so a structure that has a mesh comes first.
      const bool is_sure = found.vertices != nullptr && found.cells != nullptr &&
                           !found.has_subdomain_row && found.vertices != first_of(std::array{"p"});
      for (const auto &[name, variable] : variables)
        if (!is_sure && variable != nullptr && variable->class_type == MAT_C_STRUCT &&
            variable->data != nullptr)
          {
            std::map<std::string, matvar_t *> fields;
            for (unsigned int f = 0; f < Mat_VarGetNumberOfFields(variable); ++f)
              fields[to_lower(Mat_VarGetStructFieldnames(variable)[f])] =
                Mat_VarGetStructFieldByIndex(variable, f, 0);
            if (MeshVariables inner = find_mesh_variables(fields);
                inner.vertices != nullptr && inner.cells != nullptr)
              return inner;
          }
      return found;
    }
  } // namespace

  bool
  is_matlab_mesh_variable(const std::string &name)
  {
    const std::string lower = to_lower(name);
    return lower == "e" || std::count(vertex_names.begin(), vertex_names.end(), lower) +
                               std::count(cell_names.begin(), cell_names.end(), lower) >
                             0;
  }

  void
  silence_matlab_log()
  {
    // Whether the message is const depends on the version of matio.
    Mat_LogInitFunc("dealvem", [](int, auto *) {});
  }

  FileMesh
  parse_matlab(const MeshFile &source)
  {
    const auto &[contents, path, options] = source;
    check_matlab_sizes(contents);

    const std::unique_ptr<mat_t, int (*)(mat_t *)> file(Mat_Open(path.c_str(), MAT_ACC_RDONLY),
                                                        Mat_Close);
    require(file != nullptr, "the MAT-file is damaged or cut off.");

    std::vector<MatlabVariable>       owned;
    std::map<std::string, matvar_t *> variables;
    std::string                       names;
    while (const MatlabVariable info{Mat_VarReadNextInfo(file.get()), Mat_VarFree})
      if (info->name != nullptr)
        {
          matvar_t *&variable = variables[to_lower(info->name)];
          if (is_matlab_mesh_variable(info->name) || info->class_type == MAT_C_STRUCT)
            {
              InflationBudget(contents.size())
                .check(info->class_type == MAT_C_SPARSE ?
                         0 :
                         static_cast<double>(Mat_VarGetSize(info.get())));
              variable = owned.emplace_back(Mat_VarRead(file.get(), info->name), Mat_VarFree).get();
            }
          names += ' ' + Tokenizer::quoted(info->name);
        }
    const MeshVariables found = find_mesh_variables(variables);
    require(found.vertices != nullptr && found.cells != nullptr,
            "found no variables node/elem, node3/elem3, Node/Element, vertices/elements, "
            "coord/connectivity or p/t.  "
            "The file has:",
            names.empty() ? " none" : names,
            '.');
    FileMesh mesh = mesh_from_variables(found, options);
    if (!found.others.empty())
      mesh.warn("These variables are not used: ", boost::algorithm::join(found.others, ", "), '.');
    return mesh;
  }
} // namespace dealvem::internal
