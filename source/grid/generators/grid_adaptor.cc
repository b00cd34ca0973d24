#include <dealvem/grid/grid_adaptor.h>
#include <dealvem/grid/grid_tools.h>

#include "base/errors.h"
#include "base/instantiation.h"
#include "grid/adapt/refinement.h"
#include "grid/cells/cell_builder.h"
#include "grid/cells/curved_cells.h"
#include "grid/cells/curved_solids.h"
#include "grid/distribution.h"
#include "grid/generators/agglomeration.h"
#include "grid/generators/triangulation_cells.h"
#include "grid/mesh_access.h"
#include "grid/walls.h"
#include "parallel/collective.h"

namespace dealvem::PolygonalGridAdaptor
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// The pairs of boundary ids that `add_periodicity()` has joined by a shift along one axis.
    template <int dim>
    std::vector<PeriodicBoundaries>
    periodic_pairs_of(const Triangulation<dim> &triangulation, const MPI_Comm comm)
    {
      // The direction dim stands for any other map.
      std::set<std::array<unsigned int, 3>> found;
      for (const auto &[here, there] : triangulation.get_periodic_face_map())
        if (const auto first = here.first->face(here.second),
            second           = there.first.first->face(there.first.second);
            here.first->level() == 0 && first->boundary_id() < second->boundary_id())
          {
            const Tensor<1, dim> shift     = second->center() - first->center();
            unsigned int         direction = 0;
            while (direction < dim && std::abs(shift[direction]) < (1 - 1e-12) * shift.norm())
              ++direction;
            found.insert({{first->boundary_id(), second->boundary_id(), direction}});
          }
      found = unite_all_ranks(comm, found);
      std::vector<PeriodicBoundaries> pairs;
      for (const auto &[first, second, direction] : found)
        if (found.count({{first, second, dim}}) == 0)
          pairs.push_back({first, second, direction});
      return pairs;
    }

    template <int dim>
    OriginalCells<dim>
    fill_mesh(const Triangulation<dim>        &triangulation,
              const TriangulationCells<dim>   &source,
              const std::vector<unsigned int> &labels,
              const InvalidAgglomerates        policy,
              PolygonalTriangulation<dim>     &mesh)
    {
      Agglomerator<dim>                                 agglomerator(source.cells);
      std::map<unsigned int, std::vector<unsigned int>> labelled;
      for (unsigned int cell = 0; cell < labels.size(); ++cell)
        labelled[labels[cell]].push_back(cell);
      std::vector<std::vector<unsigned int>> groups;
      std::string                            defect;
      collectively(mesh.get_communicator(), [&] {
        for (const auto &[label, members] : labelled)
          {
            if (policy == InvalidAgglomerates::refuse && !agglomerator.outline(members, defect))
              fail("The agglomerate with the label ",
                   label,
                   ' ',
                   defect,
                   ". Change the labels, or allow it to be split.");
            for (std::vector<unsigned int> &group : agglomerator.split(members))
              groups.push_back(std::move(group));
          }
      });

      const auto [first, last] =
        even_share(source.distributed ? MPI_COMM_SELF : mesh.get_communicator(), groups.size());
      CellComplex<dim>   cells;
      CellBuilder<dim>   builder(cells);
      OriginalCells<dim> originals(last - first);
      for (std::uint64_t g = first; g < last; ++g)
        {
          builder.add(agglomerator.outline(groups[g], defect).value());
          for (const unsigned int cell : groups[g])
            originals[g - first].push_back(source.iterators[cell]);
        }
      number_cells(mesh.get_communicator(), cells);
      CellComplex<dim> &storage = MeshAccess::storage(mesh);
      collectively(mesh.get_communicator(), [&] { check_curved_cells(cells, cells.n_cells()); });
      set_owned_cells(storage, std::move(cells));
      storage.manifolds.insert(source.manifolds.begin(), source.manifolds.end());
      if constexpr (dim == 2)
        unfold_chords(storage);
      separate_cells(storage);
      for (const PeriodicBoundaries &pair :
           periodic_pairs_of(triangulation, mesh.get_communicator()))
        PolygonalGridTools::make_periodic(mesh, pair);
      return originals;
    }
  } // namespace

  template <int dim>
  OriginalCells<dim>
  adapt(const Triangulation<dim>    &triangulation,
        PolygonalTriangulation<dim> &mesh,
        const CurvedEdges            curved_edges)
  {
    std::vector<unsigned int> labels(triangulation.n_active_cells());
    std::iota(labels.begin(), labels.end(), 0);
    return agglomerate(triangulation, labels, mesh, InvalidAgglomerates::split, curved_edges);
  }

  template <int dim>
  OriginalCells<dim>
  agglomerate(const Triangulation<dim>        &triangulation,
              const std::vector<unsigned int> &labels,
              PolygonalTriangulation<dim>     &mesh,
              const InvalidAgglomerates        policy,
              const CurvedEdges                curved_edges)
  {
    require(
      !on_any_rank(mesh.get_communicator(), labels.size() != triangulation.n_active_cells()),
      "Agglomeration needs one label for each of the triangulation's n_active_cells() cells.");
    const TriangulationCells<dim> source(triangulation, mesh.get_communicator(), curved_edges);
    std::vector<unsigned int>     owned_labels;
    for (const auto &cell : source.iterators)
      owned_labels.push_back(labels[cell->active_cell_index()]);
    return fill_mesh(triangulation, source, owned_labels, policy, mesh);
  }

  template <int dim>
  OriginalCells<dim>
  agglomerate(const Triangulation<dim>    &triangulation,
              const unsigned int           n_polygons,
              PolygonalTriangulation<dim> &mesh,
              const CurvedEdges            curved_edges)
  {
    require(n_polygons > 0, "The number of agglomerates must be at least 1.");
    const TriangulationCells<dim> source(triangulation, mesh.get_communicator(), curved_edges);
    const std::uint64_t           n_local =
      std::uint64_t(n_polygons) * source.cells.n_cells() / triangulation.n_global_active_cells();
    std::vector<unsigned int> labels;
    collectively(mesh.get_communicator(), [&] {
      labels = Agglomerator(source.cells).partition(std::max<std::uint64_t>(n_local, 1));
    });
    return fill_mesh(triangulation, source, labels, InvalidAgglomerates::split, mesh);
  }

  DEALVEM_INSTANTIATE(adapt);
  template OriginalCells<2>
  agglomerate(const Triangulation<2> &,
              const std::vector<unsigned int> &,
              PolygonalTriangulation<2> &,
              InvalidAgglomerates,
              CurvedEdges);
  template OriginalCells<2>
  agglomerate(const Triangulation<2> &, unsigned int, PolygonalTriangulation<2> &, CurvedEdges);
  template OriginalCells<3>
  agglomerate(const Triangulation<3> &,
              const std::vector<unsigned int> &,
              PolygonalTriangulation<3> &,
              InvalidAgglomerates,
              CurvedEdges);
  template OriginalCells<3>
  agglomerate(const Triangulation<3> &, unsigned int, PolygonalTriangulation<3> &, CurvedEdges);
} // namespace dealvem::PolygonalGridAdaptor
