#include <matio.h>

#include "grid/formats/file_mesh.h"
#include "grid/formats/tokenizer.h"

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

    FileMesh
    mesh_from_variables(const matvar_t *vertices, matvar_t *cells)
    {
      FileMesh           mesh(1);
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

      if (cells->class_type == MAT_C_CELL && cells->rank == 2)
        for (std::size_t cell = 0; cell < cells->dims[0] * cells->dims[1]; ++cell)
          {
            const MatlabMatrix corners(
              cells->data != nullptr ? Mat_VarGetCell(cells, static_cast<int>(cell)) : nullptr,
              concat("cell ", cell));
            mesh.add_cell();
            for (std::size_t k = 0; k < corners.n_rows * corners.n_columns; ++k)
              mesh.add_corner(corners[k]);
          }
      else
        {
          const MatlabMatrix table(cells, "the list of cells");
          for (std::size_t cell = 0; cell < table.n_rows && table.n_columns > 0; ++cell)
            {
              // Short rows are filled up with zeros or NaN.
              std::size_t n_corners = table.n_columns;
              while (n_corners > 3 && !(std::abs(table[(n_corners - 1) * table.n_rows + cell]) > 0))
                --n_corners;
              mesh.add_cell();
              for (std::size_t k = 0; k < n_corners; ++k)
                mesh.add_corner(table[k * table.n_rows + cell]);
            }
        }
      return mesh;
    }

    /// Look for the two lists among @p variables, then inside each structure among them.
    std::pair<matvar_t *, matvar_t *>
    find_mesh_variables(const std::map<std::string, matvar_t *> &variables)
    {
      const auto first_of = [&](const std::initializer_list<const char *> names) -> matvar_t * {
        for (const char *name : names)
          if (const auto found = variables.find(name); found != variables.end())
            return found->second;
        return nullptr;
      };
      std::pair found(first_of({"node", "nodes", "vertices", "coord", "coords", "coordinates"}),
                      first_of({"elem", "element", "elements", "connectivity", "cells", "faces"}));
      for (const auto &[name, variable] : variables)
        if ((found.first == nullptr || found.second == nullptr) && variable != nullptr &&
            variable->class_type == MAT_C_STRUCT && variable->data != nullptr)
          {
            std::map<std::string, matvar_t *> fields;
            for (unsigned int f = 0; f < Mat_VarGetNumberOfFields(variable); ++f)
              fields[to_lower(Mat_VarGetStructFieldnames(variable)[f])] =
                Mat_VarGetStructFieldByIndex(variable, f, 0);
            found = find_mesh_variables(fields);
          }
      return found;
    }
  } // namespace

  FileMesh
  parse_matlab(const std::string_view contents, const std::string &path)
  {
    check_matlab_sizes(contents);
    Mat_LogInitFunc("dealvem", [](int, char *) {});
    const std::unique_ptr<mat_t, int (*)(mat_t *)> file(Mat_Open(path.c_str(), MAT_ACC_RDONLY),
                                                        Mat_Close);
    require(file != nullptr, "the MAT-file is damaged or cut off.");

    std::vector<MatlabVariable>       owned;
    std::map<std::string, matvar_t *> variables;
    std::string                       names;
    while (const MatlabVariable info{Mat_VarReadNextInfo(file.get()), Mat_VarFree})
      if (info->name != nullptr)
        {
          InflationBudget(contents.size())
            .check(info->class_type == MAT_C_SPARSE ?
                     0 :
                     static_cast<double>(Mat_VarGetSize(info.get())));
          const MatlabVariable &variable =
            owned.emplace_back(Mat_VarRead(file.get(), info->name), Mat_VarFree);
          variables[to_lower(info->name)] = variable.get();
          names += ' ' + Tokenizer::quoted(info->name);
        }
    const auto [vertices, cells] = find_mesh_variables(variables);
    require(vertices != nullptr && cells != nullptr,
            "found no variables node/elem, Node/Element, vertices/elements or coord/connectivity. "
            "The file has:",
            names.empty() ? " none" : names,
            '.');
    return mesh_from_variables(vertices, cells);
  }
} // namespace dealvem::internal
