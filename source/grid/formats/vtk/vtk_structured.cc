#include "base/errors.h"
#include "grid/formats/vtk/vtk_structured.h"

namespace dealvem::internal
{
  namespace
  {
    /// A few bytes may declare any size, and a cell takes over a kilobyte while it is read.
    constexpr double max_lattice_cells = 2e7, max_cells_without_data = 1e6;

    /// The distinct values of the arrays with this @p name, if they are from 2 to @p most whole
    /// numbers, and else 0.
    std::size_t
    count_labels(const std::vector<VTKPiece> &pieces,
                 std::vector<VTKArray> VTKPiece::*place,
                 const std::string               &name,
                 const std::size_t                most)
    {
      std::set<double> labels;
      for (const VTKPiece &piece : pieces)
        {
          const VTKArray *array = find_vtk_array(piece.*place, name);
          if (array == nullptr || array->n_components != 1)
            return 0;
          for (const double value : array->values)
            if (value != std::floor(value) || std::abs(value) > 1e9 ||
                (labels.insert(value).second && labels.size() > most))
              return 0;
        }
      return labels.size() > 1 ? labels.size() : 0;
    }

    std::vector<const VTKArray *>
    users_arrays(const std::vector<VTKArray> &arrays)
    {
      std::vector<const VTKArray *> list;
      for (const VTKArray &array : arrays)
        if (!starts_with(array.name, "vtkGhost") && array.name != "vtkValidPointMask")
          list.push_back(&array);
      return list;
    }

    /// Choose the array with an image's materials, if the @p options do not. Returns whether it is
    /// point data, which then stands for voxels, as programs for images write them.
    bool
    choose_image_labels(const std::vector<VTKPiece> &pieces,
                        MeshRepairOptions           &options,
                        FileMesh                    &mesh)
    {
      const std::vector<const VTKArray *> on_cells  = users_arrays(pieces[0].cell_data),
                                          on_points = users_arrays(pieces[0].point_data);
      const auto gives_materials                    = [&](const VTKArray *array) {
        return array->n_components == 1 && IdArrays(options).gives_materials(array->name);
      };
      const auto tell_of_voxels = [&](const std::string &name) {
        mesh.warn("The image has its materials in the point array '",
                  name,
                  "', so each point is taken for the centre of a voxel. To get the cells between "
                  "the points, as VTK has them, give 'none' as the material array.");
        return true;
      };
      if (std::any_of(on_cells.begin(), on_cells.end(), gives_materials))
        return false;
      if (const auto named = std::find_if(on_points.begin(), on_points.end(), gives_materials);
          named != on_points.end())
        return on_cells.empty() && tell_of_voxels((*named)->name);
      if (!options.material_array.empty())
        return false;

      std::vector<std::string> candidates;
      for (const VTKArray *array : on_cells)
        if ((array->has_integer_type || on_cells.size() == 1) &&
            !IdArrays::is_bookkeeping(array->name) &&
            count_labels(pieces, &VTKPiece::cell_data, array->name, 256) > 0)
          candidates.push_back(array->name);
      if (candidates.size() == 1)
        {
          options.material_array = candidates[0];
          mesh.warn(
            "The materials are taken from '",
            candidates[0],
            "', the image's only cell array of labels. For no materials, give 'none' as the "
            "material array.");
        }

      // Samples of a field, and grey values, have more levels than a segmentation.
      double n_points = 0;
      for (const VTKPiece &piece : pieces)
        n_points += piece.lattice->n_points();
      const auto most = static_cast<std::size_t>(std::min(32., n_points / 4));
      for (const VTKArray *array : on_points)
        if (on_cells.empty() && count_labels(pieces, &VTKPiece::point_data, array->name, most) > 0)
          {
            if (on_points.size() == 1 && array->has_integer_type)
              return tell_of_voxels(options.material_array = array->name);
            mesh.warn(
              "The point array '",
              array->name,
              "' is kept as data. If it holds the labels of voxels, name it as the material "
              "array.");
          }
      return false;
    }

