#include <numeric>

#include "base/errors.h"
#include "base/hash.h"
#include "base/instantiation.h"
#include "grid/repair/common/face_lists.h"

namespace dealvem::internal
{
  namespace
  {
    double
    thickness_of(const FaceLists<2> &lists, const unsigned int cell)
    {
      thread_local Polygon polygon;
      lists.get_polygon(cell, polygon);
      const double length = polygon.empty() ? 0 : perimeter(polygon);
      return length > 0 ? 2 * std::abs(signed_area(polygon)) / length : 0;
    }

    double
    thickness_of(const FaceLists<3> &lists, const unsigned int cell)
    {
      thread_local Loop loop;
      Vector3           across;
      for (unsigned int f = lists.cell_offsets[cell]; f < lists.cell_offsets[cell + 1]; ++f)
        {
          lists.get_loop(f, loop);
          if (const Vector3 normal = area_vector(loop); normal.norm_square() > across.norm_square())
            across = normal;
        }
      const Indices corners = lists.corners(cell);
      double        low = 0, high = 0;
      for (const unsigned int v : corners)
        {
          const double height = (lists.vertices[v] - lists.vertices[corners[0]]) * across;
          low                 = std::min(low, height);
          high                = std::max(high, height);
        }
      return high > low ? (high - low) / across.norm() : 0;
    }
  } // namespace

  template <int dim>
  std::uint64_t
  FaceLists<dim>::face_hash(const unsigned int f) const
  {
    const Indices loop = face(f);
    std::uint64_t hash = 0;
    for (unsigned int k = 0; k < loop.size(); ++k)
      hash += edge_hash(loop[k], loop[next_of(k, loop.size())]);
    return hash;
  }

  template <int dim>
  void
  FaceLists<dim>::get_loop(const unsigned int f, std::vector<dealii::Point<dim>> &loop) const
  {
    loop.clear();
    for (const unsigned int v : face(f))
      loop.push_back(vertices[v]);
  }

  template <int dim>
  void
  FaceLists<dim>::get_polygon(const unsigned int               cell,
                              std::vector<dealii::Point<dim>> &polygon) const
  {
    polygon.clear();
    for (unsigned int f = cell_offsets[cell]; f < cell_offsets[cell + 1]; ++f)
      polygon.push_back(vertices[face_vertices[face_offsets[f]]]);
  }

  template <int dim>
  unsigned int
  FaceLists<dim>::add_face(const Indices &path, const dealii::types::boundary_id id)
  {
    require(face_vertices.size() + 2 * path.size() < invalid_index / 2,
            "the mesh is too large for one rank.");
    if constexpr (dim == 2)
      {
        const std::size_t n_before = face_ids.size();
        for (std::size_t k = 1; k < path.size(); ++k)
          if (path[k] != path[k - 1])
            {
              face_vertices.insert(face_vertices.end(), {path[k - 1], path[k]});
              face_offsets.push_back(face_vertices.size());
              face_ids.push_back(id);
            }
        return path.size() - 1 - (face_ids.size() - n_before);
      }
    const std::size_t start = face_vertices.size();
    const auto        size  = [&] { return face_vertices.size() - start; };
    for (const unsigned int v : path)
      if (size() >= 2 && face_vertices[face_vertices.size() - 2] == v)
        face_vertices.pop_back();
      else if (size() == 0 || face_vertices.back() != v)
        face_vertices.push_back(v);
    // The same where the loop closes.
    while (size() >= 3)
      if (face_vertices.back() == face_vertices[start] ||
          face_vertices[face_vertices.size() - 2] == face_vertices[start])
        face_vertices.pop_back();
      else if (face_vertices.back() == face_vertices[start + 1])
        face_vertices.erase(face_vertices.begin() + static_cast<std::ptrdiff_t>(start));
      else
        break;
    const unsigned int n_dropped = path.size() - size();
    if (size() < 3)
      face_vertices.resize(start);
    else
      {
        face_offsets.push_back(face_vertices.size());
        face_ids.push_back(id);
      }
    return n_dropped;
  }

  template <int dim>
  void
  FaceLists<dim>::rewrite(const std::function<void(unsigned int, FaceLists &)> &replace)
  {
    FaceLists fresh;
    fresh.face_vertices.reserve(face_vertices.size());
    for (unsigned int cell = 0; cell < n_cells(); ++cell)
      {
        for (unsigned int f = cell_offsets[cell]; f < cell_offsets[cell + 1]; ++f)
          replace(f, fresh);
        fresh.cell_offsets.push_back(fresh.face_ids.size());
      }
    fresh.vertices = std::move(vertices);
    *this          = std::move(fresh);
  }

