// The functions of PolygonalGridAdaptor that go between a mesh and the triangulation it came from.

#include <deal.II/distributed/tria_base.h>

#include <dealvem/grid/grid_adaptor.h>

#include "base/instantiation.h"
#include "grid/cell_messages.h"
#include "grid/cells/cell_builder.h"
#include "grid/mesh_access.h"
#include "parallel/collective.h"

namespace dealvem::PolygonalGridAdaptor
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    template <int dim>
    void
    require_originals(const OriginalCells<dim>          &originals,
                      const PolygonalTriangulation<dim> &mesh,
                      const Triangulation<dim>          &triangulation,
                      const std::size_t                  n_values,
                      const std::size_t                  n_cells)
    {
      collectively(mesh.get_communicator(), [&] {
        require(
          originals.size() == mesh.n_locally_owned_active_cells() &&
            std::all_of(originals.begin(),
                        originals.end(),
                        [&](const auto &cells) {
                          return &cells[0]->get_triangulation() == &triangulation &&
                                 cells[0]->used() && !cells[0]->has_children();
                        }),
          "The original cells do not fit the two meshes. Adapt again after either has changed.");
        require(n_values == n_cells, "There are ", n_values, " values for ", n_cells, " cells.");
      });
    }

    template <int dim>
    const typename Triangulation<dim>::active_cell_iterator &
    only_original(const OriginalCells<dim> &originals, const PolygonalCellAccessor<dim> &cell)
    {
      require(
        originals.size() == cell.get_triangulation().n_locally_owned_active_cells() &&
          cell.is_locally_owned() && originals[cell.index()].size() == 1,
        "Only an owned cell that was made from a single cell has that one's faces and vertices.");
      return originals[cell.index()][0];
    }

    /// Whether a @p point is a vertex of an @p object, or hangs on it or on its lines.
    template <typename Iterator, int dim>
    bool
    has_vertex_at(const Iterator &object, const Point<dim> &point)
    {
      for (const unsigned int v : object->vertex_indices())
        if (object->vertex(v) == point)
          return true;
      for (unsigned int child = 0; child < object->n_children(); ++child)
        if (has_vertex_at(object->child(child), point))
          return true;
      if constexpr (Iterator::AccessorType::structure_dimension == 2)
        for (const unsigned int line : object->line_indices())
          if (has_vertex_at(object->line(line), point))
            return true;
      return false;
    }

    /// To the line or plane through the middle of a @p face.
    template <typename Face, int dim>
    double
    distance_to_plane(const Face &face, const Point<dim> &point)
    {
      Tensor<1, dim> normal;
      if constexpr (dim == 2)
        normal = cross_product_2d(face->vertex(1) - face->vertex(0));
      else
        normal = cross_product_3d(face->vertex(face->n_vertices() - 1) - face->vertex(0),
                                  face->vertex(2) - face->vertex(1));
      return std::abs((point - face->center()) * normal) / normal.norm();
    }
  } // namespace

  template <int dim, typename Number>
  void
  cell_data_to_triangulation(const OriginalCells<dim>          &originals,
                             const PolygonalTriangulation<dim> &mesh,
                             const Vector<Number>              &values,
                             const Triangulation<dim>          &triangulation,
                             Vector<Number>                    &result)
  {
    require_originals(originals, mesh, triangulation, values.size(), mesh.n_active_cells());
    std::vector<std::pair<unsigned int, Number>> entries;
    for (unsigned int cell = 0; cell < originals.size(); ++cell)
      for (const auto &original : originals[cell])
        entries.emplace_back(original->active_cell_index(), values[cell]);
    if (dynamic_cast<const parallel::TriangulationBase<dim> *>(&triangulation) == nullptr)
      entries = join_all_ranks(mesh.get_communicator(), entries);
    result.reinit(triangulation.n_active_cells());
    for (const auto &[index, value] : entries)
      result[index] = value;
  }

  template <int dim, typename Number>
  void
  cell_data_from_triangulation(const OriginalCells<dim>          &originals,
                               const Triangulation<dim>          &triangulation,
                               const Vector<Number>              &values,
                               const PolygonalTriangulation<dim> &mesh,
                               Vector<Number>                    &result)
  {
    require_originals(
      originals, mesh, triangulation, values.size(), triangulation.n_active_cells());
    std::vector<Number> means(mesh.n_active_cells());
    for (unsigned int cell = 0; cell < originals.size(); ++cell)
      {
        // Differences from the first keep a constant exact.
        const Number first = values[originals[cell][0]->active_cell_index()];
        double       sum = 0, measure = 0;
        for (const auto &original : originals[cell])
          {
            sum += original->measure() * (values[original->active_cell_index()] - first);
            measure += original->measure();
          }
        means[cell] = first + sum / measure;
      }
    update_ghost_entries(MeshAccess::storage(mesh), means);
    result = Vector<Number>(means.begin(), means.end());
  }

  template <int dim>
  unsigned int
  vertex_number(const OriginalCells<dim>         &originals,
                const PolygonalCellAccessor<dim> &cell,
                const unsigned int                v)
  {
    const auto &original = only_original(originals, cell);
    require(v < original->n_vertices(), "The original cell has no vertex ", v, '.');
    for (const unsigned int k : cell.vertex_indices())
      if (cell.vertex(k) == original->vertex(v))
        return k;
    fail("The cell at ",
         cell.center(),
         " has no vertex at ",
         original->vertex(v),
         ". One of the two meshes has moved.");
  }

  // Most faces have all their vertices on one original face. The distance decides for those with a
  // vertex that was added.
  template <int dim>
  unsigned int
  original_face_number(const OriginalCells<dim>         &originals,
                       const PolygonalCellAccessor<dim> &cell,
                       const unsigned int                f)
  {
    const auto &original = only_original(originals, cell);
    require(f < cell.n_faces(), "The cell has no face ", f, '.');
    vertex_number(originals, cell, 0);
    const auto                                   face = cell.face(f);
    std::vector<std::pair<unsigned int, double>> misfits;
    for (const auto &candidate : original->face_iterators())
      {
        const auto vertices = face->vertex_indices();
        misfits.emplace_back(std::count_if(vertices.begin(),
                                           vertices.end(),
                                           [&](const unsigned int v) {
                                             return !has_vertex_at(candidate, face->vertex(v));
                                           }),
                             distance_to_plane(candidate, face->center()));
      }
    return std::min_element(misfits.begin(), misfits.end()) - misfits.begin();
  }

  template <int dim>
  std::vector<unsigned int>
  face_numbers(const OriginalCells<dim>         &originals,
               const PolygonalCellAccessor<dim> &cell,
               const unsigned int                f)
  {
    require(
      f < only_original(originals, cell)->n_faces(), "The original cell has no face ", f, '.');
    std::vector<unsigned int> numbers;
    for (const unsigned int k : cell.face_indices())
      if (original_face_number(originals, cell, k) == f)
        numbers.push_back(k);
    return numbers;
  }

  DEALVEM_INSTANTIATE_NUMBERS(cell_data_to_triangulation);
  DEALVEM_INSTANTIATE_NUMBERS(cell_data_from_triangulation);
  DEALVEM_INSTANTIATE(vertex_number);
  DEALVEM_INSTANTIATE(original_face_number);
  DEALVEM_INSTANTIATE(face_numbers);
} // namespace dealvem::PolygonalGridAdaptor
