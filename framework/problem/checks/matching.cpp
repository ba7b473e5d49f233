#include "lathe/problem/checks/matching.hpp"

#include <map>

namespace lathe {

// Each row searches for a path along which earlier rows can give way.
std::vector<std::optional<std::size_t>> largestMatching(const std::vector<std::set<std::size_t>>& columnsOf) {
  std::map<std::size_t, std::size_t> rowOf;
  std::set<std::size_t> visited;
  const auto place = [&](const auto& self, std::size_t row) -> bool {
    for (const std::size_t column : columnsOf[row]) {
      if (!visited.insert(column).second || (rowOf.contains(column) && !self(self, rowOf.at(column)))) continue;
      rowOf[column] = row;
      return true;
    }
    return false;
  };
  for (std::size_t row = 0; row < columnsOf.size(); ++row, visited.clear()) place(place, row);
  std::vector<std::optional<std::size_t>> matches(columnsOf.size());
  for (const auto& [column, row] : rowOf) matches[row] = column;
  return matches;
}

}  // namespace lathe
