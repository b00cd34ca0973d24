#include <dealvem/grid/mesh_array_function.h>

#include "base/errors.h"
#include "base/instantiation.h"
#include "grid/cells/cell_samples.h"
#include "grid/mesh_access.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// Where an array is in its table.
    struct ArrayColumns
    {
      bool         is_of_cells;
      unsigned int first, n;
    };

    enum class Among
    {
      cell_arrays,
      point_arrays,
      all_arrays
    };

    /// Throws unless the array has this @p component.
    ArrayColumns
    find_array(const MeshCore    &mesh,
               const std::string &name,
               const unsigned int component,
               const Among        among = Among::all_arrays)
    {
      std::vector<const std::vector<MeshArray> *> lists;
      if (among != Among::point_arrays)
        lists.push_back(&mesh.array_names.of_cells);
      if (among != Among::cell_arrays)
        lists.push_back(&mesh.array_names.of_points);
      for (const std::vector<MeshArray> *arrays : lists)
        {
          unsigned int first = 0;
          for (const MeshArray &array : *arrays)
            {
              if (array.name == name)
                {
                  require(component < array.n_components,
                          "The array '",
                          name,
                          "' has ",
                          counted(array.n_components, "component"),
                          ", numbered from 0.");
                  return {arrays == &mesh.array_names.of_cells, first, array.n_components};
                }
              first += array.n_components;
            }
        }
      std::string known;
      for (const std::vector<MeshArray> *arrays : lists)
        for (const MeshArray &array : *arrays)
          known += concat(known.empty() ? " '" : ", '", array.name, '\'');
      fail("The mesh has no ",
           among == Among::cell_arrays  ? "cell " :
           among == Among::point_arrays ? "point " :
                                          "",
           "array named '",
           name,
           "'. ",
           known.empty() ? "It has none." : "It has:" + known + '.');
    }

    template <int dim>
    class PointArrayOnCell : public Function<dim>
    {
    public:
      PointArrayOnCell(const CellComplex<dim> &mesh,
                       const unsigned int      cell,
                       const unsigned int      first,
                       const unsigned int      n)
        : Function<dim>(n)
      {
        samples.read(mesh, cell);
        const ValueTable all = std::exchange(samples.values, {n});
        for (unsigned int v = 0; v < samples.points.size(); ++v)
          samples.values.values.insert(
            samples.values.values.end(), all.row(v) + first, all.row(v) + first + n);
      }

      double
      value(const Point<dim> &point, const unsigned int component = 0) const override
      {
        thread_local std::vector<double> values;
        values.resize(this->n_components);
        samples.interpolate(point, values.data());
        return values[component];
      }

      void
      vector_value(const Point<dim> &point, Vector<double> &values) const override
      {
        samples.interpolate(point, values.data());
      }

    private:
      CellSamples<dim> samples;
    };
  } // namespace

  template <int dim>
  MeshArrayFunction<dim>::MeshArrayFunction(const PolygonalTriangulation<dim> &mesh,
                                            const std::string                 &name)
    : CellwiseFunction<dim>(find_array(MeshAccess::storage(mesh), name, 0).n)
    , name(name)
  {}

  template <int dim>
  MeshArrayFunction<dim>::MeshArrayFunction(const PolygonalTriangulation<dim> &mesh,
                                            const std::string                 &name,
                                            const unsigned int                 component)
    : name(name)
    , first_component(component)
  {
    find_array(MeshAccess::storage(mesh), name, component);
  }

  template <int dim>
  std::shared_ptr<const Function<dim>>
  MeshArrayFunction<dim>::on_cell(const PolygonalCellAccessor<dim> &cell) const
  {
    const CellComplex<dim> &mesh = MeshAccess::storage(cell);
    const ArrayColumns columns   = find_array(mesh, name, first_component + this->n_components - 1);
    if (!columns.is_of_cells)
      return std::make_shared<PointArrayOnCell<dim>>(
        mesh, cell.index(), columns.first + first_component, this->n_components);
    const double *values = mesh.cell_values.row(cell.index()) + columns.first + first_component;
    return std::make_shared<Functions::ConstantFunction<dim>>(
      std::vector(values, values + this->n_components));
  }

  template class MeshArrayFunction<2>;
  template class MeshArrayFunction<3>;

  namespace PolygonalGridTools
  {
    template <int dim>
    const std::vector<MeshArray> &
    list_cell_arrays(const PolygonalTriangulation<dim> &mesh)
    {
      return MeshAccess::storage(mesh).array_names.of_cells;
    }

    template <int dim>
    const std::vector<MeshArray> &
    list_point_arrays(const PolygonalTriangulation<dim> &mesh)
    {
      return MeshAccess::storage(mesh).array_names.of_points;
    }

    template <int dim>
    Vector<double>
    get_cell_array(const PolygonalTriangulation<dim> &mesh,
                   const std::string                 &name,
                   const unsigned int                 component)
    {
      const MeshCore    &storage = MeshAccess::storage(mesh);
      const unsigned int column =
        find_array(storage, name, component, Among::cell_arrays).first + component;
      Vector<double> values(storage.n_cells());
      for (unsigned int cell = 0; cell < storage.n_cells(); ++cell)
        values[cell] = storage.cell_values.row(cell)[column];
      return values;
    }

    template <int dim>
    Vector<double>
    get_point_array(const PolygonalTriangulation<dim> &mesh,
                    const std::string                 &name,
                    const unsigned int                 component)
    {
      const MeshCore    &storage = MeshAccess::storage(mesh);
      const unsigned int column =
        find_array(storage, name, component, Among::point_arrays).first + component;
      Vector<double> values(storage.n_entities(0));
      for (unsigned int k = storage.cell_vertices.size(); k-- > 0;)
        values[storage.cell_vertices[k]] = storage.corner_values.row(k)[column];
      return values;
    }

    DEALVEM_INSTANTIATE(list_cell_arrays);
    DEALVEM_INSTANTIATE(list_point_arrays);
    DEALVEM_INSTANTIATE(get_cell_array);
    DEALVEM_INSTANTIATE(get_point_array);
  } // namespace PolygonalGridTools
} // namespace dealvem
