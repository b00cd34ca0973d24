#include "base/disjoint_sets.h"
#include "geometry/box_tree.h"
#include "geometry/placed_face.h"
#include "grid/repair/common/cells_in_repair.h"
#include "grid/repair/common/listed_cells.h"

namespace dealvem::internal
{
  namespace
  {
    /// For each vertex, the first that a cell uses at the same coordinates. Counts the unused and
    /// the welded.
    template <int dim>
    std::vector<unsigned int>
    first_copies(const PolygonalMeshData<dim> &data,
                 const MeshSource             &source,
                 const bool                    weld,
                 MeshRepairs                  &repairs)
    {
      std::vector<bool> is_used(data.vertices.size());
      for (unsigned int cell = 0; cell < data.material_ids.size(); ++cell)
        for (const unsigned int v : listed_vertices(data, cell))
          is_used[v] = true;
      std::vector<unsigned int> firsts(data.vertices.size());
      IndexTable                table;
      // A listed boundary face may have copies of its own.
      for (const bool used : {true, false})
        for (unsigned int v = 0; v < firsts.size(); ++v)
          if (is_used[v] == used)
            {
              const auto is_same = [&](const unsigned int w) {
                return data.vertices[w] == data.vertices[v];
              };
              firsts[v] =
                weld ? table.find_or_add(vertex_hash(data.vertices[v], 0), v, is_same) : v;
              if (used && firsts[v] != v)
                ++repairs.welded_vertices;
              if (!used && !(v < source.is_element_node.size() && source.is_element_node[v]))
                ++repairs.unused_vertices;
            }
      return firsts;
    }

    FaceLists<2>
    lists_of(const PolygonalMeshData<2>      &data,
             const std::vector<unsigned int> &firsts,
             MeshRepairs                     &repairs)
    {
      FaceLists<2> lists;
      lists.vertices = data.vertices;
      lists.face_vertices.reserve(2 * data.cell_vertices.size());
      lists.face_offsets.reserve(data.cell_vertices.size() + 1);
      lists.face_ids.reserve(data.cell_vertices.size());
      IndexLoop path;
      for (unsigned int cell = 0; cell < data.material_ids.size(); ++cell)
        {
          const Indices listed = listed_vertices(data, cell);
          path.clear();
          for (unsigned int k = 0; k < listed.size(); ++k)
            {
              path.push_back(firsts[listed[k]]);
              repairs.repeated_vertices += listed[k] == listed[next_of(k, listed.size())] ? 1 : 0;
            }
          path.push_back(path[0]);
          lists.add_face(path, 0);
          lists.cell_offsets.push_back(lists.face_ids.size());
        }
      return lists;
    }

    bool
    lies_on_a_line(const Indices &loop, const std::vector<Point3> &vertices)
    {
      const Point3 &first = vertices[loop[0]];
      Vector3       longest;
      for (const unsigned int v : loop)
        if (vertices[v].distance_square(first) > longest.norm_square())
          longest = vertices[v] - first;
      return std::all_of(loop.begin(), loop.end(), [&](const unsigned int v) {
        return cross_product_3d(longest, vertices[v] - first).norm() <=
               1e-12 * longest.norm_square();
      });
    }

    /// Without the faces that have shrunk to a line, as in a collapsed hexahedron.
    FaceLists<3>
    lists_of(const PolygonalMeshData<3>      &data,
             const std::vector<unsigned int> &firsts,
             MeshRepairs                     &repairs)
    {
      FaceLists<3> lists;
      lists.vertices = data.vertices;
      lists.face_vertices.reserve(data.face_vertices.size());
      IndexLoop loop;
      for (unsigned int cell = 0; cell < data.material_ids.size(); ++cell)
        {
          for (unsigned int f = data.cell_offsets[cell]; f < data.cell_offsets[cell + 1]; ++f)
            {
              loop.clear();
              for (unsigned int k = data.face_offsets[f]; k < data.face_offsets[f + 1]; ++k)
                loop.push_back(firsts[data.face_vertices[k]]);
              if (loop.empty() || lies_on_a_line(loop, data.vertices))
                ++repairs.collapsed_faces;
              else
                repairs.repeated_vertices += lists.add_face(loop, 0);
            }
          lists.cell_offsets.push_back(lists.face_ids.size());
        }
      return lists;
    }
  } // namespace

  template <int dim>
  CellsInRepair<dim>::CellsInRepair(const PolygonalMeshData<dim> &data,
                                    const MeshSource             &source,
                                    const MeshRepairOptions      &options,
                                    MeshRepairs                  &repairs)
    : data(data)
    , source(source)
    , options(options)
    , repairs(repairs)
    , welded(first_copies(data, source, options.weld_vertices, repairs))
    , lists(lists_of(data, welded, repairs))
    , tolerances(lists.vertices, vertex_thicknesses(lists), options.close_gaps)
  {}

