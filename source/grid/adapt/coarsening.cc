#include "base/instantiation.h"
#include "grid/adapt/coarsening.h"
#include "grid/adapt/polyhedra/whole_faces.h"
#include "grid/adapt/spare_vertices.h"
#include "grid/cell_messages.h"
#include "grid/cells/cell_splitting.h"
#include "grid/distribution.h"

namespace dealvem::internal
{
  namespace
  {
    std::uint32_t
    hash_of_first_vertex(const Point2 &point)
    {
      return static_cast<std::uint32_t>(vertex_hash(point, 0));
    }

    /// The ranks' owned cells form one sequence, in which siblings follow each other. So a family
    /// is known by the place of its first child.
    class Families
    {
    public:
      explicit Families(const MeshCore &mesh)
        : mesh(mesh)
        , first_places(join_all_ranks(
            mesh.communicator, std::vector{sum_below(mesh.communicator, mesh.n_owned_cells)}))
        , places(mesh.n_cells())
      {
        std::iota(places.begin(), places.end(), first_places[mesh.rank]);
        update_ghost_entries(mesh, places);
      }

      const Generation &
      last_cut(const unsigned int cell) const
      {
        return mesh.ancestries.generations[mesh.ancestries.offsets[cell + 1] - 1];
      }

      /// Right if no sibling has been cut.
      std::uint64_t
      first_child(const unsigned int cell) const
      {
        return places[cell] - last_cut(cell).child;
      }

      bool
      are_siblings(const unsigned int cell, const unsigned int other) const
      {
        return mesh.ancestries.level(other) == mesh.ancestries.level(cell) &&
               first_child(other) == first_child(cell);
      }

      /// The rank of the first child.
      unsigned int
      host(const unsigned int cell) const
      {
        return std::upper_bound(first_places.begin(), first_places.end(), first_child(cell)) -
               first_places.begin() - 1;
      }

      /// Clear the flags of each family of which a member has none.
      void
      keep_whole(std::vector<std::uint8_t> &flags) const
      {
        using Family         = std::pair<std::uint64_t, std::uint64_t>;
        const auto family_of = [&](const unsigned int cell) {
          return Family(first_child(cell), mesh.ancestries.level(cell));
        };
        std::map<Family, unsigned int> counts;
        std::vector<Family>            shared;
        for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
          if (flags[cell] != 0)
            {
              const std::uint64_t first = first_child(cell), own = first_places[mesh.rank];
              if (first >= own && first + last_cut(cell).n_children <= own + mesh.n_owned_cells)
                ++counts[family_of(cell)];
              else
                shared.push_back(family_of(cell));
            }
        for (const Family &family : join_all_ranks(mesh.communicator, shared))
          ++counts[family];
        for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
          if (flags[cell] != 0 && counts[family_of(cell)] != last_cut(cell).n_children)
            flags[cell] = 0;
      }

    private:
      const MeshCore            &mesh;
      std::vector<std::uint64_t> first_places, places;
    };

    bool
    has_obstacle(const MeshCore &mesh, const Families &families, const unsigned int cell)
    {
      const unsigned int highest_level =
        std::max<unsigned int>(mesh.ancestries.level(cell), families.last_cut(cell).neighbor_level);
      for (unsigned int k = mesh.offsets[cell]; k < mesh.offsets[cell + 1]; ++k)
        {
          const unsigned int other = mesh.neighbor(cell, k);
          if (other == invalid_index)
            continue;
          if (families.are_siblings(cell, other) &&
              (mesh.material_ids[other] != mesh.material_ids[cell] || mesh.interface_id(k) != 0))
            return true;
          if (mesh.ancestries.level(other) + mesh.refine_flags[other] - mesh.coarsen_flags[other] >
              highest_level)
            return true;
        }
      return false;
    }

    /// The cell whose children are the @p n cells from @p first on.
    template <int dim>
    CellRecord<dim>
    parent_of(const CellComplex<dim> &cells, const unsigned int first, const unsigned int n)
    {
      std::vector<unsigned int> children(n);
      std::iota(children.begin(), children.end(), first);
      std::string                          defect;
      CellRecord<dim>                      record     = join_cells(cells, children, defect).value();
      [[maybe_unused]] const std::uint32_t first_hash = record.ancestry->generations.back().detail;
      record.ancestry->generations.pop_back();
      if constexpr (dim == 2)
        std::rotate(record.corners.begin(),
                    std::find_if(record.corners.begin(),
                                 record.corners.end(),
                                 [&](const Corner<2> &corner) {
                                   return hash_of_first_vertex(corner.point) == first_hash;
                                 }),
                    record.corners.end());
      return record;
    }
  } // namespace

