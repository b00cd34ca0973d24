#include <iostream>

#include "base/errors.h"
#include "grid/repair/mesh_repair.h"
#include "grid/solid_faces.h"

namespace dealvem::internal
{
  namespace
  {
    using SolidData = PolygonalMeshData<3>;

    constexpr unsigned int max_faces_per_cell = 10000;

    void
    check_lists(const SolidData &data, const MeshSource &source)
    {
      const auto fits = [](const std::vector<unsigned int> &offsets, const std::size_t end) {
        return !offsets.empty() && offsets[0] == 0 && offsets.back() == end &&
               std::is_sorted(offsets.begin(), offsets.end());
      };
      require(data.cell_offsets.size() > 1, "the mesh has no polyhedral cells.");
      require(fits(data.face_offsets, data.face_vertices.size()) &&
                fits(data.cell_offsets, data.face_offsets.size() - 1) &&
                data.material_ids.size() + 1 == data.cell_offsets.size(),
              "cell_offsets, face_offsets, face_vertices and material_ids do not fit together. "
              "Fill them with add_cell().");
      for (unsigned int cell = 0; cell < data.material_ids.size(); ++cell)
        {
          if (const unsigned int n = data.cell_offsets[cell + 1] - data.cell_offsets[cell];
              n < 4 || n > max_faces_per_cell)
            fail(source.cell_name(cell),
                 " has ",
                 n,
                 " faces, but a cell has from 4 to the limit of ",
                 max_faces_per_cell,
                 '.');
          for (unsigned int f = data.cell_offsets[cell]; f < data.cell_offsets[cell + 1]; ++f)
            if (data.face_offsets[f + 1] - data.face_offsets[f] > max_vertices_per_cell)
              fail(source.cell_name(cell),
                   " has a face with more vertices than the limit of ",
                   max_vertices_per_cell,
                   '.');
          for (unsigned int k = data.face_offsets[data.cell_offsets[cell]];
               k < data.face_offsets[data.cell_offsets[cell + 1]];
               ++k)
            {
              const std::uint64_t v = data.face_vertices[k], first = source.first_vertex_number;
              if (v >= data.vertices.size())
                fail(source.cell_name(cell),
                     " has the vertex index ",
                     v + first,
                     ", which is out of range: there are ",
                     data.vertices.size(),
                     " vertices, numbered from ",
                     first,
                     '.');
              if (!(data.vertices[v].norm() < 1e50))
                fail("vertex ",
                     v + first,
                     " of ",
                     source.cell_name(cell),
                     " has a coordinate that is NaN, infinite or beyond 1e50.");
            }
        }
      for (const SolidData::BoundaryFace &face : data.boundary_faces)
        for (const std::uint64_t v : face.vertices)
          require(v < data.vertices.size(),
                  "a boundary face has the vertex index ",
                  v + source.first_vertex_number,
                  ", which is out of range.");
    }

    /// For each vertex, the first with the same coordinates.
    std::vector<unsigned int>
    first_copies(const std::vector<Point3> &vertices,
                 const std::vector<bool>   &is_used,
                 const bool                 weld)
    {
      std::vector<unsigned int> firsts(vertices.size());
      IndexTable                table;
      for (unsigned int v = 0; v < vertices.size(); ++v)
        firsts[v] =
          weld && is_used[v] ?
            table.find_or_add(vertex_hash(vertices[v], 0),
                              v,
                              [&](const unsigned int w) { return vertices[w] == vertices[v]; }) :
            v;
      return firsts;
    }

    /// Throws, as orient_faces() does, unless each face is a simple polygon.
    void
    check_faces(const SolidRecord &cell)
    {
      thread_local Loop    loop;
      thread_local Polygon polygon;

      for (unsigned int f = 0; f < cell.face_ids.size(); ++f)
        {
          loop.clear();
          for (unsigned int k = cell.face_offsets[f]; k < cell.face_offsets[f + 1]; ++k)
            loop.push_back(cell.corners[k].point);
          FaceFrame frame;
          frame.reinit(loop, polygon);
          require(frame.area > 1e-14 * std::pow(perimeter(polygon), 2),
                  "has a face with zero area at ",
                  loop[0],
                  '.');
          require(!find_self_intersection(polygon),
                  "has a face that crosses or touches itself (self-intersection) near ",
                  loop[0],
                  '.');
        }
      require(cell.face_ids.size() >= 4, "is flat: it has fewer than four faces with an area.");
    }

    void
    require_volume(const SolidRecord &cell)
    {
      double size = 0;
      for (const SolidCorner &corner : cell.corners)
        size = std::max(size, corner.point.distance(cell.corners[0].point));
      require(volume_of(cell) > 1e-13 * size * size * size, "is flat: it has zero volume.");
    }

