#pragma once

#include <set>
#include <vector>

namespace lathe {

/// For each scalar or field, those that it depends on.
using Dependencies = std::vector<std::set<std::size_t>>;

/// From direct dependencies to those at any remove.
inline Dependencies closureOf(Dependencies sources) {
  for (std::size_t via = 0; via < sources.size(); ++via) {
    const std::set<std::size_t> further = sources[via];
    for (std::set<std::size_t>& some : sources) {
      if (some.contains(via)) some.insert(further.begin(), further.end());
    }
  }
  return sources;
}

}  // namespace lathe
