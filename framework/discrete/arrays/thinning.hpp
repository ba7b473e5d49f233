#pragma once

#include <algorithm>

#include "lathe/numerics/array.hpp"

namespace lathe {

/// Returns at most `most` of the nodes, evenly spread from the first to the last.
inline Vector thinned(const Vector& nodes, Index most) {
  Vector kept;
  const Index count = std::min(most, std::ssize(nodes));
  for (Index j = 0; j < count; ++j) kept.push_back(nodes[j * (std::ssize(nodes) - 1) / std::max<Index>(count - 1, 1)]);
  return kept;
}

}  // namespace lathe
