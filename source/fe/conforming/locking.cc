#include "base/instantiation.h"
#include "fe/conforming/locking.h"
#include "fe/local_space.h"
#include "grid/cells/cell_measures.h"
#include "grid/mesh_access.h"

namespace dealvem::internal
{
  namespace
  {
    /// A vertex may stand so many thicknesses beside its place.
    constexpr double max_offset = 3;

    /// Whether a needle has a vertex that lies at neither of its ends.
    template <int dim>
    bool
    has_middle_vertex(const LocalSpace<dim> &space)
    {
      const auto          axes = eigenvectors(symmetrize(space.anisotropy.covariance()));
      std::vector<double> stations;
      for (const dealii::Point<dim> &vertex : space.cell.vertices)
        stations.push_back((vertex - space.origin()) * axes[0].second);
      const auto [first, last] = std::minmax_element(stations.begin(), stations.end());
      const double tolerance   = max_offset * std::sqrt(12 / space.anisotropy.eigenvalues[1]);
      return std::any_of(
        stations.begin(), stations.end(), [low = *first, high = *last, tolerance](const double s) {
          return s > low + tolerance && s < high - tolerance;
        });
    }

    /// Whether a short edge leads across a plate from each of its vertices.
    bool
    is_upright(const LocalSpace<3> &space)
    {
      const double      thickness = 2 * space.solid.volume / space.solid.surface;
      std::vector<bool> has_partner(space.cell.vertices.size());
      for (const auto &[a, b] : space.cell.edges)
        if (space.cell.vertices[a].distance(space.cell.vertices[b]) < (1 + max_offset) * thickness)
          has_partner[a] = has_partner[b] = true;
      return std::count(has_partner.begin(), has_partner.end(), false) == 0;
    }

    template <int dim>
    bool
    locks(const LocalSpace<dim> &space)
    {
      const std::array<double, dim> &eigenvalues = space.anisotropy.eigenvalues;
      if constexpr (dim == 3)
        if (space.cell.is_curved() && eigenvalues[0] > 100 * eigenvalues[1])
          return !is_upright(space);
      if (const double aspect = std::sqrt(eigenvalues[0] / eigenvalues[1]); aspect > 10)
        if (space.columns.size() == 0 ||
            space.columns.misalignment * aspect > max_offset * std::sqrt(12.))
          return true;
      return eigenvalues[1] > 100 * eigenvalues[dim - 1] && has_middle_vertex(space);
    }
  } // namespace

  template <int dim>
  std::uint64_t
  count_locking_cells(const PolygonalTriangulation<dim> &mesh)
  {
    const FE_VEM<dim> linear(1);
    LocalSpace<dim>   space;
    std::uint64_t     count = 0;
    for (const auto &cell : mesh.active_cell_iterators())
      if (cell->is_locally_owned() &&
          cell_elongation(MeshAccess::storage(mesh), cell->index()) > 1.5)
        try
          {
            space.cell.read(*cell, linear);
            space.reinit();
            count += locks(space) ? 1 : 0;
          }
        catch (const ExcVEM &)
          {
            // It is too thin for any element.
            ++count;
          }
    return dealii::Utilities::MPI::sum(count, mesh.get_communicator());
  }

  DEALVEM_INSTANTIATE(count_locking_cells);
} // namespace dealvem::internal
