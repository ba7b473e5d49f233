#pragma once

#include "lathe/discrete/mesh/solution.hpp"

namespace lathe {

/// Warns if a scalar jumps to the value that it was given at infinity, rather than approach it.
void warnOfLayersAtInfinity(const Solution& solution, Warnings& warnings);

}  // namespace lathe
