#pragma once

#include <algorithm>
#include <set>
#include <vector>

namespace lathe {

/// Lists, for each scalar or field, those that it depends on.
using Dependencies = std::vector<std::set<std::size_t>>;

/// Returns the transitive closure: the dependencies at any remove, given the direct ones.
inline Dependencies closureOf(Dependencies sources) {
  for (std::size_t via = 0; via < sources.size(); ++via) {
    const std::set<std::size_t> further = sources[via];
    for (std::set<std::size_t>& some : sources) {
      if (some.contains(via)) some.insert(further.begin(), further.end());
    }
  }
  return sources;
}

/// Returns the groups whose members all depend on each other, given the closure. Each number is in exactly one.
inline std::vector<std::vector<std::size_t>> cyclesOf(const Dependencies& closure) {
  std::vector<std::vector<std::size_t>> groups;
  for (std::size_t i = 0; i < closure.size(); ++i) {
    const auto own = std::ranges::find_if(
        groups, [&](const auto& group) { return closure[i].contains(group[0]) && closure[group[0]].contains(i); });
    (own == groups.end() ? groups.emplace_back() : *own).push_back(i);
  }
  return groups;
}

}  // namespace lathe
