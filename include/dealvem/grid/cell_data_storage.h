#ifndef dealvem_grid_cell_data_storage_h
#define dealvem_grid_cell_data_storage_h

#include <deal.II/base/quadrature_point_data.h>

#include <dealvem/grid/polygonal_triangulation.h>

#include <optional>

namespace dealvem::internal
{
  /// All that a cell's quadrature points depend on.
  struct CellFingerprint
  {
    template <int dim>
    explicit CellFingerprint(const PolygonalCellAccessor<dim> &cell);

    /// Degrees count only between cells of one DoF handler.
    bool
    has_points_of(const CellFingerprint &other) const
    {
      return shape == other.shape && (dofs != other.dofs || degree == other.degree);
    }

    std::uint64_t     shape  = 0;
    const DoFStorage *dofs   = nullptr;
    unsigned int      degree = 0;
  };
} // namespace dealvem::internal

DEAL_II_NAMESPACE_OPEN

/**
 * deal.II's `CellDataStorage` for the cells of a PolygonalTriangulation or a PolygonalDoFHandler.
 * The number of quadrature points differs between cells, so initialise each cell with its own
 * count. Data are stored by cell id, and do not move between ranks.
 *
 * The quadrature points of a cell change when it moves, gains a vertex from a neighbor's
 * refinement, or changes its degree. Access to its data then throws: erase() and initialize() them
 * again. If a cell has only one object, that belongs to the whole cell and stays valid.
 *
 * @ingroup meshes
 */
template <typename Accessor, typename DataType>
class CellDataStorage<dealvem::PolygonalIterator<Accessor>, DataType>
  : public dealvem::internal::Observable
{
public:
  /// The type of an iterator to a cell.
  using Cell = dealvem::PolygonalIterator<Accessor>;

  /// Create @p n objects of type T for a @p cell, unless it already has data.
  template <typename T = DataType>
  void
  initialize(const Cell &cell, const unsigned int n)
  {
    if (data.empty())
      mesh = &cell->get_triangulation();
    if (find(cell) == nullptr)
      std::generate_n(
        std::back_inserter(
          data.emplace(cell->id(), Entry{{}, dealvem::internal::CellFingerprint(*cell)})
            .first->second.objects),
        n,
        [] { return std::make_shared<T>(); });
  }

  /// Create @p n objects of type T for each locally owned cell of a range that has no data yet.
  template <typename T = DataType>
  void
  initialize(const Cell &begin, const Cell &end, const unsigned int n)
  {
    for (Cell cell = begin; cell != end; ++cell)
      if (cell->is_locally_owned())
        initialize<T>(cell, n);
  }

  /// Remove the data of a @p cell, and return whether it had any.
  bool
  erase(const Cell &cell)
  {
    require_own_mesh(cell);
    return data.erase(cell->id()) > 0;
  }

  /// Remove the data of all cells.
  void
  clear()
  {
    data.clear();
  }

  /// Return the objects of a @p cell. Throws if it has none, or if they are not of type T.
  template <typename T = DataType>
  std::vector<std::shared_ptr<T>>
  get_data(const Cell &cell)
  {
    return objects_of<T>(cell);
  }

  /// Return the objects of a @p cell, read-only. Throws if it has none of type T.
  template <typename T = DataType>
  std::vector<std::shared_ptr<const T>>
  get_data(const Cell &cell) const
  {
    return objects_of<const T>(cell);
  }

  /// Return the objects of a @p cell, or `std::nullopt` if it has none.
  template <typename T = DataType>
  std::optional<std::vector<std::shared_ptr<T>>>
  try_get_data(const Cell &cell)
  {
    return find(cell) != nullptr ? std::optional(objects_of<T>(cell)) : std::nullopt;
  }

  /// Return the objects of a @p cell, read-only, or `std::nullopt` if it has none.
  template <typename T = DataType>
  std::optional<std::vector<std::shared_ptr<const T>>>
  try_get_data(const Cell &cell) const
  {
    return find(cell) != nullptr ? std::optional(objects_of<const T>(cell)) : std::nullopt;
  }

private:
  using Objects = std::vector<std::shared_ptr<DataType>>;

  struct Entry
  {
    Objects                            objects;
    dealvem::internal::CellFingerprint fingerprint;
  };

  void
  require_own_mesh(const Cell &cell) const
  {
    if (!data.empty() && &cell->get_triangulation() != mesh)
      throw dealvem::ExcVEM("The cell belongs to another mesh than those in the CellDataStorage.");
  }

  const Objects *
  find(const Cell &cell) const
  {
    require_own_mesh(cell);
    const auto found = data.find(cell->id());
    if (found == data.end())
      return nullptr;
    const auto &[objects, fingerprint] = found->second;
    if (objects.size() > 1 && !fingerprint.has_points_of(dealvem::internal::CellFingerprint(*cell)))
      throw dealvem::ExcVEM("The quadrature points of the cell " + cell->id().to_string() +
                            " have changed with its shape or its degree, so its data in the "
                            "CellDataStorage belong to other points. "
                            "Keep the mesh in its reference position, or erase() the data and "
                            "initialize() them again.");
    return &objects;
  }

  template <typename T>
  std::vector<std::shared_ptr<T>>
  objects_of(const Cell &cell) const
  {
    const Objects *objects = find(cell);
    if (objects == nullptr)
      throw dealvem::ExcVEM("The CellDataStorage has no data for the cell " +
                            cell->id().to_string() +
                            ". Call initialize() for it, also after a refinement.");
    std::vector<std::shared_ptr<T>> result;
    for (const std::shared_ptr<DataType> &object : *objects)
      if (result.emplace_back(std::dynamic_pointer_cast<T>(object)) == nullptr)
        throw dealvem::ExcVEM("The data of the cell " + cell->id().to_string() +
                              " are of another type.");
    return result;
  }

  const dealvem::PolygonalTriangulation<Accessor::dimension> *mesh = nullptr;
  std::map<CellId, Entry>                                     data;
};

DEAL_II_NAMESPACE_CLOSE

#endif
