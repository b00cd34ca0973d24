#include <deal.II/distributed/tria_base.h>
#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/grid/manifold_lib.h>

#include <dealvem/grid/grid_adaptor.h>

#include "base/errors.h"
#include "geometry/manifold_curves.h"
#include "grid/curved_cells.h"
#include "grid/distribution.h"
#include "grid/generators/agglomeration.h"
#include "grid/mesh_access.h"
#include "grid/refinement.h"
#include "parallel/collective.h"

namespace dealvem::PolygonalGridAdaptor
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// This rank's cells of a triangulation, as polygons.
    struct SourceCells
    {
      SourceCells(const Triangulation<2> &triangulation,
                  const MPI_Comm          comm,
                  const CurvedEdges       curved_edges)
        : curved_edges(curved_edges)
      {
        require(triangulation.n_global_active_cells() > 0, "The triangulation is empty.");
        tags.resize(triangulation.n_vertices());
        std::iota(tags.begin(), tags.end(), 0);
        if (const auto *parallel =
              dynamic_cast<const parallel::TriangulationBase<2> *>(&triangulation))
          {
            require(number_of_ranks(mpi_communicator_of(*parallel)) == number_of_ranks(comm),
                    "The triangulation and the polygon mesh have different communicators. "
                    "Construct the mesh with the triangulation's.");
            distributed = true;
            number_vertices_globally(triangulation);
          }

        collectively(comm, [&] { add_cells(triangulation); });
        if (curved_edges == CurvedEdges::keep)
          copy_manifolds(triangulation, comm);
      }

      /// Load balancing may bring any face to any rank, so all need all manifolds. A transfinite
      /// one refers to the triangulation, which the mesh may outlive; its faces keep their curves
      /// without it.
      void
      copy_manifolds(const Triangulation<2> &triangulation, const MPI_Comm comm)
      {
        std::set<types::manifold_id> ids;
        for (const auto &entry : cells.corner_shapes)
          ids.insert(entry.second.manifold_id);
        for (const types::manifold_id id : unite_all_ranks(comm, ids))
          if (const Manifold<2> &manifold = triangulation.get_manifold(id);
              dynamic_cast<const TransfiniteInterpolationManifold<2> *>(&manifold) == nullptr)
            manifolds[id] = manifold.clone();
      }

      void
      add_cells(const Triangulation<2> &triangulation)
      {
        CellListBuilder builder(cells);
        for (const auto &cell : triangulation.active_cell_iterators())
          if (cell->is_locally_owned())
            {
              const bool                        is_triangle  = cell->n_vertices() == 3;
              const std::array<unsigned int, 4> vertex_order = {{0, 1, is_triangle ? 2U : 3U, 2}},
                                                face_order   = {{is_triangle ? 0U : 2U,
                                                                 1,
                                                               is_triangle ? 2U : 3U,
                                                                 0}};
              CellRecord record;
              record.material_id = cell->material_id();
              for (const unsigned int k : cell->vertex_indices())
                add_face(
                  cell->face(face_order[k]), cell->vertex_index(vertex_order[k]), record.corners);
              builder.add(record);
              iterators.push_back(cell);
            }
      }

      /// Vertex indices differ between ranks, but the DoF indices of a linear element do not.
      void
      number_vertices_globally(const Triangulation<2> &triangulation)
      {
        require(
          !triangulation.is_mixed_mesh(),
          "A parallel triangulation that mixes triangles and quadrilaterals cannot be adapted.");
        DoFHandler<2> vertices(triangulation);
        if (triangulation.all_reference_cells_are_hyper_cube())
          vertices.distribute_dofs(FE_Q<2>(1));
        else
          vertices.distribute_dofs(FE_SimplexP<2>(1));
        for (const auto &cell : vertices.active_cell_iterators())
          if (!cell->is_artificial())
            for (const unsigned int v : cell->vertex_indices())
              tags[cell->vertex_index(v)] = cell->vertex_dof_index(v, 0);
      }

      /// Add the vertex @p from and the hanging nodes between it and the other end of @p face.
      void
      add_face(const Triangulation<2>::face_iterator &face,
               const unsigned int                     from,
               std::vector<Corner>                   &corners)
      {
        const unsigned int start = face->vertex_index(0) == from ? 0 : 1;
        if (!face->has_children())
          return corners.push_back(
            {face->vertex(start), tags[from], face->boundary_id(), 0, shape_of(face)});
        const unsigned int near =
          face->child(0)->vertex_index(0) == from || face->child(0)->vertex_index(1) == from ? 0 :
                                                                                               1;
        add_face(face->child(near), from, corners);
        add_face(face->child(1 - near),
                 face->child(near)->vertex_index(0) + face->child(near)->vertex_index(1) - from,
                 corners);
      }

      FaceShape
      shape_of(const Triangulation<2>::face_iterator &face)
      {
        if (curved_edges == CurvedEdges::straighten ||
            face->manifold_id() == numbers::flat_manifold_id)
          return {};
        const auto [entry, is_new] = curves.try_emplace(face->index());
        if (is_new)
          entry->second = curve_on(face->get_manifold(), face->vertex(0), face->vertex(1));
        return {entry->second, face->manifold_id()};
      }

      CurvedEdges                                         curved_edges;
      std::map<int, CurvePointer>                         curves;
      ManifoldsById                                       manifolds;
      CellList                                            cells;
      std::vector<Triangulation<2>::active_cell_iterator> iterators;
      std::vector<std::uint64_t>                          tags;
      bool                                                distributed = false;
    };

    OriginalCells<2>
    fill_mesh(const SourceCells               &source,
              const std::vector<unsigned int> &labels,
              const InvalidAgglomerates        policy,
              PolygonalTriangulation<2>       &mesh)
    {
      Agglomerator                                      agglomerator(source.cells);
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
      CellList         cells;
      CellListBuilder  builder(cells);
      OriginalCells<2> originals(last - first);
      for (std::uint64_t g = first; g < last; ++g)
        {
          builder.add(agglomerator.outline(groups[g], defect).value());
          for (const unsigned int cell : groups[g])
            originals[g - first].push_back(source.iterators[cell]);
        }
      number_cells(mesh.get_communicator(), cells);
      collectively(mesh.get_communicator(), [&] { check_curved_cells(cells, cells.n_cells()); });
      MeshStorage &storage = MeshAccess::storage(mesh);
      set_owned_cells(storage, std::move(cells));
      for (const auto &[id, manifold] : source.manifolds)
        storage.manifolds.emplace(id, manifold);
      unfold_chords(storage);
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
    const SourceCells         source(triangulation, mesh.get_communicator(), curved_edges);
    std::vector<unsigned int> owned_labels;
    for (const auto &cell : source.iterators)
      owned_labels.push_back(labels[cell->active_cell_index()]);
    return fill_mesh(source, owned_labels, policy, mesh);
  }

  template <int dim>
  OriginalCells<dim>
  agglomerate(const Triangulation<dim>    &triangulation,
              const unsigned int           n_polygons,
              PolygonalTriangulation<dim> &mesh,
              const CurvedEdges            curved_edges)
  {
    require(n_polygons > 0, "The number of agglomerates must be at least 1.");
    const SourceCells   source(triangulation, mesh.get_communicator(), curved_edges);
    const std::uint64_t n_local =
      std::uint64_t(n_polygons) * source.cells.n_cells() / triangulation.n_global_active_cells();
    std::vector<unsigned int> labels;
    collectively(mesh.get_communicator(), [&] {
      labels = Agglomerator(source.cells).partition(std::max<std::uint64_t>(n_local, 1));
    });
    return fill_mesh(source, labels, InvalidAgglomerates::split, mesh);
  }

  template OriginalCells<2>
  adapt(const Triangulation<2> &, PolygonalTriangulation<2> &, CurvedEdges);
  template OriginalCells<2>
  agglomerate(const Triangulation<2> &,
              const std::vector<unsigned int> &,
              PolygonalTriangulation<2> &,
              InvalidAgglomerates,
              CurvedEdges);
  template OriginalCells<2>
  agglomerate(const Triangulation<2> &, unsigned int, PolygonalTriangulation<2> &, CurvedEdges);
} // namespace dealvem::PolygonalGridAdaptor
