#include <dealvem/grid/grid_tools.h>

#include "base/instantiation.h"
#include "geometry/curved/curved_face.h"
#include "grid/cells/cell_measures.h"
#include "grid/face_shapes.h"
#include "grid/mesh_access.h"

namespace dealvem::PolygonalGridTools
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    bool
    is_convex_cell(const CellComplex<2> &mesh, const unsigned int cell)
    {
      return is_convex(outline_of(mesh, cell));
    }

    bool
    is_convex_cell(const CellComplex<3> &mesh, const unsigned int cell)
    {
      return shape_of(mesh, cell).is_convex();
    }

    /// What differs with the dimension.
    void
    add_boundary(const CellComplex<2> &mesh, MeshStatistics &result)
    {
      result.n_boundary_edges = result.n_boundary_faces;
      result.area             = result.volume;
      for (unsigned int side = 0; side < mesh.offsets[mesh.n_owned_cells]; ++side)
        if (mesh.shape(side).curve != nullptr && (mesh.at_boundary(side) || !mesh.is_inward(side)))
          ++result.n_curved_edges;
    }

    void
    add_boundary(const CellComplex<3> &mesh, MeshStatistics &result)
    {
      std::vector<unsigned int>       owners = mesh.owners(1), of_curves = owners;
      const std::vector<unsigned int> of_faces = mesh.owners(2);
      for (const auto &[face, shape] : mesh.face_shapes)
        if (shape.surface != nullptr)
          {
            result.n_curved_faces += of_faces[face] == mesh.rank ? 1 : 0;
            for (unsigned int k = 0; k < shape.surface->curves.size(); ++k)
              if (shape.surface->curves[k] != nullptr &&
                  std::exchange(of_curves[mesh.face_edges[mesh.face_offsets[face] + k]],
                                invalid_index) == mesh.rank)
                ++result.n_curved_edges;
          }
      for (unsigned int side = 0; side < mesh.sides.size(); ++side)
        if (const unsigned int face = mesh.face_index(side); mesh.at_boundary(side))
          {
            if (side < mesh.offsets[mesh.n_owned_cells])
              result.area += face_measure_and_center(mesh, side).first;
            for (unsigned int k = mesh.face_offsets[face]; k < mesh.face_offsets[face + 1]; ++k)
              result.n_boundary_edges +=
                std::exchange(owners[mesh.face_edges[k]], invalid_index) == mesh.rank ? 1 : 0;
          }
    }
  } // namespace

  template <int dim>
  MeshStatistics
  statistics(const PolygonalTriangulation<dim> &mesh)
  {
    update_shapes(MeshAccess::storage(mesh));
    const CellComplex<dim> &cells = MeshAccess::storage(mesh);
    MeshStatistics          result;
    result.min_vertices_per_cell = result.min_faces_per_cell = invalid_index;
    result.min_diameter = result.min_edge_ratio = result.min_measure = result.min_face_ratio =
      std::numeric_limits<double>::max();
    long double volume = 0;
    for (unsigned int cell = 0; cell < cells.n_owned_cells; ++cell)
      {
        const double       size    = cell_diameter(cells, cell);
        const double       measure = measure_and_centroid(cells, cell).first;
        const unsigned int n_faces = cells.offsets[cell + 1] - cells.offsets[cell];
        volume += measure;
        result.min_measure        = std::min(result.min_measure, measure);
        result.max_measure        = std::max(result.max_measure, measure);
        result.min_faces_per_cell = std::min(result.min_faces_per_cell, n_faces);
        result.max_faces_per_cell = std::max(result.max_faces_per_cell, n_faces);
        result.n_nonconvex_cells += is_convex_cell(cells, cell) ? 0 : 1;
        result.min_vertices_per_cell =
          std::min(result.min_vertices_per_cell, cells.n_vertices_of_cell(cell));
        result.max_vertices_per_cell =
          std::max(result.max_vertices_per_cell, cells.n_vertices_of_cell(cell));
        result.min_diameter   = std::min(result.min_diameter, size);
        result.max_diameter   = std::max(result.max_diameter, size);
        result.max_elongation = std::max(result.max_elongation, cell_elongation(cells, cell));
        for (unsigned int side = cells.offsets[cell]; side < cells.offsets[cell + 1]; ++side)
          {
            result.n_boundary_faces += cells.at_boundary(side) ? 1 : 0;
            result.min_face_ratio =
              std::min(result.min_face_ratio,
                       face_measure_and_center(cells, side).first / std::pow(size, dim - 1));
          }
        cells.for_each_entity(cell, 1, [&](const unsigned int edge, bool) {
          const Indices ends = cells.vertices_of(1, edge);
          result.min_edge_ratio =
            std::min(result.min_edge_ratio,
                     cells.vertices[ends[0]].distance(cells.vertices[ends[1]]) / size);
        });
      }
    result.volume = static_cast<double>(volume);
    add_boundary(cells, result);

    using Utilities::MPI::max, Utilities::MPI::min, Utilities::MPI::sum;
    const MPI_Comm comm = cells.communicator;
    return {sum(result.n_boundary_edges, comm),
            sum(result.n_nonconvex_cells, comm),
            min(result.min_vertices_per_cell, comm),
            max(result.max_vertices_per_cell, comm),
            sum(result.area, comm),
            min(result.min_diameter, comm),
            max(result.max_diameter, comm),
            min(result.min_edge_ratio, comm),
            max(result.max_elongation, comm),
            sum(result.n_curved_edges, comm),
            sum(result.n_boundary_faces, comm),
            sum(result.volume, comm),
            min(result.min_faces_per_cell, comm),
            max(result.max_faces_per_cell, comm),
            min(result.min_measure, comm),
            max(result.max_measure, comm),
            min(result.min_face_ratio, comm),
            sum(result.n_curved_faces, comm)};
  }

  DEALVEM_INSTANTIATE(statistics);
} // namespace dealvem::PolygonalGridTools
