#include "chromesh/coordinator/tools/sweep/plan_variants.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

/// Under any other key, a list is part of the plan: its rules, or the ends of a link.
constexpr std::string_view sweepable_keys =
    "drop duplicate corrupt delay_ms scale otherwise jitter_ms jitter_shape enter leave rate_kbit "
    "resend_ms at vertex step_ms round for_ms seed round_deadline_ms";

struct SweptList {
  topology::Value* place;
  std::vector<topology::Value> items;
  std::string path;
  std::string numbered_path;
};

void find_lists(topology::Value& parent, const std::string& path, const std::string& numbered_path,
                std::vector<SweptList>& lists) {
  using Kind = topology::Value::Kind;
  std::size_t number = 0;
  for (topology::Value& item : parent.items) {
    if (parent.kind == Kind::list) {
      find_lists(item, path, fmt::format("{}{}.", numbered_path, ++number), lists);
      continue;
    }
    const std::string key = lowercase(trim(item.key));
    if (item.kind == Kind::list && is_one_of(key, sweepable_keys)) {
      lists.push_back({&item, item.items, path + key, numbered_path + key});
    } else {
      find_lists(item, fmt::format("{}{}.", path, key), fmt::format("{}{}.", numbered_path, key),
                 lists);
    }
  }
}

}  // namespace

std::vector<PlanVariant> variants_of(const topology::YamlFile& file, const topology::Value& plan,
                                     std::size_t most) {
  topology::Value draft = plan;
  std::vector<SweptList> lists;
  find_lists(draft, "", "", lists);
  std::size_t count = 1;
  for (SweptList& list : lists) {
    if (list.items.empty()) file.fail(*list.place, "the list has no value to try");
    count *= list.items.size();
    if (count > most) file.fail(*list.place, fmt::format("more than {} combinations", most));
    for (topology::Value& item : list.items) item.key = list.place->key;
  }

  std::vector<PlanVariant> variants(count);
  for (std::size_t index = 0; index < count; ++index) {
    std::size_t stride = count;
    for (const SweptList& list : lists) {
      stride /= list.items.size();
      *list.place = list.items[index / stride % list.items.size()];
      const bool shared = std::ranges::count(lists, list.path, &SweptList::path) > 1;
      variants[index].swept.push_back(
          {shared ? list.numbered_path : list.path, std::string(file.text(*list.place))});
    }
    variants[index].plan = draft;
  }
  return variants;
}

}  // namespace chromesh::coordinator