  std::uint64_t
  edge_hash(const unsigned int a, const unsigned int b)
  {
    return mix_bits(std::uint64_t(std::min(a, b)) << 32 | std::max(a, b));
  }

  // Sorted by their lowest vertices first, equal faces stay near each other in memory.
  template <int dim>
  std::vector<CellFace>
  find_unmatched_faces(const FaceLists<dim> &lists)
  {
    const unsigned int n_faces = lists.face_ids.size();
    const auto         lowest  = [&](const unsigned int f) {
      return *std::min_element(lists.face(f).begin(), lists.face(f).end());
    };
    std::vector<unsigned int> ends(lists.vertices.size() + 1);
    for (unsigned int f = 0; f < n_faces; ++f)
      ++ends[lowest(f) + 1];
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    LargeVector<std::pair<std::uint64_t, unsigned int>> hashes(n_faces);
    for (unsigned int f = 0; f < n_faces; ++f)
      hashes[ends[lowest(f)]++] = {lists.face_hash(f), f};
    for (unsigned int v = 0; v < lists.vertices.size(); ++v)
      std::sort(hashes.begin() + (v > 0 ? ends[v - 1] : 0), hashes.begin() + ends[v]);
    std::vector<bool> is_matched(n_faces);
    for (unsigned int i = 1; i < n_faces; ++i)
      if (hashes[i].first == hashes[i - 1].first)
        is_matched[hashes[i].second] = is_matched[hashes[i - 1].second] = true;

    std::vector<CellFace> unmatched;
    for (unsigned int cell = 0; cell < lists.n_cells(); ++cell)
      for (unsigned int f = lists.cell_offsets[cell]; f < lists.cell_offsets[cell + 1]; ++f)
        if (!is_matched[f])
          unmatched.push_back({cell, f});
    return unmatched;
  }

  template <int dim>
  std::vector<double>
  vertex_thicknesses(const FaceLists<dim> &lists)
  {
    std::vector<double> sizes(lists.vertices.size(), std::numeric_limits<double>::infinity());
    for (unsigned int cell = 0; cell < lists.n_cells(); ++cell)
      {
        const double thickness = thickness_of(lists, cell);
        for (const unsigned int v : lists.corners(cell))
          sizes[v] = std::min(sizes[v], thickness);
      }
    return sizes;
  }

  template <int dim>
  std::function<void(unsigned int, FaceLists<dim> &)>
  EdgeInsertions::rule_for(const FaceLists<dim> &lists) const
  {
    std::map<IndexPair, IndexLoop> chains;
    std::vector<bool>              is_end(lists.vertices.size());
    for (const auto &[edge, vertices] : inner_vertices)
      {
        const dealii::Point<dim>                    &start = lists.vertices[edge.first];
        const dealii::Tensor<1, dim>                 along = lists.vertices[edge.second] - start;
        std::vector<std::pair<double, unsigned int>> order;
        for (const unsigned int v : vertices)
          order.emplace_back((lists.vertices[v] - start) * along, v);
        std::sort(order.begin(), order.end());
        for (const auto &entry : order)
          chains[edge].push_back(entry.second);
        is_end[edge.first] = is_end[edge.second] = true;
      }
    return [&lists, chains = std::move(chains), is_end = std::move(is_end), loop = IndexLoop()](
             const unsigned int f, FaceLists<dim> &fresh) mutable {
      const Indices old = lists.face(f);
      loop.clear();
      for (unsigned int k = 0; k < old.size(); ++k)
        {
          const unsigned int a = old[k], b = old[next_of(k, old.size())];
          loop.push_back(a);
          if (const auto chain = is_end[a] && is_end[b] && (dim == 3 || k == 0) ?
                                   chains.find(std::minmax(a, b)) :
                                   chains.end();
              chain != chains.end())
            {
              const auto first =
                loop.insert(loop.end(), chain->second.begin(), chain->second.end());
              if (a > b)
                std::reverse(first, loop.end());
            }
        }
      fresh.add_face(loop, lists.face_ids[f]);
    };
  }

  template struct FaceLists<2>;
  template struct FaceLists<3>;
  DEALVEM_INSTANTIATE(find_unmatched_faces);
  DEALVEM_INSTANTIATE(vertex_thicknesses);
  template std::function<void(unsigned int, FaceLists<2> &)>
  EdgeInsertions::rule_for(const FaceLists<2> &) const;
  template std::function<void(unsigned int, FaceLists<3> &)>
  EdgeInsertions::rule_for(const FaceLists<3> &) const;
} // namespace dealvem::internal
