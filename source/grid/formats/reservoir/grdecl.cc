// Eclipse's corner-point grids as polyhedra, with their ids and arrays.

#include <numeric>

#include "grid/formats/reservoir/column_stacking.h"
#include "grid/repair/pillars/column_faces.h"

namespace dealvem::internal
{
  namespace
  {
    /// The ids from 1 on. The first six follow the sides of a cell, and the faults come after all.
    constexpr std::array reservoir_boundaries = {
      "imin", "imax", "jmin", "jmax", "top", "bottom", "exposed"};

    unsigned int
    reservoir_boundary_id(const ColumnFaces::Face &face, const CornerPointGrid &grid)
    {
      const unsigned int own = face.cells[0] != invalid_index ? 0 : 1, side = face.sides[own];
      const bool         is_outer = side >= 4 ? face.ends_column :
                                                grid.ijk(face.cells[own])[side / 2] ==
                                          (side % 2 == 0 ? 0 : grid.n(side / 2) - 1);
      return is_outer ? side + 1 : reservoir_boundaries.size();
    }

    std::set<unsigned int>
    faults_at(const ColumnFaces::Face &face, const CornerPointGrid &grid)
    {
      std::set<unsigned int> faults;
      for (const unsigned int k : {0, 1})
        {
          const std::size_t key = 6 * std::size_t(face.cells[k]) + face.sides[k];
          for (auto entry = std::lower_bound(
                 grid.fault_sides.begin(), grid.fault_sides.end(), std::pair(key, 0U));
               entry != grid.fault_sides.end() && entry->first == key;
               ++entry)
            faults.insert(entry->second);
        }
      return faults;
    }

    void
    get_column_face(const ColumnFaces &faces, const std::size_t f, std::vector<double> &loop)
    {
      loop.assign(faces.vertices.begin() + faces.offsets[f],
                  faces.vertices.begin() + faces.offsets[f + 1]);
    }

    void
    add_reservoir_face_ids(const ColumnFaces &faces, const CornerPointGrid &grid, FileMesh &mesh)
    {
      constexpr unsigned int first_fault = reservoir_boundaries.size() + 1;
      std::vector<bool>      is_used(first_fault + grid.fault_names.size());
      std::vector<double>    loop;
      for (std::size_t f = 0; f < faces.faces.size(); ++f)
        {
          const auto add = [&](const unsigned int id) {
            get_column_face(faces, f, loop);
            mesh.add_boundary_face(loop, id);
            is_used[id] = true;
          };
          if (const ColumnFaces::Face &face = faces.faces[f];
              face.cells[0] == invalid_index || face.cells[1] == invalid_index)
            add(reservoir_boundary_id(face, grid));
          else
            for (const unsigned int fault : faults_at(face, grid))
              add(first_fault + fault);
        }
      std::string idle;
      for (unsigned int id = 1; id < is_used.size(); ++id)
        {
          const std::string name =
            id < first_fault ? reservoir_boundaries[id - 1] : grid.fault_names[id - first_fault];
          if (is_used[id])
            mesh.add_name(2, id, name);
          else if (id >= first_fault)
            idle += concat(idle.empty() ? "" : ", ", Tokenizer::quoted(name));
        }
      if (!idle.empty())
        mesh.warn("These faults have no face between two active cells: ", idle, '.');
    }

    /// Add the arrays for the @p cells of the grid, and return their material ids.
    std::vector<double>
    add_reservoir_arrays(const CornerPointGrid           &grid,
                         const std::vector<unsigned int> &cells,
                         const MeshRepairOptions         &options,
                         FileMesh                        &mesh)
    {
      const std::string material_name =
        options.material_array.empty() ? "SATNUM" : eclipse_name(options.material_array);
      std::vector<double> materials, values(cells.size());
      std::string         names;
      const auto          add = [&](const std::string &name, const auto &value_of) {
        std::transform(cells.begin(), cells.end(), values.begin(), value_of);
        const std::size_t n_unknown =
          std::count_if(values.begin(), values.end(), [](const double x) { return std::isnan(x); });
        if (n_unknown == cells.size())
          return mesh.warn("The array '", name, "' is left out: the file gives it no values.");
        if (n_unknown > 0)
          mesh.warn("The array '", name, "' has no value in ", counted(n_unknown, "cell"), '.');
        mesh.add_array(FileMesh::ArrayPlace::solids, name, 1, 0, values);
        names += ' ' + name;
        if (name == material_name)
          materials = values;
      };
      for (const auto &entry : grid.properties.arrays)
        add(entry.first, [&](const unsigned int cell) { return entry.second[cell]; });
      for (unsigned int d = 0; d < 3; ++d)
        add(concat("INDEX_", "IJK"[d]),
            [&](const unsigned int cell) { return grid.ijk(cell)[d] + 1.; });

      require(!materials.empty() || options.material_array.empty(),
              "there is no array '",
              options.material_array,
              "' with one number for each cell. The arrays are:",
              names,
              '.');
      materials.resize(cells.size());
      for (std::size_t k = 0; k < cells.size(); ++k)
        if (materials[k] != std::floor(materials[k]))
          fail(material_name,
               " gives the material ids, but is no whole number in ",
               grid.cell_name(cells[k]),
               '.');
      return materials;
    }
  } // namespace

  FileMesh
  parse_grdecl(const MeshFile &file)
  {
    FileMesh        mesh(0);
    CornerPointGrid grid   = read_corner_point_grid(file, mesh);
    PillarColumns   stacks = stack_columns(grid, file.options, mesh);
    grid.zcorn             = std::vector<double>();
    ColumnFaces faces;
    add_side_faces(
      stacks, [&](const unsigned int cell) { return grid.cell_name(cell); }, faces);
    add_horizon_faces(stacks, faces);
    for (const Point3 &vertex : stacks.vertices)
      mesh.add_vertex(vertex[0], vertex[1], vertex[2]);
    add_reservoir_face_ids(faces, grid, mesh);

    std::vector<std::size_t> starts, sides;
    std::tie(starts, sides) = faces.sides_by_cell(grid.is_active.size());
    std::vector<unsigned int> cells;
    for (unsigned int cell = 0; cell < grid.is_active.size(); ++cell)
      if (starts[cell + 1] > starts[cell])
        cells.push_back(cell);

    const std::vector<double> materials = add_reservoir_arrays(grid, cells, file.options, mesh);
    std::vector<double>       loop;
    for (std::size_t k = 0; k < cells.size(); ++k)
      {
        mesh.add_solid(0, materials[k]);
        for (std::size_t place = starts[cells[k]]; place < starts[cells[k] + 1]; ++place)
          {
            get_column_face(faces, sides[place] / 2, loop);
            if (sides[place] % 2 == 1)
              std::reverse(loop.begin(), loop.end());
            mesh.add_face(loop);
          }
      }
    mesh.source.is_conforming = true;
    return mesh;
  }
} // namespace dealvem::internal
