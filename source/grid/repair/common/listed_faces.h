#ifndef dealvem_grid_repair_common_listed_faces_h
#define dealvem_grid_repair_common_listed_faces_h

#include <unordered_map>

#include "grid/repair/common/listed_cells.h"
#include "grid/repair/common/mesh_checks.h"

namespace dealvem::internal
{
  /**
   * The faces that the lists give ids. During the repair, each side of a cell carries a mark that
   * leads back to its entries. Afterwards the marks on both sides of a face tell its id, and
   * whether it is a crack.
   */
  template <int dim>
  class ListedFaces
  {
  public:
    /// `welded[v]` is what the vertex v of the @p data has become.
    ListedFaces(const PolygonalMeshData<dim>    &data,
                const MeshSource                &source,
                const MeshRepairOptions         &options,
                const std::vector<unsigned int> &welded);

    /// For a side with these welded @p vertices; 0 if it is not listed.
    unsigned int
    mark(const Indices &vertices);

    /// For each mark, whether its face would be a wall if it lay on another such face.
    std::vector<bool>
    marks_of_walls() const;

    /// From the @p marks of all sides, give the @p mesh the ids of its faces, its walls and
    /// warnings.
    void
    assign_ids(const std::vector<unsigned int> &marks, WholeMesh<dim> &mesh) const;

  private:
    struct Entry
    {
      /// As they are listed, sorted.
      std::vector<unsigned int> vertices;
      unsigned int              id;
      bool                      may_be_inner;
      /// The cell that it bounds, if the file tells.
      unsigned int owner;
    };

    /// The entries that are one face after welding. The one that counts is the first.
    struct Place
    {
      bool
      is_blank() const
      {
        return entries.empty() && interface_id == 0 && boundary_id == 0;
      }

      std::vector<Entry> entries;
      bool               is_used = false;
      /// The ids that a removed cell has left there, as in MeshSource::VacatedFace.
      unsigned int interface_id = 0, boundary_id = 0;
    };

    /// The entries that name each side of a face by the side's own vertices.
    using OwnEntries = std::array<std::vector<const Entry *>, 2>;

    /// The place of a face with these listed @p vertices, which is new if there is none. Null for
    /// one that has shrunk to a line.
    Place *
    place_of(const std::vector<unsigned int> &vertices, const std::vector<unsigned int> &welded);

    void
    add(Entry entry, const std::vector<unsigned int> &welded);

    std::set<unsigned int>
    tied_ids() const;

    OwnEntries
    own_entries(const RepairedFace<dim> &face, const std::vector<unsigned int> &marks) const;

    std::vector<bool>
    find_walls(const std::vector<RepairedFace<dim>> &faces,
               const std::vector<OwnEntries>        &entries) const;

    void
    warn_of_stray_entries(std::vector<std::string> &warnings) const;

    const PolygonalMeshData<dim> &data;
    const MeshSource             &source;
    const MeshRepairOptions      &options;
    /// By their marks, so the first is empty.
    std::vector<Place>                              places;
    std::unordered_map<std::uint64_t, unsigned int> marks_by_hash;
    std::vector<bool>                               is_listed;
  };
} // namespace dealvem::internal

#endif
