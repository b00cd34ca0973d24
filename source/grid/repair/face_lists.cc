#include <numeric>

#include "base/errors.h"
#include "base/hash.h"
#include "grid/repair/face_lists.h"

namespace dealvem::internal
{
  std::uint64_t
  FaceLists::face_hash(const unsigned int f) const
  {
    const Face    loop = face(f);
    std::uint64_t hash = 0;
    for (unsigned int k = 0; k < loop.size(); ++k)
      hash += edge_hash(loop[k], loop[next_of(k, loop.size())]);
    return hash;
  }

  void
  FaceLists::get_loop(const unsigned int f, Loop &loop) const
  {
    loop.clear();
    for (const unsigned int v : face(f))
      loop.push_back(vertices[v]);
  }

  void
  FaceLists::get_record(const unsigned int cell, SolidRecord &record) const
  {
    record.clear();
    record.id = cell;
    for (unsigned int f = cell_offsets[cell]; f < cell_offsets[cell + 1]; ++f)
      {
        for (const unsigned int v : face(f))
          record.corners.push_back({vertices[v], v});
        record.close_face(face_ids[f]);
      }
  }

  unsigned int
  FaceLists::add_face(const Face &loop, const dealii::types::boundary_id id)
  {
    require(face_vertices.size() + loop.size() < invalid_index / 2,
            "the mesh is too large for one rank.");
    const std::size_t start = face_vertices.size();
    const auto        size  = [&] { return face_vertices.size() - start; };
    for (const unsigned int v : loop)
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
    const unsigned int n_dropped = loop.size() - size();
    if (size() < 3)
      face_vertices.resize(start);
    else
      {
        face_offsets.push_back(face_vertices.size());
        face_ids.push_back(id);
      }
    return n_dropped;
  }

  void
  FaceLists::rewrite(const std::function<void(unsigned int, FaceLists &)> &replace)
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
  std::vector<CellFace>
  find_unmatched_faces(const FaceLists &lists)
  {
    const unsigned int n_faces = lists.face_ids.size();
    const auto         lowest  = [&](const unsigned int f) {
      return *std::min_element(lists.face(f).begin(), lists.face(f).end());
    };
    std::vector<unsigned int> ends(lists.vertices.size() + 1);
    for (unsigned int f = 0; f < n_faces; ++f)
      ++ends[lowest(f) + 1];
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    std::vector<std::pair<std::uint64_t, unsigned int>> hashes(n_faces);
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

  std::vector<double>
  vertex_thicknesses(const FaceLists &lists)
  {
    std::vector<double> sizes(lists.vertices.size(), std::numeric_limits<double>::infinity());
    Loop                loop;
    for (unsigned int cell = 0; cell < lists.n_cells(); ++cell)
      {
        Vector3 across;
        for (unsigned int f = lists.cell_offsets[cell]; f < lists.cell_offsets[cell + 1]; ++f)
          {
            lists.get_loop(f, loop);
            if (const Vector3 normal = area_vector(loop);
                normal.norm_square() > across.norm_square())
              across = normal;
          }
        const FaceLists::Face corners = lists.corners(cell);
        double                low = 0, high = 0;
        for (const unsigned int v : corners)
          {
            const double height = (lists.vertices[v] - lists.vertices[corners[0]]) * across;
            low                 = std::min(low, height);
            high                = std::max(high, height);
          }
        const double thickness = high > low ? (high - low) / across.norm() : 0;
        for (const unsigned int v : corners)
          sizes[v] = std::min(sizes[v], thickness);
      }
    return sizes;
  }

  void
  EdgeInsertions::apply_to(FaceLists &lists) const
  {
    std::map<IndexPair, IndexLoop> chains;
    std::vector<bool>              is_end(lists.vertices.size());
    for (const auto &[edge, vertices] : inner_vertices)
      {
        const Point3                                &start = lists.vertices[edge.first];
        const Vector3                                along = lists.vertices[edge.second] - start;
        std::vector<std::pair<double, unsigned int>> order;
        for (const unsigned int v : vertices)
          order.emplace_back((lists.vertices[v] - start) * along, v);
        std::sort(order.begin(), order.end());
        for (const auto &entry : order)
          chains[edge].push_back(entry.second);
        is_end[edge.first] = is_end[edge.second] = true;
      }
    IndexLoop loop;
    lists.rewrite([&](const unsigned int f, FaceLists &fresh) {
      const FaceLists::Face old = lists.face(f);
      loop.clear();
      for (unsigned int k = 0; k < old.size(); ++k)
        {
          const unsigned int a = old[k], b = old[next_of(k, old.size())];
          loop.push_back(a);
          if (const auto chain =
                is_end[a] && is_end[b] ? chains.find(std::minmax(a, b)) : chains.end();
              chain != chains.end())
            {
              const auto first =
                loop.insert(loop.end(), chain->second.begin(), chain->second.end());
              if (a > b)
                std::reverse(first, loop.end());
            }
        }
      fresh.add_face(loop, lists.face_ids[f]);
    });
  }

} // namespace dealvem::internal
