#include <numeric>

#include "grid/formats/vtk/own_arrays.h"
#include "grid/formats/vtk/vtk_piece.h"

namespace dealvem::internal
{
  namespace
  {
    /// Null unless it has a single number for each of @p n objects.
    const VTKArray *
    find_scalars(const std::vector<VTKArray> &arrays,
                 const char                  *normalized_name,
                 const std::size_t            n)
    {
      for (const VTKArray &array : arrays)
        if (array.n_components == 1 && array.values.size() == n &&
            IdArrays::normalized(array.name) == normalized_name)
          return &array;
      return nullptr;
    }

    /// By de Casteljau's algorithm.
    Point2
    bezier_point(std::vector<Point2> controls, const double t)
    {
      for (; controls.size() > 1; controls.pop_back())
        for (std::size_t k = 0; k + 1 < controls.size(); ++k)
          controls[k] += t * (controls[k + 1] - controls[k]);
      return controls[0];
    }
  } // namespace

  const VTKArray *
  find_vtk_array(const std::vector<VTKArray> &arrays, const std::string &name)
  {
    const auto found = std::find_if(
      arrays.begin(), arrays.end(), [&](const VTKArray &array) { return array.name == name; });
    return found != arrays.end() ? &*found : nullptr;
  }

  std::optional<std::vector<double>>
  VTKPiece::constant_on_cells(const VTKArray &array) const
  {
    std::vector<double> on_cells(offsets.size() - 1);
    for (std::size_t cell = 0; cell < on_cells.size(); ++cell)
      for (std::size_t k = offsets[cell]; k < offsets[cell + 1]; ++k)
        if (const double index = connectivity[k];
            index >= 0 && index < static_cast<double>(array.values.size()))
          {
            const double value = array.values[static_cast<std::size_t>(index)];
            if (k > offsets[cell] && value != on_cells[cell])
              return std::nullopt;
            on_cells[cell] = value;
          }
    return on_cells;
  }

  void
  VTKPiece::leave_out_ghosts()
  {
    const auto find_anywhere = [&](const char *name) -> std::optional<std::vector<double>> {
      if (const VTKArray *array = find_scalars(cell_data, name, types.size()))
        return array->values;
      const VTKArray *array = find_scalars(point_data, name, points.size() / 3);
      return array != nullptr ? constant_on_cells(*array) : std::nullopt;
    };
    const VTKArray *bits   = find_scalars(cell_data, "vtkghosttype", types.size()),
                   *levels = find_scalars(cell_data, "vtkghostlevels", types.size());
    const std::optional<std::vector<double>> writers = find_anywhere("procwriting"),
                                             owners  = find_anywhere("subdomain");
    const auto is_ghost                              = [&](const std::size_t cell) {
      constexpr unsigned int duplicate = 1, refined = 8, hidden = 32;
      if (bits != nullptr)
        return bits->values[cell] > 0 && bits->values[cell] < 256 &&
               (static_cast<unsigned int>(bits->values[cell]) & (duplicate | refined | hidden)) !=
                 0;
      // GridOut::write_mesh_per_processor_as_vtu() gives parents and artificial cells a negative
      // subdomain.
      if (writers && owners)
        return (*owners)[cell] < 0 || (is_one_of_several && (*owners)[cell] != (*writers)[cell]);
      return levels != nullptr && levels->values[cell] > 0;
    };
    is_left_out.resize(types.size());
    for (std::size_t cell = 0; cell < types.size(); ++cell)
      is_left_out[cell] = is_left_out[cell] || is_ghost(cell);
  }

  IdArrays
  VTKPiece::id_arrays(const MeshRepairOptions &options, FileMesh &mesh) const
  {
    IdArrays arrays(options, IdArrays::OtherArrays::kept);
    bool     has_materials = false;
    for (const VTKArray &array : cell_data)
      if (array.n_components == 1 || arrays.is_used(array.name))
        {
          arrays.add(array.name, array.n_components == 1 ? array.values : std::vector<double>());
          has_materials = has_materials || arrays.gives_materials(array.name);
        }
    for (const VTKArray &array : point_data)
      if (array.n_components == 1 && arrays.is_used(array.name) &&
          !starts_with(array.name, "vtk") &&
          arrays.find(IdArrays::normalized(array.name).c_str()) == nullptr)
        {
          if (std::optional<std::vector<double>> values = constant_on_cells(array))
            arrays.add(array.name, std::move(*values));
          else if (!has_materials || !arrays.gives_materials(array.name))
            mesh.warn("The array '",
                      array.name,
                      "' gives no ids: it belongs to the points, and varies within cells.");
        }
    return arrays;
  }

