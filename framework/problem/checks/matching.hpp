#pragma once

#include <optional>
#include <set>
#include <vector>

namespace lathe {

/// Gives as many rows as possible a column of their own, from among those that each lists. Earlier rows come first.
std::vector<std::optional<std::size_t>> largestMatching(const std::vector<std::set<std::size_t>>& columnsOf);

}  // namespace lathe