  Generation
  describe_cut(const MeshCore &mesh, const unsigned int cell, const std::size_t n_children)
  {
    require(n_children < 256,
            "Cell ",
            mesh.ids[cell],
            " would get ",
            n_children,
            " children, but 255 is the limit. Flag it and call execute_refinement().");
    unsigned int neighbor_level = 0;
    for (unsigned int k = mesh.offsets[cell]; k < mesh.offsets[cell + 1]; ++k)
      if (const unsigned int other = mesh.neighbor(cell, k); other != invalid_index)
        neighbor_level = std::max(neighbor_level, mesh.ancestries.level(other));
    return {0,
            static_cast<std::uint8_t>(n_children),
            static_cast<std::uint16_t>(neighbor_level),
            mesh.dim == 2 ?
              hash_of_first_vertex(
                static_cast<const CellComplex<2> &>(mesh).vertices[mesh.vertex_of_cell(cell, 0)]) :
              0};
  }

  void
  settle_coarsen_flags(MeshCore &mesh)
  {
    std::vector<std::uint8_t> &flags = mesh.coarsen_flags;
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
      if (mesh.ancestries.level(cell) == 0 || mesh.refine_flags[cell] != 0 ||
          cell >= mesh.n_owned_cells)
        flags[cell] = 0;
    if (!on_any_rank(mesh.communicator, std::count(flags.begin(), flags.end(), 1) > 0))
      return;

    const Families families(mesh);
    update_ghost_entries(mesh, mesh.material_ids);
    for (bool changed = true; on_any_rank(mesh.communicator, changed);)
      {
        families.keep_whole(flags);
        update_ghost_entries(mesh, flags);
        changed = false;
        for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
          if (flags[cell] != 0 && has_obstacle(mesh, families, cell))
            {
              flags[cell] = 0;
              changed     = true;
            }
      }
  }

  template <int dim>
  CellComplex<dim>
  join_families(const CellComplex<dim> &mesh)
  {
    struct Origin
    {
      unsigned int rank, cell;
      std::uint8_t refine, coarsen;
    };

    const Families                              families(mesh);
    std::vector<unsigned int>                   targets(mesh.n_owned_cells);
    std::map<unsigned int, std::vector<Origin>> messages;
    for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
      {
        targets[cell] = mesh.coarsen_flags[cell] != 0 ? families.host(cell) : mesh.rank;
        messages[targets[cell]].push_back(
          {mesh.rank, cell, mesh.refine_flags[cell], mesh.coarsen_flags[cell]});
      }
    CellComplex<dim> children = move_cells(mesh.communicator, mesh, targets);
    // The parents have no arrays until the change carries them over.
    children.cell_values = children.corner_values = {};
    std::vector<Origin> origins;
    for (const auto &message : send_to_ranks(mesh.communicator, messages))
      origins.insert(origins.end(), message.second.begin(), message.second.end());

    CellComplex<dim>          cells;
    CellBuilder<dim>          builder(cells);
    MeshChange                change = {MeshChange::Kind::adaptation};
    std::vector<std::uint8_t> refine_flags, is_joined;
    for (unsigned int first = 0, n = 0; first < children.n_cells(); first += n)
      {
        const bool joins = origins[first].coarsen != 0;
        n =
          joins ?
            children.ancestries.generations[children.ancestries.offsets[first + 1] - 1].n_children :
            1;
        for (unsigned int child = first; child < first + n; ++child)
          change.links.push_back({cells.n_cells(), origins[child].rank, origins[child].cell});
        if (joins)
          builder.add(parent_of(children, first, n));
        else
          builder.add(children, first);
        refine_flags.push_back(origins[first].refine);
        is_joined.push_back(origins[first].coarsen);
      }

    CellComplex<dim> joined = mesh;
    set_owned_cells(joined, std::move(cells), mesh.names, change);
    if constexpr (dim == 2)
      cells = without_spare_vertices(joined, is_joined);
    else
      cells = with_whole_faces(joined, is_joined);
    set_owned_cells(joined, std::move(cells), mesh.names, {MeshChange::Kind::reshaping});
    joined.record(std::move(change), mesh.revision);
    std::copy(refine_flags.begin(), refine_flags.end(), joined.refine_flags.begin());
    return joined;
  }

  DEALVEM_INSTANTIATE(join_families);
} // namespace dealvem::internal
