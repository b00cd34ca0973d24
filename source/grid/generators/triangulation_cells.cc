#include <deal.II/distributed/tria_base.h>
#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/grid/manifold_lib.h>

#include <iostream>

#include "geometry/curved/face_sources.h"
#include "grid/cells/curved_solids.h"
#include "grid/cells/warped_faces.h"
#include "grid/generators/triangulation_cells.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    using VertexTags = std::vector<std::uint64_t>;

    /// Vertex indices differ between ranks, but the DoF indices of a linear element do not.
    template <int dim>
    void
    number_vertices_globally(const Triangulation<dim> &triangulation, VertexTags &tags)
    {
      require(triangulation.all_reference_cells_are_hyper_cube() ||
                triangulation.all_reference_cells_are_simplex(),
              "A parallel triangulation can be adapted only if its cells are all simplices, or all "
              "quadrilaterals or hexahedra.");
      DoFHandler<dim> vertices(triangulation);
      if (triangulation.all_reference_cells_are_hyper_cube())
        vertices.distribute_dofs(FE_Q<dim>(1));
      else
        vertices.distribute_dofs(FE_SimplexP<dim>(1));
      for (const auto &cell : vertices.active_cell_iterators())
        if (!cell->is_artificial())
          for (const unsigned int v : cell->vertex_indices())
            tags[cell->vertex_index(v)] = cell->vertex_dof_index(v, 0);
    }

    /// Call `visit(part, end)` for the finest parts of a @p line, from its vertex @p from on. `end`
    /// is 0 or 1, whichever comes first.
    template <typename Line, typename Visitor>
    void
    for_each_part(const Line &line, const unsigned int from, const Visitor &visit)
    {
      if (!line->has_children())
        return visit(line, line->vertex_index(0) == from ? 0 : 1);
      const unsigned int near =
        line->child(0)->vertex_index(0) == from || line->child(0)->vertex_index(1) == from ? 0 : 1;
      for_each_part(Line(line->child(near)), from, visit);
      for_each_part(Line(line->child(1 - near)),
                    line->child(near)->vertex_index(0) + line->child(near)->vertex_index(1) - from,
                    visit);
    }

    /// The vertices of a triangle or quadrilateral in the order around it, and the line that leaves
    /// each.
    std::pair<unsigned int, unsigned int>
    corner_and_line(const unsigned int n_vertices, const unsigned int k)
    {
      constexpr std::array<unsigned int, 4> corners = {{0, 1, 3, 2}}, lines = {{2, 1, 3, 0}};
      return n_vertices == 3 ? std::pair(k, k) : std::pair(corners[k], lines[k]);
    }

    void
    read_cells(TriangulationCells<2> &source,
               const VertexTags      &tags,
               const MPI_Comm         comm,
               const CurvedEdges      curved_edges)
    {
      std::map<int, CurvePointer> curves;
      const auto shape_of = [&](const Triangulation<2>::face_iterator &face) -> FaceShape {
        if (curved_edges == CurvedEdges::straighten ||
            face->manifold_id() == numbers::flat_manifold_id)
          return {};
        const auto [entry, is_new] = curves.try_emplace(face->index());
        if (is_new)
          entry->second = curve_on(face->get_manifold(), face->vertex(0), face->vertex(1));
        return {entry->second, face->manifold_id()};
      };
      collectively(comm, [&] {
        CellBuilder<2> builder(source.cells);
        for (const auto &cell : source.iterators)
          {
            CellRecord<2> record;
            record.material_id = cell->material_id();
            for (const unsigned int k : cell->vertex_indices())
              {
                const auto [corner, line] = corner_and_line(cell->n_vertices(), k);
                for_each_part(
                  cell->face(line),
                  cell->vertex_index(corner),
                  [&](const Triangulation<2>::face_iterator &part, const unsigned int end) {
                    record.corners.push_back({part->vertex(end),
                                              tags[part->vertex_index(end)],
                                              part->at_boundary() ? part->boundary_id() : 0,
                                              shape_of(part)});
                  });
              }
            builder.add(record);
          }
      });
    }

    using SolidFace = Triangulation<3>::face_iterator;

    /// The faces of a triangulation in 3D, as loops with their shapes.
    class FaceReader
    {
    public:
      FaceReader(const VertexTags &tags, const CurvedEdges curved_edges)
        : tags(tags)
        , curved_edges(curved_edges)
      {}

      /// Add a face, or its finest parts, each with the hanging vertices of its edges.
      void
      add_face(const SolidFace &face, CellRecord<3> &record)
      {
        for (unsigned int child = 0; face->has_children() && child < face->n_children(); ++child)
          add_face(face->child(child), record);
        if (face->has_children())
          return;
        FaceLoop corners, loop;
        bool     has_manifold = face->manifold_id() != numbers::flat_manifold_id;
        for (const unsigned int k : face->vertex_indices())
          {
            const unsigned int n = face->n_vertices(), corner = corner_and_line(n, k).first,
                               from = face->vertex_index(corner),
                               to   = face->vertex_index(corner_and_line(n, next_of(k, n)).first);
            unsigned int line       = 0;
            while (line + 1 < n &&
                   std::minmax({face->line(line)->vertex_index(0),
                                face->line(line)->vertex_index(1)}) != std::minmax({from, to}))
              ++line;
            corners.push_back({face->vertex(corner), tags[from]});
            has_manifold = note_curve(face->line(line)) || has_manifold;
            for_each_part(face->line(line), from, [&](const auto &part, const unsigned int end) {
              loop.push_back({part->vertex(end), tags[part->vertex_index(end)]});
              has_manifold = note_curve(part) || has_manifold;
            });
          }
        record.corners.insert(record.corners.end(), loop.begin(), loop.end());
        record.close_face(face->at_boundary() ? face->boundary_id() : 0,
                          has_manifold && curved_edges == CurvedEdges::keep ?
                            shape_of(face, corners, loop) :
                            FaceShape());
      }

    private:
      /// Returns whether the @p line has a manifold.
      template <typename Line>
      bool
      note_curve(const Line &line)
      {
        if (line->manifold_id() == numbers::flat_manifold_id ||
            curved_edges == CurvedEdges::straighten)
          return false;
        const auto [entry, is_new] =
          curves.try_emplace(std::minmax(tags[line->vertex_index(0)], tags[line->vertex_index(1)]));
        if (is_new)
          entry->second = curve_on(line->get_manifold(), line->vertex(0), line->vertex(1));
        return true;
      }

      FaceShape
      shape_of(const SolidFace &face, const FaceLoop &corners, const FaceLoop &loop)
      {
        const auto [entry, is_new] =
          shapes.try_emplace(face->index(), FaceShape{nullptr, face->manifold_id()});
        if (!is_new)
          return entry->second;
        const auto curve_between = [this](const Corner<3> &a, const Corner<3> &b) {
          const auto found = curves.find(std::minmax(a.tag, b.tag));
          return found != curves.end() ? found->second : nullptr;
        };
        CurvedFace surface = blended_face(corners, curve_between);
        if (face->manifold_id() != numbers::flat_manifold_id)
          follow_manifold(surface, face->get_manifold());
        // A face that is merely warped may have to be split.
        if (!surface.has_curves() && surface.heights.n_powers == 0 &&
            !blended_face(loop, curve_between).has_curves())
          return entry->second;
        if (loop.size() > corners.size())
          {
            Loop chords;
            for (const Corner<3> &corner : loop)
              chords.push_back(corner.point);
            require(is_simple(chords),
                    "The triangulation's face at ",
                    face->center(),
                    " is so thin that its hanging vertices sag through its chords. Refine the "
                    "layer through its whole thickness there, or refine it further all over.");
            const CurvedFace whole = std::exchange(surface, blended_face(loop, curve_between));
            follow_whole(surface, whole);
          }
        entry->second.surface = unless_flat(std::move(surface));
        return entry->second;
      }

      const VertexTags &tags;
      CurvedEdges       curved_edges;
      /// By the tags of their ends, and by the face's index.
      std::map<std::pair<std::uint64_t, std::uint64_t>, SpaceCurvePointer> curves;
      std::map<int, FaceShape>                                             shapes;
    };

    void
    read_solid(const Triangulation<3>::cell_iterator &cell,
               FaceReader                            &faces,
               FaceSplitter                          &splitter,
               CellRecord<3>                         &record)
    {
      thread_local std::vector<bool> at_boundary;
      at_boundary.clear();
      record.clear();
      record.material_id = cell->material_id();
      for (const unsigned int f : cell->face_indices())
        {
          faces.add_face(cell->face(f), record);
          at_boundary.resize(record.face_ids.size(), cell->at_boundary(f));
        }
      try
        {
          orient_faces(record);
          splitter.split(
            record,
            [](const unsigned int f) -> bool { return at_boundary[f]; },
            1e-9 * extent_of(record));
        }
      catch (const ExcVEM &error)
        {
          fail("The triangulation's cell at ", cell->center(), ' ', error.what());
        }
    }

    void
    read_cells(TriangulationCells<3> &source,
               const VertexTags      &tags,
               const MPI_Comm         comm,
               const CurvedEdges      curved_edges)
    {
      FaceSplitter splitter({}, curved_edges);
      FaceReader   faces(tags, curved_edges);
      do
        collectively(comm, [&] {
          CellBuilder<3> builder(source.cells = {});
          CellRecord<3>  record;
          for (const auto &cell : source.iterators)
            {
              read_solid(cell, faces, splitter, record);
              builder.add(record);
            }
        });
      while (splitter.starts_another_pass(comm));
      const std::set<std::uint64_t> split(splitter.warped_faces.begin(),
                                          splitter.warped_faces.end());
      if (const std::size_t n =
            source.distributed ? unite_all_ranks(comm, split).size() : split.size();
          n > 0 && this_rank(comm) == 0)
        std::cerr << "dealvem: warning: split " << counted(n, "warped face") << " into triangles."
                  << std::endl;
    }
  } // namespace

  template <int dim>
  TriangulationCells<dim>::TriangulationCells(const Triangulation<dim> &triangulation,
                                              const MPI_Comm            comm,
                                              const CurvedEdges         curved_edges)
  {
    require(triangulation.n_global_active_cells() > 0, "The triangulation is empty.");
    VertexTags tags(triangulation.n_vertices());
    std::iota(tags.begin(), tags.end(), 0);
    if (const auto *parallel =
          dynamic_cast<const parallel::TriangulationBase<dim> *>(&triangulation))
      {
        require(number_of_ranks(mpi_communicator_of(*parallel)) == number_of_ranks(comm),
                "The triangulation and the polygon mesh have different communicators. Construct "
                "the mesh with the triangulation's.");
        distributed = true;
        number_vertices_globally(triangulation, tags);
      }
    for (const auto &cell : triangulation.active_cell_iterators())
      if (cell->is_locally_owned())
        iterators.push_back(cell);
    read_cells(*this, tags, comm, curved_edges);
    collectively(comm, [&] { find_face_cells(cells); });

    // Load balancing may bring any face to any rank, so all need all manifolds. A transfinite one
    // refers to the triangulation, which the mesh may outlive; its faces keep their shapes
    // without it.
    std::set<types::manifold_id> ids;
    for (const auto &entry : cells.face_shapes)
      if (entry.second.manifold_id != numbers::flat_manifold_id)
        ids.insert(entry.second.manifold_id);
    for (const types::manifold_id id : unite_all_ranks(comm, ids))
      if (const Manifold<dim> &manifold = triangulation.get_manifold(id);
          dynamic_cast<const TransfiniteInterpolationManifold<dim> *>(&manifold) == nullptr)
        manifolds[id] = manifold.clone();
  }

  template struct TriangulationCells<2>;
  template struct TriangulationCells<3>;
} // namespace dealvem::internal
