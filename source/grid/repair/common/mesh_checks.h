#ifndef dealvem_grid_repair_common_mesh_checks_h
#define dealvem_grid_repair_common_mesh_checks_h

#include <set>
#include <string>

#include "base/errors.h"
#include "grid/distribution.h"

namespace dealvem::internal
{
  /// Also the most faces of a polyhedron, and the most vertices of one of these.
  constexpr unsigned int max_vertices_per_cell = 10000;

  /// Where the cells came from, so that a message can point there.
  struct MeshSource
  {
    std::vector<unsigned int> cell_lines;
    /// The number that each cell had before others were removed. May be empty.
    std::vector<unsigned int> cell_numbers;
    unsigned int              first_vertex_number = 0;
    /// A file's lines may be inner ones, and are listed with the boundary edges all the same.
    bool is_file = false;
    /// Which vertices are further nodes of elements, or of removed cells, and so not unused. May be
    /// empty.
    std::vector<bool> is_element_node;
    /// The cell that each listed face bounds, where the file tells, as for OpenFOAM's patches. May
    /// be empty.
    std::vector<unsigned int> face_owners;

    /// A face of a removed cell, with the ids that it gets if nothing else gives it one.
    struct VacatedFace
    {
      std::vector<unsigned int> vertices;
      /// For an inner face, and for one on the boundary.
      unsigned int interface_id, boundary_id;
    };

    std::vector<VacatedFace> vacated_faces;

    /// A map that takes a part of the boundary to another part, whatever their ids.
    struct PeriodicLink
    {
      PeriodicMap map;
      /// The vertices of both parts. Empty if they may be any.
      std::vector<unsigned int> vertices = {};
    };

    std::vector<PeriodicLink> periodic_links;
    /// The groups of faces, in lower case, that the file joins to what they touch.
    std::set<std::string> tied_groups;
    /// Whether the format gives touching cells vertices of their own, as pieces and drawings do.
    bool repeats_vertices = false;
    /// Whether the file says that its repeated vertices are meant to stay apart.
    bool has_open_slits = false;
    /// Whether the reader has matched all faces that touch. The others may meet in sharp notches.
    bool is_conforming = false;

    /// The @p options with that taken into account.
    MeshRepairOptions
    adjusted(MeshRepairOptions options) const
    {
      options.weld_vertices = options.weld_vertices && (!has_open_slits || options.weld_cracks);
      return options;
    }

    /// What the reader has to report.
    MeshRepairs repairs;

    std::string
    cell_name(unsigned int cell) const;

    /// Throws unless a @p vertex that the @p cell lists is one of the @p n_vertices.
    void
    check_index(unsigned int cell, std::uint64_t vertex, std::size_t n_vertices) const;

    template <int dim>
    [[noreturn]] void
    refuse_overlap(const unsigned int        a,
                   const unsigned int        b,
                   const dealii::Point<dim> &place) const
    {
      fail(cell_name(std::min(a, b)),
           " and ",
           cell_name(std::max(a, b)),
           " overlap near ",
           place,
           '.');
    }
  };

  /// For a message. A @p line of 0 is not known.
  std::string
  name_of_cell(unsigned int cell, unsigned int line);

  void
  check_options(const MeshRepairOptions &options);

  /// Throws unless the lists fit together, and indices, counts and coordinates are in range.
  template <int dim>
  void
  check_lists(const PolygonalMeshData<dim> &data, const MeshSource &source);

  /// Fill CellTopology::face_cells. Throws if a face has three cells, or two on one side.
  template <int dim>
  void
  check_face_cells(CellComplex<dim> &cells, const MeshSource &source);

  /**
   * A point just inside a boundary face of a cell. With simple, oriented cells whose inner faces
   * cancel, the number of cells over a point is the winding number of the boundary. So cells do not
   * overlap if no boundary faces cross, and no other cell covers a probe.
   */
  template <int dim>
  struct Probe
  {
    dealii::Point<dim> point;
    unsigned int       cell;
  };

  /// Call `visit(cell, probe)` for the @p probes of other cells in the box around each cell.
  template <int dim>
  void
  for_each_probe_near(const CellComplex<dim>                                      &cells,
                      const std::vector<Probe<dim>>                               &probes,
                      const std::function<void(unsigned int, const Probe<dim> &)> &visit);
} // namespace dealvem::internal

#endif
