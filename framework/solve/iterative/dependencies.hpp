#pragma once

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

}  // namespace lathe
