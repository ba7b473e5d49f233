#pragma once

#include "lathe/discrete/mesh/mesh.hpp"

namespace lathe {

/// Tells whether the data look smooth along an axis only because the grid misses or aliases their detail. Two such
/// grids can agree on a wrong solution. Detail below the relative `tolerance` does not count.
bool missesDetailAlong(const Mesh& mesh, int axis, double tolerance);

}  // namespace lathe
