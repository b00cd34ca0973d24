#include "grid/adapt/polyhedra/regular_cuts.h"
#include "grid/adapt/polyhedra/solid_family.h"
#include "grid/adapt/polyhedra/solid_sweep.h"
#include "grid/cell_messages.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  namespace
  {
    /// When a cell is cut. Those with the least freedom go first, and the rest in a sweep through
    /// space, which hands a cut on through a stack of thin cells.
    struct Turn
    {
      enum class Group : std::uint8_t
      {
        regular,
        thin,
        other
      };

      bool
      operator<(const Turn &other) const
      {
        return std::tie(group, place, id) < std::tie(other.group, other.place, other.id);
      }

      Group         group = Group::other;
      double        place = 0;
      std::uint64_t id    = 0;
    };

    class SolidSweep
    {
    public:
      explicit SolidSweep(const CellComplex<3> &mesh)
        : mesh(mesh)
        , is_on_rim(find_wall_rims(mesh))
        , is_wide(find_wide_faces(mesh))
        , turns(mesh.n_cells())
        , jobs(mesh.n_owned_cells)
      {
        collectively(mesh.communicator, [&] {
          parallel_loop(
            mesh.n_owned_cells, Polyhedron(), [&](const unsigned int cell, Polyhedron &solid) {
              if (mesh.refine_flags[cell] != 0)
                plan(cell, solid);
            });
        });
        update_ghost_entries(mesh, turns);
        for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
          if (mesh.refine_flags[cell] != 0)
            mesh.for_each_entity(cell, 1, [&](const unsigned int edge, bool) {
              flagged_at_edges.emplace_back(edge, cell);
            });
        std::sort(flagged_at_edges.begin(), flagged_at_edges.end());
      }

      /// Each wave cuts the cells that wait for no neighbor. They share no edge.
      void
      cut_all()
      {
        std::vector<unsigned int> wave, next;
        for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
          if (Job *job = jobs[cell].get())
            {
              for_each_flagged_neighbor(cell, [&](const unsigned int other) {
                job->n_awaited += turns[other] < turns[cell] ? 1 : 0;
              });
              if (job->n_awaited == 0)
                wave.push_back(cell);
            }
        const auto release_neighbors = [&](const unsigned int cell) {
          for_each_flagged_neighbor(cell, [&](const unsigned int other) {
            if (other < mesh.n_owned_cells && turns[cell] < turns[other] &&
                --jobs[other]->n_awaited == 0)
              next.push_back(other);
          });
        };
        for (; on_any_rank(mesh.communicator, !wave.empty()); wave = std::exchange(next, {}))
          {
            collectively(mesh.communicator, [&] {
              parallel_ranges(wave.size(), 1, [&](const std::size_t begin, const std::size_t end) {
                for (std::size_t k = begin; k < end; ++k)
                  cut(wave[k]);
              });
            });
            std::sort(wave.begin(), wave.end());
            exchange_to_ghosts(
              mesh,
              [&](const unsigned int cell, Bytes &out) {
                const bool is_new = std::binary_search(wave.begin(), wave.end(), cell);
                pack(out, is_new);
                if (is_new)
                  jobs[cell]->family.splits.pack_into(out);
              },
              [&](const unsigned int cell, Unpacker &in) {
                if (!in.get<bool>())
                  return;
                splits.unpack_from(in);
                release_neighbors(cell);
              });
            for (const unsigned int cell : wave)
              {
                splits.merge(std::exchange(jobs[cell]->family.splits, {}));
                release_neighbors(cell);
              }
          }
      }

      /// The children of an owned @p cell or that cell itself, with all that later cuts have done
      /// to their faces. Any thread may ask, once for each cell.
      void
      take_family(const unsigned int cell, std::vector<CellRecord<3>> &family)
      {
        bool is_touched = jobs[cell] != nullptr;
        for_each_flagged_neighbor(cell, [&](unsigned int) { is_touched = true; });
        if (!is_touched)
          {
            family.resize(1);
            return family[0].read(mesh, cell);
          }
        std::vector<SolidPiece> pieces = jobs[cell] != nullptr ?
                                           std::move(jobs[cell]->family.children) :
                                           std::vector<SolidPiece>(1, read(cell));
        family.resize(pieces.size());
        for (std::size_t k = 0; k < pieces.size(); ++k)
          {
            splits.apply_to(pieces[k]);
            shape_faces(pieces[k], 0);
            write_faces(pieces[k], family[k]);
            family[k].read_label(mesh, cell);
          }
      }

      bool
      has_irregular_children(const unsigned int cell) const
      {
        return jobs[cell] != nullptr && !jobs[cell]->family.is_regular;
      }

    private:
      struct Job
      {
        SolidSizes                sizes;
        std::vector<CuttingPlane> regular_planes = {};
        /// Once for each edge that an earlier cell shares with it.
        unsigned int n_awaited = 0;
        SolidFamily  family    = {};
      };

      SolidPiece
      read(const unsigned int cell) const
      {
        SolidPiece piece = piece_of(mesh, cell, is_on_rim);
        for (unsigned int f = 0; f < piece.size(); ++f)
          piece[f].is_wide = is_wide[mesh.face_index(mesh.offsets[cell] + f)];
        return piece;
      }

      void
      plan(const unsigned int cell, Polyhedron &solid)
      {
        get_polyhedron(mesh, cell, solid);
        Job     &job = *(jobs[cell] = std::make_unique<Job>(Job{SolidSizes(solid)}));
        Ancestry ancestry;
        read_ancestry(mesh, cell, ancestry);
        job.regular_planes =
          regular_planes(read(cell),
                         job.sizes,
                         std::none_of(ancestry.generations.begin(),
                                      ancestry.generations.end(),
                                      [](const Generation &cut) { return cut.detail != 0; }));
        // No usual mesh has layers across this direction.
        turns[cell] = {!job.regular_planes.empty() ? Turn::Group::regular :
                       job.sizes.is_thin()         ? Turn::Group::thin :
                                                     Turn::Group::other,
                       mean_of(solid.vertices) * Point3(0.5772156649015329, 0.7853981633974483, 1),
                       mesh.ids[cell]};
      }

      void
      cut(const unsigned int cell)
      {
        SolidPiece piece = read(cell);
        splits.apply_to(piece);
        Job &job   = *jobs[cell];
        job.family = cut_into_family(piece, job.sizes, job.regular_planes);
      }

      /// Once for each edge that they share with the @p cell.
      template <typename Visitor>
      void
      for_each_flagged_neighbor(const unsigned int cell, const Visitor &visit) const
      {
        mesh.for_each_entity(cell, 1, [&](const unsigned int edge, bool) {
          for (auto entry = std::lower_bound(
                 flagged_at_edges.begin(), flagged_at_edges.end(), std::pair(edge, 0U));
               entry != flagged_at_edges.end() && entry->first == edge;
               ++entry)
            if (entry->second != cell)
              visit(entry->second);
        });
      }

      const CellComplex<3> &mesh;
      /// For each vertex, and for each face.
      std::vector<bool> is_on_rim, is_wide;
      std::vector<Turn> turns;
      /// Null for an owned cell that is not flagged.
      std::vector<std::unique_ptr<Job>>                  jobs;
      std::vector<std::pair<unsigned int, unsigned int>> flagged_at_edges;
      SurfaceSplits                                      splits;
    };
  } // namespace

  CellComplex<3>
  split_flagged_solids(const CellComplex<3> &mesh, const FamilyVisitor<3> &label)
  {
    SolidSweep sweep(mesh);
    sweep.cut_all();
    CellComplex<3> cells;
    collectively(mesh.communicator, [&] {
      CellBuilder<3>                          builder(cells);
      constexpr unsigned int                  batch = 1024;
      std::vector<std::vector<CellRecord<3>>> families(batch);
      for (unsigned int first = 0; first < mesh.n_owned_cells; first += batch)
        {
          const unsigned int n = std::min(batch, mesh.n_owned_cells - first);
          parallel_loop(
            n, 0, [&](const unsigned int k, int) { sweep.take_family(first + k, families[k]); });
          for (unsigned int k = 0; k < n; ++k)
            {
              label(first + k, families[k]);
              for (CellRecord<3> &record : families[k])
                {
                  if (sweep.has_irregular_children(first + k))
                    record.ancestry.value().generations.back().detail = 1;
                  builder.add(record);
                }
            }
        }
      if (const auto fault = find_crossing_cell(cells, cells.n_cells()))
        fail("Refinement would make the cell at ",
             fault->second,
             " cross itself. It is too thin for its curved faces: mesh finer there, or keep the "
             "chords.");
    });
    return cells;
  }
} // namespace dealvem::internal