    /// Put a cell around each point of an image, along the axes that the @p whole has.
    void
    turn_points_into_voxels(const VTKLattice &whole, VTKPiece &piece)
    {
      VTKLattice &image = *piece.lattice;
      for (std::size_t axis = 0; axis < 3; ++axis)
        if (whole.n_points(axis) > 1)
          {
            ++image.extent[2 * axis + 1];
            for (std::size_t d = 0; d < 3; ++d)
              image.origin[d] -= image.direction[3 * d + axis] * image.spacing[axis] / 2;
          }
      piece.cell_data = std::exchange(piece.point_data, {});
      // The mark of a hidden point is 2, and that of a hidden cell 32.
      for (VTKArray &array : piece.cell_data)
        if (array.name == "vtkGhostType")
          for (double &bits : array.values)
            bits = bits == 2 || bits == 3 ? 32 : 0;
    }

    VTKLattice
    lattice_around(const std::vector<VTKPiece> &pieces)
    {
      VTKLattice::Extent extent = pieces[0].lattice->extent;
      for (const VTKPiece &piece : pieces)
        for (std::size_t k = 0; k < 6; k += 2)
          {
            extent[k]     = std::min(extent[k], piece.lattice->extent[k]);
            extent[k + 1] = std::max(extent[k + 1], piece.lattice->extent[k + 1]);
          }
      VTKLattice box = {pieces[0].lattice->kind};
      box.set_extent(extent);
      return box;
    }

    using LatticeIndex = std::array<std::size_t, 3>;

    template <typename Visitor>
    void
    for_each_index(const LatticeIndex &counts, const Visitor &visit)
    {
      for (std::size_t k = 0; k < counts[2]; ++k)
        for (std::size_t j = 0; j < counts[1]; ++j)
          for (std::size_t i = 0; i < counts[0]; ++i)
            visit(LatticeIndex{{i, j, k}});
    }

    LatticeIndex
    point_counts(const VTKLattice &lattice)
    {
      LatticeIndex counts = {};
      for (std::size_t axis = 0; axis < 3; ++axis)
        counts[axis] = static_cast<std::size_t>(lattice.n_points(axis));
      return counts;
    }

    LatticeIndex
    cell_counts(const VTKLattice &lattice)
    {
      LatticeIndex counts = point_counts(lattice);
      for (std::size_t &count : counts)
        count -= count > 1 ? 1 : 0;
      return counts;
    }

    void
    make_lattice_points(VTKPiece &piece)
    {
      const VTKLattice &lattice = *piece.lattice;
      if (lattice.kind == VTKLattice::Kind::curvilinear)
        return;
      for (std::size_t axis = 0; axis < 3; ++axis)
        require(lattice.spacing[axis] != 0 || lattice.n_points(axis) == 1,
                "the image's spacing along ",
                "xyz"[axis],
                " is 0.");
      for_each_index(point_counts(lattice), [&](const LatticeIndex &index) {
        for (std::size_t d = 0; d < 3; ++d)
          if (lattice.kind == VTKLattice::Kind::rectilinear)
            piece.points.push_back(lattice.coordinates[d][index[d]]);
          else
            {
              double offset = 0;
              for (std::size_t axis = 0; axis < 3; ++axis)
                offset += lattice.direction[3 * d + axis] * lattice.spacing[axis] *
                          (lattice.extent[2 * axis] + static_cast<double>(index[axis]));
              piece.points.push_back(lattice.origin[d] + offset);
            }
      });
    }

    /// Voxels, or pixels in a flat lattice. VTK blanks a cell if one of its points is hidden.
    void
    make_lattice_cells(VTKPiece &piece)
    {
      const LatticeIndex       n       = point_counts(*piece.lattice);
      std::vector<std::size_t> corners = {0};
      for (std::size_t axis = 0, stride = 1; axis < 3; stride *= n[axis++])
        for (std::size_t end = n[axis] > 1 ? corners.size() : 0, k = 0; k < end; ++k)
          corners.push_back(corners[k] + stride);
      const VTKArray *ghost_types = find_vtk_array(piece.point_data, "vtkGhostType");
      for_each_index(cell_counts(*piece.lattice), [&](const LatticeIndex &index) {
        bool is_blank = false;
        for (const std::size_t corner : corners)
          {
            const std::size_t point = (index[2] * n[1] + index[1]) * n[0] + index[0] + corner;
            piece.connectivity.push_back(static_cast<double>(point));
            is_blank = is_blank || (ghost_types != nullptr && ghost_types->n_components == 1 &&
                                    std::fmod(ghost_types->values[point], 4) >= 2);
          }
        piece.offsets.push_back(piece.connectivity.size());
        piece.is_left_out.push_back(is_blank);
      });
      constexpr double pixel = 8, voxel = 11;
      piece.types.assign(piece.is_left_out.size(), corners.size() == 8 ? voxel : pixel);
    }