  bool
  VTKPiece::is_drawing() const
  {
    return find_vtk_array(cell_data, "cell") != nullptr &&
           find_vtk_array(cell_data, "degree") != nullptr &&
           find_vtk_array(cell_data, "rank") != nullptr &&
           find_vtk_array(cell_data, "boundary_id") == nullptr &&
           find_vtk_array(cell_data, own_arrays::cell_index) == nullptr;
  }

  std::vector<std::size_t>
  VTKPiece::cell_order() const
  {
    std::vector<std::size_t> order(types.size());
    std::iota(order.begin(), order.end(), 0);
    if (const VTKArray *indices = find_vtk_array(cell_data, own_arrays::cell_index);
        indices != nullptr && indices->values.size() == order.size() &&
        std::all_of(indices->values.begin(), indices->values.end(), [](const double index) {
          return index >= 0;
        }))
      std::stable_sort(order.begin(), order.end(), [&](const std::size_t a, const std::size_t b) {
        return indices->values[a] < indices->values[b];
      });
    return order;
  }

  void
  VTKPiece::restore_bezier_curves()
  {
    constexpr double  lagrange_curve = 68, bezier_curve = 75;
    const VTKArray   *stored   = find_vtk_array(point_data, own_arrays::control_points);
    const std::size_t n_points = points.size() / 3;
    if (stored == nullptr || stored->values.size() != 2 * n_points)
      return;
    for (std::size_t cell = 0; cell < types.size(); ++cell)
      {
        const double     *nodes = connectivity.data() + offsets[cell];
        const std::size_t n     = offsets[cell + 1] - offsets[cell];
        if (types[cell] != lagrange_curve || n < 3 || n > 100 ||
            !std::all_of(nodes, nodes + n, [&](const double node) {
              return node >= 0 && node < static_cast<double>(n_points);
            }))
          continue;
        const auto index = [&](const std::size_t k) { return static_cast<std::size_t>(nodes[k]); };
        const auto node  = [&](const std::size_t k) {
          return Point2(points[3 * index(k)], points[3 * index(k) + 1]);
        };
        std::vector<Point2> controls = {node(0)};
        for (std::size_t k = 2; k < n; ++k)
          controls.emplace_back(stored->values[2 * index(k)], stored->values[2 * index(k) + 1]);
        controls.push_back(node(1));
        // Another program may have moved the nodes.
        bool fits = true;
        for (std::size_t k = 2; k < n; ++k)
          fits =
            fits &&
            bezier_point(controls, static_cast<double>(k - 1) / static_cast<double>(n - 1))
                .distance(node(k)) <= 1e-10 * node(0).distance(node(1)) + 1e-14 * node(k).norm();
        if (!fits)
          continue;
        types[cell] = bezier_curve;
        for (std::size_t k = 2; k < n; ++k)
          std::copy_n(&stored->values[2 * index(k)], 2, &points[3 * index(k)]);
      }
  }

  void
  VTKPiece::keep_arrays(const std::vector<std::size_t> &sources,
                        const bool                      are_solids,
                        FileMesh                       &mesh) const
  {
    const bool            has_drawing_labels = is_drawing();
    std::set<std::string> names;
    const auto is_kept = [&](const VTKArray &array, const std::size_t n, const char *objects) {
      if (own_arrays::is_reserved(array.name) ||
          (has_drawing_labels &&
           (array.name == "cell" || array.name == "degree" || array.name == "rank")))
        return false;
      if (array.values.size() != n * array.n_components)
        mesh.warn(
          "The array '", array.name, "' is not used: its length does not fit the ", objects, '.');
      else if (!names.insert(array.name).second)
        mesh.warn(
          "Two arrays of the ", objects, " are named '", array.name, "'. The second is not used.");
      else
        return array.n_components > 0;
      return false;
    };

    for (const VTKArray &array : cell_data)
      if (is_kept(array, types.size(), "cells"))
        {
          std::vector<double> values;
          values.reserve(sources.size() * array.n_components);
          for (const std::size_t cell : sources)
            std::copy_n(&array.values[cell * array.n_components],
                        array.n_components,
                        std::back_inserter(values));
          mesh.add_array(are_solids ? FileMesh::ArrayPlace::solids : FileMesh::ArrayPlace::polygons,
                         array.name,
                         array.n_components,
                         (are_solids ? mesh.n_solids() : mesh.n_cells()) - sources.size(),
                         values);
        }
    names.clear();
    for (const VTKArray &array : point_data)
      if (is_kept(array, points.size() / 3, "points"))
        mesh.add_array(FileMesh::ArrayPlace::vertices,
                       array.name,
                       array.n_components,
                       mesh.n_vertices() - points.size() / 3,
                       array.values);
  }
} // namespace dealvem::internal
