#ifndef dealvem_numerics_mesh_loop_h
#define dealvem_numerics_mesh_loop_h

#include <deal.II/base/work_stream.h>
#include <deal.II/meshworker/assemble_flags.h>

#include <dealvem/dofs/polygonal_dof_handler.h>

namespace dealvem
{
  namespace internal
  {
    template <typename Iterator>
    struct CellOf
    {
      using type = PolygonalIterator<typename Iterator::AccessorType>;
    };

    template <typename Iterator>
    struct CellOf<dealii::IteratorRange<Iterator>> : CellOf<Iterator>
    {
    };

    template <typename Iterator, typename Scratch, typename Copy>
    struct Workers
    {
      using Same       = Iterator;
      using Cell       = typename CellOf<Iterator>::type;
      using OnCell     = std::function<void(const Cell &, Scratch &, Copy &)>;
      using Copier     = std::function<void(const Copy &)>;
      using OnBoundary = std::function<void(const Cell &, unsigned int, Scratch &, Copy &)>;
      using OnFace     = std::function<void(const Cell &,
                                        unsigned int,
                                        unsigned int,
                                        const Cell &,
                                        unsigned int,
                                        unsigned int,
                                        Scratch &,
                                        Copy &)>;

      template <typename Main>
      using CellMember = void (Main::*)(const Cell &, Scratch &, Copy &);
      template <typename Main>
      using BoundaryMember = void (Main::*)(const Cell &, unsigned int, Scratch &, Copy &);
      template <typename Main>
      using FaceMember = void (Main::*)(const Cell &,
                                        unsigned int,
                                        unsigned int,
                                        const Cell &,
                                        unsigned int,
                                        unsigned int,
                                        Scratch &,
                                        Copy &);
    };

    /// Empty for a null @p member.
    template <typename Main, typename... Arguments>
    std::function<void(Arguments...)>
    bind_member(Main &object, void (Main::*member)(Arguments...))
    {
      if (member == nullptr)
        return {};
      return [&object, member](Arguments... arguments) { (object.*member)(arguments...); };
    }

    /// Throws unless the flags and the workers go together.
    void
    check_mesh_loop(dealii::MeshWorker::AssembleFlags flags,
                    bool                              has_cell_worker,
                    bool                              has_boundary_worker,
                    bool                              has_face_worker);

    /// Whether an owned @p cell works on its inner or periodic face @p f.
    template <typename Cell>
    bool
    takes_face(const Cell                             &cell,
               const unsigned int                      f,
               const dealii::MeshWorker::AssembleFlags flags)
    {
      using namespace dealii::MeshWorker;
      const Cell neighbor = cell->neighbor_or_periodic_neighbor(f);
      if (neighbor->is_locally_owned())
        return (flags & assemble_own_interior_faces_both) != 0 ||
               ((flags & assemble_own_interior_faces_once) != 0 &&
                (cell == neighbor ? f < face_number_behind(*cell, f) : cell < neighbor));
      return (flags & assemble_ghost_faces_both) != 0 ||
             ((flags & assemble_ghost_faces_once) != 0 &&
              cell->subdomain_id() < neighbor->subdomain_id());
    }
  } // namespace internal

  /**
   * deal.II's `MeshWorker::mesh_loop` for polygons and polyhedra, with the same arguments and
   * flags. deal.II's own is tied to its `TriaIterator`.
   *
   * @see VEMInterfaceValues
   * @ingroup numerics
   */
  namespace VEMMeshWorker
  {
    /// Call the workers on the cells from @p begin to @p end and on their faces, using all threads.
    /// Iterators may be filtered. Periodic faces count as interior faces. The @p face_worker gets
    /// `numbers::invalid_unsigned_int` for both subface numbers.
    template <typename Iterator, typename Scratch, typename Copy>
    void
    mesh_loop(
      const Iterator                                                    &begin,
      const typename internal::Workers<Iterator, Scratch, Copy>::Same   &end,
      const typename internal::Workers<Iterator, Scratch, Copy>::OnCell &cell_worker,
      const typename internal::Workers<Iterator, Scratch, Copy>::Copier &copier,
      const Scratch                                                     &sample_scratch,
      const Copy                                                        &sample_copy,
      const dealii::MeshWorker::AssembleFlags flags = dealii::MeshWorker::assemble_own_cells,
      const typename internal::Workers<Iterator, Scratch, Copy>::OnBoundary &boundary_worker = {},
      const typename internal::Workers<Iterator, Scratch, Copy>::OnFace     &face_worker     = {},
      const unsigned int queue_length = 2 * dealii::MultithreadInfo::n_threads(),
      const unsigned int chunk_size   = 8)
    {
      using namespace dealii::MeshWorker;
      internal::check_mesh_loop(flags, bool(cell_worker), bool(boundary_worker), bool(face_worker));

      // Not every scheduler of deal.II passes an exception on.
      std::exception_ptr error;
      std::once_flag     first_error;
      std::atomic<bool>  has_failed = false;
      const auto         guarded    = [&](const auto &work) {
        try
          {
            if (!has_failed)
              work();
          }
        catch (...)
          {
            std::call_once(first_error, [&] { error = std::current_exception(); });
            has_failed = true;
          }
      };
      const auto on_cell =
        [&](const typename internal::Workers<Iterator, Scratch, Copy>::Cell &cell,
            Scratch                                                         &scratch,
            Copy                                                            &copy) {
          constexpr unsigned int none     = dealii::numbers::invalid_unsigned_int;
          const bool             is_owned = cell->is_locally_owned(),
                     is_wanted =
                       (flags & (is_owned ? assemble_own_cells : assemble_ghost_cells)) != 0;
          copy = sample_copy;
          if (is_wanted && (flags & cells_after_faces) == 0)
            cell_worker(cell, scratch, copy);
          for (unsigned int f = 0; f < cell->n_faces() && is_owned; ++f)
            if (cell->at_boundary(f) && !cell->has_periodic_neighbor(f))
              {
                if (boundary_worker)
                  boundary_worker(cell, f, scratch, copy);
              }
            else if (face_worker && internal::takes_face(cell, f, flags))
              face_worker(cell,
                          f,
                          none,
                          cell->neighbor_or_periodic_neighbor(f),
                          internal::face_number_behind(*cell, f),
                          none,
                          scratch,
                          copy);
          if (is_wanted && (flags & cells_after_faces) != 0)
            cell_worker(cell, scratch, copy);
        };
      dealii::WorkStream::run(
        begin,
        end,
        [&](const Iterator &cell, Scratch &scratch, Copy &copy) {
          guarded([&] { on_cell(cell, scratch, copy); });
        },
        [&](const Copy &copy) {
          guarded([&] {
            if (copier)
              copier(copy);
          });
        },
        sample_scratch,
        sample_copy,
        queue_length,
        chunk_size);
      if (error)
        std::rethrow_exception(error);
    }

