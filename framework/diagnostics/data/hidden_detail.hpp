#pragma once

#include "lathe/discrete/mesh/mesh.hpp"

namespace lathe {

/// Whether the data look smooth on this grid only because it misses or aliases their detail. Two such grids can
/// agree on a wrong solution.
bool missesDetailAlong(const Mesh& mesh, int axis, double tolerance);

}  // namespace lathe
