#include "base/errors.h"
#include "grid/id_names.h"

namespace dealvem::internal
{
  void
  pack_names(Bytes &out, const MeshIdNames &names)
  {
    for (const auto *ids : {&names.boundaries, &names.materials})
      {
        pack<std::uint64_t>(out, ids->size());
        for (const auto &[name, id] : *ids)
          {
            pack_text(out, name);
            pack<std::uint32_t>(out, id);
          }
      }
  }

  void
  unpack_names(Decoder &in, MeshIdNames &names)
  {
    for (auto *ids : {&names.boundaries, &names.materials})
      for (std::uint64_t n = in.get_count(12); n > 0; --n)
        {
          const std::string name = in.get_text();
          (*ids)[name]           = in.get<std::uint32_t>();
        }
  }

  void
  pack_groups(Bytes &out, const MeshIdNames &names)
  {
    for (const auto *combined : {&names.combined_boundaries, &names.combined_materials})
      {
        pack<std::uint64_t>(out, combined->size());
        for (const auto &[id, groups] : *combined)
          {
            pack<std::uint32_t>(out, id);
            pack(out, groups);
          }
      }
    pack(out, std::vector(names.symmetry_planes.begin(), names.symmetry_planes.end()));
  }

  void
  unpack_groups(Decoder &in, MeshIdNames &names)
  {
    std::vector<unsigned int> ids;
    for (auto *combined : {&names.combined_boundaries, &names.combined_materials})
      for (std::uint64_t n = in.get_count(12); n > 0; --n)
        {
          const auto id = in.get<std::uint32_t>();
          in.get(ids);
          (*combined)[id] = ids;
        }
    in.get(ids);
    names.symmetry_planes.insert(ids.begin(), ids.end());
  }

  void
  pack_pairs(Bytes &out, const std::vector<PeriodicBoundaries> &pairs)
  {
    static_assert(sizeof(PeriodicMap) == 12 * sizeof(double),
                  "Version 2 of the checkpoint has this size.");
    pack<std::uint64_t>(out, pairs.size());
    for (const PeriodicBoundaries &pair : pairs)
      {
        pack(out,
             std::array<std::uint32_t, 4>{
               {pair.first, pair.second, pair.direction, pair.map ? 1U : 0U}});
        if (pair.map)
          pack(out, *pair.map);
      }
  }

  void
  unpack_pairs(Decoder &in, std::vector<PeriodicBoundaries> &pairs)
  {
    pairs.resize(in.get_count(16));
    for (PeriodicBoundaries &pair : pairs)
      {
        const auto [first, second, direction, has_map] = in.get<std::array<std::uint32_t, 4>>();
        pair                                           = {first,
                                                          second,
                                                          direction,
                has_map != 0 ? std::optional(in.get<PeriodicMap>()) : std::nullopt};
      }
  }

  std::vector<unsigned int>
  groups_of(const std::map<unsigned int, std::vector<unsigned int>> &combined,
            const unsigned int                                       id)
  {
    const auto found = combined.find(id);
    return found != combined.end() ? found->second : std::vector{id};
  }

  std::string
  label_of(const std::map<std::string, unsigned int> &names, const unsigned int id)
  {
    for (const auto &[name, number] : names)
      if (number == id)
        return concat(id, " ('", name, "')");
    return concat(id);
  }

  unsigned int
  take_free_id(std::set<unsigned int> &taken)
  {
    unsigned int id = taken.empty() ? 0 : *taken.rbegin();
    while (id == 0 || id == dealii::numbers::invalid_unsigned_int || !taken.insert(id).second)
      ++id;
    return id;
  }
} // namespace dealvem::internal