    class SolidRepair
    {
    public:
      SolidRepair(const SolidData &data, const MeshSource &source, const MeshRepairOptions &options)
        : mesh{{}, data.names, source.repairs}
        , data(data)
        , source(source)
      {
        std::vector<bool> is_used(data.vertices.size());
        for (const unsigned int v : data.face_vertices)
          is_used[v] = true;
        firsts = first_copies(data.vertices, is_used, options.weld_vertices);
        for (unsigned int v = 0; v < firsts.size(); ++v)
          {
            mesh.repairs.unused_vertices += is_used[v] ? 0 : 1;
            mesh.repairs.welded_vertices += firsts[v] != v ? 1 : 0;
          }
        if (options.close_gaps)
          precision = {data.vertices, [&](const std::size_t v) -> bool { return is_used[v]; }};
        for (const SolidData::BoundaryFace &face : data.boundary_faces)
          if (face.boundary_id != 0 &&
              face.boundary_id != dealii::numbers::internal_face_boundary_id)
            listed_ids[key_of(face.vertices)] = {face.boundary_id, false};
      }

      void
      add_cells()
      {
        SolidListBuilder builder(mesh.cells);
        for (unsigned int cell = 0; cell < data.material_ids.size(); ++cell)
          {
            try
              {
                read(cell);
                check_faces(record);
                mesh.repairs.reversed_faces += orient_faces(record);
                require_volume(record);
              }
            catch (const ExcVEM &error)
              {
                fail(source.cell_name(cell), ' ', error.what());
              }
            for (const std::uint64_t face : split_warped_faces(
                   record, [this](const double size) { return 2 * precision.unit(size); }))
              split.insert(face);
            builder.add(record);
          }
        mesh.repairs.split_faces = split.size();
      }

      void
      check_neighbors() const
      {
        find_face_cells(mesh.cells,
                        [&](const unsigned int                 face,
                            const std::array<unsigned int, 2> &cells,
                            const unsigned int                 cell) {
                          const Point3 place = place_of_face(mesh.cells, face);
                          if (cells[1] != invalid_index)
                            fail("the face at ",
                                 place,
                                 " belongs to three cells, which must overlap: ",
                                 source.cell_name(cells[0]),
                                 ", ",
                                 source.cell_name(cells[1]),
                                 " and ",
                                 source.cell_name(cell),
                                 '.');
                          fail(source.cell_name(cells[0]),
                               " and ",
                               source.cell_name(cell),
                               " overlap: they lie on the same side of the face at ",
                               place,
                               '.');
                        });
      }

      void
      warn_of_stray_ids(const bool print)
      {
        for (const auto &[key, entry] : listed_ids)
          if (!entry.second)
            {
              mesh.repairs.warnings.push_back(
                concat("The id ",
                       entry.first,
                       " is not used on a face that no cell has",
                       key.empty() ? "" : concat(", at ", data.vertices[key[0]]),
                       '.'));
              if (print)
                std::cerr << "dealvem: warning: " << mesh.repairs.warnings.back() << std::endl;
              return;
            }
      }

      WholeMeshOf<SolidList> mesh;

    private:
      using FaceKey = std::vector<unsigned int>;

      FaceKey
      key_of(FaceKey vertices) const
      {
        for (unsigned int &v : vertices)
          v = firsts[v];
        std::sort(vertices.begin(), vertices.end());
        vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
        return vertices;
      }

      /// A face that repeated vertices shrink to an edge, as in a collapsed hexahedron, is left
      /// out.
      void
      read(const unsigned int cell)
      {
        record.clear();
        record.id          = cell;
        record.material_id = data.material_ids[cell];
        for (unsigned int f = data.cell_offsets[cell]; f < data.cell_offsets[cell + 1]; ++f)
          {
            indices.clear();
            for (unsigned int k = data.face_offsets[f]; k < data.face_offsets[f + 1]; ++k)
              indices.push_back(firsts[data.face_vertices[k]]);
            const std::size_t n_listed = indices.size();
            indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
            if (indices.size() > 1 && indices.back() == indices.front())
              indices.pop_back();
            mesh.repairs.repeated_vertices += n_listed - indices.size();
            if (indices.size() < 3)
              continue;
            for (const unsigned int v : indices)
              record.corners.push_back({data.vertices[v], v});
            const auto listed =
              listed_ids.empty() ? listed_ids.end() : listed_ids.find(key_of(indices));
            record.close_face(listed != listed_ids.end() ? listed->second.first : 0);
            if (listed != listed_ids.end())
              listed->second.second = true;
          }
      }

      const SolidData          &data;
      const MeshSource         &source;
      std::vector<unsigned int> firsts, indices;
      CoordinatePrecision       precision;
      /// With whether a cell has the face.
      std::map<FaceKey, std::pair<dealii::types::boundary_id, bool>> listed_ids;
      std::set<std::uint64_t>                                        split;
      SolidRecord                                                    record;
    };
  } // namespace

  WholeMeshOf<SolidList>
  repair_and_check(const PolygonalMeshData<3> &data,
                   const MeshSource           &source,
                   const MeshRepairOptions    &options)
  {
    check_lists(data, source);
    SolidRepair repair(data, source, options);
    repair.add_cells();
    repair.check_neighbors();
    repair.warn_of_stray_ids(options.print_warnings);
    return std::move(repair.mesh);
  }
} // namespace dealvem::internal