  template <int dim>
  const std::vector<CellFace> &
  CellsInRepair<dim>::unmatched_faces()
  {
    if (!unmatched)
      unmatched = find_unmatched_faces(lists);
    return *unmatched;
  }

  template <int dim>
  void
  CellsInRepair<dim>::replace_lists(FaceLists<dim> fresh)
  {
    fresh.vertices = std::move(lists.vertices);
    lists          = std::move(fresh);
    unmatched.reset();
    tolerances.set_thicknesses(vertex_thicknesses(lists));
  }

  template <int dim>
  void
  CellsInRepair<dim>::rewrite(const std::function<void(unsigned int, FaceLists<dim> &)> &replace)
  {
    lists.rewrite(replace);
    unmatched.reset();
  }

  template <int dim>
  bool
  CellsInRepair<dim>::weld(const std::vector<IndexPair> &pairs)
  {
    if (pairs.empty())
      return false;
    DisjointSets sets(lists.vertices.size());
    for (const auto &[v, w] : pairs)
      if (sets.find(v) != sets.find(w))
        {
          sets.join(v, w);
          ++repairs.welded_vertices;
          tolerances.record_gap(
            repairs.welded_gaps, v, lists.vertices[v].distance(lists.vertices[w]));
        }
    for (unsigned int &v : lists.face_vertices)
      v = sets.find(v);
    for (unsigned int &v : welded)
      v = sets.find(v);
    rewrite([&](const unsigned int f, FaceLists<dim> &fresh) {
      fresh.add_face(lists.face(f), lists.face_ids[f]);
    });
    return true;
  }

  template <int dim>
  bool
  CellsInRepair<dim>::insert(const EdgeInsertions &insertions)
  {
    if (insertions.empty())
      return false;
    for (const auto &[edge, vertices] : insertions.inner_vertices)
      for (const unsigned int v : vertices)
        if (hanging_vertices.insert(v).second)
          tolerances.record_gap(repairs.hanging_gaps,
                                v,
                                distance_to_segment(lists.vertices[edge.first],
                                                    lists.vertices[edge.second],
                                                    lists.vertices[v]));
    repairs.hanging_vertices = hanging_vertices.size();
    rewrite(insertions.rule_for(lists));
    return true;
  }

  template <int dim>
  bool
  CellsInRepair<dim>::collapse_short_edges()
  {
    std::vector<double> radii(lists.vertices.size());
    for (unsigned int v = 0; v < radii.size(); ++v)
      radii[v] = std::pow(weld_radius(v), 2);
    std::vector<IndexPair> pairs;
    for (unsigned int f = 0; f < lists.face_ids.size(); ++f)
      {
        const Indices loop = lists.face(f);
        for (unsigned int k = 0; k < (dim == 2 ? 1 : loop.size()); ++k)
          if (const unsigned int v = loop[k], w = loop[next_of(k, loop.size())];
              lists.vertices[v].distance_square(lists.vertices[w]) <= std::min(radii[v], radii[w]))
            pairs.emplace_back(v, w);
      }
    return weld(pairs);
  }

  template <int dim>
  bool
  CellsInRepair<dim>::weld_near_vertices()
  {
    std::vector<bool>                         is_listed(lists.vertices.size());
    std::vector<unsigned int>                 rim, found;
    std::vector<typename BoxTreeOf<dim>::Box> points;
    for (const CellFace &face : unmatched_faces())
      for (const unsigned int v : lists.face(face.face))
        if (!is_listed[v])
          {
            is_listed[v] = true;
            rim.push_back(v);
            points.emplace_back(lists.vertices[v], lists.vertices[v]);
          }
    const BoxTreeOf<dim>   tree(points);
    std::vector<IndexPair> pairs;
    for (const unsigned int v : rim)
      if (is_listed[v])
        {
          tree.query(BoxTreeOf<dim>::around(lists.vertices[v], lists.vertices[v], weld_radius(v)),
                     found);
          for (const unsigned int i : found)
            if (const unsigned int w = rim[i];
                w != v && lists.vertices[v].distance(lists.vertices[w]) <=
                            std::min(weld_radius(v), weld_radius(w)))
              {
                pairs.emplace_back(v, w);
                is_listed[w] = false;
              }
        }
    return weld(pairs);
  }

  template class CellsInRepair<2>;
  template class CellsInRepair<3>;
} // namespace dealvem::internal