    /// Call the workers on the cells of a @p range and on their faces, using all threads.
    template <typename Iterator, typename Scratch, typename Copy>
    void
    mesh_loop(
      dealii::IteratorRange<Iterator>                                    range,
      const typename internal::Workers<Iterator, Scratch, Copy>::OnCell &cell_worker,
      const typename internal::Workers<Iterator, Scratch, Copy>::Copier &copier,
      const Scratch                                                     &sample_scratch,
      const Copy                                                        &sample_copy,
      const dealii::MeshWorker::AssembleFlags flags = dealii::MeshWorker::assemble_own_cells,
      const typename internal::Workers<Iterator, Scratch, Copy>::OnBoundary &boundary_worker = {},
      const typename internal::Workers<Iterator, Scratch, Copy>::OnFace     &face_worker     = {},
      const unsigned int queue_length = 2 * dealii::MultithreadInfo::n_threads(),
      const unsigned int chunk_size   = 8)
    {
      VEMMeshWorker::mesh_loop(Iterator(*range.begin()),
                               *range.end(),
                               cell_worker,
                               copier,
                               sample_scratch,
                               sample_copy,
                               flags,
                               boundary_worker,
                               face_worker,
                               queue_length,
                               chunk_size);
    }

    /// Call member functions of @p object on the cells from @p begin to @p end and on their faces.
    template <typename Iterator, typename Scratch, typename Copy, typename Main>
    void
    mesh_loop(
      const Iterator                                                  &begin,
      const typename internal::Workers<Iterator, Scratch, Copy>::Same &end,
      Main                                                            &object,
      const typename internal::Workers<Iterator, Scratch, Copy>::template CellMember<Main>
        cell_worker,
      void (Main::*copier)(const Copy &),
      const Scratch                          &sample_scratch,
      const Copy                             &sample_copy,
      const dealii::MeshWorker::AssembleFlags flags = dealii::MeshWorker::assemble_own_cells,
      const typename internal::Workers<Iterator, Scratch, Copy>::template BoundaryMember<Main>
        boundary_worker = nullptr,
      const typename internal::Workers<Iterator, Scratch, Copy>::template FaceMember<Main>
                         face_worker  = nullptr,
      const unsigned int queue_length = 2 * dealii::MultithreadInfo::n_threads(),
      const unsigned int chunk_size   = 8)
    {
      using internal::bind_member;
      VEMMeshWorker::mesh_loop(begin,
                               end,
                               bind_member(object, cell_worker),
                               bind_member(object, copier),
                               sample_scratch,
                               sample_copy,
                               flags,
                               bind_member(object, boundary_worker),
                               bind_member(object, face_worker),
                               queue_length,
                               chunk_size);
    }

    /// Call member functions of @p object on the cells of a @p range and on their faces.
    template <typename Iterator, typename Scratch, typename Copy, typename Main>
    void
    mesh_loop(
      dealii::IteratorRange<Iterator> range,
      Main                           &object,
      const typename internal::Workers<Iterator, Scratch, Copy>::template CellMember<Main>
        cell_worker,
      void (Main::*copier)(const Copy &),
      const Scratch                          &sample_scratch,
      const Copy                             &sample_copy,
      const dealii::MeshWorker::AssembleFlags flags = dealii::MeshWorker::assemble_own_cells,
      const typename internal::Workers<Iterator, Scratch, Copy>::template BoundaryMember<Main>
        boundary_worker = nullptr,
      const typename internal::Workers<Iterator, Scratch, Copy>::template FaceMember<Main>
                         face_worker  = nullptr,
      const unsigned int queue_length = 2 * dealii::MultithreadInfo::n_threads(),
      const unsigned int chunk_size   = 8)
    {
      VEMMeshWorker::mesh_loop(Iterator(*range.begin()),
                               *range.end(),
                               object,
                               cell_worker,
                               copier,
                               sample_scratch,
                               sample_copy,
                               flags,
                               boundary_worker,
                               face_worker,
                               queue_length,
                               chunk_size);
    }
  } // namespace VEMMeshWorker
} // namespace dealvem

#endif
