#include "base/hash.h"
#include "base/instantiation.h"
#include "geometry/manifold_curves.h"
#include "grid/cells/cell_splitting.h"
#include "grid/cells/curved_solids.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  namespace
  {
    void
    read_with_manifolds(const CellComplex<2> &mesh, const unsigned int cell, CellRecord<2> &record)
    {
      record.read(mesh, cell);
      for (Corner<2> &corner : record.corners)
        if (const auto found = mesh.manifolds.find(corner.shape.manifold_id);
            found != mesh.manifolds.end())
          corner.manifold = found->second.get();
    }

    /// The corners of all parts of all cells.
    class NewPoints
    {
    public:
      explicit NewPoints(const std::vector<std::vector<Corners>> &parts)
      {
        for (const std::vector<Corners> &family : parts)
          for (const Corners &part : family)
            for (const Corner<2> &corner : part)
              if (table.find_or_add(vertex_hash(corner.point, corner.tag),
                                    points.size(),
                                    is_same(corner)) == points.size())
                points.emplace_back(corner.point, corner.tag);
      }

      /// Append those that halving finds on the edge from the last corner of the @p chain to the @p
      /// end.
      void
      insert(Corners &chain, const Corner<2> &end) const
      {
        Corner<2>       start  = chain.back();
        const Corner<2> middle = halve_edge(start, end);
        if (!table.contains(vertex_hash(middle.point, middle.tag), is_same(middle)))
          return;
        chain.back() = start;
        insert(chain, middle);
        chain.push_back(middle);
        insert(chain, end);
      }

    private:
      std::function<bool(unsigned int)>
      is_same(const Corner<2> &corner) const
      {
        return [this, &corner](const unsigned int i) {
          return points[i].first == corner.point && points[i].second == corner.tag;
        };
      }

      std::vector<std::pair<Point2, std::uint64_t>> points;
      IndexTable                                    table;
    };
  } // namespace

  template <int dim>
  void
  split_edges(CellRecord<dim> &cell, const EdgeRule<dim> &rule)
  {
    std::vector<Corner<dim>> chain;
    chain.reserve(2 * cell.corners.size());
    for (unsigned int loop = 0, first = 0; first < cell.corners.size(); ++loop)
      {
        const unsigned int end = dim == 2 ? cell.corners.size() : cell.face_offsets[loop + 1];
        for (unsigned int k = first; k < end; ++k)
          {
            chain.push_back(cell.corners[k]);
            rule(k, chain, cell.corners[k + 1 < end ? k + 1 : first]);
          }
        if constexpr (dim == 3)
          {
            if (CurvedFacePointer &surface = cell.face_shapes[loop].surface;
                surface != nullptr && chain.size() - cell.face_offsets[loop] > end - first)
              surface =
                part_of_face(*surface, {chain.begin() + cell.face_offsets[loop], chain.end()});
            cell.face_offsets[loop + 1] = chain.size();
          }
        first = end;
      }
    cell.corners.swap(chain);
  }

  Corner<2>
  split_edge_at(Corner<2> &a, const Corner<2> &b, const double s, const std::uint64_t tag)
  {
    const Arc arc      = Arc::leaving(a.point, a.shape.curve);
    Corner<2> middle   = a;
    middle.tag         = tag;
    middle.point       = arc.curve->at(arc.parameter(s));
    a.shape.curve      = arc.part(0, s).as_curve(a.point, middle.point);
    middle.shape.curve = arc.part(s, 1).as_curve(middle.point, b.point);
    return middle;
  }

  Corner<2>
  halve_edge(Corner<2> &a, const Corner<2> &b)
  {
    const std::uint64_t tag   = tag_between(a.tag, b.tag);
    const CurvePointer  curve = a.shape.curve;
    if (curve != nullptr && (curve->misfit == 0 || a.manifold == nullptr))
      return split_edge_at(a, b, 0.5, tag);
    Corner<2> middle = a;
    middle.tag       = tag;
    middle.point     = midpoint(a.point, b.point);
    // No polynomial follows this manifold to round-off, so it is asked again.
    if (curve != nullptr)
      {
        middle.point       = point_on(*a.manifold, curve->start, curve->end, 0.5);
        a.shape.curve      = curve_on(*a.manifold, a.point, middle.point);
        middle.shape.curve = curve_on(*a.manifold, middle.point, b.point);
      }
    return middle;
  }

  Corner<3>
  halve_edge(const CellRecord<3> &cell, const Corner<3> &a, const Corner<3> &b)
  {
    for (const FaceShape &shape : cell.face_shapes)
      if (shape.surface != nullptr)
        if (const SpaceCurvePointer curve = curve_of_edge(*shape.surface, a.point, b.point))
          return {curve->at(0.5), tag_between(a.tag, b.tag)};
    return {(a.point + b.point) / 2, tag_between(a.tag, b.tag)};
  }

  void
  split_faces(CellRecord<3> &cell, const std::function<std::vector<FaceLoop>(unsigned int)> &rule)
  {
    thread_local CellRecord<3> finer;
    finer.clear();
    for (unsigned int f = 0; f < cell.face_ids.size(); ++f)
      {
        const auto add = [&](const auto first, const auto last) {
          finer.corners.insert(finer.corners.end(), first, last);
          finer.close_face(cell.face_ids[f], cell.face_shapes[f]);
        };
        const std::vector<FaceLoop> parts = rule(f);
        if (parts.empty())
          add(cell.corners.begin() + cell.face_offsets[f],
              cell.corners.begin() + cell.face_offsets[f + 1]);
        for (const FaceLoop &part : parts)
          {
            add(part.begin(), part.end());
            if (CurvedFacePointer &surface = finer.face_shapes.back().surface; surface != nullptr)
              surface = part_of_face(*surface, part);
          }
      }
    cell.corners.swap(finer.corners);
    cell.face_offsets.swap(finer.face_offsets);
    cell.face_ids.swap(finer.face_ids);
    cell.face_shapes.swap(finer.face_shapes);
  }

  CellComplex<2>
  split_cells(const CellComplex<2> &mesh, const CellRule &rule, const FamilyVisitor<2> &label)
  {
    // Ghost cells are split too, only to learn which points they put on this rank's edges.
    std::vector<std::vector<Corners>> parts(mesh.n_cells());
    CellComplex<2>                    cells;
    collectively(mesh.communicator, [&] {
      parallel_loop(
        mesh.n_cells(), CellRecord<2>(), [&](const unsigned int cell, CellRecord<2> &record) {
          read_with_manifolds(mesh, cell, record);
          parts[cell] = rule(record, cell);
        });
      const NewPoints            points(parts);
      CellBuilder<2>             builder(cells);
      std::vector<CellRecord<2>> family;
      for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
        {
          family.resize(std::max<std::size_t>(parts[cell].size(), 1));
          for (std::size_t k = 0; k < parts[cell].size(); ++k)
            {
              family[k].read_label(mesh, cell);
              family[k].corners = std::move(parts[cell][k]);
            }
          if (parts[cell].empty())
            read_with_manifolds(mesh, cell, family[0]);
          if (label)
            label(cell, family);
          for (CellRecord<2> &part : family)
            {
              split_edges<2>(part, [&](unsigned int, Corners &chain, const Corner<2> &end) {
                points.insert(chain, end);
              });
              builder.add(part);
            }
        }
    });
    return cells;
  }

  template <int dim>
  std::optional<CellRecord<dim>>
  join_cells(const CellComplex<dim>          &cells,
             const std::vector<unsigned int> &members,
             [[maybe_unused]] std::string    &defect)
  {
    std::vector<unsigned int> own, outer;
    for (const unsigned int cell : members)
      own.insert(own.end(),
                 cells.sides.begin() + cells.offsets[cell],
                 cells.sides.begin() + cells.offsets[cell + 1]);
    std::sort(own.begin(), own.end());
    for (const unsigned int cell : members)
      for (const unsigned int side : cells.sides_of(cell))
        if (!std::binary_search(own.begin(), own.end(), cells.sides[side] ^ 1))
          outer.push_back(side);

    // A polygon's sides must follow each other.
    if constexpr (dim == 2)
      {
        std::map<unsigned int, unsigned int> leaving;
        for (const unsigned int side : outer)
          leaving[cells.vertex_of_side(side, 0)] = side;
        defect = leaving.size() < outer.size() ? "has a hole that touches its outline" : "";
        for (std::size_t k = 1; k < outer.size() && defect.empty(); ++k)
          if ((outer[k] = leaving.at(cells.vertex_of_side(outer[k - 1], 1))) == outer[0])
            defect = "has a hole";
        if (!defect.empty())
          return std::nullopt;
      }
    CellRecord<dim> record;
    record.read_label(cells, members.back());
    for (const unsigned int side : outer)
      record.add_side(cells, side);
    return record;
  }

  template <int dim>
  CellComplex<dim>
  edit_cells(const CellComplex<dim>                                     &mesh,
             const std::function<void(unsigned int, CellRecord<dim> &)> &edit)
  {
    CellComplex<dim> cells;
    collectively(mesh.communicator, [&] {
      CellBuilder<dim> builder(cells);
      CellRecord<dim>  record;
      for (unsigned int cell = 0; cell < mesh.n_owned_cells; ++cell)
        {
          record.read(mesh, cell);
          edit(cell, record);
          builder.add(record);
        }
    });
    return cells;
  }

  DEALVEM_INSTANTIATE(split_edges);
  DEALVEM_INSTANTIATE(join_cells);
  DEALVEM_INSTANTIATE(edit_cells);
} // namespace dealvem::internal
