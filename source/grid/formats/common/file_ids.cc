#include <cmath>

#include "base/errors.h"
#include "grid/formats/common/file_ids.h"
#include "grid/id_names.h"

namespace dealvem::internal
{
  unsigned int
  FileIds::add(const double id)
  {
    constexpr unsigned int none = dealii::numbers::invalid_unsigned_int;
    require(id == std::floor(id) && std::abs(id) <= none,
            "the id ",
            id,
            " is not a whole number below 2^32.");
    if (id == none)
      return 0;
    if (id >= 0 && id < first_stand_in)
      return static_cast<unsigned int>(id);
    const auto [entry, is_new] = stand_ins.emplace(id, first_stand_in + originals.size());
    if (is_new)
      originals.push_back(id);
    return entry->second;
  }

  void
  FileIds::settle(std::vector<unsigned int *>          ids,
                  std::map<std::string, unsigned int> &names,
                  const MinusOne                       minus_one) const
  {
    if (originals.empty())
      return;
    for (auto &entry : names)
      ids.push_back(&entry.second);
    const auto original = [this](const unsigned int id) {
      return id < first_stand_in ? id : originals[id - first_stand_in];
    };
    std::set<unsigned int> taken = {0, dealii::numbers::invalid_unsigned_int};
    std::map<double, unsigned int, std::greater<>> negatives;
    for (const unsigned int *id : ids)
      if (original(*id) < 0)
        negatives[original(*id)] = 0;
      else
        taken.insert(static_cast<unsigned int>(original(*id)));
    const bool means_no_id =
      minus_one == MinusOne::no_id && negatives.size() == 1 && negatives.count(-1) > 0;

    for (auto &[negative, id] : negatives)
      if (!means_no_id && taken.insert(static_cast<unsigned int>(-negative)).second)
        id = static_cast<unsigned int>(-negative);
    taken.erase(dealii::numbers::invalid_unsigned_int);
    for (auto &[negative, id] : negatives)
      if (!means_no_id)
        names.emplace(concat(static_cast<std::int64_t>(negative)),
                      id = id != 0 ? id : take_free_id(taken));
    for (unsigned int *id : ids)
      *id = original(*id) < 0 ? negatives[original(*id)] : static_cast<unsigned int>(original(*id));
  }
} // namespace dealvem::internal