    unsigned int
    n_lattice_axes(const VTKLattice &lattice)
    {
      const LatticeIndex n = point_counts(lattice);
      return std::count_if(n.begin(), n.end(), [](const std::size_t count) { return count > 1; });
    }
  } // namespace

  void
  VTKLattice::set_extent(const Extent &new_extent)
  {
    for (const double index : new_extent)
      require(index == std::floor(index) && std::abs(index) < 1e15,
              "the grid's extent has the entry ",
              index,
              ", which is not an index.");
    extent = new_extent;
    require(n_cells() <= max_lattice_cells,
            "the grid declares ",
            n_points(0),
            " x ",
            n_points(1),
            " x ",
            n_points(2),
            " points, which pass the limit of 20 million cells.");
  }

  double
  VTKLattice::n_cells() const
  {
    double n = 1;
    for (std::size_t axis = 0; axis < 3; ++axis)
      n *= n_points(axis) > 1 ? n_points(axis) - 1 : n_points(axis);
    return n;
  }

  void
  add_structured(std::vector<VTKPiece> pieces, MeshRepairOptions options, FileMesh &mesh)
  {
    pieces.erase(
      std::remove_if(pieces.begin(),
                     pieces.end(),
                     [](const VTKPiece &piece) { return piece.lattice->n_points() == 0; }),
      pieces.end());
    require(!pieces.empty(), "the grid has no points.");
    VTKLattice whole = lattice_around(pieces);
    require(n_lattice_axes(whole) >= 2,
            "the grid is a line or a point. A mesh needs several points along two or three axes.");
    const std::optional<VTKLattice::Extent> declared = pieces[0].lattice->whole_extent;
    bool                                    is_complete =
      !declared || VTKLattice{whole.kind, *declared}.n_points() <= whole.n_points();

    if (whole.kind == VTKLattice::Kind::image && choose_image_labels(pieces, options, mesh))
      {
        for (VTKPiece &piece : pieces)
          turn_points_into_voxels(whole, piece);
        whole = lattice_around(pieces);
      }
    double n_cells = 0, n_without_data = 0;
    for (const VTKPiece &piece : pieces)
      {
        n_cells += piece.lattice->n_cells();
        const auto is_empty = [](const VTKArray &array) { return array.values.empty(); };
        if (std::all_of(piece.cell_data.begin(), piece.cell_data.end(), is_empty) &&
            std::all_of(piece.point_data.begin(), piece.point_data.end(), is_empty) &&
            piece.points.empty())
          n_without_data += piece.lattice->n_cells();
      }
    require(n_cells <= max_lattice_cells, "the pieces pass the limit of 20 million cells.");
    require(
      n_without_data <= max_cells_without_data,
      "the grid declares ",
      static_cast<std::size_t>(n_without_data),
      " cells, but has no array. The limit is then a million cells. The file may be cut off.");

    const LatticeIndex n = cell_counts(whole);
    std::vector<bool>  is_covered(n[0] * n[1] * n[2]), is_added = is_covered;
    for (VTKPiece &stored : pieces)
      {
        VTKPiece piece = std::move(stored);
        if (n_lattice_axes(*piece.lattice) < n_lattice_axes(whole))
          continue;
        make_lattice_points(piece);
        make_lattice_cells(piece);
        piece.leave_out_ghosts();
        LatticeIndex first = {};
        for (std::size_t axis = 0; axis < 3; ++axis)
          first[axis] =
            static_cast<std::size_t>(piece.lattice->extent[2 * axis] - whole.extent[2 * axis]);
        std::size_t cell = 0;
        for_each_index(cell_counts(*piece.lattice), [&](const LatticeIndex &index) {
          const std::size_t place =
            ((first[2] + index[2]) * n[1] + first[1] + index[1]) * n[0] + first[0] + index[0];
          piece.is_left_out[cell] = piece.is_left_out[cell] || is_added[place];
          is_covered[place]       = true;
          if (!piece.is_left_out[cell++])
            is_added[place] = true;
        });
        piece.add_to(mesh, options);
      }
    is_complete =
      is_complete && std::find(is_covered.begin(), is_covered.end(), false) == is_covered.end();
    if (!is_complete)
      mesh.warn("The pieces cover only a part of the grid's whole extent.");
  }
} // namespace dealvem::internal
